"""The projectors Π_j onto the eigenspaces of the selected sums at λ = λ_{k,n}, exactly.

Their entries lie in the tuple's field extended by λ. So Π is kept as a polynomial in the one letter λ, reduced by the
minimal polynomial of λ, whose coefficients are stacks of exact matrices.
"""

from collections.abc import Callable
from functools import reduce

from flint import fmpq_poly

from artifact.algebra.cyclotomic import ExactMatrix
from artifact.algebra.mu import lambda_minimal_polynomial, mu
from artifact.algebra.newton import characteristic_polynomials
from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.constructions.tuples import ExactTuple

_LAMBDA = monomial("λ")


def radical(polynomial: fmpq_poly) -> fmpq_poly:
    """Return the polynomial with the same zeros, all simple."""
    return polynomial // polynomial.gcd(polynomial.derivative())


class TopEigenspaces:
    """Π_j = p(S_j) on all strings j, where p is 1 at λ and 0 at the other zeros of `spectrum`.

    By default `spectrum` vanishes at all eigenvalues of all S_j, so that Π_j is the spectral projector whatever the
    tuple is, and is zero where λ is not an eigenvalue.
    """

    def __init__(self, measurements: ExactTuple, spectrum: fmpq_poly | None = None) -> None:
        self.measurements = measurements
        self.sums = measurements.selected_sums()
        self._minimal = fmpq_poly(lambda_minimal_polynomial(measurements.k, measurements.n))
        if spectrum is None:
            polynomials = characteristic_polynomials(self.sums)
            spectrum = reduce(lambda a, b: a * b // a.gcd(b), polynomials, mu(measurements.k, measurements.n))
        self.projectors = self._lagrange(radical(spectrum))

    def _lagrange(self, spectrum: fmpq_poly) -> Polynomial:
        """Evaluate q(S)/q(λ) for q = spectrum/(t − λ), by Horner's rule. Note that q(λ) = spectrum′(λ)."""
        quotient, value = Polynomial(), Polynomial()
        for coefficient in spectrum.coeffs()[:0:-1]:
            quotient = self.reduced(quotient * _LAMBDA + coefficient)
            value = value * self.sums + quotient * self.sums**0
        _, inverse, _ = spectrum.derivative().xgcd(self._minimal)
        return self.reduced(value * _in_lambda(inverse))

    def reduced(self, element: Polynomial) -> Polynomial:
        """Rewrite with the minimal polynomial of λ."""
        degree = self._minimal.degree()
        remainder = _in_lambda(fmpq_poly([0, 1]) ** degree % self._minimal)
        return element.rewritten(subword_rule(degree, lambda *_: remainder))

    def mapped(self, linear: Callable[[ExactMatrix], ExactMatrix]) -> Polynomial:
        """Apply a real-linear map, such as the trace or a mean over outcomes, to Π."""
        return Polynomial((word, linear(matrices)) for word, matrices in self.projectors.terms.items())

    def are_idempotent(self) -> bool:
        return self.reduced(self.projectors * self.projectors) == self.projectors

    def are_projectors(self) -> bool:
        """Decide whether each Π_j is Hermitian and idempotent, with trace r and S_j Π_j = λ Π_j."""
        return (
            self.mapped(ExactMatrix.adjoint) == self.projectors
            and self.are_idempotent()
            and self.mapped(ExactMatrix.trace) == self.measurements.rank
            and not self.reduced((_LAMBDA - self.sums) * self.projectors)
        )

    def marginal(self, x: int) -> Polynomial:
        """Return the mean of Π_j over all outcomes but j_x."""
        return self.mapped(lambda matrices: self.measurements.conditional_mean(matrices, x))

    def meet_criterion(self) -> bool:
        """Decide whether each marginal is (λ/k) P + (1 − λ/k)(1 − P)/(n − 1)."""
        eta, n = _LAMBDA / self.measurements.k, self.measurements.n
        return not any(
            self.reduced(self.marginal(x) - eta * effects - (1 - eta) * (1 - effects) / (n - 1))
            for x, effects in enumerate(self.measurements.selected())
        )


def _in_lambda(polynomial: fmpq_poly) -> Polynomial:
    return sum((_LAMBDA**power * value for power, value in enumerate(polynomial.coeffs())), Polynomial())
