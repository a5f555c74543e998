import polars as pl
import pytest

from pipelines.intake import read_seeds
from pipelines.methods.kit.checks import check_jumps, explain_flags
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.schema import polars_schema


@pytest.fixture(scope="module")
def check():
    bounds = read_seeds().tables["check_bounds"]

    def check(*series):
        rows = [("5.A.1", str(n), 2000 + at, float(one)) for n, all in enumerate(series) for at, one in enumerate(all)]
        return check_jumps(pl.DataFrame(rows, ["category", "item", "year", "value"], orient="row"), bounds)

    return check


@pytest.mark.parametrize(
    ("values", "flagged"),
    [
        ([6400, 6450, 650, 6550, 6600], [2002]),
        ([430, 435, 940, 445], [2002]),
        ([650, 6450, 6500, 6550], [2000]),
        ([6400, 645, 6500, 6550], [2001]),
        ([6400, 6450, 6500, 655], [2003]),
        ([6400, 6450, 6.5, 6.55, 6.6], [2002]),
        ([6400, 6450, 0, 6550], [2002]),
        ([0, 0, 5200, 5290], []),
        ([100, 130, 170, 220, 290], []),
        ([100], []),
    ],
)
def test_one_slip_is_one_flag(check, values, flagged):
    assert check(values).filter(outcome="flagged")["year"].to_list() == flagged


def test_a_small_series_beside_a_large_one_may_wander(check):
    assert set(check([9000, 9000, 9000], [10, 90, 10])["outcome"]) == {"passed"}


@pytest.mark.parametrize(
    ("note", "outcome"),
    [
        ({}, "explained"),
        ({"value": 651.0}, "flagged"),
        ({"value": None}, "flagged"),
        ({"year": 2001}, "flagged"),
        ({"compared_with": 7000.0}, "flagged"),
        ({"note": None, "checked_by": None}, "flagged"),
    ],
)
def test_a_note_holds_only_for_the_figure_that_it_was_written_for(check, note, outcome):
    about = {"check_name": "jump", "category": "5.A.1", "item": "0", "year": 2002, "value": 650.0}
    notes = pl.DataFrame([about | {"note": "Rebuilt", "checked_by": "Me"} | note], schema=polars_schema(CHECK_NOTES))
    assert explain_flags(check([6400, 6450, 650, 6550]), notes).filter(year=2002)["outcome"].item() == outcome
