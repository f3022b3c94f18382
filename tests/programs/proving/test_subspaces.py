import random

import pytest
from flint import fmpq
from sympy import Matrix, diag

from artifact.programs.proving.subspaces import Kernel, is_semidefinite
from artifact.sdp.problem import inner_product

SIZE = 4


def sparse(dense):
    return {(0, i, j): fmpq(int(value)) for (i, j), value in dense.todok().items() if i <= j}


def congruent_to(signs, generator):
    while not (basis := Matrix(SIZE, SIZE, generator.choices([0, 0, 1, -1, 2], k=SIZE**2))).det():
        pass
    return sparse(basis * diag(*signs) * basis.T)


@pytest.mark.parametrize("seed", range(20))
def test_semidefiniteness_and_kernels_follow_the_inertia(seed):
    generator = random.Random(seed)
    signs = [0, *generator.choices([0, 1, 1, -1], k=SIZE - 1)]
    matrix = congruent_to(signs, generator)
    assert is_semidefinite(matrix) == (-1 not in signs)

    kernel, nullity = Kernel(matrix, [SIZE]), signs.count(0)
    assert kernel.block_sizes == (nullity,) and not kernel.restrict(matrix)
    small = {(0, i, j): fmpq(generator.randint(1, 9)) for i in range(nullity) for j in range(i, nullity)}
    large, other = kernel.extend(small), congruent_to([1, 2, -1, 3], generator)
    assert kernel.minor(large) == small and inner_product(large, other) == inner_product(small, kernel.restrict(other))
    conditions = kernel.conditions()
    assert len(conditions) + len(small) == SIZE * (SIZE + 1) // 2
    assert not any(inner_product(condition, large) for condition in conditions)
