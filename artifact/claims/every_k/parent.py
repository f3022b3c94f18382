"""Theorem C."""

import sympy as sp

from artifact.algebra.noncommutative import Polynomial
from artifact.algebra.symbolic import LAMBDA, Expr, K, N, vanishes
from artifact.claims.cases import failing
from artifact.claims.every_k.distinct_products import denominator, distinct_products, numerator
from artifact.claims.every_k.equivalence import K_UMS
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.eigenspaces import VARIABLE, TopEigenspaces, in_variable
from artifact.constructions.fixtures import fixture, named_fixtures
from artifact.constructions.tuples import ExactTuple


@check("kum-robustness")
def kum_robustness() -> Measured:
    """The check takes both residues with k, n and λ as symbols.

    On six k-UMs, which have k ≤ 3, or n = 2 and k ≤ 5, it finds each Π_j from S_j alone, exactly, over the field of λ.
    It compares that with (1/k) Σ P_x G, where G is given by (6), and checks P_x Π_j P_x, the rank and the marginals.
    The control leaves the longest products out of (6), on the 3-UM with four outcomes.
    """
    return {
        "failing_identities": failing(_residues(K)),
        "failing_steps_on_k_ums": _failing_steps(named_fixtures(*K_UMS)),
        "failing_identities_with_one_setting_too_few": failing(_residues(K - 1)),
        "failing_steps_without_the_longest_products": failing(_steps(fixture("HC4"), without_longest=True)),
    }


def _residues(settings: Expr) -> dict[str, bool]:
    """Solve the two identities behind (1) for the derivatives, where μ_k vanishes."""
    last, last_derivative, derivative = sp.symbols("μ μ′ ν′")
    at_lambda = [last - last_derivative / N, LAMBDA * derivative - settings * last_derivative / N]
    solution = sp.solve(at_lambda, [last_derivative, derivative])
    return {
        "the residue of (5)": vanishes((last / (LAMBDA * derivative)).subs(solution) - 1 / K),
        "the residue of f(c)": vanishes((last_derivative / (N * derivative)).subs(solution) - LAMBDA / K),
    }


def _failing_steps(tuples: dict[str, ExactTuple]) -> str:
    holds: dict[str, bool] = {}
    for name, measurements in tuples.items():
        holds |= {f"{name}: {step}": ok for step, ok in _steps(measurements).items()}
    return failing(holds)


def _steps(measurements: ExactTuple, without_longest: bool = False) -> dict[str, bool]:
    k, n, selected = measurements.k, measurements.n, measurements.selected()
    top = TopEigenspaces(measurements)
    scaled_sum = Polynomial()
    for x, p in enumerate(selected):
        others = selected[:x] + selected[x + 1 :]
        scaled_sum += p * numerator(others, n)
        if without_longest:
            scaled_sum -= VARIABLE**n * p * distinct_products(others, k - 1)
    scale = top.reduced(in_variable(denominator(k - 1, n)))
    return {
        "Π has rank r": top.are_projectors(),
        "Π = (1/k) Σ P G": bool(scale) and not top.reduced(scale * top.projectors - scaled_sum / k),
        "PΠP = (λ/k) P": not any(top.reduced(-VARIABLE * p / k + p * top.projectors * p) for p in selected),
        "the marginals": top.meet_criterion(),
    }
