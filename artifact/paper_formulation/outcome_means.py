"""Averaging a word of the parent polynomial over outcomes, with the last projector of each setting eliminated."""

from collections import defaultdict
from itertools import product

from flint import fmpq

from artifact.paper_formulation.words import Word, choices, multiply, outcomes_used


def outcome_mean(word: Word, n: int, selected: int | None = None) -> dict[Word, fmpq]:
    """Return the mean of word(P_a, Q_b, …) over all outcomes, except that the selected setting keeps its first.

    The mean is invariant under relabelling outcomes, so it is never expanded. The result holds the total coefficient
    of each orbit where that is not zero, under the word whose outcomes are numbered in their order of appearance.
    """
    settings = sorted({x for x, _ in word} - {selected})
    totals: dict[Word, int] = defaultdict(int)
    for is_last in product((False, True), repeat=len(settings)):
        eliminated = {x for x, last in zip(settings, is_last, strict=True) if last}
        # The n − 1 explicit outcomes of a setting all contribute like its first.
        terms: dict[Word, int] = {(): (n - 1) ** is_last.count(False)}
        for x, _ in word:
            terms = _times_projector(terms, x, n, x in eliminated)
        for term, coefficient in terms.items():
            totals[term] += coefficient
    return {term: fmpq(total, n ** len(settings)) for term, total in totals.items() if total}


def _times_projector(terms: dict[Word, int], setting: int, n: int, last: bool) -> dict[Word, int]:
    """Multiply on the right by the setting's first projector, or by its last, 1 − Σ_{a<n} P_a."""
    result = defaultdict(int, terms if last else {})
    for word, coefficient in terms.items():
        for outcome, ways in choices(outcomes_used(word, setting), n - 1) if last else [(0, 1)]:
            if (term := multiply(word, ((setting, outcome),))) is not None:
                result[term] += (-ways if last else ways) * coefficient
    return {term: coefficient for term, coefficient in result.items() if coefficient}
