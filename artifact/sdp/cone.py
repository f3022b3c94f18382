"""The cone of positive definite block matrices."""

from collections.abc import Sequence
from itertools import accumulate

from artifact.algebra.linear import is_positive_definite
from artifact.sdp.problem import BlockMatrix, dense_blocks


def is_inside_cone(matrix: BlockMatrix, block_sizes: Sequence[int]) -> bool:
    """Decide it rigorously."""
    blocks = dense_blocks(split_matrix(matrix, block_sizes), split_sizes(block_sizes))
    return all(map(is_positive_definite, blocks))


def split_sizes(block_sizes: Sequence[int]) -> list[int]:
    """Return the sizes after each diagonal block has been split into blocks of size 1."""
    sizes = []
    for size in block_sizes:
        sizes += [size] if size > 0 else [1] * -size
    return sizes


def split_matrix(matrix: BlockMatrix, block_sizes: Sequence[int]) -> BlockMatrix:
    """Return the same matrix in the blocks of `split_sizes`."""
    first = [0, *accumulate(max(1, -size) for size in block_sizes)]
    return {
        (first[block], i, j) if block_sizes[block] > 0 else (first[block] + i, 0, 0): value
        for (block, i, j), value in matrix.items()
    }
