"""The constructions by the names that users give them, with their defaults and limits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from artifact.algebra.cyclotomic import Array
from artifact.constructions import families
from artifact.constructions.hadamard import is_prime_power, require_hadamard
from artifact.constructions.tuples import ExactTuple
from artifact.errors import InputError

NAMES = "hadamard-clifford", "um43", "clifford", "fourier", "mub"

MAX_ENTRIES = 20_000_000
"""The limit on k·n·d², which is 320 MB of complex doubles."""

_HOPELESS = 10_000
"""No k or n above this is within the limit, so it is refused before anything is factored or raised to its power."""


@dataclass(frozen=True)
class _Plan:
    k: int
    n: int
    dimension: int
    build: Callable[[], ExactTuple]


def _plan(name: str, outcomes: int | None, settings: int | None) -> _Plan:
    if name == "hadamard-clifford":
        n = outcomes or 4
        require_hadamard(n)
        return _Plan(3, n, n * 2 ** ((n - 1) // 2), partial(families.hadamard_clifford, n))
    if name == "um43":
        return _Plan(4, 4, 8, families.um43)
    if name == "clifford":
        k = settings or 3
        return _Plan(k, 2, 2 ** (k // 2), partial(families.anticommuting, k))
    n = outcomes or 3
    if name == "fourier":
        return _Plan(2, n, n, partial(families.fourier_pair, n))
    k = settings or n + 1
    if not is_prime_power(n):
        raise InputError(f"mub needs a number of outcomes that is a prime power, and {n} is not one")
    if k > n + 1:
        raise InputError(f"there are at most {n + 1} mutually unbiased bases in dimension {n}, not {k}")
    return _Plan(k, n, n, partial(families.unbiased_bases, n, k))


def construct(name: str, outcomes: int | None = None, settings: int | None = None) -> Array:
    """Return the effects of a construction as a complex array of shape (k, n, d, d).

    A family that fixes its number of outcomes or of settings accepts only that number. Raises InputError, before
    anything is built, if the tuple does not exist or has more than `MAX_ENTRIES` entries.
    """
    if name not in NAMES:
        raise InputError(f"there is no construction {name!r}; choose one of {', '.join(NAMES)}")
    too_large = InputError(f"this {name} tuple is too large: the limit is {MAX_ENTRIES:,} entries k·n·d²")
    for option, value in (("outcomes", outcomes), ("settings", settings)):
        if value is not None and value < 2:
            raise InputError(f"the number of {option} must be at least 2, not {value}")
        if value is not None and value > _HOPELESS:
            raise too_large
    plan = _plan(name, outcomes, settings)
    for option, value, planned in (("outcomes", outcomes, plan.n), ("settings", settings, plan.k)):
        if value not in (None, planned):
            raise InputError(f"{name} always has {planned} {option}, not {value}")
    if plan.k * plan.n * plan.dimension**2 > MAX_ENTRIES:
        raise too_large
    return plan.build().to_complex()
