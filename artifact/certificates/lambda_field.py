"""The real field Q(λ_{k,n}), and recognising its elements from their digits."""

from dataclasses import dataclass

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat

from artifact.algebra.mu import lambda_enclosure, lambda_minimal_polynomial
from artifact.rounding import to_float

_EVIDENCE_DIGITS = 10
"""How many digits a relation must explain beyond those that its own coefficients could."""


class LambdaField:
    def __init__(self, k: int, n: int, digits: int) -> None:
        self.modulus = fmpq_poly(lambda_minimal_polynomial(k, n))
        self.root = lambda_enclosure(k, n, digits)[1]
        self.generator = self.element(fmpq_poly([0, 1]))
        self._integer = fmpq_poly([-n, n])
        """n(λ − 1) is an algebraic integer."""

    def element(self, value: fmpq_poly | fmpq | int) -> "FieldElement":
        return FieldElement(self, fmpq_poly(value) % self.modulus)

    def recognise(self, value: fmpq, digits: int) -> "FieldElement":
        """Return the simple element that agrees with `value` to `digits` places, or raise ArithmeticError.

        It is sought as a quotient, which needs far fewer digits than its coefficients in the powers of λ do.
        """
        powers = [self._integer(self.root) ** power for power in range(self.modulus.degree())]
        top, bottom = (self.element(fmpq_poly(part)(self._integer)) for part in simple_quotient(value, powers, digits))
        return top * (1 / bottom)


def simple_quotient(value: fmpq, basis: list[fmpq], digits: int) -> tuple[list[fmpz], list[fmpz]]:
    """Find small integers p and q with value = Σ p_i basis_i / Σ q_i basis_i to `digits` places, by LLL.

    Raises ArithmeticError if there are none.
    """
    numbers = [*basis, *(-value * number for number in basis)]
    scale = 10**digits / max(map(abs, basis))
    lattice = []
    for i, number in enumerate(numbers):
        lattice.append([*(int(i == j) for j in range(len(numbers))), (number * scale).floor()])
    *shortest, _ = fmpz_mat(lattice).lll().tolist()[0]
    top, bottom = shortest[: len(basis)], shortest[len(basis) :]
    if not any(bottom) or max(map(abs, shortest)) ** len(numbers) > 10 ** (digits - _EVIDENCE_DIGITS):
        raise ArithmeticError(f"{to_float(value):.12g} is not recognised from {digits} digits")
    return top, bottom


@dataclass(slots=True)  # a frozen one takes longer to make
class FieldElement:
    field: LambdaField
    polynomial: fmpq_poly
    """In λ, reduced."""

    def __add__(self, other: "FieldElement | fmpq | int") -> "FieldElement":
        return FieldElement(self.field, self.polynomial + _polynomial(other))

    def __mul__(self, other: "FieldElement | fmpq | int") -> "FieldElement":
        return FieldElement(self.field, self.polynomial * _polynomial(other) % self.field.modulus)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "FieldElement":
        return FieldElement(self.field, -self.polynomial)

    def __sub__(self, other: "FieldElement | fmpq | int") -> "FieldElement":
        return self + -other

    def __rtruediv__(self, other: fmpq | int) -> "FieldElement":
        return FieldElement(self.field, self.polynomial.xgcd(self.field.modulus)[1] * other)

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __float__(self) -> float:
        return to_float(self.approximation())

    def approximation(self) -> fmpq:
        return self.polynomial(self.field.root)


def _polynomial(value: FieldElement | fmpq | int) -> fmpq_poly | fmpq | int:
    return value.polynomial if isinstance(value, FieldElement) else value
