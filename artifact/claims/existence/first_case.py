"""The smallest 3-UM with more than two outcomes."""

from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic, is_spectral
from artifact.constructions.fixtures import fixture
from artifact.constructions.tuples import ExactTuple, direct_sum


def _minimality_steps(triple: ExactTuple) -> dict[str, bool]:
    """Test that this is a 3-UM, and that each smaller n ≥ 3 and each smaller rank is one that the premises exclude."""
    return {
        "it is a non-binary triple": triple.k == 3 and triple.n >= 3,
        "it meets both definitions": is_algebraic(triple) and is_spectral(triple),
        **{f"none has {n} outcomes": n == 3 for n in range(3, triple.n)},
        **{f"none has rank {rank}": rank == 1 for rank in range(1, triple.rank)},
    }


@check("first-viable-case")
def first_viable_case() -> Measured:
    """A 3-UM of either kind is algebraic (triple-equivalence). None has three outcomes (qutrit-contradiction), and none
    with n ≥ 3 has rank one (rank-one-integrality). The check reads k, n and the rank off the matrices of Eq. (14),
    tests both definitions on them in exact arithmetic, and finds that these two results exclude each smaller n ≥ 3 and
    each smaller rank.
    """
    triple = fixture("HC4")
    return {
        "settings_outcomes_and_rank": str((triple.k, triple.n, triple.rank)),
        "failing_steps": failing(_minimality_steps(triple)),
        "failing_steps_at_twice_the_rank": failing(_minimality_steps(direct_sum(triple, triple))),
    }
