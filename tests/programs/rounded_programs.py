"""Seeded programs with a known answer, computed in doubles and written as modelling tools write them.

`python -m tests.programs.rounded_programs [COUNT]` solves 200 of them, each in four ways, and fails on a wrong answer.
"""

import itertools
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from artifact.programs.solving import solve

DOUBLE_FORMATS = ["%r", "%.15g", "%.16e", "%.18e", "%.17g", "%1.15f", "%1.18f", "%1.25f", "%1.40f"]
SHORT_FORMATS = ["%.6g", "%.6f", "%.8e", "%.10f", "%.12g"]
Z, X = np.diag([1.0, -1]), np.array([[0, 1.0], [1, 0]])


@dataclass(frozen=True)
class Program:
    """A block has the shape (m + 1, n, n), with F_0 first. An equality (b, a_1, …, a_m) means a·x = b."""

    costs: np.ndarray
    blocks: list
    equalities: np.ndarray
    answer: float | str


def symmetric(random, *shape):
    matrices = random.normal(size=(*shape, shape[-1]))
    return (matrices + matrices.swapaxes(-1, -2)) / 2


def turned(random, matrices):
    turn = np.linalg.qr(random.normal(size=matrices.shape[-2:]))[0]
    return turn @ matrices @ turn.T


def planted(random):
    """X and Y are complementary by construction, so x is optimal. Two of the equalities are redundant."""
    count, size = random.integers(4, 7), random.integers(3, 5)
    x, matrices = random.normal(size=count), symmetric(random, count, size)
    in_slack = np.arange(size) < random.integers(1, size)
    slack, y = (np.diag(random.uniform(0.5, 2, size) * support) for support in (in_slack, ~in_slack))
    left = random.normal(size=(2, count))
    costs = np.einsum("mij,ij->m", matrices, y) + random.normal(size=2) @ left
    block = turned(random, np.array([np.tensordot(x, matrices, 1) - slack, *matrices]))
    left = np.vstack([left, random.normal(size=(2, 2)) @ left])
    return Program(costs, [block], np.column_stack([left @ x, left]), costs @ x)


def without_interior(random):
    """Every X has the same kernel, which the rounding tilts."""
    program = planted(random)
    return replace(program, blocks=[turned(random, np.pad(program.blocks[0], [(0, 0), (0, 1), (0, 1)]))])


def joint_measurability(random):
    """The least −η at which two noisy qubit observables are compatible, for Bloch vectors a and b."""
    first = random.uniform(0, np.pi)
    angles = first, first + random.uniform(0.4, 2.7)
    units = np.array([[[1.0, 0], [0, 0]], X, [[0, 0], [0, 1.0]]])
    blocks = [np.zeros((14, 2, 2)) for _ in range(4)]
    for string, block in enumerate(blocks):
        block[2 + 3 * string : 5 + 3 * string] = units
    equalities = []
    for setting, outcome in itertools.product(range(2), repeat=2):
        half = (angles[setting] + np.pi * outcome) / 2
        effect = np.outer(*[[np.cos(half), np.sin(half)]] * 2)
        marginal = sum(block for string, block in enumerate(blocks) if (string >> setting) % 2 == outcome)
        marginal[0], marginal[1] = np.eye(2) / 2, np.eye(2) / 2 - effect
        equalities += [marginal[:, 0, 0], marginal[:, 0, 1], marginal[:, 1, 1]]
    half = (angles[1] - angles[0]) / 2
    return Program(-np.eye(13)[0], blocks, np.array(equalities), -1 / (np.cos(half) + np.sin(half)))


def membership(random, excess=0.0):
    """Are these the inner products of four unit vectors? They lie in a plane, so the answer is only just yes."""
    angles = random.uniform(0, np.pi, 4)
    pairs = list(itertools.combinations(range(4), 2))
    block = np.zeros((7, 4, 4))
    block[0] = -np.eye(4)
    for variable, (i, j) in enumerate(pairs, 1):
        block[variable, i, j] = block[variable, j, i] = 1
    products = np.array([np.cos(angles[i] - angles[j]) for i, j in pairs]) * (1 + excess)
    left = np.vstack([np.eye(6), random.integers(-1, 2, (2, 6))])
    answer = "primal_infeasible" if excess else 0.0
    return Program(np.zeros(6), [block], np.column_stack([left @ products, left]), answer)


def outside(random):
    return membership(random, excess=0.003)


