"""Checks a lower bound on chi_k(n): the format kfold-certificate/1."""

from typing import Any

from arithmetic import Value, coefficients, dot, monomials, times
from blocks import BlockReader
from kinds import Algebraic, AllN, Rational
from limits import MAX_K, MAX_LEVEL, MAX_N, Rejected, common_multiple, require
from outcomes import ABSENT, Expansion, Functional, Shape, expand
from settings import Block, denominators, gather
from syntax import integer, items, number, record, text

ONE = Shape((), (ABSENT,))
Y = Shape((0,), (((1, (1,)),),))

Terms = list[tuple[Value, Expansion]]


def check_bound(certificate: dict[str, Any]) -> str:
    """Return the theorem that the certificate proves."""
    ranged = isinstance(certificate.get("n"), str)
    keys = ["format", "k", "n", "level", "eta", "parent", "marginal"] + ["interval", "denominator"] * ranged
    record(certificate, "a certificate", keys)
    k, level = integer(certificate["k"], "k", 2, MAX_K), integer(certificate["level"], "level", 1, MAX_LEVEL)
    n, exact = certificate["n"], certificate["eta"] == "lambda/k"
    if ranged:
        n = int(text(n, ">=[1-9][0-9]{0,8}", 'a range of n must look like ">=4"').removeprefix(">="))
    integer(n, "n", 2, MAX_N)

    kind: Rational
    if ranged:
        require(k == 3 and exact, 'a range of n needs k = 3 and eta = "lambda/k"')
        kind = AllN(n, certificate["interval"], certificate["denominator"])
    else:
        kind = Algebraic(k, n) if exact else Rational(n, number(certificate["eta"], "eta"))
    parent, marginal = (
        read_blocks(certificate[side], side, BlockReader(kind, k, n, level, marginal=side == "marginal"))
        for side in ("parent", "marginal")
    )
    check_identities(kind, k, parent, marginal)
    return (
        f"at level {level}, any k = {k} measurements with n {'>=' if ranged else '='} {n} outcomes, "
        f"in any dimension, have generalised robustness at least eta = {kind.bound}"
    )


def read_blocks(value: Any, side: str, reader: BlockReader) -> list[Block]:
    blocks = []
    for index, block in enumerate(items(value, side), 1):
        try:
            blocks.append(reader.block(block))
        except Rejected as reason:
            raise Rejected(f"{side} block {index}: {reason}") from None
    return blocks


def check_identities(kind: Rational, k: int, parent: list[Block], marginal: list[Block]) -> None:
    """Both identities, with everything on the left and multiplied by `scale` and by q; the second also by k."""
    (q, q_denominator), (eta, eta_denominator) = kind.q, kind.eta
    scale = common_multiple([q_denominator * eta_denominator, *(d for b in parent + marginal for d in denominators(b))])
    one = times(q, scale // q_denominator)
    k_eta = times(times(q, eta), k * scale // (q_denominator * eta_denominator))
    first: Terms = [(-one, expand(ONE, ONE, (0,), None))]
    second: Terms = [(-k_eta, expand(ONE, word, (0,), 0)) for word in (ONE, Y)]

    for (left, right), weights in gather(parent, scale).items():
        for places, weight in weights.items():
            # Under the mean over S_k, each setting of the product is setting 1 once in k times.
            settings = {*left.word, *places}
            averaged = expand(left, right, places, None)
            first.append((weight, averaged))
            second.append(((k - len(settings)) * weight, averaged))
            second += [(weight, expand(left, right, places, x)) for x in settings]
    require(vanishes(kind, first), "the parent does not sum to the identity")

    for (left, right), weights in gather(marginal, scale).items():
        second += [(-k * weight, expand(left, right, places, 0)) for places, weight in weights.items()]
    require(vanishes(kind, second), "the marginal is not eta (y + 1) plus the given squares")


def vanishes(kind: Rational, terms: Terms) -> bool:
    """Whether every functional that arises is zero, once n has its value in the ring."""
    degree = max(len(coefficients(polynomial)) - 1 for _, expansion in terms for _, polynomial in expansion)
    powers_of_n = monomials(*kind.n, degree)
    totals: dict[Functional, Value] = {}
    for weight, expansion in terms:
        for functional, polynomial in expansion:
            totals[functional] = totals.get(functional, 0) + times(weight, dot(coefficients(polynomial), powers_of_n))
    return all(map(kind.is_zero, totals.values()))
