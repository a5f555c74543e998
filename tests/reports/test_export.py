import csv

import duckdb
import openpyxl
import polars as pl
import pytest

from pipelines.cli.report import export
from pipelines.reports.export import export_table
from pipelines.resources.releases import Releases
from pipelines.tables.errors import UserError
from tests.support import command, query

TEXTS = ["=1+1", "+371", "-x", "@a", " =b", "\t1", "#N/A", "Rīga, “centrs”\nLV", None]


@pytest.fixture
def db():
    with duckdb.connect() as db:
        db.execute("create table names as select unnest(?) as name, -1.5::double as co2e_t", [TEXTS])
        yield db


def test_csv_text_is_no_formula_and_numbers_keep_their_sign(db, tmp_path):
    export_table(db, "names", "csv", tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == ["'=1+1", "'+371", "'-x", "'@a", "' =b", "'\t1", *TEXTS[6:8], ""]
    assert {row["co2e_t"] for row in rows} == {"-1.5"}


def test_xlsx_and_parquet_keep_text_as_it_is(db, tmp_path):
    export_table(db, "names", "xlsx", tmp_path / "t.xlsx")
    _, *rows = openpyxl.load_workbook(tmp_path / "t.xlsx").active.iter_rows()
    assert [(name.value, figure.value) for name, figure in rows] == [(text, -1.5) for text in TEXTS]
    assert {name.data_type for name, _ in rows[:-1]} == {"s"}
    export_table(db, "names", "parquet", tmp_path / "t.parquet")
    assert pl.read_parquet(tmp_path / "t.parquet")["name"].to_list() == TEXTS


@pytest.mark.parametrize(
    ("rows", "complaint"), [("from range(1048576)", "1,048,576 rows"), ("select repeat('x', 32768) as wkt", "big.wkt")]
)
def test_what_a_sheet_cannot_hold_is_refused_not_cut(db, tmp_path, rows, complaint):
    db.execute(f"create view big as {rows}")
    with pytest.raises(UserError, match=complaint):
        export_table(db, "big", "xlsx", tmp_path / "big.xlsx")
    assert not list(tmp_path.iterdir())


def test_a_long_table_has_one_header_and_an_empty_one_keeps_it(db, tmp_path):
    db.execute("create view many as from range(150000); create view no_rows as from names limit 0")
    export_table(db, "many", "csv", tmp_path / "many.csv")
    assert pl.read_csv(tmp_path / "many.csv")["range"].to_list() == list(range(150_000))
    assert export_table(db, "no_rows", "csv", tmp_path / "none.csv") == 0
    assert (tmp_path / "none.csv").read_text(encoding="utf-8-sig") == "name,co2e_t\n"


def test_the_command_exports_a_view_digit_for_digit(demo_folder, tmp_path):
    done = command("export", "emission_totals", "--out", tmp_path, "--data", demo_folder.root)
    assert done.returncode == 0, done.stderr
    assert pl.read_csv(tmp_path / "emission_totals.csv", infer_schema_length=None).rows() == query(
        Releases(demo_folder).get(), "from emission_totals"
    )


@pytest.mark.parametrize(
    ("table", "style", "name", "complaint"),
    [
        ("emisions", None, "a.csv", "Nearest: emissions"),
        ("emissions", "csv", "a.xlsx", "ends in .csv"),
        ("emissions", None, "emissions.duckdb", "ends in .csv, .parquet or .xlsx"),
    ],
)
def test_mistakes_are_named(demo_folder, tmp_path, table, style, name, complaint):
    with pytest.raises(UserError, match=complaint):
        export(table, style, tmp_path / name, data=demo_folder.root)
    assert not list(tmp_path.iterdir())
