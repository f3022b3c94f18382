"""For each condition that the checker enforces, a file that breaks it, and the reason that it must be given."""

import json
from fractions import Fraction
from math import comb
from typing import NamedTuple

from tests.verify.harness import (
    MODULES,
    NO_GO,
    SAMPLES,
    TRIPLES,
    binary_dual,
    certificate,
    changed,
    exact_pair,
    irreducible,
    letter,
    level_one,
    read,
    square,
)


class Forgery(NamedTuple):
    reason: str
    file: object
    patches: tuple = ()  # (module, name, value), for conditions on the checker's own constants


def with_idle(base, side, seed=(), **keys):
    """One more block, which stands for zero."""
    return base | {side: [*base[side], square(1, (0, seed if isinstance(seed, dict) else list(seed))) | keys]}


def compatible(k, *marginal):
    """Binary measurements, g = 1 and η = 1. This needs s = -y, which is (1 - y)²/2 - 1."""
    return certificate(k, 2, 1, [square(1, (1, []))], [square("1/2", (1, []), (-1, [1])), *marginal])


def setting_one_moved(c, **groups):
    return certificate(3, 4, "0.99", [square(1, (1, []))], [square("29403/200", (1, [1]), (c, letter(2)), **groups)])


def eight_letters(*terms, rows=()):
    """g ∝ (1 + the mean of eight letters)² gives η = 17/18, if two settings can supply them."""
    parent = square("8/9", (1, []), *terms, rows=rows)
    return certificate(2, 2, "17/18", [parent], [square("1/36", (1, []), (-1, [1]))])


def on_interval(triples, b):
    """The same polynomials in the Bernstein basis of [0, b]."""
    t = b / Fraction(triples["interval"])

    def convert(old):
        values = [Fraction(c) for c in old]
        return [
            str(sum(comb(i, j) * t**j * (1 - t) ** (i - j) * values[j] for j in range(i + 1))) for i in range(len(old))
        ]

    sides = {
        side: [block | {"gram": [list(map(convert, row)) for row in block["gram"]]} for block in triples[side]]
        for side in ("parent", "marginal")
    }
    return triples | sides | {"interval": str(b), "denominator": convert(triples["denominator"])}


def no_go(weight, terms, relations):
    return {"format": "kfold-no-go/1", "k": 3, "n": 3, "weight": weight, "square": terms, "relations": relations}


PAIR, ALL_N, THREE = level_one(), read(TRIPLES), read(NO_GO)
PAIR_TEXT = json.dumps(PAIR).encode()
W = MODULES["kinds"].W
ONES = ["1"] * len(ALL_N["denominator"])
NOT_DEFINITE = "gram is not positive definite"
WRONG_MARGINAL = "the marginal is not eta"
NOT_A_RELATION = "m must have one letter each"

# But for its check, each of these would prove a bound above that of a known k-UM.
FALSE_BOUNDS = {
    "negative weight": Forgery(NOT_DEFINITE, compatible(2, square(-1, (1, [])))),
    "parent sums to two": Forgery("the parent does not sum", compatible(2) | {"parent": [square(2, (1, []))]}),
    "larger eta": Forgery(WRONG_MARGINAL, PAIR | {"eta": "0.9"}),
    "setting 1 in a row": Forgery("rows of a marginal block hold", setting_one_moved("-299/297", rows=[[1, 2]])),
    "setting 1 in a column": Forgery("columns of a marginal block", setting_one_moved("299/297", columns=[[1, 2]])),
    "row repeats a setting": Forgery("the rows repeat", eight_letters((1, [1]), rows=[[1] + 7 * [2]])),
    "row beyond k": Forgery("a setting of one of the rows must be", eight_letters((1, [1]), rows=[[*range(1, 9)]])),
    "word beyond k": Forgery("a setting of a word must be", eight_letters(*[("1/8", [x]) for x in range(1, 9)])),
    "outcome beyond n": Forgery(
        "an outcome must be from 1 to 2", compatible(2, square("1/3", *[(1, letter(2, a)) for a in (1, 2, 3)]))
    ),
}

