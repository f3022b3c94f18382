"""Facial reduction: from a program with no interior point to a smaller one that has some, and back."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from flint import fmpq

from artifact.programs.proving.checker import DualPoint, PrimalPoint
from artifact.programs.proving.echelon import TooCostlyError
from artifact.programs.proving.faces import DualFace, Lift, PrimalFace
from artifact.programs.proving.hidden import RoughSolver, hidden_dual, hidden_primal
from artifact.programs.proving.sieve import sieve_dual, sieve_primal
from artifact.sdp.problem import BlockMatrix, Problem

Side = Literal["primal", "dual"]


@dataclass(frozen=True)
class Reduction:
    stated: Problem
    reduced: Problem
    faces: tuple[PrimalFace | DualFace, ...] = ()
    ray: PrimalPoint | DualPoint | None = None
    """Of the stated program, if the reduction has refuted one side."""
    by_signs: bool = True
    """Did the signs and zeros of the stated data show every face, and not those of their sums?"""

    @cached_property
    def offset(self) -> fmpq:
        """What the value of the reduced program lacks."""
        x = [fmpq(0)] * len(self.reduced.equations)
        for face in reversed(self.faces):
            x = face.lift_x(x, "point" if isinstance(face, PrimalFace) else "ray")
        return self.stated.primal_value(x)

    def lift_x(self, x: list[fmpq], lift: Lift) -> list[fmpq]:
        return _lifted_x(self.faces, x, lift)

    def lift_y(self, y: BlockMatrix, lift: Lift) -> BlockMatrix:
        return _lifted_y(self.faces, y, lift)

    def primal_faces(self) -> list[BlockMatrix]:
        """Return the matrices Z, in the blocks of the stated program."""
        faces = self.faces
        return [
            _lifted_y(faces[:i], face.exposing, "ray") for i, face in enumerate(faces) if isinstance(face, PrimalFace)
        ]

    def dual_faces(self) -> list[list[fmpq]]:
        """Return the vectors w, in the variables of the stated program."""
        faces = self.faces
        return [_lifted_x(faces[:i], face.w, "ray") for i, face in enumerate(faces) if isinstance(face, DualFace)]

    def on(self, face: PrimalFace | DualFace, reduced: Problem, is_sieved: bool) -> "Reduction":
        by_signs = self.by_signs and is_sieved and not any(earlier.mixes_data for earlier in self.faces)
        return Reduction(self.stated, reduced, (*self.faces, face), None, by_signs)

    def has_faces_of(self, other: "Reduction") -> bool:
        mine, theirs = [face.exposing for face in self.faces], [face.exposing for face in other.faces]
        return mine == theirs and self.reduced == other.reduced and self.ray == other.ray

    def sides_without_interior(self) -> list[Side]:
        """An equality that is written as two inequalities does no harm, and so a face of scalars does not count."""
        sides: list[Side] = []
        for face in self.faces:
            side: Side = "primal" if isinstance(face, PrimalFace) else "dual"
            if side not in sides and not _is_scalar(face.exposing, face.problem):
                sides.append(side)
        return sides


def reduce_for(side: Side, problem: Problem, solvers: Mapping[Side, RoughSolver]) -> Reduction:
    """Return a reduction that keeps the optimum of this side. Hidden faces are sought on the sides that have a solver.

    The faces of this side come first, and keep its feasible points. Once it has an interior, the two optima are equal,
    and so the faces of the other side keep both.
    """
    reduction = Reduction(problem, problem)
    order: list[Side] = ["primal", "dual"] if side == "primal" else ["dual", "primal"]
    for current in order:
        step = _primal_step if current == "primal" else _dual_step
        with suppress(TooCostlyError):
            while not reduction.ray and (smaller := step(reduction, solvers.get(current))):
                reduction = smaller
    return reduction


def _primal_step(reduction: Reduction, solver: RoughSolver | None) -> Reduction | None:
    problem = reduction.reduced
    sieved = sieve_primal(problem)
    z = sieved or (solver and hidden_primal(problem, solver))
    if not z:
        return None
    if problem.dual_value(z) > 0:
        return replace(reduction, ray=DualPoint(reduction.lift_y(z, "ray"), reduction.primal_faces()))
    face = PrimalFace(problem, z)
    if ray := face.refutation():
        refuted = reduction.on(face, problem, bool(sieved))
        return replace(refuted, ray=DualPoint(reduction.lift_y(ray, "ray"), refuted.primal_faces()))
    return reduction.on(face, face.reduced(), bool(sieved))


def _dual_step(reduction: Reduction, solver: RoughSolver | None) -> Reduction | None:
    problem = reduction.reduced
    sieved = sieve_dual(problem)
    w = sieved or (solver and hidden_dual(problem, solver))
    if not w:
        return None
    if problem.primal_value(w) < 0:
        return replace(reduction, ray=PrimalPoint(reduction.lift_x(w, "ray"), reduction.dual_faces()))
    face = DualFace(problem, w)
    return reduction.on(face, face.reduced(), bool(sieved))


def _is_scalar(exposing: BlockMatrix, problem: Problem) -> bool:
    """Does it lie in rows of the program that have no entry off the diagonal?"""
    rows = {(block, row) for block, row, _ in exposing}
    for matrix in problem.objective, *problem.equations:
        if any(i != j and ((block, i) in rows or (block, j) in rows) for block, i, j in matrix):
            return False
    return all(row == column for _, row, column in exposing)


def _lifted_x(faces: tuple[PrimalFace | DualFace, ...], x: list[fmpq], lift: Lift) -> list[fmpq]:
    for face in reversed(faces):
        x = face.lift_x(x, lift)
    return x


def _lifted_y(faces: tuple[PrimalFace | DualFace, ...], y: BlockMatrix, lift: Lift) -> BlockMatrix:
    for face in reversed(faces):
        y = face.lift_y(y, lift)
    return y
