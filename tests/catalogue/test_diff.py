import pytest

from tests.tampering import change_row, edit_rows

ELSEWHERE = {"value": 0.85, "value_text": "0.85", "lower_text": "0.84", "upper_text": "0.8535"}


@pytest.mark.parametrize(
    ("change", "status", "said"),
    [
        (lambda folder: None, 0, "agree; both hold 49 cells and 2 claims"),
        (lambda folder: edit_rows(folder, "hierarchy", lambda rows: rows[:5]), 0, "both hold 5 cells"),
        (lambda folder: change_row(folder, "hierarchy", 0, **ELSEWHERE | {"upper_text": "0.86"}), 0, "agree"),
        (lambda folder: change_row(folder, "hierarchy", 0, **ELSEWHERE), 1, "(2, 2, 1)"),
        (lambda folder: change_row(folder, "hierarchy", 0, value=0.9), 1, "(2, 2, 1)"),
        (lambda folder: change_row(folder, "hierarchy", 0, lower_text=None), 1, "(2, 2, 1)"),
        (lambda folder: change_row(folder, "claims", 1, verdict="fail"), 1, "table-level-1: pass against fail"),
        (lambda folder: (folder / "hierarchy.parquet").unlink(), 1, "hierarchy.parquet is missing"),
    ],
)
def test_catalogues_agree_when_enclosures_overlap_and_verdicts_are_equal(
    cli, level_1_original, level_1, change, status, said
):
    change(level_1)
    result = cli("diff", level_1_original, level_1)
    assert result.exit_code == status and said in result.stdout
