"""Waste handed on, and the views that add organisations up or set them side by side."""

import polars as pl
import pytest

from pipelines.engine.publish import draft_database
from tests.methods.waste.test_landfill import GAS, NATION, TONNES, WASTE
from tests.methods.waste.test_national import ANY_SIZE, generated_by_cohort
from tests.support import emitted, messages, run

FLOWS = """\
organization,year,waste_type,treatment,tonnes,handed_to
Operator,2021,food,D1,30000,
Operator,2021,garden,composting,500,
Collector,2021,food,collected,25000,
Collector,2021,food,D1,15000,Operator
Collector,2021,food,D1,5000,
Collector,2021,garden,composting,300,Operator
Collector,2021,garden,composting,100,
Carrier,2021,food,D1,10000,Broker
Broker,2021,food,D1,10000,Operator
Hopeful,2020,garden,composting,100,Nobody
Ping,2020,garden,composting,200,Pong
Pong,2020,garden,composting,200,Ping
Generous,2020,garden,composting,900,Modest
Modest,2020,garden,composting,400,
Sharer,2019,food,D1,50000,
Site,2019,food,D1,50000,
"""
NATIONAL_T = generated_by_cohort(TONNES, 2021, doc=0.15, k=0.185)
RECOVERED_T = 100_000 * 0.5 * 0.6687 / 1000
COMPOST_CO2E_PER_T = 0.004 * 28 + 0.00024 * 265


@pytest.fixture(scope="module")
def tables():
    files = {
        "history.csv": NATION["history.csv"],
        "flows.csv": FLOWS,
        "gas.csv": GAS + "Collector,2021,managed_landfill,100000,100000,0",
        "own.csv": "organization,year,site_type,waste_type,tonnes\nSite,2018,managed,food,100",
        "energy.csv": "organization,year,use,carrier,amount,unit\nModest,2020,stationary,grid_electricity,100,MWh",
    }
    return run(files, ANY_SIZE, only=WASTE)


@pytest.fixture(scope="module")
def db(tables):
    with draft_database(tables) as opened:
        yield opened


def test_a_givers_own_figures_keep_the_waste_and_mark_its_part(tables):
    labels = {"entity": "Collector", "source": "landfill"}
    assert emitted(tables, **labels) == pytest.approx(0.91 * (0.4 * NATIONAL_T - RECOVERED_T))
    assert emitted(tables, counted_elsewhere=True, **labels) == pytest.approx(0.91 * 0.3 * NATIONAL_T)
    composted = {"entity": "Collector", "source": "composting", "gas": "CH4"}
    assert [emitted(tables, counted_elsewhere=flag, **composted) for flag in (True, False)] == pytest.approx([1.2, 0.4])


def test_sums_count_it_once_at_the_end_of_a_chain(tables, db):
    counted = tables["emissions"].filter(~pl.col("counted_elsewhere"), method="waste", year=2021)
    assert set(counted["entity"]) == {"Operator", "Collector"}
    landfill_t = 0.91 * (0.7 * NATIONAL_T - RECOVERED_T)
    expected = landfill_t * 28 + 600 * COMPOST_CO2E_PER_T + RECOVERED_T * 0.0504 * (28 + 26.5) / 1000
    assert db.sql("select co2e_t from waste_by_region where year = 2021").pl().item() == pytest.approx(expected)
    coverage = db.sql("select coverage_percent from landfill_stock_coverage where year = 2021").pl().item()
    assert coverage == pytest.approx(70)
    composted = tables["waste_circularity"].filter(year=2021, treatment="composting")
    assert composted["tonnes", "counted_t", "counted_dry_t"].sum().row(0) == pytest.approx((900, 600, 240))
    assert tables["problems"].filter(year=2021).is_empty()


@pytest.mark.parametrize("entity", ["Hopeful", "Ping", "Pong"])
def test_waste_that_no_receiver_counts_stays_with_its_giver(tables, entity):
    assert not tables["emissions"].filter(entity=entity)["counted_elsewhere"].any()
    assert "count them here" in messages(tables, "warning", entity=entity)[0]


def test_a_receiver_that_reports_less_than_it_was_handed_is_named(tables):
    assert messages(tables, "warning", entity="Generous")[0].startswith("Modest reports less")


def test_a_site_with_its_own_history_counts_against_the_nations_tonnage(tables):
    assert set(tables["problems"].filter("question", year=2019)["entity"]) == set()
    assert not tables["emissions"].filter(method="waste", year=2019)["provisional"].any()
    # Only staff see the sum, from which each could tell the other's tonnage.
    assert tables["problems"].filter(pl.col("message").str.contains("100000 t"))["entity"].to_list() == [None]


def test_emissions_per_tonne_stand_beside_those_of_the_years_other_organisations(db):
    rows = {row["organization"]: row for row in db.sql("from waste_per_tonne").pl().rows(named=True)}
    modest = rows["Modest"]
    assert modest["co2e_t_per_t"] == pytest.approx(COMPOST_CO2E_PER_T + 42.152 / 400)
    assert (modest["peers"], modest["rank"], modest["main_treatment"]) == (4, 5, "composting")
    assert [modest["peer_median_t_per_t"], modest["alike_median_t_per_t"]] == pytest.approx([COMPOST_CO2E_PER_T] * 2)
    assert (rows["Collector"]["handled_t"], rows["Operator"]["handled_t"]) == (25_000, 30_500)
    assert rows["Site"]["peer_median_t_per_t"] == rows["Sharer"]["co2e_t_per_t"]
