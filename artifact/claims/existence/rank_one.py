"""Theorem 4: k-UMs of rank one exist only for k = 2, and for (k, n) = (3, 2).

A tuple of rank one is a tuple of orthonormal bases of Cⁿ. For three bases, fix a vector g of the third. The phase
matrix has the entries T_ef = n^(3/2) ⟨e|f⟩⟨f|g⟩⟨g|e⟩, with e from the first basis and f from the second.
"""

from collections.abc import Callable

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from artifact.algebra.symbolic import Expr, N, is_positive_from, vanishes
from artifact.claims.calculus.gram import Overlap, generic_overlap, relation_as_scalar
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.clifford import SIGMA_X, SIGMA_Y, SIGMA_Z
from artifact.constructions.definitions import is_algebraic, is_spectral
from artifact.constructions.fixtures import fixture

_REAL_PART = 1 / sp.sqrt(N)
"""Of each entry of the phase matrix T."""


def _unbiased_overlap(x: str, y: str) -> Expr:
    """Return ⟨x|y⟩ for vectors of unbiased bases, such as e and e′ of the first and f of the second.

    Between two bases it is z/√n, with a variable z for a phase, whose conjugate is 1/z.
    """
    if x[0] == y[0]:
        return sp.S(int(x == y))
    phase = sp.Symbol(f"z({x},{y})") if x < y else 1 / sp.Symbol(f"z({y},{x})")
    return phase / sp.sqrt(N)


def _phase_matrix_steps(overlap: Overlap) -> dict[str, bool]:
    def entry(e: str) -> Expr:
        return N * sp.sqrt(N) * overlap(e, "f") * overlap("f", "g") * overlap("g", e)

    def conjugate_entry(e: str) -> Expr:
        return N * sp.sqrt(N) * overlap("f", e) * overlap("g", "f") * overlap(e, "g")

    def sum_over_f(term: Expr, x: str, y: str) -> Expr:
        """Use Σ_f ⟨x|f⟩⟨f|y⟩ = ⟨x|y⟩. If the rest of the term depends on f too, return nan."""
        rest = term / (overlap(x, "f") * overlap("f", y))
        return sp.nan if any("f" in symbol.name for symbol in rest.free_symbols) else rest * overlap(x, y)

    scalar_relation = relation_as_scalar("e", "efg", overlap)
    real_part = (entry("e") + conjugate_entry("e")) / 2
    return {
        "the entries have modulus 1": vanishes(entry("e") * conjugate_entry("e") - 1),
        "two rows are orthogonal": sum_over_f(entry("e") * conjugate_entry("e′"), "e", "e′") == 0,
        "a row adds up to √n": sum_over_f(entry("e"), "e", "g") == sp.sqrt(N),
        "Eq. (9) fixes the real part": vanishes(scalar_relation * N * sp.sqrt(N) / 2 - (real_part - _REAL_PART)),
    }


@check("rank-one-phase-matrix")
def rank_one_phase_matrix() -> Measured:
    """The three bases are MUMs in pairs (heredity-step), so each overlap is a phase over √n (mum-rank-one-is-mub), and
    |T_ef| = 1. A sum along a row is one over the second basis, where Σ_f ⟨x|f⟩⟨f|y⟩ = ⟨x|y⟩. So a row adds up to
    n^(3/2) |⟨e|g⟩|² = √n, and the inner product of the rows e ≠ e′ is a multiple of ⟨e|e′⟩ = 0. For the projectors P, Q
    and R onto e, f and g, the relation P(QR + RQ)P = 2P/n² of a 3-UM multiplies out to Re T_ef = 1/√n.
    """
    return {
        "failing_steps": failing(_phase_matrix_steps(_unbiased_overlap)),
        "failing_steps_for_biased_bases": failing(_phase_matrix_steps(generic_overlap)),
    }


def _entry(sign: Expr) -> Expr:
    return _REAL_PART + sp.I * sp.sqrt(1 - _REAL_PART**2) * sign


def _inner_product_of_signs() -> Expr:
    s, other_s, sum_of_signs, inner_product = sp.symbols("s s′ sum inner")

    def sum_along_rows(term: Expr) -> Expr:
        """Both rows have the same sum of signs, as they solve the same equation."""
        sums = {(0, 0): N, (1, 0): sum_of_signs, (0, 1): sum_of_signs, (1, 1): inner_product}
        return sum(coefficient * sums[powers] for powers, coefficient in sp.Poly(term, s, other_s).terms())

    (solved_sum,) = sp.solve(sum_along_rows(_entry(s)) - sp.sqrt(N), sum_of_signs)
    orthogonality = sum_along_rows(_entry(s) * _entry(-other_s)).subs(sum_of_signs, solved_sum)
    (solution,) = sp.solve(orthogonality, inner_product)
    return sp.factor(solution)


def _integrality_steps(least_n: int) -> dict[str, bool]:
    inner_product = _inner_product_of_signs()
    return {
        "the entries have modulus 1": vanishes(_entry(1) * _entry(-1) - 1),
        "the inner product is above −2": is_positive_from(inner_product + 2, N, least_n),
        "it is below −1": is_positive_from(-1 - inner_product, N, least_n),
    }


