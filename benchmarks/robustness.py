"""`robustness` against another commit and against CVXPY, and how its cost grows with the number of strings.

One table alone: `python -m benchmarks.robustness small|large|scaling`. Only `small` needs `pip install cvxpy`.
Times are processor seconds, after the imports.
"""

import argparse
import statistics
from itertools import product

import numpy as np

from artifact.constructions.named import construct
from artifact.constructions.sampling import haar_tuples
from artifact.povms.operators import Array
from artifact.povms.robustness import robustness
from benchmarks.commits import OPTIONS, baseline
from benchmarks.timing import Cost, measured

_CVXPY_ACCURACY = 1e-3


def with_artifact(effects: Array, noise: str) -> tuple[float, float]:
    result = robustness(effects, noise)
    return result.lower, result.upper


def small() -> None:
    from benchmarks.cvxpy_model import with_cvxpy

    cases = {
        "The four-outcome 3-UM": construct("hadamard-clifford", 4),
        "Random triple, n = 4, d = 8": _random(3, 4, 8),
        "Four MUBs, d = 5": construct("mub", 5, 4),
        "Random triple of bases, d = 7": _random(3, 7, 7),
        "Ten random qubit measurements": _random(10, 2, 2),
    }
    _header(
        "Tuple", "Noise", "Seconds", "MB", f"{baseline().name}: seconds", "MB", "Ratio", "CVXPY: seconds", "MB", "Ratio"
    )
    ratios: dict[str, list[float]] = {baseline().name: [], "CVXPY": []}
    for (name, effects), noise in product(cases.items(), ("generalised", "depolarising")):
        ours = measured(with_artifact, effects, noise)
        before, peer = _before(ours, effects, noise), measured(with_cvxpy, effects, noise)
        if abs(peer.result - ours.result[0]) > _CVXPY_ACCURACY:
            raise RuntimeError(f"{name}, {noise}: CVXPY gives {peer.result}, outside {ours.result}")
        _row(name, noise, *_cost(ours), *_comparison(before, ours), *_comparison(peer, ours))
        for values, other in zip(ratios.values(), (before, peer), strict=True):
            values.append(_ratio(other, ours))
    print()
    for name, values in ratios.items():
        print(
            f"Against {name}: {statistics.geometric_mean(values):.1f} in the geometric mean, least {min(values):.1f}."
        )


def large() -> None:
    """The other commit runs only the first two: the release gives no answer on the rest."""
    cases = {
        "Six MUBs, d = 5": construct("mub", 5, 6),
        "Six random bases, d = 4": _random(6, 4, 4),
        "Seven random bases, d = 4": _random(7, 4, 4),
        "Eight MUBs, d = 7, rotated and shuffled": _disguised(construct("mub", 7, 8)),
    }
    _header("Tuple", "Strings", "Depolarising η", "Seconds", "MB", f"{baseline().name}: seconds", "MB", "Ratio")
    for place, (name, effects) in enumerate(cases.items()):
        ours = measured(with_artifact, effects, "depolarising")
        comparison = _comparison(_before(ours, effects, "depolarising"), ours) if place < 2 else ["not run", "", ""]
        _row(name, f"{_strings(effects):,}", f"{statistics.mean(ours.result):.8f}", *_cost(ours), *comparison)


def scaling() -> None:
    _header("Random bases", "Strings", "Seconds", "MB", "Growth of the strings", "Of the time", "Of the memory")
    for d, counts in (3, (6, 8, 10, 12, 14)), (4, (5, 7, 9)):
        previous = None
        for k in counts:
            cost = measured(with_artifact, _random(k, d, d), "depolarising")
            growth = ["", "", ""]
            if previous:
                growth = [str(d * d), f"{_ratio(cost, previous):.1f}", f"{cost.megabytes / previous.megabytes:.1f}"]
            _row(f"{k} in dimension {d}", f"{d**k:,}", *_cost(cost), *growth)
            previous = cost


def _random(k: int, n: int, d: int) -> Array:
    return haar_tuples(k, n, d, count=1)[0]


def _strings(effects: Array) -> int:
    return effects.shape[1] ** len(effects)


def _disguised(effects: Array) -> Array:
    """Return the tuple in a random basis, with its settings and outcomes in a random order."""
    generator = np.random.default_rng(0)
    unitary = np.linalg.qr(generator.normal(size=(*effects.shape[2:], 2)) @ [1, 1j]).Q
    shuffled = np.array([generator.permutation(setting) for setting in generator.permutation(effects)])
    return unitary @ shuffled @ unitary.conj().T


def _before(ours: Cost, effects: Array, noise: str) -> Cost:
    before = measured(with_artifact, effects, noise, code=baseline())
    if before.result[0] > ours.result[1] or ours.result[0] > before.result[1]:
        raise RuntimeError(f"the bounds {ours.result} do not meet those of {baseline().name}, {before.result}")
    return before


def _ratio(other: Cost, ours: Cost) -> float:
    return other.processor_seconds / max(ours.processor_seconds, 0.01)  # the system counts hundredths


def _cost(cost: Cost) -> list[str]:
    return [f"{cost.processor_seconds:.2f}", f"{cost.megabytes:.0f}"]


def _comparison(other: Cost, ours: Cost) -> list[str]:
    return [*_cost(other), f"{_ratio(other, ours):.1f}"]


def _header(*names: str) -> None:
    print()
    _row(*names)
    print("|---" * len(names) + "|")


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


_TABLES = {"small": small, "large": large, "scaling": scaling}


def run() -> None:
    for table in _TABLES.values():
        table()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, parents=[OPTIONS])
    parser.add_argument("table", nargs="?", choices=_TABLES, help="by default all")
    _TABLES.get(parser.parse_args().table, run)()
