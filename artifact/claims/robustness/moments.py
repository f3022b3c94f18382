"""Appendix E 2: the conditional moments.

The conditional moment M_m is the mean of (A + B + C + …)^m. Here A is a fixed effect of one of k measurements, and B,
C, … are effects of the others, whose n outcomes are averaged independently. Pairwise unbiased measurements are
projective (mum-projective-equal-rank). So under the mean they obey the rules for pairs: XX → X, XYX → X/n for X ≠ Y,
and that an averaged letter which occurs just once becomes 1/n. A 3-UM, taken as algebraic, also obeys
X(YZ + ZY)X = 2X/n². The rule for triples is XYZXY → 2XY/n² − XZY/n, for three different letters.

The rules treat all averaged letters alike, so a word needs reducing only up to their renaming. Such a pattern with i
averaged letters stands for q_i = (k − 1)⋯(k − i) words, and finitely many patterns cover every k. Throughout, n is a
variable.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from itertools import chain, product
from typing import Any

import sympy as sp
from flint import fmpq

from artifact.algebra.noncommutative import Polynomial, Rule, monomial
from artifact.algebra.relations import algebraic_relation, pair_unbiasedness, triple_unbiasedness
from artifact.algebra.symbolic import FORMAL_N, Expr, K, formula
from artifact.claims.cases import failing
from artifact.claims.registry import Measured, check
from artifact.claims.robustness.conditional_means import (
    PAIR_RULES,
    PROJECTIVE_RULES,
    TRIPLE_RULES,
    IrreducibleWordsError,
    general_moment,
    moment,
    patterns,
    regime,
    survivors,
)
from artifact.constructions.fixtures import fixture, named_fixtures
from artifact.constructions.sampling import rational_tuple
from artifact.constructions.tuples import ExactTuple

_A, _B, _C = map(monomial, "ABC")
_CYCLES = _B * _C * _A * _B * _C + _C * _B * _A * _C * _B


def _written_moment(m: int, rules: tuple[Rule, ...], k: int | None = None) -> str:
    """M_m as "(a) A + b", for k settings or for any number, or else the words that the rules leave."""
    try:
        a, b = general_moment(m, rules) if k is None else moment(m, rules, k)
    except IrreducibleWordsError as error:
        return str(error)
    return f"({formula(a)}) A + {formula(b)}"


def _as_formula(polynomial: Polynomial) -> Expr:
    """For display: each word becomes one symbol, such as ABC."""
    terms = (polynomial * FORMAL_N**0).terms
    return sum(value.as_expr() * (sp.Symbol("".join(word)) if word else 1) for word, value in terms.items())


def _has_moment(measurements: ExactTuple, m: int, k: int | None = None) -> bool:
    """Compare M_m, for every setting and outcome, with what the rules give for k settings; by default the tuple's."""
    a, b = (fmpq(str(value)) for value in moment(m, TRIPLE_RULES, k or measurements.k, measurements.n))
    powers = measurements.selected_sums() ** m
    return all(measurements.conditional_mean(powers, x) == a * p + b for x, p in enumerate(measurements.selected()))


def _on_matrices(tuples: Mapping[str, ExactTuple], degrees: Iterable[int], k: int | None = None) -> dict[str, bool]:
    return {f"{name}, degree {m}": _has_moment(tuples[name], m, k) for name, m in product(tuples, degrees)}


@check("moments-triple-low")
def moments_triple_low() -> Measured:
    """Expand (A + B + C)^m into words for m = 1 to 4, and reduce each by the rules for pairs. Only multiples of A and 1
    remain, which add up to the printed moments. They are also compared with the exact moments of three triples of
    matrices.
    """
    return {
        **{f"moment_{m}": _written_moment(m, PAIR_RULES, k=3) for m in range(1, 5)},
        "failing_on_matrices": failing(_on_matrices(named_fixtures("HC4", "MUB4", "MUB(3,3)"), range(1, 5))),
        "moment_3_without_unbiasedness": _written_moment(3, PROJECTIVE_RULES, k=3),
        "failing_on_random_bases": failing(_on_matrices({"random bases": rational_tuple(3, 3)}, range(1, 5))),
    }


