"""The two robustnesses as one would write them in CVXPY. Needs `pip install cvxpy`."""

import warnings
from itertools import product

import cvxpy as cp
import numpy as np

from artifact.povms.operators import Array


def with_cvxpy(effects: Array, noise: str) -> float:
    """Return η, by the default solver."""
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


def steering_with_cvxpy(assemblage: Array) -> float:
    """Return the steering robustness, by Clarabel, which gives more digits than the default solver."""
    warnings.filterwarnings("ignore", "Solution may be inaccurate")  # the caller measures that
    k, n, d, _ = assemblage.shape
    states = {string: cp.Variable((d, d), hermitian=True) for string in product(range(n), repeat=k)}
    constraints = [state >> 0 for state in states.values()]
    for x, a in product(range(k), range(n)):
        constraints.append(sum(state for string, state in states.items() if string[x] == a) >> assemblage[x, a])
    total = cp.real(cp.trace(sum(states.values())))
    return float(cp.Problem(cp.Minimize(total - 1), constraints).solve(cp.CLARABEL))
