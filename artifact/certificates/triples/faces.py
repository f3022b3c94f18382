"""The face of each optimal block as polynomials in w."""

from collections.abc import Callable

from flint import fmpq, fmpq_poly

from artifact.certificates.face import Face, diagonal_pivots, numerical_face
from artifact.certificates.lambda_field import simple_quotient
from artifact.certificates.triples.polynomial_kernel import Condition, polynomial_kernel
from artifact.certificates.triples.short_family import TriplesProgram

_SAMPLE_DIGITS = 70
_MAX_SAMPLES = 20

Sample = tuple[fmpq, list[int], list[list[fmpq]]]
"""w, the pivot rows of a block, and its face there."""


def interpolate_faces(program: TriplesProgram, progress: Callable[[str], None]) -> list[Face]:
    """Solve at w = 1/4, 1/5, … until one more point no longer changes the polynomials that span the faces."""
    samples: list[list[Sample]] = [[] for _ in program.units]
    previous = None
    for count in range(1, _MAX_SAMPLES + 1):
        w = fmpq(1, count + 3)
        for block, block_samples in zip(program.solve(w, _SAMPLE_DIGITS), samples, strict=True):
            pivots = diagonal_pivots(block, fmpq(10) ** -(_SAMPLE_DIGITS // 3), _SAMPLE_DIGITS)
            face = [list(map(_recognise, row)) for row in numerical_face(block, pivots)]
            block_samples.append((w, pivots, face))
        ranks = [len(block_samples[-1][1]) for block_samples in samples]
        progress(f"w = {w}: the blocks have the ranks {' '.join(map(str, ranks))}")
        spans = [_spanning_vectors(block_samples) for block_samples in samples]
        if spans == previous and list(map(len, spans)) == ranks:
            return [[list(row) for row in zip(*span, strict=True)] for span in spans]
        previous = spans
    raise ArithmeticError(f"{_MAX_SAMPLES} points do not settle the faces")


def _recognise(entry: fmpq) -> fmpq:
    (numerator,), (denominator,) = simple_quotient(entry, [fmpq(1)], _SAMPLE_DIGITS // 2 - 5)
    return fmpq(numerator, denominator)


def _spanning_vectors(samples: list[Sample]) -> list[list[fmpq_poly]]:
    degree = len(samples) // 2
    conditions: list[Condition] = []
    for w, pivots, face in samples:
        for index, row in enumerate(face):
            if index not in pivots:
                weights = {index: fmpq(-1)} | dict(zip(pivots, row, strict=True))
                conditions.append({(p, i): value * w**p for i, value in weights.items() for p in range(degree + 1)})
    return polynomial_kernel(conditions, len(samples[0][2]), degree)
