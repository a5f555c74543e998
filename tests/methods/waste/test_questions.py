"""Gas that goes unburnt, codes that say too little, and amounts beyond the nation's."""

import polars as pl
import pytest

from tests.methods.waste.test_landfill import WASTE
from tests.methods.waste.test_national import generated_by_cohort
from tests.support import emitted, messages, run

FLOWS = """\
organization,year,waste_type,treatment,tonnes,carbon_percent,fossil_percent
Engineered,2024,food,D5,1000,,
Plain,2024,food,D1,1000,,
Sorter,2024,paper,R12D,500,,
Vague,2024,food,R3,500,,
Kiln,2024,191210,R1,1000,,
Analysed,2024,191210,R1,1000,45,60
Residue,2024,191212,R1,1000,,
Municipal,2024,200301,R1,1000,,
Buried fuel,2024,191210,D1,1000,,
Kilograms,2024,garden,composting,400000,,
Recycler,2024,paper,recycling,1500000,,
Mistyped,2042,food,landfill,10,,
"""
GAS = """\
organization,year,origin,recovered_m3,energy_m3,flared_m3,sold_m3
Vent,2024,managed_landfill,2000000,0,0,
Seller,2024,managed_landfill,2000000,0,500000,1500000
Nearly,2024,managed_landfill,2000000,1980000,0,
Keen,2024,managed_landfill,2700000,2700000,0,
Digester,2024,digestion,1000,600,0,100
Tight,2024,digestion,1000,960,0,
Litres,2024,digestion,100000000,100000000,0,
"""
SITE = dict.fromkeys(range(2010, 2024), 20_000)
GENERATED_T = generated_by_cohort(SITE, 2024, doc=0.15, k=0.185)
T_PER_M3 = 0.5 * 0.6687 / 1000


@pytest.fixture(scope="module")
def tables():
    own = "organization,year,site_type,waste_type,tonnes\n" + "".join(
        f"{name},{year},managed,food,{tonnes * times}\n"
        for name, times in {"Vent": 1, "Seller": 1, "Nearly": 1, "Keen": 1, "Heavy": 100}.items()
        for year, tonnes in SITE.items()
    )
    return run({"flows.csv": FLOWS, "gas.csv": GAS, "own.csv": own}, only=WASTE)


@pytest.mark.parametrize(("entity", "credited_m3"), [("Vent", 0), ("Seller", 2e6), ("Nearly", 1.98e6)])
def test_only_landfill_gas_that_is_used_flared_or_sold_is_credited(tables, entity, credited_m3):
    expected = 0.91 * (GENERATED_T - credited_m3 * T_PER_M3)
    assert emitted(tables, entity=entity, source="landfill") == pytest.approx(expected)


@pytest.mark.parametrize(("entity", "lost_m3"), [("Digester", 300), ("Tight", 50)])
def test_a_digester_emits_its_unused_gas_and_at_least_its_leaks(tables, entity, lost_m3):
    labels = {"entity": entity, "source": "digestion"}
    assert emitted(tables, **labels) == pytest.approx(lost_m3 * 0.54 * 0.6687 / 1000)
    assert emitted(tables, memo=True, **labels) == pytest.approx(lost_m3 * 0.35 * 1.87 / 1000)


def test_d5_is_a_landfill_and_r12d_is_pretreatment(tables):
    assert emitted(tables, entity="Engineered") == emitted(tables, entity="Plain")
    assert "R12" in messages(tables, "warning", entity="Sorter")[0]


@pytest.mark.parametrize(("entity", "words"), [("Vague", "R3A for composting"), ("Kiln", "“Carbon in wet mass”")])
def test_r3_needs_its_sub_code_and_refuse_derived_fuel_its_analysis(tables, entity, words):
    assert words in " ".join(messages(tables, "error", entity=entity))
    assert entity not in tables["emissions"]["entity"]


def test_analysed_refuse_derived_fuel_burns_its_own_carbon(tables):
    assert emitted(tables, entity="Analysed", gas="CO2", category="1.A.1.a") == pytest.approx(450 * 0.6 * 44 / 12)


@pytest.mark.parametrize(
    ("entity", "words"),
    [
        ("Vent", "2000000 m3 was not used, flared or sold"),
        ("Keen", "That is 98% of what the model generates"),
        ("Residue", "191212 is burnt as if it were mixed municipal waste"),
        ("Buried fuel", "decays here as mixed municipal waste"),
        ("Kilograms", "This gives 1600 t of methane"),
        ("Litres", "This gives 1805 t of methane"),
        ("Heavy", "2000000 t landfilled is more than the nation's 616550 t in 2010"),
        ("Heavy", "never reported more than"),
        ("Recycler", "far more than Latvia has ever landfilled"),
        ("Mistyped", "ends in 2024, long before 2042"),
    ],
)
def test_a_doubt_is_a_question_and_its_figures_are_provisional(tables, entity, words):
    assert words in " ".join(messages(tables, "warning", entity=entity, question=True))
    assert tables["emissions"].filter(pl.col("source") != "stationary", entity=entity)["provisional"].all()


@pytest.mark.parametrize("entity", ["Seller", "Nearly", "Tight", "Municipal", "Analysed", "Plain"])
def test_an_ordinary_report_gets_no_message(tables, entity):
    assert not messages(tables, "warning", entity=entity)


def test_every_category_is_one_that_the_reporting_tables_have_for_its_gas(tables):
    rows = tables["emissions"].filter(memo=False)
    assert set(rows["category"]) == {"1.A.1.a", "1.A.4.a", "5.A.1", "5.A.2", "5.B.1", "5.B.2", "5.E"}
    assert set(rows.filter(category="5.A.1")["gas"]) == {"CH4"}
