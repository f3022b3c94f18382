"""The projectors Π_j onto the eigenspaces of the selected sums at an eigenvalue λ, exactly.

Their entries lie in the tuple's field extended by λ. So Π is kept as a polynomial in the one letter λ, reduced by the
minimal polynomial of λ, whose coefficients are stacks of exact matrices.
"""

from collections.abc import Callable
from functools import reduce

from flint import arb, ctx, fmpq_poly

from artifact.algebra.cyclotomic import ExactMatrix
from artifact.algebra.mu import lambda_minimal_polynomial
from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.algebra.power_sums import characteristic_polynomials
from artifact.constructions.tuples import ExactTuple

BITS = 200
VARIABLE = monomial("λ")
"""It is a free variable, until the minimal polynomial of λ is applied to it."""


def radical(polynomial: fmpq_poly) -> fmpq_poly:
    """Return the polynomial with the same zeros, all simple."""
    return polynomial // polynomial.gcd(polynomial.derivative())


def common_spectrum(matrices: ExactMatrix) -> fmpq_poly:
    """Return the polynomial whose zeros, all simple, are the eigenvalues of the matrices of a stack."""
    return radical(reduce(lambda a, b: a * b // a.gcd(b), characteristic_polynomials(matrices)))


def largest_zero(polynomial: fmpq_poly) -> tuple[arb, fmpq_poly]:
    """Return a ball around the largest zero of a polynomial with real zeros, and that zero's minimal polynomial."""
    zeros = []
    with ctx.workprec(BITS):
        for factor, _ in polynomial.numer().factor()[1]:
            zeros += [(zero.real, fmpq_poly(factor)) for zero, _ in factor.complex_roots()]
        *others, (largest, minimal) = sorted(zeros, key=lambda pair: pair[0].mid())
        if not all(zero < largest for zero, _ in others):
            raise ArithmeticError(f"{BITS} bits do not tell the largest zero from the others")
    return largest, minimal


class TopEigenspaces:
    """Π_j = p(S_j) on all strings j, where p is 1 at λ and 0 at the other zeros of `spectrum`.

    λ is a zero of the irreducible polynomial `minimal`, by default that of λ_{k,n}. What is decided here holds for each
    of its zeros. By default `spectrum` vanishes at all eigenvalues of all S_j, so that Π_j is the spectral projector
    whatever the tuple is, and is zero where λ is not an eigenvalue.
    """

    def __init__(
        self, measurements: ExactTuple, spectrum: fmpq_poly | None = None, minimal: fmpq_poly | None = None
    ) -> None:
        self.measurements = measurements
        self.sums = measurements.selected_sums()
        self._minimal = minimal or fmpq_poly(lambda_minimal_polynomial(measurements.k, measurements.n))
        self.projectors = self._lagrange(radical((spectrum or common_spectrum(self.sums)) * self._minimal))

    def _lagrange(self, spectrum: fmpq_poly) -> Polynomial:
        """Evaluate q(S)/q(λ) for q = spectrum/(t − λ), by Horner's rule. Note that q(λ) = spectrum′(λ)."""
        quotient, value = Polynomial(), Polynomial()
        for coefficient in spectrum.coeffs()[:0:-1]:
            quotient = self.reduced(quotient * VARIABLE + coefficient)
            value = value * self.sums + quotient * self.sums**0
        _, inverse, _ = spectrum.derivative().xgcd(self._minimal)
        return self.reduced(value * in_variable(inverse))

    def reduced(self, element: Polynomial) -> Polynomial:
        """Rewrite with the minimal polynomial of λ."""
        degree = self._minimal.degree()
        remainder = in_variable(fmpq_poly([0, 1]) ** degree % self._minimal)
        return element.rewritten(subword_rule(degree, lambda *_: remainder))

    def mapped(self, linear: Callable[[ExactMatrix], ExactMatrix]) -> Polynomial:
        """Apply a real-linear map, such as the trace or a mean over outcomes, to Π."""
        return Polynomial((word, linear(matrices)) for word, matrices in self.projectors.terms.items())

    def are_eigenprojectors(self) -> bool:
        """Decide whether each Π_j is Hermitian and idempotent, with S_j Π_j = λ Π_j."""
        return (
            self.mapped(ExactMatrix.adjoint) == self.projectors
            and self.reduced(self.projectors * self.projectors) == self.projectors
            and not self.reduced((VARIABLE - self.sums) * self.projectors)
        )

    def are_projectors(self) -> bool:
        """Decide whether they are that, and have the rank r of the effects."""
        return self.are_eigenprojectors() and self.mapped(ExactMatrix.trace) == self.measurements.rank

    def marginal(self, x: int) -> Polynomial:
        """Return the mean of Π_j over all outcomes but j_x."""
        return self.mapped(lambda matrices: self.measurements.conditional_mean(matrices, x))

    def meet_criterion(self) -> bool:
        """Decide whether each marginal is (λ/k) P + (1 − λ/k)(1 − P)/(n − 1)."""
        eta, n = VARIABLE / self.measurements.k, self.measurements.n
        return not any(
            self.reduced(self.marginal(x) - eta * effects - (1 - eta) * (1 - effects) / (n - 1))
            for x, effects in enumerate(self.measurements.selected())
        )

    def attain_bound(self) -> bool:
        """Decide whether the cΠ_j sum to 1 for some c > 0, and their marginals M obey MP = (λ/k) P."""
        total = self.mapped(lambda matrices: matrices.sum(*range(self.measurements.k)))
        if not total:
            return False
        # The trace of a sum of projectors is an integer, so it has no term in λ.
        (scale,) = (total.terms[()].trace() / self.measurements.dimension).rationals()
        weight = self.measurements.n ** (self.measurements.k - 1) / scale
        return total == scale and not any(
            self.reduced((self.marginal(x) * weight - VARIABLE / self.measurements.k) * effects)
            for x, effects in enumerate(self.measurements.selected())
        )


def in_variable(polynomial: fmpq_poly) -> Polynomial:
    return sum((VARIABLE**power * value for power, value in enumerate(polynomial.coeffs())), Polynomial())
