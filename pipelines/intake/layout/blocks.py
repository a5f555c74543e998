"""Cutting a sheet into labelled cells, titles, headers and the rows under each."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pipelines.intake.cells.units import size_of
from pipelines.intake.cells.values import FIGURES, is_error, notation_key, text_of, year_of
from pipelines.intake.folding import fold, words
from pipelines.intake.formats.grid import Cell, Grid, Row
from pipelines.intake.layout.headers import UNIT_LABELS, name_months, read_heading
from pipelines.intake.layout.labels import Labels
from pipelines.intake.layout.recognition import Match, Recogniser, is_figure
from pipelines.intake.layout.titles import codes_in, titled_columns
from pipelines.intake.problems import cell_name

SAMPLE_ROWS = 20
_LOOK_AHEAD = 8
_HEADER_SEARCH_ROWS = 100
_NAME_WORDS = 8


class Labelled(NamedTuple):
    """A value beside its label, such as `Gads | 2024`, that holds for every row below or in the workbook."""

    value: Cell | None
    sheet: str | None
    line: int
    cell: str
    is_alone: bool = True
    """False where other words share its row."""


@dataclass
class Block:
    match: Match
    header: Row
    titles: list[str]
    labelled: dict[str, Labelled]
    heading: list[str] = field(default_factory=list)
    """All the text above the sheet's first table, if this is a table of the same kind."""
    is_last: bool = False
    """If not, the notes below its rows may be the next table's titles."""
    rows: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    notes: list[Row] = field(default_factory=list)


@dataclass
class Scan:
    grid: Grid
    blocks: list[Block] = field(default_factory=list)
    labelled: dict[str, Labelled] = field(default_factory=dict)
    strays: list[Row] = field(default_factory=list)
    """Rows above the first header."""
    closest: Match | None = None


def scan(grid: Grid, recogniser: Recogniser, cover: Mapping[str, Labelled]) -> Scan:
    found = Scan(grid)
    titles: list[str] = [grid.sheet] if grid.sheet else []
    index = 0
    while index < len(grid.rows) and len(found.strays) < _HEADER_SEARCH_ROWS:
        row, block = grid.rows[index], found.blocks[-1] if found.blocks else None
        if block and block.match.table.verbatim:
            block.rows += [one for one in grid.rows[index:] if one.cells != block.header.cells]
            break
        labelled = answered(labelled_cells(row, grid.sheet, recogniser))
        known = {**cover, **found.labelled}
        match = None if _is_sound(labelled) else _header(found, index, recogniser, titles, known)
        # A label that the header does not read as a column stands above the table, and is not its top row.
        if match and (match.depth == 1 or labelled.keys() <= match.layout.names):
            # A header repeated after a page break keeps the titles of the first.
            repeats = block and block.match.table is match.table and len(titles) == bool(grid.sheet)
            if not (block and repeats and block.match.layout == match.layout and block.labelled == known):
                found.blocks.append(Block(match, row, block.titles if block and repeats else titles, known))
            titles = [grid.sheet] if grid.sheet else []
            index += match.depth - 1
        elif labelled and not (block and _fills_block(row, block)):
            found.labelled |= labelled
            if block:
                _carry_on(found, recogniser, block.titles, known | labelled)
        elif block and _is_subheading(row, block, recogniser):
            _carry_on(found, recogniser, [*block.titles, joined(row)], known)
        elif block and _is_total(row, block, recogniser):
            block.totals.append(row)
        elif block and _is_data(row, block, recogniser):
            block.rows.append(row)
            titles = titles[: bool(grid.sheet)]
        else:
            (block.notes if block else found.strays).append(row)
            titles = [*titles[: bool(grid.sheet)], *titles[bool(grid.sheet) :][-_LOOK_AHEAD:], joined(row)]
            _take_labels(found, row, recogniser, known)
        index += 1
    heading = [joined(row) for row in found.strays] if found.blocks else []
    for block in found.blocks:
        block.heading = heading if block.match.table is found.blocks[0].match.table else []
        block.is_last = block is found.blocks[-1]
        _fill_merged(block, grid)
    return found


def _take_labels(found: Scan, row: Row, recogniser: Recogniser, known: dict[str, Labelled]) -> None:
    """A title's labels. Above the first table they only fill gaps. Below it, even a blank one ends the last answer."""
    among = labels_among(row, found.grid.sheet, recogniser)
    answers = {name: text_of(one.value or "") for name, one in found.labelled.items()}
    if not found.blocks:
        found.labelled = answered(among) | found.labelled
    elif among := {name: one for name, one in among.items() if text_of(one.value or "") != answers.get(name, "")}:
        found.labelled |= among
        _carry_on(found, recogniser, found.blocks[-1].titles, known | among)


def joined(row: Row) -> str:
    return ", ".join(text_of(cell)[:500] for cell in row.cells.values())


