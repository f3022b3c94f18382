"""Finding the certificate for all n from nothing."""

from collections.abc import Callable

from threadpoolctl import threadpool_limits

from artifact.certificates.document import TIGHT, Certificate, write_certificate
from artifact.certificates.face import Face
from artifact.certificates.triples.faces import balance_faces, interpolate_faces
from artifact.certificates.triples.family import INTERVAL, LEAST_CELL, Family
from artifact.certificates.triples.positivity import positive_solution
from artifact.errors import ComputationError
from artifact.sdp.problem import BlockMatrix, dense_blocks

_DEGREES = (8, 10, 12)


def triples_certificate(progress: Callable[[str], None]) -> Certificate:
    family = Family()
    try:
        faces = interpolate_faces(family, progress)
        progress("following the faces to the limit of many outcomes")
        faces = family.with_units(balance_faces(family, faces))
    except ArithmeticError as error:
        raise ComputationError(f"no certificate for all n was found: {error}") from error
    identities = family.identities(faces)
    sizes = [*(len(face[0]) for face in faces), 1]
    for degree in _DEGREES:
        progress(f"looking for positive Bernstein coefficients of degree {degree}")
        with threadpool_limits(1):  # so that the file does not depend on the number of cores
            coefficients = positive_solution(identities, sizes, degree)
        if coefficients:
            return _certificate(family, faces, sizes, coefficients)
    raise ComputationError(f"no certificate for all n was found up to the degree {_DEGREES[-1]}")


def _certificate(family: Family, faces: list[Face], sizes: list[int], coefficients: list[BlockMatrix]) -> Certificate:
    polynomials = {position: [matrix[position] for matrix in coefficients] for position in coefficients[0]}
    *grams, [[denominator]] = dense_blocks(polynomials, sizes)
    header = {
        "k": LEAST_CELL.k,
        "n": f">={LEAST_CELL.n}",
        "level": LEAST_CELL.level,
        "eta": TIGHT,
        "interval": INTERVAL,
        "denominator": denominator,
    }
    entries = [[[entry.coeffs() or entry[0] for entry in row] for row in face] for face in faces]
    return write_certificate(header, family.parent, family.marginal, grams, entries)
