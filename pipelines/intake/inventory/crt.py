"""One waste sheet of a CRT workbook, or of its forerunner, the CRF. Rows and columns are found by their labels."""

import re
from collections.abc import Iterator, Sequence

from pipelines.intake.cells.codes import Codes
from pipelines.intake.folding import fold, tidy
from pipelines.intake.formats.grid import Grid, Row
from pipelines.intake.inventory.found import Book, Heading, Place, SheetFault, cell_of, check_range, text_of, tonnes_per
from pipelines.intake.problems import cell_name, quoted
from pipelines.intake.records import Record
from pipelines.methods.inventory.tables.crt import MEMO_ITEMS, RECOVERY, WASTE_CATEGORIES, parent
from pipelines.methods.inventory.tables.reported import ITEM

_GASES = ("CO2", "CH4", "N2O")
_ITEMS = {
    "5": _GASES,
    "5.A": ("waste", "mcf", "CH4", *RECOVERY),
    "5.B": ("waste", "CH4", "N2O", *RECOVERY),
    "5.C": ("waste", *_GASES),
    "5.D": ("organic", "sludge", "effluent_n", "CH4", *RECOVERY, "N2O", "n2o_plants", "n2o_effluent"),
}
_NOT_IN_LAYOUT = {("5.D", "CRT"): ("N2O",), ("5.D", "CRF"): ("n2o_plants", "n2o_effluent")}
"""The CRT splits wastewater's N2O, whose total is then in Table 5 alone."""
_NEEDED_ROWS = {"5": "AB", "5.A": "12", "5.B": "12", "5.C": "12", "5.D": "12"}
_HEADS = {
    "mcf": "^mcf$",
    "waste": "^annualwaste|^amountofwaste",
    "ch4_flared": "flar(ed|ing)",
    "ch4_energy": "energyrecovery",
    "organic": "^totalorganicproduct",
    "sludge": "^sludgeremoved",
    "effluent_n": "^nineffluent",
    "n2o_plants": "^plants$",
    "n2o_effluent": "^effluent$",
} | {gas: f"^{gas.lower()}$" for gas in _GASES}
_ITEM_NAMES = {option.code: option for option in ITEM.options}
_NAMES = {option.code: fold(option.en) for option in (*WASTE_CATEGORIES, *MEMO_ITEMS)}
_ALWAYS_NUMBERED = 2
"""Down to this depth a CRF row has a letter or number, which a party's own row of the same name lacks."""
_CORNER = "greenhousegassourceand"
_BRACKETS = re.compile(r"\([^()]*\)")
_LABEL = re.compile(r"(?:(5(?:\.\w+)*)\.?\s+|([A-Za-z\d])\.\s*)?(.*)")
_SUBMISSION = re.compile(r"(?:([A-Z]{3})-CRT-|Submission\s+)((?:19|20)\d\d)[-\s]*(.*)", re.IGNORECASE)
_YEAR = re.compile(r"(?:Inventory\s+)?((?:19|20)\d\d)", re.IGNORECASE)


def read_sheet(grid: Grid, root: str, parties: Codes, book: Book) -> tuple[Heading, list[Record]]:
    """`root` is the category whose parts are the sheet's rows."""
    top, labels = _corner(grid)
    heading, layout = _heading(grid, grid.rows[:top], parties, book)
    table = _drop_side_box(grid, grid.rows[top:], book)
    rows = dict(_categories(grid, table, labels, root, book))
    for category in (f"{root}.{part}" for part in _NEEDED_ROWS[root]):
        if category not in rows:
            raise SheetFault(
                grid.sheet,
                f"has no row for category {category}",
                f"nesatur kategorijas {category} rindu",
                code="inventory_row_missing",
            )
    first = min(row.line for row in rows.values())
    header = [row for row in table if row.line < first and not _has_figures(row)]
    items = [item for item in _ITEMS[root] if item not in _NOT_IN_LAYOUT.get((root, layout), ())]
    places = _places(grid, header, labels, items, book)
    _check_alignment(grid, header, [*rows.values()])
    records = []
    for category, row in rows.items():
        for place in places:
            if record := book.figure(grid.sheet, heading, category, row, place):
                _unsign(record, layout, book)
                if category.startswith("5.F") and (record["value"] or 0) < 0:
                    book.account(grid.sheet, "row", category)  # A party's own sign convention, for a memo item.
                    continue
                check_range(record, place)
                records.append(record)
    return heading, records


