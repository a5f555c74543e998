"""The sheets of a workbook that hold a bulk table."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import polars as pl

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats.grid import Grid
from pipelines.intake.formats.opened import DAMAGE
from pipelines.intake.formats.opening import COMPOUND_FILE, DAMAGED_WORKBOOK, grids_of, workbook_kind
from pipelines.intake.formats.xlsx import Rows, Workbook
from pipelines.intake.register.bulk_header import HEADER_SEARCH_ROWS, NUMERIC, Header, find_header, suggested_table
from pipelines.tables.model import Column

BATCH_ROWS = 20_000
_TEXT_PARTS = re.compile(r"(?i)strings\.xml$|worksheets[/\\][^/\\]+\.xml$|^content\.xml$")
_TEXT = re.compile(rb"<(?:\w+:)?(?:t|p|span)(?: [^>]*)?>([^<]{2,80})<")


def is_workbook(file: InputFile) -> bool:
    return limits.first_bytes(file.path, 4) in (*limits.ZIP_MAGIC, COMPOUND_FILE)


def _mentions_bulk_table(file: InputFile) -> bool:
    """Whether a zipped workbook's texts include a bulk table's headers. This costs far less than opening it."""
    with limits.open_workbook(file.path) as archive:
        for member in archive.infolist():
            for chunk in limits.declared_chunks(archive, member) if _TEXT_PARTS.search(member.filename) else ():
                texts = (text.decode("utf-8", errors="replace") for text in set(_TEXT.findall(chunk)))
                if suggested_table(map(html.unescape, texts)):
                    return True
                if "worksheets" in member.filename.lower():
                    break  # A sheet's own texts start with its header.
    return False


def _header(grid: Grid) -> Header | None:
    rows = grid.rows[:HEADER_SEARCH_ROWS]
    return find_header((row.line, [row.cells.get(at) for at in range(max(row.cells) + 1)]) for row in rows)


def sheet_headers(file: InputFile) -> dict[str, Header]:
    try:
        kind = workbook_kind(file)
        if kind != "xls" and not _mentions_bulk_table(file):
            return {}
        if kind == "xlsx":
            with Workbook(file.path) as book:
                grids = [book.grid(name, 2 * HEADER_SEARCH_ROWS) for name in book.names]
        else:
            grids = grids_of(file)
    except DAMAGE:
        return {}
    return {grid.sheet or "": header for grid in grids if (header := _header(grid))}


def batches(file: InputFile, name: str, header: Header, places: Mapping[int, Column]) -> Iterator[pl.DataFrame]:
    """The first column and those at `places`, named by place, with `line`."""
    rows, line = _rows(file, name, header), header.line + 1
    while batch := list(islice(rows, BATCH_ROWS)):
        columns = list(zip(*batch, strict=True))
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
    texts = [format(cell, form) if isinstance(cell, float) else str(cell) or None for cell in cells]
    return pl.Series(texts, dtype=pl.String)


def _rows(file: InputFile, name: str, header: Header) -> Rows:
    """The rows under the header, from the first column on. A blank cell is empty text."""
    try:
        if workbook_kind(file) != "xlsx":
            return _grid_rows(next(grid for grid in grids_of(file) if grid.sheet == name), header)
        with Workbook(file.path) as book:
            if rows := book.plain_rows(name):
                return islice(rows, header.line, None)
            limits.check_size(file, bulk=False)
            return _grid_rows(book.grid(name), header)
    except DAMAGE as error:
        raise Unreadable(*DAMAGED_WORKBOOK) from error


def _grid_rows(grid: Grid, header: Header) -> Rows:
    limits.check_rows(grid.rows[-1].line)
    lines = {row.line: row.cells for row in grid.rows}
    # A merged code holds for each of its stands. A merged area does not, and would count once for each.
    areas = {place for place, column in header.places().items() if column.unit == "ha"}
    for place, first, last in (merged for merged in grid.merged if merged[0] not in areas):
        for line in range(first + 1, min(last, grid.rows[-1].line) + 1) if place in lines.get(first, ()) else ():
            if first > header.line and line in lines:
                lines[line] = {place: lines[first][place]} | lines[line]
    width = range(len(header.cells))
    for line in range(header.line + 1, grid.rows[-1].line + 1):
        cells = lines.get(line, {})
        yield [cells.get(place, "") for place in width]
