"""What the intake takes and gives."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from pipelines.tables.errors import UserError

Record = dict[str, Any]


class Unreadable(UserError):
    """A file or value that cannot be read. The messages give the cause and the remedy; the caller adds the place."""

    def __init__(self, message: str, message_lv: str, code: str) -> None:
        super().__init__(message, message_lv)
        self.code = code
        self.message = message
        self.message_lv = message_lv

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class InputFile:
    name: str
    """The path under the inbox or reference folder, with forward slashes. Problems quote it."""
    path: Path
    """Where the bytes are. A stored copy has no suffix, and is never changed."""
    sha256: str


@dataclass(frozen=True)
class BulkSource:
    """One file or layer of a bulk table, recognised but not yet read."""

    table: str
    name: str
    path: str
    key: str
    """Changes whenever the rows that it yields would, their `file` column included."""
    sheet: str | None = None


class Meeting(NamedTuple):
    """A new file and an earlier one that hold the same table of the same submission."""

    earlier: str
    later: str
    table: str
    entity: str | None
    year: int | None
    scenario: str | None
    replaces: bool
    """The later is a copy or a correction of the earlier. If not, it holds other lines."""


@dataclass(frozen=True)
class Intake:
    tables: dict[str, pl.DataFrame]
    """Every table, with its stored columns, sorted by content. A faulty row is left out, and is in `problems`."""
    problems: pl.DataFrame
    bulk: tuple[BulkSource, ...] = ()
    meetings: tuple[Meeting, ...] = ()
    forms: frozenset[str] = frozenset()
    """The files that are our own forms."""
