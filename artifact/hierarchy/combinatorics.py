"""Set partitions and Young tableaux."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, permutations, product

Labels = tuple[int, ...]
"""A set partition of positions: the number of each one's block, by first appearance."""

Shape = tuple[int, ...]
"""The row lengths of a Young diagram."""


def relabel(items: Iterable[Hashable]) -> Labels:
    """Number the items by first appearance."""
    numbers: dict[Hashable, int] = {}
    return tuple(numbers.setdefault(item, len(numbers)) for item in items)


@cache
def set_partitions(size: int) -> tuple[Labels, ...]:
    if size == 0:
        return ((),)
    return tuple((*labels, last) for labels in set_partitions(size - 1) for last in range(len(set(labels)) + 1))


def skew_tableaux(size: int, labels: int) -> list[tuple[Shape, tuple[int, ...]]]:
    """Return each way to grow one row of `size − labels` boxes into a diagram of `size` boxes, one box at a time.

    A way is its final shape and the row of each new box. By Young's rule, the ways that end in a shape are a basis of
    the copies of that representation in the action of S_size on tuples of `labels` distinct points.
    """
    ways: list[tuple[Shape, tuple[int, ...]]] = [((size - labels,), ())]
    for _ in range(labels):
        ways = [(grown, (*rows, row)) for shape, rows in ways for row, grown in _add_box(shape)]
    return ways


def _add_box(shape: Shape) -> Iterator[tuple[int, Shape]]:
    for row, length in enumerate((*shape, 0)):
        if row == 0 or shape[row - 1] > length:
            yield row, (*shape[:row], length + 1, *shape[row + 1 :])


def columns_of(rows: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
    """Return the columns of a tableau that have two boxes or more."""
    width = len(rows[1]) if len(rows) > 1 else 0
    return tuple(tuple(row[column] for row in rows if column < len(row)) for column in range(width))


def signed_permutations(sets: Sequence[Sequence[int]]) -> list[tuple[int, dict[int, int]]]:
    """Return the sign and the map of each permutation that keeps each of the disjoint sets."""
    points = [point for points in sets for point in points]
    group = []
    for parts in product(*map(permutations, sets)):
        images = [point for part in parts for point in part]
        inversions = sum(points.index(a) > points.index(b) for a, b in combinations(images, 2))
        group.append(((-1) ** inversions, dict(zip(points, images, strict=True))))
    return group
