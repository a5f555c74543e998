"""How the reporting year is chosen, and which years are asked about."""

import pytest

from tests.support import run


def calculate(*rows, **settings):
    lines = [f"{name},{year},food,composting,{tonnes},{scenario}" for name, year, tonnes, scenario in rows]
    flows = "\n".join(["organization,year,waste_type,treatment,tonnes,scenario", *lines])
    return run({"flows.csv": flows} if rows else {}, only=["waste"], **settings)


def actual(name, *years):
    return [(name, year, 10, "") for year in years]


@pytest.mark.parametrize(
    ("rows", "year"),
    [
        ([*actual("A", 2022, 2023), *actual("B", 2023), *actual("C", 2024)], 2023),
        ([*actual("A", 2023), *actual("B", 2024)], 2023),
        ([*actual("A", 2023), ("B", 2022, -1, ""), ("C", 2022, -1, "")], 2023),
        ([*actual("A", 2023), ("A", 2024, 5, "what if")], 2023),
    ],
    ids=["most", "a tie", "rejected", "a what-if"],
)
def test_it_is_the_year_that_most_accepted_submitters_last_reported(rows, year):
    assert calculate(*rows)["reporting_year"].rows() == [(year, "submitters")]


def test_the_setting_wins():
    assert calculate(*actual("A", 2023), year=2022)["reporting_year"].rows() == [(2022, "setting")]


def test_a_year_that_has_not_begun_leaves_it_to_the_national_history():
    tables = calculate(*actual("A", 2142))
    assert tables["reporting_year"].rows() == [(tables["national_history"]["year"].max(), "national_history")]


def test_a_far_year_is_a_question_and_a_long_history_is_not():
    tables = calculate(*actual("A", *range(2008, 2025)), *actual("B", 2004, 2024), *actual("C", 2042))
    asked = tables["problems"].filter(code="far_from_reporting_year", question=True)
    assert asked.select("entity", "year", "file").sort("entity").rows() == [
        ("B", 2004, "flows.csv"),
        ("C", 2042, "flows.csv"),
    ]
    marked = tables["emissions"].filter(method="waste", provisional=True)
    assert set(marked.select("entity", "year").rows()) == {("B", 2004), ("C", 2042)}
