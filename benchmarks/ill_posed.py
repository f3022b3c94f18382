"""Seeded ill-posed programs in integers, with answers that are known by construction."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpz_mat

Matrix = np.ndarray[Any, Any]


@dataclass(frozen=True)
class Program:
    """It has one block, and c_i = tr(F_i Y_0). An optimum is None if that side is infeasible."""

    constant: Matrix
    """F_0."""
    matrices: list[Matrix]
    y_0: Matrix
    primal: int | None
    dual: int | None

    def text(self) -> str:
        costs = " ".join(str(_trace(matrix, self.y_0)) for matrix in self.matrices)
        lines = [str(len(self.matrices)), "1", str(len(self.y_0)), costs]
        for number, matrix in enumerate([self.constant, *self.matrices]):
            lines += (f"{number} 1 {i + 1} {j + 1} {v}" for (i, j), v in np.ndenumerate(matrix) if v and i <= j)
        return "\n".join(lines) + "\n"


def _trace(first: Matrix, second: Matrix) -> int:
    return int((first * second).sum())


def _entries(size: int, *entries: tuple[int, int, int]) -> Matrix:
    matrix = np.zeros((size, size), dtype=object)
    for row, column, value in entries:
        matrix[row, column] = matrix[column, row] = value
    return matrix


def _symmetric(generator: random.Random, size: int) -> Matrix:
    return _entries(size, *((i, j, generator.randint(-2, 2)) for i in range(size) for j in range(i, size)))


def _planted(generator: random.Random) -> Program:
    """X and Y are complementary at x. Both sides have an interior: F_1 = 1, and Y = 1 is feasible."""
    size = generator.choice([2, 4])
    y = np.diag([2, 0] * (size // 2)).astype(object)
    slack = np.diag([0 if y[i, i] else generator.randint(1, 3) for i in range(size)])
    identity = np.eye(size, dtype=int).astype(object)
    matrices = [identity]
    for _ in range(size - 1):
        matrices.append(matrix := _symmetric(generator, size))
        matrix[-1, -1] += _trace(matrix, y - identity)
    constant = sum(generator.randint(-2, 2) * matrix for matrix in matrices) - slack
    return Program(constant, matrices, y, _trace(constant, y), _trace(constant, y))


def _chain(generator: random.Random, depth: int, size: int) -> list[Matrix]:
    """Return matrices whose variables must be 0, so that the first `depth` rows of X vanish one after the other."""
    return [_entries(size, (row - 1, depth, generator.choice([-1, 1, 2])), (row, row, 1)) for row in range(1, depth)]


def weakly_infeasible(generator: random.Random) -> Program:
    """A row that must vanish holds a constant. Any larger diagonal would allow it."""
    depth = generator.randint(1, 3)
    size = depth + 1
    matrices = [*_chain(generator, depth, size), _entries(size, (depth, depth, 1))]
    constant = _entries(size, (depth - 1, depth, generator.choice([-2, -1, 1, 3])))
    return _beside(Program(constant, matrices, _entries(size), None, 0), _planted(generator))


def with_a_gap(generator: random.Random) -> Program:
    """The only variable with a cost must be 0, and any loosening lets it fall to −g."""
    depth, cost, g = (generator.randint(1, 3) for _ in range(3))
    size = depth + 2
    priced = _entries(size, (depth - 1, depth, 1), (size - 1, size - 1, 1))
    matrices = [*_chain(generator, depth, size), _entries(size, (depth, depth, 1)), priced]
    constant, y_0 = (_entries(size, (size - 1, size - 1, value)) for value in (-g, cost))
    return _beside(Program(constant, matrices, y_0, 0, -cost * g), _planted(generator))


def without_interior(generator: random.Random) -> Program:
    """Variables that must be 0 have costs, and tie the rows that vanish to a program with a known optimum."""
    depth = generator.randint(1, 3)
    program = _beside(Program(_entries(depth), [], _entries(depth), 0, 0), _planted(generator))
    size = len(program.y_0)
    matrices = [*program.matrices, *_chain(generator, depth, size), _entries(size, (depth - 1, size - 1, 1))]
    ties = [(row, column, generator.randint(-1, 1)) for row in range(depth) for column in range(depth, size)]
    return replace(program, matrices=matrices, y_0=program.y_0 + _entries(size, *ties))


def _beside(first: Program, second: Program) -> Program:
    before, after = len(first.y_0), len(second.y_0)

    def joined(upper: Matrix | int, lower: Matrix | int) -> Matrix:
        matrix = _entries(before + after)
        matrix[:before, :before], matrix[before:, before:] = upper, lower
        return matrix

    def total(one: int | None, other: int | None) -> int | None:
        return None if one is None or other is None else one + other

    matrices = [joined(matrix, 0) for matrix in first.matrices] + [joined(0, matrix) for matrix in second.matrices]
    constant, y_0 = joined(first.constant, second.constant), joined(first.y_0, second.y_0)
    return Program(constant, matrices, y_0, total(first.primal, second.primal), total(first.dual, second.dual))


def _with_sides_swapped(program: Program) -> Program:
    """X runs over −F_0 plus a subspace, and Y over Y_0 plus its complement. Let each take the other's place."""
    size = len(program.y_0)
    places = [(i, j) for i in range(size) for j in range(i, size)]
    forms = []
    for matrix in program.matrices:
        forms.append([int(matrix[i, j]) * (1 + (i < j)) for i, j in places])
    vectors, count = fmpz_mat(forms).nullspace()
    matrices = []
    for vector in vectors.transpose().tolist()[:count]:
        divisor = np.gcd.reduce([int(entry) for entry in vector])
        matrices.append(_entries(size, *((*at, int(v) // int(divisor)) for at, v in zip(places, vector, strict=True))))
    shift = _trace(program.constant, program.y_0)
    primal, dual = (None if value is None else shift - value for value in (program.dual, program.primal))
    return Program(-program.y_0, matrices, -program.constant, primal, dual)


def _unimodular(generator: random.Random, size: int) -> tuple[Matrix, Matrix]:
    """Return an integer matrix and its inverse."""
    matrix, inverse = (np.eye(size, dtype=int).astype(object) for _ in range(2))
    for _ in range(2 * size):
        (i, j), sign = generator.sample(range(size), 2), generator.choice([-1, 1])
        matrix[i] += sign * matrix[j]
        inverse[:, j] -= sign * inverse[:, i]
    return matrix, inverse


def _in_another_basis(generator: random.Random, program: Program) -> Program:
    """Change the basis of the block, and that of the variables."""
    turn, back = _unimodular(generator, len(program.y_0))
    mixing, _ = _unimodular(generator, len(program.matrices))
    matrices = [turn @ matrix @ turn.T for matrix in np.tensordot(mixing, np.array(program.matrices), 1)]
    return replace(
        program, constant=turn @ program.constant @ turn.T, matrices=matrices, y_0=back.T @ program.y_0 @ back
    )


KINDS = weakly_infeasible, with_a_gap, without_interior


def seeded_program(seed: int) -> tuple[str, Program]:
    """Every other seed changes the basis, and every other pair of seeds swaps the sides."""
    generator = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    name, program = kind.__name__.replace("_", " "), kind(generator)
    if seed // 2 % 2:
        program = _with_sides_swapped(program)
    if seed % 2:
        return f"{name}, in another basis", _in_another_basis(generator, program)
    return name, program


def is_right(solution: Any, program: Program) -> bool:
    """Is it the status that is due, with every digit that it claims, and with bounds that hold?"""
    if program.primal is None or program.dual is None:
        return bool(solution.status == ("primal_infeasible" if program.primal is None else "dual_infeasible"))
    if solution.status != ("optimal" if program.primal == program.dual else "duality_gap"):
        return False
    if solution.certified and not solution.lower <= program.dual <= program.primal <= solution.upper:
        return False
    pairs = (solution.primal, program.primal), (solution.dual, program.dual)
    return all(abs(Fraction(found) - known) * 10**solution.digits <= max(1, abs(known)) for found, known in pairs)
