"""Checks a lower bound on chi_k(n), in the format kfold-certificate/1: step 7 of docs/soundness.md.

The parent's blocks add up to a polynomial g, and the marginal's to s. Reading them shows that both are sums of squares.
What is left to check is

    identity 1:  the mean of g over all outcomes is 1;
    identity 2:  the mean of g over the outcomes of all settings but the first is eta (y + 1) + s.
"""

from typing import Any

from arithmetic import Value, coefficients, dot, monomials, times
from blocks import BlockReader, read_blocks
from kinds import Algebraic, AllN, Rational
from limits import MAX_K, MAX_LEVEL, MAX_N, common_multiple, require
from outcomes import ABSENT, Expansion, Functional, Shape, expand
from settings import Block, Weights, denominators, gather
from syntax import integer, number, record, text

# The polynomials 1 and y, as seeds on the setting with the label 0.
ONE = Shape(word=(), tensors=(ABSENT,))
Y = Shape(word=(0,), tensors=(((1, (1,)),),))

Terms = list[tuple[Value, Expansion]]
"""A sum of products of two seeds, each with its weight."""


def check_bound(certificate: dict[str, Any]) -> str:
    """Return the theorem that the certificate proves."""
    is_range = isinstance(certificate.get("n"), str)
    keys = ["format", "k", "n", "level", "eta", "parent", "marginal"]
    record(certificate, "a certificate", [*keys, "interval", "denominator"] if is_range else keys)
    k = integer(certificate["k"], "k", 2, MAX_K)
    level = integer(certificate["level"], "level", 1, MAX_LEVEL)
    n = read_least_n(certificate["n"])
    kind = read_kind(certificate, k, n, is_range)

    parent = read_blocks(certificate, "parent", BlockReader(kind, k, n, level, marginal=False).block)
    marginal = read_blocks(certificate, "marginal", BlockReader(kind, k, n, level, marginal=True).block)
    check_identities(kind, k, parent, marginal)
    return (
        f"at level {level}, any k = {k} measurements with n {'>=' if is_range else '='} {n} outcomes, "
        f"in any finite dimension, have generalised robustness at least eta = {kind.bound}"
    )


def read_least_n(value: Any) -> int:
    """The n of the certificate, or the first of its range."""
    if isinstance(value, str):
        value = int(text(value, ">=[1-9][0-9]{0,8}", 'a range of n must look like ">=4"').removeprefix(">="))
    return integer(value, "n", 2, MAX_N)


def read_kind(certificate: dict[str, Any], k: int, n: int, is_range: bool) -> Rational:
    is_lambda_over_k = certificate["eta"] == "lambda/k"
    if is_range:
        require(k == 3 and is_lambda_over_k, 'a range of n needs k = 3 and eta = "lambda/k"')
        return AllN(n, certificate["interval"], certificate["denominator"])
    if is_lambda_over_k:
        return Algebraic(k, n)
    return Rational(n, number(certificate["eta"], "eta"))


def check_identities(kind: Rational, k: int, parent: list[Block], marginal: list[Block]) -> None:
    """Require that (mean of g) - 1 and k ((marginal of g) - eta (1 + y) - s) are both zero.

    To clear denominators, both are multiplied by the positive numbers `scale` and q. The blocks hold q X already.
    """
    (q, q_denominator), (eta, eta_denominator) = kind.q, kind.eta
    all_denominators = [q_denominator * eta_denominator]
    for block in parent + marginal:
        all_denominators += denominators(block)
    scale = common_multiple(all_denominators)
    scaled_one = times(q, scale // q_denominator)
    scaled_k_eta = times(times(q, eta), k * scale // (q_denominator * eta_denominator))

    minus_one: Terms = [(-scaled_one, expand(ONE, ONE, (0,), None))]
    minus_k_eta: Terms = [(-scaled_k_eta, expand(ONE, word, (0,), 0)) for word in (ONE, Y)]
    mean_of_g, k_marginals_of_g = parent_terms(gather(parent, scale), k)
    require(vanishes(kind, minus_one + mean_of_g), "the parent does not sum to the identity")

    minus_k_s = marginal_terms(gather(marginal, scale), factor=-k)
    identity_2 = minus_k_eta + k_marginals_of_g + minus_k_s
    require(vanishes(kind, identity_2), "the marginal is not eta (y + 1) plus the given squares")


def parent_terms(g: Weights, k: int) -> tuple[Terms, Terms]:
    """The mean of g over all outcomes, and k times its mean with setting 1 selected.

    g is a mean over S_k. That makes each setting of a product the selected one once in k times. In the remaining
    times none of them is, and all their outcomes are averaged.
    """
    mean: Terms = []
    k_marginals: Terms = []
    for (left, right), weights in g.items():
        for places, weight in weights.items():
            settings = {*left.word, *places}
            none_selected = expand(left, right, places, None)
            mean.append((weight, none_selected))
            k_marginals.append(((k - len(settings)) * weight, none_selected))
            for selected in settings:
                k_marginals.append((weight, expand(left, right, places, selected)))
    return mean, k_marginals


def marginal_terms(s: Weights, factor: int) -> Terms:
    """`factor` times s. In a marginal seed the selected setting always has the label 0."""
    terms: Terms = []
    for (left, right), weights in s.items():
        for places, weight in weights.items():
            terms.append((factor * weight, expand(left, right, places, 0)))
    return terms


def vanishes(kind: Rational, terms: Terms) -> bool:
    """Whether the total of every functional is zero, once n has its value. By step 4, the sum's mean is then zero."""
    degree = 0
    for _, expansion in terms:
        for _, polynomial_in_n in expansion:
            degree = max(degree, len(coefficients(polynomial_in_n)) - 1)
    powers_of_n = monomials(*kind.n, degree)

    totals: dict[Functional, Value] = {}
    for weight, expansion in terms:
        for functional, polynomial_in_n in expansion:
            value = dot(coefficients(polynomial_in_n), powers_of_n)
            totals[functional] = totals.get(functional, 0) + times(weight, value)
    return all(map(kind.is_zero, totals.values()))