@check("rank-one-integrality")
def rank_one_integrality() -> Measured:
    """A rank-one k-UM of either kind is algebraic (rank-one-equivalence), and for k ≥ 3 it holds a 3-UM
    (heredity-step). By rank-one-phase-matrix, each entry of its T is 1/√n + is√(1 − 1/n) with a sign s. A row adds up
    to √n, so its signs add up to 0. The orthogonality of two rows, with signs s and s′, then reads 1 + (1 − 1/n)
    Σ ss′ = 0. But Σ ss′ is an integer, and Sturm's theorem puts −n/(n − 1) strictly between −2 and −1 for all n ≥ 3.
    """
    return {
        "inner_product": str(_inner_product_of_signs()),
        "failing_steps": failing(_integrality_steps(least_n=3)),
        "failing_steps_from_n_2": failing(_integrality_steps(least_n=2)),
    }


def _qubit_steps(count: int) -> dict[str, bool]:
    x, y, z = (sp.Matrix(pauli).applyfunc(sp.nsimplify) for pauli in (SIGMA_X, SIGMA_Y, SIGMA_Z))

    def observable(bloch: Expr) -> Expr:
        return bloch[0] * x + bloch[1] * y + bloch[2] * z

    vectors = sp.Matrix(count, 3, sp.symbols(f"u:{count}:3", real=True))
    u, v = vectors.row(0), vectors.row(1)
    general_traceless = sp.Matrix([[u[2], u[0] - sp.I * u[1]], [u[0] + sp.I * u[1], -u[2]]])
    anticommutator = observable(u) * observable(v) + observable(v) * observable(u)
    gram = DomainMatrix.from_Matrix(vectors * vectors.T)
    return {
        "each observable is u·σ": all(map(vanishes, observable(u) - general_traceless)),
        "the anticommutator is 2u·v": all(map(vanishes, anticommutator - 2 * u.dot(v) * sp.eye(2))),
        "the Gram matrix of the Bloch vectors is singular": not gram.charpoly()[-1],
    }


@check("rank-one-qubit-limit")
def rank_one_qubit_limit() -> Measured:
    """A binary rank-one k-UM of either kind is algebraic (rank-one-equivalence), so the differences of its two effects
    anticommute (binary-mum-anticommute). They are traceless Hermitian unitaries on C², so each is u·σ, with a Bloch
    vector u in R³ and the Pauli matrices σ. The anticommutator of two is 2u·v, which makes these vectors orthonormal.
    But the Gram determinant of four vectors in R³, multiplied out with a variable for each entry, is zero.
    """
    return {
        "failing_steps": failing(_qubit_steps(4)),
        "failing_steps_for_three": failing(_qubit_steps(3)),
    }


def _fourier_steps(phase: Callable[[Expr, Expr], Expr]) -> dict[str, bool]:
    a, b, c = sp.symbols("a b c", integer=True)

    def term(row: Expr) -> Expr:
        """Return n times what this row adds to ⟨f_b|f_c⟩."""
        return sp.conjugate(phase(row, b)) * phase(row, c)

    z = sp.exp(2 * sp.pi * sp.I * (c - b) / N)
    return {
        "the phases have modulus 1": vanishes(term(a).subs(c, b) - 1),
        "each term is z times the one before": vanishes(term(a + 1) - z * term(a)),
        "the terms have period n": vanishes(term(N) - term(0)),
    }


@check("rank-one-existence")
def rank_one_existence() -> Measured:
    """Take the standard basis, and the vectors f_b with entries exp(2πi ab/n)/√n, for 0 ≤ a, b < n. All entries have
    modulus 1/√n, so the f_b are unit vectors whose squared overlaps with the standard basis are 1/n. For b ≠ c, the
    terms of ⟨f_b|f_c⟩ are a geometric series with ratio z = exp(2πi(c − b)/n) ≠ 1. So z − 1 times their sum is the term
    at a = n minus that at a = 0, which is zero. The pair thus obeys the MUM relations (mum-rank-one-is-mub), which are
    those of an algebraic 2-UM, and it is spectral too (rank-one-equivalence).

    The three Pauli bases are tested on both definitions in exact arithmetic, and so are the Fourier pairs with n ≤ 8.
    """
    built = {(2, n): fixture(f"FOU({n})") for n in range(2, 9)} | {(3, 2): fixture("HC2")}
    realised = {}
    for (k, n), bases in built.items():
        has_shape = (bases.k, bases.n, bases.rank) == (k, n, 1)
        realised[f"k = {k}, n = {n}"] = has_shape and is_algebraic(bases) and is_spectral(bases)
    return {
        "failing_steps": failing(_fourier_steps(lambda a, b: sp.exp(2 * sp.pi * sp.I * a * b / N))),
        "failing_tuples": failing(realised),
        "failing_steps_with_half_the_angle": failing(_fourier_steps(lambda a, b: sp.exp(sp.pi * sp.I * a * b / N))),
    }
