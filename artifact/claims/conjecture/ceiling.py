"""No level of the hierarchy for triples exceeds λ/3. docs/ceiling.md has the proof, whose steps these follow."""

import math
from itertools import product

import sympy as sp

from artifact.algebra import symbolic
from artifact.algebra.mu import conjectured_value
from artifact.algebra.symbolic import FORMAL_N as N
from artifact.certificates.parent import parent_polynomial
from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.cases import failing
from artifact.claims.conjecture.imitation import Parent, dilated_moments, value_of, virtual_moments
from artifact.claims.conjecture.virtual_triple import Scalar, identity, imitation, real_trace, three_projectors
from artifact.claims.printed import paper_cells
from artifact.claims.registry import Measured, check, results_check
from artifact.constructions.definitions import is_spectral
from artifact.constructions.fixtures import fixture
from artifact.rounding import to_float

_WORDS = ("", "q", "r", "qr", "rq")
"""Since qrq = q/n and rqr = r/n, every word in q and r is a multiple of one of these."""
_OUTCOMES = range(3, 9)
_ROUNDING = 1e-9


def _virtual_triple_steps(triple_product: Scalar) -> dict[str, bool]:
    """Step 2: τ = Re Tr/n + (1 − 3/n) ε has τ(x u) = τ(u)/n for each projector x and each word u in the other two."""
    projectors = three_projectors(triple_product)
    one = identity(6)
    steps = {}
    for turn, name in enumerate("pqr"):
        x, y, z = projectors[turn:] + projectors[:turn]
        steps[f"{name} is a projector, unbiased to the others"] = (
            x * x == x and x * y * x == x * (1 / N) and x * z * x == x * (1 / N)
        )
        for word, u in zip(_WORDS, (one, y, z, y * z, z * y), strict=True):
            tau = real_trace(u) / N + (0 if word else 1 - 3 / N)
            steps[f"τ removes a lone {name} before a word of length {len(word)} ({word})"] = real_trace(x * u) == tau

    # On R⁶ each eigenvalue of C³ appears twice.
    coefficients = sum(projectors[1:], projectors[0]).charpoly()
    found = sp.Poly([value.as_expr() for value in coefficients], symbolic.T)
    steps["p + q + r has the zeros of μ"] = symbolic.vanishes(found.as_expr() - symbolic.CUBIC**2)
    return steps


def _imitation_steps(c: Scalar, weight: Scalar, triple_product: Scalar) -> dict[str, bool]:
    """Step 3: ⟨uψ, vψ⟩ = Re Tr(p u* v) and ⟨uψ, P vψ⟩ = Re Tr(p u* p v), for all words u and v in q and r."""
    model = imitation(c, weight)
    t, big_q, big_r = model.reflection, model.q, model.r
    steps = {
        "T is a reflection that fixes ψ": model.is_self_adjoint(t)
        and t * t == identity(5)
        and t * model.psi == model.psi,
        "P fixes ψ": model.p * model.psi == model.psi,
        "Q and R are projectors": all(model.is_self_adjoint(x) and x * x == x for x in (big_q, big_r)),
        "QRQ = Q/n": big_q * big_r * big_q == big_q * (1 / N),
        "RQR = R/n": big_r * big_q * big_r == big_r * (1 / N),
        # The eigenvalues of P are 0, 1 and twice the weight.
        "0 ≤ P ≤ 1": all(symbolic.is_positive_from(gap.as_expr(), symbolic.N, 3) for gap in (weight, 1 - 2 * weight)),
        "s is real": symbolic.is_positive_from((1 - c**2).as_expr(), symbolic.N, 3),
    }
    p, q, r = three_projectors(triple_product)
    virtual = dict(zip(_WORDS, (identity(6), q, r, q * r, r * q), strict=True))
    psi = model.psi
    real = dict(zip(_WORDS, (psi, big_q * psi, big_r * psi, big_q * big_r * psi, big_r * big_q * psi), strict=True))
    for u, v in product(_WORDS, repeat=2):
        p_u_star = p * virtual[u[::-1]]
        steps[f"⟨{u}ψ, {v}ψ⟩"] = model.inner(real[u], real[v]) == real_trace(p_u_star * virtual[v])
        steps[f"⟨{u}ψ, P{v}ψ⟩"] = model.inner(real[u], model.p * real[v]) == real_trace(p_u_star * p * virtual[v])
    return steps


def _failing_steps(c: Scalar, weight: Scalar, triple_product: Scalar) -> str:
    # Σ_a v_a v_aᵀ = n/(n − 1) on V, since the unit vectors v_a are the projections of a basis, of length √(1 − 1/n).
    sum_of_e = (N - N / (N - 1)) * (N - 1) / (N * (N - 2))
    steps = {"the E_a sum to 1": sum_of_e == 1}
    return failing(steps | _virtual_triple_steps(triple_product) | _imitation_steps(c, weight, triple_product))


@check("hierarchy-ceiling-triples")
def ceiling_identities() -> Measured:
    """The check does the identities of the steps 2 and 3 exactly, with n as a symbol."""
    c, weight, triple_product = -1 / (N - 1), 1 / N, 1 / N**2
    return {
        "failing_steps": _failing_steps(c, weight, triple_product),
        "pauli_triple_has_selected_sums_of_norm_lambda": is_spectral(fixture("HC2")),
        "steps_with_another_c": failing(_imitation_steps(-1 / N, weight, triple_product)),
        "steps_with_another_weight": failing(_imitation_steps(c, 1 / (N + 1), triple_product)),
        "steps_with_another_triple_product": _failing_steps(c, weight, 1 / N**3),
    }


_CELLS = frozenset(cell for cell in paper_cells() if cell.k == 3 and cell.n in _OUTCOMES and cell.level <= 3)


@results_check("hierarchy-ceiling-triples", Needs(_CELLS, extras=frozenset({"triples"})))
def stored_parents_on_the_model(results: AuditedResults) -> Measured:
    """Step 4, tried in doubles: on the dilated model each stored parent g has the value τ(p g), between η and λ/3."""
    certificates = {f"rational {cell.name}": (cell, e.certificate) for cell, e in results.enclosures.items()}
    certificates |= {f"exact {cell.name}": (cell, certificate) for cell, certificate in results.exact_cells.items()}
    agrees, lies_between, agrees_unnormalised = {}, {}, {}
    for n in _OUTCOMES:
        model, virtual, ceiling = dilated_moments(n), virtual_moments(n), to_float(conjectured_value(3, n, 20))
        parents = {
            name: (parent_polynomial(certificate), float(certificate.eta))
            for name, (cell, certificate) in certificates.items()
            if (cell.k, cell.n) == (3, n)
        }
        if results.triples and results.triples_cover(n):
            parents[f"all triples at n = {n}"] = parent_polynomial(results.triples, n), ceiling
        for name, (g, eta) in parents.items():
            value = value_of(g, model) / n
            agrees[name] = math.isclose(value, value_of(g, virtual) / n, abs_tol=_ROUNDING)
            lies_between[name] = eta - _ROUNDING <= value <= ceiling + _ROUNDING
        # The model imitates only the words that normalisation leaves free, and this is none of them.
        bound_word: Parent = {(1, 2, 0, 1, 0, 2, 1): 1.0}
        agrees_unnormalised[f"n = {n}"] = math.isclose(
            value_of(bound_word, model), value_of(bound_word, virtual), abs_tol=_ROUNDING
        )
    return {
        "parents_with_another_value": failing(agrees),
        "parents_outside_eta_and_the_ceiling": failing(lies_between),
        "unnormalised_parents_with_another_value": failing(agrees_unnormalised),
    }
