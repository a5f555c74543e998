import pytest

from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from tests.intake.reading import FLOWS, HISTORY, errors, filled_tables, read, rows, said, workbook

ROW = "2020,managed,food,5"
RECOVERY = "year,site_type,ch4_recovered_t (t)\n2023,managed,400"
PRODUCTION = "year,product,producer,fuel,mwh"


def owners(intake):
    return [name for (name,) in rows(intake, "landfill_history", "organization")]


def test_a_blank_name_is_the_name_above_it_with_one_question_for_each_name():
    names = ["A", "", "", "B", ""]
    intake = read(f"organization,{HISTORY}" + "".join(f"\n{n},{2010 + i},managed,food,5" for i, n in enumerate(names)))
    assert owners(intake) == ["A", "A", "A", "B", "B"]
    assert intake.problems.select("code", "entity", "line", "question").rows() == [
        ("name_taken_from_above", "A", 3, True),
        ("name_taken_from_above", "B", 6, True),
    ]


@pytest.mark.parametrize(
    "file",
    [
        f"Organizācija: SIA A\n{HISTORY}\n{ROW}",
        f"Organizācija: SIA A\n{HISTORY},organization\n{ROW},",
        workbook({"Info": ["Organizācija:,SIA A"], "Vēsture": [HISTORY, ROW]}),
    ],
)
def test_a_name_over_a_table_that_serves_both_owns_its_rows(file):
    intake = read(file)
    assert (owners(intake), said(intake)) == (["SIA A"], [])


def test_a_name_on_another_sheet_owns_them_with_a_question():
    intake = read(workbook({"Plūsmas": [FLOWS, "A,2023,food,D1,5"], "Vēsture": [HISTORY, ROW]}))
    assert (owners(intake), intake.problems["code"].to_list()) == (["A"], ["name_taken_from_above"])


@pytest.mark.parametrize(
    "file",
    [
        f"{HISTORY}\n{ROW}",
        f"{HISTORY},organization\n{ROW},",
        f"{HISTORY},organization\n{ROW},LATVIJA",
        f"Organizācija: Latvijas Republika\nVSIA LVĢMC dati\n{HISTORY}\n{ROW}",
        f"Avots: VSIA LVĢMC\n{HISTORY},Piezīmes\n{ROW},no SIA Getliņi",
    ],
)
def test_the_nation_signs_as_latvia_or_not_at_all(file):
    intake = read(file)
    assert (owners(intake), said(intake)) == ([None], [])


@pytest.mark.parametrize(
    ("file", "code"),
    [
        (f"Organizācija: A\n{RECOVERY}", "national_table_in_named_file"),
        ("organization,year,waste_type,share_percent\nA,2020,food,100", "national_table_in_named_file"),
        (workbook({"A": [FLOWS, "A,2023,food,D1,5"], "B": RECOVERY.splitlines()}), "national_table_in_named_file"),
        (f"{HISTORY},organization\n{ROW},A\n2021,managed,food,5,Latvija", "national_rows_in_named_file"),
        (f"Ražotājs: A\n{PRODUCTION}\n2022,heat,Latvia,coal,5", "national_rows_in_named_file"),
    ],
)
def test_a_named_file_has_no_national_row(file, code):
    intake = read(file)
    assert errors(intake, "code", "entity", "fatal") == [(code, "A", False)]
    for name, frame in filled_tables(intake).items():
        assert set(frame[tables_of(InputTable)[name].entity]) == {"A"}


@pytest.mark.parametrize(
    "files",
    [
        f"SIA Poligons\n{HISTORY}\n{ROW}",
        f"SIA Poligons\n{RECOVERY}",
        {"SIA_Poligons.csv": f"{HISTORY}\n{ROW}"},
        f"{HISTORY},Kam\n{ROW},Poligons",
        f"{HISTORY},organization\n2020,managed,food,SIA Poligons,",
        f"{HISTORY},Piezīmes\n{ROW},SIA Poligons",
        f"{HISTORY},Objekts\n{ROW},SIA Poligons",
        f"{HISTORY},organization\n{ROW},#REF!\n2021,managed,food,5,",
    ],
)
def test_rows_that_may_be_a_submitters_are_left_for_staff_and_stop_nothing(files):
    intake = read(files)
    assert (errors(intake, "code", "entity", "fatal"), filled_tables(intake)) == ([("owner_unclear", None, False)], {})


@pytest.mark.parametrize("file", ["Gads;Atkritumu veids;Daudzums, t\n2023;200301;5", "Atkritumu veids;2022\nPārtika;5"])
def test_a_nameless_faulty_table_stops_the_release_only_if_it_can_only_be_the_nations(file):
    assert errors(read(file), "code", "fatal") == [("submitters_or_national_table", False)]
    assert errors(read("year,site_type,tonnes\n2020,managed,5"), "fatal") == [(True,)]


def test_staff_may_say_that_a_title_names_no_owner():
    answer = {"reading_words.csv": "part,text,means\ntitle,SIA Poligons,harmless"}
    assert owners(read(f"SIA Poligons\n{HISTORY}\n{ROW}", reference=answer)) == [None]


def test_a_list_of_names_may_hold_the_nation_where_every_row_is_signed():
    intake = read(f"{PRODUCTION}\n2022,heat,latvija,coal,5\n2022,heat,A,coal,1")
    assert sorted(rows(intake, "energy_production", "producer")) == [("A",), ("Latvia",)]
    assert intake.problems.select("code", "entity").rows() == [("nation_listed_with_submitters", "Latvia")]


def test_a_warning_about_a_file_goes_to_its_one_submitter():
    intake = read(f"{FLOWS}\nMüller Ärm,2023,food,D1,5".encode("cp1257"))
    assert intake.problems.select("severity", "method", "entity").rows() == [("warning", "waste", "Müller Ärm")]


def test_a_warning_about_how_a_receiver_is_spelt_goes_to_the_one_who_wrote_it():
    files = {"a.csv": f"{FLOWS},handed_to\nA,2023,food,D1,5,sia bērzs", "b.csv": f"{FLOWS}\nSIA Bērzs,2023,food,D1,5"}
    assert read(files).problems.select("code", "file", "entity").rows() == [("name_respelt", "a.csv", "A")]


def test_a_total_with_no_rows_in_a_named_file_stops_nothing():
    intake = read("Organizācija: A\nyear,site_type,ch4_recovered_t (t)\nKopā,managed,400")
    assert intake.problems.select("code", "fatal").rows() == [("table_empty", False)]
