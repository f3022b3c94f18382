"""What each request has to compute."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import product

from artifact.catalogue.contents import Scope
from artifact.claims.checklist import Claim, checklist, find_claim, with_premises
from artifact.claims.printed import level_cells, panel, paper_cells
from artifact.claims.registry import has_check, needs_of
from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import require_within_limit
from artifact.pipeline.jobs import CellJob, CheckJob, ExactJob, Job, NoGoJob, TriplesJob

MAX_SWEEP_CELLS = 10_000

_EXTENDED_EXACT_CELLS = frozenset({Cell(4, 4, 4), Cell(7, 3, 4), Cell(8, 3, 4), *(Cell(4, n, 5) for n in range(5, 9))})
_TABLE_OF_SIZES = "tab:sos-sizes-n4"


@dataclass(frozen=True)
class Plan:
    scope: Scope
    jobs: list[Job]


def reproduction_plan(target: str, scope_name: str, from_scratch: bool = False) -> Plan:
    """`target` is "all" or the id of a claim, which brings those that it rests on."""
    if scope_name not in ("paper", "extended"):
        raise InputError(f"the scope must be paper or extended, not {scope_name!r}")
    ids = checklist().keys() if target == "all" else with_premises(find_claim(target))
    claims = [claim for claim in checklist().values() if claim.id in ids]
    scope = scope_of(claims)
    if target == "all":
        scope |= Scope(cells=paper_cells(), exact_cells=_paper_exact_cells())
        if scope_name == "extended":
            scope |= Scope(cells=level_cells(4), exact_cells=_EXTENDED_EXACT_CELLS)

    # Instances beyond the paper's are large, and `export` regenerates them, so only their hashes are kept.
    with_instance = paper_cells()
    jobs: list[Job] = [CellJob(cell, cell in with_instance, from_scratch) for cell in sorted(scope.cells)]
    jobs += (ExactJob(cell, from_scratch) for cell in sorted(scope.exact_cells))
    jobs += (CheckJob(claim.id) for claim in claims if has_check(claim))
    if "triples" in scope.extras:
        jobs.append(TriplesJob(from_scratch))
    if "no-go" in scope.extras:
        jobs.append(NoGoJob())
    return Plan(scope, jobs)


def scope_of(claims: Collection[Claim]) -> Scope:
    """Return these claims with all that they read."""
    scope = Scope(frozenset(claim.id for claim in claims))
    for needs in map(needs_of, claims):
        scope |= Scope(cells=needs.cells, extras=needs.extras)
    if any(_TABLE_OF_SIZES in claim.where for claim in claims):
        scope |= Scope(extras=frozenset({"sizes"}))
    return scope


def _paper_exact_cells() -> frozenset[Cell]:
    """Those that the paper shades up to level 3, each at that level, and the other triples at level 4."""
    return frozenset(
        Cell(entry.k, entry.n, entry.shade or 4)
        for entry in panel("best").values()
        if entry.k == 3 or entry.shade in (1, 2, 3)
    )


def sweep_plan(
    settings: Collection[int], outcomes: Collection[int], levels: Collection[int], from_scratch: bool = False
) -> Plan:
    count = len(settings) * len(outcomes) * len(levels)
    if not 1 <= count <= MAX_SWEEP_CELLS:
        raise InputError(f"a sweep must have from 1 to {MAX_SWEEP_CELLS} cells, not {count}")
    cells = sorted({Cell(*numbers) for numbers in product(settings, outcomes, levels)})
    require_within_limit(cells[-1])  # the size never falls as k, n or the level grows
    return Plan(Scope(cells=frozenset(cells)), [CellJob(cell, from_scratch=from_scratch) for cell in cells])
