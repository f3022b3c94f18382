import sympy as sp

from artifact.claims.zeros.largest_zero import LAMBDA_OF_PAIRS, LAMBDA_OF_TRIPLES, comparison_with_lambda


def test_a_closed_form_agrees_with_its_own_lambda_only():
    assert comparison_with_lambda(LAMBDA_OF_PAIRS)(2, 4)
    assert comparison_with_lambda(LAMBDA_OF_TRIPLES)(3, 5)
    assert not comparison_with_lambda(LAMBDA_OF_TRIPLES)(2, 5)


def test_an_error_beyond_double_precision_is_seen():
    assert not comparison_with_lambda(LAMBDA_OF_TRIPLES + sp.Rational(1, 10**28))(3, 5)
