import random

import pytest
from flint import fmpq, fmpq_mat

from artifact.programs.proving.echelon import Allowance, Echelon, TooCostlyError


def applied(rows, point):
    return [sum(value * point.get(key, 0) for key, value in row.items()) for row in rows]


@pytest.mark.parametrize("seed", range(10))
def test_solutions_slopes_and_weights_fit_the_equations(seed):
    generator = random.Random(seed)

    def random_matrix(height, width):
        return fmpq_mat(height, width, generator.choices([0, 0, 1, -2, 3], k=height * width))

    dense = random_matrix(6, 4) * random_matrix(4, 7)
    rows, columns = ([dict(enumerate(row)) for row in matrix.tolist()] for matrix in (dense, dense.transpose()))
    echelon = Echelon(rows, Allowance(10**6))
    assert len(echelon.pivots) == dense.rank()

    right_sides = applied(rows, {key: fmpq(key, 3) for key in range(7)})
    assert applied(rows, echelon.solution(right_sides, {0: fmpq(5)})) == right_sides
    assert echelon.contradiction(right_sides) is None
    slopes = echelon.dependence()
    for free in set(range(7)) - slopes.keys():
        assert not any(applied(rows, {free: 1} | {pivot: slope.get(free, 0) for pivot, slope in slopes.items()}))
    target = dict(enumerate(applied(columns, {1: fmpq(2), 4: fmpq(-1)})))
    assert applied(columns, dict(enumerate(echelon.weights_for(target)))) == list(target.values())

    impossible = [fmpq(10**row) for row in range(6)]
    weights = dict(enumerate(echelon.contradiction(impossible)))
    assert not any(applied(columns, weights)) and applied([weights], dict(enumerate(impossible))) == [1]


def test_work_past_the_allowance_is_given_up():
    with pytest.raises(TooCostlyError):
        Echelon([{j: fmpq(1, i + j + 1) for j in range(9)} for i in range(9)], Allowance(50))
