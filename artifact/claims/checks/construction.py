"""The Hadamard–Clifford construction and the (4,3)-UM."""

from collections import Counter
from itertools import product
from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq

from artifact.algebra.cyclotomic import Array, ExactMatrix, block, gaussian, kronecker_delta, stack
from artifact.algebra.mu import mu
from artifact.algebra.newton import characteristic_polynomials, power_sums
from artifact.algebra.noncommutative import Polynomial, Word, monomial
from artifact.algebra.relations import algebraic_relation, idempotence, pair_unbiasedness, star, unitarity
from artifact.algebra.symbolic import factored
from artifact.claims.registry import Measured, check
from artifact.constructions.clifford import (
    CYCLED_UNITS,
    ONE,
    QUATERNION_UNITS,
    clifford_generators,
    clifford_unitaries,
)
from artifact.constructions.definitions import is_algebraic, is_algebraic_in_full, is_projective, is_spectral
from artifact.constructions.families import hadamard_clifford_inputs, hadamard_measurements
from artifact.constructions.fixtures import fixture, fixtures
from artifact.constructions.hadamard import hadamard, sylvester
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

_ORDERS = (2, 4, 8, 12)
_UNITS = [sp.Quaternion(*coordinates) for coordinates in sp.eye(4).tolist()]


def _fixture_hadamards() -> list[Array]:
    return [signs for n in _ORDERS for signs in hadamard_clifford_inputs(n)[:2]]


def _with_flipped_sign(signs: Array) -> Array:
    flipped = signs.copy()
    flipped[0, 0] *= -1
    return flipped


def _obeys_clifford_relations(unitaries: ExactMatrix) -> bool:
    """For a = a′ the relations say that E_a is unitary."""
    e, f = unitaries[:, None], unitaries[None, :]
    twice_delta = 2 * kronecker_delta(unitaries.stack_shape[0], unitaries.shape[0])
    return e.adjoint() * f + f.adjoint() * e == twice_delta == e * f.adjoint() + f * e.adjoint()


def _with_h4(*tuples: ExactMatrix) -> ExactTuple:
    return hadamard_measurements(hadamard(4), *((hadamard(4), unitaries) for unitaries in tuples))


@check("hadamard-inputs")
def hadamard_inputs() -> Measured:
    def is_hadamard(signs: Array) -> bool:
        return bool((abs(signs) == 1).all() and (signs @ signs.T == len(signs) * np.eye(len(signs), dtype=int)).all())

    return {
        "tensor_powers_that_are_hadamard": sum(is_hadamard(sylvester(doublings)) for doublings in range(1, 7)),
        "matrices_of_the_fixtures_that_are": sum(map(is_hadamard, _fixture_hadamards())),
        "rows_of_h4": " ".join("".join("+" if sign > 0 else "-" for sign in row) for row in hadamard(4)),
        "matrices_with_a_flipped_sign_that_are": sum(is_hadamard(_with_flipped_sign(h)) for h in _fixture_hadamards()),
    }


@check("clifford-unitaries")
def clifford_unitaries_check() -> Measured:
    tuples = [clifford_unitaries(n) for n in range(2, 13)]
    e = clifford_unitaries(4)
    return {
        "outcome_numbers_that_hold": sum(map(_obeys_clifford_relations, tuples)),
        "dimensions": " ".join(str(unitaries.shape[0]) for unitaries in tuples),
        "holds_for_doubled_module": _obeys_clifford_relations(block([[e, 0 * e], [0 * e, e]])),
        "holds_for_hc4": _obeys_clifford_relations(QUATERNION_UNITS),
        "holds_without_factor_i": _obeys_clifford_relations(gaussian([ONE, *clifford_generators(3)])),
        "holds_with_repeated_generator": _obeys_clifford_relations(e[[0, 1, 2, 1]]),
    }


