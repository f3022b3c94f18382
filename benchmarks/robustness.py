"""`robustness` against the plain CVXPY model with its default solver. Needs `pip install cvxpy`.

Both run in a process that has already imported both libraries.
"""

import statistics
import warnings
from itertools import product

import cvxpy as cp
import numpy as np

from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.measurements.operators import Array
from artifact.measurements.robustness import robustness
from benchmarks.timing import measured

_CVXPY_ACCURACY = 1e-3


def with_artifact(effects: Array, noise: str) -> tuple[float, float]:
    result = robustness(effects, noise)
    return result.lower, result.upper


def with_cvxpy(effects: Array, noise: str) -> float:
    warnings.filterwarnings("ignore", "Constraint .* too many subexpressions")
    k, n, d, _ = effects.shape
    eta = cp.Variable()
    parent = {string: cp.Variable((d, d), hermitian=True) for string in product(range(n), repeat=k)}
    constraints = [eta <= 1, sum(parent.values()) == np.eye(d), *(effect >> 0 for effect in parent.values())]
    for x, a in product(range(k), range(n)):
        rest = sum(effect for string, effect in parent.items() if string[x] == a) - eta * effects[x, a]
        white = np.trace(effects[x, a]).real / d * np.eye(d)
        constraints.append(rest >> 0 if noise == "generalised" else rest == (1 - eta) * white)
    return float(cp.Problem(cp.Maximize(eta), constraints).solve())


def run() -> None:
    cases = {
        "the four-outcome 3-UM": construct("hadamard-clifford", 4),
        "random triple, n = 4, d = 8": haar_tuples(3, 4, 8, count=1)[0],
        "four MUBs, d = 5": construct("mub", 5, 4),
        "random triple of bases, d = 7": haar_tuples(3, 7, 7, count=1)[0],
        "ten random qubit measurements": haar_tuples(10, 2, 2, count=1)[0],
    }
    print("| Tuple | Noise | Seconds | MB | upper − lower | CVXPY: seconds | MB | Outside the bounds by | Speed-up |")
    print("|---|---|---:|---:|---:|---:|---:|---:|---:|")
    ratios = []
    for (name, effects), noise in product(cases.items(), ("generalised", "depolarising")):
        ours, theirs = (measured(solver, effects, noise) for solver in (with_artifact, with_cvxpy))
        lower, upper = ours.result
        miss = max(lower - theirs.result, theirs.result - upper, 0)
        if miss > _CVXPY_ACCURACY:
            raise RuntimeError(f"{name}, {noise}: CVXPY gives {theirs.result}, outside [{lower}, {upper}]")
        ratios.append(theirs.seconds / ours.seconds)
        print(
            f"| {name} | {noise} | {ours.seconds:.2f} | {ours.megabytes:.0f} | {upper - lower:.0e} "
            f"| {theirs.seconds:.1f} | {theirs.megabytes:.0f} | {miss:.0e} | {ratios[-1]:.1f} |",
            flush=True,
        )
    print(f"\nSpeed-up: {statistics.geometric_mean(ratios):.1f} in the geometric mean, and at least {min(ratios):.1f}.")


if __name__ == "__main__":
    run()
