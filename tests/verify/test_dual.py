"""Dual points, against the hierarchy with no use of symmetry."""

import json
import random
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.linalg import eigh

from artifact.certificates.dual_point import block_documents, write_dual_point
from artifact.certificates.enclosure import enclose
from artifact.hierarchy.blocks import marginal_blocks, parent_blocks
from artifact.hierarchy.cell import Cell
from artifact.hierarchy.reduction import build_program
from artifact.paper_formulation.double_precision import approximate_optimum
from artifact.paper_formulation.unreduced import unreduced_problem
from tests.verify.harness import MODULES, changed, verdict
from tests.verify.test_expansion import functionals

DUAL = MODULES["dual"]


def constant_terms(k, n, level):
    """M takes a polynomial's constant term, and N twice that. So every matrix is that of the usual inner product."""
    cell = Cell(k, n, level)
    header = {"format": "kfold-dual-point/2", **vars(cell), "eta": "2", "N": {"1": "2"}, "M": {"1": "1"}}
    return json.loads(json.dumps(header | block_documents(parent_blocks(cell), marginal_blocks(cell), n)))


@cache
def solved(k, n, level):
    program = build_program(Cell(k, n, level))
    return json.loads(write_dual_point(program, enclose(program, 30).dual_point))


def words(letters, level):
    found = [()]
    for word in found:
        found += [
            (*word, letter) for letter in letters if len(word) < level and not (word and word[-1][0] == letter[0])
        ]
    return found


def whole_matrices(k, n, level, map_n, map_m):
    """Those of the parent and of the marginal, with a row for every word."""

    def letter(x, a):
        return x, tuple(n * (c == a) - 1 for c in range(n))

    def value(weight_of, word):
        return sum(weight_of(DUAL.name_of(key)) * c for key, c in functionals(word, n))

    def on_parent(word):
        """Its settings are 2, ..., k + 1, and each in turn becomes the selected one."""
        marginals = [tuple((1 if x == selected else x, f) for x, f in word) for selected in range(2, k + 2)]
        return value(map_n, word) - sum(value(map_m, marginal) for marginal in marginals) / k

    parent = words([letter(x, 0) for x in range(2, k + 2)], level)
    marginal = words([letter(1, 0), *(letter(x, a) for x, a in product(range(2, k + 1), range(n - 1)))], level)
    return (
        np.array([[on_parent(u[::-1] + v) for u in parent] for v in parent], dtype=float),
        np.array([[value(map_m, u[::-1] + v) for u in marginal] for v in marginal], dtype=float),
    )


def block_matrices(file, folder, monkeypatch):
    triangles = []
    monkeypatch.setattr(DUAL, "is_definite", lambda triangle: not triangles.append(triangle))
    verdict(file, folder)
    return [np.array(MODULES["blocks"].symmetric(triangle), dtype=float) for triangle in triangles]


@pytest.mark.parametrize("cell", [(2, 2, 5), (2, 3, 5), (2, 5, 3), (3, 2, 4), (3, 3, 3), (4, 2, 3), (5, 3, 2)], ids=str)
def test_the_blocks_have_the_eigenvalues_of_the_whole_matrices(cell, tmp_path, monkeypatch):
    """For random N and M, relative to the usual inner product, each as often as its block's dimension says."""
    rng, map_n, map_m = random.Random(1), {}, {}

    def drawn(weights):
        return lambda name: weights.setdefault(name, rng.randint(-9, 9))

    whole = whole_matrices(*cell, drawn(map_n), drawn(map_m))
    usual = whole_matrices(*cell, lambda name: 2 * (name == "1"), lambda name: int(name == "1"))
    base = constant_terms(*cell)
    file = base | {key: {name: str(c) for name, c in map.items()} for key, map in (("N", map_n), ("M", map_m))}
    pairs = zip(*(block_matrices(each, tmp_path, monkeypatch) for each in (file, base)), strict=True)

    for side, matrix, metric in zip(("parent", "marginal"), whole, usual, strict=True):
        reader, found = MODULES["irreducible"].IrreducibleReader(*cell, marginal=side == "marginal"), []
        for block in file[side]:
            found += reader.block(block).dimension * list(eigh(*next(pairs), eigvals_only=True))
        assert (matrix == matrix.T).all()
        assert sorted(found) == pytest.approx(eigh(matrix, metric, eigvals_only=True), abs=1e-8)


