import polars as pl
import pytest
from openpyxl import load_workbook

from pipelines.engine.publish import draft_database
from pipelines.methods.inventory.report.outstanding import outstanding
from pipelines.methods.inventory.tables.releases import RELEASE_RECALCULATIONS
from pipelines.reports.composer import Composer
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
    "reported.csv": "party,submission,year,category,item,value\nLVA,2026,2024,5.B.1,CH4,500",
}
STEM = "national-landfill-latvia"


@pytest.fixture(scope="module")
def db():
    with draft_database(run(INBOX, only=["inventory", "national_landfill", "waste"])) as db:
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
    assert book["Table5.A"]["G14"].value == "NE"
    # Food is 40% dry matter, and the IPCC's factors on dry mass are 10 and 0.6 g/kg.
    assert treatment[1:6] == pytest.approx([0.5, 10, 0.6, 0.005, 0.0003])
    assert book["Table5"]["D10"].value == pytest.approx(methane + book["Table5.A"]["F14"].value + 0.005)
    assert book["Table5"]["D21"].value == "NE"


@pytest.mark.parametrize(("suffix", "years"), [("xlsx", "year = 2024"), ("zip", "true")])
def test_our_own_tables_read_back_to_the_same_figures(db, folder, suffix, years):
    read = sources({f"ours.{suffix}": folder / f"{STEM}.lv.{suffix}"})
    columns = "year", "category", "item", "value", "notation"
    written = db.execute(f"select {', '.join(columns)} from inventory_waste_tables where {years}").fetchall()
    back = read["inventory_cells"].select(columns).rows()
    assert {row[:3]: row[4] or row[3] for row in back} == pytest.approx({row[:3]: row[4] or row[3] for row in written})
    assert read["intake_problems"].select("severity", "question").rows() == [("warning", True)]


def test_the_page_says_what_is_still_needed_and_what_moved(folder):
    page = (folder / f"{STEM}.lv.html").read_text(encoding="utf-8")
    needed = page.partition("Kas vēl vajadzīgs")[2].partition("</table>")[0]
    assert "1990–2020, 2022–2023" in needed and "Apglabāto atkritumu sastāvs" in needed
    assert "2025. gada iesniegums pret 2023." in page and "Valsts tabulas" in page


def test_nothing_is_left_to_supply_once_the_result_is_final():
    inbox = {
        "lva.xlsx": saved(crt(2024)),
        "stock.csv": "year,site_type,waste_type,ddocm_t\n2023,managed,food,150000\n2023,unmanaged,mixed,70000",
        "composition.csv": "year,waste_type,share_percent\n2024,food,40\n2024,paper,20\n2024,plastic,40",
    }
    with draft_database(run(inbox, only=["national_landfill"])) as db:
        grid, note = outstanding(Composer(db, "en"), "Latvia")
    assert (grid.rows, note.text) == ([], "No national landfill figure is provisional.")


def test_the_page_claims_no_agreement_for_the_years_that_the_stand_in_is_inverted_from(folder):
    assert "līdz 2001. gadam aprēķināta no ziņotā metāna" in (folder / f"{STEM}.lv.html").read_text(encoding="utf-8")