@check("length-five-words")
def length_five_words() -> Measured:
    """Every pattern of length at most five is reduced by the rules for pairs. All become multiples of A or 1 but the
    pattern BCABC, and renaming B and C turns that into CBACB.
    """
    short = list(chain.from_iterable(map(patterns, range(5))))
    in_three_settings = list(map("".join, product("ABC", repeat=5)))
    return {
        "left_up_to_length_four": survivors(short, PAIR_RULES),
        "left_at_length_five_up_to_renaming": survivors(patterns(5), PAIR_RULES),
        "left_in_three_named_settings": survivors(in_three_settings, PAIR_RULES),
        "left_up_to_length_four_without_unbiasedness": survivors(short, PROJECTIVE_RULES),
    }


def _shortened_cycles(n: Any) -> Polynomial:
    return 2 * (_B * _C + _C * _B) / n**2 - (_B * _A * _C + _C * _A * _B) / n


def _length_five_steps(n_in_relations: Any) -> dict[str, bool]:
    n = FORMAL_N
    from_b = (algebraic_relation("B", "ABC", n_in_relations) * _C).rewritten(pair_unbiasedness(n))
    from_c = (algebraic_relation("C", "ABC", n_in_relations) * _B).rewritten(pair_unbiasedness(n))
    word = monomial(*"BCABC")
    return {
        "the two products add up to the identity": from_b + from_c == _CYCLES - _shortened_cycles(n),
        "the first is the rule for triples": from_b == word - word.rewritten(triple_unbiasedness(n)),
    }


def _identity_holds_on(triple: ExactTuple) -> bool:
    effects = dict(zip("ABC", triple.selected(), strict=True))
    return not (_CYCLES - _shortened_cycles(triple.n)).evaluated(effects)


@check("length-five-identity")
def length_five_identity() -> Measured:
    """Multiply B(CA + AC)B = 2B/n² by C on the right. The pairs of a 3-UM are unbiased (heredity-step), so CBC = C/n,
    which leaves BCABC = 2BC/n² − BAC/n. Any three different letters may take these places, so this is the rule for
    triples. Adding the same with B and C exchanged gives the printed identity. On its right side B and C occur once in
    each word, so each has the mean 1/n.
    """
    return {
        "failing_steps": failing(_length_five_steps(FORMAL_N)),
        "mean": formula(_as_formula(_shortened_cycles(FORMAL_N).rewritten(*PAIR_RULES))),
        "holds_on_the_four_outcome_3um": _identity_holds_on(fixture("HC4")),
        "failing_steps_if_the_relations_had_2n_for_n": failing(_length_five_steps(2 * FORMAL_N)),
        "holds_on_three_product_mubs": _identity_holds_on(fixture("MUB4")),
    }


@check("moment-triple-five")
def moment_triple_five() -> Measured:
    """Expand (A + B + C)⁵ into words, and reduce each by the rules for pairs and the rule for triples
    (length-five-identity). Only multiples of A and 1 remain, which add up to the printed moment. It is also compared
    with the exact moments of the 3-UMs with two and four outcomes.
    """
    return {
        "moment_5": _written_moment(5, TRIPLE_RULES, k=3),
        "failing_on_matrices": failing(_on_matrices(named_fixtures("HC[24]"), [5])),
        "moment_5_from_pairs_alone": _written_moment(5, PAIR_RULES, k=3),
        "failing_on_triples_of_mubs": failing(_on_matrices(named_fixtures("MUB4", "MUB(3,3)"), [5])),
    }


def _settings_with_the_printed_moments() -> str:
    """The k at which M_1, …, M_5 are for all n those of k = 3."""
    differences = []
    for m in range(1, 6):
        for general, printed in zip(moment(m, TRIPLE_RULES), moment(m, TRIPLE_RULES, 3), strict=True):
            differences.append(sp.Poly(general - printed, K))
    return ", ".join(map(str, sp.roots(reduce(sp.gcd, differences))))


