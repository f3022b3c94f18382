from hypothesis import given
from hypothesis import strategies as st

from artifact.cli.terminal import fitted_table
from artifact.tabular import as_table

WORDS = st.text("ab-_.", min_size=1, max_size=30)
ROWS = st.integers(1, 8).flatmap(
    lambda columns: st.lists(
        st.lists(st.lists(WORDS, max_size=6).map(" ".join), min_size=columns, max_size=columns), min_size=1, max_size=4
    )
)


@given(ROWS)
def test_a_table_fits_a_terminal_with_every_word_whole(rows):
    columns = [f"column_{index}" for index in range(len(rows[0]))]
    text = fitted_table(columns, rows, 80)
    assert max(map(len, text.splitlines())) <= 80
    assert set(text.split()) >= {word for row in (columns, *rows) for value in row for word in value.split()}
    assert fitted_table(columns, rows, None) == as_table(columns, rows).rstrip("\n")


def test_a_row_too_wide_for_columns_becomes_a_record():
    assert fitted_table(["k", "hash"], [[3, "f" * 18]], 20) == "k     3\nhash\n  " + "f" * 18
