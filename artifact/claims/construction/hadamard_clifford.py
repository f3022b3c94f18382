"""Theorem 7: the Hadamard–Clifford construction.

H and H̃ are real Hadamard matrices of order n: their entries h_ab and h̃_ac are signs, and HHᵀ = HᵀH = n. The E_a are n
unitaries on C^r. On Cⁿ ⊗ C^r, the measurement M(H, E) has the effects V_b V_b*, with V_b = Σ_a h_ab |a⟩ ⊗ E_a/√n. The
triple is P_a = |a⟩⟨a| ⊗ 1, Q = M(H, 1) with the isometries V_b, and R = M(H̃, E) with the Ṽ_c. The Clifford relations
are

    E_a* E_e + E_e* E_a = 2δ_ae = E_a E_e* + E_e E_a*.    Eq. (13)

The check multiplies out sums over outcomes with n as a symbol, and the signs and unitaries as letters.
"""

from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import sympy as sp

from artifact.algebra.cyclotomic import Array, gaussian
from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.algebra.power_sums import power_sums
from artifact.algebra.relations import idempotence, involution, pair_unbiasedness, sorting, triple_relation
from artifact.algebra.symbolic import CUBIC, FORMAL_N, T, applied
from artifact.claims.cases import failing, failing_among
from artifact.claims.construction import letters
from artifact.claims.construction.letters import CLIFFORD, HADAMARD, SIGNS_AND_UNITARIES
from artifact.claims.construction.power_traces import power_trace
from artifact.claims.registry import Measured, check
from artifact.constructions import clifford
from artifact.constructions.clifford import ONE, QUATERNION_UNITS, SIGMA_X, SIGMA_Y, SIGMA_Z, obeys_clifford_relations
from artifact.constructions.definitions import is_algebraic, is_algebraic_in_full, is_spectral
from artifact.constructions.families import hadamard_clifford_inputs, with_h4
from artifact.constructions.fixtures import fixture, named_fixtures
from artifact.constructions.hadamard import hadamard, sylvester
from artifact.constructions.tuples import ExactTuple

_REPEATED_UNIT = QUATERNION_UNITS[[0, 1, 2, 1]]


def _doubling_steps(signs: Array) -> dict[str, bool]:
    """The Kronecker product F ⊗ H is the letter H with the coefficient F."""
    factor = gaussian(signs)
    doubled, transposed = monomial("H") * factor, monomial("Hᵀ") * factor.adjoint()
    hypothesis = subword_rule(2, lambda *pair: monomial("n") if pair == ("H", "Hᵀ") else None)
    return {
        "the entries stay signs": bool((abs(signs) == 1).all()),
        "doubling gives 2n·1": (doubled * transposed).rewritten(hypothesis) == monomial("n") * 2,
    }


def _is_hadamard(signs: Array) -> bool:
    return bool((abs(signs) == 1).all() and (signs @ signs.T == len(signs) * np.eye(len(signs), dtype=int)).all())


@check("hadamard-inputs")
def hadamard_inputs() -> Measured:
    """By induction from the matrix (1). Let F = [[1, 1], [1, −1]]. If H has signs as entries and HHᵀ = n, then so has
    F ⊗ H, and (F ⊗ H)(F ⊗ H)ᵀ = FFᵀ ⊗ HHᵀ = 2n. The matrices of the examples are multiplied out.
    """
    matrices = {f"Sylvester's of order {2**power}": sylvester(power) for power in range(7)}
    for order in 2, 4, 8, 12:
        matrices[f"H of order {order}"], matrices[f"H̃ of order {order}"], _ = hadamard_clifford_inputs(order)
    return {
        "failing_steps": failing(_doubling_steps(sylvester(1))),
        "failing_matrices": failing_among(matrices, _is_hadamard),
        "rows_of_h4": " ".join(map("".join, np.where(hadamard(4) > 0, "+", "-"))),
        "failing_steps_with_a_flipped_sign": failing(_doubling_steps(abs(sylvester(1)))),
    }


_GAMMAS = ("Γ", "Γ′")


def _times(matrix: Any, *gammas: str) -> Polynomial:
    """The tensor product of a matrix of Gaussian integers with a product of the letters Γ and Γ′."""
    return monomial(*gammas) * gaussian(matrix)


