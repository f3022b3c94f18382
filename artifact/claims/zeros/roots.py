"""The polynomial μ and its zeros.

μ_{k,n}(t) = Σ_l c_l t^(n − l), with c_l = c_l(k) = (−1)^l l! C(k, l) C(n, l)/n^l: Eq. (5). These vanish unless
0 ≤ l ≤ min(k, n). To check a linear identity between them for all k, n and l, we divide it by one that does not vanish,
which leaves an identity between rational functions.
"""

from collections.abc import Callable
from itertools import chain, pairwise, product

import sympy as sp
from flint import fmpq_poly

from artifact.algebra.mu import mu
from artifact.algebra.power_sums import power_sums
from artifact.algebra.symbolic import (
    Expr,
    K,
    L,
    N,
    T,
    as_expression,
    count_zeros,
    formula,
    mu_factor,
    mu_term,
    ratio,
    vanishes,
)
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check

Coefficient = Callable[[Expr, Expr, Expr], Expr]
"""c_l(k, n) from l, k and n."""


def _without_factorial(index: Expr, k: Expr, n: Expr) -> Expr:
    """Return the coefficients of a false μ, for the controls."""
    return mu_term(index, k, n) / sp.factorial(index)


def _cells(largest: int) -> dict[str, tuple[int, int]]:
    return {f"k = {k}, n = {n}": (k, n) for k, n in product(range(1, largest + 1), repeat=2)}


def _recursion_steps(c: Coefficient) -> dict[str, bool]:
    derivative = (N - L) * c(L, K, N)  # the coefficient of t^(n − l − 1) in μ′
    return {
        "the leading coefficient is 1": c(0, K, N) == 1,
        "the sum is t^n at k = 0": ratio(c(L + 1, K, N), c(L, K, N)).subs({K: 0, L: 0}) == 0,
        "Eq. (D5), coefficient by coefficient": vanishes(
            ratio(c(L + 1, K + 1, N), c(L, K, N)) - ratio(c(L + 1, K, N), c(L, K, N)) + derivative / N / c(L, K, N)
        ),
    }


def _derivative_form(k: int, n: int) -> fmpq_poly:
    polynomial = fmpq_poly([0, 1]) ** n
    for _ in range(k):
        polynomial -= polynomial.derivative() / n
    return polynomial


@check("mu-two-forms")
def mu_two_forms() -> Measured:
    """By induction on k. The sum is t^n at k = 0, so it is enough that it obeys μ_{k+1} = μ_k − μ_k′/n. Both sides are
    monic, and at t^(n − l − 1) this reads c_{l+1}(k + 1) = c_{l+1}(k) − (n − l) c_l(k)/n. For l > min(k, n) all three
    terms vanish; otherwise the check divides by c_l(k). The two forms are also compared exactly for k, n ≤ 20.
    """
    agrees = {name: mu(k, n) == _derivative_form(k, n) for name, (k, n) in _cells(20).items()}
    return {
        "failing_steps": failing(_recursion_steps(mu_term)),
        "failing_cells_up_to_20": failing(agrees),
        "failing_steps_without_factorial": failing(_recursion_steps(_without_factorial)),
    }


def _printed_forms(c: Coefficient) -> dict[str, bool]:
    cubic = T**3 - 3 * T**2 + 3 * (N - 1) * T / N - (N - 1) * (N - 2) / N**2
    return {
        "pairs": vanishes(mu_factor(2, 2, N, c) - (T**2 - 2 * T + (N - 1) / N)),
        "triples": vanishes(mu_factor(3, 3, N, c) - cubic),
        "two outcomes": vanishes(mu_factor(2, K, 2, c) - (T**2 - K * T + K * (K - 1) / 4)),
    }


@check("mu-closed-forms")
def mu_closed_forms() -> Measured:
    """Write out the sum up to l = k for k = 2 and 3, with n as a symbol, and up to l = n for n = 2, with k as a symbol.
    Where that passes min(k, n), a binomial makes the further terms vanish. The results are Eq. (6) and
    t² − kt + k(k − 1)/4.
    """
    agrees = {name: mu_factor(n, k, n) == as_expression(mu(k, n)) for name, (k, n) in _cells(6).items()}
    return {
        "failing_forms": failing(_printed_forms(mu_term)),
        "failing_cells_up_to_6": failing(agrees),
        "failing_forms_without_factorial": failing(_printed_forms(_without_factorial)),
    }


