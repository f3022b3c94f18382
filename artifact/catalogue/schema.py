"""The tables of a catalogue, and what each column means."""

from dataclasses import dataclass
from typing import Any, Literal

FORMAT_NAME = "kfold-catalogue"
FORMAT_VERSION = 3
READABLE_VERSIONS = (1, 2, 3)

Row = dict[str, Any]


@dataclass(frozen=True)
class Column:
    name: str
    type: Literal["integer", "number", "string", "boolean"]
    description: str
    since: int = 1
    """The format version that first had it."""


@dataclass(frozen=True)
class Table:
    description: str
    key_length: int
    """The first so many columns tell the rows apart, and give their order."""
    columns: tuple[Column, ...]

    def key(self, row: Row) -> tuple[Any, ...]:
        return tuple(row[column.name] for column in self.columns[: self.key_length])

    def columns_in(self, version: int) -> tuple[Column, ...]:
        """Return the columns that a catalogue of this format stores; none if it lacks the table."""
        return tuple(column for column in self.columns if column.since <= version)


def _table(description: str, key_length: int, *columns: tuple[Any, ...]) -> Table:
    return Table(description, key_length, tuple(Column(*column) for column in columns))


_K = "k", "integer", "The number of settings."
_N = "n", "integer", "The number of outcomes."
_N_OR_ALL = "n", "integer", "The number of outcomes; null for a statement about a range of n."
_LEVEL = "level", "integer", "The level t of the hierarchy."

