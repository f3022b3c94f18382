"""The proof on docs/triples.md, with its formulas read from that page. Coefficients are polynomials in w."""

import json
import re
from itertools import groupby, permutations

import pytest
from flint import fmpq, fmpq_poly

from artifact.algebra.noncommutative import Polynomial, monomial
from artifact.certificates.parent import exact_parent
from artifact.resources import DATA, PUBLISHED_CATALOGUE

PAGE = (DATA.parent / "docs" / "triples.md").read_text()
W = fmpq_poly([0, 1])
INVERSE_N = W**2 * (3 + 2 * W)
LAMBDA = (1 + W) * (1 + 2 * W)

# A letter is a setting and the name of an outcome.
P, Q, R = (monomial((setting, 0)) for setting in "PQR")


class Divisor:
    """n or nw. The page only divides by them, and their inverses are polynomials."""

    def __init__(self, inverse):
        self.inverse = inverse

    def __mul__(self, factor):
        return Divisor(self.inverse / factor)

    def __rtruediv__(self, dividend):
        return dividend * self.inverse


def as_python(formula):
    formula = re.sub(r"(?<=[\w)²³])\s+(?=[\w(|])|(?<=\d)(?=[wθ(])", "*", formula.replace("−", "-"))
    return re.sub(r"\|([^|]+)\|²", r"square(\1)", formula).replace("²", "**2").replace("³", "**3")


def read(page):
    """Return the numbers and functions that the page defines."""
    names = {"w": W, "n": Divisor(INVERSE_N), "square": square}
    names["m"] = lambda a, c: names["r"](a, monomial(("R" if c == Q else "Q", 1)), c)
    for block in re.findall(r"```text\n(.*?)```", page, re.DOTALL):
        for line in re.sub(r"\n +", " ", block).splitlines():
            name, arguments, formula = re.fullmatch(r"(\w)(?:\((.*?)\))? = (.*)", line).groups()
            names[name] = eval(f"lambda {arguments}: " * bool(arguments) + as_python(formula), names)
    return names


def square(x):
    """In each of the two factors, m has a mean of its own, over the outcome named 1 or −1."""
    twin = Polynomial((tuple((setting, -name) for setting, name in word), value) for word, value in x.terms.items())
    return twin.adjoint() * x


def mean(polynomial, fixed):
    """Return the mean over all outcomes but those of the setting `fixed`, shortened by the page's two rules."""
    terms = []
    for word, value in polynomial.terms.items():
        while True:
            neighbours = [i for i in range(len(word) - 1) if word[i][0] == word[i + 1][0]]
            lone = [letter for letter in word if letter[0] != fixed and word.count(letter) == 1]
            if neighbours:
                i = neighbours[0]
                first, second = word[i : i + 2]
                value *= 1 if first == second else INVERSE_N
                word = tuple(first if letter == second else letter for letter in word[:i] + word[i + 1 :])
            elif lone:
                value *= INVERSE_N
                word = tuple(letter for letter in word if letter != lone[0])
            else:
                break
        distinct = list(dict.fromkeys(word))
        terms.append((tuple((letter[0], distinct.index(letter)) for letter in word), value))
    return Polynomial(terms)


def parent_times_n(page):
    return sum(page["g"](*ordering) for ordering in permutations((P, Q, R)))


def identities_hold(page):
    """The page's sums over three and two outcomes are n³ and n² times these means."""
    parent = parent_times_n(page)
    first = mean(parent, None) - page["N"] * INVERSE_N**3
    squares = page["s"](P, Q, R) + page["s"](P, R, Q)
    second = mean(parent - squares - (P * (page["N"] * LAMBDA / 3) + (1 - P) * page["γ"]) * INVERSE_N**2, "P")
    return not first, not second


def test_both_identities_hold_for_every_n():
    assert identities_hold(read(PAGE)) == (True, True)
    assert "**G_abc = (1/N) Σ g(A, B, C)**" in PAGE
    assert "N (Σ_bc G_abc − (λ/3) P_a) = γ (1 − P_a) + Σ_bc (s(P_a, Q_b, R_c) + s(P_a, R_c, Q_b))" in PAGE


@pytest.mark.parametrize(
    ("old", "new", "holds"), [("N = 144", "N = 145", (False, False)), ("7 + 4w", "7 + 5w", (True, False))]
)
def test_a_changed_formula_breaks_them(old, new, holds):
    assert identities_hold(read(PAGE.replace(old, new))) == holds


def test_the_reasons_for_positivity():
    page, end = read(PAGE), fmpq(3, 8)
    theta = page["θ"]
    assert INVERSE_N(end) > fmpq(1, 2)
    assert max(theta.derivative().derivative().coeffs()) < 0 and (theta(0), theta(end)) == (1, fmpq(1331, 2048))
    # Put w = end/(1 + x). A polynomial in x with positive coefficients is positive for all x ≥ 0.
    for name in "Nαβγ":
        in_x = fmpq_poly([c * end**power for power, c in enumerate(page[name].coeffs())][::-1])(1 + W)
        assert min(in_x.coeffs()) > 0, name


@pytest.mark.parametrize("w", [fmpq(1, 3), fmpq(10**20 + 1, 10**21 + 7)])
def test_the_parent_is_that_of_the_certificate(w):
    page, n = read(PAGE), 1 / INVERSE_N(w)
    document = json.loads((PUBLISHED_CATALOGUE / "certificates" / "triples.json").read_text())
    stored = Polynomial()
    for pattern, value in exact_parent(document, n, w).items():
        for letters in permutations((P, Q, R)):
            stored += monomial(*pattern).evaluated({i: letter * n - 1 for i, letter in enumerate(letters)}) * value / 6
    printed = Polynomial((word, fmpq_poly(value)(w)) for word, value in parent_times_n(page).terms.items())
    difference = stored / n**3 - printed / page["N"](w)
    assert not Polynomial((tuple(x for x, _ in groupby(word)), value) for word, value in difference.terms.items())
