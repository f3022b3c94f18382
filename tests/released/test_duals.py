"""Dual points of the format kfold-dual-point/1 verify as they did, and are told apart from those of today."""

import json
from pathlib import Path

import pytest

from artifact.audit.proofs import Proof, check_proofs
from artifact.catalogue.contents import certificate_file, dual_file, instance_file
from artifact.hierarchy.cell import Cell
from artifact.pipeline.jobs import CellJob
from tests.tampering import snapshot

CELL = Cell(2, 3, 1)
FILES = snapshot(Path(__file__).with_name("catalogue-2"))
OLD = json.loads(FILES[dual_file(CELL)])


def checked(files, *cells):
    return check_proofs([Proof(certificate_file(cell, "rational"), {}, cell) for cell in cells], files)


def test_old_and_new_dual_points_verify_side_by_side():
    other = Cell(2, 2, 1)
    old, new = checked(FILES | CellJob(other).run().files, CELL, other)
    assert (old.enclosure.upper_by_checker, new.enclosure.upper_by_checker) == (False, True)


def test_the_hash_of_an_instance_that_is_not_stored_is_still_found():
    without = {path: content for path, content in FILES.items() if path != instance_file(CELL)}
    assert checked(without, CELL)[0].row == checked(FILES, CELL)[0].row


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"x": [f"{float(x) * 0.9:.12f}" for x in OLD["x"]]}, "its dual point is not feasible"),
        ({"x": [f"{float(OLD['x'][0]) + 1:.12f}", *OLD["x"][1:]]}, "does not enclose the value to 30 digits"),
        ({"x": OLD["x"][:-1]}, "its dual point is not feasible"),
        ({"x": ["1e9"]}, "has an exponent"),
        ({"n": 2}, "is for another cell"),
    ],
)
def test_a_forged_one_still_fails(change, problem):
    assert problem in checked(FILES | {dual_file(CELL): json.dumps(OLD | change).encode()}, CELL)[0]


def test_its_instance_must_still_be_that_of_the_cell():
    assert "is not the instance of this cell" in checked(FILES | {instance_file(CELL): b"1\n1\n1\n1\n"}, CELL)[0]