TABLES = {
    "hierarchy": _table(
        "The value χ_{k,t}(n) of each solved cell, with an exact enclosure.",
        3,
        _K,
        _N,
        _LEVEL,
        ("value", "number", "χ_{k,t}(n), as the nearest double."),
        ("value_text", "string", "The middle of the enclosure, as a decimal."),
        ("lower_text", "string", "The visibility of the rational certificate, rounded down."),
        ("upper_text", "string", "The objective of the exact dual point, rounded up."),
        ("conjectured", "number", "λ_{k,n}/k."),
        ("gap", "number", "λ_{k,n}/k − χ_{k,t}(n), from unrounded values."),
        ("tight", "boolean", "Whether the enclosure holds λ_{k,n}/k."),
        ("digits", "integer", "The decimal places of the enclosure."),
        ("equations", "integer", "The number of independent equations of the instance."),
        ("instance_sha256", "string", "The hash of the SDPA instance, as `artifact export` writes it."),
    ),
    "certificates": _table(
        "The certificates of lower bounds on χ_k(n).",
        4,
        _K,
        _N_OR_ALL,
        _LEVEL,
        ("kind", "string", "`rational`, or `algebraic` for the bound λ/k."),
        ("path", "string", "The file, relative to the catalogue."),
    ),
    "theorems": _table(
        "The best proved bounds on χ_k(n), and what each rests on.",
        2,
        _K,
        _N_OR_ALL,
        ("statement", "string", "The theorem."),
        ("equality", "boolean", "Whether both bounds are λ/k, so that χ_k(n) is known exactly."),
        ("lower", "number", "The lower bound, as a double."),
        ("lower_text", "string", "The lower bound, rounded down."),
        ("lower_rests_on", "string", "The certificates that prove it."),
        ("upper", "number", "The upper bound, as a double; null where none is proved."),
        ("upper_text", "string", "The upper bound, rounded up; null where none is proved."),
        ("upper_rests_on", "string", "The exactly verified tuple that proves it."),
        ("selected_sums", "string", "The bound on max ‖S_j‖, by Theorem A or an exact certificate; else null.", 2),
        ("hierarchy_limit", "string", "The limit of the hierarchy, where it is proved; else null.", 2),
        ("lower_is_conjectured", "boolean", "Whether the lower bound is the conjectured value λ/k itself.", 3),
    ),
    "dimension_bounds": _table(
        "Lower bounds on the robustness of any k measurements in dimension d, with any numbers of outcomes.",
        2,
        (*_K, 3),
        ("d", "integer", "The dimension.", 3),
        ("lambda_over_k", "number", "λ_{k,d}/k, the bound of Theorem D, as a double.", 3),
        ("lambda_over_k_text", "string", "λ_{k,d}/k, rounded down.", 3),
        ("lower", "number", "The best of that and two published bounds, as a double.", 3),
        ("lower_text", "string", "The best bound, rounded down.", 3),
        ("lower_rests_on", "string", "Theorem D, or the published result that gives it.", 3),
    ),
    "claims": _table(
        "The verdict on each claim in the catalogue's scope.",
        1,
        ("id", "string", "The claim's id; `artifact claims` gives its statement and its place in the paper."),
        ("verdict", "string", "`pass`, `erratum`, `fail`, or `remeasure` if its check has changed since it ran."),
        ("evidence", "string", "`exact`, `certified`, `numeric`, `sampled` or `conjecture`."),
        ("covers", "string", "`general` for the statement in full, or `cases`.", 2),
        ("cases", "string", "The cases that it covers; null if it is general.", 2),
        ("rests_on", "string", "The ids of the claims that it rests on, with commas between.", 2),
        ("revision", "integer", "The revision of the check that measured it.", 2),
    ),
    "results": _table(
        "The verdict on each numbered result of the paper, and on its remark on a fixed dimension.",
        1,
        ("place", "string", "Its name in the paper, such as Theorem 7.", 2),
        ("says", "string", "What it says, in a few words.", 2),
        ("status", "string", "`proved`, `steps`, `cases` or `sampled`; or `failed`, or `unchecked`.", 2),
        ("verdict", "string", "The worst verdict of its claims; null if it is unchecked.", 2),
        ("claims", "string", "The ids of those claims, with commas between.", 2),
    ),
    "measurements": _table(
        "What the check of each claim measured.",
        2,
        ("claim", "string", "The claim's id."),
        ("quantity", "string", "The name of the quantity or of the control."),
        ("value_text", "string", "The value: a number, `true`, `false` or a short text."),
    ),
    "constructions": _table(
        "The constructed tuples, and which definitions they meet in exact arithmetic.",
        1,
        ("name", "string", "The fixture's name."),
        _K,
        _N,
        ("rank", "integer", "The rank of each effect."),
        ("dimension", "integer", "The dimension of the space."),
        ("field", "string", "The field of the entries."),
        ("projective", "boolean", "Whether each setting is a projective measurement."),
        ("pairwise_unbiased", "boolean", "Whether each pair is mutually unbiased."),
        ("algebraic", "boolean", "Whether it is an algebraic k-UM."),
        ("spectral", "boolean", "Whether it is a spectral k-UM."),
        ("sha256", "string", "The hash of its exact entries."),
    ),
    "roots": _table(
        "The largest zero λ_{k,n} of μ_{k,n}.",
        2,
        _K,
        _N,
        ("lambda", "number", "λ_{k,n}, as the nearest double."),
        ("lower_text", "string", "λ_{k,n}, rounded down."),
        ("upper_text", "string", "λ_{k,n}, rounded up."),
        ("minimal_polynomial", "string", "That of λ_{k,n}, in x; null if k and n both exceed 30."),
    ),
    "printed": _table(
        "The values that the paper prints. Nothing here is computed.",
        3,
        ("panel", "string", "`level-1` to `level-3`, `conjectured`, or `best` for Table I."),
        _K,
        _N,
        ("level", "integer", "The level of the value; null for λ/k."),
        ("value", "number", "The printed value, as a double."),
        ("value_text", "string", "The printed value."),
        ("shade", "integer", "The level whose grey the cell has; null if it has none."),
        ("gap_text", "string", "The printed gap to λ/k; null if there is none."),
    ),
    "sizes": _table(
        "The sizes of the paper's own formulation at k = 3 and n = 4, as recomputed.",
        1,
        _LEVEL,
        ("parent_words", "integer", "The size of the parent Gram matrix."),
        ("largest_parent_block", "integer", "Its largest block under symmetry."),
        ("marginal_words", "integer", "The size of the marginal Gram matrix."),
        ("sieved_words", "integer", "Its size after the sieve."),
        ("largest_marginal_block", "integer", "Its largest block under symmetry."),
        ("normalisation_equations_before", "integer", "Normalisation equations before symmetry."),
        ("normalisation_equations_after", "integer", "Their non-zero orbits."),
        ("marginal_equations_before", "integer", "Marginal equations before symmetry."),
        ("marginal_equations_after", "integer", "Their orbits."),
    ),
    "provenance": _table(
        "How each job ran. Unlike the other tables, it differs from run to run.",
        1,
        ("job", "string", "What was computed."),
        ("seconds", "number", "How long that took."),
        ("cached", "boolean", "Whether the run took it from the cache."),
        ("environment", "string", "The versions of the code, of Python and of the libraries, and the processor."),
        ("solved_from", "string", "For a cell: `scratch` by SDPA-GMP alone, or our `starting point`.", 2),
        ("iterations", "integer", "For a cell: the iterations of SDPA-GMP.", 2),
    ),
}


def table_file(name: str) -> str:
    return f"{name}.parquet"
