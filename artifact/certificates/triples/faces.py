"""The face of each optimal block as polynomials in w, in a basis that stays well conditioned as w → 0."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.algebra.lambda_field import rational_combination
from artifact.algebra.polynomial_kernel import Condition, polynomial_kernel
from artifact.certificates.face import Face, diagonal_pivots, numerical_face
from artifact.certificates.triples.family import Family, W
from artifact.rounding import to_float

_SAMPLE_DIGITS = 130
_MAX_SAMPLES = 20
_SMALL_W = fmpq(1, 10**14)
_LIMIT_DIGITS = 150
_MAX_CHANGES = 6

Sample = tuple[fmpq, list[int], list[list[fmpq]]]
"""w, the pivot rows of a block, and its face there."""


def interpolate_faces(family: Family, progress: Callable[[str], None]) -> list[Face]:
    """Solve at w = 1/4, 1/5, … until one more point no longer changes the polynomials that span the faces."""
    samples: list[list[Sample]] = [[] for _ in family.units]
    previous = None
    for count in range(1, _MAX_SAMPLES + 1):
        w = fmpq(1, count + 3)
        for block, block_samples in zip(family.solve(w, _SAMPLE_DIGITS), samples, strict=True):
            pivots = diagonal_pivots(block, fmpq(10) ** -(_SAMPLE_DIGITS // 3), _SAMPLE_DIGITS)
            face = [
                [rational_combination(entry, [fmpq(1)], _SAMPLE_DIGITS // 2 - 5)[0] for entry in row]
                for row in numerical_face(block, pivots)
            ]
            block_samples.append((w, pivots, face))
        ranks = [len(block_samples[-1][1]) for block_samples in samples]
        progress(f"w = {w}: the blocks have the ranks {' '.join(map(str, ranks))}")
        spans = [_spanning_vectors(block_samples) for block_samples in samples]
        if spans == previous and list(map(len, spans)) == ranks:
            return [[list(row) for row in zip(*span, strict=True)] for span in spans]
        previous = spans
    raise ArithmeticError(f"{_MAX_SAMPLES} points do not settle the faces")


def _spanning_vectors(samples: list[Sample]) -> list[list[fmpq_poly]]:
    degree = len(samples) // 2
    conditions: list[Condition] = []
    for w, pivots, face in samples:
        for index, row in enumerate(face):
            if index not in pivots:
                weights = {index: fmpq(-1)} | dict(zip(pivots, row, strict=True))
                conditions.append({(p, i): value * w**p for i, value in weights.items() for p in range(degree + 1)})
    return polynomial_kernel(conditions, len(samples[0][2]), degree)


def balance_faces(family: Family, faces: list[Face]) -> list[Face]:
    """Change the basis of each face so that W has a positive definite limit at w = 0."""
    blocks = family.solve(_SMALL_W, _LIMIT_DIGITS)
    return [_balance(face, fmpq_mat(block)) for face, block in zip(faces, blocks, strict=True)]


def _balance(face: Face, block: fmpq_mat) -> Face:
    for _ in range(_MAX_CHANGES):
        gram = _gram_on(face, block)
        powers = [round(math.log(to_float(row[i]), to_float(_SMALL_W)) / 2) for i, row in enumerate(gram)]
        if min(powers) < 0:
            raise ArithmeticError("a Gram matrix grows without bound as w → 0")
        face = [[entry * W**power for entry, power in zip(row, powers, strict=True)] for row in face]
        gram = _gram_on(face, block)
        pivots = diagonal_pivots(gram, _SMALL_W, _LIMIT_DIGITS)
        if len(pivots) == len(gram):
            return face
        # The multipliers are rationals up to O(w), and each pivot column takes its multiples of the others.
        multipliers = [[_small_rational(entry) for entry in row] for row in numerical_face(gram, pivots)]
        face = [
            [
                sum(other * weights[pivots.index(column)] for other, weights in zip(row, multipliers, strict=True))
                if column in pivots
                else entry
                for column, entry in enumerate(row)
            ]
            for row in face
        ]
    raise ArithmeticError("a Gram matrix stays singular as w → 0")


def _gram_on(face: Face, block: fmpq_mat) -> list[list[fmpq]]:
    """Return the W with block = U W Uᵀ at the small w."""
    basis = fmpq_mat([[entry(_SMALL_W) for entry in row] for row in face])
    left_inverse = (basis.transpose() * basis).solve(basis.transpose())
    return (left_inverse * block * left_inverse.transpose()).tolist()


def _small_rational(value: fmpq) -> fmpq:
    return fmpq(*Fraction(to_float(value)).limit_denominator(10**5).as_integer_ratio())
