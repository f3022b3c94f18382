from flint import fmpq

from artifact.claims.hierarchy_values.intervals import Interval, enclose_formula


def test_a_difference_takes_opposite_ends():
    first, second = Interval(fmpq(1), fmpq(2)), Interval(fmpq(4), fmpq(7))
    assert first - second == Interval(fmpq(-6), fmpq(-2))
    assert first.largest_distance(second) == second.largest_distance(first) == 6


def test_rounding_is_not_decided_across_a_boundary():
    assert Interval(fmpq(26, 100), fmpq(34, 100)).rounded(1) == "0.3"
    assert Interval(fmpq(24, 100), fmpq(26, 100)).rounded(1) == "0.2 to 0.3"


def test_a_formula_is_enclosed_to_the_places_asked_for():
    root = enclose_formula(lambda iv: -iv.sqrt(2), 100)
    assert root.upper**2 < 2 < root.lower**2
    assert 0 < root.upper - root.lower <= fmpq(3, 10**100)
