import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from artifact.errors import InputError
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem
from artifact.sdp.reader import read_parameters, read_problem
from artifact.sdp.writer import problem_text

PLAIN = "2\n2\n2 -2\n1 -0.25\n0 1 1 2 0.1\n1 1 1 1 1\n1 2 2 2 -30\n2 1 2 2 1e-100\n"
DECORATED = """"a comment with 3 numbers: 1 2
* and one in Latin-1: é

  2 = mDIM
  2=nBLOCK
  (2, -2) bLOCKsTRUCT
{+1.0,
 -.25}
0,1,2,1,1.0D-01  * below the diagonal
0 1 1 2 0.1
1.0\t1.0\t1.0\t1.0\t1.
1 2 1 2 -0.0
1 2 2 2 -3d+1
2 1 2 2 1.0-100"""
PROBLEM = Problem(
    (2, -2),
    {(0, 0, 1): fmpq(1, 10)},
    [{(0, 0, 0): fmpq(1), (1, 1, 1): fmpq(-30)}, {(0, 1, 1): fmpq(1, 10**100)}],
    [fmpq(1), fmpq(-1, 4)],
)
SDPA_PARAMETERS = """100\tunsigned int maxIteration;
1.0E-7\tdouble 0.0 < epsilonStar;
1.0E2 double 0.0 < lambdaStar;
2.0 double 1.0 < omegaStar;
-1.0E5 double lowerBound;
1.0E5 double upperBound;
0.0 double 0.0 <= betaStar < 1.0;
0.2 double 0.0 <= betaBar < 1.0;
0.9 double 0.0 < gammaStar < 1.0;
1.0E-7 double 0.0 < epsilonDash;
%+8.3e char* xPrint
NOPRINT char* XPrint
"""


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    path = tmp_path_factory.mktemp("reader") / "any name.txt"

    def write(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "latin-1"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [PLAIN, DECORATED], ids=["plain", "decorated"])
def test_every_spelling_gives_the_same_problem(write, text, line_end, encoding):
    assert read_problem(write(text.replace("\n", line_end), encoding)).problem == PROBLEM


@pytest.mark.parametrize(
    ("value", "digits"),
    [("0.25", 0), ("1.0000001", 0), ("1.000000000000e+00", 0), ("-0.0123457", 6), ("0.30000000000000004", 17)],
)
def test_only_numbers_that_look_rounded_tell_the_digits_of_a_file(write, value, digits):
    assert read_problem(write(f"{PLAIN}2 1 1 1 {value}")).equation_digits == digits


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file ends before the number of equations"),
        ("title\n2", "line 1: the number of equations must be a number, not 'title'"),
        ("99999999999999\n", "line 1: the number of equations must be an integer from 1 to 10,000"),
        ("1\n1\n100000\n", "line 3: too large"),
        ("1\n2\n1 0\n", "line 3: a block has size 0"),
        ("1\n1\n2 2\n", "line 3: more than the 1 block sizes"),
        ("3\n1\n2\n1 2\n", "line 4: the file ends after 2 of the 3 entries of c"),
        ("3\n1\n2\n1 2\n1 1 1 1 1", "line 5: .* too few"),
        ("1\n1\n2\n1\n0 1 1 1 1\n", "line 5: the file ends with no entry"),
        (PLAIN + "1 1 2 2", "line 9: expected 5 numbers"),
        (PLAIN + "1 1 2 2 0,5", "line 9: expected 5 numbers"),
        (PLAIN + "3 1 1 1 1", "line 9: the matrix must be an integer from 0 to 2, not 3"),
        (PLAIN + "1 3 1 1 1", "line 9: the block must be an integer from 1 to 2, not 3"),
        (PLAIN + "1 1 0 1 1", "line 9: a row of this block must be an integer from 1 to 2, not 0"),
        (PLAIN + "1 1 1.5 2 1", "line 9: .* not 1.5"),
        (PLAIN + "1 2 1 2 1", "line 9: block 2 is diagonal"),
        (PLAIN + "1 1 1 1 1", "line 9: this entry was given before"),
        (PLAIN + "0 1 2 1 0.2", "line 9: this entry differs from its mirror image"),
        *(
            (f"{PLAIN}1 1 2 2 {word}", "line 9: .* is not a decimal number")
            for word in ("nan", "inf", "1/3", "1_0", "1e999999999", "１", "2*3", "50%", "1.#INF")
        ),
        pytest.param(PLAIN + "1 1 2 2 " + "9" * 3000, "line 9: .* at most 2000 digits", id="long number"),
        pytest.param("0" * 2**24, "line 1: past the limit", id="endless line"),
    ],
)
def test_a_mistake_is_named_with_its_line(write, text, message):
    with pytest.raises(InputError, match=f"any name.txt: {message}"):
        read_problem(write(text))


@given(st.integers(0, len(DECORATED)), st.integers(0, 4), st.text('0123456789 \n.-+eD{},"*=\0', max_size=5))
def test_a_damaged_file_is_refused_or_is_a_problem_that_can_be_written(write, start, length, insert):
    try:
        problem = read_problem(write(DECORATED[:start] + insert + DECORATED[start + length :])).problem
    except InputError as error:
        assert ": line " in str(error)
    else:
        assert read_problem(write(problem_text(problem))).problem == problem


def test_parameter_files_with_and_without_a_precision(write):
    ours = Parameters.for_digits(50)
    assert read_parameters(write(ours.text())) == ours
    theirs = read_parameters(write(SDPA_PARAMETERS))
    assert (theirs.max_iteration, theirs.lambda_star, theirs.beta_star, theirs.precision) == (100, 100, 0, 256)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SDPA_PARAMETERS.replace("0.9", "1.5"), "line 9: gamma_star must lie between 0 and 1"),
        (SDPA_PARAMETERS.replace("1.0E2", "1E999"), "line 3: lambda_star"),
        (SDPA_PARAMETERS.replace("%+8.3e", "1000000000"), "line 11: precision must be"),
        ("100\n1e-7\n", "ends before lambda_star"),
    ],
)
def test_a_bad_parameter_is_named(write, text, message):
    with pytest.raises(InputError, match=message):
        read_parameters(write(text))
