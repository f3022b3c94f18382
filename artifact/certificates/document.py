"""Certificates as files; docs/certificates.md gives the format."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from string import ascii_lowercase
from typing import Any, TypeAlias

from flint import fmpq

from artifact.algebra.mu import lambda_enclosure
from artifact.hierarchy.blocks import Block, Seed
from artifact.rounding import exact_decimal_text

FORMAT = "kfold-certificate/1"
TIGHT = "lambda/k"
"""The `eta` of an algebraic certificate."""

Entry: TypeAlias = fmpq | list[fmpq]
"""A number, or the coefficients of a polynomial."""
Matrix = Sequence[Sequence[Entry]]


@dataclass(frozen=True)
class Certificate:
    """A proof of a lower bound on χ_k(n), which `verify/check.py` checks."""

    text: str
    """The JSON file."""

    @property
    def eta(self) -> Fraction:
        """The visibility that it proves, or for λ/k a rational less than 1e-40 below it. n must be one number."""
        fields = json.loads(self.text)
        if fields["eta"] != TIGHT:
            return Fraction(fields["eta"])
        if not isinstance(fields["n"], int):
            raise ValueError("a certificate for a range of n proves no single visibility")
        return Fraction(str(lambda_enclosure(fields["k"], fields["n"], 40)[0] / fields["k"]))


def with_fields(certificate: Certificate, **fields: object) -> Certificate:
    """Return a copy with other top-level fields. The controls use it to forge certificates."""
    return Certificate(json.dumps(json.loads(certificate.text) | fields))


def write_certificate(
    header: dict[str, Any],
    parent: Sequence[Block],
    marginal: Sequence[Block],
    grams: Sequence[Matrix],
    faces: Sequence[Matrix] | None = None,
) -> Certificate:
    """Lay out one Gram matrix, and perhaps one face, for each block. Blocks of rank 0 are left out."""
    documents = [
        _block_document(block, gram, faces[index] if faces else None) if gram else None
        for index, (block, gram) in enumerate(zip([*parent, *marginal], grams, strict=True))
    ]
    sides = {"parent": documents[: len(parent)], "marginal": documents[len(parent) :]}
    return Certificate(file_text({"format": FORMAT} | header, sides))


def file_text(header: Mapping[str, Any], sides: Mapping[str, Sequence[dict[str, Any] | None]]) -> str:
    """Return JSON with a line for each key of the header, and one for each block that is not None."""
    lines = [f"{_compact(key)}: {_compact(value)}" for key, value in header.items()]
    for name, blocks in sides.items():
        lines.append(f'"{name}": [\n' + ",\n".join(_compact(block) for block in blocks if block) + "\n]")
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=_number_text)


def _number_text(value: fmpq) -> str:
    try:
        return min(exact_decimal_text(value), str(value), key=len)
    except ValueError:
        return str(value)


def _block_document(block: Block, gram: Matrix, face: Matrix | None) -> dict[str, Any]:
    document = {
        "rows": [list(row) for row in block.rows if len(row) > 1],
        "columns": block.columns,
        "seeds": [seed_document(block, seed) for seed in block.seeds],
        "gram": [row[: index + 1] for index, row in enumerate(gram)],
    }
    return document | {"face": face} if face else document


def seed_document(block: Block, seed: Seed) -> dict[str, Any]:
    settings = [block.rows[row][seed.rows[:index].count(row)] for index, row in enumerate(seed.rows)]
    tensors = {
        setting: [[factor, [a if a > 0 else ascii_lowercase[-1 - a] for a in outcomes]] for factor, outcomes in tensor]
        for setting, tensor in zip(settings, seed.word.tensors, strict=True)
        if tensor
    }
    word = {"word": [settings[label] for label in seed.word.settings]}
    return word | {"tensors": tensors} if tensors else word