DUAL = binary_dual(2, 86, 51, 49)
# Each of these has one matrix that is not definite, though its diagonal is positive: that of the seeds 1 and y.
LOW_N, HIGH_Y, HIGH_Y_OF_THREE = binary_dual(2, 60, 51, 49), binary_dual(2, 72, 1, 99), binary_dual(3, 60, 1, 99)
ODD_PARENT, ODD = DUAL["parent"][1], DUAL["marginal"][1]
ONLY_1 = irreducible([[1]], [], outcomes=[[2]])
INCOMPLETE = "blocks do not account for"


def split_parent(diagram):
    """The seeds 1 and y_1 in blocks of their own, so that their product is never looked at."""
    return LOW_N | {"parent": [irreducible([[2]], []), irreducible([diagram], [1]), ODD_PARENT]}


# But for its check, each of these would prove that a level lies below a value that it is known to reach.
FALSE_UPPER_BOUNDS = {
    "smaller eta": Forgery("eta is less than", DUAL | {"eta": "0.85"}),
    "indefinite parent": Forgery("parent block 1: its matrix is not positive", LOW_N),
    "indefinite marginal": Forgery("marginal block 1: its matrix is not positive", HIGH_Y),
    "block left out": Forgery(INCOMPLETE, LOW_N | {"parent": [ODD_PARENT]}),
    "seed left out": Forgery(INCOMPLETE, HIGH_Y | {"marginal": [ONLY_1, ODD]}),
    "one seed twice": Forgery(
        "its matrix is not positive", LOW_N | {"parent": [irreducible([[2]], [1], [2]), ODD_PARENT]}
    ),
    "one label twice": Forgery("have the same diagrams", split_parent([2])),
    "one label in two orders": Forgery(
        "have the same diagrams",
        HIGH_Y_OF_THREE
        | {
            "marginal": [
                irreducible([[1], [1]], letter(2), outcomes=[[1, 1], [2]]),
                irreducible([[1], [1]], letter(3), outcomes=[[2], [1, 1]]),
            ]
        },
    ),
    "too few settings": Forgery("one box for each setting", split_parent([1])),
    "too many outcomes in a diagram": Forgery(
        "does not have n boxes", HIGH_Y | {"marginal": [ONLY_1, irreducible([[1]], [1], outcomes=[[3]]), ODD]}
    ),
    "diagram of outcomes twice": Forgery(
        "a diagram of outcomes is repeated",
        changed(HIGH_Y_OF_THREE, ("marginal", 0), irreducible([[1], [1]], [], outcomes=[[2], [2]])),
    ),
    "invariant seed in another block": Forgery(
        "a seed lacks a setting", HIGH_Y | {"marginal": [ONLY_1, irreducible([[1]], [1], letter(2), outcomes=[[1, 1]])]}
    ),
    "other seed in the invariant block": Forgery(
        "an outcome of the first row", changed(HIGH_Y, ("marginal", 0, "seeds", 1), letter(2))
    ),
}

