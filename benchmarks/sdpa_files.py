"""`solve` on 200 seeded ill-posed programs, and on problems of SDPLIB if their folder is given.

python -m benchmarks.sdpa_files [FOLDER] [--programs COUNT] [--against COMMIT]
"""

import argparse
import tempfile
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path
from typing import Any

import artifact
from artifact.tabular import as_markdown
from benchmarks.commits import OPTIONS, baseline, chosen_commit
from benchmarks.ill_posed import is_right, seeded_program
from benchmarks.timing import measured

_PUBLISHED = {
    "truss1": "-8.999996",
    "truss4": "-9.009996",
    "hinf1": "2.0326",
    "control1": "17.78463",
    "infd1": "dual_infeasible",
    "infp1": "primal_infeasible",
    "qap5": "-436.0",
    "theta1": "23.00000",
    "mcp124-1": "141.9905",
    "arch0": "0.566517",
}
"""From SDPLIB 1.2 (Borchers, 1999). The last digit may be off by one."""
_VERDICTS = "right and certified", "right", "warned", "wrong"


def _verdict(solution: Any, is_correct: bool) -> str:
    """An answer that is not right is "warned" if it has no number or verdict, or says that it is not certified."""
    if is_correct:
        return "right and certified" if solution.certified else "right"
    is_warned = solution.status == "not_converged" or any("not certified" in note for note in solution.notes)
    return "warned" if is_warned and not solution.certified else "wrong"


def _ill_posed(count: int) -> bool:
    tally: dict[str, Counter[str]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.dat-s")
        for seed in range(count):
            name, program = seeded_program(seed)
            path.write_text(program.text())
            solution = artifact.solve(path)
            tally[name][_verdict(solution, is_right(solution, program))] += 1
    total = sum(tally.values(), Counter[str]())
    rows = []
    for name, counts in [*sorted(tally.items()), ("all", total)]:
        rows.append([name, *(counts[verdict] for verdict in _VERDICTS)])
    print(as_markdown(["Programs", *_VERDICTS], rows), flush=True)
    return not total["wrong"]


def _solved(path: Path) -> tuple[str, Decimal | None, bool]:
    solution = artifact.solve(path)
    return solution.status, solution.primal, getattr(solution, "certified", False)


def _is_published(status: str, value: Decimal | None, published: str) -> bool:
    if value is None or published.endswith("infeasible"):
        return status == published
    return abs(value - Decimal(published)) <= Decimal(10) ** -len(published.partition(".")[2])


def _sdplib(folder: Path) -> bool:
    paths = [path for name in _PUBLISHED if (path := folder / f"{name}.dat-s").exists()]
    if not paths:
        raise SystemExit(f"{folder} has none of {', '.join(_PUBLISHED)} as a .dat-s file")
    rows = []
    for path in paths:
        cost = measured(_solved, path)
        status, value, certified = cost.result
        row = [path.stem, _is_published(status, value, _PUBLISHED[path.stem]), certified, *cost.cells()]
        if chosen_commit():
            row.append(f"{cost.processor_seconds / measured(_solved, path, code=baseline()).processor_seconds:.2f}")
        rows.append(row)
    header = ["Problem", "As published", "Certified", "Processor seconds", "Peak MB"]
    header += [f"Time over that of {baseline().name}"] if chosen_commit() else []
    print(as_markdown(header, rows), flush=True)
    return all(row[1] for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.sdpa_files", description=__doc__, parents=[OPTIONS])
    parser.add_argument("folder", nargs="?", type=Path, help="with SDPLIB's files, which are not part of this project")
    parser.add_argument("--programs", type=int, default=200, metavar="COUNT", help="of the ill-posed ones")
    arguments = parser.parse_args()
    results = [
        not arguments.programs or _ill_posed(arguments.programs),
        not arguments.folder or _sdplib(arguments.folder),
    ]
    raise SystemExit(None if all(results) else "an answer is wrong")


if __name__ == "__main__":
    main()
