"""Theorems that rest on the certificates and the exact constructions of a catalogue."""

import json
from collections.abc import Iterable
from fractions import Fraction

from artifact.certificates.checker import is_accepted
from artifact.certificates.document import with_fields
from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.cases import failing
from artifact.claims.printed import PAIRS
from artifact.claims.registry import Measured, results_check


def _without_k_um(results: AuditedResults, pairs: Iterable[tuple[int, int]]) -> str:
    """Name the cells in which no construction has the characteristic polynomial μ^r on every selected sum."""
    return failing({str(pair): results.witness(*pair) for pair in pairs})


@results_check("universal-upper-bracket", Needs(extras=frozenset({"fixtures"})))
def upper_bracket(results: AuditedResults) -> Measured:
    """A spectral k-UM has ‖S_j‖ = λ on every string, so its robustness is at most λ/k by Eq. (15), and so is χ_k(n)."""
    return {
        "cells_with_no_k_um": _without_k_um(results, [*(pair for pair in PAIRS if 2 in pair), (3, 4), (3, 8)]),
        # The constructions of these sizes are unbiased bases, and no k-UMs.
        "cells_with_no_k_um_among_unbiased_bases": _without_k_um(results, [(3, 3), (3, 5), (5, 4)]),
    }


@results_check("conjecture-maximal-triples", Needs(extras=frozenset({"triples", "fixtures"})))
def maximal_triples(results: AuditedResults) -> Measured:
    """The check gives this parent to the checker, as a certificate for every n ≥ 2. The checker multiplies out both
    identities and proves the signs, so the certificate is a feasible point of level 4 at the visibility λ/3.

    Its Gram matrices, padded with zeros, are feasible at each higher level. By dilation it gives χ_3(n) ≥ λ/3, and a
    3-UM has robustness λ/3. So no triple is less robust than a 3-UM.
    """
    assert results.triples
    for_every_n = with_fields(results.triples, n=">=2", level=4)
    first, *others = json.loads(for_every_n.text)["denominator"]
    changed = with_fields(for_every_n, denominator=[str(Fraction(first) * Fraction(999, 1000)), *others])
    equalities = [n for n in range(2, 9) if results.witness(3, n) and results.proves_conjectured_lower_bound(3, n)]
    return {
        "accepted_for_every_n_at_level_4": is_accepted(for_every_n),
        "equality_proved_for_n": " ".join(map(str, equalities)),
        "accepted_with_a_changed_denominator": is_accepted(changed),
        "accepted_at_level_3": is_accepted(with_fields(for_every_n, level=3)),
    }
