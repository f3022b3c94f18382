from itertools import product
from math import factorial, perm, prod

import pytest

from artifact.algebra.linear import is_positive_definite
from artifact.hierarchy.blocks import marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.equations import gram_forms
from artifact.hierarchy.families import LEAN
from artifact.hierarchy.products import CONSTANT, Products
from artifact.sdp.problem import dense_blocks

CELLS = [Cell(*numbers) for numbers in product((2, 3, 4, 5, 6, 9), (2, 3, 4, 5, 6, 9), (1, 2, 3, 4, 5))]


def dimension(shape):
    """The hook length formula."""
    hooks = (row - j + sum(below > j for below in shape[i + 1 :]) for i, row in enumerate(shape) for j in range(row))
    return factorial(sum(shape)) // prod(hooks)


def marginal_dimension(representation, cell):
    total, free = 1, cell.k - 1
    for tail, shape in representation[1:]:
        size = sum(shape)
        total *= perm(free, size) // factorial(size) * dimension(shape) * dimension((cell.n - sum(tail), *tail)) ** size
        free -= size
    return total


def reduced_words(letters_by_setting, level):
    ending, total = letters_by_setting, 1
    for _ in range(level):
        total += sum(ending)
        ending = [letters * (sum(ending) - own) for letters, own in zip(letters_by_setting, ending, strict=True)]
    return total


def test_the_blocks_hold_as_many_words_as_there_are():
    for cell in CELLS:
        parent = sum(len(block.seeds) * dimension(block.representation[0][1]) for block in parent_blocks(cell))
        marginal = sum(len(b.seeds) * marginal_dimension(b.representation, cell) for b in marginal_blocks(cell))
        assert parent == reduced_words([1] * cell.k, cell.level), cell
        assert marginal == reduced_words([1] + [cell.n - 1] * (cell.k - 1), cell.level), cell


@pytest.mark.parametrize("cell", [Cell(3, 2, 5), Cell(3, 3, 4), Cell(4, 4, 4), Cell(6, 5, 3), Cell(2, 6, 5)], ids=str)
def test_the_seeds_of_a_block_are_independent(cell):
    """With the count above, this makes the blocks complete."""
    for blocks in parent_blocks(cell), marginal_blocks(cell):
        constant_terms = gram_forms(blocks, Products(cell.n))[CONSTANT]
        assert all(map(is_positive_definite, dense_blocks(constant_terms, [len(block.seeds) for block in blocks])))


def test_block_sizes_of_four_outcome_triples():
    def sizes(blocks):
        return sorted((len(block.seeds) for block in blocks), reverse=True)

    assert sizes(parent_blocks(Cell(3, 4, 3))) == [7, 5, 3]
    assert sizes(marginal_blocks(Cell(3, 4, 3))) == [6, 5, 5, 3, 1, 1, 1, 1, 1]
    assert sizes(marginal_blocks(Cell(3, 4, 4), LEAN)) == [6, 5, 5, 3, 1]
