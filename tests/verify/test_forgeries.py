"""Each check stops its forgery, and nothing else does."""

import ast
import sys
from fractions import Fraction

import pytest

from tests.verify.forgeries import FALSE_BOUNDS, FALSE_UPPER_BOUNDS, MALFORMED, UNFOUNDED
from tests.verify.harness import MODULES, SOURCES, exceeds_a_known_value, level_one, verdict

FORGERIES = FALSE_BOUNDS | FALSE_UPPER_BOUNDS | UNFOUNDED | MALFORMED
REQUIRE = MODULES["limits"].require


def run(forgery, folder, disabled=False):
    """The verdict, and the places in the source where a condition failed."""
    failed = set()

    def require(condition, reason):
        if not condition:
            caller = sys._getframe(1)
            failed.add((caller.f_code.co_filename, caller.f_lineno))
            REQUIRE(disabled and forgery.reason in reason, reason)

    with pytest.MonkeyPatch.context() as patch:
        for module in MODULES.values():
            patch.setattr(module, "require", require, raising=False)
        for module, name, value in forgery.patches:
            patch.setattr(MODULES[module], name, value)
        return verdict(forgery.file, folder), failed


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected_for_its_reason(name, tmp_path):
    line, _ = run(FORGERIES[name], tmp_path)
    assert line.startswith("REJECTED") and FORGERIES[name].reason in line


@pytest.mark.parametrize("name", FALSE_BOUNDS)
def test_without_its_check_a_false_bound_is_proved(name, tmp_path):
    line, _ = run(FALSE_BOUNDS[name], tmp_path, disabled=True)
    assert line.startswith("VERIFIED") and exceeds_a_known_value(FALSE_BOUNDS[name].file)


@pytest.mark.parametrize("name", FALSE_UPPER_BOUNDS)
def test_without_its_check_a_false_upper_bound_is_proved(name, tmp_path):
    file = FALSE_UPPER_BOUNDS[name].file
    line, _ = run(FALSE_UPPER_BOUNDS[name], tmp_path, disabled=True)
    assert line.startswith("VERIFIED")
    assert Fraction(file["eta"]) < Fraction(level_one(file["k"], 2, Fraction(2, 3))["eta"])


@pytest.mark.parametrize("name", UNFOUNDED)
def test_without_its_check_an_unfounded_file_gets_through(name, tmp_path):
    line, _ = run(UNFOUNDED[name], tmp_path, disabled=True)
    assert line.startswith("VERIFIED")


@pytest.mark.parametrize("name", MALFORMED)
def test_without_its_check_a_malformed_file_loses_its_reason(name, tmp_path):
    try:
        line, _ = run(MALFORMED[name], tmp_path, disabled=True)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as crash:
        line = repr(crash)
    assert MALFORMED[name].reason not in line


def test_every_check_in_the_source_has_a_forgery(tmp_path):
    checks = {
        (str(source), node.lineno)
        for source in SOURCES
        for node in ast.walk(ast.parse(source.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "require"
    }
    assert set().union(*(run(forgery, tmp_path)[1] for forgery in FORGERIES.values())) == checks
