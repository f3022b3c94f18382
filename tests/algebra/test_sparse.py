import random

import pytest
from flint import fmpq, fmpq_mat

from artifact.algebra.sparse import Elimination


@pytest.mark.parametrize("seed", range(10))
def test_the_rank_is_exact_and_the_correction_solves_every_equation(seed):
    generator = random.Random(seed)
    dense = [[fmpq(generator.choice([0, 0, 0, 1, -2, 5]), 3) for _ in range(9)] for _ in range(5)]
    dense.append([a - 7 * b for a, b in zip(*dense[:2], strict=True)])
    right_sides = [sum(row) for row in dense]
    elimination = Elimination([dict(enumerate(row)) for row in dense], right_sides)
    assert fmpq_mat([dense[i] for i in elimination.independent]).rank() == len(elimination.independent)
    assert len(elimination.independent) == fmpq_mat(dense).rank()
    solution = elimination.correct(dict.fromkeys(range(9), fmpq(1, 1000)))
    assert [sum(value * solution[i] for i, value in enumerate(row)) for row in dense] == right_sides
    assert sum(value != fmpq(1, 1000) for value in solution.values()) <= len(elimination.independent)


def test_inconsistent_equations_are_an_error():
    with pytest.raises(ArithmeticError, match="inconsistent"):
        Elimination([{"x": fmpq(1)}, {"x": fmpq(2)}], [1, 1])
