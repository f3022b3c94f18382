"""The paper's two examples on C⁸: the four-outcome 3-UM of Eq. (14), and the (4,3)-UM of Appendix C.

H_4 is the tensor square of [[1, 1], [1, −1]], with entries h_ab. For four unitaries E_a on C², the measurement M(E) has
the effects V_b V_b*, with V_b = Σ_a h_ab |a⟩ ⊗ E_a/2. With E = (1, iσx, −iσy, iσz) and F = (1, −iσy, iσz, iσx), the
measurements are P_a = |a⟩⟨a| ⊗ 1, Q = M(1), R = M(E) and T = M(F). The first three are the 3-UM. A selected sum S adds
one effect of each measurement. All arithmetic is exact.
"""

from collections import Counter
from itertools import combinations, product
from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq

from artifact.algebra.cyclotomic import ExactMatrix, block, stack
from artifact.algebra.mu import mu
from artifact.algebra.power_sums import characteristic_polynomials, power_sums
from artifact.algebra.symbolic import factored
from artifact.claims.cases import failing, failing_among
from artifact.claims.construction.power_traces import power_trace
from artifact.claims.registry import Measured, check
from artifact.constructions.clifford import CYCLED_UNITS, QUATERNION_UNITS, obeys_clifford_relations
from artifact.constructions.definitions import is_algebraic, is_algebraic_in_full, is_spectral
from artifact.constructions.families import with_h4
from artifact.constructions.fixtures import fixture
from artifact.constructions.hadamard import hadamard
from artifact.constructions.tuples import ExactTuple

Quaternion = Any
Vector = list[Quaternion]

_UNITS = dict(zip("1ijk", (sp.Quaternion(*row) for row in sp.eye(4).tolist()), strict=True))


def _complex_form(quaternion: Quaternion, units: ExactMatrix = QUATERNION_UNITS) -> ExactMatrix:
    """Put four matrices in the places of 1, i, j and k."""
    first, *others = (int(coordinate) * unit for coordinate, unit in zip(quaternion.args, units, strict=True))
    return sum(others, first)


def _failing_products(units: ExactMatrix) -> str:
    holds = {}
    for (first, p), (second, q) in product(_UNITS.items(), repeat=2):
        holds[f"{first}·{second}"] = _complex_form(p, units) * _complex_form(q, units) == _complex_form(p * q, units)
    return failing(holds)


def _quaternionic_bases(units: str) -> list[list[Vector]]:
    """The columns of 1, of H_4, and of H_4 with its rows multiplied by these quaternion units."""
    one, twists = _UNITS["1"], np.array([_UNITS[unit] for unit in units])
    return [(np.eye(4, dtype=int) * one).tolist(), (hadamard(4).T * one).tolist(), (hadamard(4).T * twists).tolist()]


def _squared_norm(*quaternions: Quaternion) -> Any:
    return sum(q.a**2 + q.b**2 + q.c**2 + q.d**2 for q in quaternions)


def _squared_overlaps(bases: list[list[Vector]]) -> str:
    """The values of |⟨u|v⟩|²/(‖u‖²‖v‖²) for vectors from different bases."""
    values = set()
    for first, second in combinations(bases, 2):
        for u, v in product(first, second):
            inner = sum((p.conjugate() * q for p, q in zip(u, v, strict=True)), sp.Quaternion())
            values.add(_squared_norm(inner) / (_squared_norm(*u) * _squared_norm(*v)))
    return ", ".join(map(str, sorted(values)))


def _complex_frame(vector: Vector) -> ExactMatrix:
    return block([[_complex_form(quaternion)] for quaternion in vector])


@check("construction-quaternionic")
def construction_quaternionic() -> Measured:
    """The 16 products of the E_a are compared with those of the quaternions 1, i, j and k. The three quaternionic bases
    are the standard one, the columns of H_4, and the columns of H_4 with its rows multiplied by 1, i, j and k. Each is
    orthogonal, as its rows are those of a real orthogonal matrix times units. In quaternions, with no use of matrices,
    all squared overlaps between two bases come out as 1/4. Putting the E_a in the places of the units turns the vectors
    into the isometries of P, Q and R, up to their lengths.
    """
    bases = _quaternionic_bases("1ijk")
    frames = [stack(list(map(_complex_frame, basis))) for basis in bases]
    one, i, j, k = QUATERNION_UNITS
    return {
        "failing_products": _failing_products(QUATERNION_UNITS),
        "squared_overlaps": _squared_overlaps(bases),
        "is_the_complex_form": frames == list(fixture("HC4").frames),
        "failing_products_with_opposite_j": _failing_products(stack([one, i, -j, k])),
        "squared_overlaps_with_a_repeated_unit": _squared_overlaps(_quaternionic_bases("1iji")[1:]),
    }


