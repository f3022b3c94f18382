"""The two no-go theorems and the packing bound."""

from itertools import combinations, count, product

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mat

from artifact.algebra.cyclotomic import ExactMatrix, block, identity, roots_of_unity, stack
from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.algebra.relations import star, unitarity
from artifact.algebra.symbolic import Expr, N, formula, is_positive_from, vanishes
from artifact.claims.registry import Measured, check
from artifact.constructions.clifford import SIGMA_X, SIGMA_Y, SIGMA_Z
from artifact.constructions.definitions import is_algebraic, is_spectral
from artifact.constructions.fixtures import fixture, fixtures
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple, from_bases


@check("rank-one-phase-matrix")
def rank_one_phase_matrix() -> Measured:
    def scaled_phases(bases: ExactTuple) -> ExactMatrix:
        """Return T/n^(3/2), indexed by a, b, c."""
        return bases.overlap(0, 1) * bases.overlap(1, 2) * bases.overlap(2, 0)

    def is_hadamard_with_row_sums(bases: ExactTuple) -> bool:
        phases, n = scaled_phases(bases), bases.n
        return (
            phases * phases.adjoint() == fmpq(1, n**3)
            and not any((first * second.adjoint()).sum(0) for first, second in combinations(phases, 2))
            and phases.sum(1) == fmpq(1, n)
        )

    def has_real_part(bases: ExactTuple) -> bool:
        return scaled_phases(bases) + scaled_phases(bases).adjoint() == fmpq(2, bases.n**2)

    others = fixtures("MUB([35],3)", "MUB4")
    return {
        "hadamard_with_row_sums": sum(map(is_hadamard_with_row_sums, [fixture("HC2"), *others])),
        "real_part_holds_on_hc2": has_real_part(fixture("HC2")),
        "other_triples_with_that_real_part": sum(map(has_real_part, others)),
    }


@check("rank-one-integrality")
def rank_one_integrality() -> Measured:
    def phase(sign: Expr) -> Expr:
        return 1 / sp.sqrt(N) + sp.I * sp.sqrt(1 - 1 / N) * sign

    e, f, inner = sp.symbols("e f inner")
    # Along two rows, 1 adds up to n, the signs e and f to zero, and ef to their inner product.
    term = sp.Poly(sp.expand(phase(e) * phase(-f)), e, f)
    (solution,) = sp.solve(N * term.coeff_monomial(1) + inner * term.coeff_monomial(e * f), inner)

    def solutions(n: int) -> int:
        rows = [row for row in product((1, -1), repeat=n) if not sum(row)]
        return sum(int(np.dot(first, second)) == solution.subs(N, n) for first, second in combinations(rows, 2))

    return {
        "inner_product": str(sp.factor(solution)),
        "between_minus_2_and_minus_1_from_n_3": all(
            is_positive_from(gap, N, 3) for gap in (solution + 2, -1 - solution)
        ),
        "pairs_of_rows_for_n_4_and_6": solutions(4) + solutions(6),
        "pairs_of_rows_for_n_2": solutions(2),
    }


@check("rank-one-qubit-limit")
def rank_one_qubit_limit() -> Measured:
    paulis = [sp.Matrix(pauli).applyfunc(sp.nsimplify) for pauli in (SIGMA_X, SIGMA_Y, SIGMA_Z)]

    def anticommutant_dimension(matrices: list[Expr]) -> int:
        unknown = sp.Matrix(2, 2, sp.symbols("m:4"))
        equations = sp.Matrix([entry for matrix in matrices for entry in unknown * matrix + matrix * unknown])
        return len(equations.jacobian(list(unknown)).nullspace())

    u, v = sp.Matrix(sp.symbols("u:3")), sp.Matrix(sp.symbols("v:3"))
    first, second = (sum((x * pauli for x, pauli in zip(bloch, paulis, strict=True)), sp.zeros(2)) for bloch in (u, v))
    return {
        "dimension_left_by_three_paulis": anticommutant_dimension(paulis),
        "anticommutator_is_twice_bloch_product": all(
            map(vanishes, first * second + second * first - 2 * u.dot(v) * sp.eye(2))
        ),
        "dimension_left_by_two_paulis": anticommutant_dimension(paulis[:2]),
    }


