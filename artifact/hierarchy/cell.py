"""One entry of the paper's tables, and the limits on what can be asked for."""

from dataclasses import dataclass
from numbers import Integral

from artifact.errors import InputError

MAX_SIZE = 10_000
"""Of k and of n."""
MAX_LEVEL = 5


@dataclass(frozen=True, order=True)
class Cell:
    """k settings of n outcomes each, at one level of the hierarchy."""

    k: int
    n: int
    level: int

    def __post_init__(self) -> None:
        for field, name, least, most in (
            ("k", "k, the number of settings,", 2, MAX_SIZE),
            ("n", "n, the number of outcomes,", 2, MAX_SIZE),
            ("level", "the level", 1, MAX_LEVEL),
        ):
            value = getattr(self, field)
            if not isinstance(value, Integral) or int(value) < least:
                raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")
            if int(value) > most:
                raise InputError(f"{name} is {value}, past the limit of {most}")
            object.__setattr__(self, field, int(value))  # NumPy's integers would overflow

    def __str__(self) -> str:
        return f"(k, n, level) = ({self.k}, {self.n}, {self.level})"

    @property
    def name(self) -> str:
        """The stem of its files."""
        return f"k{self.k}-n{self.n}-level{self.level}"
