"""What it costs to find an exact certificate, and to check a file."""

import artifact
from artifact.certificates.checker import run_checker
from artifact.resources import PUBLISHED_CATALOGUE
from artifact.tabular import as_markdown
from benchmarks.timing import best_of, measured

_CELLS = ((3, "all", 4), (4, 4, 4), (4, 5, 5), (4, 150, 5), (4, 10_000, 5))
_FILES = (
    "certificates/triples.json",
    "certificates/no-go/three-outcomes.json",
    "certificates/k4-n5-level5-algebraic.json",
    "certificates/k8-n8-level4-rational.json",
    "duals/k8-n8-level4.json",
)


def _size_of_certificate(k: int, n: int, level: int) -> int:
    return len(artifact.certify(k, n, level, exact=True).text)


def _check(name: str) -> int:
    content = (PUBLISHED_CATALOGUE / name).read_bytes()
    if not run_checker([content])[0].verified:
        raise RuntimeError(f"the checker rejects {name}")
    return len(content)


def run() -> None:
    rows = []
    for cell in _CELLS:
        cost = measured(_size_of_certificate, *cell)
        rows.append([", ".join(map(str, cell)), *cost.cells(), f"{cost.result / 1000:.0f}"])
    print(as_markdown(["K, N, T", "Processor seconds", "Peak MB", "File, kB"], rows), flush=True)

    costs = {name: best_of(3, _check, name) for name in _FILES}
    rows = [[name, f"{cost.result / 1000:.0f}", f"{cost.processor_seconds:.2f}"] for name, cost in costs.items()]
    print(as_markdown(["File", "kB", "Processor seconds of the checker"], rows))


if __name__ == "__main__":
    run()
