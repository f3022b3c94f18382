"""Lemma 12: the harmonic mean H_λ of two PVMs Q and R has trace at most d, with equality just for MUMs.

Q and R are PVMs with n outcomes in dimension d, S = Q_b + R_c, and a mean is over b and c. λ = λ_{3,n} is the largest
zero of the cubic ν(t) = (t − 1)³ − 3(t − 1)/n − 2/n² of μ_{3,n}. The harmonic mean H = H_λ is the inverse of the mean
of (λ − S)⁻¹; if some λ − S is singular, it is the limit from λ + ε. With n as a symbol,

    Δ = Δcyc = Σ_bc (Q_b R_c Q_b R_c + R_c Q_b R_c Q_b) − 2/n,
    Δsq = Σ_bc (Q_b R_c Q_b − Q_b/n)² + (R_c Q_b R_c − R_c/n)²,
    w(t) = t((t − 1)² − 1/n)²,    h(t) = (w(λ) − w(t))/((λ − t)w(λ)),
    κ = 1/(λ[n(λ − 1)² − 1]²),    m = 1 − 2κ(1 + 1/n),    θ = κ(1 − 2κ/m).
"""

from itertools import product
from typing import Any

import mpmath
import sympy as sp
from flint import fmpq

from artifact.algebra.cyclotomic import stack
from artifact.algebra.mu import lambda_enclosure
from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.algebra.power_sums import inverse
from artifact.algebra.relations import idempotence, pair_unbiasedness
from artifact.algebra.symbolic import CUBIC, FORMAL_N, LAMBDA, Expr, N, T, applied, formula, vanishes_at_zeros
from artifact.claims.calculus.indexed import adjoint
from artifact.claims.calculus.pvms import agree, effect, matrix_defects, pair_defects, summed
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.zeros.largest_zero import LAMBDA_OF_TRIPLES
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

_FIELD, _N, _LAMBDA, _T, _DELTA = sp.field([N, LAMBDA, T, sp.Symbol("Δ")], sp.QQ)
"""Δ stands for Δcyc, in expressions that hold no other operator."""


def _w(n: Any, t: Any) -> Any:
    return t * ((t - 1) ** 2 - 1 / n) ** 2


_H = (_w(_N, _LAMBDA) - _w(_N, _T)) / ((_LAMBDA - _T) * _w(_N, _LAMBDA))


def _kappa(n: Any, top: Any) -> Any:
    return 1 / (top * (n * (top - 1) ** 2 - 1) ** 2)


def _floor(n: Any, kappa: Any) -> Any:
    """Return m."""
    return 1 - 2 * kappa * (1 + 1 / n)


def _decay(n: Any, kappa: Any) -> Any:
    """Return θ."""
    return kappa * (1 - 2 * kappa / _floor(n, kappa))


@check("resolvent-minorant")
def resolvent_minorant() -> Measured:
    """w has degree 5 and is not negative for t ≥ 0. Its zeros are 0 and 1 ± 1/√n, the possible eigenvalues of S for
    MUMs (pair-equivalence). λ is above them, as λ > 1 and n(λ − 1)² > 3 (kappa-bounds), so w(λ) > 0. The numerator of h
    vanishes at t = λ, so h is a polynomial of degree 4, and 1/(λ − t) − h(t) = w(t)/((λ − t)w(λ)). For 0 ≤ t < λ that
    is not negative, and zero just at the zeros of w.
    """

    def steps(h: Any) -> dict[str, bool]:
        t, w = _T.numer, _w(_N, _T)
        return {
            "h is a polynomial of degree 4": (h.numer.degree(t), h.denom.degree(t)) == (4, 0),
            "Eq. (D14)": 1 / (_LAMBDA - _T) - h == w / ((_LAMBDA - _T) * _w(_N, _LAMBDA)),
        }

    return {"failing_steps": failing(steps(_H)), "failing_with_h_raised": failing(steps(_H + 1 / _N**4))}


