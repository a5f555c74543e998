import pytest

from pipelines.methods.waste.tables.form import TYPES
from tests.support import emitted, messages, run

FLOWS = """
organization,year,waste_type,treatment,tonnes,carbon_percent,fossil_percent,dry_matter_percent
Compost,2023,191213,R3A,1000,,,
Compost,2023,mixed,C6,4000,,,
Compost,2023,paper,R3B,2000,,,
Compost,2023,mixed,R12,700,,,
Kiln,2023,textile,R1,100,,,
Kiln,2023,industrial_rubber,R1,100,,,
Kiln,2023,hazardous,R1,100,30,90,
Unanalysed,2023,refuse_derived_fuel,R1,100,,,
Unanalysed,2023,food,composting,100,,,
Bonfire,2023,wood,D9,30,,,
Bonfire,2023,wood,collected,20,,,
Incinerator,2023,hazardous,D10,1500,,,
Unmetered,2023,food,digestion,1000,,,
Digester,2023,food,digestion,1000,,,
""" + "".join(
    f"Every type,2023,{name},{treatment},10,{'5,5,50' if name == 'hazardous' else ',,'}\n"
    for name in TYPES.split()
    for treatment in ("landfill", "composting", "incineration")
)
GAS = """
organization,year,origin,recovered_m3,energy_m3,flared_m3,ch4_percent,co2_percent,leak_percent
Digester,2023,digestion,1000,600,300,,,
Measured,2023,digestion,1000,900,200,60,38,2
"""


@pytest.fixture(scope="module")
def tables():
    return run({"flows.csv": FLOWS, "gas.csv": GAS}, only=["waste"])


def test_composting_of_separated_biowaste(tables):
    assert emitted(tables, entity="Compost", gas="CH4", activity="food") == pytest.approx(2)
    assert emitted(tables, entity="Compost", gas="N2O") == pytest.approx(0.24)
    assert emitted(tables, entity="Compost", memo=True) == pytest.approx(1000 * 0.4 * 0.44)


@pytest.mark.parametrize(
    ("waste_type", "fossil_c", "biogenic_c", "n2o_g"),
    [("textile", 8, 32, 50), ("industrial_rubber", 17, 39, 100), ("hazardous", 27, 3, 100)],
)
def test_incineration_on_dry_wet_and_analysed_carbon(tables, waste_type, fossil_c, biogenic_c, n2o_g):
    labels = {"entity": "Kiln", "activity": waste_type}
    assert emitted(tables, gas="CO2", **labels) == pytest.approx(fossil_c * 44 / 12)
    assert emitted(tables, gas="CO2", memo=True, **labels) == pytest.approx(biogenic_c * 44 / 12)
    assert emitted(tables, gas="N2O", **labels) == pytest.approx(100 * n2o_g / 1e6)


def test_refuse_derived_fuel_needs_an_analysis_and_its_whole_submission_waits(tables):
    assert len(messages(tables, "error", entity="Unanalysed", line=9)) == 2
    assert "Unanalysed" not in tables["emissions"]["entity"]


def test_hazardous_waste_in_an_incinerator_takes_the_ipccs_default_and_is_provisional(tables):
    labels = {"entity": "Incinerator", "category": "5.C.1"}
    assert emitted(tables, gas="CO2", provisional=True, **labels) == pytest.approx(1500 * 0.275 * 44 / 12)
    assert emitted(tables, gas="CH4", **labels) == pytest.approx(1500 * 0.2e-6)
    assert messages(tables, "warning", entity="Incinerator") == []


def test_digestion_is_estimated_from_its_tonnes_only_where_no_gas_is_metered(tables):
    assert emitted(tables, entity="Unmetered", category="5.B.2") == pytest.approx(0.8)
    assert tables["emissions"].filter(entity="Digester", activity="food").is_empty()


def test_all_26_types_can_be_landfilled_composted_and_burnt(tables):
    for source in ("composting", "incineration"):
        assert tables["emissions"].filter(entity="Every type", source=source)["activity"].n_unique() == 26
    assert emitted(tables, entity="Every type", source="landfill") > 0


def test_circularity_is_a_share_of_what_was_collected_and_leaves_r12_out(tables):
    shares = tables["waste_circularity"].filter(organization="Compost").select("treatment", "share_percent")
    assert dict(shares.rows()) == {"composting": 25, "recycling": 50}
    assert "R12" in messages(tables, "warning", entity="Compost")[0]


