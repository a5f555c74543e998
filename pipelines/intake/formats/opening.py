"""Opening a file of any format. A workbook or a text file is known by what it holds, never by its name."""

import io
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import PurePosixPath
from typing import Any

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats import geo, markup
from pipelines.intake.formats.drawings.names import project_in
from pipelines.intake.formats.grid import Cell, Grid, Row, as_shown, is_blank, layer_grid, text_grid
from pipelines.intake.formats.ods import read_ods
from pipelines.intake.formats.opened import DAMAGE, Opened
from pipelines.intake.formats.xlsx import Workbook
from pipelines.intake.problems import report
from pipelines.methods.forest.tables.inputs import FOOTPRINTS

DRAWINGS = (".kml", ".kmz", ".dxf", ".dwg")
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_HEAD_BYTES = 8192
_MARKUP_READERS: dict[str, Callable[[bytes], Iterable[Grid]]] = {
    "html": lambda data: [markup.read_html(data)],
    "mhtml": markup.read_mhtml,
    "xml": markup.read_excel_xml,
    "flat_ods": lambda data: read_ods([io.BytesIO(data)], ()),
}
_LAST_DAY = 2_957_003
DAMAGED_WORKBOOK = (
    "The file is damaged, has a password or is no spreadsheet. Save it again as xlsx, with no password.",
    "Fails ir bojāts, aizsargāts ar paroli vai nav izklājlapa. Saglabājiet to no jauna kā xlsx bez paroles.",
    "workbook_damaged",
)


def open_file(file: InputFile, skip: frozenset[str | None] = frozenset()) -> Opened:
    """The file's sheets or layers, less those in `skip`. None in `skip` stands for a file of one table."""
    if file.name.lower().endswith(DRAWINGS):
        from pipelines.intake.formats.drawings.footprints import open_drawing

        return open_drawing(file)
    try:
        if geo.is_geo(file):
            return Opened([layer_grid(name or None, rows) for name, rows in geo.layers(file, skip)])
        return Opened([] if None in skip else grids_of(file, skip))
    except Unreadable as fault:
        # A project must not be published without this part of its layout.
        owners: list[dict[str, Any]] = [{"method": method, "entity": name} for method, name in find_projects(file)]
        return Opened(problems=[report(fault, file=file.name, **one) for one in owners or [{}]])


def find_projects(file: InputFile) -> list[tuple[str, str]]:
    """Return the method and name of each project whose layout a file holds, as far as is known without its shapes."""
    if file.name.lower().endswith(DRAWINGS):
        stem = PurePosixPath(file.name).stem
        return [(FOOTPRINTS.method, project_in(stem) or stem)]
    return [(FOOTPRINTS.method, name) for name in sorted(geo.projects(file))] if geo.is_geo(file) else []


def workbook_kind(file: InputFile) -> str | None:
    """`xls`, `xlsx` or `ods`. Raises one of `DAMAGE`."""
    magic = limits.first_bytes(file.path, 4)
    if magic not in limits.ZIP_MAGIC:
        return "xls" if magic == COMPOUND_FILE else None
    with limits.open_zip(file.path) as archive:
        return "ods" if "content.xml" in archive.namelist() else "xlsx"


def grids_of(file: InputFile, skip: Collection[str | None] = ()) -> list[Grid]:
    """The file's sheets, less those in `skip`, which may be far larger than an ordinary table."""
    limits.check_size(file, bulk=bool(skip))
    try:
        kind = workbook_kind(file)
        if kind == "xlsx":
            with Workbook(file.path) as book:
                return [book.grid(name) for name in book.names if name not in skip]
        if kind == "ods":
            with limits.open_workbook(file.path) as archive:
                parts = [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]
                return list(read_ods(map(archive.open, parts), skip))
        if kind == "xls":
            return [grid for grid in _read_xls(file.path.read_bytes()) if grid.sheet not in skip]
        if kind := markup.find_markup(limits.first_bytes(file.path, _HEAD_BYTES)):
            return list(_MARKUP_READERS[kind](file.path.read_bytes()))
    except DAMAGE as error:
        raise Unreadable(*DAMAGED_WORKBOOK) from error
    return [text_grid(file.path.read_bytes())]


def _read_xls(data: bytes) -> Iterator[Grid]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError) as error:
        raise ValueError(str(error)) from error

    def value(cell: xlrd.sheet.Cell) -> Cell | None:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode)).removesuffix(" 00:00:00")
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return as_shown(cell.value, number_format and number_format.format_str or "General")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return None if is_blank(cell.value) else cell.value.strip()

    def is_struck(cell: xlrd.sheet.Cell) -> bool:
        return cell.value != "" and book.font_list[book.xf_list[cell.xf_index].font_index].struck_out

    def measure_indent(cell: xlrd.sheet.Cell) -> int:
        if cell.ctype != xlrd.XL_CELL_TEXT or is_blank(cell.value):
            return 0
        return book.xf_list[cell.xf_index].alignment.indent_level + len(cell.value) - len(cell.value.lstrip())

    for sheet in book.sheets():
        rows = (
            Row(line, {at: found for at, cell in enumerate(cells) if (found := value(cell)) is not None})
            for line, cells in enumerate(sheet.get_rows(), 1)
        )
        merged = [(left, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells]
        grid = Grid(sheet.name, [row for row in rows if row.cells], merged, hidden=bool(sheet.visibility))
        grid.hidden_lines = {line + 1 for line, info in sheet.rowinfo_map.items() if info.hidden}
        grid.struck_lines = {line for line, cells in enumerate(sheet.get_rows(), 1) if any(map(is_struck, cells))}
        for line, cells in enumerate(sheet.get_rows(), 1):
            if indent := next(filter(None, map(measure_indent, cells)), 0):
                grid.indents[line] = indent
        yield grid