def _tridiagonal_steps(c: Coefficient) -> dict[str, bool]:
    degree, excess = sp.Symbol("d", positive=True), sp.Symbol("e", nonnegative=True)

    def on_diagonal(row: Expr) -> Expr:
        return sp.sqrt(row + excess + 1)

    def below_diagonal(row: Expr) -> Expr:
        return sp.sqrt(row)

    def diagonal_of_j(row: Expr) -> Expr:
        return on_diagonal(row) ** 2 + below_diagonal(row) ** 2

    def coefficient_of_p(index: Expr, d: Expr, more_outcomes: bool) -> Expr:
        k, n = (d, d + excess) if more_outcomes else (d + excess, d)
        return c(index, k, n) * n**index

    beside_diagonal_of_j = below_diagonal(degree) * on_diagonal(degree - 1)
    steps = {}
    for case, more_outcomes in {"k ≤ n": True, "k ≥ n": False}.items():
        first = [sp.expand_func(coefficient_of_p(index, 1, more_outcomes)) for index in (0, 1)]
        steps[f"p_1 = x − J_00 for {case}"] = first[0] == 1 and vanishes(first[1] + diagonal_of_j(0))
        left = coefficient_of_p(L, degree + 1, more_outcomes)
        right_over_left = (
            ratio(coefficient_of_p(L, degree, more_outcomes), left)
            - diagonal_of_j(degree) * ratio(coefficient_of_p(L - 1, degree, more_outcomes), left)
            - beside_diagonal_of_j**2 * ratio(coefficient_of_p(L - 2, degree - 1, more_outcomes), left)
        )
        steps[f"the recurrence for {case}"] = vanishes(right_over_left - 1)
    steps["B is invertible"] = bool(on_diagonal(0).is_positive and on_diagonal(degree).is_positive)
    steps["J has no zero beside its diagonal"] = bool(beside_diagonal_of_j.is_positive)
    return steps


def _has_root_structure(k: int, n: int) -> bool:
    """As many distinct positive zeros as the degree that is left: then there is no other, and none is multiple."""
    factor, remainder = divmod(mu(k, n), fmpq_poly([0, 1]) ** max(n - k, 0))
    return not remainder and factor(0) != 0 and count_zeros(factor, 0) == factor.degree()


@check("mu-root-structure")
def mu_root_structure() -> Measured:
    """Let d = min(k, n), e = |k − n| and p_d(x) = Σ_l n^l c_l x^(d − l), so that μ(t) = t^(n − d) p_d(nt)/n^d. Hold e
    fixed. Let B be the d×d matrix with B_ii = √(i + e + 1) and B_{i,i−1} = √i, counting from 0, and zeros elsewhere.
    Then J = BBᵀ is tridiagonal, and det(x − J), expanded along its last row, obeys

        p_{d+1} = (x − J_dd) p_d − J_{d,d−1}² p_{d−1},  with p_0 = 1 and p_1 = x − J_00.

    The check finds that our p_d obey this too, at each power of x, so p_d = det(x − J). As B is invertible, J is
    positive definite, and by the spectral theorem the zeros of p_d are positive. They are simple: with no zero beside
    the diagonal of J, the first entry of an eigenvector fixes all the others. Sturm's theorem confirms k, n ≤ 8.
    """
    return {
        "failing_steps": failing(_tridiagonal_steps(mu_term)),
        "failing_cells_up_to_8": failing({name: _has_root_structure(*cell) for name, cell in _cells(8).items()}),
        "failing_steps_without_factorial": failing(_tridiagonal_steps(_without_factorial)),
    }