def test_doubtful_flows_warn_and_stay_accepted(tables):
    warned = " ".join(messages(tables, "warning", entity="Bonfire"))
    assert "outside the method" in warned
    assert "treated (30 t) than collected (20 t)" in warned
    assert tables["submissions"].filter(entity="Bonfire")["accepted"].all()


def test_leaks_flares_and_own_use(tables):
    assert emitted(tables, entity="Digester", activity="leaks") == pytest.approx(0.54 * 0.6687 * 0.05)
    assert emitted(tables, entity="Digester", activity="leaks", memo=True) == pytest.approx(0.35 * 1.87 * 0.05)
    for source, thousand_m3 in (("flare", 0.3), ("stationary", 0.6)):
        tj = thousand_m3 * 0.54 * 0.6687 * 0.0504
        assert emitted(tables, entity="Digester", source=source, memo=True) == pytest.approx(tj * 54.6)
        assert emitted(tables, entity="Digester", source=source, gas="CH4") == pytest.approx(tj / 1000)
    assert emitted(tables, entity="Measured", source="digestion") == pytest.approx(0.6 * 0.6687 * 0.02)
    assert "More gas was burnt" in messages(tables, "warning", entity="Measured")[0]
    recovered = tables["waste_recovered_methane"].filter(organization="Measured")
    assert recovered["co2e_t"].item() == pytest.approx(0.6 * 0.6687 * 28)


@pytest.fixture(scope="module")
def analysed():
    flows = """
        organization,year,waste_type,treatment,tonnes,carbon_percent,dry_matter_percent
        Mixed,2023,mixed,R1,1000,20,
        Mixed,2023,mixed,R1,500,10,
        Dried,2023,textile,R1,100,,40
    """
    gas = """
        organization,year,origin,recovered_m3,energy_m3,flared_m3,ch4_percent
        No methane,2023,digestion,1000,1000,0,0
        No gas,2023,digestion,0,0,0,0
    """
    composition = "year,waste_type,share_percent\n2023,food,50\n2023,plastic,10\n2023,glass,40"
    return run({"flows.csv": flows, "gas.csv": gas, "composition.csv": composition}, only=["waste"])


def test_the_measured_carbon_of_mixed_waste_is_as_fossil_as_the_carbon_of_its_parts(analysed):
    food_c, plastic_c = 0.5 * 0.4 * 0.38, 0.1 * 0.75
    co2_per_c = 250 * 44 / 12 / (food_c + plastic_c)
    assert emitted(analysed, entity="Mixed", gas="CO2") == pytest.approx(plastic_c * co2_per_c)
    assert emitted(analysed, entity="Mixed", gas="CO2", memo=True) == pytest.approx(food_c * co2_per_c)


def test_dry_matter_that_incineration_does_not_use_is_warned_of(analysed):
    assert "Carbon in wet mass" in messages(analysed, "warning", entity="Dried", field="dry_matter_percent")[0]


def test_recovered_gas_with_no_methane_is_rejected(analysed):
    assert "blank" in messages(analysed, "error", entity="No methane", field="ch4_percent")[0]
    assert not messages(analysed, "error", entity="No gas")


def test_mixed_waste_needs_an_analysis_in_years_when_the_composition_holds_hazardous_waste():
    flows = """
        organization,year,waste_type,treatment,tonnes,carbon_percent,fossil_percent
        Burnt,2023,mixed,R1,100,,
        Composted,2023,mixed,R3A,100,,
        Half analysed,2023,mixed,R1,100,30,
        Analysed,2023,mixed,R1,100,30,40
        Earlier,2022,mixed,R1,100,,
    """
    composition = "year,waste_type,share_percent\n2022,food,100\n2023,food,99\n2023,hazardous,1"
    tables = run({"flows.csv": flows, "composition.csv": composition}, only=["waste"])
    errors = tables["problems"].filter(severity="error", file="flows.csv")
    assert sorted(errors["line", "field"].rows()) == [
        (3, "dry_matter_percent"),
        (4, "fossil_percent"),
    ]
    assert errors["message"].str.contains("“Mixed waste” holds “Hazardous waste”").all()
    assert set(tables["emissions"].filter(method="waste")["entity"]) == {"Burnt", "Analysed", "Earlier"}
    assert emitted(tables, entity="Analysed", gas="CO2") == pytest.approx(100 * 0.3 * 0.4 * 44 / 12)
