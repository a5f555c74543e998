"""One inventory workbook as records. It is used whole or not at all."""

import math
from collections.abc import Sequence

from pipelines.intake.cells.codes import Codes, Vocabulary
from pipelines.intake.contract import InputFile
from pipelines.intake.formats.grid import Grid
from pipelines.intake.inventory import crt, nfr
from pipelines.intake.inventory.found import Book, Heading, SheetFault, cell_of
from pipelines.intake.inventory.opening import crt_sheet, inventory_sheets
from pipelines.intake.problems import problem
from pipelines.intake.records import Record
from pipelines.methods.inventory.tables.crt import SHEETS
from pipelines.methods.inventory.tables.reported import PARTY

_LANDFILLS = "Table5.A"


def read(file: InputFile, vocabulary: Vocabulary) -> Book | None:
    """None if the file is no inventory workbook."""
    book = Book(file.name)
    try:
        if (grids := inventory_sheets(file)) is None:
            return None
        if not grids:
            raise SheetFault(
                "Table5",
                "is missing, as are the other waste tables",
                "nav atrodama, tāpat kā 5.A–5.D",
                code="inventory_tables_missing",
            )
        (_read_crt if crt_sheet(grids[0].sheet) else _read_nfr)(grids, vocabulary.codes(PARTY), book)
    except SheetFault as fault:
        return Book(file.name, problems=[fault.problem(file.name)])
    return book


def _read_nfr(grids: Sequence[Grid], parties: Codes, book: Book) -> None:
    sheets: dict[int, str | None] = {}
    for grid in grids:
        heading, records = nfr.read_sheet(grid, parties, book)
        if (first := sheets.setdefault(heading.year, grid.sheet)) != grid.sheet:
            raise SheetFault(
                grid.sheet,
                f"is for the same year as sheet {first}",
                f"ir par to pašu gadu kā {first}",
                code="inventory_year_repeated",
            )
        book.records += records
    book.account(None, "sheet", "All other sheets, pollutants and categories")


def _read_crt(grids: Sequence[Grid], parties: Codes, book: Book) -> None:
    """Table 5 repeats the emissions of the background tables, so it is read last."""
    figures: dict[tuple[str, str], Record] = {}
    first: tuple[Heading, str | None] | None = None
    for grid in sorted(grids, key=lambda grid: crt_sheet(grid.sheet) == "Table5"):
        heading, records = crt.read_sheet(grid, SHEETS[crt_sheet(grid.sheet) or ""], parties, book)
        first = first or (heading, grid.sheet)
        if heading != first[0]:
            en = f"is for another year, submission or party than sheet {first[1]}"
            raise SheetFault(
                grid.sheet,
                en,
                f"ir par citu gadu, iesniegumu vai valsti nekā lapa {first[1]}",
                code="inventory_sheets_disagree",
            )
        for record in records:
            _compare(figures.setdefault((record["category"], record["item"]), record), record, book)
    book.records += figures.values()
    book.account(None, "sheet", "All other sheets")
    if _LANDFILLS not in (crt_sheet(grid.sheet) for grid in grids):
        en = f"The workbook has no sheet {_LANDFILLS}, so it gives no landfilled tonnes. Use it as it was published."
        lv = f"Darbgrāmatā nav lapas {_LANDFILLS}, tāpēc tajā nav apglabāto tonnu. Izmantojiet nemainītu darbgrāmatu."
        book.problems.append(
            problem(
                en, lv, severity="warning", file=book.file, sheet=_LANDFILLS, code="inventory_landfill_sheet_missing"
            )
        )


def _compare(kept: Record, repeated: Record, book: Book) -> None:
    if math.isclose(kept["value"] or 0, repeated["value"] or 0, rel_tol=1e-6):
        return
    what, there = f"{kept['category']} {kept['item']}", f"{kept['sheet']} {cell_of(kept)}"
    book.warn(
        repeated,
        f"{what} differs from the same figure in {there}, which was used. Check that the workbook is unchanged.",
        f"{what} atšķiras no tā paša skaitļa šūnā {there}, kas ir izmantots. Pārbaudiet, vai darbgrāmata nav mainīta.",
        code="inventory_figures_disagree",
    )
