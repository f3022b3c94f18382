import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from artifact.programs.rounded import confirmation
from artifact.programs.solution import Outcome
from artifact.programs.solving import solve
from tests.programs.rounded_programs import KINDS, spellings, trial
from tests.programs.samples import DUALITY_GAP, NEARLY_PARALLEL, moments, relaxation, root_of_two, sdpa

DUST = "2.775557561562891e-17"
ROOT, NEXT = "0.7071067811865475", "0.7071067811865476"


@pytest.fixture
def linear(tmp_path):
    def write(costs, *rows):
        """A row "2 1 ≥ 3" is 2 x + y ≥ 3."""
        lines = [str(len(costs.split())), "1", str(-len(rows)), costs]
        for i, row in enumerate(rows, 1):
            *left, _, right = row.split()
            lines += (f"{matrix} 1 {i} {i} {value}" for matrix, value in enumerate([right, *left]))
        (tmp_path / "lp").write_text("\n".join(lines))
        return tmp_path / "lp"

    return write


def answer(solution):
    return round(solution.primal, 8) if solution.status == "optimal" else solution.status


@pytest.mark.parametrize(
    ("program", "stable", "written", "note"),
    [
        (["1 0", "1 0 ≥ 0", f"1 {DUST} ≥ 2", "0 1 ≥ 0"], 2, 0, "has the optimum 0"),
        (["-1", "-1 ≥ -1", f"-{DUST} ≥ 0"], -1, 0, "has the optimum 0"),
        (["0 0", f"1 0 ≥ {NEXT}", "0 1 ≥ 0", f"-1 -1 ≥ -{ROOT}"], 0, "primal_infeasible", "is primal infeasible"),
        ([f"{ROOT} -{NEXT}", "1 -1 ≥ 0", "0 1 ≥ 0"], 0, "dual_infeasible", "is dual infeasible"),
        (["0", "1 ≥ 0", f"{DUST} ≥ 1"], "primal_infeasible", 0, "has the optimum 0"),
        (["-1", "1 ≥ 0", f"-{DUST} ≥ -2.775557561562891"], "dual_infeasible", -(10**17), "-1e+17"),
    ],
    ids=["huge x", "huge Y", "primal verdict", "dual verdict", "feasible by rounding", "bounded by rounding"],
)
def test_an_answer_that_rests_on_rounding_stands_beside_the_stable_one(linear, program, stable, written, note):
    solution = solve(linear(*program))
    assert answer(solution) == stable and note in solution.notes[0] and not solution.certified
    assert answer(solution.as_written) == answer(solve(linear(*program), exact=True)) == written


@pytest.mark.parametrize(
    "rows",
    [
        [f"1 ≥ {ROOT}", "-1 ≥ -0.7071067811765475"],
        ["1 ≥ 0.123457", "-1 ≥ -0.123456"],
        ["1 ≥ 1.000000000001", "-1 ≥ -1"],
        ["1 ≥ 12346", "-1 ≥ -12345"],
        ["1 ≥ 0.9871", "-1 ≥ -0.9871", "1 ≥ 0.9875", "-1 ≥ -0.9875"],
    ],
)
def test_a_narrow_but_real_contradiction_stays(linear, rows):
    assert solve(linear("1", *rows)).status == "primal_infeasible"


def test_costs_that_are_all_rounding_errors_still_put_a_price_on_x(linear):
    rows = [f"1 0 {DUST} ≥ {NEXT}", "0 1 0 ≥ 0", f"-1 -1 -{DUST} ≥ -{ROOT}"]
    assert answer(solve(linear(f"0 0 -{DUST}", *rows))) == 0


def test_a_narrow_interval_is_no_equality(linear):
    assert solve(linear("-1", "1 ≥ 0.123456", "-1 ≥ -0.123457")).primal == Decimal("-0.123457")


def test_a_typed_scale_is_no_rounding_error(linear):
    assert solve(linear("1", f"1 ≥ {ROOT}", "1e-25 ≥ 1")).primal == 10**25


@pytest.mark.parametrize("unit", ["4.712e-13", "4.712e-16", "4.7123889803846897e-13", "1.602176634e-19"])
def test_a_coefficient_is_no_noise_for_being_small_in_its_units(linear, unit):
    solution = solve(linear("1", f"{unit} ≥ 1", "1 ≥ 0"))
    assert solution.lower <= 1 / Fraction(unit) <= solution.upper and not solution.as_written
    assert "are taken as meant" in solution.notes[-1]


