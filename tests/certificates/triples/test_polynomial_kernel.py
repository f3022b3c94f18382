from flint import fmpq, fmpq_poly

from artifact.certificates.triples.polynomial_kernel import polynomial_kernel


def test_multiples_of_a_generator_are_not_listed():
    """The solutions of a(w) = w² b(w), sampled at seven points, are the multiples of (w², 1)."""
    conditions = [
        {(power, 0): w**power for power in range(5)} | {(power, 1): -(w ** (power + 2)) for power in range(5)}
        for w in map(fmpq, range(1, 8))
    ]
    assert polynomial_kernel(conditions, 2, 4) == [[fmpq_poly([0, 0, 1]), fmpq_poly([1])]]
