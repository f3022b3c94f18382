"""A second checker of `proof.json`, in SymPy's dense exact matrices. It shares only the reader with the product."""

import json

from sympy import Matrix, Rational, eye, zeros

from artifact.programs.reader import read_problem


def is_semidefinite(matrix):
    """The coefficients of the characteristic polynomial alternate in sign."""
    return not matrix.rows or all(coefficient >= 0 for coefficient in (-matrix).charpoly().all_coeffs())


def is_semidefinite_in_turn(matrices):
    basis = eye(matrices[0].rows)
    for matrix in matrices:
        restricted = basis.T * matrix * basis
        if not is_semidefinite(restricted):
            return False
        basis *= Matrix.hstack(zeros(restricted.rows, 0), *restricted.nullspace())
    return True


class Sceptic:
    def __init__(self, path):
        problem = read_problem(path).problem
        self.sizes = [abs(size) for size in problem.block_sizes]
        self.costs = [Rational(str(cost)) for cost in problem.right_sides]
        self.constant, *self.matrices = (
            self.dense([b + 1, i + 1, j + 1, str(value)] for (b, i, j), value in matrix.items())
            for matrix in [problem.objective, *problem.equations]
        )

    def dense(self, entries):
        matrix = zeros(sum(self.sizes))
        for block, row, column, value in entries:
            i, j = (sum(self.sizes[: block - 1]) + index - 1 for index in (row, column))
            matrix[i, j] = matrix[j, i] = Rational(value)
        return matrix

    def combined(self, texts):
        weights = list(map(Rational, texts))
        total = sum((w * matrix for w, matrix in zip(weights, self.matrices, strict=True)), 0 * self.constant)
        return total, sum(w * cost for w, cost in zip(weights, self.costs, strict=True))

    def value_of_x(self, point, is_ray=False):
        faces = [self.combined(w) for w in point.get("faces", [])]
        total, value = self.combined(point["x"])
        assert not any(cost for _, cost in faces)
        assert is_semidefinite_in_turn([*(face for face, _ in faces), total if is_ray else total - self.constant])
        return value

    def value_of_y(self, point, is_ray=False):
        faces, y = list(map(self.dense, point.get("faces", []))), self.dense(point["y"])
        costs = [0] * len(self.costs) if is_ray else self.costs
        if places := point.get("adjustable"):
            units = [self.dense([[*place, 1]]) for place in places]
            system = Matrix([[(matrix * unit).trace() for unit in units] for matrix in self.matrices])
            missing = Matrix(costs) - Matrix([(matrix * y).trace() for matrix in self.matrices])
            y = sum((change * unit for change, unit in zip(system.LUsolve(missing), units, strict=True)), y)
        for face in faces:
            assert not any((matrix * face).trace() for matrix in [self.constant, *self.matrices])
        assert [(matrix * y).trace() for matrix in self.matrices] == costs
        assert is_semidefinite_in_turn([*faces, y])
        return (self.constant * y).trace()


def check_kept_proof(path, folder, solution):
    """Fail unless the kept points prove all that the solution says."""
    proof = json.loads((folder / "proof.json").read_text())
    assert (proof["status"], proof["format"]) == (solution.status, 1)
    assert ("program" not in proof) == (solution.certified_for == "the file as written")
    sceptic = Sceptic(folder / proof["program"] if "program" in proof else path)
    if solution.status == "primal_infeasible":
        assert sceptic.value_of_y(proof["ray"], is_ray=True) > 0
    elif solution.status == "dual_infeasible":
        assert sceptic.value_of_x(proof["ray"], is_ray=True) < 0
    else:
        assert "faces" not in proof["lower"] | proof["upper"]
        lower, upper = sceptic.value_of_y(proof["lower"]), sceptic.value_of_x(proof["upper"])
        assert Rational(str(solution.lower)) <= lower <= upper <= Rational(str(solution.upper))
        enclosures = [(lower, upper)] * 2
        if solution.status == "duality_gap":
            above, below = sceptic.value_of_y(proof["primal_lower"]), sceptic.value_of_x(proof["dual_upper"])
            assert below < above
            enclosures = [(above, upper), (lower, below)]
        for printed, ends in zip((solution.primal, solution.dual), enclosures, strict=True):
            value = Rational(str(printed))
            assert all(abs(value - end) * 10**solution.digits <= 2 * max(1, abs(value)) for end in ends)
