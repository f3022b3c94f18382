"""The optimum of the paper's program, before and after its reductions (Appendix F 2 and F 3), against ours."""

from collections.abc import Iterable
from functools import cache

from flint import fmpq

from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.hierarchy.solving import solve_program
from artifact.paper_formulation.double_precision import approximate_optimum
from artifact.paper_formulation.program import paper_problem
from artifact.paper_formulation.unreduced import Sieve, survives_sieve, unreduced_problem
from artifact.paper_formulation.words import Letter
from artifact.rounding import to_float
from artifact.sdp.problem import Problem

Case = tuple[int, int, int]
"""(k, n, level)."""

DIGITS = 30
SMALL_CASES = (3, 2, 1), (3, 3, 1), (3, 4, 1), (3, 2, 2), (3, 3, 2)
"""Those that can be solved with no use of symmetry."""
PRECISE_CASES = (3, 4, 1), (3, 3, 2), (3, 4, 2), (4, 3, 2), (8, 8, 2), (2, 4, 3), (3, 4, 3)


@check("reductions-preserve-value")
def reductions_preserve_value() -> Measured:
    """The paper's program is built in three forms, by code that shares nothing with our own reduction: on all words, on
    the words that the sieve keeps (those with no outcome but the first of the marginal's own measurement), and block
    diagonalised. In the small cases all three are solved in double precision, and they and our reduction agree within
    10⁻⁶. In the other cases the last form and ours are solved to 30 digits, and agree within 10⁻²⁵. A sieve that keeps
    only the first outcome of every measurement changes the optimum.
    """

    @cache
    def ours(case: Case) -> fmpq:
        return _precise_optimum(build_program(Cell(*case)).problem, f"our reduction of {case}")

    def differing_in_doubles(cases: Iterable[Case], sieves: list[Sieve]) -> str:
        agree = {}
        for case in cases:
            problems = [paper_problem(*case), *(unreduced_problem(*case, sieve) for sieve in sieves)]
            optima = [to_float(ours(case)), *(approximate_optimum(problem, 1e-9) for problem in problems)]
            agree[str(case)] = max(optima) - min(optima) <= 1e-6
        return failing(agree)

    agree_precisely = {}
    for case in PRECISE_CASES:
        papers = _precise_optimum(paper_problem(*case), f"the paper's formulation of {case}")
        agree_precisely[str(case)] = abs(papers - ours(case)) <= fmpq(1, 10**25)
    return {
        "cells_that_differ_by_1e-6": differing_in_doubles(SMALL_CASES, [_keeps_all, survives_sieve]),
        "cells_that_differ_by_1e-25": failing(agree_precisely),
        "cells_that_differ_when_every_setting_is_sieved": differing_in_doubles([(3, 3, 2)], [_keeps_first_outcomes]),
    }


def _precise_optimum(problem: Problem, name: str) -> fmpq:
    return problem.dual_value(solve_program(problem, DIGITS, name).point.y)


def _keeps_all(selected: int, letter: Letter) -> bool:
    return True


def _keeps_first_outcomes(selected: int, letter: Letter) -> bool:
    """A sieve that goes too far."""
    return letter[1] == 0
