"""The groups under which the hierarchy's equations for triples are invariant (Appendix F 3).

A letter is (setting, outcome), both counted from 0, so P_1 is (0, 0).
"""

from collections.abc import Hashable, Mapping
from itertools import permutations, product

from flint import fmpq_poly

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.paper_formulation.unreduced import expanded_mean
from artifact.paper_formulation.words import Letter, Word, letter_name, parent_alphabet

Renaming = Mapping[Letter, Letter]
"""The letters that it does not list stay as they are."""

Swaps = Mapping[str, Renaming]
Term = tuple[Polynomial, ...]
"""The arguments of one term g(P_a, Q_b, R_c)."""

SETTINGS = range(3)
N = fmpq_poly([0, 1])
"""The number of outcomes, as a symbol."""

NAMED = 3
"""A swap concerns at most the first outcome and two more."""


@check("symmetry-groups")
def symmetry_groups() -> Measured:
    """Each generator of the group only reorders the terms of Σ_abc g(P_a, Q_b, R_c), or of Σ_bc g(P_1, Q_b, R_c).

    The generators swap two settings, or two of the first n − 1 outcomes of one setting. For the marginal they are those
    that fix P_1. Such a renaming σ respects the projector relations, so σ(g(A, B, C)) = g(σA, σB, σC) for every
    polynomial g. As g is symmetric, a term depends only on the set of its three arguments. So it suffices that σ
    permutes those sets, whatever g and its level are.

    Up to the names of outcomes, a swap is that of 1 with 2 or of 2 with 3. One letter stands for each of the n − 4
    further explicit outcomes, which are all treated alike, and the last projector is 1 minus all the others. For n ≤ 4
    the sums have fewer terms, and are written out.

    As a cross-check, the sums are expanded in full for n = 3, 4 and every g up to level 2.
    """
    total, marginal = {}, {}
    for n in 2, 3, 4, None:
        case = f"n = {n}" if n else "n ≥ 5"
        generators = _generators(n)
        for name, swap in generators.items():
            total[f"{name} at {case}"] = _permutes(swap, _terms(n, None))
        for name, swap in _fixing_p1(generators).items():
            marginal[f"{name} at {case}"] = _permutes(swap, _terms(n, 0))

    expanded: dict[str, bool] = {}
    for n in 3, 4:
        expanded |= _fix_expanded_sums(_generators(n), n, None)
        expanded |= _fix_expanded_sums(_fixing_p1(_generators(n)), n, 0)

    moving_p1 = {name: swap for name, swap in _generators(None).items() if (0, 0) in swap}
    return {
        "swaps_that_change_the_total": failing(total),
        "swaps_that_change_the_marginal": failing(marginal),
        "swaps_that_change_an_expanded_sum": failing(expanded),
        "other_swaps_that_change_the_marginal": failing(
            {name: _permutes(swap, _terms(None, 0)) for name, swap in moving_p1.items()}
        ),
        "other_swaps_that_change_an_expanded_sum": failing(_fix_expanded_sums(moving_p1, 4, 0)),
    }


def _multiplicities(n: int | None) -> list[int | fmpq_poly]:
    """Return how many explicit outcomes each letter of a setting stands for. None is any n ≥ 5."""
    return [1] * (n - 1) if n else [*[1] * NAMED, N - 1 - NAMED]


def _effects(setting: int, n: int | None) -> list[Polynomial]:
    """Return P_1, …, P_{n−1}, and the eliminated P_n = 1 − Σ_{a<n} P_a."""
    explicit = []
    last = monomial()
    for outcome, multiplicity in enumerate(_multiplicities(n)):
        explicit.append(monomial((setting, outcome)))
        last -= explicit[-1] * multiplicity
    return [*explicit, last]


def _terms(n: int | None, selected: int | None) -> list[Term]:
    """Return the terms of the sum over all outcomes, except that the selected setting keeps its first."""
    effects = [_effects(setting, n) for setting in SETTINGS]
    if selected is not None:
        effects[selected] = effects[selected][:1]
    return list(product(*effects))


def _generators(n: int | None) -> dict[str, Renaming]:
    """Return the swaps of neighbouring named outcomes, and of neighbouring settings."""
    outcomes = range(len(_multiplicities(n)))
    swaps = {}
    for x, a in product(SETTINGS, outcomes[1:NAMED]):
        swaps[f"{letter_name((x, a - 1))} ↔ {letter_name((x, a))}"] = _swap({(x, a - 1): (x, a)})
    swaps["P ↔ Q"] = _swap({(0, a): (1, a) for a in outcomes})
    swaps["Q ↔ R"] = _swap({(1, a): (2, a) for a in outcomes})
    return swaps


def _swap(pairs: dict[Letter, Letter]) -> Renaming:
    return pairs | {second: first for first, second in pairs.items()}


def _fixing_p1(swaps: Swaps) -> Swaps:
    """Of the generators of (S_{n−1})³ ⋊ S_3, keep those of S_{n−2} × ((S_{n−1})² ⋊ S_2)."""
    return {name: swap for name, swap in swaps.items() if (0, 0) not in swap}


def _renamed(polynomial: Polynomial, renaming: Renaming) -> Polynomial:
    terms = []
    for word, coefficient in polynomial.terms.items():
        terms.append((tuple(renaming.get(letter, letter) for letter in word), coefficient))
    return Polynomial(terms)


def _permutes(renaming: Renaming, terms: list[Term]) -> bool:
    """Whether the renaming maps the terms onto each other, for a g that ignores the order of its arguments."""
    before, after = set(), set()
    for term in terms:
        before.add(frozenset(_identity(effect) for effect in term))
        after.add(frozenset(_identity(_renamed(effect, renaming)) for effect in term))
    return before == after


def _identity(effect: Polynomial) -> Hashable:
    """Return a value that is equal just for equal polynomials, and can go into a set."""
    return frozenset((word, str(coefficient)) for word, coefficient in effect.terms.items())


def _fix_expanded_sums(swaps: Swaps, n: int, selected: int | None) -> dict[str, bool]:
    """Try each swap on the sum over outcomes of each symmetrised word of length at most 4. These span all such g."""
    sums = [_expanded_sum(word, n, selected) for word in parent_alphabet(3).orbits(4)]
    side = "total" if selected is None else "marginal"
    is_fixed = {}
    for name, swap in swaps.items():
        is_fixed[f"{name} on the {side} at n = {n}"] = all(_renamed(each, swap) == each for each in sums)
    return is_fixed


def _expanded_sum(word: Word, n: int, selected: int | None) -> Polynomial:
    """Return the mean over outcomes of Σ_π word(A_π(1), A_π(2), A_π(3))."""
    total = Polynomial()
    for order in permutations(SETTINGS):
        total += expanded_mean(tuple((order[setting], 0) for setting, _ in word), n, selected)
    return total
