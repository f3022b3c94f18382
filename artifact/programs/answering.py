"""The answer to a program with exact data: with a proof if one is found, and else with the reasons for doubt."""

import math
from dataclasses import replace

from flint import fmpq

from artifact.programs import doubts, evidence
from artifact.programs.attempts import Runs, Settings, rough_point
from artifact.programs.proving import hidden
from artifact.programs.proving.checker import DualPoint, PrimalPoint
from artifact.programs.proving.faces import Lift
from artifact.programs.proving.points import Bound, Bounds, Proof, refutation, sides_with_interior
from artifact.programs.proving.reduction import Reduction, Side, reduce_for
from artifact.programs.solution import Outcome, Status
from artifact.sdp.problem import Point, Problem

_INFEASIBLE = "primal_infeasible", "dual_infeasible"
_SPARE_DIGITS = 2
"""An enclosure may be this much wider than the solver's own gap and still be the answer."""


class Route:
    """One reduction of the program, the runs on it, and what their latest iterate proves."""

    def __init__(self, reduction: Reduction, settings: Settings) -> None:
        self.reduction = reduction
        self.runs = None if reduction.ray else Runs(reduction.reduced, reduction.offset, settings)
        self.bounds: Bounds | None = None
        self.refutation = refutation(reduction, self.outcome.point)

    @property
    def outcome(self) -> Outcome:
        return self.runs.outcome if self.runs else Outcome("not_converged")

    def solve(self, is_patient: bool) -> None:
        """Make the first attempt, or all that are needed."""
        while self.runs and not self.refutation and (is_patient or not self.runs.phases) and self.runs.try_next():
            if self.outcome.status == "optimal" and self.outcome.point:
                self.bounds = Bounds(self.reduction, self.outcome.point)
            else:
                self.refutation = refutation(self.reduction, self.outcome.point)

    def point(self, lift: Lift) -> Point:
        """Return the latest iterate as a point of the stated program."""
        iterate, reduction = self.outcome.point, self.reduction
        assert iterate
        if not reduction.faces:
            return iterate
        x = reduction.lift_x(iterate.x, lift)
        problem = replace(reduction.stated, objective={}) if lift == "ray" else reduction.stated
        return Point(x, problem.slack(x), reduction.lift_y(iterate.y, lift))

    def value(self, outcome: Outcome) -> fmpq:
        assert outcome.point
        return self.reduction.reduced.primal_value(outcome.point.x) + self.reduction.offset


def answer(problem: Problem, settings: Settings) -> Outcome:
    """Try the faces that signs show, with one run. Without a proof, look for hidden faces and allow every retry."""
    search = _Search(problem, settings)
    if proved := search.proved(is_patient=False):
        return proved
    if not settings.chosen:
        search.allow_hidden_faces()
    return search.proved(is_patient=True) or _unproved(search.routes["primal"], search.routes["dual"])


class _Search:
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        self.routes: dict[Side, Route] = {}
        """The latest for the optimum of each side. They are one where the faces of only one side matter."""
        self._solvers: dict[Side, hidden.RoughSolver] = {}
        self._rough_points: list[tuple[Problem, Point | None]] = []

    def proved(self, is_patient: bool) -> Outcome | None:
        primal = self._solved("primal", is_patient)
        if outcome := _refuted(primal) or _enclosed(primal, primal, self._settings.digits):
            return outcome
        dual = self._solved("dual", is_patient)
        if dual is primal:
            return None
        return (
            _refuted(dual)
            or _enclosed(primal, dual, self._settings.digits)
            or _enclosed(dual, dual, self._settings.digits)
        )

    def allow_hidden_faces(self) -> None:
        sides: set[Side] = {"primal", "dual"}
        for route in set(self.routes.values()):
            if route.outcome.point and route.outcome.point.y and not route.reduction.faces:
                sides -= sides_with_interior(self._problem, route.outcome.point)
        self._solvers = dict.fromkeys(sides, self._rough_point)

    def _solved(self, side: Side, is_patient: bool) -> Route:
        reduction = reduce_for(side, self._problem, self._solvers)
        known = (route for route in self.routes.values() if route.reduction.has_faces_of(reduction))
        route = self.routes[side] = next(known, None) or Route(reduction, self._settings)
        route.solve(is_patient)
        return route

    def _rough_point(self, problem: Problem) -> Point | None:
        for known, point in self._rough_points:
            if known == problem:
                return point
        if not self._rough_points:
            self._settings.progress("no proof yet; looking for a side with no interior point")
        self._rough_points.append((problem, rough_point(problem, hidden.DIGITS, self._settings.scratch)))
        return self._rough_points[-1][1]


