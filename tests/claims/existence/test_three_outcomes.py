import pytest

from artifact.algebra.noncommutative import monomial
from artifact.claims.existence.three_outcomes import Derivation

U, V = monomial("U"), monomial("V")


def test_an_equation_follows_from_earlier_ones_and_their_adjoints():
    proof = Derivation({"U = V": U - V})
    proof.derive("V = U", V - U, (-U, "U = V*", V))
    proof.derive("V = U by the adjoint", V - U, (U, "U = V*", V))
    assert proof.steps == {"V = U": False, "V = U by the adjoint": True}


def test_a_conclusion_is_not_its_own_reason():
    with pytest.raises(ValueError, match="not known yet"):
        Derivation({"U = V": U - V}).derive("U = 1", U - 1, (1, "U = 1", 1))
    with pytest.raises(ValueError, match="is taken"):
        Derivation({"U = V": U - V}).derive("U = V", U - 1, (1, "U = V", 1))
