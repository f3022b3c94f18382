"""Some selected sum has norm at least λ: Theorem 9 at rank one, and a search for a counter-example at higher rank."""

from flint import fmpq, fmpq_poly

from artifact.algebra.mu import lambda_enclosure, mu
from artifact.algebra.power_sums import characteristic_polynomials
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.selected_sums.norm_search import minimised
from artifact.claims.selected_sums.spectra import ROUNDING, excess
from artifact.constructions.fixtures import fixture
from artifact.constructions.sampling import haar_tuples, perturbed, rational_tuple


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


@check("selected-bound-any-rank")
def selected_bound_any_rank() -> Measured:
    """Minimise max_j ‖S_j‖ − λ over PVMs of rank 2. A negative minimum would refute what the paper expects.

    A random start has 0.5 to 1. In the cell (3,4) the true minimum is 0, by Theorems 7 and 13, which shows how close
    the search can come. But it is local, and has one start in each cell, so it may miss a lower valley.
    """
    starts = {
        (3, 4): haar_tuples(3, 4, dimension=8, count=1)[0],
        (4, 4): perturbed(fixture("UM43").to_complex()),
        (5, 4): haar_tuples(5, 4, dimension=8, count=1)[0],
    }
    found = {cell: excess(minimised(start)) for cell, start in starts.items()}

    def counter_examples(raised_by: float) -> str:
        return failing({f"({k},{n})": least >= raised_by - ROUNDING for (k, n), least in found.items()})

    return {
        "counter_examples": counter_examples(0),
        **{f"least_excess_in_cell_{k}_{n}": least for (k, n), least in found.items()},
        "counter_examples_with_lambda_raised_by_a_thousandth": counter_examples(0.001),
        "counter_examples_with_lambda_raised_by_six_hundredths": counter_examples(0.06),
    }
