"""With two outcomes, both definitions say that the observables anticommute: Theorem 3, item 4.

A binary PVM is (1 ± A)/2 for an observable A: a Hermitian operator with A² = 1. The sign of a selected outcome is
absorbed into its observable, which changes neither its square nor whether it anticommutes. The sum T of m anticommuting
observables has T² = m, by induction: one more, A, anticommutes with T, so (T + A)² = T² + 1.
"""

from itertools import permutations, product
from math import factorial, prod

import sympy as sp
from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.algebra.relations import algebraic_relation, involution, sorting
from artifact.algebra.symbolic import Expr, K, applied, mu_factor
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_spectral
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple

_FIELD, _K, _M = sp.field([K, sp.Symbol("m")], sp.QQ)
_A, _B, _T = map(monomial, "ABT")

_A_IS_AN_INVOLUTION = subword_rule(2, lambda x, y: 1 if x == y == "A" else None)


@check("binary-mum-anticommute")
def binary_mum_anticommute() -> Measured:
    """For P = (1 + A)/2 and Q = (1 + B)/2, multiplying out gives PQP − P/2 = (1 + A)(AB + BA)/8. So the MUM relations
    hold if the observables anticommute, whatever their signs and order. Conversely, the relations for the two outcomes
    of A differ by (AB + BA)/4. The pairs of an algebraic k-UM are MUMs (heredity-step).
    """

    def steps(sign: int) -> dict[str, bool]:
        def mum_relation(x: Polynomial, y: Polynomial) -> Polynomial:
            relation = algebraic_relation("P", "PQ", fmpq(2))
            return relation.evaluated({"P": (1 + x) / 2, "Q": (1 + y) / 2}).rewritten(involution)

        bracket = _A * _B - sign * _B * _A
        return {
            "the relation from AB + BA": mum_relation(_A, _B) == ((1 + _A) * bracket / 8).rewritten(involution),
            "AB + BA from the relations": mum_relation(_A, _B) - mum_relation(-_A, _B) == bracket / 4,
        }

    return {"failing_steps": failing(steps(-1)), "failing_with_the_commutator": failing(steps(1))}


def _square_of_a_sum_steps(sign: int) -> dict[str, bool]:
    square = ((_T + _A) ** 2).rewritten(_A_IS_AN_INVOLUTION, sorting(sign))
    return {"(T + A)² = T² + 1": square == _T * _T + 1}


def _summed_over_observables(summand: Polynomial) -> Polynomial:
    """Sum over the m observables A that make up T, in words that hold A at most once."""
    terms = []
    for word, coefficient in summand.terms.items():
        if word.count("A") > 1:
            raise ValueError(f"the sum of {word} over A is no function of T")
        if "A" in word:
            terms.append((tuple("T" if letter == "A" else letter for letter in word), coefficient))
        else:
            terms.append((word, _M * coefficient))
    return Polynomial(terms)


def _symmetrised_product_as_printed(m: int, sign: int) -> bool:
    observables = [monomial(x) for x in range(m)]
    effects = [(1 + a) / 2 for a in observables]
    orderings = sum((prod(ordering, start=monomial()) for ordering in permutations(effects)), Polynomial())
    return orderings.rewritten(sorting(sign)) == (1 + sum(observables)) * fmpq(factorial(m), 2**m)


@check("binary-symmetrised-product")
def binary_symmetrised_product() -> Measured:
    """Let m observables anticommute, with sum T. Eq. (A14) says that the m! orderings of Π (1 + A) add up to m!(1 + T).
    That is plain for m = 1. For the induction, group the orderings by their first factor 1 + A. What follows it adds up
    to (m − 1)!(1 + T − A), and A² = 1 and T² = m give Σ_A (1 + A)(1 + T − A) = m(1 + T).

    Now take m = k − 1, and the effect P = (1 + A)/2 of the remaining setting. Its A anticommutes with T, which gives
    P(1 + T)P = P. So between two factors P, the orderings of the other effects add up to (k − 1)! P/2^(k−1). This is
    the algebraic definition, Eq. (4), for n = 2.
    """

    def steps(sign: int) -> dict[str, bool]:
        square_is_m = subword_rule(2, lambda x, y: _M if x == y == "T" else None)
        summand = ((1 + _A) * (1 + _T - _A)).rewritten(_A_IS_AN_INVOLUTION)
        p = (1 + _A) / 2
        sandwich = (p * (1 + _T) * p).rewritten(_A_IS_AN_INVOLUTION, sorting(sign))
        return {
            **_square_of_a_sum_steps(sign),
            "the induction": _summed_over_observables(summand).rewritten(square_is_m) == (1 + _T) * _M,
            "P(1 + T)P = P": sandwich == p,
            **{f"written out for m = {m}": _symmetrised_product_as_printed(m, sign) for m in range(1, 5)},
        }

    return {"failing_steps": failing(steps(-1)), "failing_if_they_commute": failing(steps(1))}


def _anticommutator_from_squares() -> Polynomial:
    """Return the mean of s s' (sA + s'B + W)² over the signs s and s', where W is the sum of the other observables."""
    total = Polynomial()
    for sign_a, sign_b in product((1, -1), repeat=2):
        total += sign_a * sign_b * (sign_a * _A + sign_b * _B + monomial("W")) ** 2
    return total / 4


@check("binary-spectral")
def binary_spectral() -> Measured:
    """A selected sum is S = (k + T)/2, where T is the sum of the k signed observables. With
    μ(t) = μ_{k,2}(t) = t² − kt + k(k − 1)/4, that gives μ(S) = (T² − k)/4.

    In a spectral k-UM the eigenvalues of the Hermitian S are zeros of μ, so μ(S) = 0, and T² = k for all signs. Let s
    and s′ be the signs of two observables A and B. The mean of ss′T² over s and s′ is then zero, and it is AB + BA.

    Conversely, anticommuting observables have T² = k, so μ(S) = 0. Each is traceless, as BAB is −A and has the trace of
    A. So all effects have one rank r, and Tr T = 0 gives the two zeros (k ± √k)/2 of μ equal multiplicities. Hence
    det(t − S) = μ(t)^r.
    """

    def steps(mu: Expr, sign: int) -> dict[str, bool]:
        conjugate = _B * _A * _B
        return {
            "μ(S) = (T² − k)/4": applied(mu, (_T + _K) / _FIELD(2), _FIELD) * 4 == _T * _T - _K,
            "the signed mean of T² is AB + BA": _anticommutator_from_squares() == _A * _B + _B * _A,
            **_square_of_a_sum_steps(sign),
            "BAB = −A": conjugate.rewritten(involution, sorting(sign)) == -_A,
            "Tr BAB = Tr A": conjugate.traced(involution) == _A,
        }

    examples = {f"CL({k})": is_spectral(fixture(f"CL({k})")) for k in range(2, 6)}
    examples["random PVMs are not"] = not is_spectral(rational_tuple(4, 2, 2))
    return {
        "failing_steps": failing(steps(mu_factor(2, K, 2), -1)),
        "failing_tuples": failing(examples),
        "failing_if_they_commute": failing(steps(mu_factor(2, K, 2), 1)),
        "failing_for_the_spectrum_of_another_k": failing(steps(mu_factor(2, K + 1, 2), -1)),
    }