@check("rank-one-existence")
def rank_one_existence() -> Measured:
    found = [m for m in fixtures("FOU(?)", "HC2") if m.rank == 1 and is_algebraic(m) and is_spectral(m)]
    return {"cells_realised": " ".join(f"({m.k},{m.n})" for m in found)}


@check("qutrit-normal-form")
def qutrit_normal_form() -> Measured:
    def normal_form(u: ExactMatrix) -> ExactTuple:
        return from_bases([identity(3, 3), block([[u ** (a * b) for b in range(3)] for a in range(3)])], 3)

    free = sp.Symbol("U")
    u = roots_of_unity(3, [[1]])  # Q(ζ_3) is Q[U]/(U² + U + 1)
    pair = normal_form(u)
    blocks = stack([block([[u ** ((a - c) * b % 3) for c in range(3)] for a in range(3)]) / 3 for b in range(3)])
    return {
        "unitarity_gives": formula(free * ((-1 - free) * (-1 - 1 / free) - 1)),
        "consequences_hold": u.adjoint() == u**2 == -1 - u and u**3 == 1,
        "blocks_as_printed": pair.effects(1) == blocks,
        "is_mum_pair": is_algebraic(pair),
        "is_mum_pair_with_u_1": is_algebraic(normal_form(u**0)),
    }


_order_three = subword_rule(2, lambda x, y: monomial(star(x)) if x == y and x in ("U", "U*") else None)


def _reduced(polynomial: Polynomial) -> Polynomial:
    """Rewrite words in unitaries, of which U has order three."""
    return polynomial.rewritten(unitarity, _order_three)


def _u(power: int) -> Polynomial:
    return monomial("U") ** (power % 3)


def _v(a: int, c: int, b: int = 0) -> Polynomial:
    """Return V_a^(b) V_c^(b)*."""
    return _u(-a * b) * monomial(f"V{a}", f"V{c}*") * _u(c * b)


def _h(a: int, c: int, b: int) -> Polynomial:
    return _reduced(_v(a, c, b) + _v(a, c, b).adjoint(star))


@check("qutrit-skew-step")
def qutrit_skew_step() -> Measured:
    def diagonal_block(a: int, b: int) -> Polynomial:
        """Return 9 U^(−ab) ⟨a| Q_b R + R Q_b − 2/9 |a⟩ U^(ab)."""
        anticommutator = sum(_u((a - c) * b) * _v(c, a) + _v(a, c) * _u((c - a) * b) for c in range(3))
        return _reduced(_u(-a * b) * (anticommutator - 2) * _u(a * b))

    pairs = list(combinations(range(3), 2))
    system = [[int(a in pair) for pair in pairs] for a in range(3)]
    return {
        "blocks_that_match_the_system": sum(
            diagonal_block(a, b) == sum(weight * _h(*pair, b) for weight, pair in zip(system[a], pairs, strict=True))
            for a, b in product(range(3), repeat=2)
        ),
        "determinant_of_the_system": fmpq_mat(system).det(),
    }


