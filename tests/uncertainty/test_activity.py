import pytest

from pipelines.uncertainty.sample import list_variables
from tests.support import emitted, run

INBOX = {
    "energy.csv": """
        organization,year,use,carrier,amount,unit,bio_percent
        SIA Ābele,2023,stationary,diesel,1,t,
        SIA Ābele,2023,transport,gasoline,2,t,5
        SIA Ābele,2024,stationary,diesel,3,t,
        Beta,2023,stationary,diesel,4,t,
    """,
    "history.csv": "year,site_type,waste_type,tonnes\n2020,managed,food,1000",
    "ranges.csv": """
        Subjekts;Gads;Tabula;Kolonna;Pozīcija;Nenoteiktība, %
        visi;;Energoresursu patēriņš;;;10
        abele sia;;energy_use;;Dīzeļdegviela;2,5
        SIA Ābele;2024;energy_use;;;20
        all;;energy_use;Bio share;;50
        Latvija;;landfill_history;;;30
    """,
    "faulty.csv": """
        entity,year,table,column,item,uncertainty_percent
        Beta,,energy_uses,,,5
        Beta,,energy_use,amont,,5
        Betta,,energy_use,,,5
        Beta,,energy_use,,deisel,5
        Beta,2019,energy_use,,,5
        Beta,2023,energy_use,,,many
        Beta,,biogas,,,5
        Beta,,stands,,,5
        Beta,2023,energy_use,bio_percent,,5
        Gamma,,energy_use,,,150
        Beta,,energy_use,,diesel,70
    """,
    "twice.csv": "entity,table,uncertainty_percent\nLatvia,Landfill history,40",
}


@pytest.fixture(scope="module")
def tables():
    return run(INBOX, only=["waste", "national_landfill", "uncertainty"])


def test_the_most_specific_line_holds_for_each_cell(tables):
    varied = {
        (one.table, column, tables[one.table][column][row]): round(one.spread.upper - 1, 3)
        for one in list_variables(tables, reached=())
        for column, rows in one.cells.items()
        for row in rows
        if tables[one.table][column][row]
    }
    assert varied == {
        ("energy_use", "amount", 1): 0.025,
        ("energy_use", "amount", 2): 0.1,
        ("energy_use", "amount", 3): 0.2,
        ("energy_use", "amount", 4): 0.1,
        ("energy_use", "bio_percent", 5): 0.5,
        ("landfill_history", "tonnes", 1000): 0.3,
    }


@pytest.mark.parametrize(
    ("file", "line", "severity", "said"),
    [
        ("faulty.csv", 2, "error", "The nearest are: energy_use"),
        ("faulty.csv", 3, "error", "The nearest are: amount"),
        ("faulty.csv", 4, "error", "The nearest are: Beta"),
        ("faulty.csv", 5, "error", "The nearest are: diesel"),
        ("faulty.csv", 6, "error", "No figure in energy_use"),
        ("faulty.csv", 7, "error", '"many"'),
        ("faulty.csv", 8, "warning", "No file holds the table biogas"),
        ("faulty.csv", 9, "error", "not a table that draws can vary"),
        ("faulty.csv", 10, "error", "No figure in energy_use"),
        ("faulty.csv", 11, "error", "100"),
        ("twice.csv", 2, "error", "ranges.csv:6 is about the same figures"),
    ],
)
def test_a_line_that_matches_nothing_is_reported(tables, file, line, severity, said):
    found = tables["problems"].filter(file=file, line=line, severity=severity, fatal=False)
    assert said in found["message"].item()


def test_faulty_ranges_reject_no_submission(tables):
    assert tables["submissions"]["accepted"].all()
    assert set(tables["submissions"]["method"]) == {"waste"}
    assert emitted(tables, entity="Beta", gas="CO2") == pytest.approx(4 * 43.0 * 74.1 / 1000)
