"""Telling an inventory workbook from any other file, and opening only the few sheets that are wanted of it."""

import re
from collections.abc import Sequence

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.folding import fold
from pipelines.intake.formats.grid import Grid
from pipelines.intake.formats.opened import DAMAGE
from pipelines.intake.formats.opening import grids_of, workbook_kind
from pipelines.intake.formats.xlsx import Workbook
from pipelines.intake.inventory.found import SheetFault
from pipelines.methods.inventory.tables.crt import SHEETS

_FOLDED = {fold(name): name for name in SHEETS}
# As no other workbook names its sheets: Table5.A, Table1.A(a)s1, Table2(II).
_OFFICIAL = re.compile(r"Table\d+(\.[A-J]\b|\([IV]+\))")
_TITLE = re.compile(r"sectoral(report|backgrounddata)forwaste|^nfrcode$")
_TITLE_ROWS = 15
_MARKS = ("Table5.A", "NFR Code")


def crt_sheet(name: str | None) -> str | None:
    """The official name of a wanted CRT or CRF sheet."""
    return _FOLDED.get(fold(name or ""))


def _wanted(names: Sequence[str]) -> list[str]:
    return [name for name in names if crt_sheet(name)] or [name for name in names if re.search(r"(19|20)\d\d", name)]


def _has_title(grid: Grid) -> bool:
    cells = (cell for row in grid.rows[:_TITLE_ROWS] for cell in row.cells.values())
    return any(_TITLE.search(fold(cell)) for cell in cells if isinstance(cell, str))


def inventory_sheets(file: InputFile) -> list[Grid] | None:
    """None for a file of any other kind, or one too damaged to tell: the general reader takes those."""
    try:
        limits.check_size(file, bulk=False)
        if (kind := workbook_kind(file)) == "xlsx":
            with Workbook(file.path, styled=False) as book:
                return _from_xlsx(book)
        return _from_whole(file, kind) if kind else None
    except (*DAMAGE, Unreadable):
        return None


def _from_xlsx(book: Workbook) -> list[Grid] | None:
    wanted = _wanted(book.names)
    tops = (book.grid(name, _TITLE_ROWS) for name in sorted(wanted, key=len)[:2])
    if not any(map(_OFFICIAL.match, book.names)) and not any(map(_has_title, tops)):
        return None
    grids = []
    for name in wanted:
        try:
            grids.append(book.grid(name))
        except (*DAMAGE, Unreadable) as error:
            raise SheetFault(name, "is damaged", "ir bojāta", code="inventory_sheet_damaged") from error
    return _without_notes(grids)


def _without_notes(grids: Sequence[Grid]) -> list[Grid]:
    """A sheet such as `Changes since 2023` has a year in its name, but is no year's table."""
    return [grid for grid in grids if crt_sheet(grid.sheet) or (grid.sheet or "").isdigit() or _has_title(grid)]


def _from_whole(file: InputFile, kind: str) -> list[Grid] | None:
    """An xls or ods workbook has no part for each sheet, so its bytes are searched before it is opened."""
    if kind == "ods":
        with limits.open_workbook(file.path) as archive, archive.open("content.xml") as stream:
            content = stream.read(limits.TABLE_BYTES)
    else:
        content = file.path.read_bytes()
    if not any(mark.encode(encoding) in content for mark in _MARKS for encoding in ("utf-8", "utf-16-le")):
        return None
    grids = {grid.sheet or "": grid for grid in grids_of(file)}
    wanted = [grids[name] for name in _wanted([*grids])]
    return _without_notes(wanted) if any(map(_has_title, wanted)) else None
