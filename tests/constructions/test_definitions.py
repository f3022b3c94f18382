import numpy as np
import pytest
from flint import fmpq

from artifact.algebra.cyclotomic import block, gaussian, identity
from artifact.constructions.definitions import (
    is_algebraic,
    is_algebraic_in_full,
    is_pairwise_unbiased,
    is_projective,
    is_spectral,
)
from artifact.constructions.fixtures import fixture
from artifact.constructions.tuples import ExactTuple, from_bases

TESTS = [is_pairwise_unbiased, is_algebraic, is_algebraic_in_full, is_spectral]


@pytest.mark.parametrize(
    "frames",
    [
        gaussian([[[5], [0]], [[3], [4]]]),
        gaussian([[[1], [0]], [[0], [2]]]),
        gaussian([[[1], [0], [0]], [[0], [1], [0]]]),
    ],
    ids=["not orthogonal", "unequal lengths", "incomplete"],
)
def test_what_is_not_projective_meets_no_definition(frames):
    assert not any(test(ExactTuple([frames, frames])) for test in [is_projective, *TESTS])


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("setting", range(3))
def test_a_rotation_far_below_rounding_errors_is_noticed(test, setting):
    """It mixes only the last two outcomes of one setting, so that most strings are untouched."""
    frames, t = list(fixture("HC4").frames), fmpq(1, 10**30)
    cosine, sine = (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)
    a, b, c, d = frames[setting]
    (frames[setting],) = from_bases([block([[a, b, cosine * c + sine * d, cosine * d - sine * c]])], 4).frames
    assert is_projective(ExactTuple(frames))
    assert not test(ExactTuple(frames))


def test_one_bad_pair_among_good_ones_is_noticed():
    x, y, z = fixture("CL(3)").frames
    assert not any(test(ExactTuple([x, y, z, z])) for test in TESTS)


def test_trivial_padding_is_not_a_measurement():
    padded = [block([[frames], [0 * frames]]) for frames in fixture("HC2").frames]
    assert not any(test(ExactTuple(padded)) for test in TESTS)


def test_effects_are_the_projectors_onto_the_frames():
    pair = from_bases([identity(2), gaussian([[1, 1], [1j, -1j]])], 2)
    assert pair.effects(1)[0] == gaussian([[1, -1j], [1j, 1]]) / 2
    assert np.array_equal(pair.to_complex()[1], pair.effects(1).to_complex())


def test_a_tuple_can_have_more_settings_than_an_array_has_axes():
    assert from_bases([identity(2)] * 65, 2).to_complex().shape == (65, 2, 2, 2)