def _moment(m: int, defect: Polynomial) -> Any:
    """Return the mean of S^m as α + βΔ, with Δ for this defect, or None if it is not of that form."""
    mean, longest = summed("QR", (effect("Q") + effect("R")) ** m) / FORMAL_N**2, max(defect.terms, key=len)
    slope = mean.terms.get(longest, 0) / defect.terms[longest]
    rest = (mean - defect * slope).terms
    return rest[()].as_expr() + slope.as_expr() * _DELTA.as_expr() if set(rest) == {()} else None


@check("pair-moments")
def pair_moments() -> Measured:
    """Expand each power of S into words, and sum them with Q_b² = Q_b, R_c² = R_c and completeness. A word in which Q_b
    or R_c then occurs just once sums to a number. Only QRQR and RQRQ do not, in the fourth power, and they sum to
    Δ + 2/n. The four results are also compared with the exact means for a pair of random PVMs.
    """

    def written(m: int, defect: Polynomial) -> str:
        moment = _moment(m, defect)
        return f"other words remain in moment {m}" if moment is None else formula(moment)

    def holds_on(example: ExactTuple, m: int) -> bool:
        moment = _moment(m, pair.cyclic)
        if moment is None:
            return False
        alpha, beta = (fmpq(str(moment.subs(N, example.n).coeff(_DELTA.as_expr(), power))) for power in (0, 1))
        return (example.selected_sums() ** m).mean(0, 1) == matrix_defects(example).cyclic * beta + alpha

    pair = pair_defects()
    return {
        **{f"moment_{m}": written(m, pair.cyclic) for m in range(1, 5)},
        "failing_on_random_pvms": failing({f"m = {m}": holds_on(rational_tuple(2, 3, 2), m) for m in range(1, 5)}),
        "moment_4_with_d_for_the_cyclic_defect": written(4, pair.d),
    }


def _mean_of_h() -> Any:
    cyclic, t = pair_defects().cyclic, _T.numer
    terms = [_FIELD(_H.numer.coeff_wrt(t, m)) * _FIELD(_moment(m, cyclic)) for m in range(_H.numer.degree(t) + 1)]
    return sum(terms) / _H.denom


@check("pair-polynomial-average")
def pair_polynomial_average() -> Measured:
    """h is a quartic (resolvent-minorant), so the mean of h(S) comes from putting the four moments (pair-moments) in
    the places of the powers of t. Less 1 + κΔ, that is a rational function of n, λ and Δ, and the check finds that ν(λ)
    divides its numerator. Its denominator divides a power of n times w(λ), which is positive (kappa-bounds).
    Multiplying out also gives κ = 1/(n²w(λ)).
    """
    kappa = _kappa(_N, _LAMBDA)
    difference = _mean_of_h() - (1 + kappa * _DELTA)

    def steps(cubic: Expr) -> dict[str, bool]:
        return {
            "the two forms of κ": kappa == 1 / (_N**2 * _w(_N, _LAMBDA)),
            "the mean of h": vanishes_at_zeros(difference.as_expr(), cubic),
        }

    return {
        "failing_steps": failing(steps(CUBIC)),
        "failing_for_lambda_of_another_n": failing(steps(CUBIC.subs(N, N + 1))),
    }


def _margins(n: Any, top: Any) -> dict[str, Any]:
    """Return, for each inequality, a quantity that is positive just if it holds."""
    kappa = _kappa(n, top)
    return {
        "n(λ − 1)² > 3": n * (top - 1) ** 2 - 3,
        "λ > 1 + 1/(2n)": top - 1 - 1 / (2 * n),
        "κ > 0": kappa,
        "κ < 1/(4λ)": 1 / (4 * top) - kappa,
        "κ(4 + 2/n) < 1": 1 - kappa * (4 + 2 / n),
        "m > 0": _floor(n, kappa),
        "c > 0": _decay(n, kappa),
    }


def _has_positive_coefficients(function: Any) -> bool:
    """Decide whether a rational function of y is positive for all y > 0 for this plain reason."""
    return bool(function) and all(c > 0 for c in function.numer.coeffs() + function.denom.coeffs())


