from math import factorial

import pytest

from artifact.paper_formulation.words import concrete_alphabet, parent_alphabet
from artifact.paper_formulation.young import symmetrisers


@pytest.mark.parametrize(("k", "n"), [(6, 2), (2, 5), (3, 4), (4, 3)])
def test_squared_dimensions_add_up_to_the_order_of_the_group(k, n):
    dimensions = [symmetriser.dimension for symmetriser in symmetrisers(concrete_alphabet(k, n), k * n)]
    assert sum(d * d for d in dimensions) == factorial(n - 1) ** k * factorial(k)


def test_the_sign_representation_antisymmetrises():
    a, b, _ = parent_alphabet(3).letters()
    *_, sign = symmetrisers(parent_alphabet(3), 2)
    image = sign.antisymmetrise({(a, b): 1})
    assert (len(image), image[a, b], image[b, a]) == (6, 1, -1)
    assert sign.antisymmetrise({(a,): 1}) == {}
