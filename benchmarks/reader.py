"""How the reader of SDPA files scales, on dense equations with 64 digits like those of the paper's authors."""

import random
import tempfile
from itertools import combinations_with_replacement
from pathlib import Path

from artifact.programs.reader import read_problem
from benchmarks.timing import measured

_BLOCK_SIZE = 28
_EQUATIONS = 460


def write_instance(path: Path, equations: int) -> None:
    generator = random.Random(0)
    with path.open("w") as file:
        file.write(f"{equations}\n1\n{_BLOCK_SIZE}\n{' 1' * equations}\n")
        for matrix in range(equations + 1):
            for i, j in combinations_with_replacement(range(1, _BLOCK_SIZE + 1), 2):
                file.write(f"{matrix} 1 {i} {j} 0.{generator.randrange(10**64):064}e-1\n")


def count_entries(path: Path) -> int:
    return sum(map(len, read_problem(path).problem.equations))


def run() -> None:
    print("| File, MB | Entries | Seconds | Peak MB | Time, relative | Memory, relative |")
    print("|---:|---:|---:|---:|---:|---:|")
    costs = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "dense.dat-s")
        for factor in 1, 10:
            write_instance(path, factor * _EQUATIONS)
            costs.append(cost := measured(count_entries, path))
            print(
                f"| {path.stat().st_size / 1e6:.0f} | {cost.result:,} | {cost.seconds:.1f} | {cost.megabytes:.0f} "
                f"| {cost.seconds / costs[0].seconds:.1f} | {cost.megabytes / costs[0].megabytes:.1f} |"
            )


if __name__ == "__main__":
    run()
