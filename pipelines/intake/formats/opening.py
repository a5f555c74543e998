"""Opening a file by what it holds, never by its name."""

import io
import struct
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import ParseError
from zipfile import ZipFile

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats.grid import Cell, Grid, Row, as_shown, is_blank, text_grid
from pipelines.intake.formats.ods import ods_grids
from pipelines.intake.formats.xlsx import xlsx_grids

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
DAMAGE = (*limits.ZIP_FAULTS, ParseError, LookupError, StopIteration, AssertionError, struct.error, OverflowError)


def grids_of(file: InputFile, skip: Collection[str | None] = ()) -> list[Grid]:
    """The file's sheets, less those in `skip`, which may be far larger than an ordinary table."""
    limits.check_size(file, bulk=bool(skip))
    data = file.path.read_bytes()
    if not data.startswith((*limits.ZIP_MAGIC, COMPOUND_FILE)):
        return [text_grid(data)]
    try:
        if data.startswith(COMPOUND_FILE):
            return [grid for grid in _xls_grids(data) if grid.sheet not in skip]
        with ZipFile(io.BytesIO(data)) as archive:
            # Python stops at the size that each member declares, so the declared sizes bound the memory.
            limits.Allowance(len(data), limits.WORKBOOK_BYTES).check(sum(one.file_size for one in archive.infolist()))
            return list((ods_grids if "content.xml" in archive.namelist() else xlsx_grids)(archive, skip))
    except DAMAGE as error:
        raise Unreadable(
            "The file is damaged, has a password or is no spreadsheet. Save it again as xlsx, with no password.",
            "Fails ir bojāts, aizsargāts ar paroli vai nav izklājlapa. Saglabājiet to no jauna kā xlsx bez paroles.",
        ) from error


def _xls_grids(data: bytes) -> Iterator[Grid]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError) as error:
        raise ValueError(str(error)) from error

    def value(cell: xlrd.sheet.Cell) -> Cell | None:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return as_shown(cell.value, number_format and number_format.format_str or "General")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return None if is_blank(cell.value) else cell.value.strip()

    for sheet in book.sheets():
        rows = (
            Row(line, {at: found for at, cell in enumerate(cells) if (found := value(cell)) is not None})
            for line, cells in enumerate(sheet.get_rows(), 1)
        )
        merged = [(left, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells]
        yield Grid(sheet.name, [row for row in rows if row.cells], merged, hidden=bool(sheet.visibility))
