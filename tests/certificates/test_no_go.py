import json
from fractions import Fraction
from functools import reduce
from itertools import permutations

import numpy as np
import pytest
from scipy.stats import unitary_group

from artifact.certificates.no_go import find_no_go_certificate
from artifact.errors import ComputationError


def test_the_identity_holds_for_random_unitaries_of_order_three():
    certificate = json.loads(find_no_go_certificate())
    eigenvalues = np.diag(np.exp(2j * np.pi * np.arange(6) / 3))
    bases = unitary_group.rvs(6, size=3, random_state=0)
    letters = {name: basis @ eigenvalues @ basis.conj().T for name, basis in zip("XYZ", bases, strict=True)}
    letters |= {name.lower(): matrix.conj().T for name, matrix in letters.items()}

    def value(coefficient, word):
        return float(Fraction(coefficient)) * reduce(np.matmul, map(letters.get, word), np.eye(6))

    f = sum(value(*term) for term in certificate["square"])
    combination = sum(
        value(coefficient, left + generator * (i + shift) + "".join(ordering) + generator.lower() * i + right)
        for coefficient, left, (generator, shift, middle), right in certificate["relations"]
        for i in range(3)
        for ordering in permutations(middle)
    )
    assert np.allclose(combination, np.eye(6) + value(certificate["weight"], "") @ f.conj().T @ f)


def test_the_pair_relations_give_no_certificate():
    with pytest.raises(ComputationError, match="no combination"):
        find_no_go_certificate(pairs_only=True)
