"""What each request has to compute."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import product

from artifact.audit.rows import extras_of
from artifact.catalogue.contents import TRIPLES_FILE, Scope
from artifact.claims.checklist import checklist, find_claim
from artifact.claims.printed import level_cells, panel, paper_cells
from artifact.claims.registry import has_check, needs_of
from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.program import require_within_limit
from artifact.pipeline.jobs import CellJob, CheckJob, ExactJob, FixturesJob, Job, NoGoJob, TriplesJob
from artifact.resources import PUBLISHED_CATALOGUE

MAX_SWEEP_CELLS = 10_000

_EXTENDED_EXACT_CELLS = frozenset({Cell(4, 4, 4), Cell(7, 3, 4), Cell(8, 3, 4)})


@dataclass(frozen=True)
class Plan:
    scope: Scope
    jobs: list[Job]


def reproduction_plan(target: str, scope_name: str) -> Plan:
    """`target` is "all" or the id of a claim."""
    if scope_name not in ("paper", "extended"):
        raise InputError(f"the scope must be paper or extended, not {scope_name!r}")
    is_extended = scope_name == "extended"
    claims = list(checklist().values()) if target == "all" else [find_claim(target)]
    scope = Scope(frozenset(claim.id for claim in claims))
    for needs in map(needs_of, claims):
        scope |= Scope(cells=needs.cells, exact_cells=needs.exact_cells)
    if target == "all":
        scope |= Scope(cells=paper_cells(), exact_cells=_paper_exact_cells())
        if is_extended:
            scope |= Scope(cells=level_cells(4), exact_cells=_EXTENDED_EXACT_CELLS)

    # Instances beyond the paper's are large, and `export` regenerates them, so only their hashes are kept.
    with_instance = paper_cells()
    jobs: list[Job] = [CellJob(cell, cell in with_instance) for cell in sorted(scope.cells)]
    jobs += map(ExactJob, sorted(scope.exact_cells))
    jobs += (CheckJob(claim.id) for claim in claims if has_check(claim))
    extras = extras_of(scope)
    if "triples" in extras:
        jobs.append(TriplesJob(None if is_extended else (PUBLISHED_CATALOGUE / TRIPLES_FILE).read_bytes()))
    if "no-go" in extras:
        jobs.append(NoGoJob())
    if "fixtures" in extras:
        jobs.append(FixturesJob())
    return Plan(scope, jobs)


def _paper_exact_cells() -> frozenset[Cell]:
    """Those that the paper shades up to level 3, each at that level, and the other triples at level 4."""
    return frozenset(
        Cell(entry.k, entry.n, entry.shade or 4)
        for entry in panel("best").values()
        if entry.k == 3 or entry.shade in (1, 2, 3)
    )


def sweep_plan(settings: Collection[int], outcomes: Collection[int], levels: Collection[int]) -> Plan:
    count = len(settings) * len(outcomes) * len(levels)
    if not 1 <= count <= MAX_SWEEP_CELLS:
        raise InputError(f"a sweep must have from 1 to {MAX_SWEEP_CELLS} cells, not {count}")
    cells = sorted({Cell(*numbers) for numbers in product(settings, outcomes, levels)})
    require_within_limit(cells[-1])  # the size never falls as k, n or the level grows
    return Plan(Scope(cells=frozenset(cells)), list(map(CellJob, cells)))
