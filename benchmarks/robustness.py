"""`robustness` beside CVXPY and beside SCS alone, and how its cost grows with the strings and with the dimension.

One table alone: `python -m benchmarks.robustness small|strings|scaling|dimension|steering`. The first and the last need
`pip install cvxpy`. Times are processor seconds, after the imports.
"""

import argparse
import statistics
import time

import numpy as np
from scipy.linalg import expm
from threadpoolctl import threadpool_limits

from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.povms.operators import Array, adjoint, hermitian_part
from artifact.povms.reading.effects import load_measurements
from artifact.povms.robustness import robustness
from artifact.povms.solving.assemblage import steering_bounds
from artifact.povms.solving.bracket import MAX_GAP, Bracket
from artifact.povms.solving.first_order import scs_iterates
from artifact.povms.solving.noise_models import Program
from benchmarks.timing import Cost, measured

_CVXPY_ACCURACY = 1e-3
_CLARABEL_ACCURACY = 1e-6
_LEAST_SCS_SECONDS = 8
_ASSEMBLAGES = [(k, n, d) for k in (2, 3) for n, d in ((2, 2), (2, 3), (3, 3), (2, 4), (4, 4))]


def with_artifact(effects: Array, noise: str) -> tuple[float, float]:
    result = robustness(effects, noise)
    return result.lower, result.upper


def with_scs_alone(effects: Array, noise: str, seconds: float) -> float:
    """Return the gap between the repaired bounds, after the round in which it is small enough or the time is up."""
    program = Program(noise, tuple(map(len, effects)), np.concatenate(effects))
    bracket, end = Bracket(program), time.process_time() + seconds
    with threadpool_limits(1):
        for iterate in scs_iterates(program):
            bracket.offer(program, iterate)
            if bracket.gap < MAX_GAP or time.process_time() > end:
                break
    return bracket.gap


def small() -> None:
    from benchmarks.cvxpy_model import with_cvxpy

    cases = [
        ("The four-outcome 3-UM", construct("hadamard-clifford", 4), "generalised"),
        ("Random triple, n = 4, d = 8", _random(3, 4, 8), "generalised"),
        ("Random triple, n = 4, d = 8", _random(3, 4, 8), "depolarising"),
        ("Four MUBs, d = 5", construct("mub", 5, 4), "depolarising"),
        ("Random triple of bases, d = 7", _random(3, 7, 7), "generalised"),
        ("Ten random qubit measurements", _random(10, 2, 2), "depolarising"),
    ]
    _header("Tuple", "Noise", "Seconds", "Peak MB", "CVXPY: seconds", "Peak MB", "Speed-up")
    ratios = []
    for name, effects, noise in cases:
        ours, peer = measured(with_artifact, effects, noise), measured(with_cvxpy, effects, noise)
        if abs(peer.result - ours.result[0]) > _CVXPY_ACCURACY:
            raise RuntimeError(f"{name}, {noise}: CVXPY gives {peer.result}, outside {ours.result}")
        ratios.append(_ratio(peer, ours))
        _row(name, noise, *_cost(ours), *_cost(peer), f"{ratios[-1]:.1f}")
    _row("Geometric mean", *[""] * 5, f"{statistics.geometric_mean(ratios):.1f}")


def strings() -> None:
    cases = {
        "Six MUBs, d = 5": construct("mub", 5, 6),
        "Six random bases, d = 4": _random(6, 4, 4),
        "Seven random bases, d = 4": _random(7, 4, 4),
        "Eight MUBs, d = 7, rotated and shuffled": _disguised(construct("mub", 7, 8)),
    }
    _header("Many strings, with depolarising noise", "Strings", "η", "Seconds", "Peak MB")
    for name, effects in cases.items():
        ours = measured(with_artifact, effects, "depolarising")
        _row(name, f"{effects.shape[1] ** len(effects):,}", f"{statistics.mean(ours.result):.8f}", *_cost(ours))


def scaling() -> None:
    _header("Random bases", "Strings", "Seconds", "Peak MB", "Growth of the strings", "Of the time", "Of the memory")
    for d, counts in (3, (6, 8, 10, 12, 14)), (4, (5, 7, 9)):
        previous = None
        for k in counts:
            cost = measured(with_artifact, _random(k, d, d), "depolarising")
            growth = ["", "", ""]
            if previous:
                growth = [str(d * d), f"{_ratio(cost, previous):.1f}", f"{cost.megabytes / previous.megabytes:.1f}"]
            _row(f"{k} in dimension {d}", f"{d**k:,}", *_cost(cost), *growth)
            previous = cost


