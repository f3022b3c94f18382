import pytest

from artifact.constructions.fixtures import FIXTURE_NAMES, describe_fixture, fixture, named_fixtures
from artifact.errors import InputError


@pytest.mark.parametrize("name", FIXTURE_NAMES)
def test_records_agree_with_the_papers_theorems(name):
    record = describe_fixture(name)
    is_kum = record.k == 2 or not name.startswith(("MUB", "UM43"))
    assert (record.name, record.dimension) == (name, record.n * record.rank)
    assert record.projective and record.pairwise_unbiased
    assert record.algebraic is record.spectral is is_kum


def test_sizes():
    sizes = [(m.k, m.n, m.rank) for m in named_fixtures("HC*", "CL(8)", "FOU(7)x2", "MUB(5,6)").values()]
    assert sizes == [(3, 2, 1), (3, 4, 2), (3, 8, 8), (3, 12, 32), (8, 2, 8), (2, 7, 2), (6, 5, 1)]


def test_the_hash_follows_the_entries_and_not_the_name():
    fourier, same, other = map(describe_fixture, ("FOU(3)", "MUB(3,2)", "MUB(3,3)"))
    assert fourier.sha256 == same.sha256 != other.sha256
    assert fourier.field == "Q(ζ_3)"


def test_a_pattern_that_matches_nothing_is_an_error():
    with pytest.raises(InputError, match="no fixture"):
        named_fixtures("HC[35]")


def test_a_fixture_is_built_once():
    assert fixture("HC4") is named_fixtures("HC?")["HC4"]
