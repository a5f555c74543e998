import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.engine.publish import draft_database
from pipelines.uncertainty.simulation import Model
from tests.methods.waste.plans.samples import (
    ACTUAL,
    COMPOSTING_CO2E,
    FLOWS,
    HISTORY,
    METHODS,
    NOT_OXIDISED,
    generated,
    still_to_come,
)
from tests.methods.waste.test_national import ANY_SIZE, history
from tests.support import emitted, run

NATION = {2020: 200_000, 2021: 210_000, 2022: 220_000, 2023: 230_000}
OPERATORS = ACTUAL | {
    "nation.csv": history(NATION),
    "recovery.csv": "year,site_type,ch4_recovered_t\n2023,managed,500",
    "others.csv": FLOWS
    + "Late,2023,,garden,composting,1000,\nHauler,2024,,garden,composting,2000,Works\n"
    + "Sharer,2024,,food,landfill,23000,\nWorks,2024,more,garden,composting,6000,\n",
}
PLANNED = {
    "plans.csv": "plan,last_year,baseline\nSorting,2034,\nWells,2036,Sorting\nMoved,2030,\nWAM,2040,",
    "targets.csv": FLOWS
    + """\
SITE,2028,sorting,food,landfill,6000,
SITE,2028,sorting,food,digestion,6000,
SITE,2032,sorting,food,digestion,12000,
Late,2027,Sorting,garden,composting,1400,
Sharer,2026,Sorting,food,landfill,13000,
Sharer,2026,Sorting,food,recycling,10000,
Works,2026,Moved,garden,composting,2000,
Newcomer,2026,Moved,food,landfill,3000,
""",
    "capture.csv": "organization,year,scenario,capture_percent\nSite,2030,Wells,60",
    "national-capture.csv": "year,scenario,capture_percent\n2033,WAM,50",
    "projection.csv": "scenario,year,waste_type,tonnes\nWAM,2033,food,30000",
    "fuel.csv": "organization,year,scenario,use,carrier,amount,unit\nSite,2028,Wells,transport,diesel,2000,l",
}
YEARS = range(2024, 2037)
LEVEL = HISTORY | dict.fromkeys(YEARS, 10_000)
SORTED = HISTORY | {year: np.interp(year, [2024, 2028, 2032], [10_000, 6000, 0]) for year in YEARS}
ACTUAL_SHARE = 100_000 * 0.5 * 0.6687 / 1000 / generated(HISTORY, 2024)


@pytest.fixture(scope="module")
def tables():
    return run(OPERATORS | PLANNED, ANY_SIZE, only=METHODS)


@pytest.fixture(scope="module")
def db(tables):
    with draft_database(tables) as db:
        yield db


def site(tables, scenario, year, source, **labels):
    return emitted(tables, entity="Site", scenario=scenario, year=year, source=source, **labels)


def row(tables, table, **labels):
    return tables[table].filter(**labels).row(0, named=True)


@pytest.mark.parametrize("year", [2025, 2028, 2030, 2034])
def test_tonnes_move_in_straight_lines_and_a_row_left_out_falls_to_zero(tables, year):
    for scenario, tonnes in (("Sorting", SORTED), ("baseline", LEVEL)):
        expected = generated(tonnes, year) * (1 - ACTUAL_SHARE) * NOT_OXIDISED
        assert site(tables, scenario, year, "landfill") == pytest.approx(expected)


@pytest.mark.parametrize("year", [2027, 2036])
def test_a_plan_takes_its_baselines_waste_and_captures_a_share_of_its_gas(tables, year):
    share = np.interp(year, [2024, 2030], [ACTUAL_SHARE, 0.6])
    assert site(tables, "Wells", year, "landfill") == pytest.approx(
        generated(SORTED, year) * (1 - share) * NOT_OXIDISED
    )
    used = row(tables, "plan_recovered_methane", scenario="Wells", year=year, origin="managed_landfill")
    assert used["ch4_flared_t"] == pytest.approx(0.25 * share * generated(SORTED, year))


def test_digester_gas_follows_the_tonnes_and_fuel_follows_the_baseline_unless_given(tables):
    leaks, diesel = (site(tables, "actual", 2024, source) for source in ("digestion", "transport"))
    for plan in ("Sorting", "Wells"):
        assert site(tables, plan, 2030, "digestion") == pytest.approx(leaks * 9000 / 2000)
    assert site(tables, "Sorting", 2030, "transport") == pytest.approx(diesel)
    assert site(tables, "Wells", 2026, "transport") == pytest.approx(diesel * 0.6)


def test_a_share_of_the_national_stock_is_kept_and_only_later_deposits_change(tables):
    less = {2025: 5000, 2026: 10_000, 2027: 10_000}
    change = row(tables, "plan_years", plan="Sorting", name="Sharer", year=2028)["change_co2e_t"]
    assert change == pytest.approx(-generated(less, 2028) * NOT_OXIDISED * 28)