@check("moments-general-k")
def moments_general_k() -> Measured:
    """Every pattern of length m ≤ 4 is reduced by the rules for pairs, and at m = 5 also by the rule for triples
    (length-five-identity). Only multiples of A and 1 remain. Added up with the weights q_i, they give M_m. The paper's
    prefactor 1/n² is read as n^(1−k), the mean that its argument needs. Its displays are the moments for k = 3
    (moments-triple-low, moment-triple-five), and their differences from those for any k have no other common zero in k.
    Tuples of matrices with four and six measurements confirm the moments.
    """
    slope, constant = moment(1, PAIR_RULES)
    on_matrices = _on_matrices(named_fixtures("MUB(3,4)", "MUB(5,4)"), range(1, 5))
    on_matrices |= _on_matrices(named_fixtures("UM43", "CL(6)"), range(1, 6))
    return {
        "first_moment": f"{slope * sp.Symbol('A')} + {sp.factor(constant)}",
        "k_at_which_the_printed_moments_hold": _settings_with_the_printed_moments(),
        **{f"moment_{m}": _written_moment(m, PAIR_RULES) for m in range(1, 5)},
        "moment_5": _written_moment(5, TRIPLE_RULES),
        "failing_on_matrices": failing(on_matrices),
        "moment_5_from_pairs_alone": _written_moment(5, PAIR_RULES),
        "failing_at_degree_five_on_four_qutrit_mubs": failing(_on_matrices(named_fixtures("MUB(3,4)"), [5])),
        "failing_on_the_43um_with_the_printed_first_moment": failing(_on_matrices(named_fixtures("UM43"), [1], k=3)),
    }


def _reduced_abcabc(*rules: Rule) -> str:
    return str(sp.together(_as_formula(monomial(*"ABCABC").rewritten(*rules)))).replace("**", "^")


@check("length-six-survivor")
def length_six_survivor() -> Measured:
    """No rule for pairs fits ABCABC. But the rule for triples (length-five-identity) fits its first five letters, and
    with CBC = C/n gives 2ABC/n² − AC/n². With that rule, every pattern of length six reduces to multiples of A and 1,
    so M_6 is affine in A.

    In a spectral k-UM with min(k, n − 1) ≤ 6, let s be t^(k+1−n) μ_{k,n} if k ≤ 6, and else μ_{k,n}. It has degree at
    most 7, and the largest eigenvalue λ is a simple zero of it (mu-root-structure). So the projector of a selected sum
    S at λ is q(S)/q(λ), for q = s/(t − λ). The check puts M_0, …, M_6 into q, for each k ≤ 6 with any n and each n ≤ 7
    with any k. From μ_{k,n}(λ) = 0 and λ ≠ 0 it finds the mean (λ/k) A + (1 − λ/k)(1 − A)/(n − 1), which is Eq. (17).
    """
    for_pairs, for_triples = pair_unbiasedness(FORMAL_N), triple_unbiasedness(FORMAL_N)
    return {
        "abcabc_after_the_reductions": _reduced_abcabc(for_pairs, for_triples),
        "left_at_length_six": survivors(patterns(6), TRIPLE_RULES),
        "moment_6": _written_moment(6, TRIPLE_RULES),
        "failing_on_matrices": failing(_on_matrices(named_fixtures("HC4", "UM43", "CL(7)"), [6])),
        "failing_in_the_extended_regime": failing(regime(6, TRIPLE_RULES)),
        "left_of_bcdabcd": survivors(["BCDABCD"], TRIPLE_RULES),
        "abcabc_after_the_reductions_for_pairs": _reduced_abcabc(*PAIR_RULES),
        "failing_on_three_product_mubs": failing(_on_matrices(named_fixtures("MUB4"), [6])),
    }