def _corner(grid: Grid) -> tuple[int, int]:
    """Which of the rows the header starts in, and the column of the labels."""
    for index, row in enumerate(grid.rows):
        for at, cell in row.cells.items():
            if fold(text_of(cell)).startswith(_CORNER):
                return index, at
    name = '"Greenhouse gas source and sink categories"'
    raise SheetFault(
        grid.sheet,
        f"has no table headed {name}",
        f"nesatur tabulu ar virsrakstu {name}",
        code="inventory_table_missing",
    )


def _drop_side_box(grid: Grid, rows: Sequence[Row], book: Book) -> Sequence[Row]:
    """Leave out the box of additional information that stands to the right of Table 5.D."""
    for edge, cell in rows[0].cells.items():
        if fold(text_of(cell)) == "additionalinformation":
            book.account(grid.sheet, "column", text_of(cell))
            return [Row(row.line, {at: one for at, one in row.cells.items() if at < edge}) for row in rows]
    return rows


def _heading(grid: Grid, above: Sequence[Row], parties: Codes, book: Book) -> tuple[Heading, str]:
    texts = [tidy(text_of(cell)) for row in above for cell in row.cells.values()]
    year, submission = (next(filter(None, map(pattern.fullmatch, texts)), None) for pattern in (_YEAR, _SUBMISSION))
    named = next((text for text in texts if len(text) > 2 and parties.find(text)), None)
    codes = {named and parties.find(named), submission and submission[1] and submission[1].upper()} - {None}
    if len(codes) > 1:
        both = ", ".join(sorted(map(str, codes)))
        raise SheetFault(
            grid.sheet,
            f"names two parties ({both})",
            f"nosauc divas puses ({both})",
            code="inventory_names_two_parties",
        )
    if not (year and submission and codes):
        en = "does not give the year, the submission and a known party above its table"
        raise SheetFault(
            grid.sheet, en, "virs tabulas nenorāda gadu, iesniegumu un zināmu valsti", code="inventory_heading_missing"
        )
    heading = Heading(str(codes.pop()), int(submission[2]), submission[3].upper(), int(year[1]))
    book.account_heading(grid.sheet, [named or submission[0], submission[0], year[0]], heading)
    return heading, "CRT" if submission[1] else "CRF"


def _has_figures(row: Row) -> bool:
    return any(isinstance(cell, float) for cell in row.cells.values())


def _categories(grid: Grid, rows: Sequence[Row], labels: int, root: str, book: Book) -> Iterator[tuple[str, Row]]:
    last, seen = root, set[str]()
    for row in rows:
        label = tidy(text_of(row.cells.get(labels)))
        code, number, name = _LABEL.match(label).groups()  # type: ignore[union-attr]
        name = fold(_BRACKETS.sub("", name))
        if code in seen and name == _NAMES[code]:
            en, lv = f"has two rows for category {code}", f"satur divas kategorijas {code} rindas"
            raise SheetFault(grid.sheet, en, lv, labels, row.line, code="inventory_row_repeated")
        code = code or _by_name(name, number, last, root)
        if code in _NAMES and code.startswith(root) and code not in seen:
            last = code
            seen.add(code)
            yield code, row
        elif _has_figures(row):
            book.account(grid.sheet, "row", label)  # Such as a party's own row, which its parent holds.


