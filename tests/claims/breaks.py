"""Usage: python -m tests.claims.breaks [ID...]

Makes each break in a copy of the project, and requires that its claim then fails. Each subject has a breaks.toml, with
one row for each claim: in `file`, the text `old`, which must occur once, becomes `new`.
With ids, only those claims are broken, and each is first judged as it is.
"""

import pickle
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from artifact.audit.auditing import audit
from artifact.catalogue.folder import Folder
from artifact.catalogue.parquet import load_contents
from artifact.claims.audited import AuditedResults
from artifact.claims.checklist import checklist, find_claim
from artifact.claims.registry import reads_results
from artifact.pipeline.plan import scope_of
from artifact.resources import DATA, PUBLISHED_CATALOGUE
from artifact.workers import LocalWorkers

ROOT = DATA.parent
BREAKS = {
    claim_id: change
    for path in Path(__file__).parent.glob("*/breaks.toml")
    for claim_id, change in tomllib.loads(path.read_text()).items()
}

# Run in the copy. A failed control, or an exception, does not count: the claim's own quantities must show the break.
JUDGE = """
import pickle, sys
from artifact.claims import checklist, registry, verdict
claim = checklist.find_claim(sys.argv[1])
measured = registry.measure(claim) if registry.has_check(claim) else {}
if registry.reads_results(claim):
    measured |= registry.measure_on_results(claim, pickle.load(open(sys.argv[2], "rb")))
for finding in verdict.judge(claim, measured).findings:
    if finding.verdict == "fail":
        kind = "control" if finding.expectation.is_control else "missing" if finding.measured is None else "found"
        print(f"{kind} {finding.expectation.quantity} = {finding.measured}")
"""


def published_results(claims):
    """Return the audited results that these claims read."""
    if not any(map(reads_results, claims)):
        return AuditedResults()
    with closing(LocalWorkers()) as workers:
        return audit(load_contents(Folder(PUBLISHED_CATALOGUE), []), scope_of(claims), workers, [])


def failures(claim_id, results_file, change=None):
    """Return the quantities that fail in a copy of the project with this change."""
    with tempfile.TemporaryDirectory() as copy:
        for folder in "artifact", "data", "verify":
            shutil.copytree(ROOT / folder, Path(copy, folder))
        if change:
            path = Path(copy, change["file"])
            if path.read_text().count(change["old"]) != 1:
                return [f"error: {change['file']} must hold the old text exactly once"]
            path.write_text(path.read_text().replace(change["old"], change["new"]))
        command = [sys.executable, "-c", JUDGE, claim_id, results_file]
        run = subprocess.run(command, cwd=copy, capture_output=True, text=True, env={"OMP_NUM_THREADS": "1"})
    return [f"error: {run.stderr[-600:]}"] if run.returncode else run.stdout.splitlines()


def main(ids):
    claims = list(map(find_claim, ids or checklist()))

    def outcome(claim):
        if ids and (unbroken := failures(claim.id, results_file.name)):
            return False, f"fails with no break: {unbroken}"
        if claim.id not in BREAKS:
            return False, "has no break"
        failed = failures(claim.id, results_file.name, BREAKS[claim.id])
        found = [line for line in failed if line.startswith("found ")]
        return (True, found[0][:150]) if found else (False, f"SURVIVES its break: {failed}")

    missed = 0
    with tempfile.NamedTemporaryFile() as results_file, ThreadPoolExecutor(1 if ids else 2) as pool:
        pickle.dump(published_results(claims), results_file)
        results_file.flush()
        for claim, (is_caught, message) in zip(claims, pool.map(outcome, claims), strict=True):
            print(f"{claim.id}: {message}", flush=True)
            missed += not is_caught
    print(f"breaks: {len(claims) - missed} passed, {missed} failed")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