@check("hadamard-measurement-pvm")
def hadamard_measurement_pvm() -> Measured:
    def is_pvm_unbiased_to_p(signs: Array) -> bool:
        """Column b holds the blocks of √n V_b. Unbiasedness says that each block is unitary."""
        n = len(signs)
        columns = [[sign * monomial(f"E{a}") for a, sign in enumerate(column)] for column in signs.T.tolist()]
        products = [
            sum(v.adjoint(star) * w for v, w in zip(columns[b], columns[c], strict=True)) - n * (b == c)
            for b, c in product(range(n), repeat=2)
        ]
        products += [p - 1 for column in columns for v in column for p in (v * v.adjoint(star), v.adjoint(star) * v)]
        return not any(polynomial.rewritten(unitarity) for polynomial in products)

    return {
        "hadamard_matrices_that_hold": sum(map(is_pvm_unbiased_to_p, _fixture_hadamards())),
        "holds_with_a_flipped_sign": is_pvm_unbiased_to_p(_with_flipped_sign(hadamard(4))),
    }


@check("construction-overlaps")
def construction_overlaps() -> Measured:
    def holds(first: Array, second: Array, unitaries: ExactMatrix) -> bool:
        n, rank = len(first), unitaries.shape[0]
        overlaps = hadamard_measurements(first, (second, unitaries)).overlap(1, 2)
        signs = gaussian(np.einsum("eb,ec,ij->ebcij", first, second, np.eye(rank)))
        printed = (signs * unitaries[:, None, None]).mean(0)
        return overlaps == printed and overlaps.adjoint() * overlaps == fmpq(1, n) == overlaps * overlaps.adjoint()

    return {
        "orders_that_hold": sum(holds(*hadamard_clifford_inputs(n)) for n in _ORDERS),
        "holds_with_trivial_unitaries": holds(hadamard(4), hadamard(4), gaussian([ONE] * 4)),
    }


@check("construction-algebraic")
def construction_algebraic() -> Measured:
    others = [_with_h4(QUATERNION_UNITS[[0, 1, 2, 1]]), fixture("MUB4"), rational_tuple(3, 4, 2)]
    return {
        "triples_that_hold_on_blocks": sum(map(is_algebraic, fixtures("HC*"))),
        "triples_that_hold_on_full_matrices": sum(map(is_algebraic_in_full, fixtures("HC[24]"))),
        "other_triples_that_fail_both_tests": sum(not is_algebraic(m) and not is_algebraic_in_full(m) for m in others),
    }


@check("construction-spectral")
def construction_spectral() -> Measured:
    def strings_with_mu(m: ExactTuple) -> int:
        return characteristic_polynomials(m.selected_sums()).count(mu(m.k, m.n) ** m.rank)

    return {
        "strings_of_hc2_and_hc4_with_mu": sum(map(strings_with_mu, fixtures("HC[24]"))),
        "triples_that_are_spectral": sum(map(is_spectral, fixtures("HC[248]"))),
        "strings_of_mub4_with_mu": strings_with_mu(fixture("MUB4")),
        "mub4_is_spectral": is_spectral(fixture("MUB4")),
    }


def _complex_form(quaternion: Any, units: ExactMatrix = QUATERNION_UNITS) -> ExactMatrix:
    first, *others = (int(coordinate) * unit for coordinate, unit in zip(quaternion.args, units, strict=True))
    return sum(others, first)


@check("construction-quaternionic")
def construction_quaternionic() -> Measured:
    def products_kept(units: ExactMatrix) -> int:
        forms = {q: _complex_form(q, units) for q in _UNITS}
        return sum(forms[p] * forms[q] == _complex_form(p * q, units) for p, q in product(_UNITS, repeat=2))

    def squared_overlap(first: list[Any], second: list[Any]) -> Any:
        def inner(u: list[Any], v: list[Any]) -> Any:
            return sum((p.conjugate() * q for p, q in zip(u, v, strict=True)), sp.Quaternion())

        return inner(first, second).norm() ** 2 / (inner(first, first) * inner(second, second)).norm()

    ones = [_UNITS[0]] * 4
    bases = [
        [[unit * sign for unit, sign in zip(diagonal, column, strict=True)] for column in signs.T.tolist()]
        for diagonal, signs in ((ones, np.eye(4, dtype=int)), (ones, hadamard(4)), (_UNITS, hadamard(4)))
    ]
    overlaps = {squared_overlap(u, v) for x, y in ((0, 1), (0, 2), (1, 2)) for u, v in product(bases[x], bases[y])}
    frames = [stack([block([[_complex_form(q)] for q in vector]) for vector in basis]) for basis in bases]
    one, i, j, k = QUATERNION_UNITS
    return {
        "products_as_for_quaternions": products_kept(QUATERNION_UNITS),
        "squared_overlaps": ", ".join(sorted(map(str, overlaps))),
        "hc4_is_the_complex_form": frames == list(fixture("HC4").frames),
        "products_with_opposite_j": products_kept(stack([one, i, -j, k])),
    }


