"""The register through the whole intake."""

import io
import subprocess

import openpyxl
import polars as pl
import pytest

from pipelines.intake import read_inbox, read_seeds
from pipelines.intake.register import bulk, bulk_sheets
from tests.intake.register_samples import CSV, EXPECTED, layer_files, read, seven_zipped, stands, stored, values, zipped


def workbook(change=lambda sheet: None):
    """The stands from B3 on, under a title."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Nogabali"
    sheet["B1"] = "Meža valsts reģistrs"
    sheet.append([])
    for row in (stands().columns, *stands().rows()):
        sheet.append([None, *row])
    change(sheet)
    book.save(data := io.BytesIO())
    return data.getvalue()


def parquet():
    stands().write_parquet(data := io.BytesIO())
    return data.getvalue()


def old_layout():
    return (
        stands()
        .with_columns(id=pl.col("objectid").cast(pl.Float64))
        .rename({"objectid": "objectid_1"})
        .rename(str.upper)
    )


SHIPMENTS = {
    "s.csv": lambda _: {"s.csv": CSV},
    "lv.csv": lambda _: {"lv.csv": CSV.replace(",", ";").replace(".", ",").encode("cp1257")},
    "s.xlsx": lambda _: {"s.xlsx": workbook()},
    "s.parquet": lambda _: {"s.parquet": parquet()},
    "s.shp": lambda folder: layer_files(folder, "s.shp", crs="EPSG:10306"),
    "old.zip/s.shp": lambda folder: {"old.zip": zipped(layer_files(folder, "s.shp", frame=old_layout()))},
    "new.7z/s.shp": lambda folder: {"new.7z": seven_zipped(layer_files(folder, "s.shp"))},
    "s.gpkg": lambda folder: layer_files(folder, "s.gpkg", crs="EPSG:32635"),
}


@pytest.fixture(scope="module")
def seeds():
    return read_seeds().tables


def test_every_format_in_one_inbox_gives_the_same_rows(tmp_path, seeds):
    files = {name: data for make in SHIPMENTS.values() for name, data in make(tmp_path).items()}
    intake = read_inbox(stored(tmp_path, files), seeds, tmp_path / "cache")
    assert intake.problems.filter(~pl.col("message").str.contains("five tree elements")).rows() == []
    assert sorted(source.name for source in intake.bulk) == sorted(SHIPMENTS)
    for source in intake.bulk:
        rows, problems = bulk.read_bulk(source)
        assert (source.name, values(rows), problems.height) == (source.name, EXPECTED, 0)
    assert read_inbox(stored(tmp_path, files), seeds, tmp_path / "cache").bulk == intake.bulk


def test_a_register_that_cannot_be_opened_is_reported_and_stops_nothing(tmp_path, seeds):
    files = {
        "s.xlsx": workbook()[:3000],
        "s.gpkg": layer_files(tmp_path, "s.gpkg")["s.gpkg"][:5000],
        "s.parquet": "PAR1",
    }
    intake = read_inbox(stored(tmp_path, files), seeds)
    assert intake.problems.select("file", "severity", "fatal").rows() == [
        (name, "error", False) for name in sorted(files)
    ]
    assert intake.bulk == ()


@pytest.mark.parametrize(
    ("owner", "sheets", "codes"), [("", ["Nogabali"], []), ("A", [], ["national_table_in_named_file"])]
)
def test_another_sheet_is_still_read_and_a_submitter_on_it_keeps_the_stands_out(tmp_path, seeds, owner, sheets, codes):
    def add_history(sheet):
        history = sheet.parent.create_sheet("Atkritumi")
        history.append(["organization", "year", "waste_type", "site_type", "tonnes"])
        history.append([owner, 2023, "food", "managed", 10])

    intake = read_inbox(stored(tmp_path, {"s.xlsx": workbook(add_history)}), seeds)
    assert [source.sheet for source in intake.bulk] == sheets
    assert intake.tables["landfill_history"]["tonnes"].to_list() == [10]
    assert intake.problems.filter(severity="error")["code"].to_list() == codes


def test_a_sheet_keeps_its_line_numbers_and_digits(tmp_path, monkeypatch):
    def retype(sheet):
        sheet["B4"], sheet["M5"], sheet["M6"], sheet["B8"], sheet["E8"] = 1001, 1.234, "0,5", "Kopā", 2

    monkeypatch.setattr(bulk_sheets, "BATCH_ROWS", 4)
    rows, _ = read(tmp_path, {"s.xlsx": workbook(retype)})
    assert rows.select("objectid", "g10", "line", "fault").rows() == [
        ("1001", 10.25, 4, None),
        ("1002", 1.234, 5, None),
        ("1003", 0.5, 6, None),
    ]


@pytest.mark.parametrize(("cell", "shown"), [("#REF!", "#REF!"), ("=1+1", "#FORMULA!"), (True, "True")])
def test_an_error_in_a_sheet_is_a_fault(tmp_path, cell, shown):
    rows, _ = read(tmp_path, {"s.xlsx": workbook(lambda sheet: sheet.cell(5, 13, cell))})
    assert rows.select("g10", "fault", "line").row(1) == (None, f'g10: "{shown}"', 5)


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    assert values(read(tmp_path, {"s.xlsx": workbook(lambda sheet: sheet.merge_cells("G4:G5"))})[0]) == EXPECTED


def test_a_merged_area_is_not_counted_for_each_of_its_rows(tmp_path):
    rows, _ = read(tmp_path, {"s.xlsx": workbook(lambda sheet: sheet.merge_cells("E4:E5"))})
    assert rows["nog_plat"].to_list() == [1.81, None, 0.08]


def test_a_stray_far_cell_does_not_fill_the_memory(tmp_path):
    assert values(read(tmp_path, {"s.xlsx": workbook(lambda sheet: sheet.cell(60_000, 16_384, "x"))})[0]) == EXPECTED


def test_a_sheet_saved_by_libreoffice(tmp_path):
    (tmp_path / "s.xlsx").write_bytes(workbook(lambda sheet: sheet.cell(5, 13, "=1/0")))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--convert-to", "ods", "s.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    rows, _ = read(tmp_path, {"s.ods": (tmp_path / "s.ods").read_bytes()})
    assert values(rows) == EXPECTED | {"g10": [10.25, None, 0], "fault": [None, 'g10: "#DIV/0!"', None]}