@pytest.mark.parametrize("order", [9, 15])
def test_nor_is_the_last_term_of_a_series(tmp_path, order):
    cosine = [0 if i % 2 else (-1) ** (i // 2) / math.factorial(i) for i in range(1, 2 * order + 1)]
    (tmp_path / "cosine").write_text(moments(cosine, [({0: 1}, order + 1)]))
    solution = solve(tmp_path / "cosine")
    assert (solution.status, solution.certified, solution.as_written) == ("dual_infeasible", True, None)


def test_a_face_that_signs_show_is_no_accident_of_the_rounding(tmp_path):
    (tmp_path / "relaxation").write_text(relaxation(6, ROOT))
    solution = solve(tmp_path / "relaxation")
    assert (solution.primal, solution.certified, solution.as_written) == (0, True, None)


def test_a_face_that_the_rounding_has_made_is_not_believed(tmp_path):
    """Its inequalities add up to 1e-10 η ≤ 0."""
    ((text, known),) = ((text, known) for name, text, known, _ in spellings(51) if "one sum, %.10f" in name)
    (tmp_path / "file").write_text(text)
    assert float(solve(tmp_path / "file").primal) == pytest.approx(known, abs=1e-6)


def test_a_file_that_is_too_large_to_solve_twice_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("artifact.programs.rounded.meaning._MOST_WORK", 0)
    (tmp_path / "file").write_text(NEARLY_PARALLEL)
    solution = solve(tmp_path / "file")
    assert solution.as_written.status == "not_solved" and "--exact" in solution.notes[-2]
    assert not solution.certified and "proved only for the file without" in solution.notes[-1]


CUT_OFF = ["1.234 1.235", "-1.234 -1.234 ≥ 0", "1.234 1.235 ≥ 1"]
SHIFTED = ["1.234 1.235", "1.234 1.234 ≥ -1", "1.234 1.235 ≥ -5", "-1.234 -1.234 ≥ -1"]
WEDGE = ["0 -1", "1 -0.7071 ≥ 0", "-3 2.121 ≥ 0", "0 1 ≥ 0", "0 -1 ≥ -1"]


@pytest.mark.parametrize(
    ("program", "written", "tidied", "note"),
    [(CUT_OFF, 1, "primal_infeasible", "within"), (SHIFTED, -5, -1, "dropped"), (WEDGE, 0, -1, "made equalities")],
)
def test_four_digits_are_not_tidied_into_another_answer(linear, monkeypatch, program, written, tidied, note):
    monkeypatch.setattr("artifact.programs.rounded.meaning._MOST_WORK", 0)
    solution = solve(linear(*program))
    assert (answer(solution), solution.certified_for) == (written, "the file as written")
    other = solution.if_rounded
    assert (answer(other), other.certified, other.lower) == (tidied, False, None)
    assert note in " ".join(other.notes)


def test_a_ray_that_fails_on_a_dropped_equation_gives_no_verdict(linear, monkeypatch):
    """Loosening may still give that verdict, so it is left out."""
    monkeypatch.setattr("artifact.programs.rounded.confirmation._stable_outcome", lambda *_: None)
    solution = solve(linear("1.23456 1.23457", "-1.23456 -1.23456 ≥ 0", "1.23456 1.23457 ≥ 1"))
    assert (answer(solution), solution.certified_for) == (1, "the file as written")
    assert not solution.if_rounded.certified and "proved only for the file without" in solution.if_rounded.notes[0]


def test_a_ray_that_holds_on_a_dropped_equation_needs_no_second_solve(linear):
    heard = []
    rows = ["1 1 ≥ 1", "-1 -1 ≥ 0", "1.23456 1.23457 ≥ -1"]
    solution = solve(linear("1 1", *rows), progress=heard.append)
    assert (solution.status, solution.certified_for, heard) == ("primal_infeasible", "the file as written", [])


def test_an_equality_that_was_imposed_is_named_and_not_certified(linear):
    solution = solve(linear("1", "1 ≥ 1.2345", "-3 ≥ -3.7034"))
    assert (solution.status, solution.certified, solution.lower) == ("optimal", False, None)
    assert "are taken as equalities" in solution.notes[0] and "made equalities" in solution.notes[-1]
    assert (solution.as_written.status, solution.as_written.certified) == ("primal_infeasible", True)


@pytest.mark.parametrize(("digits", "first"), [(2, "duality_gap"), (3, "optimal")])
def test_a_loosened_optimum_of_few_digits_does_not_displace_a_proved_gap(tmp_path, monkeypatch, digits, first):
    stable = confirmation._stable_outcome
    monkeypatch.setattr(confirmation, "_is_plainly_stable", lambda *_: False)
    monkeypatch.setattr(confirmation, "_stable_outcome", lambda *given: replace(stable(*given), digits=digits))
    (tmp_path / "file").write_text(DUALITY_GAP.replace("1 1 1 2 1", "1 1 1 2 0.70711").replace("2 2 1", "2 2 1.2345"))
    solution = solve(tmp_path / "file", digits=2)
    assert solution.status == first and (solution.if_rounded or solution.as_written).status != first


def test_an_answer_in_trouble_is_not_said_to_carry_digits(tmp_path):
    (tmp_path / "file").write_text(sdpa([2, 2], ["0.707107"], root_of_two(1, 1)))
    solution = solve(tmp_path / "file", digits=10)
    assert solution.warning and not any("carry about" in note for note in solution.notes)


def test_trouble_with_the_loosened_program_is_not_blamed_on_rounding(tmp_path, monkeypatch):
    monkeypatch.setattr("artifact.programs.rounded.confirmation._is_plainly_stable", lambda *_: False)
    monkeypatch.setattr("artifact.programs.rounded.confirmation._stable_outcome", lambda *_: Outcome("dual_infeasible"))
    (tmp_path / "file").write_text(sdpa([2, 2], ["0.7071"], root_of_two(1, 1)))
    solution = solve(tmp_path / "file", digits=10)
    assert "loosened program is dual infeasible" in solution.warning
    assert not solution.if_rounded and not any("rounded" in note for note in solution.notes)


def test_one_digit_is_singular(linear):
    assert "carry about 1 digit of" in solve(linear("1 0", "1 -1000 ≥ -123.4", "0 1 ≥ 0.1234")).notes[0]


def test_four_digits_are_taken_as_written_with_a_note(linear):
    solution = solve(linear("0 0", "1 0 ≥ 0.3536", "0 1 ≥ 0.3536", "-1 -1 ≥ -0.7071"))
    assert solution.status == "primal_infeasible" and "has the optimum 0" in solution.notes[0]


def test_digits_beyond_those_of_the_data_come_with_a_note(linear):
    path = linear("1", "3 ≥ 0.707107")
    (note,) = solve(path).notes
    assert "rounded to 6 digits" in note and solve(path, digits=5).notes == solve(path, exact=True).notes == ()


def test_redundant_equalities_are_dropped_and_their_multipliers_fit_the_file(linear):
    """x = y = 1/√2, said again in a rounded sum, and 0 = 0 as arithmetic leaves it."""
    rows = [f"1 0 ≥ {ROOT}", f"0 -1 ≥ -{ROOT}", "1 1 ≥ 1.4142135623730951", f"{DUST} 0 ≥ 0", f"-{DUST} 0 ≥ 0"]
    opposite = ["-3 0 ≥ -2.1213203435596424", f"0 1 ≥ {ROOT}", "-1 -1 ≥ -1.4142135623730951"]
    solution = solve(linear("-1 0", *rows, *opposite))
    assert answer(solution) == Decimal("-0.70710678") and solution.notes[0].startswith("2 of the 4 equalities")
    y = [solution.y[1, i, i] for i in range(1, 9)]
    assert min(y) >= 0 and float(y[0] + y[2] - 3 * y[5] - y[7]) == pytest.approx(-1, abs=1e-14)


def test_keep_holds_the_run_that_decided(linear, tmp_path):
    solve(linear("-1", "-1 ≥ -1", f"-{DUST} ≥ 0"), keep=tmp_path / "kept")
    assert {file.suffix for file in (tmp_path / "kept").iterdir()} == {".dat-s", ".sdpa", ".log", ".json"}
    assert (tmp_path / "kept" / "problem.dat-s").read_text().startswith("2\n2\n-2 -2\n")


@pytest.mark.parametrize("seed", range(len(KINDS)), ids=[kind.__name__ for kind in KINDS])
def test_a_program_has_one_answer_however_it_is_written(tmp_path, seed):
    assert [name for name, verdict, _ in trial([seed], tmp_path) if verdict != "right"] == []
