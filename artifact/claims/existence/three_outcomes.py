"""Theorem 5, by the paper's proof: no algebraic 3-UM (P, Q, R) has three outcomes in finite dimension.

P, Q and R are measurements with the outcomes 0, 1 and 2. Letters stand for operators between spaces of any finite size.
The check derives an equation by writing the difference of its sides as a combination of earlier ones, and multiplying
out. On C^r ⊗ C³, the normal form of Eqs. (B1) and (B2) is

    P_a = 1 ⊗ |a⟩⟨a|,   block (a, c) of Q_b = M_ab M_cb*/3,   M = [[1, 1, 1], [1, U, −1 − U], [1, −1 − U, U]].

If an effect of R has the blocks V_ac/3, where V_ac = V_a V_c* with unitaries V_a, then H_ac at b is X + X* for
X = U^(−ab) V_ac U^(cb) and a ≠ c.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mat

from artifact.algebra.cyclotomic import Array, ExactMatrix, block, identity, roots_of_unity, stack
from artifact.algebra.noncommutative import Polynomial, monomial, subword_rule
from artifact.algebra.relations import star, unitarity
from artifact.algebra.symbolic import Expr
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.constructions.clifford import SIGMA_X, SIGMA_Y
from artifact.constructions.definitions import is_algebraic
from artifact.constructions.tuples import from_bases

_OUTCOMES = range(3)
_PAIRS = list(combinations(_OUTCOMES, 2))
_U = monomial("U")


def _adjoint(operator: Polynomial) -> Polynomial:
    return operator.adjoint(star)


def _printed_blocks(u: Any) -> list[list[Any]]:
    """Return the matrix M of Eq. (B2)."""
    one = u**0
    return [[one, one, one], [one, u, -one - u], [one, -one - u, u]]


def _isometries(left: str, right: str) -> int | None:
    """X_a* X_c = δ_ac, for the isometries I_a onto the ranges of one PVM, or the J_b of the other."""
    is_overlap_within_a_pvm = left.endswith("*") and not right.endswith("*") and left[0] == right[0]
    return int(left == star(right)) if is_overlap_within_a_pvm else None


def _overlap_steps() -> dict[str, bool]:
    """Test what the relations of P and Q say of the overlaps O_ab = I_a* J_b."""
    i = [monomial(f"I{a}") for a in _OUTCOMES]
    j = [monomial(f"J{b}") for b in _OUTCOMES]
    p = [isometry * _adjoint(isometry) for isometry in i]
    q = [isometry * _adjoint(isometry) for isometry in j]

    def overlap(a: int, b: int) -> Polynomial:
        return _adjoint(i[a]) * j[b]

    def follows(conclusion: Polynomial, left: Polynomial, relation: Polynomial, right: Polynomial) -> bool:
        """Decide whether the conclusion is left*·relation·right, so that it vanishes if the relation does."""
        return not (conclusion - _adjoint(left) * relation * right).rewritten(subword_rule(2, _isometries))

    steps = {}
    for a, b in product(_OUTCOMES, repeat=2):
        o = overlap(a, b)
        steps[f"M_{a}{b} M_{a}{b}* = 1"] = follows(3 * o * _adjoint(o) - 1, i[a], 3 * p[a] * q[b] * p[a] - p[a], i[a])
        steps[f"M_{a}{b}* M_{a}{b} = 1"] = follows(3 * _adjoint(o) * o - 1, j[b], 3 * q[b] * p[a] * q[b] - q[b], j[b])
    for a, c, b in product(_OUTCOMES, repeat=3):
        steps[f"block {a}{c} of Q_{b}"] = follows(overlap(a, b) * _adjoint(overlap(c, b)), i[a], q[b], i[c])
    for line in _OUTCOMES[1:]:
        rows = sum((overlap(line, b) * _adjoint(overlap(0, b)) for b in _OUTCOMES), Polynomial())
        columns = sum((_adjoint(overlap(a, 0)) * overlap(a, line) for a in _OUTCOMES), Polynomial())
        steps[f"row {line} is orthogonal to row 0"] = follows(rows, i[line], q[0] + q[1] + q[2] - 1, i[0])
        steps[f"column {line} is orthogonal to column 0"] = follows(columns, j[0], p[0] + p[1] + p[2] - 1, j[line])
    return steps


def _dephasing_steps() -> dict[str, bool]:

    def dephased(a: int, b: int) -> Polynomial:
        return monomial(f"M{a}0*", f"M{a}{b}", f"M0{b}*", "M00").rewritten(unitarity)

    return {
        "the first row becomes 1": all(dephased(0, b) == 1 for b in _OUTCOMES),
        "the first column becomes 1": all(dephased(a, 0) == 1 for a in _OUTCOMES),
    }


def _solving_steps(claimed: Callable[[Expr], Sequence[Sequence[Expr]]]) -> dict[str, bool]:
    """Test that the blocks are as claimed if rows and columns 1 and 2 add up to zero.

    These equations are linear, so it does not matter that SymPy lets the blocks commute.
    """
    u, m12, m21, m22 = sp.symbols("U M12 M21 M22")
    blocks = sp.Matrix([[1, 1, 1], [1, u, m12], [1, m21, m22]])
    sums = [sum(blocks.row(1)), sum(blocks.row(2)), sum(blocks.col(1)), sum(blocks.col(2))]
    (solution,) = sp.solve(sums, [m12, m21, m22], dict=True)
    return {"the blocks are those of Eq. (B2)": blocks.subs(solution) == sp.Matrix(claimed(u))}


@check("qutrit-pair-form")
def qutrit_pair_form() -> Measured:
    """The effects of MUMs are projectors of one rank r (mum-projective-equal-rank), so P_a = I_a I_a* and Q_b = J_b
    J_b* with isometries on C^r. The I_a identify the space with C^r ⊗ C³, where P_a = 1 ⊗ |a⟩⟨a|. With M_ab = √3 I_a*
    J_b, block (a, c) of Q_b is M_ab M_cb*/3. The MUM relations PQP = P/3 and QPQ = Q/3 make each M_ab unitary, and
    completeness makes the rows of M orthogonal, and its columns too.

    Replacing I_a by I_a M_a0 and J_b by J_b M_0b* M_00 keeps the projectors, and turns the first row and column of M
    into 1. To be orthogonal to those, each other row and column must add up to zero. With U = M_11 the only solution is
    the M above, and U and −1 − U are unitary as they are blocks of it.
    """

    def failing_steps(claimed: Callable[[Expr], Sequence[Sequence[Expr]]]) -> str:
        return failing(_overlap_steps() | _dephasing_steps() | _solving_steps(claimed))

    return {
        "failing_steps": failing_steps(_printed_blocks),
        "failing_steps_with_other_blocks": failing_steps(lambda u: [[1, 1, 1], [1, u, -1 - u], [1, u, -1 - u]]),
    }


def _order_three_steps() -> dict[str, bool]:
    other_block = _printed_blocks(_U)[1][2]
    quadratic, cubic = _U**2 + _U + 1, _U**3 - 1
    differences = {
        "U² + U + 1 = 0": quadratic - _U * (other_block * _adjoint(other_block) - 1),
        "U³ = 1": cubic - (_U - 1) * quadratic,
        "U* = U²": (_adjoint(_U) - _U**2) + _adjoint(_U) * cubic,
    }
    return {name: not difference.rewritten(unitarity) for name, difference in differences.items()}


def _simplified_form_steps(u: ExactMatrix) -> dict[str, bool]:
    pair = from_bases([identity(3, 3), block(_printed_blocks(u))], 3)

    def simplified(b: int) -> ExactMatrix:
        """Return Q_b as in Eq. (B3)."""
        rows = []
        for a in _OUTCOMES:
            rows.append([u ** ((a - c) * b % 3) for c in _OUTCOMES])
        return block(rows) / 3

    return {
        "Eq. (B1) becomes Eq. (B3)": pair.effects(1) == stack([simplified(b) for b in _OUTCOMES]),
        "P and Q are MUMs": is_algebraic(pair),
    }


@check("qutrit-normal-form")
def qutrit_normal_form() -> Measured:
    """U times (1 + U)(1 + U)* − 1 is U² + U + 1, which therefore vanishes. U − 1 times that is U³ − 1, and so U* = U².
    The rest are identities between polynomials in U and U*: that M_ab M_cb* = U^((a − c)b), which is Eq. (B3), and that
    the Q_b are a PVM that obeys the MUM relations with P. They are tested in Q(ζ) with ζ = exp(2πi/3). That field is
    Q[U]/(U² + U + 1), with conjugation as the adjoint, so they hold for every such U.
    """
    zeta = roots_of_unity(3, [[1]])
    return {
        "failing_steps": failing(_order_three_steps() | _simplified_form_steps(zeta)),
        "failing_steps_with_u_1": failing(_simplified_form_steps(zeta**0)),
    }


_order_three = subword_rule(2, lambda x, y: monomial(star(x)) if x == y and x in ("U", "U*") else None)
"""UU → U* and U*U* → U."""


def _are_equal(left: Polynomial, right: Polynomial | int) -> bool:
    """Compare polynomials in unitaries, of which U has order three."""
    return not (left - right).rewritten(unitarity, _order_three)


def _u(power: int) -> Polynomial:
    return _U ** (power % 3)


def _v(a: int, c: int) -> Polynomial:
    return monomial(f"V{a}", f"V{c}*")


def _h(a: int, c: int, b: int) -> Polynomial:
    twisted = _u(-a * b) * _v(a, c) * _u(c * b)
    return twisted + _adjoint(twisted)


def _from_blocks(blocks: Callable[[int, int], Polynomial]) -> Array:
    """Return the operator with these blocks, each divided by three."""
    operator = np.empty((3, 3), dtype=object)
    for a, c in product(_OUTCOMES, repeat=2):
        operator[a, c] = blocks(a, c) / 3
    return operator


def _skew_steps(constant: fmpq) -> dict[str, bool]:
    """Test that P_a (Q_b R + R Q_b) P_a = constant·P_a, for all a and b, makes every H_ac vanish."""

    def q(b: int) -> Array:
        return _from_blocks(lambda a, c: _u((a - c) * b))

    r = _from_blocks(_v)
    system = fmpq_mat(3, 3, [int(a in pair) for a, pair in product(_OUTCOMES, _PAIRS)])
    steps = {"the system is invertible": system.det() != 0}
    for b in _OUTCOMES:
        anticommutator = q(b) @ r + r @ q(b)
        for a in _OUTCOMES:
            relation = 9 * _u(-a * b) * (anticommutator[a, a] - constant) * _u(a * b)
            row_of_system = sum(_h(*pair, b) * system[a, column] for column, pair in enumerate(_PAIRS))
            steps[f"the relation at a = {a}, b = {b}"] = _are_equal(relation, row_of_system)
    return steps


@check("qutrit-skew-step")
def qutrit_skew_step() -> Measured:
    """The three measurements are MUMs in pairs, and their effects have one rank r (heredity-step). So we may take
    P_a = 1 ⊗ |a⟩⟨a|, and Q_b with the blocks U^((a − c)b)/3 and U³ = 1 (qutrit-pair-form, qutrit-normal-form). Write
    one effect of R as KK*, with an isometry K on C^r, and call its three blocks V_a/√3. Then R has the blocks V_a
    V_c*/3, and P_a R P_a = P_a/3 makes the square matrices V_a unitary.

    The relation P_a (Q_b R + R Q_b) P_a = 2P_a/9 says that each diagonal block of Q_b R + R Q_b is 2/9. Conjugated by
    U^(ab), the one at a says that the two H_ac add up to zero. As H_ac = H_ca, these are
    H_01 + H_02 = H_01 + H_12 = H_02 + H_12 = 0, whose matrix is invertible.
    """
    return {
        "failing_steps": failing(_skew_steps(fmpq(2, 9))),
        "failing_steps_with_another_constant": failing(_skew_steps(fmpq(1, 9))),
    }


class Derivation:
    """Equations left = right that follow from named hypotheses, each as the difference of its sides."""

    def __init__(self, hypotheses: Mapping[str, Polynomial]) -> None:
        self._zeros = dict(hypotheses)
        self.steps: dict[str, bool] = {}

    def derive(self, name: str, difference: Polynomial, *because: tuple[Any, str, Any]) -> None:
        """Record whether it is Σ XZY over these (X, Z, Y), where Z names an earlier equation and Z* its adjoint."""
        total = Polynomial()
        for left, reason, right in because:
            if reason.removesuffix("*") not in self._zeros:
                raise ValueError(f"{name} cannot follow from {reason}, which is not known yet")
            zero = self._zeros[reason.removesuffix("*")]
            total += left * (_adjoint(zero) if reason.endswith("*") else zero) * right
        if name in self._zeros:
            raise ValueError(f"the name {name} is taken")
        self.steps[name], self._zeros[name] = _are_equal(difference, total), difference


def _contradiction_steps(second_b: int = 1) -> dict[str, bool]:
    """Derive 3 = 0 from H_ac = 0 at b = 0, from H′_ac = 0 at `second_b`, and from U² + U + 1 = 0."""
    u, v10, v20, v21 = _U, _v(1, 0), _v(2, 0), _v(2, 1)
    hypotheses = {"U² + U + 1 = 0": u**2 + u + 1}
    for c, a in _PAIRS:
        hypotheses |= {f"H_{a}{c}": _h(a, c, 0), f"H′_{a}{c}": _h(a, c, second_b)}
    proof = Derivation(hypotheses)
    first, second, third, commutes = "U²V_10 = V_10 U", "UV_20 = V_20 U²", "UV_21 U = U²V_21 U²", "UV_21 = V_21 U"
    proof.derive(first, u**2 * v10 - v10 * u, (1, "H′_10", 1), (-1, "H_10", u))
    proof.derive(second, u * v20 - v20 * u**2, (1, "H′_20", 1), (-1, "H_20", u**2))
    proof.derive(third, u * v21 * u - u**2 * v21 * u**2, (1, "H′_21", 1), (-(u**2), "H_21", u**2))
    proof.derive(commutes, u * v21 - v21 * u, (1, second, _adjoint(v10)), (-v20, first + "*", 1))
    proof.derive("V_21 U² = V_21 U", v21 * (u**2 - u), (1, third, 1), (1, commutes, 1 - u), (u, commutes, u**2))
    proof.derive("U = 1", u - 1, (_adjoint(v21 * u), "V_21 U² = V_21 U", 1))
    proof.derive("3 = 0", 3 * monomial(), (1, "U² + U + 1 = 0", 1), (-u - 2, "U = 1", 1))
    return proof.steps


def _hypotheses_on_paulis(b: int) -> dict[str, bool]:
    model = {
        "U": roots_of_unity(12, 4, np.eye(2)),
        "V0": identity(2, 12),
        "V1": roots_of_unity(12, 3, SIGMA_X),
        "V2": roots_of_unity(12, 0, (1j * SIGMA_Y).real),
    }
    model |= {star(letter): matrix.adjoint() for letter, matrix in model.items()}
    return {f"H_{a}{c}": not _h(a, c, b).evaluated(model) for a, c in _PAIRS}


@check("qutrit-contradiction")
def qutrit_contradiction() -> Measured:
    """An algebraic k-UM with k ≥ 3 holds a 3-UM (heredity-step). There U² + U + 1 = 0 and U³ = 1 (qutrit-normal-form),
    and every H_ac vanishes (qutrit-skew-step). At b = 0 this says V_ac* = −V_ac, which removes the adjoints from the
    equations at b = 1:

        U²V_10 = V_10 U,   UV_20 = V_20 U²,   UV_21 U = U²V_21 U².

    The adjoint of the first is V_10* U = U²V_10*. With the second, U therefore commutes with V_21 = V_20 V_10*. The
    third then reads V_21 U² = V_21 U, and V_21 U is unitary, so U = 1. Now U² + U + 1 = 0 says 3 = 0, which is false on
    a non-zero space. Both values of b are needed: U = exp(2πi/3) and V_a = 1, iσx, iσy meet the equations at b = 0.
    """
    return {
        "failing_steps": failing(_contradiction_steps()),
        "hypotheses_at_b_0_that_paulis_miss": failing(_hypotheses_on_paulis(0)),
        "failing_steps_from_b_0_alone": failing(_contradiction_steps(second_b=0)),
        "hypotheses_at_b_1_that_paulis_miss": failing(_hypotheses_on_paulis(1)),
    }
