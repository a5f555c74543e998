import subprocess

import openpyxl
import pytest

from pipelines.intake import fill_form, write_form
from pipelines.methods.waste.tables.form import WASTE_FORM
from pipelines.tables.catalog import all_forms
from tests.intake.reading import (
    ENERGY,
    FLOWS,
    content,
    errors,
    filled_tables,
    read,
    rows,
    saved,
    seeds,
    warnings,
    workbook,
)
from tests.support import require_program

TIDY = {
    "flows.csv": f"""{FLOWS},carbon_percent
        =Ķēniņi,2023,food,composting,1935.5,
        =Ķēniņi,2023,food,landfill,690,
        =Ķēniņi,2023,food,landfill,10,
        =Ķēniņi,2023,020103,digestion,12,
        =Ķēniņi,2023,hazardous,incineration,3,27.5""",
    "energy.csv": f"""{ENERGY},bio_percent
        =Ķēniņi,2023,transport,diesel,155399,l,7
        =Ķēniņi,2023,transport,adblue,6.7,t,
        =Ķēniņi,2023,stationary,diesel,1.234,m3,""",
    "biogas.csv": """organization,year,origin,recovered_m3,energy_m3,flared_m3,ch4_percent
        =Ķēniņi,2023,managed_landfill,111000,90000,0,54""",
    "region.csv": "organization,region\n=Ķēniņi,Latgale",
}


@pytest.fixture(scope="module")
def tidy():
    return read(TIDY)


@pytest.fixture(scope="module")
def filled(tidy, tmp_path_factory):
    path = tmp_path_factory.mktemp("form") / "form.xlsx"
    tables = {name: one.drop("file", "sheet", "line", "cells") for name, one in tidy.tables.items() if "cells" in one}
    data = {name: one.drop("scenario", strict=False).to_dicts() for name, one in tables.items()}
    fill_form(WASTE_FORM, seeds(), path, {"organization": "=Ķēniņi", "year": 2023}, data)
    return path


@pytest.fixture
def book(filled):
    return openpyxl.load_workbook(filled)


def test_a_filled_form_gives_the_tidy_tables(filled, tidy):
    intake = read({"a.xlsx": filled})
    assert (content(intake), warnings(intake)) == (content(tidy), [])


@pytest.mark.parametrize("kind", all_forms())
def test_an_untouched_form_is_reported(kind, tmp_path):
    write_form(all_forms()[kind], seeds(), tmp_path / "a.xlsx")
    [(message, fatal)] = read({"a.xlsx": tmp_path / "a.xlsx"}).problems.select("message", "fatal").rows()
    assert "no figures" in message and not fatal