@check("qutrit-contradiction")
def qutrit_contradiction() -> Measured:
    u, v10, v20, v21 = _u(1), _v(1, 0), _v(2, 0), _v(2, 1)
    # Each line is a combination of the hypotheses H = 0 and of earlier lines, so it vanishes wherever they do.
    first = _h(1, 0, 1) - _h(1, 0, 0) * u
    second = _h(2, 0, 1) - _h(2, 0, 0) * u**2
    third = _h(2, 1, 1) - u**2 * _h(2, 1, 0) * u**2
    commutator = second * v10.adjoint(star) - v20 * first.adjoint(star)
    u_is_one = u**2 * v21.adjoint(star) * (third - commutator * u + u * commutator * u**2 + commutator)
    absurdity = (u**2 + u + 1) - (u + 2) * u_is_one
    steps = [
        (first, u**2 * v10 - v10 * u),
        (second, u * v20 - v20 * u**2),
        (third, u * v21 * u - u**2 * v21 * u**2),
        (commutator, u * v21 - v21 * u),
        (u_is_one, u - 1),
    ]

    model = {  # ω, 1, iσx and iσy over Q(ζ_12)
        "U": roots_of_unity(12, 4, np.eye(2)),
        "V0": identity(2, 12),
        "V1": roots_of_unity(12, 3, SIGMA_X),
        "V2": roots_of_unity(12, 0, (1j * SIGMA_Y).real),
    }
    model |= {star(letter): matrix.adjoint() for letter, matrix in model.items()}
    hypotheses_met = [sum(not _h(*pair, b).evaluated(model) for pair in combinations(range(3), 2)) for b in (0, 1)]
    return {
        "steps_as_printed": sum(not _reduced(derived - printed) for derived, printed in steps),
        "zero_equals_three": _reduced(absurdity) == 3,
        "hypotheses_at_b_0_met_by_paulis": hypotheses_met[0],
        "hypotheses_at_b_1_met_by_paulis": hypotheses_met[1],
    }


def _kernel_dimension(k: int, n: int, with_zero_sums: bool) -> int:
    """Of the equations Σ_{x<y} h_xy(j_x, j_y) = 0, whose unknowns are the (x, y, a, b)."""
    pairs, outcomes = list(combinations(range(k), 2)), range(n)
    equations = [{(x, y, j[x], j[y]) for x, y in pairs} for j in product(outcomes, repeat=k)]
    if with_zero_sums:
        equations += [{(*pair, a, b) for b in outcomes} for pair in pairs for a in outcomes]
        equations += [{(*pair, a, b) for a in outcomes} for pair in pairs for b in outcomes]
    unknowns = sorted(set().union(*equations))
    return len(unknowns) - fmpq_mat([[int(h in equation) for h in unknowns] for equation in equations]).rank()


@check("trace-unbiasedness")
def trace_unbiasedness() -> Measured:
    cells = list(product((2, 3, 4), repeat=2))
    return {
        "cells_with_trivial_kernel": sum(not _kernel_dimension(k, n, True) for k, n in cells),
        "cells_with_a_kernel_without_zero_sums": sum(_kernel_dimension(k, n, False) > 0 for k, n in cells),
    }


def _packing_slack(k: int, n: int, rank: int) -> int:
    return (n * rank) ** 2 - 1 - k * (n - 1)


@check("packing-bound")
def packing_bound() -> Measured:
    def spans_orthogonal_spaces(m: ExactTuple) -> bool:
        centred = [m.effects(x) - fmpq(1, m.n) for x in range(m.k)]
        gram = [[(first[:, None] * second[None, :]).trace() for second in centred] for first in centred]
        return not any(gram[x][y] for x, y in combinations(range(m.k), 2)) and all(
            fmpq_mat(m.n, m.n, gram[x][x].rationals()).rank() == m.n - 1 for x in range(m.k)
        )

    tuples, hc2 = fixtures("FOU*", "CL(?)", "HC[248]"), fixture("HC2")
    return {
        "tuples_with_orthogonal_spans": sum(map(spans_orthogonal_spaces, tuples)),
        "tuples_within_the_bound": sum(_packing_slack(m.k, m.n, m.rank) >= 0 for m in tuples),
        "slack_of_hc2": _packing_slack(hc2.k, hc2.n, hc2.rank),
        "slack_of_four_qubit_bases": _packing_slack(4, 2, 1),
        "random_bases_have_orthogonal_spans": spans_orthogonal_spaces(rational_tuple(2, 3)),
    }


@check("first-viable-case")
def first_viable_case() -> Measured:
    # The three-outcome theorem excludes n = 3 at every rank, and the rank-one theorem r = 1 for every n > 2.
    viable = ((n, r) for n in count(3) if n != 3 for r in count(1) if r != 1 and _packing_slack(3, n, r) >= 0)
    first, hc4 = next(viable), fixture("HC4")
    return {
        "first_outcomes_and_rank": str(first),
        "realised_by_hc4": (hc4.n, hc4.rank) == first and is_algebraic(hc4) and is_spectral(hc4),
    }
