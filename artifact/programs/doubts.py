"""Plain words for an answer that has no proof, and for one that needed faces."""

from collections.abc import Sequence

from artifact.programs.proving.points import Bounds
from artifact.programs.proving.reduction import Reduction
from artifact.programs.solution import Status
from artifact.sdp.problem import Point, largest_entry

ON_VERDICT = (
    "not certified: the verdict is that of a program within the tolerance of this one. "
    "This one can still have solutions that are astronomically larger than its data"
)

_GROWTH = 100


class Signs:
    """The signs of trouble that were seen on the way to an answer."""

    def __init__(self) -> None:
        self.seen: tuple[str, ...] = ()

    def add(self, sign: str) -> None:
        if sign not in self.seen:
            self.seen += (sign,)

    def see_route(self, reduction: Reduction, phases: Sequence[str]) -> None:
        for side in reduction.sides_without_interior():
            self.add(f"the {side} has no interior point")
        if any("INF" in phase or "UNBD" in phase for phase in phases):
            self.add("earlier runs ended infeasible")
        elif phases:
            self.add("earlier runs stalled")

    def see_bounds(self, bounds: Bounds) -> None:
        for side, bound in ("primal", bounds.upper), ("dual", bounds.lower):
            if not bound and side not in bounds.reduction.sides_without_interior():
                self.add(f"no interior point of the {side} was found")

    def see_growth(self, first: Point, second: Point) -> None:
        if max(map(abs, second.x), default=0) > _GROWTH * max([1, *map(abs, first.x)]):
            self.add("x grows with the precision")
        if largest_entry(second.y) > _GROWTH * max(1, largest_entry(first.y)):
            self.add("Y grows with the precision")


def on_value(digits: int) -> str:
    return (
        f"not certified: the value is that of a program within 1e-{digits} of this one. "
        "That of this one can be quite different, and it can even be infeasible"
    )


def on_faces(reductions: Sequence[Reduction]) -> tuple[str, ...]:
    sides = set().union(*(reduction.sides_without_interior() for reduction in reductions))
    if not sides:
        return ()
    subject = "neither side has an" if len(sides) == 2 else f"the {sides.pop()} has no"
    return (f"{subject} interior point, so the least change of the data can change the answer",)


def on_weak_verdict(status: Status, reduction: Reduction) -> tuple[str, ...]:
    side, other = ("primal", "dual") if status == "primal_infeasible" else ("dual", "primal")
    if side not in reduction.sides_without_interior():
        return ()
    return (f"the {side} may be infeasible only just, so the {other} need not be unbounded",)