@check("um43-clifford-tuples")
def um43_clifford_tuples() -> Measured:
    named = dict(zip("1ijk", QUATERNION_UNITS, strict=True))
    named |= {f"-{name}": -unit for name, unit in named.items()}

    def names(unitaries: ExactMatrix) -> str:
        return ", ".join(name for matrix in unitaries for name, unit in named.items() if unit == matrix)

    quotients = QUATERNION_UNITS.adjoint() * CYCLED_UNITS
    return {
        "tuple_f": names(CYCLED_UNITS),
        "tuple_e_adjoint_f": names(quotients),
        "tuples_that_obey_the_relations": sum(
            map(_obeys_clifford_relations, (QUATERNION_UNITS, CYCLED_UNITS, quotients))
        ),
    }


@check("um43-subtriples")
def um43_subtriples() -> Measured:
    def unbiased_triples(measurements: ExactTuple) -> int:
        return sum(is_algebraic_in_full(triple) and is_spectral(triple) for triple in measurements.subtuples(3))

    um43 = fixture("UM43")
    return {
        "settings_outcomes_rank_dimension": str((um43.k, um43.n, um43.rank, um43.dimension)),
        "is_projective": is_projective(um43),
        "subtriples_that_are_3ums": unbiased_triples(um43),
        "subtriples_with_f_equal_to_e": unbiased_triples(_with_h4(QUATERNION_UNITS, QUATERNION_UNITS)),
    }


@check("um43-fourth-moment-target")
def um43_fourth_moment_target() -> Measured:
    n, rank = fmpq(4), 2

    def traced_relation(word: Word) -> Polynomial | None:
        """Under the trace, the algebraic relation of some settings gives one of their cycles in terms of the others."""
        if len(word) < 2 or list(word) != sorted(set(word)):
            return None
        return monomial(*word) - algebraic_relation(word[0], word, n).traced(idempotence)

    def trace(words: list[Word]) -> fmpq:
        """The rules leave single effects, of trace r; any other word would be a KeyError."""
        reduced = Polynomial((word, 1) for word in words).traced(idempotence, pair_unbiasedness(n), traced_relation)
        traces = {(setting,): rank for setting in range(4)}
        return sum(value * traces[word] for word, value in reduced.terms.items())

    words = list(product(range(4), repeat=4))
    return {
        "spectral_value": rank * power_sums(mu(4, 4).coeffs()[-2::-1])[3],
        "algebraic_value": trace(words),
        "from_words_in_up_to_three_settings": trace([word for word in words if len(set(word)) < 4]),
        "from_words_in_four_settings": trace([word for word in words if len(set(word)) == 4]),
    }


@check("um43-not-4um")
def um43_not_4um() -> Measured:
    um43, cl4 = fixtures("UM43", "CL(4)")
    sums = um43.selected_sums()
    traces = (sums**4).trace().rationals()
    spectra = sorted(Counter(zip(traces, map(factored, characteristic_polynomials(sums)), strict=True)).items())
    return {
        "fourth_moments": "; ".join(f"{trace} on {count} strings" for (trace, _), count in spectra),
        "characteristic_polynomials": "; ".join(polynomial for (_, polynomial), _ in spectra),
        "mean_fourth_moment": sum(traces) / len(traces),
        "definitions_met": is_algebraic(um43) + is_spectral(um43),
        "definitions_met_by_cl4": is_algebraic(cl4) + is_spectral(cl4),
    }
