"""The letters of the robustness SDP, Eq. (2), for any number k of measurements with any number n of outcomes."""

from typing import Any

import sympy as sp

from artifact.algebra.noncommutative import Polynomial, Rule
from artifact.claims.calculus.indexed import Index, Letter, as_number, delta, letter, range_size, relation, sum_over

_, k, n, string_count, lam, eta, alpha, beta = sp.field("k, n, N, λ, η, α, β", sp.QQ)
"""Variables for the coefficients. The number nᵏ of strings of outcomes is one of its own."""

x = Index("x", "settings")
a, b = Index("a", "outcomes"), Index("b", "outcomes")
j = Index("j", "strings")

P = letter("P", "hermitian")
"""P(a, x) is the effect P_{a|x}."""

G = letter("G", "hermitian")
"""G(j) is the effect G_j of a parent."""

TOP = letter("Π", "hermitian")
"""TOP(j) is the projector Π_j onto the eigenspace of S_j at λ."""

selects = letter("selects", "real")
"""selects(j, x, a) is δ_{j_x,a}: 1 if the string j has the outcome a for the setting x, else 0."""

COUNTING = (
    range_size(x, k),
    range_size(a, n),
    range_size(j, string_count),
    relation(sum_over(a, selects(j, x, a)), 1),
)
"""There are k settings, n outcomes and nᵏ strings, and a string selects one outcome of each setting."""

COMPLETE = relation(sum_over(a, P(a, x)), 1)
PROJECTIVE = relation(P(a, x) * P(b, x), delta(a, b) * P(a, x))
PVMS = (*COUNTING, COMPLETE, PROJECTIVE)
"""All that is known of k projective measurements."""

NORMALISED = relation(sum_over(j, G(j)), 1)


def sum_over_effects(expression: Polynomial) -> Polynomial:
    return sum_over(x, sum_over(a, expression))


def selected_sum() -> Polynomial:
    """Return S_j = Σ_x P_{j_x|x}."""
    return sum_over_effects(selects(j, x, a) * P(a, x))


def marginal(parent: Letter) -> Polynomial:
    """Return Σ_j δ_{j_x,a} G_j, for the parent G."""
    return sum_over(j, selects(j, x, a) * parent(j))


def marginal_slack(parent: Letter) -> Polynomial:
    """Return Z_{a|x} = Σ_j δ_{j_x,a} G_j − ηP_{a|x}, which Eq. (2) requires to be positive."""
    return marginal(parent) - P(a, x) * eta


def duality_gap(slack: Polynomial, *hypotheses: Rule) -> Any:
    """Return the number Σ_j (λ − S_j) G_j + Σ_{x,a} P_{a|x} Z_{a|x} for the slack Z, or None if it is not a number."""
    products = sum_over(j, (-selected_sum() + lam) * G(j)) + sum_over_effects(P(a, x) * slack)
    return as_number(products, *hypotheses, NORMALISED)


def visibility_bound(gap: Any) -> Any:
    """Return the zero in η of a gap that is affine in η, or None if there is none."""
    slope = gap and gap.diff(eta)
    return eta - gap / slope if slope and not slope.diff(eta) else None


def eigenspace_parent(string: Index) -> Polynomial:
    """Return G_j = Π_j/nᵏ⁻¹, Eq. (18)."""
    return TOP(string) * n / string_count


def affine_marginal(on_range: Any, elsewhere: Any) -> Polynomial:
    """Return αP + β(1 − P)/(n − 1) for P = P_{a|x}. Eq. (17) has α = λ/k and β = 1 − λ/k."""
    return P(a, x) * on_range + (1 - P(a, x)) * elsewhere / (n - 1)
