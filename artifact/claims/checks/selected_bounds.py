"""Lower bounds on the largest selected sum, and the tuples that attain them."""

from collections.abc import Iterable
from itertools import product

import numpy as np
import sympy as sp

from artifact.algebra.cyclotomic import Array
from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.relations import completeness, idempotence, involution
from artifact.algebra.symbolic import COSINE, FORMAL_N, N, T, formula, triple_gram_polynomial
from artifact.claims.registry import Measured, check
from artifact.constructions.fixtures import fixture, fixtures
from artifact.constructions.sampling import haar_tuples, perturbed
from artifact.constructions.spectra import excess, harmonic_mean, lambda_value, largest_norm
from artifact.constructions.tuples import ExactTuple


def _on_samples(shapes: Iterable[tuple[int, int, int]]) -> dict[str, object]:
    """Measure max ‖S_j‖ − λ on random tuples of each shape (k, n, d)."""
    excesses = [excess(effects) for shape in shapes for effects in haar_tuples(*shape)]
    return {"samples": len(excesses), "smallest_excess_over_lambda": min(excesses)}


def _on_unbiased(tuples: list[ExactTuple]) -> dict[str, object]:
    """Measure it on k-UMs, where it vanishes, and after a small rotation of one setting."""
    effects = [m.to_complex() for m in tuples]
    return {
        "unbiased_tuples": len(effects),
        "largest_deviation_on_them": max(abs(excess(m)) for m in effects),
        "smallest_excess_after_rotation": min(excess(perturbed(m)) for m in effects),
    }


@check("rank-one-selected-bound")
def rank_one_selected_bound() -> Measured:
    unbiased = fixtures("FOU(?)", "HC2")
    return {
        **_on_samples((k, n, n) for k, n in product(range(2, 6), repeat=2)),
        **_on_unbiased(unbiased),
        "smallest_excess_on_mubs": min(excess(m.to_complex()) for m in fixtures("MUB(?,[2-5])", "MUB4")),
        "best_excess_over_lambda_plus_a_thousandth": max(excess(m.to_complex()) - 1e-3 for m in unbiased),
    }


@check("two-projection-norm")
def two_projection_norm() -> Measured:
    def deviations(p: Array, q: Array) -> Array:
        return abs((np.linalg.eigvalsh(p + q)[..., -1] - 1) ** 2 - np.linalg.eigvalsh(p @ q @ p)[..., -1])

    found = []
    for d in range(2, 9):
        by_rank = haar_tuples(2, d, d).cumsum(axis=2)
        found += deviations(by_rank[:, 0, :, None], by_rank[:, 1, None, :]).ravel().tolist()
    zero = np.zeros((2, 2))
    return {
        "samples": len(found),
        "largest_deviation": max(found),
        "deviation_for_zero_projections": float(deviations(zero, zero)),
    }


@check("pair-selected-bound")
def pair_selected_bound() -> Measured:
    return {
        **_on_samples((2, n, d) for n in range(2, 7) for d in (n, n + 1, 2 * n, 2 * n + 1, 3 * n)),
        **_on_unbiased([*fixtures("FOU*"), *fixture("HC4").subtuples(2)]),
    }


@check("binary-selected-bound")
def binary_selected_bound() -> Measured:
    def mean_square(k: int) -> Polynomial:
        squares = (Polynomial(((x,), j[x]) for x in range(k)) ** 2 for j in product((1, -1), repeat=k))
        return sum(squares, Polynomial()).rewritten(involution) / 2**k

    return {
        "sizes_where_the_mean_square_is_k": sum(mean_square(k) == k for k in range(2, 8)),
        **_on_samples((k, 2, d) for k in range(2, 7) for d in range(2, 9)),
        **_on_unbiased(fixtures("CL(?)")),
    }


@check("harmonic-reduction")
def harmonic_reduction() -> Measured:
    def margins(effects: Array, level: float) -> tuple[float, float]:
        """Return the least eigenvalue of any H − P_a, and Tr H − d."""
        mean = harmonic_mean(effects[1:], level)
        return float(np.linalg.eigvalsh(mean - effects[0]).min()), float(mean.trace().real) - len(mean)

    shapes = [(k, n, n * rank) for k, n, rank in product((2, 3, 4), (2, 3, 4), (1, 2))]
    found = [margins(m, largest_norm(m) + 1e-6) for shape in shapes for m in haar_tuples(*shape)]
    return {
        "samples": len(found),
        "least_eigenvalue_of_h_minus_p": min(eigenvalue for eigenvalue, _ in found),
        "least_trace_of_h_minus_d": min(trace for _, trace in found),
        "trace_minus_d_on_hc4_below_lambda": margins(fixture("HC4").to_complex(), lambda_value(3, 4) - 0.01)[1],
    }


@check("rigidity-phase-step")
def rigidity_phase_step() -> Measured:
    # The polynomial is not positive at 1 + 1/√n and rises beyond, so its top zero is there; it falls with cos θ.
    polynomial, start, beyond = triple_gram_polynomial(), 1 + 1 / sp.sqrt(N), sp.Symbol("y", positive=True)
    p, q, r = map(monomial, "PQR")
    mean = (p * (q * r + r * q) * p).rewritten(idempotence, completeness("QR", FORMAL_N))
    return {
        "value_at_1_plus_1_over_root_n": formula(polynomial.subs(T, start)),
        "rises_beyond_it": bool(sp.expand(polynomial.diff(T).subs(T, start + beyond)).is_positive),
        "derivative_by_the_cosine": formula(polynomial.diff(COSINE)),
        "sum_of_anticommutators_is_2p": mean * FORMAL_N**2 == 2 * p,
    }


@check("triple-rigidity")
def triple_rigidity() -> Measured:
    return {
        **_on_samples((3, n, d) for n in range(2, 6) for d in (n, n + 1, 2 * n, 2 * n + 1, 3 * n)),
        **_on_unbiased(fixtures("HC[248]")),
        "largest_norm_of_mub4": largest_norm(fixture("MUB4").to_complex()),
        "lambda_3_4": lambda_value(3, 4),
        "largest_norm_of_three_qutrit_mubs": largest_norm(fixture("MUB(3,3)").to_complex()),
        "lambda_3_3": lambda_value(3, 3),
    }


@check("selected-bound-any-rank")
def selected_bound_any_rank() -> Measured:
    return {
        **_on_samples((k, n, n * rank) for k, n, rank in product((4, 5), (3, 4), (2, 3))),
        "largest_norm_of_um43": largest_norm(fixture("UM43").to_complex()),
        "lambda_4_4": lambda_value(4, 4),
    }
