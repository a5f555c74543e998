"""What reading an inventory workbook yields, and the reading of one cell."""

import re
import sys
from dataclasses import dataclass, field
from typing import NamedTuple

from pipelines.intake.formats.grid import Cell, Row
from pipelines.intake.problems import Problem, cell_name, problem, quoted, reading
from pipelines.intake.records import Record
from pipelines.methods.inventory.tables.reported import INVENTORY_REPORTED
from pipelines.methods.inventory.tables.views import NATIONAL_MODEL
from pipelines.tables.reading import HARMLESS

_NOTATION_KEYS = {"NO", "NE", "NA", "IE", "C", "FX", "NR"}
_NUMBER = re.compile(r"-?\d+(\.\d+)?([Ee][-+]?\d+)?")
_TONNES = {"kt": 1000, "gg": 1000, "t": 1}
_UNIT = re.compile(r"\(?\s*(kt|gg|t)\b(?!\s*/|\s*co)", re.IGNORECASE)


class SheetFault(Exception):
    """A sheet that cannot be trusted. Nothing of its workbook is used then, so there is one message."""

    def __init__(
        self, sheet: str | None, en: str, lv: str, column: int = 0, line: int | None = None, *, code: str
    ) -> None:
        super().__init__(sheet, en)
        self.sheet, self.en, self.lv, self.line, self.code = sheet, en, lv, line, code
        self.cell = cell_name(column, line) if line else None

    def problem(self, file: str) -> Problem:
        return problem(
            f"Sheet {self.sheet} {self.en}. Nothing in this inventory workbook was used: "
            "replace it with the workbook as it was published.",
            f"Lapa {self.sheet} {self.lv}. Šī inventarizācijas darbgrāmata nav izmantota: "
            "aizstājiet to ar nemainītu publicēto darbgrāmatu.",
            method=NATIONAL_MODEL,
            file=file,
            sheet=self.sheet,
            line=self.line,
            cell=self.cell,
            code=self.code,
        )


class Heading(NamedTuple):
    """Whose figures a sheet holds."""

    party: str
    submission: int
    version: str
    year: int


class Place(NamedTuple):
    """A column of figures."""

    at: int
    item: str
    scale: float


@dataclass
class Book:
    file: str
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    readings: list[dict[str, str | None]] = field(default_factory=list)

    def account(self, sheet: str | None, part: str, text: str, read_as: str = HARMLESS) -> None:
        self.readings.append(reading(self.file, sheet, part, " ".join(text.split()), read_as, "name"))

    def account_column(self, sheet: str | None, heads: list[str], item: str | None) -> None:
        self.account(
            sheet, "column", " / ".join(heads), f"{INVENTORY_REPORTED.name}.item: {item}" if item else HARMLESS
        )

    def account_heading(self, sheet: str | None, texts: list[str], heading: Heading) -> None:
        """`texts` are those that gave the party, the submission and the year."""
        self.account(sheet, "sheet", sheet or "", INVENTORY_REPORTED.name)
        for name, text in zip(("party", "submission", "year"), texts, strict=True):
            self.account(sheet, "label", text, f"{INVENTORY_REPORTED.name}.{name}: {getattr(heading, name)}")

    def warn(self, record: Record, en: str, lv: str, *, code: str) -> None:
        place = {"sheet": record["sheet"], "line": record["line"], "cell": cell_of(record)}
        self.problems.append(problem(en, lv, severity="warning", code=code, file=self.file, **place))

    def figure(self, sheet: str | None, heading: Heading, category: str, row: Row, place: Place) -> Record | None:
        """A cell as a record, with its sign as it stands. A blank cell gives none."""
        if (cell := row.cells.get(place.at)) is None:
            return None
        value, notation = _number(cell), _notation(cell)
        if value is None and notation is None:
            where = cell_name(place.at, row.line)
            en = f"has {quoted(cell)} in {where}, which is neither a number nor notation keys"
            lv = f"šūnā {where} satur {quoted(cell)}, kas nav ne skaitlis, ne apzīmējums"
            raise SheetFault(sheet, en, lv, place.at, row.line, code="inventory_cell_unreadable")
        return heading._asdict() | {
            "category": category,
            "item": place.item,
            "value": None if value is None else value * place.scale,
            "notation": notation,
            "file": self.file,
            "sheet": sheet,
            "line": row.line,
            "cells": f"value={cell_name(place.at, row.line)}",
        }


def cell_of(record: Record) -> str:
    return str(record["cells"]).removeprefix("value=")


def check_range(record: Record, place: Place) -> None:
    value, cell = record["value"], cell_of(record)
    if value is not None and not 0 <= value <= (1 if place.item == "mcf" else sys.float_info.max):
        shown = quoted(value / place.scale)
        en, lv = f"has {shown} in {cell}, which is out of range", f"šūnā {cell} satur neiespējamu vērtību {shown}"
        raise SheetFault(record["sheet"], en, lv, place.at, record["line"], code="inventory_figure_out_of_range")


def text_of(cell: Cell | None) -> str:
    """A year is text in some workbooks, and a number in others."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell if isinstance(cell, str) else ""


def tonnes_per(unit: str) -> float | None:
    """For `(kt)` or `(kt dm)`, but not for a rate or a CO2 equivalent."""
    found = _UNIT.match(unit)
    return _TONNES[found[1].lower()] if found else None


def _number(cell: Cell) -> float | None:
    return float(cell) if isinstance(cell, float) or (isinstance(cell, str) and _NUMBER.fullmatch(cell)) else None


def _notation(cell: Cell) -> str | None:
    keys = re.split(r"[,;\s]+", cell.upper().strip('," ')) if isinstance(cell, str) else []
    return ",".join(keys) if keys and _NOTATION_KEYS.issuperset(keys) else None
