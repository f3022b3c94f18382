"""Reads a block, and makes sure that it stands for a sum of squares: step 2 of docs/soundness.md.

That needs three things. Its rows and columns give subgroups of the symmetry group, its seeds are words in letters that
exist, and its matrix X is positive semidefinite.
"""

from collections.abc import Callable
from itertools import chain, pairwise
from typing import Any, TypeVar

from arithmetic import Value, dot
from kinds import Rational, cleared, entrywise, in_powers
from limits import MAX_LEVEL, MAX_ORDER, MAX_TERMS, Rejected, require, work
from outcomes import Shape, Tensor, shape
from settings import Block, Row, Rows
from syntax import integer, items, record, text

Matrix = list[list[Value]]
Read = TypeVar("Read")


class SeedReader:
    """Reads the seeds of the parent, or those of the marginal."""

    def __init__(self, k: int, least_n: int, level: int, marginal: bool) -> None:
        self.k, self.least_n, self.level, self.marginal = k, least_n, level, marginal

    def settings(self, value: Any, what: str) -> list[int]:
        return [integer(x, f"a setting of {what}", 1, self.k) for x in items(value, what)]

    def seed(self, value: Any) -> tuple[Shape, list[int]]:
        """A shape and the settings on which it stands. In a marginal block the first is always setting 1."""
        work.spend(1000)
        seed = record(value, "a seed", ["word"], optional="tensors")
        word = self.settings(seed["word"], "a word")
        require(len(word) <= self.level, "a word is longer than the level")
        require(all(a != b for a, b in pairwise(word)), "neighbours in a word have the same setting")
        settings = list(dict.fromkeys([1, *word] if self.marginal else word))

        # The parent's letters and y have no outcome of their own, and are read as the letters of outcome 1.
        tensors: dict[int, Tensor] = {}
        for setting in settings:
            first_outcomes = (1,) * word.count(setting)
            tensors[setting] = ((1, first_outcomes),)

        with_outcomes = settings[1:] if self.marginal else []
        require(("tensors" in seed) == bool(with_outcomes), "a seed must have tensors just if it has outcomes")
        if with_outcomes:
            given = record(seed["tensors"], "tensors", [str(setting) for setting in with_outcomes])
            for setting in with_outcomes:
                tensors[setting] = self.tensor(given[str(setting)], word.count(setting))

        renamed_word = tuple(map(settings.index, word))
        return shape(renamed_word, tuple(tensors.values())), settings

    def tensor(self, value: Any, letters: int) -> Tensor:
        """Terms (coefficient, outcomes), with one outcome for each of the setting's letters."""
        terms = [items(term, "a term", 2, 2) for term in items(value, "a tensor", 1, MAX_TERMS)]
        tensor = []
        for coefficient, outcomes in terms:
            integer(coefficient, "a term's coefficient")
            items(outcomes, "outcomes", letters, letters)
            tensor.append((coefficient, tuple(map(self.outcome, outcomes))))
        return tuple(tensor)

    def outcome(self, value: Any) -> int | str:
        if isinstance(value, str):
            return text(value, "[a-z]", "a summed outcome must be one lower-case letter")
        return integer(value, "an outcome", 1, self.least_n)


class BlockReader(SeedReader):
    """Reads the blocks of the parent, or those of the marginal."""

    def __init__(self, kind: Rational, k: int, least_n: int, level: int, marginal: bool) -> None:
        super().__init__(k, least_n, level, marginal)
        self.kind = kind

    def block(self, value: Any) -> Block:
        block = record(value, "a block", ["rows", "columns", "seeds", "gram"], optional="face")
        row_of = {}
        for row in self.groups(block["rows"], "rows"):
            for setting in row:
                row_of[setting] = Row(first=row[0], length=len(row))

        def rows(settings: list[int]) -> Rows:
            return tuple(row_of.get(setting, Row(first=setting, length=1)) for setting in settings)

        columns = [column for column in self.groups(block["columns"], "columns") if len(column) > 1]
        # Any more, and C would annihilate every word.
        require(sum(len(column) - 1 for column in columns) <= MAX_LEVEL, "the columns are too many or too long")

        seeds = []
        for seed in items(block["seeds"], "seeds", 1, MAX_ORDER):
            seed_shape, settings = self.seed(seed)
            seeds.append((seed_shape, rows(settings)))
        matrix, denominator = self.matrix(block, len(seeds))
        return Block(tuple(map(rows, columns)), seeds, matrix, denominator)

    def groups(self, value: Any, what: str) -> list[list[int]]:
        """Disjoint sets of the settings that the symmetry group moves."""
        groups = [self.settings(group, f"one of the {what}") for group in items(value, what)]
        listed = list(chain(*groups))
        require(len(set(listed)) == len(listed), f"the {what} repeat a setting")
        require(not (self.marginal and 1 in listed), f"the {what} of a marginal block hold setting 1")
        return groups

    def matrix(self, block: dict[str, Any], seeds: int) -> tuple[Matrix, int]:
        """q X = U W U^T, as numerators over one denominator. With no face, U is the identity."""
        if "face" not in block:
            return self.gram(block["gram"], least_order=seeds, most_order=seeds)
        gram, gram_denominator = self.gram(block["gram"], least_order=1, most_order=MAX_ORDER)
        face, face_denominator = self.face(block["face"], height=seeds, width=len(gram))
        face_times_gram = times_transpose(face, gram)  # W is its own transpose
        return times_transpose(face_times_gram, face), gram_denominator * face_denominator**2

    def gram(self, value: Any, least_order: int, most_order: int) -> tuple[Matrix, int]:
        """The symmetric and positive definite W with this lower triangle, as numerators over one denominator."""
        rows = items(value, "gram", least_order, most_order)
        triangle = [items(row, "a row of gram", length, length) for length, row in enumerate(rows, 1)]
        entries, denominator = cleared(entrywise(self.kind.read_gram, triangle))
        require(self.kind.is_positive(entries), "gram is not positive definite, or is too nearly singular")
        return symmetric(entrywise(self.kind.gram_value, entries)), denominator

    def face(self, value: Any, height: int, width: int) -> tuple[Matrix, int]:
        """U, as numerators over one denominator. Any real matrix will do."""
        rows = [items(row, "a row of face", width, width) for row in items(value, "face", height, height)]
        entries, denominator = cleared(entrywise(self.kind.read_face, rows))
        return entrywise(in_powers, entries), denominator


def read_blocks(file: dict[str, Any], side: str, read: Callable[[Any], Read]) -> list[Read]:
    """The blocks of one side. A rejection says in which of them the fault lies."""
    blocks = []
    for index, block in enumerate(items(file[side], side), 1):
        try:
            blocks.append(read(block))
        except Rejected as reason:
            raise Rejected(f"{side} block {index}: {reason}") from None
    return blocks


def symmetric(triangle: Matrix) -> Matrix:
    """The symmetric matrix with this lower triangle."""
    matrix = []
    for i, row in enumerate(triangle):
        matrix.append(row + [later_row[i] for later_row in triangle[i + 1 :]])
    return matrix


def times_transpose(first: Matrix, second: Matrix) -> Matrix:
    """first second^T."""
    result = []
    for row in first:
        result.append([dot(row, other) for other in second])
    return result
