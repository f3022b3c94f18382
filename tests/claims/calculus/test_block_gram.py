import numpy as np
import pytest
import sympy as sp

from artifact.claims.calculus.block_gram import PHASE, ROOT_N, VARIABLE, block_polynomial
from artifact.constructions.fixtures import fixture


def test_the_block_has_the_spectrum_of_three_unbiased_vectors():
    p, q, r = fixture("MUB(3,3)").to_complex()[:, 0]
    values = {ROOT_N.as_expr(): 3**0.5, PHASE.as_expr(): 3**1.5 * np.trace(p @ q @ r)}
    polynomial = sp.Poly(block_polynomial().as_expr().subs(values).expand(), VARIABLE.as_expr())
    assert list(map(complex, polynomial.all_coeffs())) == pytest.approx(np.poly(p + q + r))
