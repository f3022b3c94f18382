"""Theorem 9: at rank one, some selected sum has norm at least λ."""

from flint import fmpq, fmpq_poly

from artifact.algebra.mu import lambda_enclosure, mu
from artifact.algebra.power_sums import characteristic_polynomials
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import rational_tuple


@check("rank-one-selected-bound")
def rank_one_selected_bound() -> Measured:
    """For any k bases, the mean of det(t − S_j) over the strings j is μ(t), and so it is zero at t = λ.

    Hence det(λ − S_j) ≤ 0 for some j. A product of positive factors is positive, so that S_j has an eigenvalue of at
    least λ. In a spectral k-UM, of any rank, the eigenvalues of every S_j are the zeros of μ, and λ is the largest.

    The only computations are those of the claims that this rests on, which hold for all k and n. Here the argument is
    followed on concrete bases, at a rational within 10⁻³⁰ below λ.
    """
    examples = {f"random bases, (k, n) = {cell}": rational_tuple(*cell) for cell in ((2, 3), (3, 3), (4, 2), (3, 4))}
    examples |= {name: fixture(name) for name in ("FOU(3)", "FOU(4)", "HC2")}
    polynomials = {name: characteristic_polynomials(bases.selected_sums()) for name, bases in examples.items()}

    def steps(raised_by: fmpq) -> dict[str, bool]:
        holds = {}
        for name, bases in examples.items():
            level = lambda_enclosure(bases.k, bases.n, 30)[0] + raised_by
            mean = sum(polynomials[name], fmpq_poly()) / bases.n**bases.k
            holds[f"{name}: the mean is μ"] = mean == mu(bases.k, bases.n)
            holds[f"{name}: some det(λ − S) ≤ 0"] = any(polynomial(level) <= 0 for polynomial in polynomials[name])
        return holds

    return {
        "failing_examples": failing(steps(fmpq(0))),
        "failing_with_lambda_raised_by_a_millionth": failing(steps(fmpq(1, 10**6))),
    }
