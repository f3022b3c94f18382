"""The parent polynomial g of a certificate, for evaluation on concrete measurements."""

import json
from collections import defaultdict
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.algebra.mu import lambda_enclosure
from artifact.certificates.document import TIGHT, Certificate
from artifact.hierarchy.blocks import Block, Seed, Word
from artifact.hierarchy.combinatorics import relabel
from artifact.hierarchy.equations import gram_forms
from artifact.hierarchy.products import Products
from artifact.rounding import to_float
from artifact.sdp.problem import inner_product


def parent_polynomial(certificate: Certificate) -> dict[tuple[int, ...], float]:
    """Return g, for a valid certificate with one n, as the coefficient of each word in the letters y = nP − 1.

    A word stands for its mean over all ways to rename its settings 0, 1, … into distinct ones of the k.
    """
    document = json.loads(certificate.text)
    k, n = document["k"], document["n"]
    root = lambda_enclosure(k, n, 60)[1] if document["eta"] == TIGHT else fmpq(0)
    grams = {
        (index, i, j): value
        for index, block in enumerate(document["parent"])
        for i, row in enumerate(_gram(block, root).tolist())
        for j, value in enumerate(row[i:], i)
    }
    coefficients: dict[tuple[int, ...], fmpq] = defaultdict(fmpq)
    for (pattern, _), form in gram_forms([_block(block, k) for block in document["parent"]], Products(n)).items():
        for word in pattern, relabel(pattern[::-1]):
            coefficients[word] += inner_product(form, grams) / 2
    return {word: to_float(value) for word, value in coefficients.items() if value}


def _block(block: dict[str, Any], k: int) -> Block:
    listed = {setting for row in block["rows"] for setting in row}
    rows = [*map(tuple, block["rows"]), *((setting,) for setting in range(1, k + 1) if setting not in listed)]
    seeds = []
    for seed in block["seeds"]:
        places = tuple(next(i for i, row in enumerate(rows) if s in row) for s in dict.fromkeys(seed["word"]))
        seeds.append(Seed(Word(relabel(seed["word"]), (None,) * len(places)), places))
    return Block((), tuple(rows), tuple(map(tuple, block["columns"])), tuple(seeds))


def _gram(block: dict[str, Any], root: fmpq) -> fmpq_mat:
    lower = [[_value(entry, root) for entry in row] for row in block["gram"]]
    gram = fmpq_mat([[lower[max(i, j)][min(i, j)] for j in range(len(lower))] for i in range(len(lower))])
    if "face" not in block:
        return gram
    face = fmpq_mat([[_value(entry, root) for entry in row] for row in block["face"]])
    return face * gram * face.transpose()


def _value(entry: str | list[str], root: fmpq) -> fmpq:
    if isinstance(entry, list):
        return fmpq_poly([_value(coefficient, root) for coefficient in entry])(root)
    return fmpq(*Fraction(entry).as_integer_ratio())
