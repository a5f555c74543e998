import pytest

from pipelines.engine.publish import draft_database
from pipelines.releases.diff import diff
from pipelines.resources.data_folder import DataFolder
from tests.support import emitted, messages, publish_files, run

INBOX = {
    "nation.csv": """
        organization,year,waste_type,treatment,tonnes,dry_matter_percent
        Latvia,2020,food,composting,280000,
        Latvija,2020,food,digestion,50000,
        Latvia,2020,plastic,D10,200,
        Latvia,2020,plastic,R1,5000,
        Latvia,2020,textile,open_burning,3000,
        Latvia,2020,food,landfill,400000,
        Latvia,2021,food,digestion,50000,
        Latvia,2021,food,open_burning,0,
        Latvia,2019,food,composting,-5,
    """,
    "gas.csv": """
        organization,year,origin,recovered_m3,energy_m3,flared_m3,ch4_percent
        Latvia,2021,digestion,1000000,1000000,0,60
        Latvia,2021,managed_landfill,1000000,1000000,0,50
    """,
    "region.csv": "organization,region\nLatvia,Vidzeme",
    "works.csv": """
        organization,year,scenario,waste_type,treatment,tonnes,handed_to
        Collector,2020,,food,collected,1500,
        Collector,2020,,food,composting,1500,Works
        Works,2020,,food,composting,5500,
        Works,2020,double,food,composting,11000,
    """,
}


@pytest.fixture(scope="module")
def tables():
    return run(INBOX, only=["inventory", "national_treatment", "waste"])


@pytest.fixture(scope="module")
def ask(tables):
    with draft_database(tables) as db:
        yield lambda sql: db.execute(sql).fetchall()


@pytest.mark.parametrize(
    ("year", "category", "gas", "tonnes"),
    [
        (2020, "5.B.1", "CH4", 280 * 4),
        (2020, "5.B.1", "N2O", 280 * 0.24),
        (2020, "5.B.2", "CH4", 50 * 0.8),
        (2020, "5.B.2", "N2O", 0),
        (2020, "5.C.1", "CO2", 200 * 0.75 * 44 / 12),
        (2020, "5.C.2", "CO2", 3000 * 0.8 * 0.5 * 0.2 * 0.58 * 44 / 12),
        (2020, "5.C.2", "CH4", 3000 * 6500e-6),
        (2020, "5.C.2", "N2O", 3000 * 0.8 * 150e-6),
        (2021, "5.B.2", "CH4", 1000 * 0.6 * 0.6687 * 0.05),
        (2021, "5.C.2", "CO2", 0),
    ],
)
def test_the_nations_flows_give_its_emissions_with_no_operator_added(tables, year, category, gas, tonnes):
    row = tables["national_emissions"].filter(year=year, category=category, gas=gas)
    assert row["mass_t", "basis"].rows() == [(pytest.approx(tonnes), "calculated")]


def test_a_calculated_figure_is_firm_unless_a_check_flags_it(tables):
    """Latvia reported about as much composting, but far more methane from digestion."""
    rows = tables["national_emissions"].filter(year=2020, gas="CH4")
    assert [rows.filter(category=code)["provisional"].item() for code in ("5.B.1", "5.B.2")] == [False, True]


def test_the_nation_is_no_organisation(tables, ask):
    assert set(tables["submissions"].filter(method="waste")["entity"]) == {"Collector", "Works"}
    assert ask("select count(*) from waste_per_tonne where organization = 'Latvia'") == [(0,)]
    assert emitted(tables, method="national_treatment", category="1.A.1.a", gas="CO2") == pytest.approx(13_750)


def test_what_belongs_in_another_table_is_pointed_there_and_not_used(tables):
    said = " ".join(messages(tables, "warning", method="national_treatment"))
    assert all(words in said for words in ("landfill_history", "landfill_recovery", "no organisation"))
    assert set(tables["national_deposits"]["basis"]) == {"stand_in"}
    assert tables["national_methane"]["ch4_recovered_t"].sum() == 0


def test_a_faulty_year_is_rejected_and_the_reported_figure_stands(tables):
    assert tables["submissions"].filter(accepted=False)["method", "year"].rows() == [("national_treatment", 2019)]
    assert set(tables["national_emissions"].filter(year=2019, category="5.B.1")["basis"]) == {"reported"}


def test_table_5b_is_in_dry_mass_and_parents_in_5c_leave_out_biogenic_co2(ask):
    rows = ask("select year, category, item, coalesce(notation, value::varchar) from inventory_waste_tables")
    cells = {row[:3]: row[3] if row[3][0] in "NI" else float(row[3]) for row in rows}
    co2 = 3000 * 0.8 * 0.5 * 0.58 * 44 / 12
    expected = {
        (2020, "5.B.1", "waste"): 112_000,
        (2020, "5.B.1.b", "waste"): "IE",
        (2020, "5.C.2", "waste"): 3000,
        (2020, "5.C.2", "CO2"): 0.2 * co2,
        (2020, "5.C.2.a", "CO2"): 0.8 * co2,
        (2020, "5.C.2.a.i", "waste"): 2400,
        (2020, "5.C.2.b.i", "CH4"): 0.2 * 19.5,
        (2020, "5.C", "CO2"): 550 + 0.2 * co2,
        (2021, "5.B.2", "ch4_energy"): 600 * 0.6687,
        (2021, "5.C.2", "waste"): "NO",
        (2021, "5.C.2", "CH4"): "NO",
    }
    assert {key: cells[key] for key in expected} == pytest.approx(expected)


def test_plain_sums_count_each_tonne_once(ask):
    assert ask("select sum(tonnes) from treated_waste") == [(5500,)]
    assert ask("select sum(co2e_t) from submitted_emissions") == [(pytest.approx(5.5 * (4 * 28 + 0.24 * 265)),)]


def test_italys_composting_and_open_burning_follow_from_its_own_activity():
    """ITA-CRT-2025-V0.2, 2023. Table 5.B: 2,434.86028 kt of dry matter, 1.4609162 kt N2O. Table 5.C, municipal waste
    burnt in the open: 5.2672455 kt in each of two rows, 0.0445082 and 0.023966 kt CH4. The IPCC takes waste for
    composting to be 40% dry matter, as food is."""
    flows = f"""
        organization,year,waste_type,treatment,tonnes
        Latvia,2023,food,composting,{2_434_860.28 / 0.4}
        Latvia,2023,mixed,open_burning,{2 * 5267.2455}
    """
    tables = run({"flows.csv": flows}, only=["national_treatment"])
    assert emitted(tables, category="5.B.1", gas="N2O") == pytest.approx(1460.9162, rel=1e-6)
    assert emitted(tables, category="5.C.2", gas="CH4") == pytest.approx(44.5082 + 23.966, rel=1e-5)


def test_the_nations_new_rows_are_put_down_to_the_national_tables(tmp_path):
    flows = "organization,year,waste_type,treatment,tonnes\n{},2024,food,composting,1000"
    old = publish_files(tmp_path, {"works.csv": flows.format("Works")})
    new = publish_files(tmp_path, {"nation.csv": flows.format("Latvia")})
    changes = diff(DataFolder.at(tmp_path), old, new).filter(measure="CO2e")
    expected = ("national_treatment", 0, pytest.approx(4 * 28 + 0.24 * 265))
    assert changes["method", "submitted_data_t", "national_tables_t"].rows() == [expected]
