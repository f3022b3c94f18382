"""Reduced words in projectors, and their orbits when settings and outcomes are relabelled."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

Letter = tuple[int, int]
"""A projector: (setting, outcome), both counted from 0."""

Word = tuple[Letter, ...]
"""A product of projectors in which neighbours belong to different settings. Its adjoint is its reverse."""


def letter_name(letter: Letter) -> str:
    """Return the paper's name for a projector of a triple: (0, 0) is P_1, and (2, 1) is R_2."""
    setting, outcome = letter
    return f"{'PQR'[setting]}_{outcome + 1}"


def multiply(left: Word, right: Word) -> Word | None:
    """Return the reduced product, or None if two orthogonal projectors meet."""
    if left and right and left[-1][0] == right[0][0]:
        return left + right[1:] if left[-1] == right[0] else None
    return left + right


def choices(used: int, available: int) -> Iterator[tuple[int, int]]:
    """Yield each label below `used`, then one new label, each with the number of labels that it stands for."""
    for label in range(min(used + 1, available)):
        yield label, 1 if label < used else available - used


def outcomes_used(word: Word, setting: int) -> int:
    return len({letter for letter in word if letter[0] == setting})


@dataclass(frozen=True)
class Family:
    """Settings that may be permuted, each with `outcomes` letters that may be permuted: S_outcomes ≀ S_settings."""

    settings: range
    outcomes: int


@dataclass(frozen=True)
class Alphabet:
    """Letters, with the product of the groups of their families. No method lists that group."""

    families: tuple[Family, ...]

    def letters(self) -> list[Letter]:
        return [(x, a) for family in self.families for x in family.settings for a in range(family.outcomes)]

    def words(self, length: int) -> list[Word]:
        """Return the words of at most this length, shortest first."""
        words: list[Word] = [()]
        longest = words[:]
        for _ in range(length):
            pairs = product(longest, self.letters())
            longest = [(*word, letter) for word, letter in pairs if not word or word[-1][0] != letter[0]]
            words += longest
        return words

    def orbits(self, length: int) -> dict[Word, int]:
        """Return the size of each orbit of words of at most this length, by its representative."""
        sizes: dict[Word, int] = {(): 1}
        longest = dict(sizes)
        for _ in range(length):
            longer = {}
            for word, size in longest.items():
                for letter, ways in self._next_letters(word):
                    longer[*word, letter] = size * ways
            sizes |= longer
            longest = longer
        return sizes

    def count_words(self, length: int) -> int:
        return sum(self.orbits(length).values())

    def representative(self, word: Word) -> Word:
        """Rename the settings of each family, and the outcomes of each setting, in their order of appearance."""
        unused = [iter(family.settings) for family in self.families]
        renamed: dict[int, tuple[int, dict[int, int]]] = {}
        letters = []
        for x, a in word:
            if x not in renamed:
                renamed[x] = next(unused[[x in family.settings for family in self.families].index(True)]), {}
            setting, outcomes = renamed[x]
            letters.append((setting, outcomes.setdefault(a, len(outcomes))))
        return tuple(letters)

    def hermitian_representative(self, word: Word) -> Word:
        """Return one word for an orbit and its adjoint, which a real symmetric Gram matrix cannot tell apart."""
        return min(self.representative(word), self.representative(word[::-1]))

    def _next_letters(self, word: Word) -> Iterator[tuple[Letter, int]]:
        for family in self.families:
            used = len({x for x, _ in word if x in family.settings})
            for index, setting_ways in choices(used, len(family.settings)):
                x = family.settings[index]
                if not word or word[-1][0] != x:
                    for a, outcome_ways in choices(outcomes_used(word, x), family.outcomes):
                        yield (x, a), setting_ways * outcome_ways


def parent_alphabet(k: int) -> Alphabet:
    """The abstract projections A, B, C, …, one for each setting, under S_k."""
    return Alphabet((Family(range(k), 1),))


def concrete_alphabet(k: int, n: int) -> Alphabet:
    """All projectors but the last of each setting, under S_{n−1} ≀ S_k."""
    return Alphabet((Family(range(k), n - 1),))


def sieved_alphabet(k: int, n: int) -> Alphabet:
    """The concrete letters with only the first projector of setting 0, under S_{n−1} ≀ S_{k−1}.

    The paper's stabiliser has a further factor S_{n−2}, which moves none of these letters.
    """
    return Alphabet((Family(range(1), 1), Family(range(1, k), n - 1)))
