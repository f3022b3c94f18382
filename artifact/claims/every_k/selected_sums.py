"""Theorem A."""

from functools import partial
from itertools import combinations, product

import sympy as sp
from flint import fmpq, fmpq_mat

from artifact.algebra.mu import lambda_enclosure, mu
from artifact.algebra.noncommutative import monomial, subword_rule
from artifact.algebra.symbolic import Expr, L, N, T, mu_term, ratio, vanishes
from artifact.claims.cases import failing
from artifact.claims.every_k.rational_tuples import Choice, Effects, Resolvents, random_tuples
from artifact.claims.registry import Measured, check


@check("selected-bound-any-rank")
def selected_bound_any_rank() -> Measured:
    """The check proves (1) from the coefficients of μ, with l, n and the index of the coefficient as symbols. It proves
    (2) with the operators as letters, and the tangent and (3) as identities of rational functions.

    It then follows the lemma in exact arithmetic, for every set of settings, at a t within 0.02 of the largest norm.
    The tuples have equal ranks, unequal ranks, zero effects, and more outcomes than dimensions. The control mixes each
    with white noise: it is then not projective, and its selected sums stay below λ.
    """
    tuples = random_tuples()
    noisy = [_steps(_with_white_noise(effects)) for effects in tuples.values()]
    return {
        "failing_identities": failing(_identities(weight=L / N)),
        "failing_steps_on_tuples": _failing_steps(tuples),
        "failing_identities_with_one_setting_too_few": failing(_identities(weight=(L - 1) / N)),
        "noisy_tuples_that_fail_in_2_and_stay_below_lambda": sum(not (s["(0,): (2)"] or s["t > λ"]) for s in noisy),
    }


def _f(value: Expr) -> Expr:
    return value / (1 - value)


def _identities(weight: Expr) -> dict[str, bool]:
    """`weight` is the l/n of (1)."""
    index = sp.Symbol("m", positive=True)
    # The coefficients of t^(n − m) in t μ_l′, n μ_l and μ_{l−1}′, each over that in μ_l.
    in_last_derivative = (N - index + 1) * ratio(mu_term(index - 1, L - 1, N), mu_term(index, L, N))
    coefficients_agree = vanishes(N - index - N - weight * in_last_derivative)

    last, last_derivative = sp.symbols("μ μ′")
    this = last - last_derivative / N
    this_derivative = (N * this + weight * last_derivative) / T
    c_last, c_this = last_derivative / (N * last), this_derivative / (N * this)

    g, c, gamma_rest, spread = sp.symbols("g c γ s")
    mean_of_f = _f(c) + (gamma_rest - c + spread) / (1 - c) ** 2
    gamma, c_next = (1 + L * mean_of_f / N) / T, (1 + weight * _f(c)) / T
    return {
        "t μ_l′ by coefficients": coefficients_agree,
        "(1)": vanishes(this - last * (1 - c_last)) and vanishes(T * c_this - 1 - weight * _f(c_last)),
        "(2)": _adding_a_setting(),
        "the tangent": vanishes(_f(g) - _f(c) - (g - c + (g - c) ** 2 / (1 - g)) / (1 - c) ** 2),
        "(3)": vanishes(N * T * (1 - c) ** 2 * (gamma - c_next) - L * (gamma_rest - c + spread)),
    }


def _adding_a_setting() -> bool:
    """G_Y is the inverse of R, and G_X that of R − P."""
    p, remainder, g_y, g_x = map(monomial, ("P", "R", "G_Y", "G_X"))
    projector = subword_rule(2, lambda *run: p if run == ("P", "P") else None)
    defect = g_x - g_y - g_y * p * g_x
    follows_from_inverses = defect == g_y * ((remainder - p) * g_x - 1) - (g_y * remainder - 1) * g_x
    g, h = p * g_y * p, p * g_x * p
    inverse_is_that_defect = not ((p - g) * (p + h) - p - p * defect * p).rewritten(projector)
    row_is_that_defect = not ((p - g) * p * g_x - p * g_y - p * defect).rewritten(projector)
    return follows_from_inverses and inverse_is_that_defect and row_is_that_defect


def _with_white_noise(effects: Effects) -> Effects:
    n, one = len(effects[0]), sum(effects[0][1:], effects[0][0])
    noisy = []
    for setting in effects:
        noisy.append([effect / 10 + one * fmpq(9, 10 * n) for effect in setting])
    return noisy


def _failing_steps(tuples: dict[str, Effects]) -> str:
    holds: dict[str, bool] = {}
    for name, effects in tuples.items():
        holds |= {f"{name}, {step}": ok for step, ok in _steps(effects).items()}
    return failing(holds)


def _steps(effects: Effects) -> dict[str, bool]:
    at_t, first, second = Resolvents(effects), effects[0][0], effects[1][1]
    steps = {
        "it is not trivial": first * second != second * first,
        "t is above each norm": at_t.is_above_the_sums(range(at_t.k)),
        "t > λ": at_t.t > lambda_enclosure(at_t.k, at_t.n, 10)[1],
    }
    for size in range(1, at_t.k + 1):
        for settings in combinations(range(at_t.k), size):
            steps |= {f"{settings}: {step}": ok for step, ok in _lemma_steps(at_t, settings).items()}
    return steps


def _lemma_steps(at_t: Resolvents, settings: tuple[int, ...]) -> dict[str, bool]:
    c, size = at_t.c(len(settings) - 1), len(settings)

    def g_of(x: int, choice: Choice) -> fmpq_mat:
        return at_t.compression(choice, x)[1]

    def spread_of(x: int, choice: Choice) -> fmpq_mat:
        p, g = at_t.compression(choice, x)
        return (g - c * p) * (at_t.one - g).inv() * (g - c * p)

    def obeys_2(x: int, choice: Choice) -> bool:
        p, g = at_t.compression(choice, x)
        return bool((p - g) * (p + p * at_t.resolvent(choice) * p) == p)

    steps, terms = {"(2)": all(obeys_2(x, choice) for x, choice in product(settings, at_t.choices(settings)))}, []
    for x in settings:
        gamma_rest = at_t.gamma([y for y in settings if y != x])
        steps[f"c ≤ φ_{x}(g) = γ < 1"] = c <= at_t.n * at_t.mean_trace(settings, partial(g_of, x)) == gamma_rest < 1
        terms += [gamma_rest - c, at_t.n * at_t.mean_trace(settings, partial(spread_of, x))]
    excess = at_t.gamma(settings) - at_t.c(size)
    steps["(3)"] = at_t.n * at_t.t * (1 - c) ** 2 * excess == sum(terms) and min(terms) >= 0
    steps["μ_l > 0"] = mu(size, at_t.n)(at_t.t) > 0
    return steps
