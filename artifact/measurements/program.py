"""The one semidefinite program behind all five noise models.

Primal: maximise η such that G_j ⪰ 0, Σ_j G_j = 1, and D(a|x) = Σ_{j: j_x = a} G_j − η A(a|x) is in a cone of noise.
Dual:   minimise Tr Y such that Y ⪰ Σ_x W(j_x|x) for all j, ⟨W, A⟩ ≥ 1, and ⟨W, D⟩ ≥ 0 on that cone.

Summing D over a gives (1 − η)·1, so η ≤ 1 needs no constraint of its own.
"""

import math
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from scipy import sparse

from artifact.errors import InputError
from artifact.measurements.operators import Array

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

    @property
    def dimension(self) -> int:
        return self.effects.shape[-1]

    def by_setting(self, values: Array) -> list[Array]:
        return np.split(values, np.cumsum(self.outcomes)[:-1])

    @cached_property
    def selection(self) -> Any:
        """The sparse matrix that sends W to the sums Σ_x W(j_x|x). Its transpose takes the marginals of a parent."""
        k, strings = len(self.outcomes), math.prod(self.outcomes)
        columns = np.indices(self.outcomes).reshape(k, strings).T + np.cumsum((0, *self.outcomes[:-1]))
        return sparse.csr_array((np.ones(columns.size), columns.ravel(), k * np.arange(strings + 1)))

    @cached_property
    def trivial_noise(self) -> Array:
        """Probabilities p(a|x) such that the model admits the noise p(a|x)·1."""
        if self.noise == "depolarising":
            return np.trace(self.effects, axis1=1, axis2=2).real / self.dimension
        one = self.effects.real.flat[0] ** 0  # in the arithmetic of the effects
        return np.array([one / n for n in self.outcomes for _ in range(n)])

    @cached_property
    def trivial_parent(self) -> Array:
        """The probabilities Π_x p(j_x|x), which measure that noise jointly."""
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


def hermitian_basis(d: int, is_complex: bool) -> Any:
    """Return as sparse rows a basis of the Hermitian or symmetric matrices, with entries 1 and ±i, in SCS's order."""
    elements = [
        {row * d + column: entry, column * d + row: np.conj(entry)}
        for column in range(d)
        for row in range(column, d)
        for entry in ((1.0, 1j) if is_complex and row != column else (1.0,))
    ]
    rows, places, entries = zip(*((i, *item) for i, e in enumerate(elements) for item in e.items()), strict=True)
    return sparse.csr_array((entries, (rows, places)))