def _by_name(name: str, number: str | None, last: str, root: str) -> str | None:
    """The CRF leaves out the codes, and several rows share a name. The row above says which one is meant."""
    if name == _NAMES[root]:
        return root
    while last.startswith(root):
        for code, known in _NAMES.items():
            is_numbered_so = code == f"{last}.{number}" if number else code.count(".") > _ALWAYS_NUMBERED
            if known == name and parent(code) == last and is_numbered_so:
                return code
        last = parent(last)
    return None


def _spanning(row: Row, at: int) -> str:
    """A heading holds for the columns to its right, up to the next one."""
    return next((text_of(row.cells[left]) for left in sorted(row.cells, reverse=True) if left <= at), "")


def _places(grid: Grid, header: Sequence[Row], labels: int, items: Sequence[str], book: Book) -> list[Place]:
    units = next((row for row in reversed(header) if any(map(tonnes_per, map(text_of, row.cells.values())))), None)
    places: dict[str, Place] = {}
    for at in sorted({at for row in header for at in row.cells} - {labels}):
        own = [text_of(row.cells[at]) for row in header if at in row.cells]
        item = None if "implied" in fold(_spanning(header[0], at)) else _item(own)
        item = item if item in items else None
        book.account_column(grid.sheet, list(dict.fromkeys([_spanning(header[0], at), *own])), item)
        if item is None:
            continue
        name, unit = _ITEM_NAMES[item], _spanning(units, at) if units else ""
        if item in places:
            raise SheetFault(
                grid.sheet,
                f"has two columns for {name.en}",
                f"satur divas kolonnas: {name.lv}",
                code="inventory_column_repeated",
            )
        if (scale := 1 if item == "mcf" else tonnes_per(unit)) is None:
            en = f"gives no unit of mass for {name.en}, where it should say (kt)"
            raise SheetFault(
                grid.sheet, en, f"nenorāda masas vienību (kt) kolonnai {quoted(name.lv)}", code="inventory_unit_missing"
            )
        places[item] = Place(at, item, scale)
    for name in (_ITEM_NAMES[item] for item in items if item not in places):
        raise SheetFault(
            grid.sheet,
            f"has no column for {quoted(name.en)}",
            f"nesatur kolonnu {quoted(name.lv)}",
            code="inventory_column_missing",
        )
    return [*places.values()]


def _check_alignment(grid: Grid, header: Sequence[Row], rows: Sequence[Row]) -> None:
    """Figures that have slid away from their headings would be read as their neighbours."""
    headed = {at for row in header for at in row.cells}
    for row in rows:
        for at in (at for at, cell in row.cells.items() if isinstance(cell, float) and at not in headed):
            cell = cell_name(at, row.line)
            en, lv = f"has a figure in {cell}, under no heading", f"šūnā {cell} satur skaitli bez virsraksta"
            raise SheetFault(grid.sheet, en, lv, at, row.line, code="inventory_figure_without_heading")


def _item(heads: Sequence[str]) -> str | None:
    folded = [fold(_BRACKETS.sub("", head)) for head in heads]
    return next((item for item, pattern in _HEADS.items() if any(re.search(pattern, head) for head in folded)), None)


def _unsign(record: Record, layout: str, book: Book) -> None:
    """Recovery is negative in the CRT and positive in the CRF. Either way it is an amount recovered."""
    if record["item"] not in RECOVERY or not record["value"]:
        return
    if (record["value"] < 0) != (layout == "CRT"):
        cell = cell_of(record)
        book.warn(
            record,
            f"The recovery in {cell} has the wrong sign for a {layout} table. It was read as an amount recovered: "
            "check it against the inventory report.",
            f"Atgūtajam metānam šūnā {cell} ir {layout} tabulai neatbilstoša zīme. Tas nolasīts kā atgūtais daudzums: "
            "salīdziniet ar inventarizācijas ziņojumu.",
            code="inventory_recovery_sign",
        )
    record["value"] = abs(record["value"])
