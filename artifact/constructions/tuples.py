"""Tuples of measurements in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from flint import fmpq

from artifact.algebra.cyclotomic import Array, ExactMatrix, block, kronecker_delta


class ExactTuple:
    """k measurements with n outcomes of rank r, with effects P[a,x] = V V* / s.

    Here V = frames[x][a] is a d×r matrix, and s is the mean squared length of the columns of setting x. Leaving the
    frames unnormalised keeps square roots out of the field. Nothing is assumed of them: `definitions` tests it.
    """

    def __init__(self, frames: Iterable[ExactMatrix]) -> None:
        self.frames = tuple(frames)
        self.k = len(self.frames)
        (self.n,) = self.frames[0].stack_shape
        self.dimension, self.rank = self.frames[0].shape
        self._overlaps: dict[tuple[int, int], ExactMatrix] = {}

    @property
    def strings(self) -> Sequence[Array]:
        """All strings j as indices: a stack that depends on the outcome j_x has it along its axis x."""
        return np.ix_(*[range(self.n)] * self.k)

    @cached_property
    def lengths(self) -> list[fmpq]:
        """The mean squared length s of each setting."""
        return [(frame.adjoint() * frame).trace().mean(0).rationals()[0] / self.rank for frame in self.frames]

    @cached_property
    def has_orthogonal_frames(self) -> bool:
        """Whether V[a,x]* V[b,x] = δ_ab s: the columns of each setting are orthogonal and equally long."""
        delta = kronecker_delta(self.n, self.rank, self.frames[0].order)
        return all(
            frame.adjoint()[:, None] * frame[None, :] == delta * length
            for frame, length in zip(self.frames, self.lengths, strict=True)
        )

    def effects(self, x: int) -> ExactMatrix:
        """Return the stack of the P[a,x], indexed by a."""
        return self.frames[x] * self.frames[x].adjoint() / self.lengths[x]

    def selected(self) -> list[ExactMatrix]:
        """Return P[j_x,x] on all strings j, for each setting x."""
        return [self.effects(x)[outcomes] for x, outcomes in enumerate(self.strings)]

    def selected_sums(self) -> ExactMatrix:
        """Return the stack of all S_j = Σ_x P[j_x,x]."""
        first, *others = self.selected()
        return sum(others, first)

    def conditional_mean(self, values: ExactMatrix, x: int) -> ExactMatrix:
        """Average a function of the string j over all outcomes but j_x."""
        return values.mean(*(y for y in range(self.k) if y != x))

    def overlap(self, x: int, y: int, strings: Sequence[Any] | None = None) -> ExactMatrix:
        """Return the r×r matrices V[j_x,x]* V[j_y,y] / s_x, on these strings or on all."""
        if (x, y) not in self._overlaps:
            self._overlaps[x, y] = self.frames[x].adjoint()[:, None] * self.frames[y][None, :] / self.lengths[x]
        j = strings or self.strings
        return self._overlaps[x, y][j[x], j[y]]

    def gram(self, settings: Sequence[int], strings: Sequence[Any] | None = None) -> ExactMatrix:
        """Return the block matrix of overlaps. It is similar to the Gram matrix of the normalised frames."""
        rows = []
        for x in settings:
            rows.append([self.overlap(x, y, strings) for y in settings])
        return block(rows)

    def subtuples(self, size: int) -> list[ExactTuple]:
        return [ExactTuple(frames) for frames in combinations(self.frames, size)]

    def to_complex(self) -> Array:
        """Return the effects in double precision, with shape (k, n, d, d)."""
        frames = np.array([frame.to_complex() for frame in self.frames])
        lengths = (frames * frames.conj()).real.sum(axis=2, keepdims=True).mean(axis=(1, 3), keepdims=True)
        return frames @ (frames.conj() / lengths).swapaxes(-1, -2)


def from_bases(bases: Iterable[ExactMatrix], n: int) -> ExactTuple:
    """Return the tuple whose outcomes are spanned by n groups of neighbouring columns of each matrix."""
    return ExactTuple(basis.split_columns(n) for basis in bases)


def direct_sum(first: ExactTuple, second: ExactTuple) -> ExactTuple:
    """Return the direct sum of two tuples whose frames agree in size and, setting by setting, in length."""
    return ExactTuple(block([[v, 0 * w], [0 * v, w]]) for v, w in zip(first.frames, second.frames, strict=True))
