"""The sheets of a workbook that hold a bulk table."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any

import polars as pl

from pipelines.intake import limits
from pipelines.intake.bulk_header import HEADER_SEARCH_ROWS, NUMERIC, Header, find_header, suggested_table
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.tables.model import Column

XLS_MAGIC = b"\xd0\xcf\x11\xe0"
BATCH_ROWS = 20_000
_TEXT_PARTS = re.compile(r"(?i)sharedstrings\.xml$|worksheets/[^/]+\.xml$|^content\.xml$")
_TEXT = re.compile(rb"<(?:\w+:)?(?:t|p|span)(?: [^>]*)?>([^<]{2,80})<")


def is_workbook(file: InputFile) -> bool:
    return limits.first_bytes(file.path, 4) in (*limits.ZIP_MAGIC, XLS_MAGIC)


def _mentions_bulk_table(file: InputFile) -> bool:
    """Whether the workbook's texts include a bulk table's headers. This costs far less than opening it."""
    if limits.first_bytes(file.path, 4) == XLS_MAGIC:
        return True
    allowance = limits.Allowance(file.path.stat().st_size, limits.WORKBOOK_BYTES)
    with limits.open_zip(file.path) as archive:
        if "xl/workbook.bin" in archive.namelist():
            return True
        for member in archive.infolist():
            for chunk in limits.zip_chunks(archive, member) if _TEXT_PARTS.search(member.filename) else ():
                allowance.spend(len(chunk))
                texts = (text.decode("utf-8", errors="replace") for text in set(_TEXT.findall(chunk)))
                if suggested_table(map(html.unescape, texts)):
                    return True
                if "worksheets" in member.filename:
                    break  # A sheet's own texts start with its header.
    return False


@contextmanager
def _opened(file: InputFile) -> Iterator[Any]:
    from python_calamine import CalamineError, CalamineWorkbook

    limits.check_workbook(file)
    try:
        with file.path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as book:
            yield book
    except CalamineError as error:
        raise Unreadable(*limits.DAMAGED_WORKBOOK) from error


def _header(sheet: Any) -> Header | None:
    return find_header(enumerate(sheet.to_python(skip_empty_area=False, nrows=HEADER_SEARCH_ROWS), 1))


def sheet_headers(file: InputFile) -> dict[str, Header]:
    try:
        if not _mentions_bulk_table(file):
            return {}
    except limits.ZIP_FAULTS:
        return {}
    with _opened(file) as book:
        return {name: header for name in book.sheet_names if (header := _header(book.get_sheet_by_name(name)))}


@dataclass(frozen=True)
class Sheet:
    cells: Any
    header: Header
    errors: Mapping[tuple[int, int], str]
    """What stands in the cells that the reader shows as blank, by line and place."""

    def batches(self, places: Mapping[int, Column]) -> Iterator[pl.DataFrame]:
        """The first column and those at `places`, named by place, with `line`."""
        left = self.cells.start[1]  # The reader leaves out empty columns on the left, but not empty rows on top.
        rows, line = islice(self.cells.iter_rows(), self.header.line, None), self.header.line + 1
        while batch := list(islice(rows, BATCH_ROWS)):
            columns = [[""] * len(batch) for _ in range(left)] + list(map(list, zip(*batch, strict=True)))
            for (at, place), text in self.errors.items():
                if line <= at < line + len(batch) and place < len(columns):
                    columns[place][at - line] = text
            series = {
                str(place): _series(columns[place], numeric=place in places and places[place].kind in NUMERIC)
                for place in {0, *places}
            }
            yield pl.DataFrame(series).with_row_index("line", line)
            line += len(batch)


def _series(cells: Sequence[Any], *, numeric: bool) -> pl.Series:
    if set(map(type, cells)) <= {float, int}:
        return pl.Series(cells, dtype=pl.Float64, strict=False)
    # With an exponent, a true number cannot be taken for a typed one whose point might mark thousands.
    form = ".16e" if numeric else ".15g"
    return pl.Series(
        [format(cell, form) if type(cell) is float else str(cell) or None for cell in cells], dtype=pl.String
    )


def open_sheet(file: InputFile, name: str) -> Sheet | None:
    with _opened(file) as book:
        cells = book.get_sheet_by_name(name)
    header = _header(cells)
    return header and Sheet(cells, header, {})
