import math

import polars as pl
import pytest

from tests.methods.waste.test_national import ANY_SIZE, CH4_PER_DECOMPOSED, generated_by_cohort, history
from tests.support import emitted, messages, run

WASTE = ["national_landfill", "waste"]
FLOWS = "organization,year,waste_type,treatment,tonnes,scenario\n"
GAS = "organization,year,origin,recovered_m3,energy_m3,flared_m3\n"
TONNES = {2018: 40_000, 2019: 90_000, 2020: 20_000, 2021: 50_000}
NATION = {"history.csv": history(TONNES), "stock.csv": "year,site_type,waste_type,ddocm_t\n2017,unmanaged,mixed,9000"}


@pytest.fixture(scope="module")
def tables():
    flows = FLOWS + (
        "A,2021,food,D1,10000,\nB,2021,food,landfill,40000,\nA,2021,paper,landfill,10000,sorted\n"
        "Late,2023,food,landfill,5000,\nHuge,2021,food,landfill,50001,\nEarly,2001,food,landfill,5,\n"
        "Gassy,2020,food,landfill,10000,\nLeaky,2020,food,landfill,10000,\n"
    )
    gas = GAS + "Gassy,2020,managed_landfill,100000,0,100000\nLeaky,2020,managed_landfill,9e6,9e6,0\n"
    return run({**NATION, "flows.csv": flows, "gas.csv": gas}, ANY_SIZE, only=WASTE)


def test_organisations_that_landfill_the_national_tonnage_generate_the_national_methane(tables):
    for site in ("managed", "unmanaged"):
        together = sum(emitted(tables, entity=name, scenario="actual", activity=site) for name in "AB")
        assert together == pytest.approx(emitted(tables, entity="Latvia", year=2021, activity=site), rel=1e-12)
    closing = tables["organization_decay"].filter(year=2021, scenario="actual")["ddocm_closing_t"].sum()
    assert closing == pytest.approx(tables["national_decay"].filter(year=2021)["ddocm_closing_t"].sum())


def test_a_what_if_on_composition_shows_in_committed_methane_only(tables):
    assert emitted(tables, entity="A", scenario="sorted") == emitted(tables, entity="A", scenario="actual")
    committed = dict(
        tables["waste_committed_methane"].filter(organization="A").select("scenario", "ch4_committed_t").rows()
    )
    assert committed == pytest.approx({"actual": 500, "sorted": 10_000 * 0.4 * 0.5 * CH4_PER_DECOMPOSED})


def test_recovery_is_subtracted_from_its_own_kind_of_site(tables):
    generated = generated_by_cohort(TONNES, 2020, 0.15, 0.185) / 2
    recovered = 100_000 * 0.5 * 0.6687 / 1000
    assert emitted(tables, entity="Gassy", source="landfill", activity="managed") == pytest.approx(
        (generated - recovered) * 0.91
    )
    assert emitted(tables, entity="Leaky", activity="managed") == 0
    assert emitted(tables, entity="Leaky", activity="unmanaged") > 0
    assert "so their emission is zero" in messages(tables, "warning", entity="Leaky")[0]


def test_a_year_past_the_history_carries_the_last_tonnage_forward_as_provisional(tables):
    national = generated_by_cohort(TONNES | {2022: 50_000}, 2023, 0.15, 0.185)
    assert emitted(tables, entity="Late", activity="managed") == pytest.approx(national * 0.1 * 0.91)
    assert set(tables["emissions"].filter("provisional", pl.col("entity") != "Leaky")["year"]) == {2023}
    assert tables["national_decay"]["year"].max() == 2021


def test_an_impossible_share_rejects_the_submission(tables):
    assert "more than the nation's 50000 t" in messages(tables, "error", entity="Huge")[0]
    assert "no landfilled tonnage for 2001" in messages(tables, "error", entity="Early")[0]
    assert not {"Huge", "Early"} & set(tables["emissions"]["entity"])


def test_an_own_history_takes_the_place_of_a_share():
    own = "organization,year,site_type,waste_type,tonnes\n" + "".join(
        f"{name},{year},managed,wood,{tonnes}\n"
        for name in ("Site", "Closed")
        for year, tonnes in ((2018, 700), (2019, 300))
    )
    stock = "organization,year,site_type,waste_type,ddocm_t\nStocked,2020,managed,paper,1000"
    flows = FLOWS + "Site,2020,wood,landfill,9e6,\nSite,2021,food,landfill,10,\nStocked,2021,food,landfill,10,\n"
    tables = run({**NATION, "own.csv": own, "own stock.csv": stock, "flows.csv": flows}, only=WASTE)
    deposits = {2018: 700, 2019: 300, 2020: 9e6}
    for entity, year in (("Site", 2020), ("Site", 2021), ("Closed", 2019)):
        expected = 0.91 * generated_by_cohort(deposits, year, 0.43, 0.03)
        assert emitted(tables, entity=entity, year=year) == pytest.approx(expected)
    assert emitted(tables, entity="Stocked") == pytest.approx(1000 * (1 - math.exp(-0.06)) * CH4_PER_DECOMPOSED * 0.91)
    assert set(tables["emissions"].filter(entity="Site")["year"]) == {2020, 2021}


def test_an_opening_stock_that_outdates_the_stand_in_still_carries_its_last_tonnage_forward():
    stock = "year,site_type,waste_type,ddocm_t\n2024,managed,mixed,300000"
    tables = run({"stock.csv": stock, "flows.csv": FLOWS + "A,2025,food,landfill,100,"}, only=WASTE)
    managed = tables["emissions"].filter(entity="Latvia", activity="managed")
    expected = 300_000 * (1 - math.exp(-0.09)) * CH4_PER_DECOMPOSED * 0.91
    assert managed.select("year", "mass_t", "provisional").rows() == [(2025, pytest.approx(expected), True)]
    unmanaged = tables["national_decay"].filter(site_type="unmanaged", year=2025)
    assert unmanaged["ddocm_deposited_t"].item() == 0
    assert emitted(tables, entity="A", activity="managed") > 0
