"""Both ends of an enclosure come from the checker."""

import pytest

import artifact
from artifact.audit.verification import verify_folder
from artifact.catalogue.folder import open_catalogue
from artifact.hierarchy import reduction
from tests.tampering import change_row, edit_manifest

pytestmark = pytest.mark.usefixtures("inline_workers")


@pytest.fixture
def missing_block(monkeypatch):
    """A reduction that loses the last block of each parent, which at level 1 leaves the optimum as it is."""
    parent_blocks = reduction.parent_blocks
    monkeypatch.setattr(reduction, "parent_blocks", lambda *arguments: parent_blocks(*arguments)[:-1])


def test_the_audit_builds_our_program_only_to_compare_a_stored_instance(level_1, monkeypatch):
    for path in list(level_1.glob("instances/*")):
        path.unlink()
        edit_manifest(level_1, lambda manifest, name=path.name: manifest["sha256"].pop(f"instances/{name}"))
    monkeypatch.setattr(reduction, "gram_equations", None)
    verification, _, results = verify_folder(open_catalogue(level_1))
    assert verification.ok
    assert [enclosure.upper_by_checker for enclosure in results.enclosures.values()] == [True] * 49


def test_a_reduction_that_misses_a_block_fails_the_reproduction(missing_block, cli, tmp_path):
    result = cli("reproduce", "table-level-1", "--out", tmp_path / "out")
    assert result.exit_code == 1
    assert "the checker rejects its dual point: the parent blocks do not account for" in result.output


def test_a_reduction_that_misses_a_block_gives_no_bound(missing_block):
    with pytest.raises(artifact.ComputationError, match="the checker rejects the dual point"):
        artifact.bound(3, 4, 2)


def test_a_stored_instance_is_held_to_the_hash_in_its_row(level_1):
    change_row(level_1, "hierarchy", 0, instance_sha256=64 * "0")
    assert "has the wrong instance_sha256" in artifact.verify(level_1).problems[0]
