"""The words that a form prints for its user, and how the intake sees past them."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from itertools import takewhile

from pipelines.intake.folding import fold, tidy
from pipelines.intake.formats.grid import Cell, Grid, Row
from pipelines.intake.layout.labels import header_of
from pipelines.tables.catalog import METHODS_PACKAGE, all_forms, list_method_folders
from pipelines.tables.forms import UNIT_WORDS, Block, Form
from pipelines.tables.model import Column

COVER_SHEET = "Titullapa"
LISTS_SHEET = "Saraksti - Lists"
OPTIONAL_REMARK = "Nav obligāts / Optional"
SCENARIO_REMARK = "Faktiskajiem datiem atstājiet tukšu\nLeave blank for what really happened"
RUNNING_TOTAL = "Kopā tabulā / Table total"

_UNITS = {words: unit for unit, words in UNIT_WORDS.items()}
_WITH_UNITS = re.compile(r"(.+) \(([^()]+)\)\s*\n(.+) \(([^()]+)\)")


def form_of(grids: Sequence[Grid]) -> Form | None:
    """The form whose title the workbook bears or, failing that, most of whose sheets it has."""
    tops = {
        fold(cell) for grid in grids for row in grid.rows[:4] for cell in row.cells.values() if isinstance(cell, str)
    }
    sheets = {grid.sheet for grid in grids}
    for form in all_forms().values():
        kept = sum(sheet.name in sheets for sheet in form.sheets)
        if fold(form.lv) in tops or (COVER_SHEET in sheets and kept > len(form.sheets) / 2):
            return form
    return None


def headings_of(block: Block) -> list[str]:
    """The title and hints that a form prints above a block."""
    return [text for text in (" / ".join(dict.fromkeys((block.lv, block.en))), block.hint_lv, block.hint_en) if text]


@cache
def _former_headings() -> frozenset[str]:
    """Those of released versions, which filled forms still hold. Add a heading there before you reword it."""
    return frozenset(map(tidy, (files(__package__) / "former_headings.txt").read_text("utf-8").splitlines()))


def worded(en: str, lv: str, unit: str = "") -> str:
    """A header in both languages, each with its unit in words."""
    if unit not in UNIT_WORDS:
        return "\n".join(dict.fromkeys((lv, en))) + (f" ({unit})" if unit else "")
    return f"{lv} ({UNIT_WORDS[unit][1]})\n{en} ({UNIT_WORDS[unit][0]})"


@cache
def _read_prompts() -> dict[str, str]:
    found = (files(f"{METHODS_PACKAGE}.{folder}") / "tables" / "prompts.toml" for folder in list_method_folders())
    return {en: lv for file in found if file.is_file() for en, lv in tomllib.loads(file.read_text("utf-8")).items()}


def word_prompt(column: Column) -> str:
    """Word what a cell says when it is chosen: the column's description in Latvian, and then in English."""
    return "\n".join(filter(None, [_read_prompts().get(column.doc), column.doc.replace("`", "")]))


def without_headings(grids: Sequence[Grid], form: Form) -> list[Grid]:
    """The tables alone, under their columns' own headers.

    A form's titles, hints and running totals say nothing about the figures, though they may look like a code, a unit
    or a header.
    """
    blocks = [block for sheet in form.sheets for block in sheet.blocks]
    headings = {tidy(text) for block in blocks for text in headings_of(block)} | _former_headings()
    headers = {
        tidy(worded(*labels)): header_of(block.table.column(name))
        for block in blocks
        for name, labels in block.headers.items()
    }

    def is_heading(row: Row) -> bool:
        return len(row.cells) == 1 and tidy(str(*row.cells.values())) in headings

    def plain(cell: Cell) -> Cell:
        if not isinstance(cell, str) or "\n" not in cell:
            return cell
        if header := headers.get(tidy(cell)):
            return header
        if (found := _WITH_UNITS.fullmatch(cell)) and (unit := _UNITS.get((found[4], found[2]))):
            return "\n".join(dict.fromkeys((found[1], found[3]))) + f" ({unit})"
        return cell

    def tables(rows: list[Row]) -> list[Row]:
        return [
            row._replace(cells={at: plain(cell) for at, cell in row.cells.items()})
            for index, row in enumerate(rows)
            if not is_heading(row) and not (RUNNING_TOTAL in row.cells.values() and adds_nothing(rows[index:]))
        ]

    def adds_nothing(rows: list[Row]) -> bool:
        """False where a user has typed an amount over the total."""
        total, *below = takewhile(lambda row: not is_heading(row), rows)
        return all(
            cell <= sum(part for row in below if isinstance(part := row.cells.get(at), float)) + 0.001
            for at, cell in total.cells.items()
            if isinstance(cell, float)
        )

    return [replace(grid, rows=tables(grid.rows)) for grid in grids]
