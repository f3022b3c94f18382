"""Commutative algebra with k, n, t and λ as variables, through SymPy."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz_poly

Expr = Any

K, N, LAMBDA = sp.symbols("k n λ", positive=True)
T, COSINE = sp.symbols("t cosθ", real=True)
L = sp.Symbol("l", positive=True)
"""The index of a coefficient of μ, and the size of a set of settings."""

FORMAL_N = sp.field([N], sp.QQ)[1]
"""n as a rational function that stays in lowest terms, for the coefficients of non-commutative polynomials."""


def formula(expression: Expr) -> str:
    """Write an expression multiplied out, so that equal polynomials in n, 1/n and other variables read the same."""
    return str(sp.expand(expression)).replace("**", "^")


def factored(polynomial: fmpq_poly) -> str:
    """Write a polynomial, with its denominators cleared, as a product of irreducible ones."""
    return str(sp.factor(as_expression(polynomial.numer()))).replace("**", "^")


def vanishes(expression: Expr) -> bool:
    """Decide whether a rational function is zero."""
    return bool(sp.cancel(sp.expand(expression)) == 0)


def vanishes_at_zeros(expression: Expr, polynomial: Expr) -> bool:
    """Decide whether a rational function of λ is defined and zero modulo polynomial(λ), given in t."""
    numerator, denominator = sp.fraction(sp.together(expression))
    modulus = polynomial.subs(T, LAMBDA)
    return vanishes(sp.rem(numerator, modulus, LAMBDA)) and sp.resultant(denominator, modulus, LAMBDA) != 0


def as_expression(polynomial: fmpq_poly | fmpz_poly) -> Expr:
    """Return a polynomial of FLINT as one in t."""
    return sp.Poly(polynomial.coeffs()[::-1], T, domain=sp.QQ).as_expr()


def count_zeros(polynomial: fmpq_poly | fmpz_poly, start: int | fmpq) -> int:
    """Count the distinct real zeros from `start` on, by Sturm's theorem."""
    return int(sp.Poly(polynomial.coeffs()[::-1], T, domain=sp.QQ).count_roots(sp.Rational(str(start))))


def applied(polynomial: Expr, operator: Any, field: Any = FORMAL_N.field) -> Any:
    """Return polynomial(operator) by Horner's rule. The coefficients must lie in this field of rational functions."""
    value = operator * 0
    for coefficient in sp.Poly(polynomial, T).all_coeffs():
        value = value * operator + field(coefficient)
    return value


def is_positive_from(expression: Expr, variable: Expr, start: int) -> bool:
    """Decide whether a rational function of one variable is positive at `start` and has no zero or pole beyond."""
    numerator, denominator = sp.fraction(sp.cancel(expression))
    product = sp.Poly(numerator * denominator, variable)
    return bool(product.eval(start) > 0 and product.count_roots(start) == 0)


def ratio(numerator: Expr, denominator: Expr) -> Expr:
    """Return the quotient of two products of powers, factorials and binomials, with these cancelled.

    SymPy cancels by Γ(x + 1) = xΓ(x). As 1/Γ is continuous, the result also holds at integers where a binomial of the
    numerator vanishes, provided that the denominator does not.
    """
    return sp.combsimp(numerator / denominator)


def mu_term(index: Expr, k: Expr, n: Expr) -> Expr:
    """Return (−1)^l l! C(k,l) C(n,l) / n^l, the coefficient of t^(n − l) in Eq. (5). l = `index` may be a symbol."""
    return (-1) ** index * sp.factorial(index) * sp.binomial(k, index) * sp.binomial(n, index) / sp.S(n) ** index


def mu_factor(degree: int, k: Expr, n: Expr, term: Callable[[Expr, Expr, Expr], Expr] = mu_term) -> Expr:
    """Return t^(degree − n) μ_{k,n}(t), where `degree` is k or n. A control can give μ other terms."""
    return sum(sp.expand_func(term(index, k, n)) * T ** (degree - index) for index in range(degree + 1))


CUBIC = mu_factor(3, 3, N)
"""The factor of μ_{3,n} of which λ_{3,n} is the largest zero."""
