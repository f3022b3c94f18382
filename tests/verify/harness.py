"""Runs the checker in this process, and builds certificates small enough to check by hand."""

import copy
import importlib
import json
import sys
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "verify").glob("*.py"))
SAMPLES = Path(__file__).parent / "samples"
TRIPLES = ROOT / "tests/released/catalogue/certificates/triples.json"  # for n ≥ 4, which the forgeries rely on
NO_GO = ROOT / "catalogue/certificates/no-go/three-outcomes.json"


def import_checker():
    """The checker's modules by name. Importing them leaves the path as it was, and writes no bytecode."""
    path, dont_write = sys.path[:], sys.dont_write_bytecode
    sys.path.insert(0, str(ROOT / "verify"))
    sys.dont_write_bytecode = True
    try:
        return {source.stem: importlib.import_module(source.stem) for source in SOURCES}
    finally:
        sys.path[:], sys.dont_write_bytecode = path, dont_write


MODULES = import_checker()


def verdict(certificate, folder):
    """The verdict on a JSON value, or on raw bytes. Anything but a rejection escapes and fails the test."""
    path = folder / "certificate.json"
    path.write_bytes(certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode())
    try:
        return f"VERIFIED {MODULES['check'].theorem(str(path))}"
    except MODULES["limits"].Rejected as reason:
        return f"REJECTED {reason}"


def read(path):
    return json.loads(path.read_text())


def changed(value, path, new):
    """A copy with `new` at the end of a path of keys and indices."""
    if not path:
        return new
    result = copy.copy(value)
    result[path[0]] = changed(value[path[0]], path[1:], new) if path[1:] else new
    return result


def paths(value, prefix=()):
    """Every path in a JSON value, with what lies at its end."""
    yield prefix, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*prefix, key))


def square(weight, *terms, rows=(), columns=()):
    """The block of `weight` times the square of a sum of (coefficient, seed); a bare word stands for its seed."""
    return {
        "rows": list(rows),
        "columns": list(columns),
        "seeds": [seed if isinstance(seed, dict) else {"word": seed} for _, seed in terms],
        "face": [[c if isinstance(c, list) else str(c)] for c, _ in terms],
        "gram": [[weight if isinstance(weight, list) else str(weight)]],
    }


def certificate(k, n, eta, parent, marginal, level=1):
    head = {"format": "kfold-certificate/1", "k": k, "n": n, "level": level, "eta": str(eta)}
    return head | {"parent": parent, "marginal": marginal}


def level_one(k=2, n=2, t=Fraction(2, 3)):
    """g is a multiple of (1 + t Σ y_x)². Its marginal is 1 + v y, and s is a multiple of (n - 1 - y)²."""
    norm = 1 + k * t**2 * (n - 1)
    v = (2 * t + t**2 * (n - 2)) / norm
    parent = square(1 / norm, (1, []), (k * t, [1]), rows=[list(range(1, k + 1))])
    return certificate(k, n, v + (1 - v) / n, [parent], [square((1 - v) / n**2, (n - 1, []), (-1, [1]))])


def exact_pair():
    """`level_one` for k = n = 2 at the best t, which is λ - 1 = 1/√2."""
    parent = square("1/2", (1, []), (["-2", "2"], [1]), rows=[[1, 2]])
    return certificate(2, 2, "lambda/k", [parent], [square(["1/2", "-1/4"], (1, []), (-1, [1]))])


def exceeds_a_known_value(claim):
    """Whether a rational η is above χ_k(n), which is known for k = 2, for n = 2 and at (3, 4)."""
    k, n, eta = claim["k"], claim["n"], Fraction(claim["eta"])
    if min(k, n) == 2:
        return eta > Fraction(1, 2) and (2 * eta - 1) ** 2 * max(k, n) > 1
    cosine = 3 * eta - 1  # to be compared with cos(π/9), the largest zero of 8c³ - 6c - 1
    return (k, n) == (3, 4) and cosine > 0 and 8 * cosine**3 - 6 * cosine - 1 > 0


def irreducible(settings, *seeds, outcomes=None):
    """A block of a dual point; a bare word stands for its seed."""
    block = {"settings": settings, "seeds": [seed if isinstance(seed, dict) else {"word": seed} for seed in seeds]}
    return block | {"outcomes": outcomes} if outcomes else block


def letter(setting, outcome=1):
    return {"word": [setting], "tensors": {str(setting): [[1, [outcome]]]}}


def binary_dual(k, n_of_1, m_of_1, m_of_y):
    """At level 1 with n = 2. It is valid if M(1) > |M(y)| and N(1) - M(1) > |M(y)|/√k."""
    header = {"format": "kfold-dual-point/2", "k": k, "n": 2, "level": 1, "eta": f"{n_of_1}/{m_of_1 + m_of_y}"}
    odd = irreducible([[1], [k - 2]][: k - 1], letter(2), outcomes=[[1, 1], [2]][: k - 1])
    return header | {
        "N": {"1": str(n_of_1)},
        "M": {"1": str(m_of_1), "y": str(m_of_y)},
        "parent": [irreducible([[k]], [], [1]), irreducible([[k - 1, 1]], [k])],
        "marginal": [irreducible([[k - 1]], [], [1], outcomes=[[2]]), odd],
    }
