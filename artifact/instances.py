"""The SDPA instance of a cell, in either formulation."""

from typing import Literal

from artifact.errors import InputError
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.paper_formulation.program import paper_problem
from artifact.sdp.writer import problem_text


def export(k: int, n: int, level: int, *, formulation: Literal["reduced", "paper"] = "reduced") -> str:
    """Return a sparse SDPA file with exact data and independent equations, whose optimum is χ_{k,t}(n)."""
    cell = Cell(k, n, level)
    if formulation == "reduced":
        return build_program(cell).instance()
    if formulation == "paper":
        return problem_text(paper_problem(cell.k, cell.n, cell.level), f"The paper's formulation at {cell}")
    raise InputError(f"the formulation must be reduced or paper, not {formulation!r}")
