"""The parent of a certificate, evaluated by brute force from the documented format. It uses no code of the product."""

from fractions import Fraction
from functools import reduce
from itertools import permutations, product
from math import comb

import numpy as np


def random_measurements(ranks_by_setting, seed):
    generator = np.random.default_rng(seed)
    d = sum(ranks_by_setting[0])
    settings = []
    for ranks in ranks_by_setting:
        basis = np.linalg.qr(generator.normal(size=(d, d)) + 1j * generator.normal(size=(d, d))).Q
        settings.append([part @ part.conj().T for part in np.split(basis, np.cumsum(ranks)[:-1], axis=1)])
    return np.array(settings)


def largest_root(coefficients):
    return max(np.roots(coefficients).real)


def _power_value(entry, point):
    return sum(float(Fraction(c)) * point**i for i, c in enumerate(entry if isinstance(entry, list) else [entry]))


def _bernstein_value(entry, u):
    degree = len(entry) - 1
    return sum(float(Fraction(c)) * comb(degree, i) * u**i * (1 - u) ** (degree - i) for i, c in enumerate(entry))


def _gram(document, block, point):
    if "interval" in document:
        u = point / float(Fraction(document["interval"]))
        lower = [
            [_bernstein_value(e, u) / _bernstein_value(document["denominator"], u) for e in row]
            for row in block["gram"]
        ]
    else:
        lower = [[_power_value(entry, point) for entry in row] for row in block["gram"]]
    gram = np.array([[lower[max(i, j)][min(i, j)] for j in range(len(lower))] for i in range(len(lower))])
    face = np.array([[_power_value(e, point) for e in row] for row in block["face"]]) if "face" in block else None
    return gram if face is None else face @ gram @ face.T


def _group(sets, k):
    """Each permutation of 1..k that keeps the sets and fixes the rest, with its sign."""
    home = {setting: index for index, settings in enumerate(sets) for setting in settings}
    for images in permutations(range(1, k + 1)):
        if all(home.get(x, -x) == home.get(image, -image) for x, image in enumerate(images, 1)):
            yield dict(enumerate(images, 1)), round(np.linalg.det(np.eye(k)[np.array(images) - 1]))


def joint_measurement(document, effects, point=0.0):
    """Return G, with `point` the value of λ or of w."""
    k, n, d, _ = effects.shape
    shapes = [[n if axis == x else 1 for axis in range(k)] + [d, d] for x in range(k)]
    letters = [(n * effects[x] - np.eye(d)).reshape(shapes[x]) for x in range(k)]
    one = np.broadcast_to(np.eye(d), (n,) * k + (d, d))
    g = 0
    for block in document["parent"]:
        rows, columns = list(_group(block["rows"], k)), list(_group(block["columns"], k))
        for names in permutations(range(k)):
            squares = np.array(
                [
                    sum(
                        sign * reduce(np.matmul, [letters[names[c[r[x]] - 1]] for x in seed["word"]], one)
                        for (r, _), (c, sign) in product(rows, columns)
                    )
                    / (len(rows) * len(columns))
                    for seed in block["seeds"]
                ]
            )
            mixed = np.tensordot(_gram(document, block, point), squares, 1)
            g = g + (squares.conj().swapaxes(-1, -2) @ mixed).sum(axis=0)
    return g / len(list(permutations(range(k)))) / n**k


def violation(joint, effects, eta):
    """The most by which G fails to be a joint measurement at the visibility η."""
    k, n, d, _ = effects.shape
    marginals = np.array([np.moveaxis(joint, x, 0).reshape(n, -1, d, d).sum(axis=1) for x in range(k)])
    return max(
        abs(marginals[0].sum(axis=0) - np.eye(d)).max(),
        -np.linalg.eigvalsh(joint).min(),
        -np.linalg.eigvalsh(marginals - eta * effects).min(),
    )
