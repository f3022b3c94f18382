"""The witness W = A, and the parent that would go with it. For many symmetric tuples both are optimal.

The witness gives the paper's bound by the largest selected sum Σ_x A(j_x|x). A parent that attains it can use only the
strings with that largest norm, and in them only the top eigenspace. The guess is to take those projectors with equal
weights, as in the paper's Theorem 8. Like any other point, both are repaired before they count as bounds.
"""

import numpy as np

from artifact.povms.operators import Array, apply_to_spectrum, traces
from artifact.povms.solving.noise_models import Iterate, Program, combine

TIE = 1e-5
"""Eigenvalues this near count as equal."""


def guessed_witness(program: Program) -> Array:
    """Return (W, Y), each up to the multiple of 1 that the repair adds."""
    return np.concatenate([program.effects, np.zeros_like(program.effects[:1])])


def guessed_parent(program: Program, witness: Array, eta: float) -> Iterate:
    """Put a projector on the kernel of each inequality of the repaired witness."""
    tie = TIE / (len(program.outcomes) * program.dimension)  # the repair divided W by about k·d
    operators = apply_to_spectrum(lambda values: values < tie, combine(program.inequalities, witness))
    strings = len(program.indices)
    operators[:strings] *= program.dimension / max(1, traces(operators[:strings]).sum())
    scalars = program.trivial_noise if program.noise == "probabilistic" else np.ones(len(program.scalar_noise))
    return Iterate(witness, operators, np.append(eta, scalars))