@pytest.mark.parametrize("kind", all_forms())
def test_every_prompt_is_in_both_languages_and_fits(kind, tmp_path):
    write_form(all_forms()[kind], seeds(), tmp_path / "form.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "form.xlsx")
    prompts = {rule.prompt for sheet in sheets for rule in sheet.data_validations.dataValidation if rule.prompt}
    assert [one for one in prompts if "\n" not in one or len(one) >= 255] == [], "see the method's tables/prompts.toml"


def test_drop_downs_offer_names_and_allow_waste_codes(book):
    [rule] = [one for one in book["Plūsmas - Flows"].data_validations.dataValidation if one.type == "list"]
    sheet, cells = rule.formula1.replace("$", "").rsplit("!", 1)
    offered = [cell.value for (cell,) in book[sheet.strip("'")][cells]]
    assert "Pārtikas atkritumi / Food" in offered and len(offered) == seeds()["waste_types"].height
    assert not rule.showErrorMessage


def test_rows_and_sheets_that_a_user_adds(book):
    sheet = book["Transports - Transport"]
    sheet.insert_rows(4)
    for at, value in enumerate(["transports", "dīzelis", "1 000,5", "litri"], 1):
        sheet.cell(4, at, value)
    sheet["C3"] = "-"
    sheet.append(["KOPĀ", None, "=SUM(C3:C9)"])
    book.create_sheet("Piezīmes", 0).append(["Gads", 1999])
    book["Titullapa"]["B6"] = "Plāns"
    found = rows(read({"a.xlsx": saved(book)}), "energy_use", "year", "scenario", "use", "carrier", "amount")
    assert [one[3:] for one in found if one[:3] == (2023, "Plāns", "transport")] == [
        ("adblue", 6.7),
        ("diesel", 1000.5),
        ("diesel", 155399),
    ]


def test_a_blank_cover_is_one_error_at_its_cell(book):
    book["Titullapa"]["B4"] = None
    intake = read({"a.xlsx": saved(book)})
    assert set(errors(intake, "sheet", "cell", "fatal")) == {("Titullapa", "B4", False)}
    assert not filled_tables(intake)


def test_a_half_filled_row_is_an_error(book):
    book["Transports - Transport"]["E3"] = 5
    assert errors(read({"a.xlsx": saved(book)}), "entity", "year", "cell") == [("=Ķēniņi", 2023, "C3")]


def test_a_deleted_header_holds_the_form_back(book):
    book["Transports - Transport"].delete_rows(2)
    assert ("=Ķēniņi", 2023) in errors(read({"a.xlsx": saved(book)}), "entity", "year")


def awkward_workbook():
    def dress(sheet):
        sheet["G2"].number_format = "0%"
        sheet["A2"].number_format = "00000"
        sheet.merge_cells("B2:B3")

    lines = [
        "organization,year,origin,recovered_m3,energy_m3,flared_m3,ch4_percent",
        [123, 2023, "digestion", "=2*50", "1 000,5", 0, 0.54],
        ["B  two", None, "digestion", 1, 1, 1, '=""'],
        ["C", 2023, "digestion", 1, 1, 1, "=1/0"],
    ]
    return workbook({"S": lines}, dress)


def test_a_formula_with_no_saved_value_is_an_error():
    found = errors(read({"a.xlsx": awkward_workbook()}), "cell", "message")
    assert [cell for cell, message in found if "no saved value" in message] == ["D2", "G3", "G4"]


@pytest.mark.parametrize("suffix", ["xlsm", "xls", "ods"])
def test_workbooks_saved_again_by_libreoffice(suffix, filled, tidy, tmp_path):
    office = require_program("soffice", "libreoffice")
    (tmp_path / "awkward.xlsx").write_bytes(awkward_workbook())
    profile = f"-env:UserInstallation={(filled.parent / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", suffix, "--outdir", tmp_path / "out"]
    subprocess.run([*command, filled, tmp_path / "awkward.xlsx"], check=True, capture_output=True, timeout=180)
    form, awkward = (read({f"a.{suffix}": tmp_path / "out" / f"{name}.{suffix}"}) for name in ("form", "awkward"))
    assert (content(form), warnings(form)) == (content(tidy), [])
    assert awkward.tables["biogas"].select(
        "organization", "year", "recovered_m3", "energy_m3", "ch4_percent"
    ).rows() == [
        ("00123", 2023, 100, 1000.5, 54),
        ("B two", 2023, 1, 1, None),
    ]
    [(cell, message)] = errors(awkward, "cell", "message")
    assert cell == "G4" and "#DIV/0!" in message


def test_a_second_form_with_a_table_emptied_is_reported(book, filled):
    del book["Plūsmas - Flows"], book["Analīzes - Analyses"]
    assert ["another form" in one for one in warnings(read({"a.xlsx": filled, "b.xlsx": saved(book)}))] == [True]


def test_text_beside_a_covers_answer_is_reported(book):
    book["Titullapa"]["C4"] = "SIA Cits"
    assert ["B4" in one for one in warnings(read({"a.xlsx": saved(book)}))] == [True]


def test_a_column_inserted_before_a_covers_answers(book, tidy):
    book["Titullapa"].insert_cols(2)
    intake = read({"a.xlsx": saved(book)})
    assert (content(intake), warnings(intake)) == (content(tidy), [])


def test_a_copy_of_a_forms_sheet_is_reported(book):
    book.copy_worksheet(book["Transports - Transport"]).title = "Kopija"
    assert ["Both count" in one for one in warnings(read({"a.xlsx": saved(book)}))] == [True]


def test_a_forms_hidden_sheet_is_reported_if_it_has_figures(book):
    for sheet in book.worksheets[1:]:
        sheet.sheet_state = "hidden"
    intake = read({"a.xlsx": saved(book)})
    assert set(intake.problems["sheet"]) == {
        sheet for table in filled_tables(intake).values() for sheet in table["sheet"]
    }