def dimension() -> None:
    cases = {
        "Nearly commuting projective pair, d = 64": _nearly_commuting(2, 64),
        "The same, in single precision": _nearly_commuting(2, 64).astype(np.complex64),
        "Random projective pair, d = 64": _random(2, 2, 64),
        "Random pair that is not projective, d = 64": _random(2, 2, 128)[..., :64, :64],
        "Nearly commuting projective triple, d = 32": _nearly_commuting(3, 32),
    }
    _header("Binary settings, with generalised noise", "η", "Gap", "Seconds", "Peak MB", "SCS alone: gap", "Seconds")
    for name, effects in cases.items():
        ours = measured(with_artifact, effects, "generalised")
        seconds = max(_LEAST_SCS_SECONDS, ours.processor_seconds)
        scs = measured(with_scs_alone, np.array(load_measurements(effects).settings), "generalised", seconds)
        lower, upper = ours.result
        _row(
            name, f"{(lower + upper) / 2:.6f}", f"{upper - lower:.0e}", *_cost(ours), f"{scs.result:.0e}", _cost(scs)[0]
        )


def steering() -> None:
    from benchmarks.cvxpy_model import steering_with_cvxpy

    _header("Random assemblage: k, n, d", "Steering robustness", "Gap", "CVXPY's distance from the bounds")
    generator = np.random.default_rng(0)
    for k, n, d in _ASSEMBLAGES:
        state = 3 * np.eye(d) + generator.normal(size=(d, d, 2)) @ [1, 1j]
        assemblage = state @ _random(k, n, d) @ adjoint(state) / np.linalg.norm(state) ** 2
        bounds, peer = steering_bounds(list(assemblage)), steering_with_cvxpy(assemblage)
        distance = max(0, bounds.lower - peer, peer - bounds.upper)
        if distance > _CLARABEL_ACCURACY:
            raise RuntimeError(f"{k, n, d}: CVXPY gives {peer}, outside {bounds}")
        _row(f"{k}, {n}, {d}", f"{bounds.lower:.8f}", f"{bounds.upper - bounds.lower:.0e}", f"{distance:.0e}")


def _random(k: int, n: int, d: int) -> Array:
    return haar_tuples(k, n, d, count=1)[0]


def _nearly_commuting(k: int, d: int) -> Array:
    """Return commuting binary projective measurements, each turned at random by an angle of at most 0.001."""
    generator = np.random.default_rng(0)
    settings = []
    for _ in range(k):
        projector = np.diag(generator.permutation(d) % 2)
        axis = hermitian_part(generator.normal(size=(d, d, 2)) @ [1, 1j])
        turn = expm(1e-3j * axis / np.linalg.norm(axis, 2))
        settings.append(turn @ [projector, np.eye(d) - projector] @ adjoint(turn))
    return _disguised(np.array(settings))


def _disguised(effects: Array) -> Array:
    """Return the tuple in a random basis, with its settings and outcomes in a random order."""
    generator = np.random.default_rng(0)
    unitary = np.linalg.qr(generator.normal(size=(*effects.shape[2:], 2)) @ [1, 1j]).Q
    shuffled = np.array([generator.permutation(setting) for setting in generator.permutation(effects)])
    return unitary @ shuffled @ unitary.conj().T


def _ratio(other: Cost, ours: Cost) -> float:
    return other.processor_seconds / max(ours.processor_seconds, 0.01)  # the system counts hundredths


def _cost(cost: Cost) -> list[str]:
    return [f"{cost.processor_seconds:.2f}", f"{cost.megabytes:.0f}"]


def _header(*names: str) -> None:
    print()
    _row(*names)
    print("|---" * len(names) + "|")


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


_TABLES = {table.__name__: table for table in (small, strings, scaling, dimension, steering)}


def run() -> None:
    for table in _TABLES.values():
        table()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", nargs="?", choices=_TABLES, help="by default all")
    _TABLES.get(parser.parse_args().table, run)()
