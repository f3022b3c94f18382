"""The tuples on which the claims are tested, by name, and what is exactly true of each."""

import fnmatch
import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from artifact.constructions import definitions, families
from artifact.constructions.tuples import ExactTuple, direct_sum
from artifact.errors import InputError


def _doubled_fourier_pair(n: int) -> ExactTuple:
    pair = families.fourier_pair(n)
    return direct_sum(pair, pair)


_BUILDERS: dict[str, Callable[[], ExactTuple]] = {
    **{f"HC{n}": partial(families.hadamard_clifford, n) for n in (2, 4, 8, 12)},
    "UM43": families.um43,
    **{f"CL({k})": partial(families.anticommuting, k) for k in range(2, 9)},
    **{f"FOU({n})": partial(families.fourier_pair, n) for n in range(2, 9)},
    **{f"FOU({n})x2": partial(_doubled_fourier_pair, n) for n in range(2, 9)},
    **{f"MUB({p},{k})": partial(families.unbiased_bases, p, k) for p in (3, 5) for k in range(2, p + 2)},
    "MUB4": families.pauli_product_bases,
}

FIXTURE_NAMES: tuple[str, ...] = tuple(_BUILDERS)


@dataclass(frozen=True)
class FixtureRecord:
    name: str
    k: int
    n: int
    rank: int
    dimension: int
    field: str
    projective: bool
    pairwise_unbiased: bool
    algebraic: bool
    spectral: bool
    sha256: str
    """Of the exact entries of the frames, in lowest terms."""


@cache
def fixture(name: str) -> ExactTuple:
    """Return a fixture. It is built once in a process, and shared."""
    if name not in _BUILDERS:
        raise InputError(f"there is no fixture {name!r}; the fixtures are {', '.join(FIXTURE_NAMES)}")
    return _BUILDERS[name]()


def named_fixtures(*patterns: str) -> dict[str, ExactTuple]:
    """Return by their names the fixtures that match these shell patterns, such as "HC[24]" or "CL(?)"."""
    found: dict[str, ExactTuple] = {}
    for pattern in patterns:
        found |= {name: fixture(name) for name in fnmatch.filter(FIXTURE_NAMES, pattern) or [pattern]}
    return found


def describe_fixture(name: str) -> FixtureRecord:
    """Build a fixture, and test each definition on all its strings of outcomes in exact arithmetic."""
    measurements = fixture(name)
    order = measurements.frames[0].order
    return FixtureRecord(
        name=name,
        k=measurements.k,
        n=measurements.n,
        rank=measurements.rank,
        dimension=measurements.dimension,
        field={2: "Q", 4: "Q(i)"}.get(order, f"Q(ζ_{order})"),
        projective=definitions.is_projective(measurements),
        pairwise_unbiased=definitions.is_pairwise_unbiased(measurements),
        algebraic=definitions.is_algebraic(measurements),
        spectral=definitions.is_spectral(measurements),
        sha256=hashlib.sha256(repr(measurements.frames).encode()).hexdigest(),
    )