@check("kappa-bounds")
def kappa_bounds() -> Measured:
    """ν(1) = −2/n² is negative, so λ > 1 and x = n(λ − 1) is positive. In x the equation ν(λ) = 0 reads x³ = n(3x + 2),
    so that n = x³/(3x + 2) and λ = 1 + x/n. Then n − 1 = (x − 2)(x + 1)²/(3x + 2), and n ≥ 2 gives x = 2 + y with
    y > 0. For each inequality, the check writes the larger side less the smaller as a quotient of polynomials in y, and
    finds that all their coefficients are positive. As a cross-check, the inequalities are evaluated for five n at the
    closed form of λ.
    """
    field, y = sp.field("y", sp.QQ)
    x = 2 + y
    n = x**3 / (3 * x + 2)
    top = 1 + x / n

    def steps(margins: dict[str, Any]) -> dict[str, bool]:
        cubic = _FIELD(CUBIC.subs(T, 1 + T / N))  # t stands for x
        return {
            "the cubic at 1": sp.expand(CUBIC.subs(T, 1)) == -2 / N**2,
            "the cubic in x": cubic * _N**3 == _T**3 - _N * (3 * _T + 2),
            "n ≥ 2 gives x > 2": n - 1 == (x - 2) * (x + 1) ** 2 / (3 * x + 2),
            **{name: _has_positive_coefficients(margin) for name, margin in margins.items()},
        }

    closed_form = sp.lambdify(N, LAMBDA_OF_TRIPLES, "mpmath")

    def holds_at_the_closed_form(outcomes: int) -> bool:
        margins = _margins(mpmath.mpf(outcomes), closed_form(mpmath.mpf(outcomes)))
        return all(margin > 0 for margin in margins.values())

    # κ(4 + 2/n) tends to 1, so no smaller constant will do.
    too_strong = {"κ(4 + 2/n) < 0.99": field(99) / 100 - _kappa(n, top) * (4 + 2 / n)}
    return {
        "failing_steps": failing(steps(_margins(n, top))),
        "failing_at_the_closed_form": failing({f"n = {m}": holds_at_the_closed_form(m) for m in (2, 3, 4, 10, 10**6)}),
        "failing_with_a_smaller_constant": failing(steps(too_strong)),
    }


def _trace_minus_d(example: ExactTuple, level: fmpq) -> fmpq:
    """Return Tr H − d at a rational level, exactly. H rises with its level."""
    sums = example.selected_sums()
    resolvents = [inverse(level - sums[b, c]) for b, c in product(range(example.n), repeat=2)]
    return inverse(stack(resolvents).mean(0)).trace().rationals()[0] - example.dimension


