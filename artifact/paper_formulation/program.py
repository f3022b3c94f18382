"""The paper's sieved and block-diagonal program, with exact data and independent equations.

For an S_k-invariant sum of squares g, the parent is G_j = g(P_{j_1}, Q_{j_2}, …)/n^k. We maximise η subject to

    the mean of g over all outcomes is 1,
    the mean of g over all outcomes with j_1 = 1 is nη P_1 + s, for an invariant sum of squares s in the sieved words.

Each orbit of words, taken with its adjoint, gives one equation on the total of its coefficients.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from math import gcd, lcm

from flint import fmpq

from artifact.algebra.linear import independent_rows
from artifact.errors import InputError
from artifact.paper_formulation.blocks import Block, gram_blocks
from artifact.paper_formulation.outcome_means import outcome_mean
from artifact.paper_formulation.words import Alphabet, Word, concrete_alphabet, parent_alphabet, sieved_alphabet
from artifact.sdp.problem import BlockMatrix, Problem

Totals = dict[Word, fmpq]

MAX_LEVEL = 4
MAX_WORDS = 2500
"""In the sieved Gram vector. (8, 8, 2) has 2207."""


def require_within_limits(k: int, n: int, level: int) -> None:
    if min(k, n) < 2 or not 1 <= level <= MAX_LEVEL:
        raise InputError(f"the paper's formulation needs k, n ≥ 2 and a level from 1 to {MAX_LEVEL}")
    if max(k, n) > MAX_WORDS or sieved_alphabet(k, n).count_words(level) > MAX_WORDS:
        raise InputError(
            f"the paper's formulation is limited to {MAX_WORDS} sieved words, and k={k} n={n} level={level} has more"
        )


def paper_problem(k: int, n: int, level: int) -> Problem:
    """Return the program with optimum χ_{k,level}(n). Its matrix Y holds the blocks of g, those of s, and η."""
    require_within_limits(k, n, level)
    parent, concrete, sieved = parent_alphabet(k), concrete_alphabet(k, n), sieved_alphabet(k, n)
    parent_blocks, marginal_blocks = gram_blocks(parent, level), gram_blocks(sieved, level)
    sizes = (*(block.size for block in parent_blocks + marginal_blocks), 1)
    eta = len(sizes) - 1, 0, 0
    g = _orbit_totals(parent, parent_blocks, first_block=0)
    s = _orbit_totals(sieved, marginal_blocks, first_block=len(parent_blocks))

    normalisation = by_orbit(concrete.hermitian_representative, {word: [outcome_mean(word, n)] for word in g})
    marginal = by_orbit(sieved.hermitian_representative, {word: _marginals(word, k, n) for word in g})

    # Only the normalisation can be dependent: each marginal equation has its own coefficient of s.
    orbits = sorted(normalisation, key=len)
    rows = [normalisation[word] for word in orbits]
    equations = [(_combine(rows[index], g), fmpq(orbits[index] == ())) for index in independent_rows(rows)]
    for word, total in s.items():
        equation = _combine(marginal.get(word, {}), g) | {position: -value for position, value in total.items()}
        equations.append((equation | ({eta: fmpq(-n)} if word == ((0, 0),) else {}), fmpq(0)))
    scaled = [_scale(*equation) for equation in equations]
    return Problem(sizes, {eta: fmpq(1)}, [matrix for matrix, _ in scaled], [right for _, right in scaled])


def _orbit_totals(alphabet: Alphabet, blocks: Iterable[Block], first_block: int) -> dict[Word, BlockMatrix]:
    """Return for each orbit the F such that tr(FY) is its total coefficient in the sum of squares of `blocks`."""
    representative = cache(alphabet.hermitian_representative)
    totals: dict[Word, BlockMatrix] = defaultdict(lambda: defaultdict(fmpq))
    for number, block in enumerate(blocks, first_block):
        for i, j, word, coefficient in block.products():
            totals[representative(word)][number, i, j] += coefficient
    return dict(totals)


def by_orbit(representative: Callable[[Word], Word], images: Mapping[Word, list[Totals]]) -> dict[Word, Totals]:
    """Return for each orbit its total coefficient in the mean of the images of each parent word."""
    totals: dict[Word, Totals] = defaultdict(lambda: defaultdict(fmpq))
    orbit = cache(representative)
    for parent_word, polynomials in images.items():
        for polynomial in polynomials:
            for word, coefficient in polynomial.items():
                totals[orbit(word)][parent_word] += coefficient / len(polynomials)
    return dict(totals)


def _marginals(word: Word, k: int, n: int) -> list[Totals]:
    """Return the word's marginal with each of the k settings as the selected one. An invariant g has their mean."""
    return [outcome_mean(_swap(word, x), n, 0) for x in range(k)]


def _swap(word: Word, setting: int) -> Word:
    """Exchange this setting with setting 0."""
    return tuple(({0: setting, setting: 0}.get(x, x), a) for x, a in word)


def _combine(weights: Mapping[Word, fmpq], matrices: Mapping[Word, BlockMatrix]) -> BlockMatrix:
    combination: BlockMatrix = defaultdict(fmpq)
    for word, weight in weights.items():
        for position, value in matrices[word].items():
            combination[position] += weight * value
    return combination


def _scale(matrix: BlockMatrix, right_side: fmpq) -> tuple[BlockMatrix, fmpq]:
    """Scale an equation to integers over one power of two, which are finite decimals, with the largest just under 1."""
    values = [*matrix.values(), right_side]
    factor = fmpq(lcm(*(int(value.q) for value in values)), gcd(*(int(value.p) for value in values)))
    factor /= 2 ** (factor * max(map(abs, values))).p.bit_length()
    return {position: factor * value for position, value in matrix.items() if value}, factor * right_side
