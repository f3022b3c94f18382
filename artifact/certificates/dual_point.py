"""Dual points as files, from which the checker proves the upper end; docs/certificates.md gives the format."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cache
from math import prod
from string import ascii_lowercase
from typing import Any

from flint import fmpq

from artifact.certificates.document import file_text, seed_document
from artifact.hierarchy.blocks import SELECTED, Block, Seed
from artifact.hierarchy.combinatorics import Shape
from artifact.hierarchy.equations import pattern_marginal
from artifact.hierarchy.products import NO_BLOCK, Functional, products_for
from artifact.hierarchy.reduction import Program
from artifact.hierarchy.tensors import monomial_of

FORMAT = "kfold-dual-point/2"


def write_dual_point(program: Program, x: Sequence[fmpq]) -> str:
    """Return the file for SDPA's x. It has one weight for each equation, and its `eta` is c·x."""
    cell = program.cell
    on_patterns: dict[Functional, fmpq] = {}
    map_m: dict[Functional, fmpq] = {}
    for origin, value in zip(program.origins, x, strict=True):
        (on_patterns if origin.is_normalisation else map_m)[origin.functional] = value * origin.factor

    # In our program the weight of such a pattern p stands for N(mean of p) − M(marginal of p). N needs only one
    # functional for p: that with all letters of a setting in one part, which takes the mean of their product.
    products = products_for(cell.n)
    map_n = {}
    for (pattern, _), weight in on_patterns.items():
        marginal = pattern_marginal(pattern, cell.k, products)
        of_marginal = sum(map_m.get(functional, 0) * value for functional, value in marginal.items())
        means = prod(_mean_of_power(pattern.count(setting), cell.n) for setting in set(pattern))
        map_n[pattern, pattern] = (weight + of_marginal) / means

    header = {"format": FORMAT, **asdict(cell), "eta": program.problem.primal_value(x)}
    for key, weights in ("N", map_n), ("M", map_m):
        header[key] = {_name(functional): weight for functional, weight in weights.items()}
    return file_text(header, block_documents(program.parent, program.marginal, cell.n))


def block_documents(parent: Sequence[Block], marginal: Sequence[Block], n: int) -> dict[str, list[dict[str, Any]]]:
    """Return the diagrams and the seeds of each block."""
    return {
        "parent": [_parent_document(block) for block in parent],
        "marginal": [_marginal_document(block, n) for block in marginal],
    }


def _mean_of_power(exponent: int, n: int) -> fmpq:
    """Of a letter y, which is n − 1 at one outcome and −1 at the others."""
    return fmpq((n - 1) ** exponent + (n - 1) * (-1) ** exponent, n)


@cache
def _name(functional: Functional) -> str:
    letters = list(zip(*functional, strict=True))
    return min(_spelled(letters), _spelled(letters[::-1]))


def _spelled(letters: list[tuple[int, int]]) -> str:
    parts_of: dict[int, list[int]] = {}
    names = []
    for setting, part in letters:
        if part == NO_BLOCK:
            names.append("y")
            continue
        parts = parts_of.setdefault(setting, [])
        if part not in parts:
            parts.append(part)
        names.append(f"{ascii_lowercase[list(parts_of).index(setting)]}{parts.index(part) + 1}")
    return " ".join(names) or "1"


def _parent_document(block: Block) -> dict[str, Any]:
    ((_, diagram),) = block.representation
    return {"settings": [diagram], "seeds": [seed_document(block, seed) for seed in block.seeds]}


def _marginal_document(block: Block, n: int) -> dict[str, Any]:
    averaged = [(tail, diagram) for tail, diagram in block.representation if tail != SELECTED]
    tails = [tail for tail, diagram in block.representation for _ in diagram]
    return {
        "settings": [diagram for _, diagram in averaged],
        "outcomes": [(n - sum(tail), *tail) for tail, _ in averaged],
        "seeds": [seed_document(block, _before_symmetriser(seed, tails)) for seed in block.seeds],
    }


def _before_symmetriser(seed: Seed, tail_of_row: Sequence[Shape]) -> Seed:
    """The checker applies the symmetrisers of the outcomes itself."""
    tensors = []
    for tensor, row in zip(seed.word.tensors, seed.rows, strict=True):
        tensors.append(((1, monomial_of(tensor, tail_of_row[row])),) if tensor else None)
    return replace(seed, word=replace(seed.word, tensors=tuple(tensors)))
