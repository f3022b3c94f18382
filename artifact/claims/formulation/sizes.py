"""Table II, and the other sizes that Appendix F gives. Each is counted from the words themselves.

At level t, a Gram vector lists the reduced words of length at most t: those with no two neighbours from one
measurement. For triples, the parent's words have three letters A, B and C. The marginal's have the first n − 1
projectors P_a, Q_b and R_c of each measurement, and the sieve drops all P_a but P_1. Table II has n = 4 and t = 1 to 4.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.paper_formulation.blocks import gram_blocks
from artifact.paper_formulation.sizes import normalisation_equations, size_row
from artifact.paper_formulation.words import (
    Alphabet,
    Family,
    Letter,
    Word,
    letter_name,
    parent_alphabet,
    sieved_alphabet,
)

LEVELS = range(1, 5)
PARENT, SIEVED = parent_alphabet(3), sieved_alphabet(3, 4)
P_1 = 0, 0


@check("parent-word-count")
def parent_word_count() -> Measured:
    """By induction on t, there are 3·2^t − 2 words of length at most t, and 3·2^(t−1) of them have the length t. At
    t = 1 these are 4 and 3. Whatever its last letter, a word can be extended by just two letters, which adds 3·2^t
    words of length t + 1.
    """
    return _columns("parent_words") | {
        "steps_that_fail": _word_count_induction(PARENT),
        "vector_at_level_3": _listed(map(_parent_word_name, PARENT.words(3))),
        "steps_that_fail_with_four_letters": _word_count_induction(parent_alphabet(4)),
    }


def _word_count_induction(alphabet: Alphabet) -> str:
    """The symbol p stands for 2^t."""
    p = fmpq_poly([0, 1])
    up_to_t, longest = 3 * p - 2, 3 * p / 2
    letters = alphabet.letters()
    holds = {"t = 1": (len(alphabet.words(1)), len(letters)) == (up_to_t(2), longest(2))}
    for letter in letters:
        longer = longest * len(_successors(alphabet, letter))
        step = longer == longest(2 * p) and up_to_t + longer == up_to_t(2 * p)
        holds[f"from t to t + 1, after {_parent_word_name((letter,))}"] = step
    return failing(holds)


def _successors(alphabet: Alphabet, letter: Letter) -> list[Letter]:
    """Return the letters that may follow this one in a reduced word."""
    return [word[1] for word in alphabet.words(2) if len(word) == 2 and word[0] == letter]


def _parent_word_name(word: Word) -> str:
    return "".join("ABCD"[setting] for setting, _ in word) or "1"


@check("marginal-word-counts")
def marginal_word_counts() -> Measured:
    """Of the sieved words of length l, let u_l end in P_1 and s_l in another letter, so that u_1 = 1 and s_1 = 6. Which
    letters may be appended to a word depends only on its last. The check lists them for each of the seven letters:
    after P_1 come the six others, and after any other come P_1 and three more. So u_{l+1} = s_l and
    s_{l+1} = 6u_l + 3s_l for all l. The entries of the table are counts of the words, with and without the sieve.
    """
    lengths = Counter(map(len, SIEVED.words(3)))
    return _columns("marginal_words", "sieved_words") | {
        "sieved_words_of_lengths_1_2_3": _listed(lengths[length] for length in (1, 2, 3)),
        "steps_of_the_recurrence_that_fail": _recurrence(SIEVED),
        "steps_that_fail_with_five_outcomes": _recurrence(sieved_alphabet(3, 5)),
    }


def _recurrence(alphabet: Alphabet) -> str:
    """Name the letters after which a word does not add (0, 6) to the next (u, s), for P_1, or else (1, 3)."""

    def counts(letters: list[Letter]) -> tuple[int, int]:
        return letters.count(P_1), len(letters) - letters.count(P_1)

    holds = {"l = 1": counts(alphabet.letters()) == (1, 6)}
    for letter in alphabet.letters():
        added = counts(_successors(alphabet, letter))
        holds[f"after {letter_name(letter)}"] = added == ((0, 6) if letter == P_1 else (1, 3))
    return failing(holds)


@check("parent-blocks")
def parent_blocks() -> Measured:
    """S_3 permutes the letters A, B and C, and so the words. An invariant Gram matrix has one block for each
    irreducible representation, Eq. (F7), whose size is the multiplicity of that representation, and so the rank of its
    Young symmetriser on the words. The ranks are taken modulo a prime, so they can only be too small. But times the
    dimensions they are found to add up to the number of words, as the multiplicities do. So each is exact, and no block
    is missing.
    """
    only_b_and_c_swapped = Alphabet((Family(range(1), 1), Family(range(1, 3), 1)))
    control = {"blocks_if_only_two_letters_are_swapped": _block_sizes(only_b_and_c_swapped)}
    return _columns("largest_parent_block") | _blocks(PARENT) | control


@check("marginal-blocks")
def marginal_blocks() -> Measured:
    """The sieved words are permuted by (S_3)² ⋊ S_2, which renames the Q_b, renames the R_c, and swaps Q with R. The
    size of a block in Eq. (F7) is the multiplicity of an irreducible representation, and so the rank of its Young
    symmetriser on the words. Ranks modulo a prime are lower bounds on these. Times the dimensions they are found to add
    up to the number of words, so each is exact, and no block is missing.
    """
    without_swap = Alphabet((Family(range(1), 1), Family(range(1, 2), 3), Family(range(2, 3), 3)))
    control = {"blocks_without_the_swap": _block_sizes(without_swap)}
    return _columns("largest_marginal_block") | _blocks(SIEVED) | control


def _blocks(alphabet: Alphabet) -> dict[str, object]:
    is_complete, is_complete_without_the_last = {}, {}
    for t in LEVELS:
        spanned = [block.size * block.dimension for block in gram_blocks(alphabet, t)]
        is_complete[f"level {t}"] = sum(spanned) == alphabet.count_words(t)
        is_complete_without_the_last[f"level {t}"] = sum(spanned[:-1]) == alphabet.count_words(t)
    return {
        "blocks_at_level_3": _block_sizes(alphabet),
        "levels_with_words_left_over": failing(is_complete),
        "levels_with_words_left_over_without_the_last_block": failing(is_complete_without_the_last),
    }


def _block_sizes(alphabet: Alphabet) -> str:
    return _listed(block.size for block in gram_blocks(alphabet, 3))


@check("normalisation-equation-counts")
def normalisation_equation_counts() -> Measured:
    """The normalisation Σ_abc g(P_a, Q_b, R_c) = 1, for a parent polynomial g of degree 2t, has one equation for each
    reduced word that occurs in it, with the last projector of each measurement written as 1 minus the others. That is
    the count before the reduction; a word counts apart from its adjoint. After it there is one equation for each orbit
    of these words under (S_{n−1})³ ⋊ S_3. The check adds up exactly, for each word of g, the coefficients in each
    orbit. If all these totals vanish, the equation reads 0 = 0 for every symmetric g. Orbits are counted with and
    without those.
    """
    occurring_orbits = [normalisation_equations(3, 4, t) for t in LEVELS]
    return _columns("normalisation_equations_before", "normalisation_equations_after") | {
        "after_with_zero_equations": _listed(map(len, occurring_orbits)),
        "after_at_level_3_with_three_outcomes": size_row(3, 3, 3).normalisation_equations_after,
    }


@check("marginal-equation-counts")
def marginal_equation_counts() -> Measured:
    """The first marginal has one equation for each sieved word of length at most 2t, where a word counts apart from its
    adjoint. After the reduction it has one for each orbit of these words under renaming the Q_b, renaming the R_c, and
    swapping Q with R. The check counts the words, and lists the orbits.
    """
    return _columns("marginal_equations_before", "marginal_equations_after") | {
        "after_at_level_3_with_three_outcomes": size_row(3, 3, 3).marginal_equations_after
    }


@check("size-stabilisation")
def size_stabilisation() -> Measured:
    """An orbit of words under the renaming of outcomes says which letters of each measurement have equal outcomes. In a
    reduced word of length at most 2t no measurement occurs more than t times, so all orbits exist once n − 1 ≥ t. The
    marginal has one equation for each orbit of such sieved words, so their number is constant from there on.

    The normalisation Σ_abc g(P_a, Q_b, R_c) = 1 has one equation for each orbit in which some word of g has a total
    coefficient other than zero. Each of the at most 2t letters of that word contributes at most one factor that is
    linear in n, for the choice of an outcome, and so does each measurement that it lacks. So these totals are
    polynomials in n of degree at most 2t + 3, and the check finds them from 2t + 4 values. By their greatest common
    divisor, those of an orbit vanish together at every n, or at no n in the stated range.

    The Gram vector has the words of length at most t. An orbit with m outcomes of a measurement is a permutation module
    of S_{n−1}, whose multiplicities no longer change once n − 1 ≥ 2m, by Young's rule. The swap of Q and R fixes no
    such orbit that holds a Q or an R, so it only pairs these modules. The largest block is computed for each n up to
    one past that bound, and is the same.
    """
    return {
        "steps_that_fail_at_level_2": _constant_sizes(level=2, least_n=3),
        "steps_that_fail_at_level_3": _constant_sizes(level=3, least_n=4),
        "steps_that_fail_at_level_3_from_three_outcomes_on": _constant_sizes(level=3, least_n=3),
    }


def _constant_sizes(level: int, least_n: int) -> str:
    holds = {"all orbits exist": least_n - 1 >= _most_occurrences(2 * level)}

    for orbit, divisor in _common_divisors(level).items():
        zeros = [zero for zero, _ in divisor.roots()] if divisor else []
        is_lost = any(zero.q == 1 and zero >= least_n for zero in zeros)
        holds[f"the equation of {' '.join(map(letter_name, orbit)) or '1'}"] = not is_lost

    first = size_row(3, least_n, level)
    stable_n = 2 * _most_occurrences(level) + 1
    # The next n, and the two counts of equations, are a cross-check.
    for n in range(least_n + 1, stable_n + 2):
        row = size_row(3, n, level)
        for size in "largest_marginal_block", "normalisation_equations_after", "marginal_equations_after":
            holds[f"{size.replace('_', ' ')} at n = {n}"] = getattr(row, size) == getattr(first, size)
    return failing(holds)


def _most_occurrences(length: int) -> int:
    """Return how often one setting can occur in a reduced word of at most this length."""
    return max(word.count(P_1) for word in PARENT.words(length))


def _common_divisors(level: int) -> dict[Word, fmpq_poly]:
    """Return for each orbit the greatest common divisor of the coefficients of its normalisation equation."""
    points = range(level + 1, 3 * level + 5)
    equations = [normalisation_equations(3, n, level) for n in points]
    interpolation = fmpq_mat(np.vander(np.array(points, dtype=object), increasing=True).tolist()).inv()
    divisors: dict[Word, fmpq_poly] = defaultdict(fmpq_poly)
    for orbit in sorted(set().union(*equations)):
        totals = [at_n.get(orbit, {}) for at_n in equations]
        for parent_word in set().union(*totals):
            sums = [[n**3 * at_n.get(parent_word, fmpq(0))] for n, at_n in zip(points, totals, strict=True)]
            divisors[orbit] = divisors[orbit].gcd(fmpq_poly((interpolation * fmpq_mat(sums)).entries()))
    return divisors


def _columns(*names: str) -> dict[str, object]:
    """Return these columns of Table II, one quantity for each level."""
    return {f"{name}_{t}": getattr(size_row(3, 4, t), name) for name, t in product(names, LEVELS)}


def _listed(values: Iterable[object]) -> str:
    return " ".join(map(str, values))
