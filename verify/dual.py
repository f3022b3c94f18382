"""Checks an upper bound on chi_{k,t}(n), in the format kfold-dual-point/2: steps 11 to 14 of docs/soundness.md.

The file gives two linear maps N and M from polynomials to numbers. Suppose that, within the level,

    N(mean of g) - M(marginal of g) >= 0  for every sum of squares g of a parent, and
    M(s) >= 0                             for every sum of squares s of a marginal.

Apply N to identity 1 and M to identity 2. That leaves N(1) >= eta M(1 + y) for every point of the hierarchy.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import ceil
from string import ascii_lowercase
from typing import Any

from arithmetic import Triangle, is_definite, size, value_at
from blocks import read_blocks
from bound import ONE, Y
from irreducible import Irreducible, IrreducibleReader
from limits import MAX_ITEMS, MAX_K, MAX_LEVEL, MAX_N, common_multiple, require, work
from outcomes import Expansion, Functional, Labels, Shape, distinct, expand, remembered
from settings import overlaps, symmetrise
from syntax import integer, number, record

OnProducts = Callable[[Shape, Shape, Labels], int]
"""A linear map, by its value on left* right, where the settings of right have these places among those of left."""


class LinearMap:
    """A combination of functionals, times a positive `scale`. One that the file does not list has the weight 0."""

    def __init__(self, weights: dict[str, Fraction], scale: int, n: int) -> None:
        self.weights = {name: int(weight * scale) for name, weight in weights.items()}
        self.n = n
        self.unused = set(weights)
        self.cost = 5 + max(map(size, self.weights.values()), default=0)

    def of(self, expansion: Expansion) -> int:
        work.spend(self.cost * len(expansion))
        total = 0
        for functional, polynomial_in_n in expansion:
            name = name_of(functional)
            self.unused.discard(name)
            total += self.weights.get(name, 0) * value_at(polynomial_in_n, self.n)
        return total


def check_dual_point(file: dict[str, Any]) -> str:
    """Return the theorem that the dual point proves."""
    record(file, "a dual point", ["format", "k", "n", "level", "eta", "N", "M", "parent", "marginal"])
    k = integer(file["k"], "k", 2, MAX_K)
    n = integer(file["n"], "n", 2, MAX_N)
    level = integer(file["level"], "level", 1, MAX_LEVEL)
    eta = number(file["eta"], "eta")
    map_n, map_m = read_maps(file, n)

    parent = read_blocks(file, "parent", IrreducibleReader(k, n, level, marginal=False).block)
    marginal = read_blocks(file, "marginal", IrreducibleReader(k, n, level, marginal=True).block)
    require_complete("parent", parent, word_count(level, k - 1, letters=1))
    require_complete("marginal", marginal, word_count(level, k - 1, letters=n - 1))

    @cache
    def on_parent(left: Shape, right: Shape, places: Labels) -> int:
        """k times N(mean) - M(marginal). The marginal of a product is as in step 7."""
        settings = {*left.word, *places}
        none_selected = expand(left, right, places, None)
        k_marginals = (k - len(settings)) * map_m.of(none_selected)
        for selected in settings:
            k_marginals += map_m.of(expand(left, right, places, selected))
        return k * map_n.of(none_selected) - k_marginals

    @cache
    def on_marginal(left: Shape, right: Shape, places: Labels) -> int:
        return map_m.of(expand(left, right, places, 0))

    require_positive("parent", parent, on_parent)
    require_positive("marginal", marginal, on_marginal)
    require(not map_n.unused and not map_m.unused, "N or M lists a name that no functional of this level has")

    # M(1 + y) is positive, since 1 + y is the square of 1 + y over n.
    n_of_one = map_n.of(expand(ONE, ONE, (0,), None))
    m_of_one_plus_y = on_marginal(ONE, ONE, (0,)) + on_marginal(ONE, Y, (0,))
    require(n_of_one <= eta * m_of_one_plus_y, "eta is less than N(1)/M(1 + y)")
    return (
        f"level {level} of the hierarchy, for k = {k} measurements with n = {n} outcomes, "
        f"has a value of at most eta = {eta} <= {rounded_up(eta)}"
    )


def read_maps(file: dict[str, Any], n: int) -> tuple[LinearMap, LinearMap]:
    """N and M, both times the same positive number, which changes neither a sign nor their quotient."""
    of_n, of_m = read_weights(file["N"], "N"), read_weights(file["M"], "M")
    weights = [*of_n.values(), *of_m.values()]
    scale = common_multiple(weight.denominator for weight in weights)
    work.spend(len(weights) * size(scale) ** 2)
    return LinearMap(of_n, scale, n), LinearMap(of_m, scale, n)


def read_weights(value: Any, what: str) -> dict[str, Fraction]:
    is_short_object = isinstance(value, dict) and len(value) <= MAX_ITEMS
    require(is_short_object, f"{what} must be an object with at most {MAX_ITEMS} keys")
    return {name: number(weight, f"a weight of {what}") for name, weight in value.items()}


@remembered
def name_of(functional: Functional) -> str:
    """The name that a functional shares with its reverse, so that N and M take the same value on p and on p*."""
    word, partitions = functional
    letters = []
    for position, setting in enumerate(word):
        partition = partitions[setting]
        earlier = word[:position].count(setting)
        letters.append(None if partition is None else (setting, partition[earlier]))
    return min(spelled(letters), spelled(letters[::-1]))


def spelled(letters: list[tuple[int, int] | None]) -> str:
    """Such as "a1 y a2 b1 a1 b1 a2": the settings are a, b, ... and the parts of each 1, 2, ..., as they appear."""
    averaged = [letter for letter in letters if letter is not None]
    settings = distinct(tuple(setting for setting, _ in averaged))
    names = []
    for letter in letters:
        if letter is None:
            names.append("y")
            continue
        setting, part = letter
        parts = distinct(tuple(own_part for own_setting, own_part in averaged if own_setting == setting))
        names.append(ascii_lowercase[settings.index(setting)] + str(parts.index(part) + 1))
    return " ".join(names) or "1"


def word_count(level: int, others: int, letters: int) -> int:
    """The reduced words within the level, if setting 1 has one letter, and each of the others has `letters`."""
    total = 1
    ending_in_first, ending_in_other = 1, others * letters
    for _ in range(level):
        total += ending_in_first + ending_in_other
        next_is_other = (ending_in_first * others + ending_in_other * (others - 1)) * letters
        ending_in_first, ending_in_other = ending_in_other, next_is_other
    return total


def require_complete(side: str, blocks: list[Irreducible], words: int) -> None:
    """If the seeds of each block are independent, as `require_positive` shows, the blocks then span all words."""
    require(len({block.label for block in blocks}) == len(blocks), f"two {side} blocks have the same diagrams")
    spanned = sum(len(block.seeds) * block.dimension for block in blocks)
    require(spanned == words, f"the {side} blocks do not account for the {words} words of this level")


def require_positive(side: str, blocks: list[Irreducible], linear_map: OnProducts) -> None:
    for index, block in enumerate(blocks, 1):
        reason = f"{side} block {index}: its matrix is not positive definite, or is too nearly singular"
        require(is_definite(matrix_of(block, linear_map)), reason)


def matrix_of(block: Irreducible, linear_map: OnProducts) -> Triangle:
    """A positive multiple of the map's values on u_i* (R C R u_j), for j <= i. They are symmetric in i and j."""
    denominators = [symmetrise(block.columns, rows).denominator for _, rows in block.seeds]
    scale = common_multiple(denominators)
    triangle = []
    for i, (left, left_rows) in enumerate(block.seeds):
        entries = []
        for j, (right, right_rows) in enumerate(block.seeds[: i + 1]):
            counts = overlaps(block.columns, left_rows, right_rows)
            total = sum(count * linear_map(left, right, places) for places, count in counts.items())
            work.spend(5 * (1 + len(counts)) * size(total))
            entries.append(total * (scale // denominators[j]))
        triangle.append(entries)
    return triangle


def rounded_up(value: Fraction) -> str:
    """To 15 decimals."""
    return format(Decimal(f"{ceil(value * 10**15)}e-15"), "f")
