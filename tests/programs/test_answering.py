"""What `certified` promises, checked from the kept files by a second checker, and what is said without it."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest
from flint import fmpq

from artifact.programs import attempts
from artifact.programs.proving.points import Bound, Bounds
from artifact.programs.rounded import meaning
from artifact.programs.solving import solve
from artifact.sdp import gmp
from benchmarks.ill_posed import is_right, seeded_program
from tests.programs.samples import DUALITY_GAP, NEARLY_PARALLEL, WEAKLY_INFEASIBLE, relaxation, root_of_two, sdpa
from tests.programs.sceptic import check_kept_proof

ROOT = sdpa([2], [1], [(0, 1, 1, 2, -1), (1, 1, 1, 1, 1), (1, 1, 2, 2, 0.5)])
ONLY_A_ROOT = sdpa([2, 2], [1], root_of_two(1, 1))


@pytest.fixture
def solved(tmp_path):
    def solved(text, **options):
        (tmp_path / "file").write_text(text)
        solution = solve(tmp_path / "file", keep=tmp_path / "kept", **options)
        if solution.certified:
            check_kept_proof(tmp_path / "file", tmp_path / "kept", solution)
        else:
            assert not (tmp_path / "kept" / "proof.json").exists()
            assert (solution.lower, solution.upper, solution.certified_for) == (None, None, None)
        return solution

    return solved


def test_the_bounds_are_rounded_outwards(solved):
    solution = solved(ROOT, digits=6)
    assert (solution.lower, solution.primal, solution.upper) == tuple(
        map(Decimal, ["1.414213", "1.414214", "1.414214"])
    )


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        pytest.param(relaxation(4), ("optimal", 0, 0), id="no interior"),
        pytest.param(WEAKLY_INFEASIBLE, ("primal_infeasible", None, None), id="weakly infeasible"),
        pytest.param(DUALITY_GAP, ("duality_gap", 0, -1), id="gap"),
    ],
)
def test_signs_and_zeros_settle_an_ill_posed_program(solved, text, answer):
    heard = []
    solution = solved(text, progress=heard.append)
    assert (solution.status, solution.primal, solution.dual) == answer
    assert solution.certified and solution.notes and not heard


def test_a_long_chain_of_faces_is_lifted_to_a_feasible_point(tmp_path):
    (tmp_path / "file").write_text(relaxation(10))
    solution = solve(tmp_path / "file")
    assert (solution.primal, solution.digits, solution.certified_for) == (0, 30, "the file as written")


@pytest.mark.parametrize("seed", range(12))
def test_each_kind_of_ill_posed_program_on_either_side_and_in_either_basis(solved, seed):
    _, program = seeded_program(seed)
    solution = solved(program.text(), digits=10)
    assert solution.certified and is_right(solution, program)


def test_a_face_is_found_in_any_units(solved):
    """[[x − 1, x], [x, x + 1]] has the determinant −1. Its second row is in units of 3e-7."""
    entries = [(0, 1, 1, 1, 1), (0, 1, 2, 2, "-9e-14"), (1, 1, 1, 1, 1), (1, 1, 1, 2, "3e-7"), (1, 1, 2, 2, "9e-14")]
    solution = solved(sdpa([2], [0], entries), digits=10)
    assert (solution.status, solution.certified) == ("primal_infeasible", True)


def sparse_program(seed):
    """So sparse that most have no interior, or no solution."""
    generator = random.Random(seed)
    count, sizes = generator.randint(1, 4), generator.choices([1, 2, 3, -2], k=2)
    entries = [(1, 1, 1, 1, 1)]
    for matrix in range(count + 1):
        for block, size in enumerate(sizes, 1):
            places = [(i, j) for i in range(1, abs(size) + 1) for j in range(i, max(i, size) + 1)]
            chosen = [place for place in places if generator.random() < 0.3 and (matrix, block, *place) != (1, 1, 1, 1)]
            entries += [(matrix, block, *place, generator.choice([-2, -1, -1, 1, 3])) for place in chosen]
    return sdpa(sizes, generator.choices([0, 0, 1, -1], k=count), entries)


def test_every_proof_for_a_random_sparse_program_holds(solved):
    solutions = [solved(sparse_program(seed), digits=10) for seed in range(60)]
    assert all(solution.certified for solution in solutions)
    assert {solution.status for solution in solutions} >= {"optimal", "primal_infeasible", "dual_infeasible"}


def test_an_interval_test_stands_in_for_an_exact_point_that_costs_too_much(solved, tmp_path, monkeypatch):
    monkeypatch.setattr("artifact.programs.proving.points._OPERATIONS", 0)
    first = [(1, 1, 1, 1, 3), (1, 1, 1, 2, 1), (1, 1, 2, 2, 7)]
    second = [(2, 1, 1, 1, 1), (2, 1, 1, 2, 2), (2, 1, 2, 2, -1)]
    assert solved(sdpa([2], [10, 1], [(0, 1, 1, 2, 1), *first, *second])).certified
    assert '"adjustable"' in (tmp_path / "kept" / "proof.json").read_text()


def test_a_proof_for_a_tidied_file_does_not_count_against_the_file(solved):
    solution = solved(NEARLY_PARALLEL)
    assert not solution.certified and solution.as_written.certified_for == "the file as written"


def test_the_proof_for_a_tidied_file_is_kept_with_its_program_if_the_file_agrees(solved, monkeypatch):
    as_written = meaning._as_written
    monkeypatch.setattr(meaning, "_as_written", lambda *arguments: replace(as_written(*arguments), proof=None))
    rows = [(0, 1, 1, 1, "0.7071067811865475"), (1, 1, 1, 1, 1), (0, 1, 2, 2, "-2.1213203435596426"), (1, 1, 2, 2, -3)]
    solution = solved(sdpa([-3], [0, 1], [*rows, (2, 1, 3, 3, 1)]))
    assert solution.certified_for == "the file with nearly opposite inequalities made equalities"


def with_gap(gap):
    return DUALITY_GAP.replace("0 1 3 3 -1", f"0 1 3 3 -{gap}")


@pytest.mark.parametrize(("gap", "digits"), [("0.05", 3), ("1e-29", 30)])
def test_a_gap_in_the_last_digits_is_proved(solved, gap, digits):
    solution = solved(with_gap(gap), digits=digits)
    assert (solution.status, solution.dual, solution.certified) == ("duality_gap", -Decimal(gap), True)


def test_bounds_that_only_touch_prove_no_gap(solved, monkeypatch):
    dual_upper = Bounds.dual_upper
    monkeypatch.setattr(Bounds, "primal_lower", lambda bounds: Bound(fmpq(-1, 20), bounds.upper.point))
    monkeypatch.setattr(Bounds, "dual_upper", lambda bounds: replace(dual_upper(bounds), value=fmpq(-1, 20)))
    solution = solved(with_gap("0.05"), digits=3)
    assert (solution.status, solution.digits) == ("optimal", 1)


@pytest.mark.parametrize("side", ["x", "y"])
def test_a_solver_that_lies_gets_no_certificate(solved, monkeypatch, side):
    """It moves one side just past the optimum, by less than its tolerance would notice."""
    run_sdpa = gmp.run_sdpa

    def lie(problem, *arguments):
        run = run_sdpa(problem, *arguments)
        point, nudge = run.point, 1 + gmp.parse_decimal("1e-11")
        if side == "x":
            return replace(run, point=replace(point, x=[value / nudge for value in point.x]))
        return replace(
            run, point=replace(point, y={(b, i, j): v * nudge ** (j - i) for (b, i, j), v in point.y.items()})
        )

    monkeypatch.setattr(gmp, "run_sdpa", lie)
    solution = solved(ROOT, digits=10)
    assert (solution.status, solution.certified) == ("optimal", False)


def test_without_a_feasible_fraction_the_value_comes_with_its_meaning(solved):
    solution = solved(ONLY_A_ROOT, digits=10)
    assert (solution.primal, solution.certified) == (Decimal("1.4142135624"), False)
    assert (
        "that of a program within 1e-10" in solution.notes[0] and "no interior point of the primal" in solution.notes[1]
    )


def test_a_weak_infeasibility_behind_an_irrational_face_is_at_least_not_certified(solved):
    """[[x − y, 1], [1, z]] ⪰ 0 with x = y = √2."""
    last = [(1, 5, 1, 1, 1), (2, 5, 1, 1, -1), (0, 5, 1, 2, -1), (3, 5, 2, 2, 1)]
    solution = solved(sdpa([2] * 5, [1, 0, 0], [*root_of_two(1, 1), *root_of_two(2, 3), *last]), digits=10)
    assert not solution.certified and "can even be infeasible" in solution.notes[0]


def test_the_signs_of_trouble_are_named(solved, monkeypatch):
    monkeypatch.setattr("artifact.programs.proving.reduction._primal_step", lambda *_: None)
    monkeypatch.setattr("artifact.programs.proving.reduction._dual_step", lambda *_: None)
    solution = solved(WEAKLY_INFEASIBLE)
    assert not solution.certified and "earlier runs ended infeasible" in solution.notes[-1]
    assert "x grows with the precision" in solved(relaxation(2)).notes[-1]


@pytest.mark.parametrize(("factor", "answer"), [("1.00001", ("optimal", 4)), ("2", ("not_converged", None))])
def test_only_the_digits_that_a_sharper_run_repeats_are_printed(solved, monkeypatch, factor, answer):
    sharper = attempts.Runs.sharper

    def elsewhere(runs):
        outcome = sharper(runs)
        return replace(outcome, point=replace(outcome.point, x=[outcome.point.x[0] * gmp.parse_decimal(factor)]))

    monkeypatch.setattr(attempts.Runs, "sharper", elsewhere)
    solution = solved(ONLY_A_ROOT, digits=10)
    assert (solution.status, solution.digits) == answer and "gave another value" in solution.notes[-1]
