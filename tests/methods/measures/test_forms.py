"""The fuel, measures and production workbooks, filled in with the examples, give what the tidy tables give."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.intake import fill_form, read_seeds
from pipelines.methods.fuel.tables.inputs import FUEL_FORM
from pipelines.methods.measures.tables.form import MEASURES_FORM, PRODUCTION_FORM
from pipelines.tables.shipped import shipped
from tests.support import run

METHODS = ["fuel", "grid", "measures"]


@pytest.fixture(scope="module")
def tidy():
    examples = (path for name in ("fuel", "measures") for path in (shipped("data", "examples") / name).glob("*.csv"))
    return run({path.name: path for path in examples}, only=METHODS)


@pytest.fixture(scope="module")
def filled(tidy, tmp_path_factory):
    folder, seeds = tmp_path_factory.mktemp("forms"), read_seeds().tables
    for form in (FUEL_FORM, MEASURES_FORM, PRODUCTION_FORM):
        table, cover = form.sheets[0].blocks[0].table, [column.name for column in form.cover]
        for number, rows in enumerate(tidy[table.name].select(table.names).partition_by(cover)):
            answers = rows.select(cover).row(0, named=True)
            fill_form(form, seeds, folder / f"{form.kind}{number}.xlsx", answers, {table.name: rows.to_dicts()})
    return run({path.name: path for path in folder.iterdir()}, only=METHODS)


@pytest.mark.parametrize("table", ["fuel_factors", "grid_factors", "measure_lines", "measure_effects"])
def test_a_filled_form_equals_the_tidy_tables(tidy, filled, table):
    assert tidy[table].height
    assert_frame_equal(filled[table].drop("trace"), tidy[table].drop("trace"))


def test_the_examples_have_no_error_and_a_form_adds_no_problem(tidy, filled):
    assert tidy["problems"].filter(pl.col("severity") == "error").is_empty()
    assert sorted(filled["problems"]["message"]) == sorted(tidy["problems"]["message"])