def test_a_new_organisation_starts_from_nothing_and_is_asked_about(tables):
    methane = emitted(tables, entity="Newcomer", scenario="Moved", year=2027)
    assert methane == pytest.approx(generated({2025: 1500, 2026: 3000}, 2027) * NOT_OXIDISED)
    assert tables["problems"].filter("question").select("code", "entity").rows() == [("plan_new_organization", "Moved")]
    assert tables["plan_summary"].filter(plan="Moved")["provisional"].all()


def test_the_summary_has_the_sum_over_the_years_and_the_methane_still_to_come(tables):
    weight = (1 - ACTUAL_SHARE) * NOT_OXIDISED * 28
    landfill = row(tables, "plan_sources", plan="Sorting", name="Vidzeme", source="landfill")
    saved = sum(generated(SORTED, year) - generated(LEVEL, year) for year in range(2025, 2035))
    assert landfill["change_co2e_t"] == pytest.approx(saved * weight)
    summary = row(tables, "plan_summary", plan="Sorting", name="Vidzeme")
    sources = tables["plan_sources"].filter(plan="Sorting", name="Vidzeme")
    assert summary["change_co2e_t"] == pytest.approx(sources["change_co2e_t"].sum())
    later = still_to_come(SORTED, 2034) - still_to_come(LEVEL, 2034)
    assert summary["later_change_co2e_t"] == pytest.approx(later * weight)
    assert (summary["first_year"], summary["last_year"]) == (2025, 2034)


def test_a_region_holds_its_share_of_an_operator_that_the_plan_leaves_alone(tables, db):
    latgale = row(tables, "plan_years", plan="Sorting", name="Latgale", year=2030)
    assert (latgale["co2e_t"], latgale["change_co2e_t"]) == pytest.approx((3000 * COMPOSTING_CO2E, 0))
    vidzeme = row(tables, "plan_years", plan="Sorting", name="Vidzeme", year=2030)
    assert (vidzeme["landfill_percent"], vidzeme["recycling_percent"]) == pytest.approx((300 / 14, 1100 / 14))
    query = "select co2e_t from waste_by_region where region = 'Vidzeme' and year = 2030 and scenario = 'Sorting'"
    assert db.sql(query).fetchall()[0][0] == pytest.approx(vidzeme["co2e_t"])


def test_waste_handed_on_counts_once_and_the_levels_add_up(tables):
    years = tables["plan_years"].filter(plan="Sorting", year=2030)
    assert years.filter(level="nation")["treated_t"].item() == pytest.approx(12_000 + 5000 + 1400 + 23_000)
    sums = years.group_by("level").agg(pl.col("co2e_t").sum())["co2e_t"]
    assert sums.max() == pytest.approx(sums.min())


def test_an_operator_that_reported_earlier_starts_earlier_beside_the_others_actual_year(tables):
    nation = row(tables, "plan_years", plan="Sorting", level="nation", year=2024)
    assert nation["change_co2e_t"] == pytest.approx(100 * COMPOSTING_CO2E)
    assert nation["treated_t"] == pytest.approx(12_000 + 5000 + 1100 + 23_000)


def test_a_what_if_keeps_the_regions_other_operators(db):
    totals = dict(
        db.sql("select scenario, co2e_t from waste_by_region where region = 'Vidzeme' and year = 2024").fetchall()
    )
    assert totals["more"] - totals["actual"] == pytest.approx(0.4 * 1000 * COMPOSTING_CO2E)


@pytest.mark.parametrize("year", [2024, 2030, 2040])
def test_the_nation_follows_the_same_rules_apart_from_the_inventory(tables, year):
    tonnes = NATION | {one: np.interp(one, [2023, 2033], [230_000, 30_000]) for one in range(2024, 2041)}
    share = np.interp(year, [2023, 2033], [500 / generated(NATION, 2023), 0.5])
    projected = row(tables, "national_projection", scenario="WAM", year=year)
    assert projected["ch4_emitted_t"] == pytest.approx(generated(tonnes, year) * (1 - share) * NOT_OXIDISED)
    assert projected["later_co2e_t"] == pytest.approx(still_to_come(tonnes, year) * (1 - share) * NOT_OXIDISED * 28)
    assert set(tables["national_projection"]["scenario"]) == {"WAM", "baseline"}
    assert "WAM" not in tables["emissions"]["scenario"]


def test_a_figure_leads_back_to_the_target_rows_on_either_side(tables):
    cited = tables["provenance"].filter(entity="Site", scenario="Sorting", year=2030, source="digestion", kind="input")
    assert {("targets.csv", 3), ("targets.csv", 4), ("plans.csv", 2)} <= set(cited.select("file", "line").rows())


def test_plans_move_no_actual_figure_and_get_no_ranges(tables):
    without = run(OPERATORS, ANY_SIZE, only=METHODS)
    kept = ~pl.col("scenario").is_in(tables["plan_scenarios"]["scenario"].implode())
    assert_frame_equal(tables["emissions"].filter(kept), without["emissions"], check_exact=True)
    for name in ("waste_submissions", "national_methane"):
        assert_frame_equal(tables[name], without[name], check_exact=True)
    assert set(Model(tables).totals["scenario"]) == {"actual", "more"}