def _header(
    found: Scan, index: int, recogniser: Recogniser, titles: list[str], known: dict[str, Labelled]
) -> Match | None:
    row = found.grid.rows[index]
    figures = sum(map(is_figure, row.cells.values()))
    if figures > 1 and not found.blocks:  # Months across the top may be written in digits.
        figures = sum(is_figure(cell) and not read_heading(text_of(cell)) for cell in name_months(row.cells).values())
    if figures > (0 if found.blocks else 1) or _states_unit(row, recogniser):
        return None
    # Under a header, a row of codes such as `food | landfill | 2023` could pass for the top of a wide table.
    inside = found.blocks and _is_data(row, found.blocks[-1], recogniser, strictly=True)
    if (inside and _label_count(row, recogniser.labels) < 2) or not recogniser.may_begin_header(row):
        return None
    rows = found.grid.rows[index : index + _LOOK_AHEAD]
    match = recogniser.best(rows, titles, known)
    if match and match.missing and found.blocks:
        again = recogniser.best(rows, [*found.blocks[-1].titles, *titles], known)
        match = again if again and not again.missing and len(titles) == bool(found.grid.sheet) else match
    if match is None:
        return None
    if match.missing and match.depth > 1 and (below := recogniser.best(rows[1:], titles, known)) and not below.missing:
        return None  # A title that happens to use a column's words.
    if inside and (match.missing or _label_count(row, recogniser.headers[match.table.name].labels) < 2):
        return None
    if match.missing and not recogniser.is_telling(match, rows[match.depth :]):
        return None
    if match.is_near and not (match.missing and figures):
        return match
    if found.closest is None or len(match.layout.names) > len(found.closest.layout.names):
        found.closest = match
    return None


def _states_unit(row: Row, recogniser: Recogniser) -> bool:
    """`Mērvienība | kg` is a title, though both words could head a column."""
    if len(row.cells) != 2:
        return False
    label, unit = map(text_of, row.cells.values())
    return bool(UNIT_LABELS.find(label) and size_of(unit, recogniser.vocabulary))


def _label_count(row: Row, labels: Labels) -> int:
    return sum(isinstance(cell, str) and labels.find(cell) is not None for cell in row.cells.values())


def _carry_on(found: Scan, recogniser: Recogniser, titles: list[str], known: dict[str, Labelled]) -> None:
    """The rows below keep the header, under another title or label."""
    last = found.blocks[-1]
    match = recogniser.match(last.match.layout, last.match.depth, titles, known)
    found.blocks.append(Block(match, last.header, titles, known))


def labelled_cells(row: Row, sheet: str | None, recogniser: Recogniser) -> dict[str, Labelled]:
    """The row's values, if it holds nothing but labels with their values."""
    cells = list(row.cells.items())
    found: dict[str, Labelled] = {}
    while cells:
        at, text = cells.pop(0)
        if not isinstance(text, str):
            return {}
        value: Cell | None
        label, _, value = text.partition(":")
        hit = recogniser.cover.find(label)
        if hit is None or hit[0].name in found:
            return {}
        if not (value := value.strip() or None):
            at, value = cells.pop(0) if cells else (at + 1, None)
        if isinstance(value, str) and not found and (other := recogniser.cover.find(value)) and other[0] is not hit[0]:
            return {}
        found[hit[0].name] = Labelled(value, sheet, row.line, cell_name(at, row.line))
    return found


def labels_among(row: Row, sheet: str | None, recogniser: Recogniser) -> dict[str, Labelled]:
    """The labels in a row that holds other words too. There, only a colon shows that a word is a label."""
    found: dict[str, Labelled] = {}
    if recogniser.words.opens_with("title", joined(row), "signature"):
        return found  # The firm or the year is the author's or the source's.
    for at, text in row.cells.items():
        if isinstance(text, str) and ":" in text:
            pair: dict[int, Cell] = {at: text}
            if text.endswith(":") and at + 1 in row.cells and ":" not in text_of(row.cells[at + 1]):
                pair[at + 1] = row.cells[at + 1]
            found = labelled_cells(row._replace(cells=pair), sheet, recogniser) | found
    return {name: one._replace(is_alone=False) for name, one in found.items()}


def answered(labelled: dict[str, Labelled]) -> dict[str, Labelled]:
    """Outside a form's cover, a label with no value is only a title."""
    return {name: one for name, one in labelled.items() if one.value is not None}


def _is_sound(labelled: dict[str, Labelled]) -> bool:
    """A year beside its label cannot be a header. A name beside its label could: `Organisation | Region`."""
    year = labelled.get("year")
    return bool(year and year.value is not None and year_of(year.value))


def _fills_block(row: Row, block: Block) -> bool:
    """True of a data row whose submitter happens to be called `Project` or `Farm`."""
    required = {at for at, column in block.match.layout.columns.items() if not column.optional}
    has_colon = ":" in text_of(next(iter(row.cells.values())))
    return not has_colon and len(required) > 1 and not block.match.layout.across and required <= row.cells.keys()


