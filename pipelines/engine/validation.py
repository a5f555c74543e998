"""What every table must pass before a later step may use it."""

import polars as pl

from pipelines.tables.errors import InvalidResult, UserError
from pipelines.tables.model import Result, Table
from pipelines.tables.schema import violations

MOST_LINES = 30


def put_in_words(problems: pl.DataFrame) -> list[str]:
    """Write a line for each problem: whose it is, where, and what to do."""
    whose = pl.concat_str("entity", "year", separator=" ", ignore_nulls=True).replace("", None)
    place = [pl.format(f"{name} {{}}", name) for name in ("sheet", "line")]
    heading = pl.concat_str(whose, "file", *place, separator=", ", ignore_nulls=True).replace("", None)
    return problems.select(pl.concat_str(heading, "message", separator=": ", ignore_nulls=True)).to_series().to_list()


class Blocked(UserError):
    """Problems in the input that let nothing be published."""

    def __init__(self, message: str, problems: pl.DataFrame, table: str | None = None) -> None:
        super().__init__(message)
        self.problems = problems
        self.table = table

    def details(self) -> str:
        fatal = self.problems.filter("fatal")
        return "\n".join(
            put_in_words((fatal if fatal.height else self.problems.filter(severity="error")).head(MOST_LINES))
        )


class InvalidTable(InvalidResult):
    def __init__(self, table: str, reason: str) -> None:
        super().__init__(
            f"The table {table} failed its validation, so nothing was published: {reason}\n"
            "Look for an extreme value in the inbox or in reference/."
        )
        self.table, self.reason = table, reason


def validate(table: Table, frame: pl.DataFrame) -> None:
    if reason := violations(table, frame):
        raise InvalidTable(table.name, reason)
    if isinstance(table, Result) and table.gathered_in == "problems":
        refuse_fatal(table, frame)


def refuse_fatal(table: Table, problems: pl.DataFrame) -> None:
    if problems["fatal"].any():
        raise Blocked("A national table or a reference file is faulty, so nothing was published.", problems, table.name)