@check("pair-harmonic-bound")
def pair_harmonic_bound() -> Measured:
    """κ, m and θ are positive (kappa-bounds). First let S ≺ λ for all b and c. Then (λ − S)⁻¹ ⪰ h(S)
    (resolvent-minorant), whose mean is 1 + κΔ (pair-polynomial-average). That is at least m, as Δ ⪰ −2(1 + 1/n)
    (defect-spectral-bound). The inverse reverses the order, so H ⪯ (1 + κΔ)⁻¹: Eq. (D18).

    If some S has the eigenvalue λ, take the level λ + ε. As ε → 0 the resolvent grows without bound at that eigenvalue,
    and converges at the others. So for each δ > 0 it is at least h(S) − δ once ε is small, and Eq. (D18) holds in the
    limit.

    Next, (1 + κΔ)⁻¹ = 1 − κΔ + κ²Δ²(1 + κΔ)⁻¹, Eq. (D19), is at most 1 − κΔ + κ²Δ²/m. For by the spectral theorem Δ may
    be taken for a number, and the gap is κ³Δ²(Δ + 2(1 + 1/n))/(m(1 + κΔ)), whose factors are not negative. As
    Tr Δ = Tr Δsq ≥ 0 (defect-trace-identity), the trace of this bound is d − θ Tr Δsq − (κ²/m) Tr(2Δsq − Δ²). The last
    trace is not negative (defect-square-bound).
    """
    _, n, kappa, delta, trace_square, trace_delta_squared = sp.field("n, κ, Δ, TrΔsq, TrΔ²", sp.QQ)

    def steps(decay: Any) -> dict[str, bool]:
        floor, above_lower_end = _floor(n, kappa), delta + 2 * (1 + 1 / n)

        x, y = monomial("Δ") * kappa, monomial("Y")
        y_is_the_inverse = subword_rule(2, lambda *word: (1 - y) / kappa if word == ("Δ", "Y") else None)

        quadratic = 1 - kappa * delta + kappa**2 * delta**2 / floor
        gap = kappa**3 * delta**2 * above_lower_end / (floor * (1 + kappa * delta))

        trace_minus_d = -kappa * trace_square + kappa**2 * trace_delta_squared / floor
        dropped = kappa**2 / floor * (2 * trace_square - trace_delta_squared)
        return {
            "1 + κΔ ⪰ m": 1 + kappa * delta - floor == kappa * above_lower_end,
            "Eq. (D19)": (1 - x + x * x * y).rewritten(y_is_the_inverse) == y,
            "the quadratic bound": quadratic - 1 / (1 + kappa * delta) == gap,
            "its trace": trace_minus_d == -decay * trace_square - dropped,
        }

    def holds_on_random_pvms(outcomes: int, rank: int) -> bool:
        """With n ≤ 3, λ is above 2, so every pair meets the hypothesis."""
        example, level = rational_tuple(2, outcomes, rank), lambda_enclosure(3, outcomes, 12)[1]
        (trace_of_square,) = matrix_defects(example).square.trace().rationals()
        decay = _decay(fmpq(outcomes), _kappa(outcomes, level))
        return bool(_trace_minus_d(example, level) <= -decay * trace_of_square < 0)

    examples = {f"(n, r) = {shape}": holds_on_random_pvms(*shape) for shape in ((2, 1), (2, 2), (3, 1))}
    return {
        "failing_steps": failing(steps(_decay(n, kappa))),
        "failing_on_random_pvms": failing(examples),
        "failing_with_kappa_for_c": failing(steps(kappa)),
    }


@check("pair-harmonic-equality")
def pair_harmonic_equality() -> Measured:
    """If Tr H = d, then Tr H − d ≤ −θ Tr Δsq ≤ 0 with θ > 0 (pair-harmonic-bound) forces Tr Δsq = 0, and so Q and R are
    MUMs (defect-trace-identity).

    Conversely, multiplying out with the MUM relations gives w(S) = 0. So S ≺ λ and (λ − S)⁻¹ = h(S)
    (resolvent-minorant), and H⁻¹ = 1 + κΔ (pair-polynomial-average). Now Δ = D + D*, where D = Σ_bc (Q_b R_c
    Q_b − Q_b/n) R_c (defect-factorisation) vanishes for MUMs. Hence H = 1.
    """

    def steps(outcomes_in_the_relations: Any) -> dict[str, bool]:
        pair = pair_defects()
        w_of_sum = applied(_w(N, T), monomial("Q") + monomial("R"))
        return {
            "w(S) = 0": not w_of_sum.rewritten(idempotence, pair_unbiasedness(outcomes_in_the_relations)),
            "Δcyc = D + D*": agree(pair.cyclic, pair.d + adjoint(pair.d)),
        }

    def trace_is_d(example: ExactTuple) -> bool:
        """Decide whether Tr H passes d within an enclosure of λ of width 10⁻¹²."""
        lower, upper = lambda_enclosure(3, example.n, 12)
        return bool(_trace_minus_d(example, lower) < 0 <= _trace_minus_d(example, upper))

    return {
        "failing_steps": failing(steps(FORMAL_N)),
        "failing_mums": failing({name: trace_is_d(fixture(name)) for name in ("FOU(2)", "FOU(3)", "FOU(2)x2")}),
        "failing_with_the_overlap_of_another_n": failing(steps(FORMAL_N + 1)),
        "trace_is_d_for_random_bases": trace_is_d(rational_tuple(2, 3)),
    }
