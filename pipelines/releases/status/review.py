"""A release as `status` reads it. One made by an earlier version may lack any table or column."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from pipelines.reports.reader import Reader, Row, table_names
from pipelines.tables.check_notes import Finding, Notes
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.common import NATION

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_LAST_YEAR = "select max(year) as year from national_methane"
_EMITTED = """
    select method, entity, category, sum(co2e_t) as co2e_t from emissions
    where scenario = 'actual' and not memo and year = ? and co2e_t is not null group by all order by all
"""


class Review(Reader):
    def __init__(self, db: "DuckDBPyConnection") -> None:
        super().__init__(db)
        self._names = set(table_names(db))
        self.notes = Notes(self.rows_if_any(CHECK_NOTES))
        years = self.ask("reporting_year", "from reporting_year") or self.ask("national_methane", _LAST_YEAR)
        self.year: int | None = years[0]["year"] if years else None
        self._emitted = self.ask("emissions", _EMITTED, self.year)
        self._national = self.ask("national_emissions", "from national_emissions where year = ?", self.year) or [
            row for row in self._emitted if row["entity"] == NATION
        ]

    def ask(self, table: str, sql: str, *parameters: Any) -> list[Row]:
        """Run a query that needs this table. A release without it gives no rows."""
        return self.query([], sql, *parameters) if table in self._names else []

    def keep_open(self, findings: Mapping[Finding, str]) -> dict[Finding, str]:
        """Leave out what staff have written a note for."""
        return {finding: about for finding, about in findings.items() if not self.notes.find(finding)}

    def sum_nation(self, *categories: str) -> float | None:
        """Add up the nation's CO2e in the reporting year, in these categories and their children."""
        return _add(row for row in self._national if (row["category"] or "").startswith(categories))

    def sum_submitters(self, rows: Iterable[Row]) -> float | None:
        """Add up the reporting year's CO2e of whoever these rows name. With no name, a row stands for its method."""
        named = {(row["method"], row["entity"]) for row in rows if row["year"] in (None, self.year)}
        return _add(one for one in self._emitted if {(one["method"], one["entity"]), (one["method"], None)} & named)


def _add(rows: Iterable[Row]) -> float | None:
    return sum(abs(row["co2e_t"] or 0) for row in rows) or None
