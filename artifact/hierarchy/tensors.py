"""A basis of the image of each Young symmetriser of S_n on the letters of one setting."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, permutations, product
from math import gcd

from flint import fmpq

from artifact.algebra.linear import independent_rows
from artifact.hierarchy.combinatorics import Shape, columns_of, set_partitions, signed_permutations, skew_tableaux
from artifact.hierarchy.outcomes import OutcomeAlgebra, Tensor


@cache
def outcome_tensors(letters: int, n: int, one_outcome: bool = False) -> tuple[tuple[Shape, Tensor], ...]:
    """Return a tensor for each copy of each representation of S_n in the tensor power of its standard one.

    A representation is named by its diagram without the first row, so () is trivial and (1,) is standard.
    With `one_outcome`, keep only the tensors whose letters all share an outcome.
    """
    algebra = OutcomeAlgebra(n)
    pairing = (*range(letters), *range(letters))
    basis = []
    for tail in _tails(letters, n):
        candidates = [_symmetrise(outcomes, tail) for outcomes in _monomials(letters, sum(tail), one_outcome)]
        candidates = [tensor for tensor in candidates if tensor]
        gram = []
        for tensor in candidates:
            # The terms that name an outcome of the first row only multiply the row of inner products by a number.
            lower_terms = tuple(term for term in tensor if max(term[1]) <= sum(tail))
            gram.append({j: fmpq(algebra.contract(lower_terms, other, pairing)) for j, other in enumerate(candidates)})
        basis += [(tail, candidates[i]) for i in independent_rows(gram)]
    return tuple(basis)


@cache
def monomial_of(tensor: Tensor, tail: Shape) -> tuple[int, ...]:
    """Return the outcomes of the one term that the symmetriser turns into this tensor of `outcome_tensors`."""
    candidates = _monomials(len(tensor[0][1]), sum(tail), one_outcome=False)
    return next(outcomes for outcomes in candidates if _symmetrise(outcomes, tail) == tensor)


def _tails(letters: int, n: int) -> list[Shape]:
    return sorted({shape[1:] for shape, _ in skew_tableaux(n, min(letters, n))}, key=lambda tail: (sum(tail), tail))


def _monomials(letters: int, named: int, one_outcome: bool) -> Iterator[tuple[int, ...]]:
    """Give the outcomes 1..named to some blocks of a set partition, and sum each other block over all outcomes."""
    for labels in set_partitions(letters)[: 1 if one_outcome else None]:
        for marked in permutations(sorted(set(labels)), named):
            yield tuple(marked.index(label) + 1 if label in marked else -1 - label for label in labels)


def _symmetrise(outcomes: tuple[int, ...], tail: Shape) -> Tensor:
    """Apply the symmetriser of the tableau that has 1, 2, … below its first row, which therefore acts trivially."""
    lower_rows = [range(end - length + 1, end + 1) for length, end in zip(tail, accumulate(tail), strict=True)]
    first_row = range(sum(tail) + 1, 2 * sum(tail) + 1)
    terms: Counter[tuple[int, ...]] = Counter()
    columns = columns_of([first_row, *lower_rows])
    for (_, along), (sign, down) in product(signed_permutations(lower_rows), signed_permutations(columns)):
        terms[tuple(down[along[a]] if a > 0 else a for a in outcomes)] += sign
    divisor = gcd(*terms.values())
    return tuple((count // divisor, term) for term, count in sorted(terms.items()) if count)
