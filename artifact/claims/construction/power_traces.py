"""The traces of the powers of a selected sum, as far as the algebraic relations fix them."""

from typing import Any

from artifact.algebra.noncommutative import Polynomial, Word, monomial
from artifact.algebra.relations import algebraic_relation, idempotence, pair_unbiasedness


def power_trace(k: int, m: int, n: Any, order: int) -> Any:
    """Return Tr S^m / r for a sum S of k effects of rank r, of which any `order` or fewer obey Eq. (4).

    Return None if the rewriting leaves a word whose trace it does not know.
    """

    def traced_relation(word: Word) -> Polynomial | None:
        """Under the trace, the relation of some settings gives one of their cycles in terms of the others."""
        if not 2 <= len(word) <= order or list(word) != sorted(set(word)):
            return None
        return monomial(*word) - algebraic_relation(word[0], word, n).traced(idempotence)

    selected_sum = Polynomial(((setting,), n**0) for setting in range(k))
    reduced = (selected_sum**m).traced(idempotence, pair_unbiasedness(n), traced_relation)
    return sum(reduced.terms.values()) if all(len(word) == 1 for word in reduced.terms) else None
