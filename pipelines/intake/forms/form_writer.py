"""A form as a workbook in Latvian and English."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

import polars as pl
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from pipelines.intake.cells.codes import Vocabulary, label
from pipelines.intake.forms.form_lines import Line, Rows, lines_of, shown_columns
from pipelines.intake.forms.wording import (
    COVER_SHEET,
    LISTS_SHEET,
    OPTIONAL_REMARK,
    RUNNING_TOTAL,
    SCENARIO_REMARK,
    headings_of,
    word_prompt,
    worded,
)
from pipelines.tables.forms import CONTACT, Block, Form, Sheet
from pipelines.tables.model import Column

_LONGEST_LIST = 200
_YES, _NO = "Jā / Yes", "Nē / No"
_NOTES = (
    "Aizpildiet dzeltenās šūnas. Rindas, kas uz jums neattiecas, atstājiet tukšas. Ja vajag, ievietojiet vēl.",
    "Fill in the yellow cells. Leave blank the rows that do not apply to you. Insert more rows if you need them.",
    "Nemainiet virsrakstus. Šīs lapas atbildes attiecas uz visu darbgrāmatu: citam gadam aizpildiet citu kopiju.",
    "Leave the headers as they are. This sheet's answers hold for the whole workbook: use a new copy for another year.",
)
_EDGE = Side("thin", color="B7BFC4")
_BOX = Border(_EDGE, _EDGE, _EDGE, _EDGE)
_WRAP = Alignment(wrap_text=True, vertical="center")
_INDENTED = Alignment(wrap_text=True, vertical="center", horizontal="left", indent=1)
_RIGHT = Alignment(wrap_text=True, vertical="center", horizontal="right")
_WORDS = ("text", "name", "code", "flag")
_SCREEN_WIDTH = 160
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"font": Font(name="Calibri", size=14, bold=True, color="1F4E46"), "alignment": _WRAP},
    "hint": {"font": Font(name="Calibri", size=10, italic=True, color="555555"), "alignment": _WRAP},
    "header": {
        "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor="1F4E46"),
        "border": _BOX,
        "alignment": _WRAP,
    },
    "given": {"fill": PatternFill("solid", fgColor="EEF2F1"), "border": _BOX, "alignment": _WRAP},
    "total": {"font": Font(name="Calibri", size=11, bold=True, color="1F4E46"), "alignment": _WRAP},
    "input": {"fill": PatternFill("solid", fgColor="FFF9DB"), "border": _BOX, "alignment": _WRAP},
}


def write_form(form: Form, seeds: Mapping[str, pl.DataFrame], path: Path) -> None:
    """Write the blank form."""
    fill_form(form, seeds, path, {}, {})


def fill_form(form: Form, seeds: Mapping[str, pl.DataFrame], path: Path, cover: Mapping[str, Any], rows: Rows) -> None:
    """Write the form as a user would fill it in. `rows` are tidy rows by table name, less the cover's columns."""
    writer = _Writer(form, Vocabulary(seeds))
    writer.cover(cover)
    lines = lines_of(form, rows)
    for sheet in form.sheets:
        writer.sheet(sheet, lines)
    writer.save(path)


def _put(sheet: Worksheet, line: int, at: int, value: Any, look: str) -> Any:
    cell = sheet.cell(line, at, value)
    if isinstance(value, str):
        cell.data_type = "s"  # Text that begins with "=" stays text.
    for name, style in _LOOKS[look].items():
        setattr(cell, name, style)
    return cell


def _fit(sheet: Worksheet, line: int, texts: Sequence[Any], widths: Sequence[float], height: float = 15) -> None:
    """Excel does not size a row to merged or unopened cells."""
    wrapped = (
        sum(math.ceil(1.12 * len(part) / width) or 1 for part in str(text or "").split("\n"))
        for text, width in zip(texts, widths, strict=False)
    )
    sheet.row_dimensions[line].height = height * max(wrapped, default=1) + 3


def _banner(sheet: Worksheet, line: int, text: str, look: str, widths: Sequence[float]) -> None:
    _put(sheet, line, 1, text, look)
    widths = widths[: max(1, sum(edge <= _SCREEN_WIDTH for edge in accumulate(widths)))]
    if len(widths) > 1:
        sheet.merge_cells(start_row=line, end_row=line, start_column=1, end_column=len(widths))
    scale = 1.35 if look == "title" else 0.9
    _fit(sheet, line, [text], [sum(widths) / scale], 15 * scale)


