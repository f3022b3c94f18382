"""Gram determinants of unit vectors, one from each of several bases of Cⁿ, for any number of them."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule, monomial, subword_rule
from artifact.algebra.relations import algebraic_relation
from artifact.algebra.symbolic import Expr, N

Overlap = Callable[[Any, Any], Any]
"""⟨x|y⟩, from the names of two vectors."""


def gamma(size: Expr) -> Expr:
    """Return γ_l = n(n − 1)⋯(n − l + 1)/n^l of Eq. (A5). l = `size` may be a symbol."""
    return sp.factorial(size) * sp.binomial(N, size) / N**size


def generic_overlap(x: Any, y: Any) -> Expr:
    """Return ⟨x|y⟩ for arbitrary unit vectors: a variable of its own, unless x is y."""
    return sp.S.One if x == y else sp.Symbol(f"<{x}|{y}>")


def ket_bra(x: Any, y: Any) -> Polynomial:
    """Return |x⟩⟨y|."""
    return monomial(("ket", x), ("bra", y))


def multiple_of_ket_bra(operator: Polynomial, x: Any, y: Any, overlap: Overlap) -> Expr:
    """Return c with operator = c|x⟩⟨y|, for a polynomial in `ket_bra`s. Raises ValueError if it has other terms."""

    def contraction(left: tuple[str, Any], right: tuple[str, Any]) -> Any:
        return overlap(left[1], right[1]) if (left[0], right[0]) == ("bra", "ket") else None

    terms = operator.rewritten(subword_rule(2, contraction)).terms
    multiple = terms.pop((("ket", x), ("bra", y)), sp.S.Zero)
    if terms:
        raise ValueError(f"the operator is no multiple of |{x}⟩⟨{y}|")
    return multiple


def relation_as_scalar(fixed: Any, vectors: Sequence[Any], overlap: Overlap = generic_overlap) -> Expr:
    """Return c such that the algebraic relation of the projectors onto these vectors reads c|fixed⟩⟨fixed| = 0."""
    relation = algebraic_relation(fixed, vectors, N).evaluated({x: ket_bra(x, x) for x in vectors})
    return multiple_of_ket_bra(relation, fixed, fixed, overlap)


def is_schur_complement(complement: Any, blocks: Sequence[Sequence[Any]], inverse: Any, *rules: Rule) -> bool:
    """Decide whether [[A, B], [C, D]] = [[1, 0], [C·inverse, 1]] · [[A, B], [0, complement]] under these rules.

    Then the determinant of the blocks is det(A) det(complement), as both factors are block triangular.
    """
    (a, b), (c, d) = blocks
    factor = monomial() * c * inverse
    return not (factor * a - c).rewritten(*rules) and not (factor * b + complement - d).rewritten(*rules)
