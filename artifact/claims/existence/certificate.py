"""Theorem 5, by a certificate."""

import json
from fractions import Fraction

from artifact.certificates.checker import is_accepted
from artifact.certificates.document import with_fields
from artifact.certificates.no_go import find_no_go_certificate
from artifact.claims.audited import AuditedResults, Needs
from artifact.claims.registry import Measured, check, results_check
from artifact.errors import ComputationError


@check("qutrit-certificate")
def no_go_from_pairs() -> Measured:
    try:
        find_no_go_certificate(pairs_only=True)
    except ComputationError:
        return {"found_from_pair_relations_alone": False}
    return {"found_from_pair_relations_alone": True}


@results_check("qutrit-certificate", Needs(extras=frozenset({"no-go"})))
def no_go(results: AuditedResults) -> Measured:
    """An algebraic 3-UM (P, Q, R) is projective and pairwise unbiased (heredity-step). With ω = e^(2πi/3), the
    operators X = Σ ω^a P_a, Y = Σ ω^b Q_b and Z = Σ ω^c R_c are unitaries whose cubes are 1. Let M be Y^±1, Z^±1, or
    one of each multiplied in both orders and added. As Σ ω^b = 0, the relations give P_a M P_a = 0, and so for each j

        Σ_{i=0,1,2} X^(i+j) M X^(−i) = 3 Σ_a ω^(aj) P_a M P_a = 0,

    and likewise with Y or Z outside. The certificate is a polynomial f in X, Y and Z, a weight w > 0, and a sum of such
    relations, each between two words. The checker multiplies out with X³ = Y³ = Z³ = 1 alone, and finds that the sum is
    1 + w f*f. That operator is at least 1, and so cannot vanish on a non-zero space.

    A spectral 3-UM is algebraic (triple-equivalence), and any three settings of an algebraic k-UM are an algebraic
    3-UM.
    """
    assert results.no_go
    (coefficient, *product), *others = json.loads(results.no_go.text)["relations"]
    changed = with_fields(results.no_go, relations=[[str(Fraction(coefficient) + 1), *product], *others])
    return {
        "certificate_accepted": is_accepted(results.no_go),
        "accepted_with_a_changed_coefficient": is_accepted(changed),
    }
