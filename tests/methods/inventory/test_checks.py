import polars as pl
import pytest

from pipelines.engine.validation import Blocked
from pipelines.tables.check_notes import describe_warning
from tests.intake.inventory.workbooks import crt, saved
from tests.support import run, sources

FLOWS = "organization,year,waste_type,treatment,tonnes,dry_matter_percent\n"
NOTES = "check_name,category,item,year,detail,note,checked_by\n"


@pytest.fixture(scope="module")
def tables():
    composted = {2018: 50_000, 2019: 50_000, 2020: 5000, 2021: 50_000}
    inbox = {
        "lva.xlsx": saved(crt(2024)),
        "recovery.csv": "year,site_type,ch4_recovered_t\n2024,managed,5000",
        "nation.csv": FLOWS
        + "".join(f"Latvia,{year},food,composting,{tonnes},\n" for year, tonnes in composted.items())
        + "Latvia,2022,food,composting,50000,16",
        "a.csv": FLOWS + "A,2021,food,composting,60000,\nA,2024,food,recycling,1,\nB,2024,food,recycling,1,",
    }
    return run(inbox, year=2024)


def flags(tables, name, **equal):
    rows = tables["inventory_checks"].filter(check_name=name, outcome="flagged", **equal)
    return rows.select("category", "item", "year", "value", "compared_with").rows()


def test_a_table_that_outranks_a_revised_workbook_is_flagged(tables):
    assert flags(tables, "workbook_differs") == [("5.A.1", "recovered", 2024, 5000, 5500)]


def test_a_slip_in_the_nations_activity_is_one_flag_and_marks_its_year(tables):
    # Food is 40% dry matter.
    assert flags(tables, "jump", year=2020) == [("5.B.1", "waste", 2020, 2000, 20_000)]
    notes = tables["provenance"].filter(note_code="open_flag", source="composting")
    assert 2020 in notes["year"] and set(notes["entity"]) == {"Latvia"}
    assert tables["national_emissions"].filter(category="5.B.1", year=2020)["provisional"].all()


def test_an_implied_factor_outside_the_ipccs_range_is_flagged(tables):
    # 4 kg CH4 a wet tonne is 25 g/kg at 16% dry matter, and table 4.1 ends at 20.
    assert flags(tables, "implied_factor") == [("5.B.1", "CH4", 2022, pytest.approx(0.025), 0.02)]


def test_a_figure_far_from_the_reported_one_is_flagged(tables):
    reported = tables["inventory_reported"].filter(submission=2023, year=2020, category="5.B.1", item="CH4")["value"]
    assert flags(tables, "model_differs", category="5.B.1", item="CH4", year=2020)[0][3:] == (20, reported.item())


def test_operators_above_the_nation_are_flagged(tables):
    assert flags(tables, "submitters_exceed", item="waste") == [("5.B.1", "waste", 2021, 60_000, 50_000)]


def test_only_a_carried_or_missing_cell_is_incomplete(tables):
    cells = tables["national_emissions"].filter(category="5.D.1", gas="CH4")
    carried = cells.filter(basis="carried")["year"].to_list()
    assert 0 < len(carried) < cells.height
    assert [row[2] for row in flags(tables, "incomplete", category="5.D.1", item="CH4")] == carried


def test_a_waste_code_is_firm_by_its_name_or_once_it_is_confirmed():
    codes = {"Named": "20 01 08", "Confirmed": "020103", "Retyped": "200302", "Open": "200303"}
    inbox = {"a.csv": FLOWS + "".join(f"{who},2024,{code},composting,100,30\n" for who, code in codes.items())}
    # Excel has dropped a leading zero, and the second note was written for another type.
    notes = NOTES + "waste_codes,,20103,,industrial_food,From a cannery,Me\nwaste_codes,,200302,,food,Seen,Me"
    emitted = run(inbox, {"check_notes.csv": notes}, only=["waste"])["emissions"].filter(method="waste")
    assert set(emitted.filter(pl.col("provisional"))["entity"]) == {"Retyped", "Open"}


def test_an_acknowledged_question_ends_until_its_figure_changes():
    def asked(tonnes, notes):
        inbox = {"a.csv": FLOWS + f"A,2024,food,recycling,{tonnes},\nA,2024,food,composting,100,"}
        tables = run(inbox, {"check_notes.csv": notes} if notes else {}, only=["waste"])
        marked = tables["emissions"].filter(entity="A")["provisional"].any()
        return tables["problems"].filter("question").to_dicts(), marked

    questions, marked = asked(3_000_000, "")
    about = map(describe_warning, questions)
    notes = NOTES + "".join(f"{a.check_name},{a.category},{a.item},{a.year or ''},{a.detail},Right,Me\n" for a in about)
    assert marked and asked(3_000_000, notes) == ([], False)
    assert asked(3_000_001, notes)[1]


def test_a_note_needs_a_name():
    with pytest.raises(Blocked) as refusal:
        sources({}, {"check_notes.csv": NOTES + "waste_codes,,200302,,mixed,Seen,"})
    assert refusal.value.problems.select("line", "field").rows() == [(2, "checked_by")]
