"""`reproduce all` with an empty cache, `verify` and `query`, beside the baseline's; and where the time goes."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

import artifact
from artifact.tabular import as_markdown
from benchmarks.commits import WORKING_TREE, Code, baseline
from benchmarks.timing import Cost, processor_seconds

_SECONDS_BY_KIND = """
    SELECT CASE
        WHEN job LIKE 'solve %level4' THEN 'Solving level 4'
        WHEN job LIKE 'solve %level3' THEN 'Solving level 3'
        WHEN job LIKE 'solve %' THEN 'Solving levels 1 and 2'
        WHEN job LIKE '%certif%' THEN 'Finding exact certificates'
        ELSE 'Checking claims and constructions'
    END AS kind, sum(seconds) FROM provenance GROUP BY kind ORDER BY kind
"""


def _command(arguments: list[str], code: Code, folder: Path) -> Cost:
    """Run `artifact` in `folder`. The memory is that of all its processes together, shared pages counted in each."""
    clock, processor, peak = time.perf_counter(), processor_seconds(), 0
    own_processor = time.process_time()
    environment = os.environ | {"PYTHONPATH": str(code.folder), "XDG_CACHE_HOME": str(folder / "cache")}
    with (folder / "output.txt").open("w") as output:
        command = [sys.executable, "-m", "artifact", *arguments]
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT)
    while process.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(0.05)
    if process.returncode:
        said = (folder / "output.txt").read_text()[-2000:]
        raise RuntimeError(f"{code.name}: artifact {' '.join(arguments)} failed:\n{said}")
    watching = time.process_time() - own_processor
    return Cost(time.perf_counter() - clock, processor_seconds() - processor - watching, peak / 2**20, None)


def _cells(cost: Cost) -> list[str]:
    return [f"{cost.seconds:.1f}", f"{cost.processor_seconds:.1f}", f"{cost.megabytes:.0f}"]


def run() -> None:
    commands = {
        "reproduce all --jobs 2": ["reproduce", "all", "--jobs", "2"],
        "verify": ["verify"],
        "query": ["query", "SELECT count(*) FROM hierarchy"],
    }
    name = baseline().name
    with tempfile.TemporaryDirectory() as old_folder, tempfile.TemporaryDirectory() as new_folder:
        rows = []
        for title, arguments in commands.items():
            old = _command(arguments, baseline(), Path(old_folder))
            new = _command(arguments, WORKING_TREE, Path(new_folder))
            rows.append([title, *_cells(old), *_cells(new), f"{old.seconds / new.seconds:.2f}"])
        columns = ["Processor seconds", "Peak MB"]
        print(as_markdown(["Command", f"{name}: seconds", *columns, "Now: seconds", *columns, "Speed-up"], rows))

        catalogues = Path(old_folder, "results"), Path(new_folder, "results")
        before, now = (dict(artifact.query(_SECONDS_BY_KIND, catalogue).rows) for catalogue in catalogues)
        rows = [[kind, f"{before[kind]:.1f}", f"{seconds:.1f}"] for kind, seconds in now.items()]
        print(as_markdown(["Jobs of reproduce all", f"{name}: seconds", "Now: seconds"], rows))
        print(f"The two catalogues {'agree' if artifact.diff(*catalogues).agree else 'DIFFER'}.\n", flush=True)


if __name__ == "__main__":
    run()
