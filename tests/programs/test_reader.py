import bz2
import gzip
import lzma
import re

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from artifact.errors import InputError
from artifact.programs import lines
from artifact.programs.reader import read_parameters, read_problem
from artifact.sdp.parameters import Parameters
from artifact.sdp.problem import Problem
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


DENSE = """"as in SDPA's manual
2 = mDIM
2 = nBLOCK
(2, -2) = bLOCKsTRUCT
{1, -0.25}
{
{ { 0, 0.1 },
  { 0.1, 0 } }
{ 0, 0 }
}
{ { {1, 0}, {0, 0} } {0, -30} }
{ { {0, 0}, {0, 1e-100} } {0, 0} }
"""
PACKERS = [gzip.compress, lzma.compress, bz2.compress]


@pytest.mark.parametrize(
    "text", [DENSE, re.sub("[{},]", " ", DENSE), DENSE.replace("{ 0.1,", "{ 0.10000000000000002,")]
)
def test_the_dense_format(write, text):
    assert read_problem(write(text)).problem == PROBLEM


def test_five_numbers_on_a_line_can_be_a_dense_block(write):
    dense = read_problem(write("1\n1\n-5\n1\n{0, 1, 1, 1, 1}\n{1, 1, 2, 2, 3}")).problem
    sparse = read_problem(write("1\n1\n-5\n1\n0 1 1 1 1\n1 1 2 2 3")).problem
    assert (len(dense.equations[0]), len(sparse.equations[0])) == (5, 1)


def test_numbers_as_numpy_prints_them(write):
    assert read_problem(write(PLAIN.replace("1 -0.25", "{np.int64(1), np.float64(-0.25)}"))).problem == PROBLEM


@pytest.mark.parametrize("pack", PACKERS)
def test_a_compressed_file_is_known_by_its_content(tmp_path, pack):
    text = DECORATED.encode("utf-16")
    (tmp_path / "plain.txt").write_bytes(pack(text[:40]) + pack(text[40:]))
    assert read_problem(tmp_path / "plain.txt").problem == PROBLEM
    whole = pack(text)
    for damaged in whole[:-9], whole[:30] + bytes(10) + whole[40:]:
        (tmp_path / "damaged").write_bytes(damaged)
        with pytest.raises(InputError, match="damaged or cut short"):
            read_problem(tmp_path / "damaged")
    (tmp_path / "twice").write_bytes(pack(whole))
    with pytest.raises(InputError, match="unpack this archive first"):
        read_problem(tmp_path / "twice")


@pytest.mark.parametrize("pack", PACKERS)
def test_the_size_limit_is_met_without_unpacking_the_rest(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(lines, "MAX_BYTES", 10_000)
    (tmp_path / "full").write_bytes(pack(PLAIN.ljust(10_000).encode()))
    assert read_problem(tmp_path / "full").problem == PROBLEM
    (tmp_path / "bomb").write_bytes(pack(b"\n" * 10**6)[:-5])  # to reach the end would be to find it damaged
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_problem(tmp_path / "bomb")


@pytest.mark.parametrize(
    "section",
    ["*INTEGER\n*1", "*INTEGER*\n*1 * the first", "* integer\r\n\r\n* 2", "*RANK1\n*1", "*BINARY 1 2", "*SOS1\n*2"],
)
def test_a_constraint_in_a_comment_is_refused_with_its_line(write, section):
    with pytest.raises(InputError, match=r"line 9: \*\w+ states a constraint"):
        read_problem(write(PLAIN + section))


@pytest.mark.parametrize("comment", ["*INTEGER\n", "* integer data\n* 2 blocks\n", "*END\n* 2 blocks\n", "*1\n"])
def test_a_comment_that_constrains_nothing_is_read(write, comment):
    assert read_problem(write(comment + PLAIN + comment)).problem == PROBLEM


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
        (DENSE.replace("{ 0.1,", "{ 0.2,"), r"line 8: block 1 of F_0 is not symmetric at \(2, 1\)"),
        (DENSE[:-10], "line 12: the file ends after 16 of the 18 numbers of the dense matrices"),
        (DENSE + "1", "line 13: more than the 18 numbers"),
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
