"""How a file is rejected, and the limits that keep a hostile one cheap."""

from collections.abc import Iterable
from math import lcm

MAX_BYTES = 2**24
MAX_INTEGER_LENGTH = 20
MAX_NUMBER_LENGTH = 4000
MAX_DENOMINATOR_BITS = 2**16
MAX_K = MAX_N = 10_000
MAX_LEVEL = 5
MAX_ZEROS = 16
MAX_COEFFICIENTS = 32
MAX_ITEMS = 10_000
MAX_ORDER = 200
MAX_TERMS = 200
MAX_NO_GO_WORD = 32
MAX_STEPS = 150_000_000

# The precisions at which definiteness is tried in turn.
MATRIX_BITS = (200, 1200, 4000, 16000)
LAMBDA_BITS = (128, 512, 2048)


class Rejected(Exception):
    """The file proves nothing. A reason never quotes the file's text."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


class Work:
    """Counts steps, each about one product of 256-bit integers, so that no verdict depends on a clock.

    A call of `work.spend` can only reject a file. It has no part in the proof, and a reader may skip it.
    """

    steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        require(self.steps <= MAX_STEPS, "the file needs more work than the limit allows")


work = Work()


def common_multiple(denominators: Iterable[int]) -> int:
    """The least common multiple."""
    common = 1
    for denominator in denominators:
        work.spend(5 + (1 + common.bit_length() // 256) * (1 + denominator.bit_length() // 64))
        common = lcm(common, denominator)
        require(common.bit_length() <= MAX_DENOMINATOR_BITS, "a common denominator is past the limit")
    return common
