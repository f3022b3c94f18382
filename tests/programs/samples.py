"""Small programs with known answers, as SDPA files."""

from itertools import combinations_with_replacement


def sdpa(sizes, costs, entries):
    return "".join(" ".join(map(str, row)) + "\n" for row in [[len(costs)], [len(sizes)], sizes, costs, *entries])


def moments(costs, blocks):
    """Minimise Σ c_i y_i with y_0 = 1. A block is a polynomial, as {power: coefficient}, and a size."""
    entries = []
    for block, (polynomial, size) in enumerate(blocks, 1):
        for i, j in combinations_with_replacement(range(size), 2):
            for power, value in polynomial.items():
                degree = i + j + power
                entries.append((degree, block, i + 1, j + 1, value if degree else -value))
    return sdpa([size for _, size in blocks], costs, entries)


def relaxation(order, cost=1):
    """Of min x over x ≥ 0 and x² ≥ 1. Its value is 0 at every order, and 1 after the least perturbation."""
    return moments([cost] + [0] * (2 * order - 1), [({0: 1}, order + 1), ({1: 1}, order), ({2: 1, 0: -1}, order)])


def root_of_two(variable, block):
    """Two blocks of size 2 that allow only x = √2, so that no fraction is feasible."""
    at_most = [(0, block, 1, 1, -2), (0, block, 2, 2, -1), (variable, block, 1, 2, 1)]
    return [*at_most, (variable, block + 1, 1, 1, 2), (variable, block + 1, 2, 2, 1), (0, block + 1, 1, 2, -2)]


WEAKLY_INFEASIBLE = sdpa([2], [0], [(0, 1, 1, 2, -1), (1, 1, 1, 1, 1)])
DUALITY_GAP = sdpa([3], [1, 0], [(0, 1, 3, 3, -1), (1, 1, 1, 2, 1), (1, 1, 3, 3, 1), (2, 1, 2, 2, 1)])
NEARLY_PARALLEL = sdpa(
    [-2],
    ["2.23456", "2.23457"],
    [(0, 1, 1, 1, 1), (1, 1, 1, 1, "1.23456"), (1, 1, 2, 2, 1), (2, 1, 1, 1, "1.23457"), (2, 1, 2, 2, 1)],
)
"""The one solution of its two equations is Y = 1."""
