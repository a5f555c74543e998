"""The year that a release reports on."""

from pipelines.tables.common import YEAR
from pipelines.tables.model import Column, Option, Result

REPORTING_YEAR = Result(
    "reporting_year",
    "Reporting year",
    "Pārskata gads",
    "One row: the year that this release reports on.",
    (
        YEAR,
        Column(
            "chosen_by",
            "code",
            "Chosen by",
            "Noteikts pēc",
            options=(
                Option("setting", "The setting --year", "Iestatījuma --year"),
                Option("submitters", "The year that most submitters last reported", "Vairākuma pēdējā iesniegtā gada"),
                Option("national_history", "The national history's last year", "Valsts datu rindas pēdējā gada"),
            ),
        ),
    ),
)

YEAR_SETTING = Result(
    "year_setting",
    "Year setting",
    "Gada iestatījums",
    "One row: the reporting year that staff have set, if any, and the calendar year of the run.",
    (YEAR.but(optional=True), YEAR.but(name="calendar_year")),
    published=False,
)
