import polars as pl
import pytest
from openpyxl import load_workbook

from pipelines.engine.publish import draft_database
from pipelines.methods.inventory.tables.releases import RELEASE_RECALCULATIONS
from pipelines.releases.status.nation import list_stand_ins
from pipelines.releases.status.review import Review
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.subjects import subjects
from pipelines.reports.writing import write_reports
from pipelines.tables.schema import polars_schema
from tests.intake.inventory.workbooks import crt, saved
from tests.support import run, sources

INBOX = {
    **{f"lva-{year}.xlsx": saved(crt(year)) for year in (2021, 2024)},
    "ita.xlsx": saved(crt(2024, "ITA-CRT-2027-V1.0", "Italy", methane=500)),
    "flows.csv": """
        organization,year,waste_type,treatment,tonnes,handed_to
        Alfa,2024,food,composting,1000,
        Beta,2024,food,composting,400,Alfa
        Beta,2024,food,composting,250,
    """,
    "energy.csv": "organization,year,use,carrier,amount,unit\nAlfa,2024,stationary,grid_electricity,400,MWh",
    "nation.csv": """
        organization,year,waste_type,treatment,tonnes
        Latvia,2024,food,composting,1250
        Latvia,2024,textile,D10,90
    """,
    "people.csv": "year,population,protein_kg,advanced_plant_percent\n2024,1880000,35,70",
    "pathways.csv": "year,pathway,population_percent,ch4_flared_t\n2024,septic,100,300",
    "faulty.csv": "organization,year,waste_type,treatment,tonnes\nGamma,2024,food,composting,-5",
    "reported.csv": "party,submission,year,category,item,value\nLVA,2026,2024,5.B.1,CH4,500",
}
STEM = "national-landfill-latvia"


@pytest.fixture(scope="module")
def db():
    with draft_database(run(INBOX, only=["inventory", "national_landfill", "national_treatment", "waste"])) as db:
        yield db


@pytest.fixture(scope="module")
def folder(db, tmp_path_factory):
    moved = {"previous_release": 1, "release": 2, "method": "national_landfill", "category": "5.A.1", "gas": "CH4"}
    moved |= {"year": 2021, "change_t": 10.0, "change_co2e_t": 280.0, "national_tables_t": 280.0}
    db.register(RELEASE_RECALCULATIONS.name, pl.DataFrame([moved], schema=polars_schema(RELEASE_RECALCULATIONS)))
    folder = tmp_path_factory.mktemp("national")
    write_reports(db, folder, "lv", entity="Latvia")
    return folder


def test_a_workbook_is_recalculated_against_the_shipped_submission_before_it(db):
    rows = db.execute(
        """select previous_submission, previous, latest, change, change_percent, change_co2e_t
        from inventory_recalculations where submission = 2025 and category = '5.A'"""
    ).fetchall()
    ((submission, previous, *changes),) = rows
    assert (submission, round(previous, -2)) == (2023, 13_300)
    change = 12_500 - previous
    assert changes == pytest.approx([12_500, change, 100 * change / previous, 28 * change])
    assert db.execute("from inventory_recalculations where party = 'ITA'").fetchall() == []


def test_national_sums_count_handed_waste_once_and_no_electricity(db):
    """1,250 t composted, at the IPCC's 4 kg CH4 and 0.24 kg N2O a tonne."""
    rows = db.execute("select category, gas, mass_t, submitters, reported_t, coverage_percent from inventory_totals")
    assert rows.fetchall() == [
        ("5.B.1", "CH4", pytest.approx(5), 2, 500, pytest.approx(1)),
        ("5.B.1", "N2O", pytest.approx(0.3), 2, None, None),
    ]


