import math

import polars as pl
import pytest

from tests.methods.waste.test_landfill import FLOWS, NATION, TONNES, WASTE
from tests.methods.waste.test_national import ANY_SIZE, CH4_PER_DECOMPOSED, generated_by_cohort
from tests.support import ask, emitted, messages, run

OWN = {2018: 700, 2019: 300}
ROWS = """\
Share,2020,food,landfill,4000,
Share,2021,food,landfill,5000,
Share,2020,food,landfill,2000,half
Share,2021,food,landfill,2500,half
Share,2021,food,composting,5000,none
Share,2021,food,landfill,0,zero
Share,2021,food,landfill,60000,vast
Share,2030,food,landfill,1,plan
Newcomer,2021,food,composting,5000,
Newcomer,2021,food,landfill,5000,landfilling
Planner,2021,food,landfill,10000,plan
Planner,2022,food,landfill,0,plan
Site,2020,wood,landfill,900,
Site,2021,wood,landfill,800,
Site,2022,wood,landfill,700,
Site,2021,wood,landfill,100,less
Site,2022,wood,landfill,50,less
Site,2023,wood,landfill,20,less
Site,2020,wood,landfill,100,gap
Site,2022,wood,landfill,100,gap
Closed,2020,wood,landfill,100,reopened
"""
FOOD_CH4_PER_T = 0.15 * 0.5 * (1 - math.exp(-0.185)) * CH4_PER_DECOMPOSED * 0.91


@pytest.fixture(scope="module")
def tables():
    own = "organization,year,site_type,waste_type,tonnes\n" + "".join(
        f"{name},{year},managed,wood,{tonnes}\n" for name in ("Site", "Closed") for year, tonnes in OWN.items()
    )
    return run({**NATION, "own.csv": own, "flows.csv": FLOWS + ROWS}, ANY_SIZE, only=WASTE)


def managed(tables, entity, year, scenario):
    return emitted(tables, entity=entity, year=year, scenario=scenario, source="landfill", activity="managed")


def national(year, tonnes=TONNES):
    return 0.91 * generated_by_cohort(tonnes, year, doc=0.15, k=0.185)


@pytest.mark.parametrize("scenario", ["none", "zero", "vast"])
def test_a_what_if_keeps_the_actual_share_of_the_past(tables, scenario):
    assert managed(tables, "Share", 2021, scenario) == pytest.approx(0.1 * national(2021))
    shares = tables["organization_decay"].filter(organization="Share", scenario=scenario)["national_share"]
    assert shares.to_list() == pytest.approx([0.1, 0.1])


def test_halving_a_year_saves_nothing_in_it_but_halves_its_committed_methane(tables):
    saved = "select change_co2e_t from waste_scenarios where scenario = 'half' and year = 2020"
    assert ask(tables, saved) == [(0,)]
    committed = tables["waste_committed_methane"].filter(organization="Share", year=2020)
    assert dict(committed["scenario", "ch4_committed_t"].rows()) == pytest.approx({"actual": 200, "half": 100})


def test_the_next_year_of_a_what_if_lacks_the_methane_of_what_it_did_not_landfill(tables):
    assert managed(tables, "Share", 2021, "half") == pytest.approx(0.1 * national(2021) - 2000 * FOOD_CH4_PER_T)


def test_starting_to_landfill_brings_no_share_of_the_past(tables):
    assert managed(tables, "Newcomer", 2021, "landfilling") == 0
    assert tables["waste_committed_methane"].filter(organization="Newcomer")["ch4_committed_t"].item() == 250


def test_a_plan_keeps_the_latest_actual_share_and_adds_no_national_year(tables):
    expected = national(2030, TONNES | dict.fromkeys(range(2022, 2030), 50_000))
    assert managed(tables, "Share", 2030, "plan") == pytest.approx(0.1 * expected)
    assert tables["emissions"].filter(entity="Share", year=2030)["provisional"].all()
    assert tables["national_decay"]["year"].max() == 2021


def test_with_no_actual_year_a_what_if_takes_the_share_of_its_first(tables):
    for year in (2021, 2022):
        assert managed(tables, "Planner", year, "plan") == pytest.approx(0.2 * national(year))


@pytest.mark.parametrize(
    ("scenario", "year", "deposits"),
    [
        ("less", 2021, {2020: 900}),
        ("less", 2023, {2020: 900, 2021: 100, 2022: 50}),
        ("gap", 2022, {2020: 100}),
        ("actual", 2022, {2020: 900, 2021: 800}),
    ],
)
def test_with_its_own_history_a_what_if_builds_on_its_own_earlier_years(tables, scenario, year, deposits):
    expected = 0.91 * generated_by_cohort(OWN | deposits, year, doc=0.43, k=0.03)
    assert managed(tables, "Site", year, scenario) == pytest.approx(expected)


def test_only_a_what_if_that_skips_a_year_is_warned_of_it(tables):
    [said] = messages(tables, "warning", entity="Site")
    assert "“gap” skips from 2020 to 2022" in said


def test_a_what_if_neither_rejects_nor_hides_nor_questions_the_actual_years(tables):
    assert "more than the nation's" in messages(tables, "warning", entity="Share")[0]
    actual = tables["emissions"].filter(pl.col("year") <= 2021, scenario="actual")
    assert not actual["provisional"].any()
    assert set(actual.filter(entity="Closed")["year"]) == {2018, 2019}