# But for its check, each of these would be verified too, with no valid proof or outside the format.
UNFOUNDED = {
    "lower level": Forgery("longer than the level", read(SAMPLES / "k3-n4-level2-rational.json") | {"level": 1}),
    "unreduced word": Forgery("neighbours in a word", with_idle(PAIR | {"level": 2}, "parent", [1, 1])),
    "column beyond k": Forgery("one of the columns must be from", with_idle(PAIR, "parent", columns=[[2, 3]])),
    "columns overlap": Forgery("the columns repeat", with_idle(level_one(3), "parent", columns=[[1, 2], [2, 3]])),
    "long column": Forgery("too many or too long", with_idle(level_one(7), "parent", columns=[[*range(1, 8)]])),
    "outcome of y": Forgery("must have tensors just if", with_idle(PAIR, "marginal", letter(1, 2))),
    "outcome in the parent": Forgery("must have tensors just if", with_idle(PAIR, "parent", letter(2, 2))),
    "singular gram": Forgery(NOT_DEFINITE, with_idle(PAIR, "parent", gram=[["0"]])),
    "definite at the other zero": Forgery(
        NOT_DEFINITE,
        exact_pair()
        | {"parent": [square(1, (1, []))]}
        | {"marginal": [square("1/4", (1, []), (-1, [1])), square(["1/4", "-1/4"], (1, []), (1, [1]))]},
    ),
    "identity at the other zero": Forgery(WRONG_MARGINAL, level_one(2, 4, Fraction(0)) | {"eta": "lambda/k"}),
    "one coefficient not definite": Forgery(NOT_DEFINITE, with_idle(ALL_N, "parent", gram=[[[*ONES[1:], "-1"]]])),
    "zero denominator": Forgery(
        "denominator is not positive", ALL_N | {"level": 1, "parent": [], "marginal": [], "denominator": ["0"]}
    ),
    "wider range": Forgery("the interval does not hold", ALL_N | {"n": ">=3"}),
    "negative interval": Forgery(
        "interval must be positive",
        on_interval(ALL_N, Fraction(-1, 10**4)) | {"n": f">={10**8}"},
        [("bound", "MAX_N", 10**8)],
    ),
    "outcome beyond the least n": Forgery(
        "an outcome must be from 1 to 4", with_idle(ALL_N, "marginal", letter(2, 5), gram=[[ONES]])
    ),
    "negative no-go weight": Forgery("weight must be positive", no_go("-1", [["1", ""]], [])),
    "no relations": Forgery("the relations do not add up", THREE | {"relations": []}),
    "m holds H": Forgery(NOT_A_RELATION, no_go("1", [], [["1/3", "", ["X", 2, "X"], ""]])),
    "m cancels": Forgery(NOT_A_RELATION, no_go("1", [], [["1/6", "", ["X", 0, "Yy"], ""]])),
    "m is empty": Forgery(NOT_A_RELATION, no_go("1", [], [["1/3", "", ["X", 0, ""], ""]])),
    "H is an inverse": Forgery("H must be X, Y or Z", no_go("1", [], [["1/3", "", ["x", 1, "X"], ""]])),
    "no-go for four outcomes": Forgery("n must be 3", THREE | {"n": 4}),
    "no-go for pairs": Forgery("k must be 3", THREE | {"k": 2}),
    "unknown functional": Forgery("a name that no functional", DUAL | {"M": DUAL["M"] | {"y a1": "1"}}),
    "y under N": Forgery("a name that no functional", DUAL | {"N": DUAL["N"] | {"y": "1"}}),
    "many weights": Forgery("must be an object with at most 1 keys", DUAL, [("dual", "MAX_ITEMS", 1)]),
    "many lower boxes": Forgery("too many boxes below", DUAL, [("irreducible", "MAX_LEVEL", 0)]),
    "repeated key": Forgery("repeats a key", b'{"eta": "0.99", ' + PAIR_TEXT[1:]),
    "unknown key": Forgery("a certificate must have just the keys", PAIR | {"mu": ["-1", "1"]}),
    "true for 1": Forgery("level must be an integer", PAIR | {"level": True}),
    "exponent": Forgery("a plain decimal", changed(PAIR, ("marginal", 0, "face", 0, 0), "1e0")),
    "long number": Forgery("more than 4000 characters", PAIR | {"eta": "0" * 4000 + PAIR["eta"]}),
    "level 6": Forgery("level must be from 1 to 5", PAIR | {"level": 6}),
    "n past the limit": Forgery("n must be from 2 to 10000", level_one(2, 10001)),
    "long file": Forgery("more than 1000 bytes", PAIR_TEXT.ljust(1001), [("syntax", "MAX_BYTES", 1000)]),
    "much work": Forgery("more work than the limit", PAIR, [("limits", "MAX_STEPS", 100)]),
    "large denominator": Forgery("a common denominator", PAIR, [("limits", "MAX_DENOMINATOR_BITS", 4)]),
}

