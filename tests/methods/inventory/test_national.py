import pytest

from pipelines.engine.national_template import write_national_template
from pipelines.engine.publish import draft_database
from pipelines.methods.inventory.tables.form import NATIONAL_FORM
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.catalog import find_method, tables_of
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable
from tests.intake.reading import seeds
from tests.methods.waste.test_national import history
from tests.support import run, sources, write_files

INBOX = {
    "history.csv": history({2000: 400_000, 2001: 420_000, 2002: 440_000}),
    "recovery.csv": "year,site_type,ch4_recovered_t\n2002,managed,100",
    "flows.csv": "organization,year,waste_type,treatment,tonnes\nLatvia,2022,food,composting,1000",
    "people.csv": "year,population,protein_kg\n2020,1900000,38",
    "keys.csv": """
        category,notation,gas,year
        5.A.3,NO,,
        5.A.3,IE,,2001
        5.C.2,NO,CO2,
        5.C.1,NO,,
        5.C.1,NO,,2021
    """,
}


@pytest.fixture(scope="module")
def tables():
    return run(INBOX, only=["inventory", "national_landfill"], year=2023)


@pytest.fixture(scope="module")
def ask(tables):
    with draft_database(tables) as db:
        yield lambda sql: db.execute(sql).fetchall()


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ((2021, "5.D.1", "CH4"), (3311.452751, None, "reported", True, 2023, None)),
        ((2023, "5.D.1", "CH4"), (3311.452751, None, "carried", True, 2023, 2021)),
        ((2021, "5.D.1", "N2O"), (109.663043, None, "reported", True, 2023, None)),
        ((2022, "5.B.1", "CH4"), (4, None, "calculated", False, None, None)),
        ((2023, "5.B.1", "CH4"), (4, None, "carried", True, None, 2022)),
        ((2023, "5.C.2", "CH4"), (None, "NE", "carried", True, 2023, 2021)),
        ((1995, "5.A.1", "CH4"), (None, "NO", "reported", True, 2023, None)),
        # The submission has a figure here, but landfills are always the model's.
        ((2002, "5.A.2", "CH4"), (None, "NE", "calculated", True, None, None)),
        ((2002, "5.A.3", "CH4"), (None, "NO", "calculated", False, None, None)),
        ((2001, "5.A.3", "CH4"), (None, "IE", "calculated", False, None, None)),
        ((2020, "5.C.2", "CO2"), (None, "NO", "calculated", False, None, None)),
        ((2021, "5.C.1", "CO2"), (None, "NO", "calculated", False, None, None)),
        ((1990, "5.C.1", "CO2"), (574.661812, None, "reported", True, 2023, None)),
    ],
)
def test_each_cell_comes_from_the_best_source_that_has_it(tables, cell, expected):
    row = tables["national_emissions"].filter(year=cell[0], category=cell[1], gas=cell[2])
    assert row["mass_t", "notation", "basis", "provisional", "submission", "from_year"].row(0) == pytest.approx(
        expected
    )


def test_every_year_up_to_the_reporting_year_has_every_cell(ask):
    assert ask("select min(year), max(year), count(*) from national_emissions") == [(1990, 2023, 34 * 17)]
    assert ask("from national_emissions where (mass_t is null) = (notation is null)") == []
    assert ask("from inventory_waste_tables where (value is null) = (notation is null)") == []


def test_table_5_has_the_same_figures_and_status_and_leaves_stored_carbon_out(ask):
    ours = "select year, category, gas, mass_t, notation, provisional from national_emissions"
    assert (
        ask(f"{ours} except select year, category, item, value, notation, provisional from inventory_waste_tables")
        == []
    )
    [(total,)] = ask("select sum(co2e_t) from inventory_waste_tables where year = 2002 and category = '5'")
    assert ask("select sum(co2e_t) from national_emissions where year = 2002") == [(pytest.approx(total),)]


def test_stored_carbon_is_what_never_decomposes(tables):
    """Food holds 15% of degradable carbon, of which half stays."""
    rows = tables["national_stored_carbon"].filter(year=2001)["added_co2_t", "stored_co2_t", "provisional"]
    per_tonne = 0.15 * 0.5 * 44 / 12
    assert rows.row(0) == pytest.approx((420_000 * per_tonne, 820_000 * per_tonne, False))


def test_key_categories_span_the_sector(ask):
    ranked = "select category, gas from key_categories_level where method = 'inventory' and year = 1990 and is_key"
    # Latvia reported 222, 154, 45 and 19 kt CO2e for these, and 11 for the next. This history has no landfills by then.
    assert ask(ranked) == [("5.D.1", "CH4"), ("5.D.2", "CH4"), ("5.D.1", "N2O"), ("5.B.1", "CH4")]


def test_a_figure_that_is_not_calculated_is_explained(ask):
    notes = ask("select note from provenance where method = 'inventory' and year = 2023 order by note")
    assert notes == [(f"The emissions of {year} are carried forward",) for year in (2021, 2022)]


def test_the_note_on_recovery_names_its_sites_and_years(ask):
    notes = ask("select distinct note from provenance where note_code = 'no_national_recovery'")
    assert notes == [("No national methane recovery was given for managed sites from 2000 to 2001",)]


def test_the_template_has_every_national_table():
    national = {name for name, table in tables_of(InputTable).items() if find_method(table.method).national}
    names = {block.table.name for sheet in NATIONAL_FORM.sheets for block in sheet.blocks}
    assert national - names == {"national_waste_flows", "national_biogas", "landfill_reported"}


def test_the_filled_template_reads_back_to_the_national_rows_alone(tables, tmp_path):
    folder = DataFolder.at(tmp_path).create()
    write_files(folder.inbox, INBOX | {"works.csv": INBOX["flows.csv"].replace("Latvia", "Works")})
    assert write_national_template(folder, seeds(), tmp_path / "national.xlsx") == sorted(INBOX)
    back = sources({"national.xlsx": tmp_path / "national.xlsx"})
    assert back["intake_problems"]["message"].to_list() == []
    for name, table in tables_of(InputTable).items():
        assert back[name][table.names].equals(tables[name][table.names]), name
    write_files(folder.inbox, {"people.csv": "year,population,protein_kg\n2020,many,38"})
    with pytest.raises(UserError, match="would lack"):
        write_national_template(folder, seeds(), tmp_path / "other.xlsx")
