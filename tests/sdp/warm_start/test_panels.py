import numpy as np
import pytest
from flint import fmpq

from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.rounding import to_float
from artifact.sdp.problem import Problem
from artifact.sdp.warm_start import panels
from artifact.sdp.warm_start.long_problem import LongProblem
from artifact.sdp.warm_start.packing import Packing
from tests.sdp.warm_start.test_zoom import accepted_value


@pytest.fixture(autouse=True)
def free_panels(monkeypatch):
    """So that even a small problem has several."""
    monkeypatch.setattr(panels, "_PANEL_COST", -1)
    monkeypatch.setattr(panels, "_SCHUR_COST", 0)


def test_panels_act_as_the_dense_matrix_and_have_room_for_the_orthonormal_equations():
    problem = build_program(Cell(4, 4, 3)).problem
    packing = Packing(problem.block_sizes)
    order, _ = panels.arrange(problem, packing)
    dense = np.array([[to_float(problem.equations[i].get(at, fmpq(0))) for i in order] for at in packing.positions])
    forms = LongProblem(problem, 100).dense(100).to_doubles().forms
    assert sum(array.size for array in forms.arrays) < 0.7 * dense.size

    random = np.random.default_rng(0)
    bases = [random.normal(size=stack.shape) for stack in packing.unpack(dense[:, 0])]
    x, weights = random.normal(size=len(order)), random.normal(size=len(dense))
    forms, dense = forms.congruent(bases, weights), packing.congruent(bases, dense) * weights[:, None]
    assert forms.combination(x) == pytest.approx(dense @ x)
    assert forms.products_with(weights) == pytest.approx(weights @ dense)
    assert forms.schur_matrix() == pytest.approx(dense.T @ dense)

    outside = np.linalg.qr(dense).Q
    for panel in forms.panels:
        outside[np.ix_(panel.places, panel.equations)] = 0
    assert abs(outside).max() < 1e-8


def test_a_block_that_no_equation_touches_gets_a_panel_too():
    one = fmpq(1)
    objective = {(0, 0, 0): -one, (0, 1, 1): -one, (1, 0, 0): 3 * one}
    problem = Problem((2, 1), objective, [{(1, 0, 0): one}], [one])
    assert abs(accepted_value(problem, 30) - 3) < fmpq(1, 10**30)
