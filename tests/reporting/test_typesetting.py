import pytest

from artifact.reporting.typesetting import typeset, typeset_value


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("λ_{3,n}/3", "λ<sub>3,<i>n</i></sub>/3"),
        ("a PVM with n^(k−1)", "a PVM with <i>n</i><sup><i>k</i>−1</sup>"),
        ("the paper's S_j", "the paper&#39;s <i>S</i><sub><i>j</i></sub>"),
        ("Theorem B, Appendix D", "Theorem B, Appendix D"),
        ("Eq. (D5) to 1e-28", "Eq. (D5) to 1e-28"),
        ("<img>_{<br>}", "&lt;img&gt;<sub>&lt;br&gt;</sub>"),
    ],
)
def test_scripts_are_set_and_markup_is_escaped(text, html):
    assert typeset(text) == html


def test_a_star_is_a_product_between_numbers_and_an_adjoint_between_operators():
    assert typeset_value("2*q1 - V*PV").striptags() == "2·q1 − V*PV"
