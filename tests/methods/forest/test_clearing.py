import polars as pl
import pytest

from pipelines.engine.memory import calculate
from tests.methods.forest.samples import register, summary
from tests.support import emitted, messages, run, sources

STANDS = """
objectid,nog_plat,expl_mezs,zkat,mt,s10,a10,h10,d10,g10,n10
1,2.5,2,10,4,1,60,18,19,30,0
2,1,1,10,12,3,60,18,19,30,0
3,1,1,14,4,0,0,0,0,0,0
4,0.5,0,31,0,0,0,0,0,0,0
5,1,1,10,4,1,60,18,19,1135,0
6,1,0,21,0,0,0,0,0,0,0
"""
CLEARINGS = """
project,scenario,unit,objectid,area_ha,land_use,soil
Park,A,T1,1,0.5,,
Park,A,T2,3,1,,
Park,A,,1,1,,
Park,A,T3,,0.3,settlement,
Park,B,T1,1,2,,
Bog,A,,2,1,,
Bog,Never replanted,,2,1,,
Meadow,A,T1,,2,grassland,
Meadow,A,T2,4,0.5,,
Meadow,Peat,T1,,1,grassland,organic
Yard,A,T1,,1,settlement,organic
Regrown,A,T1,3,1,,
Field,A,T1,,1,cropland,
Field,Planted,T1,,1,cropland,
Mire,A,T1,6,1,,
Unknown,A,T1,1,0.1,,
Unknown,B,T1,77,0.1,,
Set aside,A,T1,5,0.1,,
Greedy,A,T1,1,1.5,,
Greedy,A,,1,0.6,,
Nameless,A,T1,,1,,
Contrary,A,T1,1,1,grassland,
Misspelt,A,T1,1,1,,
Early,A,T1,1,1,,
Endless,A,T1,1,1,,
"""
SETTINGS = """
project,scenario,start_year,period_years,replanted_percent,replanting_year,replanting_years,risk_percent
Bog,,2030,20,50,,2,
Bog,Never replanted,,,0,,,
Regrown,,,120,100,2025,1,0
Misspelt,AA,2030,,,,,
Early,,,,,2024,,
Endless,,,200,,,,
Idle,,2030,,,,,
"""
OPEN_LAND = "project,scenario,start_year,period_years,replant_open_land\nField,Planted,2025,50,yes"
SOIL_LOSS = 82.6191 * 0.2
SETTLED = 28.9667 + 32.62 * 0.05 + 5.4136


@pytest.fixture(scope="module")
def tables():
    return run(
        {"stands.csv": register(STANDS), "clearings.csv": CLEARINGS, "settings.csv": SETTINGS, "open.csv": OPEN_LAND},
        only=["forest"],
    )


def test_a_stand_loses_its_trees_and_the_flat_pools_in_the_first_year(tables):
    trees = tables["stand_carbon"].filter(objectid="1").select(pl.col("agb_c_t") + pl.col("bgb_c_t")).item()
    lost = trees + 2 * (0.5159 + 42.5 * 0.24 + 12.1364 + SOIL_LOSS)
    assert summary(tables, "Park", "B")["carbon_loss_c_t"] == pytest.approx(lost)
    assert emitted(tables, entity="Park", scenario="B", source="clearing", year=2025) == pytest.approx(lost * 44 / 12)
    assert summary(tables, "Park", "B")["deforestation_co2e_t"] == pytest.approx(lost * 44 / 12)


def test_shared_infrastructure_is_split_evenly_between_turbines(tables):
    units = tables["forest_unit_summary"].filter(project="Park", scenario="A")
    assert dict(units["unit", "cleared_ha"].rows()) == pytest.approx({"T1": 0.5 + 1 / 3, "T2": 1 + 1 / 3, "T3": 1 / 3})
    assert units["immediate_co2e_t"][2] == pytest.approx(summary(tables, "Park", "B")["deforestation_co2e_t"] / 6)
    assert units["net_co2e_t"].sum() == pytest.approx(emitted(tables, "co2e_t", entity="Park", scenario="A"))


