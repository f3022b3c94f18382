"""Anderson's acceleration of an iteration guess ← guess + change(guess) + offset."""

import numpy as np

from artifact.sdp.warm_start.limbs import Array

_MEMORY = 8
_RIDGE = 1e-12


class Accelerator:
    """It combines the last few guesses so that, if the change were linear in the guess, it would be least."""

    def __init__(self) -> None:
        self._guesses: list[Array] = []
        self._changes: list[Array] = []

    def next_guess(self, guess: Array, change: Array, offset: Array | float = 0.0) -> Array:
        """The offset may differ from call to call."""
        self._guesses = [*self._guesses[-_MEMORY:], guess]
        self._changes = [*self._changes[-_MEMORY:], change]
        guesses, changes = np.diff(self._guesses, axis=0), np.diff(self._changes, axis=0)
        gram = changes @ changes.T
        gram += np.diag(_RIDGE * gram.diagonal() + np.finfo(float).tiny)
        weights = np.linalg.solve(gram, changes @ (change + offset))
        return guess + change + offset - weights @ (guesses + changes)
