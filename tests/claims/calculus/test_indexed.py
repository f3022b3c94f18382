"""The rules must never prove what is false, so each is tried against matrices."""

from itertools import product

import numpy as np
import pytest
from flint import fmpq

from artifact.algebra.noncommutative import monomial
from artifact.claims.calculus.indexed import (
    Index,
    _parsed,
    adjoint,
    anticommutation,
    are_equal,
    as_number,
    delta,
    letter,
    range_size,
    relation,
    simplified,
    sum_over,
)
from artifact.constructions.clifford import QUATERNION_UNITS
from artifact.constructions.hadamard import paley

a, b, c = (Index(name, "outcomes") for name in "abc")
P, E, h = letter("P", "hermitian"), letter("E", "operator"), letter("h", "real")

RULES = (
    range_size(a, fmpq(4)),
    relation(sum_over(a, P(a)), 1),
    relation(P(a) * P(b), delta(a, b) * P(a)),
    relation(h(a, b) * h(a, b), 1),
    relation(sum_over(c, h(c, a) * h(c, b)), 4 * delta(a, b)),
    anticommutation(adjoint(E(a)) * E(b)),
)

ONE = np.eye(4)
UNITS = np.kron(QUATERNION_UNITS.to_complex(), np.eye(2))
BASIS = np.linalg.qr(np.random.default_rng(0).normal(size=(4, 4))).Q
MATRICES = {
    "P": np.einsum("ia,ja->aij", BASIS, BASIS),
    "E": UNITS,
    "E*": UNITS.conj().mT,
    "h": np.multiply.outer(paley(3), ONE),
    "δ": np.multiply.outer(ONE, ONE),
}


def evaluated(expression, free):
    total = 0 * ONE
    for word, coefficient in expression.terms.items():
        term = _parsed(word)
        for outcomes in product(range(4), repeat=len(term.summed)):
            values = free | dict(zip(term.summed, outcomes, strict=True))
            factors = [MATRICES[f.name][*map(values.get, f.indices)] for f in term.reals + term.operators]
            total = total + float(coefficient) * np.linalg.multi_dot([ONE, ONE, *factors])
    return total


def test_simplifying_keeps_the_value_of_random_expressions():
    generator, indices = np.random.default_rng(1), (a, b, c)
    shortened = 0
    for _ in range(60):
        expression = monomial()
        for _ in range(3):
            u, v, w = (indices[i] for i in generator.integers(3, size=3))
            factors = [P(u), P(u) * P(v), adjoint(E(u)) * E(v), h(u, v), h(w, u) * h(w, v), delta(u, v), E(u)]
            expression *= factors[generator.integers(len(factors))]
            if generator.random() < 0.5:
                expression = sum_over(w, expression)
        free = dict(zip(indices, generator.integers(4, size=3), strict=True))
        result = simplified(expression, *RULES)
        assert np.allclose(evaluated(result, free), evaluated(expression, free))
        assert np.allclose(evaluated(adjoint(expression), free), evaluated(expression, free).conj().T)
        shortened += result != simplified(expression)
    assert shortened > 20


def test_a_summed_index_is_not_captured():
    total = sum_over(a, E(a))
    assert are_equal(total * total * E(a), sum_over(b, sum_over(c, E(c) * E(b))) * E(a))
    assert not are_equal(total * total, sum_over(a, E(a) * E(a)))


@pytest.mark.parametrize("expression", [P(a), sum_over(a, P(a) * E(a)), sum_over(a, h(a, a) * h(a, b))])
def test_a_relation_with_a_sum_needs_that_sum_to_itself(expression):
    assert as_number(expression, *RULES) is None


def test_a_symmetric_double_sum_of_anticommuting_letters_is_its_diagonal():
    column = sum_over(a, h(a, b) * E(a))
    assert as_number(adjoint(column) * column, *RULES) == 4
    assert as_number(adjoint(column) * sum_over(a, h(a, c) * E(a)), *RULES) is None
