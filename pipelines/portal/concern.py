"""Which submissions a page is about. A link's other years neither add to its errors nor stand in for its total."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.intake.contract import InputFile
from pipelines.intake.names import identity
from pipelines.tables.catalog import all_tables, tables_of
from pipelines.tables.common import ACTUAL, BULK_PROBLEMS, INTAKE_PROBLEMS, NATION
from pipelines.tables.model import InputTable

Submission = tuple[str, str | None, int | None]
"""Its method, name and year. National rows have no name."""


def is_in_files(files: Iterable[InputFile]) -> pl.Expr:
    """Select the rows of these files. An archive's members are named under it."""
    inside = ((pl.col("file") + "/").str.starts_with(f"{file.name}/") for file in files)
    return pl.any_horizontal(pl.lit(False), *inside).fill_null(False)


def list_submissions(inputs: Tables) -> set[Submission]:
    """List the submissions that have a row, good or faulty."""
    found: set[Submission] = set()
    for name, table in tables_of(InputTable).items():
        if inputs[name].height:
            labels = inputs[name].with_columns(who=table.entity, when="year" if table.entity and table.yearly else None)
            found |= {(table.method, who, when) for who, when in labels.select("who", "when").unique().rows()}
    for name in (INTAKE_PROBLEMS.name, BULK_PROBLEMS.name):
        found |= set(inputs[name].select("method", "entity", "year").drop_nulls(["method", "entity"]).rows())
    return found


def _identify(entity: str | None) -> tuple[str, str]:
    return identity(entity or NATION)


@dataclass(frozen=True)
class Concern:
    submissions: set[Submission]
    files: Sequence[InputFile] = ()
    """Every problem in these is shown, whomever it names."""

    @cached_property
    def years(self) -> dict[tuple[str, tuple[str, str]], set[int]]:
        """By method and name. None at all stands for every year."""
        found: dict[tuple[str, tuple[str, str]], set[int]] = {}
        for method, entity, year in self.submissions:
            found.setdefault((method, _identify(entity)), set()).update([year] if year else [])
        return found

    @property
    def methods(self) -> set[str]:
        return {method for method, _ in self.years}

    def holds(self, method: str | None, entity: str | None, year: int | None = None) -> bool:
        years = self.years.get((method or "", _identify(entity))) if entity else None
        return years is not None and (not years or year is None or year in years)

    def select(self, rows: pl.DataFrame) -> pl.Series:
        """Select the rows of these submissions, in a table with a method, an entity and a year."""
        return pl.Series([self.holds(*row) for row in rows.select("method", "entity", "year").rows()], dtype=pl.Boolean)

    def keep_own(self, problems: pl.DataFrame) -> pl.DataFrame:
        return problems.filter(is_in_files(self.files) | self.select(problems))

    def drop_later_years(self, inputs: Mapping[str, pl.DataFrame]) -> Tables:
        """Drop what was sent for later years, since a report leads with its last. Earlier years may bear on it."""
        kept = dict(inputs)
        if not all(self.years.values()) or not (last := max(map(max, self.years.values()), default=None)):
            return kept
        for name, rows in inputs.items():
            table = all_tables().get(name)
            whose = "entity" if "entity" in rows.columns else table and table.yearly and table.entity
            if whose and "year" in rows.columns and rows.height:
                is_later = (pl.col("year") > last) & (pl.col(whose) != NATION)
                is_actual = pl.col("scenario") == ACTUAL if "scenario" in rows.columns else True
                kept[name] = rows.filter(~(is_later & is_actual).fill_null(False))
        return kept
