"""SDPA-GMP's parameters."""

import math
from dataclasses import dataclass

from artifact.errors import InputError

MAX_DIGITS = 300
"""SDPA holds its tolerance as a double."""


def require_digits(digits: int) -> None:
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"the number of digits must be from 1 to {MAX_DIGITS}, not {digits}")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The first eleven lines of SDPA's parameter file, in their order. The defaults suit the hierarchy."""

    max_iteration: int
    epsilon_star: float
    lambda_star: float = 10.0
    omega_star: float = 2.0
    lower_bound: float = -1e5
    upper_bound: float = 1e5
    beta_star: float = 0.05
    beta_bar: float = 0.2
    gamma_star: float = 0.9
    epsilon_dash: float
    precision: int

    @classmethod
    def for_digits(cls, digits: int) -> "Parameters":
        """Ask for a relative gap and residuals under 10^−digits."""
        tolerance = float(f"1e-{digits}")
        return cls(
            max_iteration=2 * digits + 100,
            epsilon_star=tolerance,
            epsilon_dash=tolerance,
            precision=max(256, math.ceil(7.5 * digits)),
        )

    @property
    def printed_digits(self) -> int:
        """Decimal digits that carry the whole working precision."""
        return math.ceil(self.precision * math.log10(2))

    def text(self) -> str:
        """Return the parameter file. Its last four lines are the print formats of x, X, Y and the log."""
        lines = [f"{value} {name}" for name, value in vars(self).items()]
        lines += [f"%+.{self.printed_digits}Fe print_{name}" for name in ("x", "X", "Y", "log")]
        return "\n".join(lines) + "\n"
