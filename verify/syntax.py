"""Strict reading of JSON: each function returns a value of the kind it names, or rejects the file."""

import json
import re
from fractions import Fraction
from pathlib import Path
from typing import Any

from limits import MAX_BYTES, MAX_INTEGER_LENGTH, MAX_ITEMS, MAX_NUMBER_LENGTH, Rejected, require, work

MAX_INTEGER = 10**MAX_INTEGER_LENGTH
NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+|/0*[1-9][0-9]*)?")


def load(path: str) -> Any:
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Rejected(f"the file cannot be read ({error.strerror})") from None
    require(len(data) <= MAX_BYTES, f"the file has more than {MAX_BYTES} bytes")
    try:
        return json.loads(data, object_pairs_hook=unique_keys, parse_int=short_integer)
    except json.JSONDecodeError as error:
        raise Rejected(f"the file is not JSON (line {error.lineno}, column {error.colno})") from None
    except UnicodeDecodeError:
        raise Rejected("the file is not text") from None
    except RecursionError:
        raise Rejected("the file is nested too deeply") from None


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    work.spend(20)
    result = dict(pairs)
    require(len(result) == len(pairs), "an object repeats a key")
    return result


def short_integer(literal: str) -> int:
    require(len(literal) <= MAX_INTEGER_LENGTH, f"an integer has more than {MAX_INTEGER_LENGTH} characters")
    return int(literal)


def record(value: Any, what: str, keys: list[str], optional: str | None = None) -> dict[str, Any]:
    require(isinstance(value, dict), f"{what} must be an object")
    require(value.keys() - {optional} == set(keys), f"{what} must have just the keys {', '.join(keys)}")
    return value


def items(value: Any, what: str, least: int = 0, most: int = MAX_ITEMS) -> list[Any]:
    require(isinstance(value, list), f"{what} must be a list")
    require(least <= len(value) <= most, f"{what} must have length {span(least, most)}")
    work.spend(30 + 20 * len(value))
    return value


def integer(value: Any, what: str, least: int = -MAX_INTEGER, most: int = MAX_INTEGER) -> int:
    require(type(value) is int, f"{what} must be an integer")  # isinstance would let true and false pass
    require(least <= value <= most, f"{what} must be {span(least, most)}")
    return value


def text(value: Any, pattern: str, reason: str) -> str:
    require(isinstance(value, str) and re.fullmatch(pattern, value) is not None, reason)
    return value


def number(value: Any, what: str) -> Fraction:
    require(isinstance(value, str), f"{what} must be a number in a string")
    require(len(value) <= MAX_NUMBER_LENGTH, f"{what} has more than {MAX_NUMBER_LENGTH} characters")
    require(NUMBER.fullmatch(value) is not None, f"{what} must be an integer, a fraction or a plain decimal")
    work.spend(100 + 2 * len(value))
    return Fraction(value)


def span(least: int, most: int) -> str:
    return str(least) if least == most else f"from {least} to {most}"
