import polars as pl
import pytest

from pipelines.engine.validation import Blocked
from pipelines.tables.shipped import shipped
from tests.intake.reading import errors, read
from tests.support import emitted, run

PEOPLE = """
    year,population,protein_kg,advanced_plant_percent,sludge_n_t,bod_g_day
    2018,1900000,35,,,
    2019,1900000,105,,,
    2020,1900000,35,,90000,
    2021,1900000,35,,1000,50
    2022,1880000,35,70,,
"""
PATHWAYS = """
    year,pathway,population_percent,sludge_bod_t,ch4_flared_t,ch4_energy_t
    2018,septic,100,90000,,
    2021,deep_lagoon,100,5000,1000,2000
    2022,aerobic,70,,,
    2022,aerobic_overloaded,10,,,
    2022,Septiķis,20,,,
"""
INDUSTRY = """
    year,industry,pathway,product_t,cod_t,sludge_cod_t,ch4_flared_t,effluent_n_t
    2020,fish,deep_lagoon,,1000,,500,
    2021,fish,deep_lagoon,5000,1000,,,
    2022,Piena produkti,anaerobic_reactor,100000,,190,300,60
"""
ONLY = ["wastewater"]


@pytest.fixture(scope="module")
def tables():
    return run({"people.csv": PEOPLE, "pathways.csv": PATHWAYS, "industry.csv": INDUSTRY}, only=ONLY)


PLANTS_N2O = 1.88 * 0.7 * 1.25 * 3.2
NITROGEN = 0.16 * 1.1 * 1.25 * 35


@pytest.mark.parametrize(
    ("year", "category", "gas", "tonnes"),
    [
        (2022, "5.D.1", "CH4", 1.88 * 60 * 365 * 0.6 * (0.1 * 1.25 * 0.3 + 0.2 * 0.5)),
        (2021, "5.D.1", "CH4", (1.9 * 50 * 365 * 1.25 - 5000) * 0.6 * 0.8 - 3000),
        (2022, "5.D.1", "N2O", PLANTS_N2O + (1880 * NITROGEN - PLANTS_N2O * 28 / 44) * 0.005 * 44 / 28),
        (2021, "5.D.1", "N2O", (1900 * NITROGEN - 1000) * 0.005 * 44 / 28),
        (2022, "5.D.2", "CH4", (100 * 7 * 2.7 - 190) * 0.25 * 0.8 - 300),
        (2021, "5.D.2", "CH4", 1000 * 0.25 * 0.8),
        (2022, "5.D.2", "N2O", 60 * 0.005 * 44 / 28),
    ],
)
def test_the_ipccs_equations(tables, year, category, gas, tonnes):
    assert emitted(tables, year=year, category=category, gas=gas, provisional=False) == pytest.approx(tonnes)


@pytest.mark.parametrize(
    ("code", "year", "category", "gas", "remedy"),
    [
        ("sludge_above_load", 2018, "5.D.1", "CH4", "not its own mass"),
        ("sludge_above_nitrogen", 2020, "5.D.1", "N2O", "not its own mass"),
        ("wastewater_recovery_above_generation", 2020, "5.D.2", "CH4", "generates 200 t"),
    ],
)
def test_taking_out_more_than_there_is_gives_zero_and_a_question(tables, code, year, category, gas, remedy):
    assert remedy in tables["problems"].filter("question", code=code, year=year)["message"].item()
    assert emitted(tables, year=year, category=category, gas=gas, provisional=True) == 0


def test_protein_in_grams_a_day_is_asked_about(tables):
    assert "write 38.3" in tables["problems"].filter("question", code="protein_in_grams_a_day")["message"].item()
    assert tables["emissions"].filter(method="wastewater", year=2019)["provisional"].all()
    assert tables["problems"].height == 4


def test_tables_that_cannot_be_calculated_stop_the_release():
    inbox = {
        "people.csv": "year,population,protein_kg\n2022,1880000,35",
        "pathways.csv": "year,pathway,population_percent\n2022,aerobic,70\n2022,septic,20\n2023,septic,100",
        "industry.csv": """
            year,industry,pathway,product_t,cod_t
            2022,fish,aerobic,100,
            2022,dairy,septic,100,
            2022,meat,aerobic,,
        """,
    }
    with pytest.raises(Blocked) as stopped:
        run(inbox, only=ONLY)
    assert sorted(stopped.value.problems["file", "line", "code"].rows()) == [
        ("industry.csv", 2, "no_default_for_industry"),
        ("industry.csv", 3, "no_factor_for_industrial_pathway"),
        ("industry.csv", 4, "industry_without_load"),
        ("pathways.csv", 2, "pathways_do_not_add_up"),
        ("pathways.csv", 4, "pathways_without_population"),
    ]
    assert "add up to 90%" in stopped.value.details()


def test_italys_n2o_follows_from_its_own_activity():
    """ITA-CRT-2025-V0.2, 2023, Table 5.D: 58,989,749 people, 66.7192742% on advanced plants, and 550.8556059 kt N in
    the effluent give 0.1574301 kt N2O from plants and 4.3281512 kt from effluent."""
    inbox = {
        "people.csv": "year,population,protein_kg,advanced_plant_percent\n2023,58989749,42.9676696,66.7192742",
        "effluent.csv": "year,industry,pathway,effluent_n_t\n2023,all,aerobic,550855.6059",
    }
    tables = run(inbox, only=ONLY)
    assert emitted(tables, activity="plants") == pytest.approx(157.4301, rel=1e-6)
    assert emitted(tables, activity="effluent", category="5.D.2") == pytest.approx(4328.1512, rel=1e-6)
    # From its people and protein, with none of the nitrogen that it removes with sludge, the effluent is 1.2% higher.
    assert emitted(tables, activity="effluent", category="5.D.1") == pytest.approx(4328.1512, rel=0.015)


def test_latvias_population_and_protein_give_its_reported_n2o_unfitted():
    """Against the submission of 2023, for 1992 to 2021."""
    tables = run({"people.csv": shipped("data", "examples") / "wastewater" / "population.csv"}, only=ONLY)
    reported = tables["reported_treatment"].filter(submission=2023, category="5.D.1", item="N2O")
    both = tables["emissions"].filter(method="wastewater").join(reported, on="year")
    above = both.select(100 * (pl.col("mass_t") / pl.col("reported_kt") / 1000 - 1)).to_series()
    assert (len(above), round(above.min()), round(above.max())) == (30, 3, 20)


def test_protein_is_read_in_any_spelling_of_its_unit_but_not_in_grams_a_day():
    units = ("kg", "kg/gadā", "kg/person/yr", "kg per capita per year", "g/person/day")
    intake = read(
        {f"{year}.csv": f"year,population,protein ({unit})\n{year},1880000,35" for year, unit in enumerate(units, 2020)}
    )
    assert intake.tables["wastewater_population"]["protein_kg"].to_list() == [35] * 4
    assert errors(intake, "file") == [("2024.csv",)]
