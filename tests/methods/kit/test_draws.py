import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.methods.kit import total

SCHEMA = {"draw": pl.Int32, "label": pl.String, "tonnes": pl.Float64}
LABELS = st.sampled_from(["a", "b", None])
TONNES = st.none() | st.floats(-1e6, 1e6)
ANY_ROWS = st.lists(st.tuples(st.integers(3, 6), LABELS, TONNES), min_size=1, max_size=30)
LIKE_DRAWS = st.lists(st.tuples(LABELS, TONNES, TONNES), min_size=1, max_size=15).map(
    lambda rows: [(draw, row[0], row[draw]) for row in rows for draw in (1, 2)]
)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(ANY_ROWS | LIKE_DRAWS, st.sampled_from([[], ["label"]]))
def test_totals_of_draws_are_those_of_a_plain_group_by_in_any_row_order(rows, by):
    frame = pl.DataFrame(rows, schema=SCHEMA, orient="row")
    others = {"rows": pl.len(), "most": pl.col("tonnes").max()}
    expected = frame.group_by("draw", *by).agg(pl.col("tonnes").sum(), **others).sort("draw", *by)
    found, backwards = (total(one, by, "tonnes", **others).sort("draw", *by) for one in (frame, frame.reverse()))
    assert found.drop("tonnes").equals(expected.drop("tonnes"))
    assert found["tonnes"].to_list() == pytest.approx(expected["tonnes"].to_list(), abs=1e-6)
    assert found.equals(backwards)
