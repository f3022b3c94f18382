"""Conditional moments, and the regimes in which they give the criterion for the maximal-eigenspace parent."""

from itertools import product

import sympy as sp
from flint import fmpq

from artifact.algebra.moments import (
    PAIR_RULES,
    TRIPLE_RULES,
    criterion_defects,
    general_moment,
    moment,
    patterns,
    survivors,
)
from artifact.algebra.mu import mu
from artifact.algebra.noncommutative import Polynomial, Rule, monomial
from artifact.algebra.relations import algebraic_relation, pair_unbiasedness, triple_unbiasedness
from artifact.algebra.symbolic import (
    FORMAL_N,
    LAMBDA,
    Expr,
    K,
    N,
    as_expression,
    formula,
    mu_factor,
    vanishes_at_zeros,
)
from artifact.claims.registry import Measured, check
from artifact.constructions.definitions import is_algebraic, is_pairwise_unbiased
from artifact.constructions.eigenspaces import TopEigenspaces, radical
from artifact.constructions.fixtures import fixture, fixtures
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple


def _affine(coefficients: tuple[Expr, Expr]) -> str:
    return "({}) A + {}".format(*map(formula, coefficients))


def _has_moment(measurements: ExactTuple, m: int, k: int | None = None) -> bool:
    """Compare M_m, for every setting and outcome, with what the rules give for k settings; by default the tuple's."""
    a, b = (fmpq(str(value)) for value in moment(m, TRIPLE_RULES, k or measurements.k, measurements.n))
    powers = measurements.selected_sums() ** m
    return all(measurements.conditional_mean(powers, x) == a * p + b for x, p in enumerate(measurements.selected()))


def _listed(words: list[str]) -> str:
    return ", ".join(words) or "none"


@check("lagrange-projector")
def lagrange_projector() -> Measured:
    def by_mu(measurements: ExactTuple) -> TopEigenspaces:
        return TopEigenspaces(measurements, mu(measurements.k, measurements.n))

    cells = product(range(2, 21), repeat=2)
    return {
        "cells_with_that_many_zeros": sum(radical(mu(k, n)).degree() == min(k, n - 1) + 1 for k, n in cells),
        "tuples_with_projectors_of_rank_r": sum(by_mu(m).are_projectors() for m in fixtures("HC4", "FOU*", "CL(?)")),
        "idempotent_on_mub4": by_mu(fixture("MUB4")).are_idempotent(),
    }


@check("affine-coefficients")
def affine_coefficients() -> Measured:
    alpha, beta, rank = sp.symbols("α β r", positive=True)

    def trace(effect: Expr, identity: Expr) -> Expr:
        """Of X(αA + β(1 − A)/(n − 1)), from the traces of XA and X."""
        return alpha * effect + beta * (identity - effect) / (N - 1)

    # Π has trace r, and SΠ = λΠ, where S is the sum of k effects that all contribute alike.
    (solution,) = sp.solve(
        [trace(rank, N * rank) - rank, K * trace(rank, rank) - LAMBDA * rank], alpha, beta, dict=True
    )
    return {"alpha": formula(solution[alpha]), "beta": formula(solution[beta])}


@check("moments-triple-low")
def moments_triple_low() -> Measured:
    def degrees_that_fail(measurements: ExactTuple) -> str:
        return _listed([str(m) for m in range(1, 5) if not _has_moment(measurements, m, k=3)])

    return {
        **{f"moment_{m}": _affine(moment(m, PAIR_RULES, k=3)) for m in range(1, 5)},
        "moments_confirmed_on_matrices": sum(
            _has_moment(triple, m) for triple in fixtures("HC4", "MUB4", "MUB(3,3)") for m in range(1, 5)
        ),
        "degrees_that_fail_on_random_bases": degrees_that_fail(rational_tuple(3, 3)),
        "degrees_that_fail_on_um43": degrees_that_fail(fixture("UM43")),
    }


@check("length-five-words")
def length_five_words() -> Measured:
    short = [word for length in range(5) for word in patterns(length)]
    return {
        "patterns_up_to_length_four": len(short),
        "left_of_them": _listed(survivors(short, PAIR_RULES)),
        "patterns_of_length_five": len(patterns(5)),
        "left_of_those": _listed(survivors(patterns(5), PAIR_RULES)),
        "left_in_three_named_settings": _listed(survivors(list(map("".join, product("ABC", repeat=5))), PAIR_RULES)),
    }