@pytest.mark.parametrize("cell", [(2, 3, 1), (2, 3, 2), (3, 2, 2), (3, 3, 1), (3, 3, 2)], ids=str)
def test_the_bound_is_the_optimum_of_the_program_without_symmetry_or_sieve(cell, tmp_path):
    line = verdict(solved(*cell), tmp_path)
    assert line.startswith("VERIFIED")
    unreduced = approximate_optimum(unreduced_problem(*cell, sieve=lambda selected, letter: True), 1e-8)
    assert float(line.split("<=")[1]) == pytest.approx(unreduced, abs=1e-6)


def test_our_blocks_are_complete_where_diagrams_vanish_and_where_they_all_exist(tmp_path):
    small = product((2, 3, 4, 5), (2, 3, 4, 5), (1, 2, 3))
    for cell in [*small, (2, 6, 5), (3, 2, 5), (3, 3, 4), (5, 2, 4), (9, 9, 4), (10_000, 10_000, 3)]:
        assert verdict(constant_terms(*cell), tmp_path).startswith("VERIFIED"), cell


def test_the_counts_of_words_are_those_of_the_paper():
    assert (DUAL.word_count(3, others=2, letters=1), DUAL.word_count(3, others=2, letters=3)) == (22, 170)


def test_no_block_and_no_seed_can_be_left_out_or_doubled(tmp_path):
    file = solved(3, 4, 3)
    assert verdict(file, tmp_path).endswith("<= 0.646564206928637")  # (1 + cos(π/9))/3, rounded up
    for side in "parent", "marginal":
        for index, block in enumerate(file[side]):
            without = file | {side: file[side][:index] + file[side][index + 1 :]}
            assert "do not account for" in verdict(without, tmp_path)
            seeds = block["seeds"]
            for position in range(len(seeds) if len(seeds) > 1 else 0):
                fewer = changed(file, (side, index, "seeds"), seeds[:position] + seeds[position + 1 :])
                doubled = changed(file, (side, index, "seeds", position), seeds[position - 1])
                assert "do not account for" in verdict(fewer, tmp_path)
                assert "not positive definite" in verdict(doubled, tmp_path)


@pytest.mark.parametrize("change", [{"level": 4}, {"level": 2}, {"k": 4}, {"k": 2}, {"n": 5}, {"n": 3}], ids=str)
def test_a_dual_point_proves_nothing_about_another_cell(change, tmp_path):
    assert verdict(solved(3, 4, 3) | change, tmp_path).startswith("REJECTED")


def test_the_bound_cannot_be_lowered_by_the_width_of_the_enclosure(tmp_path):
    file = solved(3, 4, 3)
    lowered = str(Fraction(file["eta"]) - Fraction(1, 10**30))
    assert "eta is less than" in verdict(file | {"eta": lowered}, tmp_path)
    assert "not positive definite" in verdict(changed(file, ("N", "1"), lowered) | {"eta": lowered}, tmp_path)


def test_a_tensor_from_several_representations_is_projected_into_that_of_its_block():
    """y_1 ⊗ y_2 has a symmetric part and an antisymmetric one."""
    projected, mixed = MODULES["irreducible"].projected, ((1, (1, 2)),)
    for diagram, sign in ((2, 2), 1), ((2, 1, 1), -1):
        terms = {outcomes: c for c, outcomes in projected(mixed, diagram)}
        assert terms[1, 2] and terms == {(b, a): sign * c for (a, b), c in terms.items()}
