"""The file of an exact dual point: SDPA's x for the instance that `artifact export` writes."""

import json

from flint import fmpq

from artifact.hierarchy.cell import Cell
from artifact.rounding import exact_decimal_text, parse_decimal

FORMAT = "kfold-dual-point/1"
_MAX_CHARACTERS = 400


def write_dual_point(cell: Cell, x: list[fmpq]) -> bytes:
    return (
        json.dumps({"format": FORMAT, **vars(cell), "x": list(map(exact_decimal_text, x))}, indent=0).encode() + b"\n"
    )


def read_dual_point(cell: Cell, content: bytes) -> list[fmpq]:
    """Raises ValueError unless the file is a dual point of this format for this cell."""
    try:
        fields = json.loads(content)
        numbers = fields.pop("x")
        if fields != {"format": FORMAT, **vars(cell)}:
            raise ValueError("it has another format, or is for another cell")
        if any(len(text) > _MAX_CHARACTERS or "e" in text.lower() for text in numbers):
            raise ValueError("a number is too long, or has an exponent")
        return list(map(parse_decimal, numbers))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(f"its dual point cannot be read: {error}") from error
