"""Dual points of the format kfold-dual-point/1, which earlier releases wrote.

Such a file holds SDPA's x for our instance and nothing else, so the checker cannot read it. It is checked against the
rebuilt program, and its upper end trusts that our blocks are complete.
"""

import json

from flint import fmpq

from artifact.hierarchy.cell import Cell
from artifact.rounding import parse_decimal
from artifact.sdp.cone import is_inside_cone
from artifact.sdp.problem import Problem

FORMAT = "kfold-dual-point/1"
_MAX_CHARACTERS = 400


def is_released_dual_point(content: bytes) -> bool:
    try:
        return json.loads(content)["format"] == FORMAT
    except (ValueError, LookupError, TypeError, RecursionError):
        return False


def feasible_point(cell: Cell, problem: Problem, content: bytes) -> list[fmpq]:
    """Return x, or raise ValueError unless the file is for this cell and x is strictly feasible. Exact."""
    try:
        fields = json.loads(content)
        numbers = fields.pop("x")
        if fields != {"format": FORMAT, **vars(cell)}:
            raise ValueError("it has another format, or is for another cell")
        if any(len(text) > _MAX_CHARACTERS or "e" in text.lower() for text in numbers):
            raise ValueError("a number is too long, or has an exponent")
        x = list(map(parse_decimal, numbers))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise ValueError(f"its dual point cannot be read: {error}") from error
    if len(x) != len(problem.equations) or not is_inside_cone(problem.slack(x), problem.block_sizes):
        raise ValueError("its dual point is not feasible")
    return x