def test_conifers_return_as_themselves_and_the_rest_as_birch(tables):
    areas = (
        tables["forest_planted_areas"].filter(project="Park", scenario="A").group_by("species").agg(pl.sum("area_ha"))
    )
    assert dict(areas["species", "area_ha"].rows()) == pytest.approx({"pine": 1.5 * 0.42, "birch": 0.42})


def test_organic_soil_emits_until_it_is_replanted(tables):
    soil = {"entity": "Bog", "source": "cleared_soil", "column": "co2e_t"}
    by_year = [emitted(tables, **soil, scenario="A", year=year) for year in (2034, 2035, 2036, 2049)]
    assert by_year == pytest.approx([SETTLED, SETTLED * 0.75, SETTLED * 0.5, SETTLED * 0.5], rel=1e-5)
    assert emitted(tables, **soil, scenario="Never replanted") == pytest.approx(20 * SETTLED, rel=1e-5)
    assert summary(tables, "Bog", "Never replanted")["afforestation_co2e_t"] == 0


def test_clearing_is_also_given_without_the_relief_of_replanting(tables):
    bog, never = summary(tables, "Bog"), summary(tables, "Bog", "Never replanted")
    assert bog["deforestation_without_replanting_co2e_t"] == pytest.approx(never["deforestation_co2e_t"])
    assert never["deforestation_co2e_t"] - bog["deforestation_co2e_t"] == pytest.approx(SETTLED * 0.5 * 14.5, rel=1e-5)
    assert bog["offset_percent"] == pytest.approx(-100 * bog["afforestation_co2e_t"] / bog["deforestation_co2e_t"])


def test_cropland_and_bog_are_replanted_only_if_the_project_says_so(tables):
    assert summary(tables, "Field")["net_co2e_t"] == pytest.approx((5 + SOIL_LOSS) * 44 / 12)
    assert summary(tables, "Mire")["net_co2e_t"] == pytest.approx(6.39 * 44 / 12 + 50 * SETTLED, rel=1e-5)
    assert summary(tables, "Field", "Planted")["planted_ha"] == pytest.approx(0.42)


def test_grassland_and_settlement(tables):
    assert summary(tables, "Meadow")["carbon_loss_c_t"] == pytest.approx(2.5 * (6.39 + SOIL_LOSS))
    peat = emitted(tables, entity="Meadow", scenario="Peat", source="cleared_soil", gas="CO2", year=2025)
    assert peat == pytest.approx((7.9 - 6.1) * 44 / 12)
    assert [summary(tables, "Yard")[name] for name in ("cleared_ha", "net_co2e_t", "break_even_year")] == [0, 0, None]


def test_forgone_uptake_is_in_no_total(tables):
    now = tables["stand_carbon"].filter(objectid="1").select(pl.sum_horizontal(pl.col("^.*_co2_t$"))).item()
    park = summary(tables, "Park", "B")
    assert park["forgone_uptake_co2e_t"] == pytest.approx(-5 * now)
    assert park["net_co2e_t"] == pytest.approx(park["deforestation_co2e_t"] + park["afforestation_co2e_t"])


def test_break_even_is_the_year_from_which_the_balance_stays_repaid(tables):
    year = summary(tables, "Regrown")["break_even_year"]
    yearly = tables["forest_yearly"].filter(project="Regrown")
    assert yearly.height == 120
    assert yearly.filter(year=year - 1)["cumulative_co2e_t"].item() > 0
    assert yearly.filter(pl.col("year") >= year)["cumulative_co2e_t"].max() <= 0
    assert summary(tables, "Park")["break_even_year"] is None


def test_only_figures_on_the_stand_in_are_provisional(tables):
    flags = tables["emissions"].filter(entity="Park")["source", "provisional"].unique()
    assert sorted(flags.rows()) == [("afforestation", True), ("clearing", False), ("substitution", True)]
    for table in ("forest_project_summary", "forest_unit_summary", "forest_yearly"):
        flags = tables[table].filter(project="Bog")["scenario", "provisional"].unique()
        assert sorted(flags.rows()) == [("A", True), ("Never replanted", False)]
    cited = tables["provenance"].filter(entity="Park", scenario="B", source="clearing", kind="input")
    assert sorted(cited["file", "line"].rows()) == [("clearings.csv", 6), ("stands.csv", 2)]