def clashing(random):
    program = planted(random)
    program.equalities[-1, 0] += 0.02
    return replace(program, answer="primal_infeasible")


def unbounded(random):
    """One more variable lowers the cost and only adds to X."""
    program = planted(random)
    (block,) = program.blocks
    block = np.array([*block, turned(random, np.diag(random.uniform(0.5, 2, len(block[0]))))])
    equalities = np.pad(program.equalities, [(0, 0), (0, 1)])
    return Program(np.append(program.costs, -random.uniform(0.5, 2)), [block], equalities, "dual_infeasible")


KINDS = [planted, without_interior, joint_measurability, membership, outside, clashing, unbounded]


def with_redundant_variable(random, program):
    weights = random.normal(size=len(program.costs))
    blocks = [np.array([*block, np.tensordot(weights, block[1:], 1)]) for block in program.blocks]
    equalities = np.column_stack([program.equalities, program.equalities[:, 1:] @ weights])
    return Program(np.append(program.costs, program.costs @ weights), blocks, equalities, program.answer)


def inequalities(random, equalities, style):
    """Return blocks that say the equalities. One of the shape (m + 1, n) is diagonal."""
    if style == "one sum":  # every a·x ≥ b, and their sum ≤ that of the b: there are no pairs to find
        return [np.vstack([equalities, -equalities.sum(axis=0)]).T]
    rows = np.vstack([equalities, -equalities])
    if style == "plain":
        return [rows.T]
    rows = random.permutation(rows * random.uniform(0.3, 3, (len(rows), 1)))
    return [row[:, None, None] for row in rows] if style == "1×1 blocks" else [rows.T]


def file_text(costs, blocks, number_format):
    def printed(value):
        return number_format % float(value)

    sizes = [block.shape[1] * (1 if block.ndim == 3 else -1) for block in blocks]
    lines = [str(len(costs)), str(len(sizes)), " ".join(map(str, sizes)), " ".join(map(printed, costs))]
    for number, block in enumerate(blocks, 1):
        for (matrix, *place), value in np.ndenumerate(block):
            if value and place[0] <= place[-1]:
                lines.append(f"{matrix} {number} {place[0] + 1} {place[-1] + 1} {printed(value)}")
    return "\n".join(lines) + "\n"


def spellings(seed):
    """Yield a name, a text, the answer and its tolerance, for each of four ways to write one program."""
    random = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    program = kind(random)
    formats = [*random.choice(DOUBLE_FORMATS, 3, replace=False), random.choice(SHORT_FORMATS)]
    styles = random.permutation(["plain", "scaled and shuffled", "1×1 blocks", "one sum"])
    for number_format, style in zip(map(str, formats), styles, strict=True):
        is_redundant = random.random() < 0.5
        variant = with_redundant_variable(random, program) if is_redundant else program
        text = file_text(variant.costs, variant.blocks + inequalities(random, variant.equalities, style), number_format)
        name = f"{seed}: {kind.__name__}, {style}, {number_format}{', a redundant variable' * is_redundant}"
        yield name, text, program.answer, 1e-9 if number_format in DOUBLE_FORMATS else 1e-2


def verdict(solution, answer, tolerance):
    """An optimum is wrong unless it has every digit that it claims, or all but one of those that it "about" carries.

    It is coarse if it claims so few that it misses the tolerance.
    """
    if solution.status == "not_converged":
        return "no answer"
    if isinstance(answer, str) or solution.status != "optimal":
        return "right" if solution.status == answer else "wrong"
    digits = solution.digits
    for note in solution.notes:
        if "carry about" in note:
            digits = int(note.split("carry about ")[1].split()[0]) - 1
    error = abs(float(solution.primal) - answer) / max(1, abs(answer))
    if error > 10.0**-digits:
        return "wrong"
    return "right" if error <= tolerance else "coarse"


def trial(seeds, folder):
    """Yield the name of each file, its verdict and its solution."""
    for seed in seeds:
        for name, text, answer, tolerance in spellings(seed):
            (folder / "trial.dat-s").write_text(text)
            solution = solve(folder / "trial.dat-s")
            yield f"{name}, expecting {answer}", verdict(solution, answer, tolerance), solution


if __name__ == "__main__":
    tally = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for name, result, solution in trial(range(int(sys.argv[1]) if sys.argv[1:] else 200), Path(scratch)):
            tally[result] += 1
            if result != "right":
                print(f"{result}: {name}: {solution}", flush=True)
    print(dict(tally))
    sys.exit(tally["wrong"] > 0)
