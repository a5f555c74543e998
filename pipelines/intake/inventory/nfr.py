"""One year's sheet of an NFR annex I workbook: the ammonia of manure, soils and biological waste treatment."""

import re

from pipelines.intake.cells.codes import Codes
from pipelines.intake.folding import fold
from pipelines.intake.formats.grid import Grid, Row
from pipelines.intake.inventory.found import Book, Heading, Place, SheetFault, check_range, text_of, tonnes_per
from pipelines.intake.records import Record

_WANTED = re.compile(r"(3B|3D|5B)\w+")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_HEADER_ROWS = 25


def read_sheet(grid: Grid, parties: Codes, book: Book) -> tuple[Heading, list[Record]]:
    heading = _heading(grid, parties, book)
    (units, codes), (head, ammonia) = _find(grid, "NFR Code"), _find(grid, "NH3")
    if (scale := tonnes_per(text_of(units.cells.get(ammonia)))) is None:
        en, lv = "gives no unit of mass under NH3, where it should say kt", "zem NH3 nenorāda masas vienību (kt)"
        raise SheetFault(grid.sheet, en, lv, ammonia, units.line, code="inventory_unit_missing")
    book.account_column(grid.sheet, [text_of(row.cells[ammonia]) for row in (head, units)], "NH3")
    place = Place(ammonia, "NH3", scale)
    records: dict[str, Record] = {}
    coded = (("".join(text_of(row.cells.get(codes)).split()), row) for row in grid.rows)
    if not (rows := [(code, row) for code, row in coded if _WANTED.fullmatch(code)]):
        raise SheetFault(
            grid.sheet,
            "has no row for categories 3B, 3D or 5B",
            "nesatur kategoriju 3B, 3D vai 5B rindas",
            code="inventory_row_missing",
        )
    for code, row in rows:
        if record := book.figure(grid.sheet, heading, code, row, place):
            check_range(record, place)
            if records.setdefault(code, record) is not record:
                en, lv = f"has two rows for category {code}", f"satur divas kategorijas {code} rindas"
                raise SheetFault(grid.sheet, en, lv, codes, row.line, code="inventory_row_repeated")
    return heading, [*records.values()]


def _find(grid: Grid, label: str) -> tuple[Row, int]:
    for row in grid.rows[:_HEADER_ROWS]:
        for at, cell in row.cells.items():
            if fold(text_of(cell)) == fold(label):
                return row, at
    raise SheetFault(
        grid.sheet, f'has no "{label}" at its top', f'augšdaļā nesatur "{label}"', code="inventory_heading_missing"
    )


def _beside(grid: Grid, label: str) -> str:
    row, at = _find(grid, label)
    return text_of(row.cells.get(at + 1))


def _heading(grid: Grid, parties: Codes, book: Book) -> Heading:
    """The submission is the year of the sheet's date."""
    texts = [_beside(grid, label) for label in ("COUNTRY:", "DATE:", "YEAR:")]
    party, submission, year = parties.find(texts[0]), _YEAR.search(texts[1]), _YEAR.fullmatch(texts[2])
    if not (party and submission and year):
        en, lv = "does not give a known country, a date and a year", "nenorāda zināmu valsti, datumu un gadu"
        raise SheetFault(grid.sheet, en, lv, code="inventory_heading_missing")
    if (grid.sheet or "").isdigit() and grid.sheet != year[0]:
        raise SheetFault(
            grid.sheet,
            f"says that its year is {year[0]}",
            f"norāda citu gadu: {year[0]}",
            code="inventory_year_differs",
        )
    heading = Heading(party, int(submission[0]), "", int(year[0]))
    book.account_heading(grid.sheet, texts, heading)
    return heading