def _row_count(block: Block, lines: Sequence[Line]) -> int:
    return max(len(lines), len(block.rows) + block.spare_rows)


class _Writer:
    def __init__(self, form: Form, vocabulary: Vocabulary) -> None:
        self.form, self.vocabulary = form, vocabulary
        self.book = Workbook()
        self.book.remove(self.book.worksheets[0])
        self.lists: dict[tuple[str, ...], int] = {}

    def _new_sheet(self, name: str, widths: Sequence[float]) -> Worksheet:
        sheet: Worksheet = self.book.create_sheet(name)
        for at, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(at)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = 9, 0
        sheet.page_setup.orientation = "landscape" if sum(widths) > 150 else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.5
        if sheet.oddFooter:
            sheet.oddFooter.center.text = "&A   &P/&N"
        return sheet

    def cover(self, answers: Mapping[str, Any]) -> None:
        widths = (50, 44, 44)
        sheet = self._new_sheet(COVER_SHEET, widths)
        _banner(sheet, 1, self.form.lv, "title", widths)
        _banner(sheet, 2, self.form.en, "title", widths)
        asked = (*self.form.cover, *CONTACT)
        for line, column in enumerate(asked, 4):
            texts = (
                worded(column.en, column.lv, column.unit).replace("\n", " / "),
                self._shown(column, answers.get(column.name)),
            )
            remark = OPTIONAL_REMARK if column.optional else None
            if column.name == "scenario" and column.optional:
                remark = SCENARIO_REMARK
            _put(sheet, line, 1, texts[0], "header")
            _put(sheet, line, 3, remark, "hint")
            self._input(sheet, line, 2, column, texts[1]).alignment = _INDENTED
            self._validate(sheet, column, f"B{line}")
            _fit(sheet, line, (*texts, remark), widths, 17)
        for line, note in enumerate(_NOTES, len(asked) + 5):
            _banner(sheet, line, note, "hint", widths)

    def sheet(self, declared: Sheet, lines: Mapping[int, list[Line]]) -> None:
        wanted = [
            [self._width(column, header) for _, column, header in self._columns(block)] for block in declared.blocks
        ]
        widths = [max(one[at] for one in wanted if at < len(one)) for at in range(max(map(len, wanted)))]
        sheet = self._new_sheet(declared.name, widths)
        line = 1
        for block in declared.blocks:
            for index, heading in enumerate(headings_of(block)):
                _banner(sheet, line, heading, "hint" if index else "title", widths)
                line += 1
            if any(block.is_summed(column) for _, column, _ in self._columns(block)):
                self._totals(sheet, block, line, _row_count(block, lines[id(block)]))
                line += 1
            if len(declared.blocks) == 1:
                sheet.freeze_panes, sheet.print_title_rows = f"A{line + 1}", f"{line}:{line}"
            line = self._block(sheet, block, line, lines[id(block)], widths) + 2

    def _columns(self, block: Block) -> list[tuple[Any, Column, str]]:
        """Each column's key in a line, its declaration and its header."""
        found: list[tuple[Any, Column, str]] = [
            (one.name, one, worded(*block.headers.get(one.name, (one.en, one.lv, one.unit))))
            for one in shown_columns(self.form, block)
        ]
        if block.across and block.table.wide:
            name, value = block.across[0], block.table.column(block.table.wide.value)
            for code in block.across[1]:
                lv, _, en = str(self._shown(block.table.column(name), code)).partition(" / ")
                found.append(((name, code), value, worded(en or lv, lv, value.unit)))
        return found

    def _totals(self, sheet: Worksheet, block: Block, line: int, rows: int) -> None:
        """Above the header, where they stay in view. The sums reach past the last row, to take in added ones."""
        summed = [at for at, (_, column, _) in enumerate(self._columns(block), 1) if block.is_summed(column)]
        label_at = next(at for at in (summed[0] - 1, summed[-1] + 1) if at)
        _put(sheet, line, label_at, RUNNING_TOTAL, "total").alignment = Alignment(horizontal="right")
        rule = DataValidation("custom", formula1="FALSE", showErrorMessage=True)
        rule.error = (
            "Kopsumma tiek aprēķināta. Aizpildiet dzeltenās šūnas. The total is calculated. Fill in the yellow cells."
        )
        for at in summed:
            cell, letter = _put(sheet, line, at, None, "total"), get_column_letter(at)
            cell.value = f"=SUM({letter}{line + 1}:{letter}{line + rows + 2})"
            rule.add(cell)
        sheet.add_data_validation(rule)

    def _block(self, sheet: Worksheet, block: Block, top: int, lines: list[Line], widths: Sequence[float]) -> int:
        """Returns the block's last line."""
        columns = self._columns(block)
        last = top + _row_count(block, lines)
        for at, (_, column, header) in enumerate(columns, 1):
            _put(sheet, top, at, header, "header").alignment = _INDENTED if column.kind in _WORDS else _RIGHT
            self._validate(sheet, column, f"{get_column_letter(at)}{top + 1}:{get_column_letter(at)}{last}")
        _fit(sheet, top, [header for _, _, header in columns], [width / 1.12 for width in widths])
        for index, line in enumerate(range(top + 1, last + 1)):
            given = block.rows[index] if index < len(block.rows) else {}
            values = [
                self._shown(one, lines[index].get(key) if index < len(lines) else None) for key, one, _ in columns
            ]
            for at, ((key, column, _), value) in enumerate(zip(columns, values, strict=True), 1):
                self._input(sheet, line, at, column, value, "given" if key in given and key != "unit" else "input")
            if any(values):
                _fit(sheet, line, values, widths)
        return last

    def _input(self, sheet: Worksheet, line: int, at: int, column: Column, value: Any, look: str = "input") -> Any:
        cell = _put(sheet, line, at, value, look)
        if column.kind in _WORDS:
            cell.number_format = "@"  # Otherwise 020103 loses its zero, and 19 12 13 may become a date.
            cell.alignment = _INDENTED
        return cell

    def _shown(self, column: Column, value: Any) -> Any:
        if isinstance(value, bool):
            return _YES if value else _NO
        if column.kind != "code" and not column.options:
            return value
        codes = self.vocabulary.codes(column)
        named = next((label(option) for option in codes.options if option.code == value), None)
        return named if named and codes.find(named) == value else value

    def _choices(self, column: Column) -> tuple[str, ...]:
        if column.kind == "flag":
            return _YES, _NO
        short = (options for name in column.code_lists if len(options := self.vocabulary.lists[name]) <= _LONGEST_LIST)
        return tuple(self._shown(column, one.code) for options in (column.options, *short) for one in options)

    def _width(self, column: Column, header: str) -> float:
        longest_word = max(map(len, header.split()))
        content = 28 if column.kind in ("text", "name") else 1.13 * max(map(len, self._choices(column)), default=17)
        widest = 42 if column.code_lists == ("units",) else 66
        return min(max(content, longest_word + 5, len(header) / 3.5), widest)

    def _validate(self, sheet: Worksheet, column: Column, cells: str) -> None:
        # A warning, not a ban: the reader also takes other spellings, waste codes, notation keys and Jā or Nē.
        rule = DataValidation(allow_blank=True, errorStyle="warning", showErrorMessage=True)
        if choices := self._choices(column):
            letter = get_column_letter(self.lists.setdefault(choices, len(self.lists) + 1))
            rule.type, rule.formula1 = "list", f"'{LISTS_SHEET}'!${letter}$1:${letter}${len(choices)}"
            rule.error = "Izvēlieties no saraksta. Choose from the list."
            rule.showErrorMessage = len(choices) >= len(self.vocabulary.codes(column).options)
        elif column.kind in ("number", "integer", "year"):
            low, high = (-1e15 if column.minimum is None else column.minimum), column.maximum
            rule.type = "decimal" if column.kind == "number" else "whole"
            rule.operator, rule.formula1 = "greaterThanOrEqual" if high is None else "between", f"{low:.15g}"
            rule.formula2 = None if high is None else f"{high:.15g}"
            limits = "" if column.minimum is None else f" ≥ {low:g}" if high is None else f" {low:g}–{high:g}"
            rule.error = f"Ierakstiet skaitli{limits}. Write a number{limits}."
            rule.showErrorMessage = column.yes_means is None
        else:
            return
        if column.doc:
            rule.prompt, rule.showInputMessage = word_prompt(column)[:255], True
        rule.add(cells)
        sheet.add_data_validation(rule)

    def save(self, path: Path) -> None:
        sheet = self.book.create_sheet(LISTS_SHEET)
        sheet.sheet_state = "hidden"
        for choices, at in self.lists.items():
            for line, choice in enumerate(choices, 1):
                sheet.cell(line, at, choice).data_type = "s"
        self.book.properties.title, self.book.properties.creator = self.form.lv, "lv-emissions"
        self.book.save(path)
