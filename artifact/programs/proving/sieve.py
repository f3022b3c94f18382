"""The faces that the signs and zeros of the data show, after Sieve-SDP (Zhu, Pataki and Tran-Dinh).

Each function returns what exposes a face, or a ray that refutes that side, or None.
"""

from collections import defaultdict

from flint import fmpq

from artifact.programs.proving.subspaces import Index, combination, is_semidefinite
from artifact.sdp.problem import BlockMatrix, Problem


def sieve_primal(problem: Problem) -> BlockMatrix | None:
    """Find entries on the diagonal of X, alone or in opposite pairs, whose sum is a constant that is not positive."""
    exposing = []
    for z in _constant_sums(problem):
        constant = -sum(weight * problem.objective.get(position, 0) for position, weight in z.items())
        if constant < 0:
            return z
        if constant == 0:
            exposing.append(z)
    return combination([fmpq(1)] * len(exposing), exposing) or None


def _constant_sums(problem: Problem) -> list[BlockMatrix]:
    forms: dict[Index, dict[int, fmpq]] = defaultdict(dict)
    for number, equation in enumerate(problem.equations):
        for (block, row, column), value in equation.items():
            if row == column and value:
                forms[block, row][number] = value

    sums = []
    # Entries that are multiples of one form, by their sign, with the weights that bring them to one scale.
    multiples: dict[tuple[tuple[int, int, int], ...], dict[bool, list[BlockMatrix]]] = {}
    for block, size in enumerate(problem.block_sizes):
        for row in range(abs(size)):
            if not (form := forms.get((block, row))):
                sums.append({(block, row, row): fmpq(1)})
                continue
            first = next(iter(form.values()))
            ratios = [(number, value / first) for number, value in form.items()]
            shape = tuple((number, int(ratio.p), int(ratio.q)) for number, ratio in ratios)
            multiples.setdefault(shape, {True: [], False: []})[first > 0].append({(block, row, row): 1 / abs(first)})
    for by_sign in multiples.values():
        if by_sign[True] and by_sign[False]:
            tightest = {sign: max(entries, key=problem.dual_value) for sign, entries in by_sign.items()}
            for sign, entries in by_sign.items():
                sums += (entry | tightest[not sign] for entry in entries)
    return sums


def sieve_dual(problem: Problem) -> list[fmpq] | None:
    """Find equations tr(F_i Y) = c_i in which ±F_i is semidefinite and ±c_i is not positive."""
    w = [fmpq(0)] * len(problem.equations)
    for index, (equation, cost) in enumerate(zip(problem.equations, problem.right_sides, strict=True)):
        for sign in fmpq(1), fmpq(-1):
            if (equation or cost) and sign * cost <= 0 and _has_semidefinite_signs(equation, sign):
                if not is_semidefinite(combination([sign], [equation])):
                    continue
                if cost:
                    return [sign if other == index else fmpq(0) for other in range(len(w))]
                w[index] = sign
    return w if any(w) else None


def _has_semidefinite_signs(matrix: BlockMatrix, sign: fmpq) -> bool:
    """A quick test that most matrices fail."""
    for block, row, column in matrix:
        if sign * matrix.get((block, row, row), 0) <= 0 or sign * matrix.get((block, column, column), 0) <= 0:
            return False
    return True