def _star(element: Polynomial) -> Polynomial:
    """The adjoint of a sum of such tensor products."""
    return Polynomial((word, matrix.adjoint()) for word, matrix in element.adjoint().terms.items())


def _clifford_pairs(elements: dict[str, Polynomial]) -> dict[str, bool]:
    """X*Y + Y*X = 2δ = XY* + YX* for each pair of the elements, if Γ and Γ′ are anticommuting Hermitian unitaries."""
    holds = {}
    for first, second in combinations_with_replacement(elements, 2):
        u, v = elements[first], elements[second]
        sides = _star(u) * v + _star(v) * u, u * _star(v) + v * _star(u)
        wanted = 2 * (first == second)
        holds[f"{first} and {second}"] = all(s.rewritten(involution, sorting(-1)) == wanted for s in sides)
    return holds


def _generator_steps(beside_gammas: Array) -> dict[str, bool]:
    """For Hermitian operators, Eq. (13) says that they are anticommuting unitaries."""
    generators = {"σx": _times(SIGMA_X), "σy": _times(SIGMA_Y)}
    generators |= {gamma: _times(beside_gammas, gamma) for gamma in _GAMMAS}
    are_hermitian = {f"{name} is Hermitian": _star(each) == each for name, each in generators.items()}
    return are_hermitian | _clifford_pairs(generators)


def _unitary_pairs(phase: complex) -> dict[str, bool]:
    return _clifford_pairs({"1": _times([[1]])} | {gamma: _times([[phase]], gamma) for gamma in _GAMMAS})


@check("clifford-unitaries")
def clifford_unitaries() -> Measured:
    """Each relation involves at most two generators, so two letters Γ and Γ′ stand for them all. From m anticommuting
    Hermitian unitaries Γ in dimension D come the m + 2 operators σx ⊗ 1, σy ⊗ 1 and σz ⊗ Γ of the same kind, in
    dimension 2D. Induction from none, and from the one number 1, gives n − 1 of them in dimension 2^⌊(n−1)/2⌋. A tensor
    product with an identity gives any multiple of that.

    Multiplying out shows that any two of 1, iΓ and iΓ′, equal or not, obey Eq. (13). The printed tuple (1, iσx, −iσy,
    iσz) is tested as matrices, and so are those that our examples use for n ≤ 12.
    """
    built = {f"n = {outcomes}": clifford.clifford_unitaries(outcomes) for outcomes in range(2, 13)}
    return {
        "failing_steps_of_the_induction": failing(_generator_steps(SIGMA_Z)),
        "failing_pairs_of_unitaries": failing(_unitary_pairs(1j)),
        "failing_tuples_of_matrices": failing_among(built | {"Eq. (14)": QUATERNION_UNITS}, obeys_clifford_relations),
        "dimensions_for_2_to_12_outcomes": " ".join(str(unitaries.shape[0]) for unitaries in built.values()),
        "failing_pairs_without_the_factor_i": failing(_unitary_pairs(1)),
        "failing_steps_without_sigma_z": failing(_generator_steps(ONE)),
        "failing_tuples_with_a_repeated_unitary": failing({"(1, i, j, i)": obeys_clifford_relations(_REPEATED_UNIT)}),
    }


@check("hadamard-measurement-pvm")
def hadamard_measurement_pvm() -> Measured:
    """The columns of H are orthogonal, so V_b* V_c = Σ_a h_ab h_ac/n = δ_bc. Its rows are too, so Σ_b V_b V_b* = 1.
    Hence the M_b = V_b V_b* are a projective measurement of rank r. With W_a = |a⟩ ⊗ 1, the overlap W_a* V_b = h_ab
    E_a/√n is a unitary over √n. So W_a* M_b W_a = V_b* P_a V_b = 1/n, which gives P_a M_b P_a = P_a/n and M_b P_a
    M_b = M_b/n.
    """
    return {
        "failing_steps": failing(letters.measurement_steps(*HADAMARD)),
        "failing_steps_for_any_signs": failing(letters.measurement_steps(*SIGNS_AND_UNITARIES)),
    }


