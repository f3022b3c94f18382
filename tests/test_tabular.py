import csv
import io
import json
from decimal import Decimal

from artifact.tabular import as_csv, as_json, as_latex, as_markdown, as_table


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers():
    row = ["=1+1", " @SUM(A1)", "-2+3", "-1.5e-3", -4, 'a,"b"\rc', None]
    _, parsed = csv.reader(io.StringIO(as_csv(list("abcdefg"), [row]), newline=""))
    assert parsed == ["'=1+1", "' @SUM(A1)", "'-2+3", "-1.5e-3", "-4", 'a,"b"\rc', ""]


def test_json_spoils_no_number_and_loses_no_column():
    row = [Decimal("0.1234567890123456789012"), 2**70, float("nan"), [1, {"x": 0.5}], True]
    assert json.loads(as_json(["a", "a", "b", "c", "d"], [row])) == [
        {"a": "0.1234567890123456789012", "a_1": str(2**70), "b": "nan", "c": [1, {"x": 0.5}], "d": True}
    ]


def test_markdown_keeps_markup_as_text():
    assert as_markdown(["value_text"], [["<b>|[x](y) _z_\n"]]).splitlines() == [
        "| value_text |",
        "| --- |",
        r"| &lt;b&gt;\|\[x\](y) \_z\_\\n |",
    ]


def test_latex_keeps_commands_as_text():
    assert r"{[}1] \textbackslash{}input\{x\} \& 5\% $\lambda$ \\" in as_latex(["a"], [[r"[1] \input{x} & 5% λ"]])


def test_a_table_is_not_cut_and_holds_no_control_character():
    assert as_table(["a", "b"], [["1" * 300, "\x1b[2J"]]).splitlines()[2] == "1" * 300 + r"  \x1b[2J"
