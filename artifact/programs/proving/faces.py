"""A program on a face of its cone, and the way back from its points. `checker` says what exposes a face."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from artifact.algebra.linear import pivot_columns
from artifact.programs.proving.echelon import Allowance, Echelon
from artifact.programs.proving.subspaces import Kernel, combination, connected_parts
from artifact.rounding import midpoint
from artifact.sdp.problem import BlockMatrix, Position, Problem, inner_product, linear_form

Lift = Literal["ray", "point", "feasible point"]
"""A ray ignores c and F_0. A point keeps the equations and the value, but is semidefinite only on the face."""

_OPERATIONS = 5_000_000
_MOST_BITS = 20_000
"""A chain of faces can square the size of a feasible point at each step."""


class PrimalFace:
    """Every feasible X has X Z = 0. These are linear equations on x, and they remove variables as well as rows."""

    def __init__(self, problem: Problem, z: BlockMatrix) -> None:
        self.problem, self.exposing = problem, z
        self._kernel = Kernel(z, problem.block_sizes)
        self._conditions = self._kernel.conditions()
        self._allowance = Allowance(_OPERATIONS)
        self._echelon = Echelon(traces(self._conditions, problem.equations), self._allowance)
        self._constants = [inner_product(condition, problem.objective) for condition in self._conditions]
        self._slopes = self._echelon.dependence()
        self._variables = [i for i in range(len(problem.equations)) if i not in self._slopes]
        self.mixes_data = self._kernel.mixes_rows or any(self._slopes.values())

    def refutation(self) -> BlockMatrix | None:
        """Return a ray on this face, if no x solves the equations."""
        weights = self._echelon.contradiction(self._constants)
        return combination(weights, self._conditions) if weights else None

    def reduced(self) -> Problem:
        """Return the program in the remaining variables. Its value lacks a constant."""
        problem = self.problem
        minors = list(map(self._kernel.minor, problem.equations))
        terms = {i: {i: fmpq(1)} for i in self._variables}
        for pivot, slope in self._slopes.items():
            for i, weight in slope.items():
                self._allowance.spend(len(minors[pivot]), weight)
                terms[i][pivot] = weight
        equations, costs = [], []
        for weights in terms.values():
            equations.append(combination(list(weights.values()), [minors[i] for i in weights]))
            costs.append(sum(weight * problem.right_sides[i] for i, weight in weights.items()))
        origin = self.lift_x([fmpq(0)] * len(terms), "point")
        objective = combination([fmpq(-1)], [self._kernel.minor(problem.slack(origin))])
        return Problem(self._kernel.block_sizes, objective, equations, costs)

    def lift_x(self, x: list[fmpq], lift: Lift) -> list[fmpq]:
        constants = [fmpq(0)] * len(self._constants) if lift == "ray" else self._constants
        solution = self._echelon.solution(constants, dict(zip(self._variables, x, strict=True)))
        return [solution[i] for i in range(len(self.problem.equations))]

    def lift_y(self, y: BlockMatrix, lift: Lift) -> BlockMatrix:
        rows = {place: index for index, place in self._kernel.free.items()}
        y = {(*rows[block, i], rows[block, j][1]): value for (block, i, j), value in y.items()}
        missing = {}
        for i in self._slopes:
            cost = 0 if lift == "ray" else self.problem.right_sides[i]
            missing[i] = cost - inner_product(self.problem.equations[i], y)
        y = combination([fmpq(1), *self._echelon.weights_for(missing)], [y, *self._conditions])
        if lift == "ray":
            return y
        return combination([fmpq(1), _multiple_needed(y, self.exposing, lift)], [y, self.exposing])


class DualFace:
    """Every feasible Y has Y Σ w_i F_i = 0, and so is V W Vᵀ for a smaller W."""

    def __init__(self, problem: Problem, w: list[fmpq]) -> None:
        self.problem, self.w = problem, w
        self.exposing = combination(w, problem.equations)
        self._kernel = Kernel(self.exposing, problem.block_sizes)
        self.mixes_data = self._kernel.mixes_rows

    def reduced(self) -> Problem:
        problem, restrict = self.problem, self._kernel.restrict
        equations = list(map(restrict, problem.equations))
        return Problem(self._kernel.block_sizes, restrict(problem.objective), equations, problem.right_sides)

    def lift_x(self, x: list[fmpq], lift: Lift) -> list[fmpq]:
        if lift == "ray":
            return x
        multiple = _multiple_needed(self.problem.slack(x), self.exposing, lift)
        return [value + multiple * weight for value, weight in zip(x, self.w, strict=True)]

    def lift_y(self, y: BlockMatrix, lift: Lift) -> BlockMatrix:
        return self._kernel.extend(y)


def traces(conditions: Sequence[BlockMatrix], matrices: Sequence[BlockMatrix]) -> list[dict[int, fmpq]]:
    """Return for each condition E the tr(E M), by the index of M."""
    users: dict[Position, list[tuple[int, fmpq]]] = defaultdict(list)
    for index, condition in enumerate(conditions):
        for position, weight in linear_form(condition).items():
            users[position].append((index, weight))
    rows: list[dict[int, fmpq]] = [defaultdict(fmpq) for _ in conditions]
    for number, matrix in enumerate(matrices):
        for position in sorted(matrix.keys() & users.keys()):
            for index, weight in users[position]:
                rows[index][number] += weight * matrix[position]
    return rows


def _multiple_needed(matrix: BlockMatrix, exposing: BlockMatrix, lift: Lift) -> fmpq:
    """Return a t with M + t S ⪰ 0, if M is definite on the kernel of S. For a "point", only scalars count."""
    needed = max(_least_multiples(matrix, exposing, lift), default=fmpq(0))
    bits = int((2 * max(needed, fmpq(1))).ceil()).bit_length()
    return fmpq(2) ** bits if bits <= _MOST_BITS else fmpq(0)


def _least_multiples(matrix: BlockMatrix, exposing: BlockMatrix, lift: Lift) -> Iterator[fmpq]:
    for part in connected_parts(matrix, exposing):
        is_exposed = any(exposing.get((part.block, row, row)) for row in part.rows)
        if is_exposed and (lift == "feasible point" or len(part.rows) == 1):
            yield _schur_bound(part.of(matrix), part.of(exposing))


def _schur_bound(matrix: fmpq_mat, exposing: fmpq_mat) -> fmpq:
    """Bound how far the Schur complement of M, outside the kernel of S, falls below 0 in units of S."""
    outside = _unit_columns(matrix.nrows(), pivot_columns(*exposing.rref()))
    null_space, nullity = exposing.numer_denom()[0].nullspace()
    inside = null_space * _unit_columns(matrix.nrows(), range(nullity))
    inside *= _unit_columns(nullity, pivot_columns(*(inside.transpose() * matrix * inside).rref()))
    on_face, coupling = inside.transpose() * matrix * inside, inside.transpose() * matrix * outside
    bits = max(entry.height_bits() for entry in [*matrix.entries(), *exposing.entries()])
    with ctx.workprec(2 * bits + 4 * matrix.nrows() + 64):
        deficit = -arb_mat(outside.transpose() * matrix * outside)
        if inside.ncols():
            deficit += arb_mat(coupling.transpose()) * _roughly_solved(on_face, arb_mat(coupling))
        if deficit.nrows() == 1 and deficit[0, 0] < 0:
            return fmpq(0)
        ratios = _roughly_solved(outside.transpose() * exposing * outside, deficit)
        largest = max(sum(map(abs, row), arb(0)).mid() for row in ratios.tolist())
    return midpoint(largest) if largest.is_finite() else fmpq(0)


def _roughly_solved(matrix: fmpq_mat, right_sides: arb_mat) -> arb_mat:
    return arb_mat(matrix).solve(right_sides, nonstop=True, algorithm="approx")


def _unit_columns(size: int, rows: Sequence[int]) -> fmpq_mat:
    columns = fmpq_mat(size, len(rows))
    for column, row in enumerate(rows):
        columns[row, column] = 1
    return columns
