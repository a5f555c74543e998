import duckdb
import polars as pl
import pytest

from pipelines.resources.database import read_queries


def view(name, by_year, others=()):
    """The view over one entity's {year: {category: CO2e}}, and further rows given by how they differ."""
    usual = {"method": "waste", "entity": "A", "scenario": "actual", "source": "s", "gas": "CO2", "memo": False}
    rows = [
        usual | {"year": year, "category": category, "co2e_t": float(tonnes)}
        for year, categories in by_year.items()
        for category, tonnes in categories.items()
    ]
    with duckdb.connect() as db:
        db.register("emissions", pl.DataFrame(rows + [rows[-1] | other for other in others]))
        db.execute("create view national_emissions as from emissions where false")
        return db.sql(read_queries("views")[name]).pl().filter(method="waste", entity="A", scenario="actual")


APART = [{"memo": True}, {"scenario": "plan"}, {"method": "forest"}, {"entity": "B"}, {"gas": "NH3", "co2e_t": None}]


def test_level_counts_removals_by_size_and_includes_the_category_that_crosses_95():
    rows = view("key_categories_level", {2024: {"a": 100, "b": -60, "c": 28, "d": 8, "e": 4}}, APART)
    assert rows["category"].to_list() == ["a", "b", "c", "d", "e"]
    assert rows["share_percent"].to_list() == pytest.approx([50, 30, 14, 4, 2])
    assert rows["cumulative_percent"].to_list() == pytest.approx([50, 80, 94, 98, 100])
    assert rows["is_key"].to_list() == [True, True, True, True, False]


def test_level_stops_at_exactly_95_and_finds_no_key_in_nothing():
    rows = view("key_categories_level", {2023: {"a": 0}, 2024: {"a": 0.6, "b": 0.35, "c": 0.05}})
    assert rows["is_key"].to_list() == [False, True, True, False]


def test_trend_follows_equations_4_2_and_4_3():
    years = {
        1985: {"a": 1},
        1990: {"a": 100, "sink": -40, "ended": 20, "steady": 20},
        2024: {"a": 170, "sink": -65, "new": 14, "steady": 31},
    }
    rows = view("key_categories_trend", years, APART)
    # The total grows from 100 to 150, by 0.5. The base year's absolute values add up to 180.
    expected = {
        "sink": 40 / 180 * abs(-25 / 40 - 0.5),
        "ended": 20 / 180 * abs(-1 - 0.5),
        "a": 100 / 180 * abs(0.7 - 0.5),
        "new": 14 / 180,
        "steady": 20 / 180 * abs(0.55 - 0.5),
    }
    assert rows.select("year", "base_year").unique().rows() == [(2024, 1990)]
    assert rows["category"].to_list() == list(expected)
    assert rows["trend"].to_list() == pytest.approx(list(expected.values()))
    assert rows["is_key"].to_list() == [True, True, True, True, False]


def test_categories_that_follow_the_total_have_no_trend():
    rows = view("key_categories_trend", {2023: {"a": 0.3, "b": 0.6}, 2024: {"a": 0.1, "b": 0.2}})
    assert rows["trend"].to_list() == [0, 0] and not rows["is_key"].any()
