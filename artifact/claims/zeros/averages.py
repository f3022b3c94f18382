"""Means over the outcomes of arbitrary orthonormal bases of Cⁿ: of Gram determinants, and of det(t − S_j).

v is the unit vector selected from the basis that is averaged over. By completeness, vv* has the mean 1/n. A determinant
of blocks [[A, B], [C, D]] is det(A) det(D − CA⁻¹B), by a block factorisation that the check multiplies out.
"""

from itertools import product
from math import perm

from flint import fmpq

from artifact.algebra.mu import mu
from artifact.algebra.noncommutative import monomial, subword_rule
from artifact.algebra.power_sums import characteristic_polynomials, determinant
from artifact.algebra.symbolic import Expr, L, N, ratio, vanishes
from artifact.claims.calculus.gram import gamma, is_schur_complement
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

_V, _V_STAR = monomial("v"), monomial("v*")
_mean_over_basis = subword_rule(2, lambda *pair: 1 / N if pair == ("v", "v*") else None)


def _gram_steps(factor: Expr) -> dict[str, bool]:
    """Test that a mean over one basis multiplies the Gram determinant of the other l − 1 vectors by `factor`."""
    w, w_star, inverse = monomial("W"), monomial("W*"), monomial("G⁻¹")
    # E is the identity of size l − 1. It is a letter because its trace is not n.
    inversion = subword_rule(3, lambda *word: monomial("E") if word == ("G⁻¹", "W*", "W") else None)
    identity = subword_rule(2, lambda *pair: w if pair == ("W", "E") else None)

    gram = [[w_star * w, w_star * _V], [_V_STAR * w, _V_STAR * _V]]
    squared_distance = _V_STAR * (1 - w * inverse * w_star) * _V
    traces = {(): N, ("E",): L - 1}
    mean_terms = squared_distance.traced(_mean_over_basis, inversion).terms
    mean = sum(coefficient * traces[word] for word, coefficient in mean_terms.items())
    return {
        "the determinant gains v*(1 − Π)v": is_schur_complement(squared_distance, gram, inverse, inversion, identity),
        "the mean of v*(1 − Π)v": vanishes(mean - factor),
        "the factors multiply to γ_l": gamma(0) == 1 and vanishes(ratio(gamma(L), gamma(L - 1)) - factor),
    }


def _gram_averages_hold(bases: ExactTuple) -> bool:
    size, n = bases.k, bases.n
    full = determinant(bases.gram(range(size)))
    for x in range(size):
        others = [y for y in range(size) if y != x]
        if full.sum(x) != (n - size + 1) * determinant(bases.gram(others)):
            return False
    return full.mean(*range(size)) == fmpq(perm(n, size), n**size)


@check("average-gram")
def average_gram() -> Measured:
    """Let the other l − 1 vectors be the columns of W. If they are dependent, both Gram determinants vanish. Otherwise
    G = W*W is invertible, and Π = WG⁻¹W* projects onto their span. Adding v gives the blocks [[G, W*v], [v*W, v*v]],
    and so multiplies the determinant by v*(1 − Π)v. The mean of that is Tr(1 − Π)/n = (n − l + 1)/n, which is Eq. (D2),
    and n times it is Eq. (A8).

    This factor turns γ_{l−1} into γ_l, so induction from γ_0 = 1 gives the mean over all bases, Eq. (D3). Random
    rational bases confirm small cases.
    """
    sizes = [(2, 2), (3, 2), (2, 3), (3, 3), (4, 3), (3, 4)]
    samples = {f"l = {size}, n = {n}": _gram_averages_hold(rational_tuple(size, n)) for size, n in sizes}
    return {
        "failing_steps": failing(_gram_steps((N - L + 1) / N)),
        "failing_random_bases": failing(samples),
        "failing_steps_with_n_minus_l": failing(_gram_steps((N - L) / N)),
    }


def _characteristic_steps(weight: Expr) -> dict[str, bool]:
    """Test that the mean of det(M − vv*) over a basis is det(M) (1 − weight · Tr R), where R is the inverse of M."""
    m, r = monomial("M"), monomial("R")
    inversion = subword_rule(2, lambda *pair: 1 if pair == ("R", "M") else None)
    factor = 1 - _V_STAR * r * _V
    return {
        "the bordered determinant is det(M − vv*)": is_schur_complement(m - _V * _V_STAR, [[1, _V_STAR], [_V, m]], 1),
        "it is det(M)(1 − v*Rv)": is_schur_complement(factor, [[m, _V], [_V_STAR, 1]], r, inversion),
        "the mean of v*Rv": (1 - factor).traced(_mean_over_basis) == r * weight,
    }


def _averages_to_mu(k: int, n: int, rank: int) -> bool:
    polynomials = characteristic_polynomials(rational_tuple(k, n, rank).selected_sums())
    return sum(polynomials) / n**k == mu(k, n) ** rank


@check("average-char-poly")
def average_char_poly() -> Measured:
    """Add one basis at a time. Let S be the sum of the projectors selected so far, M = t − S and R = M⁻¹, for t outside
    the spectrum. The matrix [[M, v], [v*, 1]] keeps its determinant if its two rows and its two columns are exchanged,
    so det(M − vv*) = det(M)(1 − v*Rv). The mean of v*Rv is Tr(R)/n, and det(M) Tr(R) is the derivative of det(t − S),
    by Jacobi's formula.

    So each basis applies 1 − D/n, with D the derivative, to the mean characteristic polynomial. That starts as t^n, and
    so ends as μ_{k,n} (mu-two-forms). Random rational bases confirm small cases.
    """
    samples = {f"k = {k}, n = {n}": _averages_to_mu(k, n, rank=1) for k, n in product((2, 3), (2, 3, 4))}
    return {
        "failing_steps": failing(_characteristic_steps(1 / N)),
        "failing_random_bases": failing(samples),
        "failing_steps_with_another_weight": failing(_characteristic_steps(1 / (N + 1))),
        "holds_at_rank_two": _averages_to_mu(2, 2, rank=2),
    }