@check("construction-overlaps")
def construction_overlaps() -> Measured:
    """Multiplying out gives C = V_b* Ṽ_c = Σ_e s_e E_e/n, with the signs s_e = h_eb h̃_ec. The double sums in C*C and
    CC* have weights s_a s_e that are symmetric in a and e, so Eq. (13) leaves only the n terms with a = e. Hence
    C*C = CC* = 1/n.
    """
    return {
        "failing_steps": failing(letters.overlap_steps(*HADAMARD, *CLIFFORD)),
        "failing_steps_for_any_unitaries": failing(letters.overlap_steps(*HADAMARD)),
    }


def _failing_algebraic(triples: dict[str, ExactTuple]) -> str:
    return failing({name: is_algebraic(each) and is_algebraic_in_full(each) for name, each in triples.items()})


@check("construction-algebraic")
def construction_algebraic() -> Measured:
    """P, Q and R are projective measurements of rank r (hadamard-measurement-pvm). It remains to show
    X(YZ + ZY)X = 2X/n² for X each of P_a, Q_b and R_c (algebraic-three-form). Let s_e = h_eb h̃_ec and C = V_b*
    Ṽ_c = Σ_e s_e E_e/n. Multiplying out gives

        P_a (Q_b R_c + R_c Q_b) P_a = |a⟩⟨a| ⊗ s_a (C E_a* + E_a C*)/n,
        V_b* (P_a R_c + R_c P_a) V_b = s_a (E_a C* + C E_a*)/n,
        Ṽ_c* (P_a Q_b + Q_b P_a) Ṽ_c = s_a (E_a* C + C* E_a)/n.

    By Eq. (13), each bracket on the right is 2s_a/n. So the first line is 2P_a/n², which is Eq. (C2). The other two
    relations follow on multiplying by the isometry and its adjoint. The matrices of the triples with n = 2 and 4 are
    tested too.
    """
    others = {"E = (1, i, j, i)": with_h4(_REPEATED_UNIT), "three product MUBs": fixture("MUB4")}
    return {
        "failing_steps": failing(letters.triple_steps(*HADAMARD, *CLIFFORD)),
        "failing_triples_of_matrices": _failing_algebraic(named_fixtures("HC[24]")),
        "failing_steps_for_any_unitaries": failing(letters.triple_steps(*HADAMARD)),
        "failing_among_other_triples": _failing_algebraic(others),
    }


def _spectral_steps(order: int) -> dict[str, bool]:
    """Test what follows from the algebraic relations of at most `order` settings."""
    rules = [idempotence, pair_unbiasedness(FORMAL_N)]
    if order == 3:
        rules.append(triple_relation(FORMAL_N))
    selected_sum = monomial("P") + monomial("Q") + monomial("R")
    steps = {"S·ν(S) = 0": not applied(T * CUBIC, selected_sum).rewritten(*rules)}
    coefficients = [FORMAL_N.field(coefficient) for coefficient in sp.Poly(CUBIC, T).all_coeffs()]
    for m, power_sum in enumerate(power_sums(coefficients[1:]), start=1):
        steps[f"Tr S^{m} = r·p_{m}"] = power_trace(3, m, FORMAL_N, order) == power_sum
    return steps


@check("construction-spectral")
def construction_spectral() -> Measured:
    """The effects are projectors of rank r in dimension nr. Any two of different measurements obey XYX = X/n: with P by
    hadamard-measurement-pvm, and Q with R because √n V_b* Ṽ_c is unitary (construction-overlaps). Any three obey
    X(YZ + ZY)X = 2X/n² (construction-algebraic).

    Let ν be the cubic in μ_{3,n} = t^(n−3) ν, and p_m the sum of the m-th powers of its zeros. Multiplying out with
    these relations gives S·ν(S) = 0 for S = P_a + Q_b + R_c, so each non-zero eigenvalue of S is one of at most three
    zeros of ν. They also give Tr S^m = r·p_m for m = 1, 2, 3. By Vandermonde's determinant, these three equations fix
    the multiplicity of each non-zero eigenvalue at r times its order in ν. All other eigenvalues are 0, so
    det(t − S) = μ^r.
    """
    return {
        "failing_steps": failing(_spectral_steps(order=3)),
        "failing_triples_of_matrices": failing_among(named_fixtures("HC[248]"), is_spectral),
        "failing_steps_from_the_pair_relations_alone": failing(_spectral_steps(order=2)),
        "failing_among_other_triples": failing_among(named_fixtures("MUB4"), is_spectral),
    }
