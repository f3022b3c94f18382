"""Data that passed through single precision, and were then printed as doubles."""

from decimal import Decimal

import numpy as np
import pytest

import artifact
from artifact.programs.accuracy import rounding_of


@pytest.mark.parametrize("form", ["%r", "%.15g", "%.17g", "%.18e", "%.25f", "%.40f"])
def test_a_single_counts_as_six_digits_however_it_is_printed(form):
    doubles = np.sqrt([0.5, 3, 5])
    assert rounding_of(Decimal(form % x) for x in doubles.astype(np.float32).tolist()).digits == 6
    assert rounding_of(Decimal(form % x) for x in doubles.tolist()).digits == 15


@pytest.mark.parametrize("exact", [2.0**-30, 3 * 2.0**-25, 1 + 2.0**-20, 1 - 2.0**-22])
def test_a_plain_binary_fraction_is_not_taken_for_a_single(exact):
    assert rounding_of([Decimal(exact)]).digits in (0, 15)


def test_redundant_equalities_in_single_precision_do_not_clash(tmp_path):
    first, second, total = np.float32([0.5**0.5, 3**0.5, 0.5**0.5 + 3**0.5]).tolist()
    assert first + second != total
    lines = ["2", "1", "-6", "1 0"]
    for index, equality in enumerate([{0: first, 1: 1}, {0: second, 2: 1}, {0: total, 1: 1, 2: 1}]):
        for row, sign in (2 * index + 1, 1), (2 * index + 2, -1):
            lines += [f"{matrix} 1 {row} {row} {sign * value!r}" for matrix, value in equality.items()]
    path = tmp_path / "single.dat-s"
    path.write_text("\n".join(lines))
    solution = artifact.solve(path)
    assert solution.status == "optimal"
    assert float(solution.primal) == pytest.approx(0.5**0.5, abs=1e-5)
    assert artifact.solve(path, exact=True).status == "primal_infeasible"
