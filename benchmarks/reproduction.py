"""`reproduce all` with no cache, `verify` and `query`; and where the time goes.

They stand beside the commit that `--against` names. Without one, `reproduce all` stands beside itself from scratch.
"""

import contextlib
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

import artifact
from artifact.tabular import as_markdown
from benchmarks.commits import WORKING_TREE, Code, baseline, chosen_commit
from benchmarks.timing import Cost, processor_seconds

_PAPER = "reproduce all --jobs 2 --no-cache --out paper"
_COMMANDS = {
    "reproduce all": _PAPER,
    "reproduce all --scope extended": "reproduce all --jobs 2 --no-cache --out extended --scope extended",
    "verify, of the extended catalogue": "verify --catalogue extended",
    "query": "query 'SELECT count(*) FROM hierarchy' --catalogue extended",
}
_COLUMNS = ["Seconds", "Processor seconds", "Peak MB"]

_SECONDS_BY_KIND = """
    SELECT CASE
        WHEN job LIKE 'solve %level4' THEN 'Solving level 4'
        WHEN job LIKE 'solve %level3' THEN 'Solving level 3'
        WHEN job LIKE 'solve %' THEN 'Solving levels 1 and 2'
        WHEN job LIKE '%certif%' THEN 'Finding exact certificates'
        ELSE 'Checking claims and constructions'
    END AS kind, sum(seconds) FROM provenance GROUP BY kind ORDER BY kind
"""


def _command(arguments: str, code: Code, folder: Path) -> Cost:
    """Run `artifact` in `folder`. The memory is that of all its processes together, shared pages counted in each."""
    clock, processor, peak = time.perf_counter(), processor_seconds(), 0
    own_processor = time.process_time()
    environment = os.environ | {"PYTHONPATH": str(code.folder), "XDG_CACHE_HOME": str(folder / "cache")}
    with (folder / "output.txt").open("w") as output:
        command = [sys.executable, "-m", "artifact", *shlex.split(arguments)]
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT)
    while process.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(0.05)
    if process.returncode:
        said = (folder / "output.txt").read_text()[-2000:]
        raise RuntimeError(f"{code.name}: artifact {arguments} failed:\n{said}")
    watching = time.process_time() - own_processor
    return Cost(time.perf_counter() - clock, processor_seconds() - processor - watching, peak / 2**20, None)


def _cells(cost: Cost) -> list[str]:
    return [f"{cost.seconds:.1f}", f"{cost.processor_seconds:.1f}", f"{cost.megabytes:.0f}"]


def _print_jobs(catalogues: dict[str, Path]) -> None:
    seconds = [dict(artifact.query(_SECONDS_BY_KIND, catalogue).rows) for catalogue in catalogues.values()]
    rows = []
    for kind in seconds[0]:
        rows.append([kind, *(f"{each[kind]:.1f}" for each in seconds)])
    print(as_markdown(["Seconds of the jobs", *catalogues], rows))


def _require_agreement(first: Path, second: Path) -> None:
    if disagreements := artifact.diff(first, second).disagreements:
        raise RuntimeError(f"the two catalogues differ: {disagreements[0]}")


def _beside_a_commit(commit: Code, old_folder: Path, folder: Path) -> None:
    rows = []
    for title, arguments in _COMMANDS.items():
        old, new = _command(arguments, commit, old_folder), _command(arguments, WORKING_TREE, folder)
        speed_ups = old.seconds / new.seconds, old.processor_seconds / new.processor_seconds
        ratios = [f"{ratio:.2f}" for ratio in (*speed_ups, new.megabytes / old.megabytes)]
        rows.append([title, *_cells(new), *_cells(old), *ratios])
    of_commit = [f"{commit.name}: {column}" for column in _COLUMNS]
    print(as_markdown(["Command", *_COLUMNS, *of_commit, "Speed-up", "In processor time", "Memory, now/then"], rows))
    _print_jobs({"Extended": folder / "extended", f"{commit.name}: extended": old_folder / "extended"})
    _require_agreement(folder / "extended", old_folder / "extended")


def _beside_from_scratch(scratch_folder: Path, folder: Path) -> None:
    costs = {title: _command(arguments, WORKING_TREE, folder) for title, arguments in _COMMANDS.items()}
    costs["reproduce all --from-scratch"] = _command(f"{_PAPER} --from-scratch", WORKING_TREE, scratch_folder)
    unit = costs["reproduce all"].seconds
    rows = [[title, *_cells(cost), f"{cost.seconds / unit:.2f}"] for title, cost in costs.items()]
    print(as_markdown(["Command", *_COLUMNS, "Ratio of the seconds"], rows))
    _print_jobs({"Paper": folder / "paper", "Extended": folder / "extended", "From scratch": scratch_folder / "paper"})
    _require_agreement(folder / "paper", scratch_folder / "paper")


def run() -> None:
    with tempfile.TemporaryDirectory() as other_folder, tempfile.TemporaryDirectory() as folder:
        if chosen_commit():
            _beside_a_commit(baseline(), Path(other_folder), Path(folder))
        else:
            _beside_from_scratch(Path(other_folder), Path(folder))


if __name__ == "__main__":
    run()
