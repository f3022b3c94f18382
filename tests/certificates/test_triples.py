"""The published certificate for all n, specialised to single n; and its search."""

import json
from math import comb

import pytest
from flint import fmpq, fmpq_poly

import artifact
from artifact.certificates.face import restricted_form
from artifact.hierarchy.blocks import marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.equations import gram_equations
from artifact.hierarchy.families import SHORT
from artifact.resources import PUBLISHED_CATALOGUE
from artifact.rounding import parse_decimal
from tests.certificates.oracle import joint_measurement, largest_root, random_measurements, violation

DOCUMENT = json.loads((PUBLISHED_CATALOGUE / "certificates" / "triples.json").read_text())
BLOCKS = DOCUMENT["parent"] + DOCUMENT["marginal"]
W = fmpq_poly([0, 1])


def number(text):
    return fmpq(text) if "/" in text else parse_decimal(text)


def published_faces():
    return [
        [[fmpq_poly([*map(number, e if isinstance(e, list) else [e])]) for e in row] for row in block["face"]]
        for block in BLOCKS
    ]


def bernstein(texts):
    u, degree = W / number(DOCUMENT["interval"]), len(texts) - 1
    return sum(number(text) * comb(degree, i) * u**i * (1 - u) ** (degree - i) for i, text in enumerate(texts))


def violation_above_lambda(effects, excess=0.0):
    n = effects.shape[1]
    joint = joint_measurement(DOCUMENT, effects, largest_root([2 * n, 3 * n, 0, -1]))
    root = largest_root([1, -3, 3 * (n - 1) / n, -(n - 1) * (n - 2) / n**2])
    return violation(joint, effects, root / 3 + excess)


@pytest.mark.parametrize("n", [3, 4, 5, 9])
def test_the_parent_is_a_joint_measurement_at_lambda_over_3(n):
    unequal = [[2, 0, 2] + [1] * (n - 3), [1] * (n - 1) + [2], [1, 3, 0] + [1] * (n - 3)]
    for ranks in [[1] * n] * 3, unequal:
        assert violation_above_lambda(random_measurements(ranks, seed=n)) < 1e-10


def test_the_parent_has_no_slack_on_the_four_outcome_3um():
    effects = artifact.construct("hadamard-clifford", 4)
    assert violation_above_lambda(effects) < 1e-10 < 9e-5 < violation_above_lambda(effects, 1e-4)


@pytest.mark.parametrize(
    ("n", "equations_of", "agrees"), [(4, 4, True), (12, 12, True), (1000, 1000, True), (12, 13, False)]
)
def test_it_solves_the_builders_equations_for_one_n(n, equations_of, agrees):
    cell = Cell(3, equations_of, 4)
    equations = gram_equations(3, cell.n, parent_blocks(cell, SHORT), marginal_blocks(cell, SHORT))
    q = bernstein(DOCUMENT["denominator"])
    entries = {
        (index, j, i): bernstein(entry)
        for index, block in enumerate(BLOCKS)
        for i, row in enumerate(block["gram"])
        for j, entry in enumerate(row)
    }
    entries[len(BLOCKS), 0, 0] = q * (1 + W) * (1 + 2 * W) / 3
    faces = [*published_faces(), [[1]]]
    residuals = [
        (sum(value * entries[at] for at, value in restricted_form(form, faces).items()) - right_side * q)
        % (n * W**2 * (3 + 2 * W) - 1)
        for form, right_side in zip(equations.forms, equations.right_sides, strict=True)
    ]
    assert len(residuals) == 33
    assert (not any(residuals)) == agrees


def test_the_search_finds_the_published_certificate_of_twelve_squares():
    text = artifact.certify(3, "all", 4, exact=True).text
    assert json.loads(text) == DOCUMENT and DOCUMENT["n"] == ">=2" and len(text) < 20_000
    assert [len(block["gram"]) for block in BLOCKS] == [2, 3, 1, 1, 2, 2, 1]