# Without their checks these may fail in some other way.
MALFORMED = {
    "unknown format": Forgery("the format is not", PAIR | {"format": "kfold-certificate/2"}),
    "block is a list": Forgery("a block must be an object", PAIR | {"parent": [[]]}),
    "blocks are an object": Forgery("parent must be a list", PAIR | {"parent": {}}),
    "missing key": Forgery("must have just the keys", {key: PAIR[key] for key in PAIR if key != "level"}),
    "float for k": Forgery("k must be an integer", PAIR | {"k": 2.0}),
    "one setting": Forgery("k must be from 2", PAIR | {"k": 1}),
    "long integer": Forgery("an integer has more than", PAIR | {"k": 10**30}),
    "float for eta": Forgery("eta must be a number in a string", PAIR | {"eta": 0.5}),
    "division by zero": Forgery("a plain decimal", PAIR | {"eta": "1/00"}),
    "polynomial in a rational file": Forgery("a number in a string", with_idle(PAIR, "parent", gram=[[["1"]]])),
    "square gram": Forgery(
        "a row of gram must have length 1", with_idle(PAIR, "parent", gram=[["1", "9"], ["0", "1"]])
    ),
    "wide face": Forgery("a row of face must have length 1", with_idle(PAIR, "parent", face=[["0", "0"]])),
    "tall face": Forgery("face must have length 1", with_idle(PAIR, "parent", face=[["0"], ["0"]])),
    "tensors of another setting": Forgery(
        "tensors must have just", with_idle(PAIR, "marginal", letter(1) | {"word": [2]})
    ),
    "too many outcomes": Forgery(
        "outcomes must have length 1", with_idle(PAIR, "marginal", {"word": [2], "tensors": {"2": [[1, [1, 2]]]}})
    ),
    "capital index": Forgery("one lower-case letter", with_idle(PAIR, "marginal", letter(2, "A"))),
    "high degree": Forgery(
        "an entry must have length from 1 to 32", with_idle(exact_pair(), "parent", gram=[[["1"] * 33]])
    ),
    "many zeros": Forgery("k or n to be at most 16", certificate(17, 17, "lambda/k", [], [])),
    "bad range": Forgery("a range of n must look like", ALL_N | {"n": ">4"}),
    "all n for another k": Forgery("a range of n needs k = 3", ALL_N | {"k": 4, "parent": []}),
    "all n for another eta": Forgery("a range of n needs k = 3", ALL_N | {"eta": "0.7", "parent": []}),
    "short Bernstein list": Forgery("an entry must have length", ALL_N | {"denominator": [*ONES, "1"]}),
    "empty row": Forgery("a row of a diagram must be from 1", split_parent([2, 0])),
    "growing rows": Forgery("longer than the one above", changed(HIGH_Y_OF_THREE, ("parent", 1, "settings"), [[1, 2]])),
    "two diagrams in the parent": Forgery("do not pair up", changed(DUAL, ("parent", 0, "settings"), [[1], [1]])),
    "foreign letter": Forgery("letters from XYZxyz", THREE | {"square": [["1", "W"]]}),
    "j is 3": Forgery("j must be from 0 to 2", no_go("1", [], [["1", "", ["X", 3, "Y"], ""]])),
    "mu with a double zero": Forgery("cannot be isolated", exact_pair(), [("kinds", "mu", lambda *_: [1, -2, 1])]),
    "lambda(w) is no zero": Forgery("not the largest zero", ALL_N | {"parent": []}, [("kinds", "LAMBDA", 3 * W + 1)]),
    "lambda(w) is a lesser zero": Forgery(
        "not the largest zero",
        ALL_N | {"parent": []},
        [("kinds", "INVERSE_N", W * W * (3 - 2 * W)), ("kinds", "LAMBDA", (1 - W) * (1 - 2 * W))],
    ),
}
