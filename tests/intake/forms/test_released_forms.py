"""Illustrative answers to each form, in the workbook that version 0.1.0 wrote with them and in today's."""

import json
from pathlib import Path

import openpyxl
import pytest

from pipelines.intake import fill_form
from pipelines.intake.forms.form_lines import shown_columns
from pipelines.intake.forms.wording import COVER_SHEET, RUNNING_TOTAL
from pipelines.tables.catalog import all_forms
from pipelines.tables.forms import CONTACT, UNIT_WORDS
from tests.intake.reading import read, saved, seeds

RELEASED = Path(__file__).with_name("released_forms")
KINDS = sorted(path.stem for path in RELEASED.glob("*.xlsx"))


def answers(kind):
    return json.loads((RELEASED / f"{kind}.json").read_text(encoding="utf-8"))


def filled(kind, folder):
    given = answers(kind)
    contact = dict(zip((one.name for one in CONTACT), ("40000000000", "Vārds Uzvārds", "a@example.lv"), strict=True))
    fill_form(all_forms()[kind], seeds(), folder / "a.xlsx", given["cover"] | contact, given["rows"])
    return folder / "a.xlsx"


@pytest.mark.parametrize("is_released", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_a_filled_form_gives_its_answers_and_no_message(kind, is_released, tmp_path):
    intake, given = (
        read({"a.xlsx": RELEASED / f"{kind}.xlsx" if is_released else filled(kind, tmp_path)}),
        answers(kind),
    )
    assert intake.problems["message"].to_list() == []
    for name, rows in given["rows"].items():
        found = intake.tables[name].to_dicts()
        assert len(found) == len(rows)
        assert all(any((given["cover"] | row).items() & one.items() >= row.items() for one in found) for row in rows)
        assert all(one.get(column, value) == value for one in found for column, value in given["cover"].items())


@pytest.mark.parametrize("kind", all_forms())
def test_every_unit_in_a_header_has_words(kind):
    form = all_forms()[kind]
    blocks = [block for sheet in form.sheets for block in sheet.blocks]
    units = {one.unit for block in blocks for one in shown_columns(form, block) if one.name not in block.headers}
    assert units - {""} <= UNIT_WORDS.keys()


def test_a_running_total_sums_its_column_and_an_amount_typed_over_it_is_reported(tmp_path):
    book = openpyxl.load_workbook(filled("waste", tmp_path))
    sheet = book["Plūsmas - Flows"]
    assert [cell.value for cell in sheet[4]][:2] == [RUNNING_TOTAL, f"=SUM(B5:B{sheet.max_row + 1})"]
    assert sheet["B5"].value.endswith("(tonnes)")
    assert "Reģistrācijas numurs / Registration number" in [cell.value for cell in book[COVER_SHEET]["A"]]
    sheet["E4"] = 5000
    assert (sheet.title, 4) in read({"a.xlsx": saved(book)}).problems.select("sheet", "line").rows()
