"""Solving the program in double precision with SCS, a first-order solver, for a witness too large to factorise.

SCS is fastest on the dual form and its complex cone.
"""

from collections.abc import Iterator

import numpy as np
import scs
from scipy import sparse

from artifact.povms.operators import Array
from artifact.povms.solving.noise_models import Iterate, Program

_ROUNDS = 30
ROUND_STEP = 50
"""Each round has so many more iterations than the one before."""
_BALANCES = (3, 9, 1)
"""Taken in turn, since any single one stalls on some tuples."""
_SCALAR_WEIGHT = 10.0
_SETTINGS = {
    "verbose": False,
    "linear_solver": "qdldl",
    "eps_abs": 1e-10,
    "eps_rel": 0.0,
    # All blocks have the same units. SCS's own scaling treats them apart, and then stalls on projective tuples.
    "normalize": False,
    "adaptive_scale": False,
    "alpha": 1.8,
    "acceleration_type_1": 0,
    "acceleration_interval": 2,
    "acceleration_lookback": 20,
}


def scs_iterates(program: Program) -> Iterator[Iterate]:
    """Yield an answer after each of ever longer rounds. The caller decides which is good enough."""
    scalars, matrices = len(program.scalar_inequalities), program.coordinates.matrices
    matrix_rows = sparse.kron(program.inequalities, sparse.eye_array(program.coordinates.size), format="csr")
    rows = sparse.vstack([_SCALAR_WEIGHT * program.scalar_inequalities, matrix_rows], format="csc")
    space = program.witness_space
    data = {"A": -(rows @ space).tocsc(), "b": -_SCALAR_WEIGHT * np.eye(1, rows.shape[0])[0], "c": program.cost @ space}
    kind = "cs" if np.iscomplexobj(program.effects) else "s"
    cone = {"l": scalars, kind: [program.dimension] * program.inequalities.shape[0]}
    scale = 0.5
    start: dict[str, Array] = {}
    for round_ in range(1, _ROUNDS + 1):
        answer = scs.SCS(data, cone, scale=scale, max_iters=ROUND_STEP * round_, **_SETTINGS).solve(**start)
        if answer["info"]["status_val"] == scs.SIGINT:
            raise KeyboardInterrupt
        x, y, s = (answer[name] for name in "xys")
        if not np.isfinite([x.sum(), y.sum(), s.sum()]).all():  # cut short, SCS has guessed "infeasible"
            continue
        yield Iterate(matrices(space @ x), matrices(y[scalars:]), _SCALAR_WEIGHT * y[:scalars])
        # SCS converges best when the parent and the witness's slack weigh about the same.
        ratio = np.linalg.norm(y[scalars:]) / (np.linalg.norm(s[scalars:]) + 1e-9)
        scale = float(np.clip(_BALANCES[round_ % len(_BALANCES)] * ratio, 0.01, 10))
        start = {"x": x, "y": y, "s": s}