def test_the_sheets_have_the_crts_cells_units_and_signs(folder):
    book = load_workbook(folder / f"{STEM}.lv.xlsx")
    landfills, treatment = ([cell.value for cell in book[name][10][1:]] for name in ("Table5.A", "Table5.B"))
    label, waste, mcf, factor, methane, flared, energy = landfills
    assert (label, waste, mcf, flared, energy) == ("5.A.1. Managed waste disposal sites", 400, None, -0.5, -5)
    assert factor == pytest.approx((methane + 5.5) / 400)
    assert [book["Table5.A"][cell].value for cell in ("H1", "H3", "D11", "C14")] == ["2024", "Latvia", 1, "NO"]
    assert book["Table5.A"]["G14"].value == "NE,NA"
    # Food is 40% dry matter, and the IPCC's factors on dry mass are 10 and 0.6 g/kg.
    assert treatment[1:6] == pytest.approx([0.5, 10, 0.6, 0.005, 0.0003])
    sector = book["Table5"]
    assert sector["D11"].value == pytest.approx(methane + book["Table5.A"]["F14"].value)
    assert sector["D10"].value == pytest.approx(sum(sector[f"D{line}"].value for line in (11, 15, 18, 21)))
    assert [sector[cell].value for cell in ("B14", "D14")] == ["5.A.3. Uncategorized waste disposal sites", "NE"]
    organic = 1.88 * 60 * 0.365
    domestic = [book["Table5.D"][cell].value for cell in ("C10", "F10", "H10", "I10", "K10")]
    assert domestic == pytest.approx([organic, 0.3, organic * 0.3 - 0.3, 1.88 * 0.7 * 1.25 * 0.0032, -0.3])


@pytest.mark.parametrize(("suffix", "years"), [("xlsx", "year = 2024"), ("zip", "true")])
def test_our_own_tables_read_back_to_the_same_figures(db, folder, suffix, years):
    read = sources({f"ours.{suffix}": folder / f"{STEM}.lv.{suffix}"})
    columns = "year", "category", "item", "value", "notation"
    written = db.execute(f"select {', '.join(columns)} from inventory_waste_tables where {years}").fetchall()
    back = read["inventory_cells"].select(columns).rows()
    assert {row[:3]: row[4] or row[3] for row in back} == pytest.approx({row[:3]: row[4] or row[3] for row in written})
    assert read["intake_problems"].select("severity", "question").rows() == [("warning", True)]


def test_the_chapter_gives_each_category_its_method_and_the_basis_of_its_figures(folder):
    page = (folder / f"{STEM}.lv.html").read_text(encoding="utf-8")
    assert all(f"5. sējums, {chapter}. nodaļa" in page for chapter in (3, 4, 5, 6))
    assert "Kā 2023. gada iesniegumā" in page and "Pārnests no 2021. gada" in page
    assert "2025. gada iesniegums pret 2023." in page


def test_a_rejected_submitter_is_named_at_the_top_and_beside_table_5(db):
    documents = Documents(Composer(db, "en"))
    [nation] = (one for one in subjects(documents.c) if one.entity == "Latvia")
    sections = {one.title: one.blocks for one in documents.report(nation).sections}
    for note in (sections["Results"][1], sections["Reporting tables"][0]):
        assert note.warning and "Gamma" in note.text
    assert "No submission was rejected" not in repr(sections)


def test_nothing_is_left_to_supply_once_the_result_is_final():
    inbox = {
        "lva.xlsx": saved(crt(2024)),
        "stock.csv": "year,site_type,waste_type,ddocm_t\n2023,managed,food,150000\n2023,unmanaged,mixed,70000",
        "composition.csv": "year,waste_type,share_percent\n2024,food,40\n2024,paper,20\n2024,plastic,40",
    }
    with draft_database(run(inbox, only=["national_landfill"])) as db:
        assert [*list_stand_ins(Review(db))] == []
        assert db.execute("select bool_or(provisional) from national_methane").fetchall() == [(False,)]


def test_the_page_claims_no_agreement_for_the_years_that_the_stand_in_is_inverted_from(folder):
    assert "līdz 2001. gadam aprēķināta no ziņotā metāna" in (folder / f"{STEM}.lv.html").read_text(encoding="utf-8")