@pytest.mark.parametrize(
    ("project", "said"),
    [
        ("Unknown", "Stand 77 is not in the register"),
        ("Set aside", "Stand 5 is set aside: an impossible basal area"),
        ("Greedy", "clears 2.1 ha of stand 1, more than its 2 ha"),
        ("Nameless", "names no stand"),
        ("Contrary", "has stand 1 as “Forest”"),
        ("Misspelt", "nothing in scenario AA"),
        ("Endless", "Shorten the period"),
        ("Early", "before the clearing"),
    ],
)
def test_a_faulty_project_is_rejected_whole(tables, project, said):
    (message,) = messages(tables, "error", entity=project)
    assert said in message
    assert project not in tables["emissions"]["entity"]
    assert project not in tables["forest_project_summary"]["project"]


def test_settings_of_no_project_are_pointed_out(tables):
    assert "not used" in messages(tables, "warning", entity="Idle")[0]


# Scenario, species and its table 20 dead wood, mineral and organic ha, then tables 3 and 8 or 9: above ground, below
# ground, dead wood, and the soil's present emission.
STUDY = [("A", 1, 42.5, 34.4, 1.3, 2015, 511, 340, -6.8), ("B", 3, 60.2, 50.8, 6.9, 3201, 810, 563, 1.0)]
TABLE_19 = {1: (9.5333, -1.5887, 0.9764), 3: (12.32, -6.2857, 1.5714)}


@pytest.fixture(scope="module")
def study():
    """Each scenario as two stands that are given the study's own pools."""
    stands, clearings = ["objectid,expl_mezs,zkat,mt,s10,a10,h10,d10,g10"], ["project,scenario,objectid,area_ha"]
    scales, pools = ["species,parameter,value,unit,source,status"], []
    for name, species, dead_wood, mineral, organic, agb, bgb, dead, soil in STUDY:
        co2, ch4, n2o = TABLE_19[species]
        gross = co2 + 1.1 + ((217 * 0.03 + ch4 * 0.97) * 28 + n2o * 265) / 1000
        scale = dead / dead_wood / (mineral + organic)
        scales.append(f"{'pine' if species == 1 else 'spruce'},dead_wood_scale,{scale},fraction,Table 3,published")
        for forest_type, area in ((4, mineral), (24, organic)):
            objectid, share = f"{name}{forest_type}", area / (mineral + organic)
            stands.append(f"{objectid},{area},10,{forest_type},{species},50,16,17,25")
            clearings.append(f"Study,{name},{objectid},{area}")
            pools.append((objectid, agb * share, bgb * share, (gross * organic - soil) * 12 / 44))
    inbox = {"stands.csv": register("\n".join(stands)), "clearings.csv": "\n".join(clearings)}
    tables = calculate(sources(inbox, {"forest_stand_factors.csv": "\n".join(scales)}), "stand_carbon")
    given = pl.DataFrame(pools, schema=["objectid", "agb_c_t", "bgb_c_t", "litter_input_c_t"], orient="row")
    tables["stand_carbon"] = tables["stand_carbon"].update(given, on="objectid")
    return calculate(tables, "forest_project_summary")


@pytest.mark.parametrize(
    ("scenario", "lost", "vegetation", "litter", "soil", "settled", "rise", "fifty_years", "replanted"),
    [("A", 3887, 19, 434, 569, 47, 53, 15_939, 15.0), ("B", 6141, 30, 700, 838, 247, 247, 30_339, 24.2)],
)
def test_tables_11_to_15(study, scenario, lost, vegetation, litter, soil, settled, rise, fifty_years, replanted):
    land = study["forest_cleared_land"].filter(scenario=scenario).select(pl.col(pl.Float64).sum()).row(0, named=True)
    found = summary(study, "Study", scenario)
    assert land["ground_vegetation_c_t"] == pytest.approx(vegetation, abs=0.6)
    assert [
        found["carbon_loss_c_t"],
        land["litter_c_t"],
        land["soil_loss_c_t"],
        land["soil_after_co2e_t"],
        land["soil_after_co2e_t"] - land["soil_before_co2e_t"],
        found["deforestation_co2e_t"],
        found["planted_ha"],
    ] == pytest.approx([lost, litter, soil, settled, rise, fifty_years, replanted], rel=0.015)
