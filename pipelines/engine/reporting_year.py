"""Choosing a release's reporting year, and asking about a submitter's year that is far from it."""

from collections.abc import Sequence

import polars as pl

from pipelines.engine.runner import PlannedStep, keep_accepted
from pipelines.methods.kit import FIRST_ORIGIN, questions
from pipelines.tables.common import ACTUAL, ENTITY, NATION, YEAR, problems_part
from pipelines.tables.model import CELLS, ORIGIN, InputTable, Result
from pipelines.tables.reporting_year import REPORTING_YEAR, YEAR_SETTING
from pipelines.tables.schema import empty

MOST_YEARS_AHEAD = 2
MOST_YEARS_ALONE = 10
"""An old year is history, and no slip, unless so many years lie between it and every other year of its submitter."""


def declare_years(method: str) -> Result:
    """Declare the table of a method's accepted actual years, each with its first line."""
    columns = (ENTITY, YEAR, *ORIGIN, CELLS)
    return Result(f"{method}_years", "Years", "Gadi", "Accepted actual years.", columns, method=method, published=False)


def plan_year_steps(method: str, sent: Sequence[InputTable], submissions: Result) -> list[PlannedStep]:
    """Plan the two steps of a method whose submitters report yearly: one before the reporting year, and one after."""
    years, yearly = declare_years(method), [table for table in sent if table.yearly]

    def list_years(**tables: pl.DataFrame) -> pl.DataFrame:
        rows = (
            keep_accepted(tables[table.name], table, tables[submissions.name])
            .filter(pl.col("scenario") == ACTUAL if "scenario" in table.names else True)
            .with_columns(entity=table.entity)
            .select(years.names)
            for table in yearly
        )
        submitted = pl.concat([empty(years), *rows]).filter(pl.col("entity") != NATION)
        return submitted.group_by("entity", "year").agg(**FIRST_ORIGIN)

    def ask(**tables: pl.DataFrame) -> pl.DataFrame:
        return ask_about_far_years(tables[years.name], tables[REPORTING_YEAR.name]["year"].item())

    listed, asked = (*(table.name for table in yearly), submissions.name), (years.name, REPORTING_YEAR.name)
    problems = problems_part(f"{method}_year_problems", method)
    return [
        PlannedStep(f"list_years_of_{method}", method, list_years, listed, (years,), certain=True),
        PlannedStep(
            f"ask_about_years_of_{method}", method, ask, asked, (problems,), certain=True, idle_without=(years.name,)
        ),
    ]


def ask_about_far_years(years: pl.DataFrame, reporting_year: int) -> pl.DataFrame:
    year = pl.col("year")
    after_last, before_next = (year.diff(steps).abs().over("entity", order_by="year") for steps in (1, -1))
    nearest = pl.min_horizontal(after_last, before_next, reporting_year - year)
    far = years.filter((year > reporting_year + MOST_YEARS_AHEAD) | (nearest > MOST_YEARS_ALONE))
    return questions(
        far.with_columns(reporting_year=reporting_year),
        "{year} is far from the reporting year, {reporting_year}. Is it mistyped? Correct the year, or name a "
        "scenario if the figures are a forecast.",
        "{year}. gads ir tālu no pārskata gada ({reporting_year}). Vai tā ir pārrakstīšanās? Izlabojiet gadu vai, "
        "ja skaitļi ir prognoze, norādiet scenāriju.",
        entity="entity",
        field="year",
        code="far_from_reporting_year",
    )


def plan_reporting_year(yearly_methods: Sequence[str], histories: Sequence[str]) -> PlannedStep:
    submitted = [declare_years(method).name for method in yearly_methods]

    def choose_reporting_year(year_setting: pl.DataFrame, **tables: pl.DataFrame) -> pl.DataFrame:
        """Take the setting, or the year that most submitters last reported, or the national history's last."""
        setting, calendar_year = year_setting.row(0)
        # A year that has not begun is a slip, even where its submitter is the only one.
        last_years = (
            tables[name].filter(pl.col("year") <= calendar_year).group_by("entity").agg(pl.col("year").max())["year"]
            for name in submitted
        )
        choices = {
            "setting": setting,
            "submitters": pl.concat(last_years).mode().min(),
            "national_history": pl.concat(tables[name]["year"] for name in histories).max(),
        }
        chosen_by = next(name for name, year in choices.items() if year is not None)
        return pl.DataFrame({"year": [choices[chosen_by]], "chosen_by": [chosen_by]})

    arguments = (YEAR_SETTING.name, *submitted, *histories)
    return PlannedStep(REPORTING_YEAR.name, "common", choose_reporting_year, arguments, (REPORTING_YEAR,), certain=True)
