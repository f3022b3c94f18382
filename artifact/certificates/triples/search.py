"""Finding the certificate for all n from nothing."""

from collections import defaultdict
from collections.abc import Callable
from math import comb

from flint import fmpq, fmpq_mat, fmpq_poly

from artifact.algebra.linear import is_positive_definite
from artifact.certificates.document import TIGHT, Certificate, write_certificate
from artifact.certificates.face import Face
from artifact.certificates.triples.faces import interpolate_faces
from artifact.certificates.triples.polynomial_kernel import polynomial_kernel
from artifact.certificates.triples.short_family import TriplesProgram, W
from artifact.errors import ComputationError
from artifact.sdp.problem import Position, dense_blocks

INTERVAL = fmpq(3, 8)
"""n ≥ 2 gives 0 < w < 3/8."""
_SOLUTION_DEGREE, _MAX_BERNSTEIN_DEGREE = 20, 31

Gram = list[list[fmpq_poly]]


def triples_certificate(
    progress: Callable[[str], None] = lambda message: None, from_scratch: bool = False
) -> Certificate:
    program = TriplesProgram(from_scratch)
    try:
        faces = program.with_units(interpolate_faces(program, progress))
        *grams, denominator = _only_solution(program.identities(faces), [*(len(face[0]) for face in faces), 1])
        for index, gram in enumerate(grams):
            faces[index] = _make_definite_at_zero(faces[index], gram)
        *coefficients, [[q]] = _positive_coefficients([*grams, denominator])
    except ArithmeticError as error:
        raise ComputationError(f"no certificate for all n was found: {error}") from error
    header = {"k": 3, "n": ">=2", "level": 4, "eta": TIGHT, "interval": INTERVAL, "denominator": q}
    entries = [[[entry.coeffs() or entry[0] for entry in row] for row in face] for face in faces]
    return write_certificate(header, program.parent, program.marginal, coefficients, entries)


def _only_solution(identities: list[dict[Position, fmpq_poly]], sizes: list[int]) -> list[Gram]:
    """Return the Gram matrices W and last q, as polynomials. They are unique up to a common factor."""
    positions = [(block, i, j) for block, size in enumerate(sizes) for i in range(size) for j in range(i, size)]
    conditions: dict[tuple[int, int], dict[tuple[int, int], fmpq]] = defaultdict(dict)
    for number, identity in enumerate(identities):
        for position, polynomial in identity.items():
            for own_power, value in enumerate(polynomial.coeffs()):
                for power in range(_SOLUTION_DEGREE + 1):
                    conditions[number, own_power + power][power, positions.index(position)] = value
    solutions = polynomial_kernel(list(conditions.values()), len(positions), _SOLUTION_DEGREE)
    if len(solutions) != 1:
        raise ArithmeticError(f"the identities have {len(solutions)} independent solutions on these faces")
    q_at_zero = solutions[0][-1][0]
    return dense_blocks({at: entry / q_at_zero for at, entry in zip(positions, solutions[0], strict=True)}, sizes)


def _make_definite_at_zero(face: Face, gram: Gram) -> Face:
    """Move factors w² out of W, in place, until W(0) is regular. Return the U that keeps U W Uᵀ as it was."""
    rows, columns = [list(row) for row in face], range(len(gram))
    while True:
        kernel, nullity = fmpq_mat([[entry[0] for entry in row] for row in gram]).numer_denom()[0].nullspace()
        if not nullity:
            return rows
        j = max(i for i in columns if kernel[i, 0])
        v = [fmpq(kernel[i, 0], kernel[j, 0]) for i in columns]
        # Row j of W becomes vᵀW/w, and then column j likewise.
        gram[j] = [sum(v[i] * gram[i][column] for i in columns) / W for column in columns]
        for row in gram:
            row[j] = sum(v[i] * row[i] for i in columns) / W
        for row in rows:
            row[:] = [row[j] * W if i == j else row[i] - v[i] * row[j] for i in columns]


def _positive_coefficients(grams: list[Gram]) -> list[list[list[list[fmpq]]]]:
    """Write the entries in the Bernstein basis of the least degree that makes all matrices of coefficients definite."""
    least = max(entry.degree() for gram in grams for row in gram for entry in row)
    for degree in range(least, _MAX_BERNSTEIN_DEGREE + 1):
        written = [[[_bernstein(entry, degree) for entry in row] for row in gram] for gram in grams]
        matrices = ([[entry[i] for entry in row] for row in gram] for gram in written for i in range(degree + 1))
        if all(map(is_positive_definite, matrices)):
            return written
    raise ArithmeticError("the Bernstein coefficients are not positive definite")


def _bernstein(polynomial: fmpq_poly, degree: int) -> list[fmpq]:
    terms = [polynomial[power] * INTERVAL**power / comb(degree, power) for power in range(degree + 1)]
    return [sum(comb(i, power) * term for power, term in enumerate(terms)) for i in range(degree + 1)]