def _refuted(route: Route) -> Outcome | None:
    if not (proof := route.refutation):
        return None
    ray, stated = proof.points["ray"], route.reduction.stated
    status: Status = "primal_infeasible" if isinstance(ray, DualPoint) else "dual_infeasible"
    point = Point([fmpq(0)] * len(stated.equations), {}, ray.y) if isinstance(ray, DualPoint) else Point(ray.x, {}, {})
    return _on_faces(Outcome(status, point, 0, proof, doubts.on_weak_verdict(status, route.reduction)), route, route)


def _on_faces(outcome: Outcome, primal: Route, dual: Route) -> Outcome:
    """Add what the test for rounded data must know of the faces."""
    if not (primal.reduction.faces or dual.reduction.faces):
        return outcome
    modest = _joined(primal, dual, "point") if outcome.has_values else outcome.point
    return replace(outcome, modest=modest, by_signs=primal.reduction.by_signs and dual.reduction.by_signs)


def _enclosed(primal: Route, dual: Route, digits: int) -> Outcome | None:
    """Take the upper bound from the first route and the lower one from the second. If they differ, try for a gap."""
    if not (primal.bounds and dual.bounds and (upper := primal.bounds.upper) and (lower := dual.bounds.lower)):
        return None
    assert isinstance(upper.point, PrimalPoint) and isinstance(lower.point, DualPoint)
    stated = primal.reduction.stated
    status: Status = "optimal"
    points: dict[str, PrimalPoint | DualPoint] = {"lower": lower.point, "upper": upper.point}
    expected = max(1, min(primal.outcome.digits, dual.outcome.digits) - _SPARE_DIGITS)
    reached = _digits_between(lower, upper)
    above, below = (None, None) if primal is dual else (primal.bounds.primal_lower(), dual.bounds.dual_upper())
    if above and below and below.value < above.value:
        status, reached = "duality_gap", min(_digits_between(above, upper), _digits_between(lower, below))
        points |= {"primal_lower": above.point, "dual_upper": below.point}
    if reached < expected:
        return None
    outcome = Outcome(
        status,
        Point(upper.point.x, stated.slack(upper.point.x), lower.point.y),
        math.floor(min(digits, reached)),
        Proof(stated, points, lower.value, upper.value),
        doubts.on_faces([primal.reduction, dual.reduction]),
    )
    return _on_faces(outcome, primal, dual)


def _digits_between(lower: Bound, upper: Bound) -> float:
    return evidence.agreement(lower.value, upper.value)


def _joined(primal: Route, dual: Route, lift: Lift) -> Point:
    point = primal.point(lift)
    return point if dual is primal else replace(point, y=dual.point(lift).y)


def _unproved(primal: Route, dual: Route) -> Outcome:
    routes = [primal] if dual is primal else [primal, dual]
    signs = doubts.Signs()
    for route in routes:
        signs.see_route(route.reduction, route.runs.phases if route.runs else [])
    for route in routes:
        if route.outcome.status in _INFEASIBLE:
            point = route.outcome.point and route.point("ray")
            verdict = Outcome(route.outcome.status, point, notes=(doubts.ON_VERDICT,), signs=signs.seen)
            return _on_faces(verdict, route, route)

    confirmed = {route: digits for route in routes if (digits := _confirmed_digits(route, signs)) >= 1}
    if not confirmed:
        return Outcome("not_converged", signs=signs.seen)
    if len(confirmed) < len(routes):
        signs.add("the two sides may differ, and only one was solved")
    primal, dual, digits = next(iter(confirmed)), next(reversed(confirmed)), min(confirmed.values())
    higher, lower = primal.value(primal.outcome), dual.value(dual.outcome)
    agreement = evidence.agreement(lower, higher)
    status: Status = "duality_gap" if higher > lower and agreement < digits / 2 else "optimal"
    if status == "optimal" and agreement < digits:
        digits = math.floor(agreement)
    if digits < 1:
        return Outcome("not_converged", signs=signs.seen)
    point = _joined(primal, dual, "feasible point")
    return _on_faces(Outcome(status, point, digits, None, (doubts.on_value(digits),), signs=signs.seen), primal, dual)


def _confirmed_digits(route: Route, signs: doubts.Signs) -> int:
    """Return the digits of the optimum that a run at higher precision repeats."""
    first = route.outcome
    if not (route.runs and route.bounds and first.point):
        return 0
    signs.see_bounds(route.bounds)
    second = route.runs.sharper()
    if second.status != "optimal" or not second.point:
        signs.add("a run at higher precision found no optimum")
        return 0
    signs.see_growth(first.point, second.point)
    agreement = evidence.agreement(route.value(first), route.value(second)) - math.log10(2)
    if agreement < first.digits - 1:
        signs.add("a run at higher precision gave another value")
    return math.floor(min(first.digits, second.digits, agreement))
