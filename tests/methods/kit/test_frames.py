import polars as pl
import pytest

from pipelines.engine.shared_steps import trace_entries
from pipelines.methods.kit import with_factors
from pipelines.methods.kit.trace import NOTHING, bundled, is_provisional, note_default, note_provisional
from pipelines.tables.errors import UserError
from pipelines.tables.notes import NoteTemplate

SEED = pl.DataFrame(
    [
        (draw, *row[:2], row[2] + draw, [" ".join(row[:2])])
        for draw in (0, 1)
        for row in (("oak", "a", 1.0), ("oak", "b", 2.0), ("elm", "a", 3.0))
    ],
    schema=["draw", "tree", "parameter", "value", "trace"],
    orient="row",
)
TREES = pl.DataFrame({"draw": [1, 0, 0], "tree": ["oak", "elm", "oak"], "trace": [["line"]] * 3})


def test_each_row_gets_and_cites_its_own_factors():
    found = with_factors(TREES, SEED, "a", "b", on=["tree"], optional=True)
    assert found.select("a", "b", "trace").rows() == [
        (2, 3, ["line", "oak a", "oak b"]),
        (3, None, ["line", "elm a"]),
        (1, 2, ["line", "oak a", "oak b"]),
    ]


def test_a_missing_factor_stops_the_run_only_for_a_row_that_needs_it():
    with pytest.raises(UserError, match="No factor 'b' for tree elm"):
        with_factors(TREES, SEED, "a", "b", on=["tree"])
    found = with_factors(TREES, SEED, "a", "b", on=["tree"], when=pl.col("tree") == "oak")
    assert found.select("a", "b", "trace").row(1) == (None, None, ["line"])


def test_a_bundled_trace_has_the_same_entries_and_doubts():
    figures = (
        pl.DataFrame({"year": [1, 2, 3, 4]})
        .with_columns(**dict.fromkeys(["method", "entity", "scenario", "source"], pl.lit("x")), trace=NOTHING)
        .pipe(note_default, NoteTemplate("one", "One", "Viens"), pl.col("year") < 3)
        .pipe(note_provisional, NoteTemplate("doubt", "Doubt", "Šaubas"), pl.col("year").is_in([2, 3]))
        .pipe(note_default, NoteTemplate("two", "Two", "Divi"), pl.col("year") < 3)
    )
    expected = [(1, "One"), (1, "Two"), (2, "Doubt"), (2, "One"), (2, "Two"), (3, "Doubt")]
    assert sorted(trace_entries(bundled(figures)).select("year", "note").rows()) == expected
    assert bundled(figures).select(is_provisional()).to_series().to_list() == [False, True, True, False]
