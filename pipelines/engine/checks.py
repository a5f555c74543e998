"""What every table must pass before a later step may use it."""

import polars as pl

from pipelines.tables.errors import UserError
from pipelines.tables.model import Result, Table
from pipelines.tables.schema import violations


class Blocked(UserError):
    """Problems in the input that let nothing be published."""

    def __init__(self, message: str, problems: pl.DataFrame, table: str | None = None) -> None:
        super().__init__(message)
        self.problems = problems
        self.table = table

    def details(self) -> str:
        found = self.problems.filter("fatal").rows(named=True)
        return "\n".join(f"- {row['file']}, line {row['line']}: {row['message']}" for row in found)


class InvalidTable(UserError):
    def __init__(self, table: str, reason: str) -> None:
        super().__init__(
            f"The table {table} failed its checks, so nothing was published: {reason}\n"
            "Look for an extreme value in the inbox or in reference/."
        )
        self.table = table

    def details(self) -> str:
        return str(self)


def verify(table: Table, frame: pl.DataFrame) -> None:
    if reason := violations(table, frame):
        raise InvalidTable(table.name, reason)
    if isinstance(table, Result) and table.gathered_in == "problems" and frame["fatal"].any():
        raise Blocked("A national table or a reference file is faulty, so nothing was published.", frame, table.name)