@check("length-five-identity")
def length_five_identity() -> Measured:
    a, b, c = map(monomial, "ABC")
    cycles = b * c * a * b * c + c * b * a * c * b

    def shortened(n: Expr) -> Polynomial:
        return 2 * (b * c + c * b) / n**2 - (b * a * c + c * a * b) / n

    def holds_on(triple: ExactTuple) -> bool:
        return not (cycles - shortened(triple.n)).evaluated(dict(zip("ABC", triple.selected(), strict=True)))

    n = FORMAL_N
    derived = algebraic_relation("B", "ABC", n) * c + algebraic_relation("C", "ABC", n) * b
    return {
        "follows_from_the_relations": derived.rewritten(pair_unbiasedness(n)) == cycles - shortened(n),
        "mean_as_printed": shortened(n).rewritten(*PAIR_RULES) == 4 / n**4 - 2 * a / n**3,
        "holds_on_hc4": holds_on(fixture("HC4")),
        "holds_on_mub4": holds_on(fixture("MUB4")),
    }


@check("moment-triple-five")
def moment_triple_five() -> Measured:
    return {
        "moment_5": _affine(moment(5, TRIPLE_RULES, k=3)),
        "confirmed_on_hc2_and_hc4": sum(_has_moment(triple, 5) for triple in fixtures("HC[24]")),
        "confirmed_on_triples_of_mubs": sum(_has_moment(triple, 5) for triple in fixtures("MUB4", "MUB(3,3)")),
    }


@check("moments-general-k")
def moments_general_k() -> Measured:
    def confirmed(names: list[str], highest: int) -> int:
        return sum(_has_moment(measurements, m) for measurements in fixtures(*names) for m in range(1, highest + 1))

    return {
        **{f"moment_{m}": _affine(general_moment(m, PAIR_RULES if m < 5 else TRIPLE_RULES)) for m in range(1, 6)},
        "moments_confirmed_on_mubs": confirmed(["MUB(3,4)", "MUB(5,5)"], 4),
        "moments_confirmed_on_um43_and_cl5": confirmed(["UM43", "CL(5)"], 5),
        "fifth_confirmed_on_four_qutrit_mubs": _has_moment(fixture("MUB(3,4)"), 5),
    }


def _cells_with_criterion(degrees: range, rules: tuple[Rule, ...]) -> str:
    """Count the cells with min(k, n − 1) among these degrees where the moments give α = λ/k and β = 1 − λ/k."""

    def holds(k: int, n: int) -> bool:
        defects = criterion_defects(as_expression(radical(mu(k, n))), rules, k, n)
        return all(vanishes_at_zeros(defect, mu_factor(min(k, n), k, n)) for defect in defects)

    cells = [(k, n) for k, n in product(range(2, 9), repeat=2) if min(k, n - 1) in degrees]
    return f"{sum(holds(k, n) for k, n in cells)} of {len(cells)}"


@check("low-degree-regimes")
def low_degree_regimes() -> Measured:
    mub4, um43 = fixtures("MUB4", "UM43")
    return {
        "cells_of_the_first_regime": _cells_with_criterion(range(5), PAIR_RULES),
        "further_cells_of_the_second": _cells_with_criterion(range(5, 6), TRIPLE_RULES),
        "mub4_is_pairwise_unbiased": is_pairwise_unbiased(mub4),
        "mub4_meets_the_criterion": TopEigenspaces(mub4).meet_criterion(),
        "subtriples_of_um43_are_3ums": all(map(is_algebraic, um43.subtuples(3))),
        "um43_meets_the_criterion": TopEigenspaces(um43).meet_criterion(),
    }


@check("length-six-survivor")
def length_six_survivor() -> Measured:
    word, n = monomial(*"ABCABC"), FORMAL_N
    shortened = word.rewritten(triple_unbiasedness(n), pair_unbiasedness(n))
    return {
        "left_by_the_pair_rules": _listed(survivors(["ABCABC"], PAIR_RULES)),
        "triple_rule_gives_2abc_minus_ac": shortened == (2 * monomial(*"ABC") - monomial(*"AC")) / n**2,
        "left_at_length_six_by_all_rules": _listed(survivors(patterns(6), TRIPLE_RULES)),
        "moment_6": _affine(general_moment(6, TRIPLE_RULES)),
        "moment_6_confirmed_on_matrices": sum(_has_moment(m, 6) for m in fixtures("HC4", "UM43", "CL(7)")),
        "cells_of_degree_six_with_the_criterion": _cells_with_criterion(range(6, 7), TRIPLE_RULES),
        "left_of_bcdabcd_by_all_rules": _listed(survivors(["BCDABCD"], TRIPLE_RULES)),
    }