def _log_derivative_steps(next_polynomial: Callable[[Expr], Expr]) -> dict[str, bool]:
    order, distance = sp.symbols("m ε", positive=True)
    zero, other = sp.Symbol("ρ", real=True), sp.Function("q")(T)

    def log_derivative(function: Expr) -> Expr:
        return function.diff(T) / function

    pole = order / (T - zero)
    with_factor = (T - zero) ** order * other
    above, below = pole.subs(T, zero + distance), pole.subs(T, zero - distance)
    level = sp.Symbol("f")
    (solution,) = sp.solve(next_polynomial(other).subs(other.diff(T), level * other) / other, level)
    return {
        "each zero adds m/(t − ρ) to f": vanishes(log_derivative(with_factor) - pole - log_derivative(other)),
        "a new zero solves f = n": solution == N,
        "m/(t − ρ) falls": all(pole.diff(T).subs(T, zero + side).is_negative for side in (distance, -distance)),
        "it falls from +∞ to 0 above ρ": [above.limit(distance, end) for end in (0, sp.oo)] == [sp.oo, 0],
        "it is negative below ρ, and falls to −∞": below.is_negative and below.limit(distance, 0) == -sp.oo,
        "the level is positive": bool(solution.is_positive),
    }


def _interlace(lower: fmpq_poly, upper: fmpq_poly) -> bool:
    """Comparisons of FLINT's balls are true only if they hold for all their points."""
    old = [zero for zero, _ in lower.complex_roots()]
    new = [zero for zero, _ in upper.complex_roots() if zero != 0]
    if len(old) != len(new) or not all(zero.imag == 0 for zero in old + new):
        return False
    alternating = chain(*zip(sorted(zero.real for zero in old), sorted(zero.real for zero in new), strict=True))
    return all(a < b for a, b in pairwise(alternating))


@check("mu-interlacing")
def mu_interlacing() -> Measured:
    """Write μ_k for μ_{k,n}. Its zeros ρ are real (mu-root-structure), so f = μ_k′/μ_k is the sum of the m/(t − ρ),
    with m their orders: Eq. (D6). Away from them, μ_{k+1} = μ_k − μ_k′/n (mu-two-forms) vanishes just where f = n.

    Now f falls from +∞ to −∞ between neighbouring zeros, falls from +∞ to 0 above the last, and is negative below the
    first. By the intermediate value theorem f = n has one solution in each gap, one above the last zero, and no other.
    A positive zero of μ_k is simple, so it is no zero of μ_{k+1}. Enclosures of the zeros confirm k, n ≤ 12.
    """
    agrees = {name: _interlace(mu(k, n), mu(k + 1, n)) for name, (k, n) in _cells(12).items()}
    return {
        "failing_steps": failing(_log_derivative_steps(lambda q: q - q.diff(T) / N)),
        "failing_cells_up_to_12": failing(agrees),
        "failing_steps_with_opposite_sign": failing(_log_derivative_steps(lambda q: q + q.diff(T) / N)),
    }


def _ratio_of_dual_coefficients(scale: Expr) -> Expr:
    """Divide the coefficient of t^(n − l) in k^k t^(n − k) μ_{n,k}(scale·t) by that in n^k μ_{k,n}(t)."""
    return ratio(K**K * mu_term(L, N, K) * scale ** (K - L), N**K * mu_term(L, K, N))


@check("mu-duality")
def mu_duality() -> Measured:
    """Both sides have the powers t^(n − l) with 0 ≤ l ≤ min(k, n), and the ratio of their coefficients is 1. So t ↦
    nt/k maps the non-zero zeros of μ_{k,n} onto those of μ_{n,k}. These are positive (mu-root-structure), so it maps
    the largest zero λ_{k,n} to λ_{n,k}.
    """
    return {
        "ratio_of_coefficients": formula(_ratio_of_dual_coefficients(N / K)),
        "ratio_with_inverted_argument": formula(_ratio_of_dual_coefficients(K / N)),
    }


@check("mu-power-sum-two")
def mu_power_sum_two() -> Measured:
    """By Newton's identities the zeros add up to −c_1, and their squares to c_1² − 2c_2. The check expands both."""

    def sums_of_zeros(c: Coefficient) -> list[str]:
        coefficients = [sp.expand_func(c(index, K, N)) for index in (1, 2)]
        return list(map(formula, power_sums(coefficients)))

    first, second = sums_of_zeros(mu_term)
    return {
        "sum_of_zeros": first,
        "sum_of_squares": second,
        "sum_of_squares_without_factorial": sums_of_zeros(_without_factorial)[1],
    }
