"""The parent polynomial g of a certificate, for evaluation on concrete measurements."""

import json
from collections import defaultdict
from fractions import Fraction
from math import comb
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.algebra.mu import lambda_enclosure
from artifact.certificates.document import TIGHT, Certificate
from artifact.hierarchy.blocks import Block, Seed, Word
from artifact.hierarchy.combinatorics import relabel
from artifact.hierarchy.equations import gram_forms
from artifact.hierarchy.products import Products
from artifact.rounding import to_float
from artifact.sdp.problem import BlockMatrix, inner_product


def parent_polynomial(certificate: Certificate, n: int | None = None) -> dict[tuple[int, ...], float]:
    """Return g, for a valid certificate, as the coefficient of each word in the letters y = nP − 1.

    A word stands for its mean over all ways to rename its settings 0, 1, … into distinct ones of the k.
    A certificate for a range of n must be told which n.
    """
    document = json.loads(certificate.text)
    k, n = document["k"], n or document["n"]
    variable = lambda_enclosure(k, n, 60)[1] if document["eta"] == TIGHT else fmpq(0)
    if "interval" in document:
        variable = 1 / (n * (variable - 1))  # λ − 1 = w(3 + 2w) = 1/(nw)
    return {word: to_float(value) for word, value in exact_parent(document, n, variable).items() if value}


def exact_parent(document: dict[str, Any], n: int | fmpq, variable: fmpq) -> dict[tuple[int, ...], fmpq]:
    """Return g with this value for the variable of the entries, which is λ or w."""
    k = document["k"]
    grams: BlockMatrix = {}
    for index, block in enumerate(document["parent"]):
        for i, row in enumerate(_gram(document, block, variable).tolist()):
            grams |= {(index, i, j): value for j, value in enumerate(row[i:], i)}
    coefficients: dict[tuple[int, ...], fmpq] = defaultdict(fmpq)
    for (pattern, _), form in gram_forms([_block(block, k) for block in document["parent"]], Products(n)).items():
        for word in pattern, relabel(pattern[::-1]):
            coefficients[word] += inner_product(form, grams) / 2
    return coefficients


def _block(block: dict[str, Any], k: int) -> Block:
    listed = {setting for row in block["rows"] for setting in row}
    rows = [*map(tuple, block["rows"]), *((setting,) for setting in range(1, k + 1) if setting not in listed)]
    seeds = []
    for seed in block["seeds"]:
        places = tuple(next(i for i, row in enumerate(rows) if s in row) for s in dict.fromkeys(seed["word"]))
        seeds.append(Seed(Word(relabel(seed["word"]), (None,) * len(places)), places))
    return Block((), tuple(rows), tuple(map(tuple, block["columns"])), tuple(seeds))


def _gram(document: dict[str, Any], block: dict[str, Any], variable: fmpq) -> fmpq_mat:
    def entry_of_w(entry: Any) -> fmpq:
        if "interval" not in document:
            return _value(entry, variable)
        share = variable / _value(document["interval"], variable)
        return _bernstein_value(entry, share) / _bernstein_value(document["denominator"], share)

    lower = [list(map(entry_of_w, row)) for row in block["gram"]]
    gram = fmpq_mat([[lower[max(i, j)][min(i, j)] for j in range(len(lower))] for i in range(len(lower))])
    if "face" not in block:
        return gram
    face = fmpq_mat([[_value(entry, variable) for entry in row] for row in block["face"]])
    return face * gram * face.transpose()


def _bernstein_value(coefficients: list[str], x: fmpq) -> fmpq:
    degree = len(coefficients) - 1
    return sum(_value(c, x) * comb(degree, i) * x**i * (1 - x) ** (degree - i) for i, c in enumerate(coefficients))


def _value(entry: str | list[str], variable: fmpq) -> fmpq:
    if isinstance(entry, list):
        return fmpq_poly([_value(coefficient, variable) for coefficient in entry])(variable)
    return fmpq(*Fraction(entry).as_integer_ratio())
