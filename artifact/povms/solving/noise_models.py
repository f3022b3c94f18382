"""The one semidefinite program behind all five noise models.

Primal: maximise η such that G_j ⪰ 0, Σ_j G_j = 1, and D(a|x) = Σ_{j: j_x = a} G_j − η A(a|x) is in a cone of noise.
Dual:   minimise Tr Y such that Y ⪰ Σ_x W(j_x|x) for all j, ⟨W, A⟩ ≥ 1, and ⟨W, D⟩ ≥ 0 on that cone.

Summing D over a gives (1 − η)·1, so η ≤ 1 needs no constraint of its own.

For an assemblage, A is d·σ and the noise is generalised. Only the trace of Σ_j G_j is fixed, so Y is a multiple of 1.
"""

import math
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from scipy import sparse

from artifact.errors import InputError
from artifact.povms.operators import Array
from artifact.povms.solving.coordinates import Coordinates, coordinates
from artifact.povms.solving.strings import Support, selection_matrix

NOISE_MODELS = ("generalised", "depolarising", "random", "probabilistic", "jointly-measurable")


def noise_model(name: str) -> str:
    """Return the name as `NOISE_MODELS` spells it."""
    model = name.lower().replace("iz", "is").replace("_", "-").replace(" ", "-")
    model = "generalised" if model == "general" else model  # as Ket.jl calls it
    if model not in NOISE_MODELS:
        raise InputError(f"unknown noise model {name!r}; choose from {', '.join(NOISE_MODELS)}")
    return model


@dataclass(frozen=True)
class Program:
    """The cone of noise is D = operator_noiseᵀ H + (scalar_noiseᵀ q)·1, for matrices H ⪰ 0 and numbers q ≥ 0."""

    noise: str
    outcomes: tuple[int, ...]
    effects: Array
    """All effects, setting after setting. Exact ones are held as the real matrices Re A + Im A."""
    support: Support | None = None
    """The only strings that the parent may use, and on which the witness must hold. None means all."""
    is_assemblage: bool = False
    probabilities: Array | None = None
    """For one block of a tuple, the trivial noise of the whole."""

    @property
    def dimension(self) -> int:
        return self.effects.shape[-1]

    def by_setting(self, values: Array) -> list[Array]:
        return np.split(values, np.cumsum(self.outcomes)[:-1])

    @property
    def coordinates(self) -> Coordinates:
        return coordinates(self.dimension, np.iscomplexobj(self.effects))

    @property
    def all_strings(self) -> int:
        return math.prod(self.outcomes)

    @cached_property
    def indices(self) -> Array:
        return self.support.indices if self.support else np.arange(self.all_strings)

    @cached_property
    def selection(self) -> Any:
        return selection_matrix(self.outcomes, self.indices)

    @cached_property
    def trivial_noise(self) -> Array:
        """Probabilities p(a|x) such that the model admits the noise p(a|x)·1."""
        if self.probabilities is not None:
            return self.probabilities
        if self.noise == "depolarising":
            return np.trace(self.effects, axis1=1, axis2=2).real / self.dimension
        one = self.effects.real.flat[0] ** 0  # in the arithmetic of the effects
        return np.array([one / n for n in self.outcomes for _ in range(n)])

    @cached_property
    def trivial_parent(self) -> Array:
        """Probabilities of the strings that measure that noise jointly: on all strings, Π_x p(j_x|x)."""
        if self.support:
            return self.support.weights
        return reduce(np.multiply.outer, self.by_setting(self.trivial_noise)).ravel()

    @cached_property
    def operator_noise(self) -> Any:
        if self.noise == "jointly-measurable":
            return self.selection
        return sparse.eye_array(len(self.effects) if self.noise == "generalised" else 0, len(self.effects))

    @cached_property
    def scalar_noise(self) -> Array:
        if self.noise in ("depolarising", "random"):
            return self.trivial_noise[None]
        return np.eye(len(self.effects) if self.noise == "probabilistic" else 0, len(self.effects), dtype=int)

    @cached_property
    def inequalities(self) -> Any:
        """The dual's matrix inequalities, as rows over (W, Y): one for each G_j, then one for each H."""
        ones = np.ones((self.selection.shape[0], 1))
        return sparse.block_array([[-self.selection, ones], [self.operator_noise, None]], format="csr")

    @cached_property
    def scalar_inequalities(self) -> Array:
        """As rows over the coordinates of (W, Y): ⟨W, A⟩, which is at least 1, then one for each q."""
        identity = self.coordinates.of(np.eye(self.dimension))
        rows = np.vstack([self.coordinates.of(self.effects).ravel(), np.kron(self.scalar_noise, identity)])
        return np.pad(rows, [(0, 0), (0, identity.size)])

    @cached_property
    def witness_space(self) -> Any:
        """Orthonormal columns that span the coordinates of (W, Y) that a witness may have."""
        if not self.is_assemblage:
            return sparse.eye_array(len(self.cost))
        identity = self.coordinates.of(np.eye(self.dimension) / math.sqrt(self.dimension))
        return sparse.block_diag([sparse.eye_array(len(self.cost) - identity.size), sparse.csr_array(identity.T)])

    @cached_property
    def cost(self) -> Array:
        """Tr Y, as such a row."""
        identity = self.coordinates.of(np.eye(self.dimension))[0]
        return np.pad(identity, (len(self.effects) * len(identity), 0))


@dataclass(frozen=True)
class Iterate:
    """A solver's answer, which meets the constraints only nearly."""

    witness: Array
    """All W, then Y."""
    operators: Array
    """All G_j, then all H."""
    scalars: Array
    """η, then all q."""


def combine(rows: Any, matrices: Array) -> Array:
    """Return one linear combination of the matrices for each row."""
    d = matrices.shape[-1]
    return (rows @ matrices.reshape(-1, d * d)).reshape(-1, d, d)
