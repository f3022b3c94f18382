"""The smallest 3-UM with more than two outcomes."""

from artifact.claims.cases import failing
from artifact.claims.existence.rank_one import integrality_steps
from artifact.claims.existence.three_outcomes import OUTCOMES, contradiction_steps
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic, is_spectral
from artifact.constructions.fixtures import fixture
from artifact.constructions.tuples import ExactTuple, direct_sum

_FIRST_NON_BINARY = 3


def _minimality_steps(triple: ExactTuple) -> dict[str, bool]:
    """Test that this is a 3-UM, and that a contradiction is derived for each smaller n ≥ 3 and each smaller rank."""
    refuted_outcomes = {len(OUTCOMES): all(contradiction_steps().values())}
    refuted_ranks = {1: all(integrality_steps(_FIRST_NON_BINARY).values())}
    steps = {"it is a non-binary triple": triple.k == 3 and triple.n >= _FIRST_NON_BINARY}
    steps["it meets both definitions"] = is_algebraic(triple) and is_spectral(triple)
    for n in range(_FIRST_NON_BINARY, triple.n):
        steps[f"none has {n} outcomes"] = refuted_outcomes.get(n, False)
    for rank in range(1, triple.rank):
        steps[f"none has rank {rank}"] = refuted_ranks.get(rank, False)
    return steps


@check("first-viable-case")
def first_viable_case() -> Measured:
    """Read k, n and r off the paper's triple, and test it on both definitions in exact arithmetic.

    Each smaller n must then be refuted at every rank, and each smaller rank for every n ≥ 3. For that we run the
    derivations of Theorems 5 and 4, which cover spectral triples too, as those are algebraic. The control offers the
    direct sum of the triple with itself, which is a 3-UM but not the smallest.
    """
    triple = fixture("HC4")
    return {
        "settings_outcomes_and_rank": str((triple.k, triple.n, triple.rank)),
        "failing_steps": failing(_minimality_steps(triple)),
        "failing_steps_at_twice_the_rank": failing(_minimality_steps(direct_sum(triple, triple))),
    }
