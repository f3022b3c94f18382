"""The robustness as one would write it in CVXPY, with its default solver. Needs `pip install cvxpy`."""

import warnings
from itertools import product

import cvxpy as cp
import numpy as np

from artifact.povms.operators import Array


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
