"""The calculus must never prove what is false, so seeded random expressions are built in letters and in matrices."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

import numpy as np
import pytest
from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.algebra.symbolic import FORMAL_N
from artifact.claims.calculus import pvms
from artifact.claims.calculus.indexed import (
    Index,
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
from artifact.constructions.sampling import haar_tuples, rational_tuple

a, b, c = (Index(name, "outcomes") for name in "abc")
x, a_setting = Index("x", "settings"), Index("a", "settings")
SIZES = {"outcomes": 4, "settings": 2}
P, Q, W = (letter(name, "hermitian") for name in "PQW")
E, T, h = letter("E", "operator"), letter("T", "operator"), letter("h", "real")

RULES = (
    range_size(a, fmpq(4)),
    range_size(x, fmpq(2)),
    relation(sum_over(a, P(a)), 1),
    relation(sum_over(a, 3 * Q(a)), 3),
    relation(P(a) * P(b), delta(a, b) * P(a)),
    relation(Q(a) * Q(b), delta(a, b) * Q(a)),
    relation(h(a, b) * h(a, b), 1),
    relation(sum_over(c, h(c, a) * h(c, b)), 4 * delta(a, b)),
    anticommutation(adjoint(E(a)) * E(b)),
    relation(T(a), sum_over(b, h(a, b) * E(b))),
    relation(W(a), sum_over(b, P(b) * Q(a) * P(b))),
)

ONE = np.eye(4)
UNITS = np.kron(QUATERNION_UNITS.to_complex(), np.eye(2))
FIRST, SECOND = haar_tuples(2, 4, 4, count=1)[0]
MATRICES = {
    "P": FIRST,
    "Q": SECOND,
    "W": np.einsum("bij,ajk,bkl->ail", FIRST, SECOND, FIRST),
    "E": UNITS,
    "T": np.einsum("ab,bij->aij", paley(3), UNITS),
    "h": np.multiply.outer(paley(3), ONE),
    "δ": np.multiply.outer(ONE, ONE),
}
MATRICES |= {"E*": MATRICES["E"].conj().mT, "T*": MATRICES["T"].conj().mT}


class Model(NamedTuple):
    matrices: dict
    sizes: dict
    number: Callable = float

    def value(self, expression, indices):
        """Read each word from the left, with none of the code under test."""
        return sum(self.number(factor) * self._word(word, indices) for word, factor in expression.terms.items())

    def _word(self, word, indices):
        if not word:
            return np.eye(self.matrices["P"].shape[-1])
        (name, kind, its_indices), rest = word[0], word[1:]
        if kind == "sum":
            return self.total(its_indices[0], lambda inner: self._word(rest, inner), indices)
        return self.matrices[name][*map(indices.get, its_indices)] @ self._word(rest, indices)

    def total(self, index, summand, indices):
        return sum(summand(indices | {index: value}) for value in range(self.sizes[index.range]))


MODEL = Model(MATRICES, SIZES)


class Both(NamedTuple):
    """One expression in letters, and as a function from the values of its free indices to a matrix."""

    letters: Polynomial
    matrix: Callable


def random_expression(random, model, leaf, summed, depth):
    """Combine leaves by products, squares, sums over an index, differences and adjoints."""
    if depth == 0:
        letters = leaf(random)
        return Both(letters, lambda indices: model.value(letters, indices))
    first = random_expression(random, model, leaf, summed, depth - 1)
    operation = random.choice(["sum", "sum", "sum", "product", "product", "square", "difference", "adjoint"])
    if operation == "sum":
        index, letters = summed(random, first.letters)
        return Both(letters, lambda indices: model.total(index, first.matrix, indices))
    if operation == "adjoint":
        return Both(adjoint(first.letters), lambda indices: first.matrix(indices).conj().T)
    second = first if operation == "square" else random_expression(random, model, leaf, summed, random.randrange(depth))
    if operation == "difference":
        return Both(first.letters - 2 * second.letters, lambda at: first.matrix(at) - 2 * second.matrix(at))
    return Both(first.letters * second.letters, lambda indices: first.matrix(indices) @ second.matrix(indices))


def small_expressions(seed, count, *recipe):
    """Yield those with few enough sums to be written out quickly."""
    random = Random(seed)
    while count:
        expression = random_expression(random, *recipe, depth=random.randint(2, 4))
        words = [[factor.name for factor in word] for word in expression.letters.terms]
        if 0 < len(words) <= 3 and all(sum(map(word.count, ["Σ", "T", "W"])) <= 3 for word in words):
            count -= 1
            yield random, expression


def any_leaf(random):
    u, v, w = random.choices([a, b, c], k=3)
    s = random.choice([x, a_setting])
    of_pvms = [P(u), Q(u), P(u) * P(v), P(u) * Q(v) * P(u), W(u)]
    of_two_ranges = [P(s), P(s) * P(u), h(s, u) * h(s, v), delta(x, a_setting)]
    others = [E(u), T(u), adjoint(E(u)) * E(v), h(u, v), h(w, u) * h(w, v), delta(u, v)]
    return random.choice(of_pvms + of_two_ranges + others)


def any_sum(random, letters):
    index = random.choice([a, b, c, x, a_setting])
    return index, sum_over(index, letters)


@pytest.mark.parametrize("seed", range(4))
def test_simplifying_keeps_the_value_of_random_expressions(seed):
    shortened = 0
    for random, expression in small_expressions(seed, 150, MODEL, any_leaf, any_sum):
        free = {index: random.randrange(SIZES[index.range]) for index in (a, b, c, x, a_setting)}
        result = simplified(expression.letters, *RULES)
        assert np.allclose(MODEL.value(result, free), expression.matrix(free)), expression.letters
        shortened += result != simplified(expression.letters)
    assert shortened > 75


@pytest.mark.parametrize(("n", "dimension"), [(2, 4), (3, 5)])
def test_the_rules_of_pvms_keep_the_value_of_random_expressions_for_each_n(n, dimension):
    matrices = dict(zip("PQR", haar_tuples(3, n, dimension, count=1)[0], strict=True))
    model = Model(matrices, {"outcomes": n}, lambda factor: float(fmpq(str((FORMAL_N**0 * factor).subs(FORMAL_N, n)))))

    def word(random):
        letters = monomial()
        for setting in random.choices("PQR", k=random.randint(1, 4)):
            letters *= pvms.effect(setting)
        return letters

    def summed(random, letters):
        setting, index = random.choice([("P", a), ("Q", b), ("R", c)])
        return index, pvms.summed(setting, letters)

    for random, expression in small_expressions(n, 150, model, word, summed):
        free = {index: random.randrange(n) for index in (a, b, c)}
        result = pvms.summed("", expression.letters)
        assert np.allclose(model.value(result, free), expression.matrix(free)), expression.letters


def test_the_defects_in_letters_are_those_of_matrices():
    pair = rational_tuple(2, 3, 2)
    first, second = pair.to_complex()
    model = Model({"P": first, "Q": second}, {"outcomes": 3}, lambda v: float(fmpq(str(v.subs(FORMAL_N, 3)))))
    for letters, matrices in zip(pvms.pair_defects("PQ"), pvms.matrix_defects(pair), strict=True):
        assert np.allclose(model.value(letters, {a: 0, b: 0}), matrices.to_complex()[0, 0])


def test_the_sums_in_a_product_are_independent():
    total = sum_over(a, E(a))
    assert are_equal(total * total * E(a), sum_over(b, sum_over(c, E(c) * E(b))) * E(a))
    assert not are_equal(total * total, sum_over(a, E(a) * E(a)))


def test_a_sum_inside_another_over_the_same_setting_keeps_its_own_index():
    p, q = pvms.effect("P"), pvms.effect("Q")
    nested = pvms.summed("P", p * q * pvms.summed("P", p * q * p) * q * p)
    assert not pvms.agree(nested, pvms.summed("P", p * q * p * q * p * q * p))


def test_a_sum_in_a_replacement_captures_no_index():
    assert are_equal(sum_over(a, T(a) * E(a)), sum_over(a, sum_over(b, h(a, b) * E(b) * E(a))), *RULES)


def test_a_rule_holds_for_its_own_range_only():
    assert as_number(sum_over(x, P(x)), *RULES) is None
    assert as_number(sum_over(x, sum_over(a, monomial())), *RULES) == 8


@pytest.mark.parametrize("expression", [P(a), sum_over(a, P(a) * E(a)), sum_over(a, h(a, a) * h(a, b))])
def test_a_relation_with_a_sum_needs_that_sum_to_itself(expression):
    assert as_number(expression, *RULES) is None


def test_a_symmetric_double_sum_of_anticommuting_letters_is_its_diagonal():
    column = sum_over(a, h(a, b) * E(a))
    assert as_number(adjoint(column) * column, *RULES) == 4
    assert as_number(adjoint(column) * sum_over(a, h(a, c) * E(a)), *RULES) is None


@pytest.mark.parametrize(
    "product",
    [
        3 * E(a) * E(b),
        E(a) * E(b) + P(a) * P(b),
        h(a, b) * E(a) * E(b),
        sum_over(a, E(a) * E(b)),
        E(a) * E(a),
        E(a, c) * E(b),
        E(a) * E(b) * E(c),
        Polynomial(),
    ],
)
def test_only_a_plain_product_anticommutes(product):
    with pytest.raises(ValueError, match="plain product"):
        anticommutation(product)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: delta(a, x), "cannot compare"),
        (lambda: anticommutation(E(a) * E(x)), "cannot compare"),
        (lambda: relation(P(a) + Q(a), 1), "single term"),
        (lambda: relation(monomial(), 2), "needs a letter"),
        (lambda: relation(sum_over(a, P(b)), 1), "needs a letter"),
        (lambda: relation(P(a), Q(b)), "free index"),
        (lambda: relation(sum_over(a, P(a)), Q(a)), "free index"),
        (lambda: simplified(sum_over(a, P(a)).adjoint()), "outside its sum"),
    ],
)
def test_misuse_is_an_error(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse()
