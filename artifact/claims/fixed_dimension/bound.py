"""Theorem D."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from math import ceil
from operator import add

import numpy as np
import sympy as sp
from sympy import QQ

from artifact.algebra.mu import lambda_enclosure
from artifact.algebra.noncommutative import monomial, subword_rule
from artifact.algebra.symbolic import K, L, N, mu_term, ratio, vanishes
from artifact.claims.cases import failing
from artifact.claims.fixed_dimension.cone import Matrix, Point, Rational, adjoint, exact, is_positive_definite, real
from artifact.claims.registry import Measured, check

_EPSILON = QQ(1, 10**6)
_SIZES = ((2, 1), (2, 3), (3, 2))
"""The dimension and the length of the list, of the random points."""


@dataclass(frozen=True)
class Witness:
    effects: list[list[Matrix]]
    states: list[list[Matrix]]
    """The ρ_{a|x}."""
    bound: Matrix
    """N."""


@check("dimension-bound")
def dimension_bound() -> Measured:
    """The check proves the three inequalities between matrices, each by writing its difference as a square, with the
    matrices as letters. It proves the last formula by its coefficients, with k, d and σ as symbols.

    It then follows the argument in exact arithmetic, where a point counts as good only if its s_m have been exhibited.
    On random points with d ≤ 3 and up to three pairs, it tests that p is affine, convexity, and the three facts; the
    last two just inside their boundaries and on them. It places three witnesses in the cone and takes their means: the
    optimal ones of two and of three Pauli measurements, and a random one of two POVMs with four outcomes in dimension
    3. One control lowers each N by a thousandth, which takes the two optimal ones out of the cone.

    The duality of semidefinite programs is quoted. No check covers it, and neither does Coq, which proves (1).
    """
    witnesses = {"two Paulis": _pauli_witness(2), "three Paulis": _pauli_witness(3), "random POVMs": _random_witness()}
    facts: dict[str, bool] = {}
    steps: dict[str, bool] = {}
    lowered = {}
    for dimension, length in _SIZES:
        facts |= {f"d = {dimension}, {length} pairs: {fact}": ok for fact, ok in _facts(dimension, length).items()}
    for name, witness in witnesses.items():
        steps |= {f"{name}: {step}": ok for step, ok in _witness_steps(witness).items()}
        lowered[name] = _point_of(replace(witness, bound=witness.bound * QQ(999, 1000))).is_shown_good()
    return {
        "failing_identities": failing(_identities(sign=-1)),
        "failing_identities_with_a_sign_changed": failing(_identities(sign=1)),
        "failing_facts_on_random_points": failing(facts),
        "failing_steps_on_witnesses": failing(steps),
        "outside_the_cone_with_a_lowered_bound": failing(lowered),
    }


def _identities(sign: int) -> dict[str, bool]:
    _, s, other_s, u = sp.field("s z u", QQ)
    t, t_star, other, other_star = map(monomial, ("t", "t*", "t′", "t′*"))
    convexity = t * t_star / s + other * other_star / other_s - (t + other) * (t_star + other_star) / (s + other_s)
    square = (
        (t * other_s + sign * other * s) * (t_star * other_s + sign * other_star * s) / (s * other_s * (s + other_s))
    )

    rho, v, v_star = map(monomial, ("ρ", "v", "v*"))
    weight_is_u = subword_rule(3, lambda *run: u if run == ("v*", "ρ", "v") else None)
    cauchy_schwarz = rho * u - rho * v * v_star * rho
    sandwich = (1 + sign * rho * v * v_star / u) * rho * (1 + sign * v * v_star * rho / u) * u

    # Y and V have the columns y and v, so T = Y V*.
    y, y_star = map(monomial, ("Y", "Y*"))
    effects_sum_to_one = subword_rule(2, lambda *run: 1 if run == ("v", "v*") else None)
    contraction = y * y_star - y * v_star * v * y_star - y * (1 + sign * v_star * v) ** 2 * y_star

    # The coefficient of τ^(d − l), by the binomial theorem. N stands for d.
    sigma = sp.Symbol("σ", positive=True)
    in_p = sign**L * sigma**L * sp.binomial(K, L) * sp.factorial(N) / sp.factorial(N - L)
    return {
        "convexity": convexity == square,
        "y y* ≤ u ρ": not (cauchy_schwarz - sandwich).rewritten(weight_is_u),
        "T T* ≤ Σ y y*": not contraction.rewritten(effects_sum_to_one),
        "the scalar p": vanishes(ratio(in_p, mu_term(L, K, N) * (sigma * N) ** L) - 1),
    }


def _random_matrix(generator: np.random.Generator, rows: int, columns: int) -> Matrix:
    return exact(generator.integers(-3, 4, (rows, columns)) + 1j * generator.integers(1, 4, (rows, columns)))


def _unit(dimension: int) -> Matrix:
    return exact(np.eye(dimension))


def _least_s(point: Point, t: Matrix) -> Rational:
    """Return the s at which the p of the longer list vanishes."""
    return sum(map(point.slope, np.hsplit(t, len(t)))) / point.p


def _random_point(generator: np.random.Generator, dimension: int, length: int) -> Point:
    """Return one near the boundary of the cone."""
    root = _random_matrix(generator, dimension, dimension)
    point = Point(root @ adjoint(root) + _unit(dimension))
    for _ in range(length):
        t = _random_matrix(generator, dimension, dimension)
        point = point.with_pair(t, QQ(ceil(_least_s(point, t) * QQ(11, 10))))
    return point


def _facts(dimension: int, length: int) -> dict[str, bool]:
    generator = np.random.default_rng([dimension, length])
    point, other = _random_point(generator, dimension, length), _random_point(generator, dimension, length)
    y = _random_matrix(generator, dimension, 1)
    short, (t, s) = point.shortened(), point.pairs[-1]
    least_weight, least_s = point.slope(y) / point.p, _least_s(short, t)
    return {
        "it is good": point.is_shown_good(),
        "p is affine": point.less(y, QQ(1, 7)).p == point.p - 7 * point.slope(y),
        "the longer p": point.p == short.p * (1 - least_s / s),
        "fact 1": point.less(y, -1).is_shown_good() and short.is_shown_good() and point.p > 0 and point.slope(y) >= 0,
        "fact 2": point.less(y, least_weight + _EPSILON).is_shown_good()
        and not point.less(y, least_weight).is_shown_good(),
        "fact 3": short.with_pair(t, least_s + _EPSILON).is_shown_good()
        and not short.with_pair(t, least_s).is_shown_good(),
        "convexity": (point + other.scaled(QQ(2, 3))).is_shown_good(),
    }


def _pauli_witness(k: int) -> Witness:
    """Take the effects themselves for ρ, and λ, rounded up, for N."""
    effects = []
    for pauli in [[[0, 1], [1, 0]], [[1, 0], [0, -1]], [[0, -1j], [1j, 0]]][:k]:
        effects.append([(_unit(2) + exact(np.array(pauli)) * sign) / 2 for sign in (1, -1)])
    above_lambda = lambda_enclosure(k, 2, 8)[1]
    return Witness(effects, effects, _unit(2) * QQ(int(above_lambda.p), int(above_lambda.q)))


def _random_witness() -> Witness:
    """Each setting has three effects of rank one and their complement. N is the least integer that serves."""
    generator = np.random.default_rng(0)
    effects, states = [], []
    for _ in range(2):
        vectors = [_random_matrix(generator, 3, 1) for _ in range(3)]
        total = sum(real((adjoint(vector) @ vector).trace()) for vector in vectors)
        of_rank_one = [vector @ adjoint(vector) / total for vector in vectors]
        effects.append([*of_rank_one, _unit(3) - reduce(add, of_rank_one)])
        roots = [np.hstack([vector * 3, _random_matrix(generator, 3, 1)]) for vector in vectors]
        states.append([*(root @ adjoint(root) for root in roots), _unit(3) * 0])
    least = bisect_left(range(1000), True, key=lambda size: _is_above_each_sum(_unit(3) * size, states))
    return Witness(effects, states, _unit(3) * least)


def _is_above_each_sum(matrix: Matrix, states: list[list[Matrix]]) -> bool:
    return all(is_positive_definite(matrix - reduce(add, chosen)) for chosen in product(*states))


def _point_of(witness: Witness) -> Point:
    """Return (3)."""
    point = Point(witness.bound + _unit(len(witness.bound)) * _EPSILON)
    for states, effects in zip(witness.states, witness.effects, strict=True):
        t = reduce(add, map(np.matmul, states, effects))
        point = point.with_pair(t, real(t.trace()) + _EPSILON)
    return point


def _symmetries(dimension: int) -> list[Matrix]:
    flips_and_shifts = product(product((1, -1), repeat=dimension), range(dimension))
    return [exact(np.roll(np.diag(signs), shift, axis=0)) for signs, shift in flips_and_shifts]


def _conjugated(point: Point, unitary: Matrix) -> Point:
    inverse = adjoint(unitary)
    return Point(unitary @ point.matrix @ inverse, tuple((unitary @ t @ inverse, s) for t, s in point.pairs))


def _mean(points: Sequence[Point]) -> Point:
    return reduce(add, points).scaled(QQ(1, len(points)))


def _witness_steps(witness: Witness) -> dict[str, bool]:
    k, d, point = len(witness.effects), len(witness.bound), _point_of(witness)
    orders = [replace(point, pairs=point.pairs[turn:] + point.pairs[:turn]) for turn in range(k)]
    mean = _mean([_conjugated(reduce(add, orders), unitary) for unitary in _symmetries(d)])

    score = sum(s - _EPSILON for _, s in point.pairs)
    tau = k * (real(witness.bound.trace()) / d + _EPSILON)
    sigma = (score / d) ** 2 / (score + k * _EPSILON)
    pairs_are_scalar = all((t == _unit(d) * (score / d)).all() and s == score + k * _EPSILON for t, s in mean.pairs)
    scalar_p = sum(QQ.from_sympy(mu_term(i, k, d)) * (sigma * d) ** i * tau ** (d - i) for i in range(d + 1))
    return {
        "it is a witness": _is_above_each_sum(witness.bound, witness.states),
        "it is good in each order": all(order.is_shown_good() for order in orders),
        "the mean is scalar": (mean.matrix == _unit(d) * tau).all() and pairs_are_scalar,
        "the mean is good": mean.is_shown_good(),
        "its p is μ": mean.p == scalar_p,
    }
