import io
import subprocess
import sys
import zipfile

import polars as pl
import pytest

from pipelines.intake import inbox, is_ignored
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from pipelines.tables.schema import polars_schema
from tests.intake.reading import FLOWS, HISTORY, content, errors, read, rows, warnings, workbook

FOOD, PAPER = f"{FLOWS}\nA,2023,food,D1,1", f"{FLOWS}\nA,2023,paper,D1,2"


def test_an_empty_inbox_gives_every_table_empty():
    expected = {name: polars_schema(table) for name, table in tables_of(InputTable).items() if not table.bulk}
    assert {name: frame.schema for name, frame in read({}).tables.items() if name in expected} == expected


def test_a_copy_counts_once_in_any_format():
    copy = workbook({"S": [FLOWS, ["A", 2023, "Pārtika", "landfill", 1]]})
    intake = read({"a.csv": FOOD, "b.csv": FOOD, "c.xlsx": copy})
    assert (rows(intake, "waste_flows", "file", "tonnes"), warnings(intake)) == ([("a.csv", 1)], [])


@pytest.mark.parametrize("other", [f"{FLOWS}\nA,2023,food,D1,7", f"{FOOD}\nA,2023,paper,D1,2"])
def test_files_that_disagree_are_both_named(other):
    intake = read({"a.csv": f"{FOOD}\nB,2023,food,D1,1", "b.csv": other})
    found = errors(intake, "file", "entity", "year", "fatal", "message")
    assert [one[:4] for one in found] == [("a.csv", "A", 2023, False), ("b.csv", "A", 2023, False)]
    assert all("a.csv" in one[4] and "b.csv" in one[4] for one in found)


def test_national_files_that_disagree_are_fatal():
    files = {"a.csv": f"{HISTORY}\n2001,managed,food,1", "b.csv": f"{HISTORY}\n2001,managed,food,2"}
    assert errors(read(files), "fatal") == [(True,), (True,)]


def test_parts_of_a_submission_are_joined_with_a_warning_in_any_order():
    intake = read({"a.csv": FOOD, "b.csv": PAPER})
    assert rows(intake, "waste_flows", "tonnes") == [(1,), (2,)] and len(warnings(intake)) == 1
    assert content(read({"z.csv": FOOD, "b.csv": PAPER})) == content(intake)


def test_a_repeated_key_adds_up_only_where_the_table_says_so():
    assert rows(read(f"{FOOD}\nA,2023,food,D1,1"), "waste_flows", "tonnes") == [(1,), (1,)]
    assert errors(read(f"{HISTORY}\n2001,managed,food,1\n2001,managed,food,1"), "line", "fatal") == [(3, True)]


def test_one_organisation_in_several_spellings():
    names = ["sia kenini", "Ķēniņi SIA", "SIA „Ķēniņi”", "SIA Ķēniņi", "SIA ĶĒNIŅI"]
    intake = read(FLOWS + "".join(f"\n{name},2023,food,D1,1" for name in names) + "\nSIA Kenini,2023,food,D1,x")
    assert intake.tables["waste_flows"]["organization"].to_list() == ["SIA Ķēniņi"] * 5
    assert errors(intake, "entity") == [("SIA Ķēniņi",)]


def test_another_legal_form_or_number_is_another_organisation():
    names = ["AS Rīts", "SIA Rīts", "Ferma 1 1", "Ferma 11"]
    intake = read(FLOWS + "".join(f"\n{name},2023,food,D1,1" for name in names))
    assert rows(intake, "waste_flows", "organization") == [(name,) for name in sorted(names)]
    assert ["kept apart" in message for message in warnings(intake)] == [True]


def test_a_scenario_in_two_spellings_is_one():
    table = f"{FLOWS},scenario\nA,2023,food,D1,1,Plāns\nA,2023,paper,D1,1,plans"
    assert rows(read(table), "waste_flows", "scenario") == [("Plāns",)] * 2


def test_archives_and_parquet_hold_ordinary_tables():
    packed, parquet = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("in/a.csv", FOOD)
    pl.read_csv(io.StringIO(PAPER.replace("A,", "B,"))).write_parquet(parquet)
    intake = read({"a.zip": packed.getvalue(), "b.parquet": parquet.getvalue()})
    assert rows(intake, "waste_flows", "file", "tonnes") == [("a.zip/in/a.csv", 1), ("b.parquet", 2)]


def test_a_rerun_parses_only_what_changed(tmp_path, monkeypatch):
    parsed, parse = [], inbox.parse_file
    monkeypatch.setattr(inbox, "parse_file", lambda file, *known: parsed.append(file.name) or parse(file, *known))
    files = {"a.csv": FOOD, "b.csv": f"{FLOWS}\nB,2023,food,D1,0.1\nb,2023,food,D1,x"}
    first = read(files, tmp_path)
    again = read(files, tmp_path)
    assert again.tables["waste_flows"].equals(first.tables["waste_flows"]) and again.problems.equals(first.problems)
    read(files | {"a.csv": PAPER}, tmp_path)
    assert parsed == ["a.csv", "b.csv", "a.csv"]


def test_a_damaged_cache_is_rebuilt(tmp_path):
    read(FOOD, tmp_path)
    [entry] = tmp_path.rglob("*.json")
    entry.write_bytes(entry.read_bytes()[:20])
    assert rows(read(FOOD, tmp_path), "waste_flows", "tonnes") == [(1,)]


def test_what_is_ignored():
    ignored = ["~$a.xlsx", "x/.~lock.a.ods#", "Thumbs.db", "__MACOSX/a.csv", "a.csv.crdownload", "LASIMANI.txt", "a.md"]
    assert [name for name in [*ignored, "a.txt", "readme.csv", "parts/a.csv"] if is_ignored(name)] == ignored
    assert read({"~$a.xlsx": b"\0"}).problems.is_empty()


def test_the_package_is_cheap_to_import():
    code = "import sys, pipelines.intake; sys.exit(bool({'polars', 'openpyxl'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_herd_revised_in_another_file_is_not_a_second_herd():
    files = {f"{days}.csv": f"farm,year,animal,head,grazing_days\nA,2024,dairy_cows,9,{days}" for days in (100, 120)}
    assert errors(read(files), "file", "entity") == [("100.csv", "A"), ("120.csv", "A")]


def test_a_scenario_in_a_file_of_its_own_is_ordinary():
    assert read({"a.csv": FOOD, "b.csv": f"{FLOWS},scenario\nA,2023,food,D1,5,plan"}).problems.is_empty()
