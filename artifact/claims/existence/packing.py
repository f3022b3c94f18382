"""Proposition 6: k(n − 1) ≤ (nr)² − 1 for every k-UM with n outcomes of rank r.

A and B are effects of two different measurements. In a k-UM of either kind the effects are projectors of one rank r in
dimension nr: by definition if it is spectral, and by heredity-step if it is algebraic.
"""

from itertools import product

import sympy as sp
from flint import fmpq, fmpq_mat

from artifact.algebra.cyclotomic import stack
from artifact.algebra.noncommutative import Polynomial, Rule, monomial
from artifact.algebra.power_sums import power_sums
from artifact.algebra.relations import algebraic_relation, completeness, idempotence
from artifact.algebra.symbolic import Expr, K, N, formula, mu_term, vanishes
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

_RANK = sp.Symbol("r", positive=True)
_OVERLAP = sp.Symbol("Tr(AB)")
_A, _B = monomial("A"), monomial("B")


def _trace(operator: Polynomial, *rules: Rule) -> Expr:
    """Return the trace of a polynomial in effects. That of a product of two is left as an unknown."""
    total = sp.S.Zero
    for word, coefficient in operator.traced(idempotence, *rules).terms.items():
        known = {0: N * _RANK, 1: _RANK}
        total += coefficient * known.get(len(word), sp.Symbol(f"Tr({''.join(word)})"))
    return total


def _overlap_from_second_moment(trace_of_square: Expr) -> Expr:
    """Solve for Tr(AB), if Tr S² has this value on every string."""
    others = K - 2
    # The k² words of S², by kind. C and D stand for any settings but those of A and B.
    words = {"AA": 1, "BB": 1, "AB": 1, "BA": 1, "CC": others, "CD": others * (others - 1)}
    words |= dict.fromkeys(["AC", "CA", "BC", "CB"], others)
    square = Polynomial((tuple(word), sp.S(count)) for word, count in words.items())
    mean = _trace(square, completeness("CD", N))
    (overlap,) = sp.solve(mean - trace_of_square, _OVERLAP)
    return overlap


@check("trace-unbiasedness")
def trace_unbiasedness() -> Measured:
    """In a spectral k-UM, each selected sum S has Tr S² = r(k + k(k − 1)/n), which is r times the sum of the squares of
    the zeros of μ (mu-power-sum-two). Expand S² into its k² words, fix A and B, and take the mean over the outcomes of
    the other k − 2 measurements. By completeness, each other effect then counts as 1/n. One linear equation for Tr AB
    is left, and the check solves it. In an algebraic k-UM the pairs are MUMs (heredity-step), and the trace of
    ABA = A/n is Tr AB = r/n.
    """
    _, sum_of_squares = power_sums([sp.expand_func(mu_term(index, K, N)) for index in (1, 2)])
    (from_mum_relation,) = sp.solve(_trace(algebraic_relation("A", "AB", N)), _OVERLAP)
    return {
        "overlap_if_spectral": formula(_overlap_from_second_moment(_RANK * sum_of_squares)),
        "overlap_if_algebraic": formula(from_mum_relation),
        "overlap_from_another_moment": formula(_overlap_from_second_moment(_RANK * K)),
    }


def _packing_steps(per_setting: Expr) -> dict[str, bool]:
    """Test that this many centred effects of each setting are traceless, and independent all together."""
    centred_a, centred_b = _A - 1 / N, _B - 1 / N
    inner_product = _trace(centred_a * centred_b)
    between_settings = inner_product.subs(_OVERLAP, _RANK / N)
    # Two outcomes of one setting are orthogonal projectors.
    off_diagonal = inner_product.subs(_OVERLAP, 0)
    diagonal = _trace(centred_a * centred_a)
    eigenvalues = [diagonal - off_diagonal, diagonal + (per_setting - 1) * off_diagonal]
    return {
        "centred effects are traceless": vanishes(_trace(centred_a)),
        "those of two settings are orthogonal": vanishes(between_settings),
        "those of one setting are independent": all(sp.factor(value).is_positive for value in eigenvalues),
    }


def _spans_enough(measurements: ExactTuple) -> bool:
    """Decide whether the centred effects span k(n − 1) dimensions, by the rank of their Gram matrix."""
    k, n = measurements.k, measurements.n
    centred = stack([measurements.effects(x)[a] for x, a in product(range(k), range(n))]) - fmpq(1, n)
    inner_products = (centred[:, None] * centred[None, :]).trace().rationals()
    return bool(fmpq_mat(k * n, k * n, inner_products).rank() == k * (n - 1))


@check("packing-bound")
def packing_bound() -> Measured:
    """Take n − 1 of the centred effects A − 1/n of each measurement, with the inner product Tr XY. As Tr AB = r/n
    (trace-unbiasedness), those of different measurements are orthogonal. Within one, their Gram matrix has p = r − r/n
    on the diagonal and q = −r/n elsewhere, so its eigenvalues are p − q and p + (n − 2)q. Both are positive. So these
    are k(n − 1) independent traceless Hermitian operators, and in dimension nr those form a real space of dimension
    (nr)² − 1.
    """
    examples = {
        "the Fourier pair with n = 5": fixture("FOU(5)"),
        "the three Pauli bases": fixture("HC2"),
        "five anticommuting observables": fixture("CL(5)"),
        "the four-outcome 3-UM": fixture("HC4"),
    }
    return {
        "failing_steps": failing(_packing_steps(per_setting=N - 1)),
        "failing_examples": failing({name: _spans_enough(example) for name, example in examples.items()}),
        "failing_steps_with_n_per_setting": failing(_packing_steps(per_setting=N)),
        "four_qubit_bases_span_enough": _spans_enough(rational_tuple(4, 2)),
    }