def _as_quaternions(unitaries: ExactMatrix) -> str:
    named = dict(zip("1ijk", QUATERNION_UNITS, strict=True))
    named |= {f"-{name}": -unit for name, unit in named.items()}
    return ", ".join(name for matrix, name in product(unitaries, named) if matrix == named[name])


def _failing_clifford_tuples(e: ExactMatrix, f: ExactMatrix) -> str:
    return failing_among({"E": e, "F": f, "E*F": e.adjoint() * f}, obeys_clifford_relations)


@check("um43-clifford-tuples")
def um43_clifford_tuples() -> Measured:
    """The 2×2 matrices F_a and E_a* F_a are compared with ±1, ±i, ±j and ±k, where the units are the E_a. For each of
    the three tuples X, Eq. (13) is multiplied out: X_a* X_e + X_e* X_a = 2δ_ae = X_a X_e* + X_e X_a*.
    """
    return {
        "tuple_f": _as_quaternions(CYCLED_UNITS),
        "tuple_e_adjoint_f": _as_quaternions(QUATERNION_UNITS.adjoint() * CYCLED_UNITS),
        "failing_tuples": _failing_clifford_tuples(QUATERNION_UNITS, CYCLED_UNITS),
        "failing_tuples_with_f_equal_to_e": _failing_clifford_tuples(QUATERNION_UNITS, QUATERNION_UNITS),
    }


def _failing_subtriples(measurements: ExactTuple) -> str:
    names = map("".join, combinations("PQRT", 3))
    triples = zip(names, measurements.subtuples(3), strict=True)
    return failing({name: is_algebraic_in_full(triple) and is_spectral(triple) for name, triple in triples})


@check("um43-subtriples")
def um43_subtriples() -> Measured:
    """For each of the four sub-triples and each of its 64 choices of outcomes, the matrices are tested on both
    definitions: that they are projective, the algebraic relations of Eq. (4), and det(t − S) = μ_{3,4}(t)².
    """
    um43 = fixture("UM43")
    return {
        "settings_outcomes_rank_dimension": str((um43.k, um43.n, um43.rank, um43.dimension)),
        "failing_subtriples": _failing_subtriples(um43),
        "failing_subtriples_with_f_equal_to_e": _failing_subtriples(with_h4(QUATERNION_UNITS, QUATERNION_UNITS)),
    }


@check("um43-fourth-moment-target")
def um43_fourth_moment_target() -> Measured:
    """For a spectral 4-UM of rank 2, Tr S⁴ is twice the sum of the fourth powers of the zeros of μ_{4,4}, which
    Newton's identities give.

    An algebraic one has projectors of one rank, and its sub-tuples are algebraic too (heredity-step). Expand S⁴ into
    its 256 words, which may be rotated under the trace, and apply XX = X and XYX = X/4. What remains are single
    effects, and cycles through two to four different settings. The trace of the algebraic relation of l settings gives
    the sum of their (l − 1)! cycles as (l − 1)! Tr X/4^(l−1). The check finds that the cycles occur only in such sums.
    Each effect X has the trace 2.
    """
    rank = 2

    def algebraic_value(order: int) -> Any:
        trace = power_trace(k=4, m=4, n=fmpq(4), order=order)
        return "not fixed" if trace is None else rank * trace

    return {
        "spectral_value": rank * power_sums(mu(4, 4).coeffs()[-2::-1])[3],
        "algebraic_value": algebraic_value(order=4),
        "value_from_the_subtriples_alone": algebraic_value(order=3),
    }


def _definitions_not_met(measurements: ExactTuple) -> str:
    return failing({"algebraic": is_algebraic(measurements), "spectral": is_spectral(measurements)})


@check("um43-not-4um")
def um43_not_4um() -> Measured:
    """Tr S⁴ and det(t − S) are computed from the matrices, for all 256 choices of outcomes. The algebraic relations of
    Eq. (4), and det(t − S) = μ_{4,4}(t)², are each tested directly, and fail.
    """
    sums = fixture("UM43").selected_sums()
    traces = (sums**4).trace().rationals()
    counts = Counter(sorted(traces))
    distinct = {str(polynomial): polynomial for polynomial in characteristic_polynomials(sums)}
    return {
        "values_of_the_fourth_moment": ", ".join(map(str, counts)),
        "strings_with_each_value": ", ".join(map(str, counts.values())),
        "characteristic_polynomials": "; ".join(sorted(map(factored, distinct.values()))),
        "mean_fourth_moment": sum(traces) / len(traces),
        "definitions_not_met": _definitions_not_met(fixture("UM43")),
        "definitions_not_met_by_four_anticommuting_observables": _definitions_not_met(fixture("CL(4)")),
    }
