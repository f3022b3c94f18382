"""Reads a block, and makes sure that it stands for a sum of squares."""

from itertools import chain, pairwise
from typing import Any

from arithmetic import Value, dot
from kinds import Rational, cleared, in_powers
from limits import MAX_LEVEL, MAX_ORDER, MAX_TERMS, require, work
from outcomes import Shape, Tensor, shape
from settings import Block, Row
from syntax import integer, items, record, text


class BlockReader:
    def __init__(self, kind: Rational, k: int, least_n: int, level: int, marginal: bool) -> None:
        self.kind, self.k, self.least_n, self.level, self.marginal = kind, k, least_n, level, marginal

    def block(self, value: Any) -> Block:
        block = record(value, "a block", ["rows", "columns", "seeds", "gram"], optional="face")
        row_of = {x: Row(row[0], len(row)) for row in self.groups(block["rows"], "rows") for x in row}
        columns = [column for column in self.groups(block["columns"], "columns") if len(column) > 1]
        # Any more, and C would annihilate every word.
        require(sum(len(column) - 1 for column in columns) <= MAX_LEVEL, "the columns are too many or too long")

        def rows(settings: list[int]) -> tuple[Row, ...]:
            return tuple(row_of.get(x, Row(x, 1)) for x in settings)

        seeds = [self.seed(seed) for seed in items(block["seeds"], "seeds", 1, MAX_ORDER)]
        matrix, denominator = self.matrix(block, len(seeds))
        return Block(tuple(map(rows, columns)), [(s, rows(settings)) for s, settings in seeds], matrix, denominator)

    def settings(self, value: Any, what: str) -> list[int]:
        return [integer(x, f"a setting of {what}", 1, self.k) for x in items(value, what)]

    def groups(self, value: Any, what: str) -> list[list[int]]:
        groups = [self.settings(group, f"one of the {what}") for group in items(value, what)]
        listed = list(chain(*groups))
        require(len(set(listed)) == len(listed), f"the {what} repeat a setting")
        require(not (self.marginal and 1 in listed), f"the {what} of a marginal block hold setting 1")
        return groups

    def seed(self, value: Any) -> tuple[Shape, list[int]]:
        """A shape and the settings on which it stands. In a marginal block the first is always setting 1."""
        work.spend(1000)
        seed = record(value, "a seed", ["word"], optional="tensors")
        word = self.settings(seed["word"], "a word")
        require(len(word) <= self.level, "a word is longer than the level")
        require(all(a != b for a, b in pairwise(word)), "neighbours in a word have the same setting")
        settings = list(dict.fromkeys([1, *word] if self.marginal else word))
        # A letter with no outcome of its own is read as the letter of outcome 1.
        tensors: dict[int, Tensor] = {x: ((1, (1,) * word.count(x)),) for x in settings}
        with_outcomes = settings[1:] if self.marginal else []
        require(("tensors" in seed) == bool(with_outcomes), "a seed must have tensors just if it has outcomes")
        if with_outcomes:
            given = record(seed["tensors"], "tensors", [str(x) for x in with_outcomes])
            tensors |= {x: self.tensor(given[str(x)], word.count(x)) for x in with_outcomes}
        return shape(tuple(map(settings.index, word)), tuple(tensors.values())), settings

    def tensor(self, value: Any, letters: int) -> Tensor:
        terms = [items(term, "a term", 2, 2) for term in items(value, "a tensor", 1, MAX_TERMS)]
        return tuple(
            (
                integer(c, "a term's coefficient"),
                tuple(map(self.outcome, items(outcomes, "outcomes", letters, letters))),
            )
            for c, outcomes in terms
        )

    def outcome(self, value: Any) -> int | str:
        if isinstance(value, str):
            return text(value, "[a-z]", "a summed outcome must be one lower-case letter")
        return integer(value, "an outcome", 1, self.least_n)

    def matrix(self, block: dict[str, Any], seeds: int) -> tuple[list[list[Value]], int]:
        """X, times q, as numerators over one denominator."""
        least, most = (1, MAX_ORDER) if "face" in block else (seeds, seeds)
        triangle = [
            items(row, "a row of gram", i, i) for i, row in enumerate(items(block["gram"], "gram", least, most), 1)
        ]
        entries, denominator = cleared([[self.kind.read_gram(entry) for entry in row] for row in triangle])
        require(self.kind.is_positive(entries), "gram is not positive definite, or is too nearly singular")
        lower, order = [[self.kind.gram_value(entry) for entry in row] for row in entries], len(entries)
        gram = [[lower[max(i, j)][min(i, j)] for j in range(order)] for i in range(order)]
        if "face" not in block:
            return gram, denominator
        rows = [items(row, "a row of face", order, order) for row in items(block["face"], "face", seeds, seeds)]
        entries, face_denominator = cleared([[self.kind.read_face(entry) for entry in row] for row in rows])
        face = [[in_powers(entry) for entry in row] for row in entries]
        half = [[dot(u, column) for column in gram] for u in face]
        return [[dot(row, u) for u in face] for row in half], denominator * face_denominator**2