def _is_subheading(row: Row, block: Block, recogniser: Recogniser) -> bool:
    if len(row.cells) > 1:
        return False
    text, names = joined(row), block.match.layout.names
    columns = [column for column in titled_columns(block.match.table) if column.name not in names]
    is_footnote = text.startswith("*") or ":" in text or "total" in recogniser.words.meanings("value", text)
    return not is_footnote and any(codes_in(text, block.match.table, one, recogniser.vocabulary) for one in columns)


def _is_total(row: Row, block: Block, recogniser: Recogniser) -> bool:
    layout = block.match.layout
    first = next(iter(row.cells))
    for at, cell in row.cells.items():
        column = layout.columns.get(at)
        is_label = isinstance(cell, str) and (column is not None or at == first)
        if not is_label or "total" not in recogniser.words.meanings("value", str(cell)):
            continue
        if column and column.kind == "code" and recogniser.vocabulary.codes(column).find(str(cell)):
            continue
        # "Total Energies" is a firm, unless its row lacks what a firm's row must say.
        labels = [place for place, one in layout.columns.items() if not one.optional and one.kind not in FIGURES]
        if any(place not in row.cells for place in labels):
            return True
        is_bare = not recogniser.words.besides("value", str(cell), "total")
        if column and (column.kind in ("code", "year") or (is_bare and not column.optional)):
            return True
    return False


def _is_data(row: Row, block: Block, recogniser: Recogniser, *, strictly: bool = False) -> bool:
    """False for a footnote or a title: words that leave the row incomplete, and of which no column can read one."""
    layout = block.match.layout
    figures, headers = layout.figures, recogniser.headers[block.match.table.name]
    first = text_of(next(iter(row.cells.values())))
    # "Sagatavoja | J. Bērziņš | Tālr. | 67000000" fills several columns, but with no year or code.
    strictly = strictly or (recogniser.words.opens_with("title", first, "signature", "remark") and _has_codes(block))
    for at, cell in row.cells.items():
        column = layout.columns.get(at)
        if column and headers.value_of(column, text_of(cell)) is not None:
            return True
        if at in figures and not strictly and (_is_amount(cell) or notation_key(cell)):
            return True
        if not strictly and (isinstance(cell, bytes) or (column and is_error(cell))):
            return True
    if strictly:
        return False
    required = [at for at, column in layout.columns.items() if not column.optional] + list(layout.across)[:1]
    filled = sum(at in row.cells for at in required)
    known = len(layout.columns.keys() & row.cells.keys())
    # Nothing but data follows a header directly, so there two cells are enough.
    if (
        filled == len(required) > 0
        or (filled and known > (2 if block.rows else 1))
        or (block.match.missing and len(row.cells) > 1)
    ):
        return True
    named = [at for at, column in layout.columns.items() if column.kind == "name" and at in row.cells]
    return any(
        fold(text_of(row.cells[at])) == fold(text_of(other.cells.get(at, "")))
        for at in named
        for other in block.rows[-50:]
    )


def unfinished_rows(block: Block, recogniser: Recogniser) -> list[Row]:
    """Notes right under the last row that have a name where the rows do. Each may be a row that lacks its figures."""
    columns = block.match.layout.columns
    names = {at for at, one in columns.items() if one.kind == "name"}
    found: list[Row] = []
    for row in (note for note in block.notes if block.rows and note.line > block.rows[-1].line):
        text = joined(row)
        is_remark = (
            ":" in text or text.startswith("*") or recogniser.words.opens_with("title", text, "signature", "remark")
        )
        is_name = not names.isdisjoint(row.cells) and 0 < len(words(text)) <= _NAME_WORDS
        is_title = len(row.cells) == 1 and not block.is_last
        if row.line > block.rows[-1].line + len(found) + 1 or not is_name or is_remark or is_title:
            break
        found.append(row)
    return found


def _has_codes(block: Block) -> bool:
    return sum(one.kind in ("code", "year") and not one.optional for one in block.match.layout.columns.values()) > 1


def _is_amount(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_error(cell) or cell.lstrip("+-<>~≈'")[:1].isdigit()


def _fill_merged(block: Block, grid: Grid) -> None:
    """A label merged over several rows holds for each. An amount does not, or it would count several times."""
    layout, lines = block.match.layout, [row.line for row in block.rows]
    if not grid.merged or not lines:
        return
    tops = {row.line: row.cells for row in grid.rows}
    spread = {at for at, one in layout.columns.items() if one.optional or one.kind not in FIGURES} | {
        layout.unit_column
    }
    for at, first, last in grid.merged:
        value = tops.get(first, {}).get(at)
        if at in spread and value is not None and first >= block.header.line + block.match.depth:
            for index in range(bisect_left(lines, first + 1), bisect_right(lines, last)):
                block.rows[index] = block.rows[index]._replace(cells=block.rows[index].cells | {at: value})
