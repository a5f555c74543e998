"""Where each national year comes from: the inbox, a workbook, the stand-in, or the submitters."""

import math

import polars as pl
import pytest

from pipelines.engine.validation import Blocked
from tests.methods.waste.test_landfill import FLOWS, TONNES, WASTE
from tests.methods.waste.test_national import (
    ANY_SIZE,
    CH4_PER_DECOMPOSED,
    NATIONAL,
    REPORTED_UNMANAGED,
    STOCK,
    generated_by_cohort,
    history,
)
from tests.support import emitted, messages, run

RECOVERY = "year,site_type,ch4_recovered_t\n"
YEARLY = "year,site_type,parameter,value,unit,source,status\n"
CELLS = """\
party,submission,year,category,item,value,notation
LVA,2025,1995,5.A.1,waste,,NO
LVA,2025,1995,5.A.2,waste,400000,
LVA,2025,1995,5.A.2,mcf,0.4,
LVA,2025,1995,5.A.3,waste,200000,
LVA,2025,1995,5.A.3,mcf,0.7,
LVA,2025,1996,5.A.2,waste,,NE
LVA,2025,2021,5.A,CH4,14000,
LVA,2025,2021,5.A.1,waste,500000,
LVA,2025,2021,5.A.1.a,waste,400000,
LVA,2025,2021,5.A.1.a,mcf,1,
LVA,2025,2021,5.A.1.b,waste,100000,
LVA,2025,2021,5.A.1.b,mcf,0.5,
LVA,2025,2021,5.A.1,ch4_flared,1000,
LVA,2025,2021,5.A.1,ch4_energy,3000,
LVA,2025,2021,5.A.1.a,ch4_energy,3000,
LVA,2025,2021,5.A.2,waste,,"NO,NA"
LVA,2024,2020,5.A.1,waste,999999,
LVA,2024,2020,5.A,CH4,15000,
LVA,2026,2021,3B1a,NH3,5,
ITA,2027,2019,5.A.1,waste,9000000,
ITA,2027,2019,5.A,CH4,500000,
"""
# The stand-in's composition, times the IPCC's DOC of food, paper, textile (for rubber) and wood.
MIXED_DOC = (46.7 * 0.15 + 6.1 * 0.4 + 3.6 * 0.24 + 2.4 * 0.43) / 100.2


def deposited(tables, year, column="tonnes", **labels):
    return tables["national_deposits"].filter(year=year, **labels)[column].sum()


def recovery(tables):
    rows = tables["national_methane"].filter(site_type="managed")["year", "ch4_recovered_t", "recovery_basis"]
    return {year: (tonnes, basis) for year, tonnes, basis in rows.rows()}


@pytest.fixture(scope="module")
def from_workbooks():
    return run({"cells.csv": CELLS}, only=NATIONAL)


@pytest.mark.parametrize(("year", "tonnes", "mcf"), [(1995, 600_000, 0.5), (2021, 500_000, 0.9)])
def test_latvias_latest_submission_supplies_tonnes_and_mcf(from_workbooks, year, tonnes, mcf):
    assert deposited(from_workbooks, year, basis="workbook") == pytest.approx(tonnes)
    assert deposited(from_workbooks, year, "ddocm_deposited_t") == pytest.approx(tonnes * MIXED_DOC * 0.5 * mcf)


def test_the_stand_in_keeps_the_years_of_earlier_submissions_other_parties_and_unknown_figures(from_workbooks):
    assert [deposited(from_workbooks, year) for year in (2019, 2020)] == pytest.approx([482_000, 480_000])
    assert deposited(from_workbooks, 1996, "ddocm_deposited_t", basis="stand_in") == pytest.approx(31_299 / 0.91)
    assert emitted(from_workbooks, year=1990) == pytest.approx(REPORTED_UNMANAGED[1990], rel=1e-4)
    assert not from_workbooks["problems"]["question"].any()


def test_a_workbooks_recovery_goes_on_in_the_years_after_it(from_workbooks):
    found = recovery(from_workbooks)
    assert [found[year] for year in (2020, 2021, 2024)] == [(0, "none"), (4000, "workbook"), (4000, "carried")]


def test_every_latvian_submission_joins_the_comparison(from_workbooks):
    reported = from_workbooks["national_reported_methane"]
    assert set(reported["submission"]) == {2018, 2020, 2021, 2022, 2023, 2024, 2025}
    assert reported.filter(submission=2025)["year", "ch4_reported_t"].rows() == [(2021, 14_000)]


def test_tables_in_the_inbox_outrank_a_workbook_for_the_years_that_they_cover():
    files = {"cells.csv": CELLS, "h.csv": history({1995: 7000, 2019: 8000}), "r.csv": RECOVERY + "2021,managed,50"}
    tables = run(files, ANY_SIZE, only=NATIONAL)
    years = tables["national_deposits"].group_by("year", "basis").agg(pl.col("tonnes").sum().round()).sort("year")
    assert years.rows() == [
        (1995, "inbox", 7000),
        (2019, "inbox", 8000),
        (2020, "carried", 8000),
        (2021, "workbook", 5e5),
    ]
    assert recovery(tables)[2021] == (50, "inbox")
    assert tables["national_opening_stock"].is_empty()
    [said] = messages(tables, "warning", method="national_landfill")
    assert "skips from 1995 to 2019" in said


def test_workbooks_with_a_composition_and_an_opening_stock_make_their_years_final():
    cells = CELLS.partition("\n")[0] + "".join(
        f"\nLVA,2025,{year},5.A.1,waste,500000,\nLVA,2025,{year},5.A.2,waste,,NO" for year in range(1990, 2024)
    )
    files = {
        "cells.csv": cells,
        "c.csv": "year,waste_type,share_percent\n1990,food,50\n1990,glass,50",
        "s.csv": STOCK + "1989,unmanaged,mixed,240000",
    }
    bounds = {"check_bounds.csv": ANY_SIZE["check_bounds.csv"]}
    assert set(run(files, bounds, only=NATIONAL)["emissions"].filter("provisional")["year"]) == {2024}


@pytest.fixture(scope="module")
def past_the_tables():
    flows = FLOWS.replace("\n", ",handed_to\n") + (
        "A,2022,paper,landfill,10000,,\nA,2022,nappies,landfill,1000,,\nA,2022,wood,landfill,30000,plan,\n"
        "Collector,2022,paper,landfill,6000,,A\nRejected,2022,wood,landfill,9000,,\nRejected,2022,wood,R3,1,,\n"
        "Rejected,2040,wood,landfill,60000,,\nA,2023,food,landfill,40000,,\nB,2023,food,landfill,40000,,\n"
    )
    files = {
        "h.csv": history(TONNES),
        "s.csv": STOCK + "2021,unmanaged,mixed,9000",
        "r.csv": RECOVERY + "2021,managed,500",
        "own.csv": "organization,year,site_type,waste_type,tonnes\nSite,2022,managed,garden,4000",
        "flows.csv": flows,
    }
    return run(files, ANY_SIZE, only=WASTE)


def test_the_last_tonnage_is_carried_to_the_reporting_year_whatever_the_submitters_landfill(past_the_tables):
    rows = past_the_tables["national_deposits"].filter(year=2022)
    assert rows["waste_type", "tonnes", "submitted_t"].rows() == [("food", TONNES[2021], 0)]
    generated = generated_by_cohort(TONNES | {2022: TONNES[2021]}, 2023, 0.15, 0.185)
    labels = {"entity": "Latvia", "year": 2023}
    assert emitted(past_the_tables, activity="managed", **labels) == pytest.approx(0.91 * (generated - 500))
    unmanaged = 9000 * math.exp(-0.09) * (1 - math.exp(-0.09)) * CH4_PER_DECOMPOSED * 0.91
    assert emitted(past_the_tables, activity="unmanaged", **labels) == pytest.approx(unmanaged)


def test_carried_years_keep_the_recovery_and_leave_the_earlier_years_final(past_the_tables):
    assert [recovery(past_the_tables)[year] for year in (2022, 2023)] == [(500, "carried")] * 2
    nation = past_the_tables["emissions"].filter(entity="Latvia")
    assert set(nation.filter("provisional")["year"]) == {2022, 2023}
    assert nation["year"].max() == 2023


def test_submitters_who_exceed_the_last_tonnage_give_staff_a_warning_and_change_no_share(past_the_tables):
    assert deposited(past_the_tables, 2023) == pytest.approx(50_000)
    assert set(past_the_tables["organization_decay"].filter(year=2023)["national_share"]) == {0.8}
    assert past_the_tables["problems"].filter("question", year=2023).is_empty()
    assert past_the_tables["problems"].filter(code="organisations_landfilled_above_nation", year=2023).height == 1


def test_no_organisation_cites_anothers_lines(past_the_tables):
    cited = past_the_tables["provenance"].filter(entity="B", table_name="waste_flows")
    assert set(cited["line"]) == {10}


def test_recovery_that_stops_inside_the_history_is_questioned():
    tables = run({"h.csv": history(TONNES), "r.csv": RECOVERY + "2019,managed,50"}, ANY_SIZE, only=NATIONAL)
    [said] = messages(tables, "warning", question=True)
    assert "given for 2019 but not for 2020" in said
    assert set(tables["emissions"].filter("provisional")["year"]) == {2020, 2021}


def test_a_doc_for_mixed_waste_and_the_oxidation_hold_from_their_year():
    tonnes = dict.fromkeys(range(1970, 2002), 500_000)
    reference = {
        "waste_properties.csv": "waste_type,parameter,value,unit,source,status\n"
        "mixed,doc,0.17,fraction of wet mass,Test,published",
        "landfill_years.csv": YEARLY
        + "1990,unmanaged,doc,0.2,fraction,Test,published\n1999,unmanaged,oxidation,0,fraction,Test,published\n"
        "2001,unmanaged,oxidation,0.1,fraction,Test,published",
    }
    managed = history({2000: 1000}, "mixed").partition("\n")[2]
    tables = run({"h.csv": history(tonnes, "mixed", "unmanaged") + managed}, reference, only=NATIONAL)
    carbon = {year: mass * (0.17 if year < 1990 else 0.2) for year, mass in tonnes.items()}
    for year, oxidation in ((1998, 0.09), (2000, 0), (2001, 0.1)):
        expected = generated_by_cohort(carbon, year, doc=1, k=0.09, mcf=0.6) * (1 - oxidation)
        assert emitted(tables, year=year, activity="unmanaged") == pytest.approx(expected)
    assert deposited(tables, 2000, "ddocm_deposited_t", site_type="managed") == pytest.approx(1000 * MIXED_DOC * 0.5)
    assert tables["problems"].is_empty()


def test_the_stand_in_gives_back_the_reported_methane_whatever_the_oxidation():
    years = YEARLY + "1990,unmanaged,oxidation,0,fraction,Test,published\n1996,unmanaged,OX,0.2,fraction,Test,published"
    tables = run({}, {"landfill_years.csv": years}, only=NATIONAL)
    for year, reported_t in REPORTED_UNMANAGED.items():
        assert emitted(tables, year=year, activity="unmanaged") == pytest.approx(reported_t, rel=1e-4)


def test_a_yearly_factor_in_percent_is_refused():
    with pytest.raises(Blocked) as stop:
        run({}, {"landfill_years.csv": YEARLY + "1990,managed,oxidation,0.5,%,Test,published"}, only=NATIONAL)
    assert "unit fraction" in stop.value.details()


@pytest.mark.parametrize(
    ("tonnes", "said"),
    [
        (dict.fromkeys(range(1950, 2023), 500), ["statistics give 657480 t", "the inventory reports 12590 t"]),
        (dict.fromkeys(range(2018, 2023), 450_000), ["generates 0 t of methane in 2018"]),
    ],
)
def test_a_history_in_the_wrong_unit_or_that_starts_late_is_questioned_with_every_share_of_it(tonnes, said):
    tables = run({"h.csv": history(tonnes), "f.csv": FLOWS + "A,2022,food,landfill,10,"}, only=WASTE)
    asked = messages(tables, "warning", question=True, file="h.csv")
    assert len(asked) == len(said)
    assert all(words in " ".join(asked) for words in said)
    assert tables["emissions"]["provisional"].all()


def test_a_workbooks_mcf_above_one_is_questioned_and_the_default_used():
    tables = run(
        {"cells.csv": CELLS.replace("5.A.2,mcf,0.4", "5.A.2,mcf,40").replace("mcf,0.7", "mcf,70")}, only=NATIONAL
    )
    assert "cannot be above 1" in messages(tables, "warning", question=True)[0]
    assert deposited(tables, 1995, "mcf", site_type="unmanaged") == pytest.approx(0.6)


def test_a_history_of_inert_waste_alone_gives_no_methane_whatever_the_submitters_landfill():
    flows = FLOWS + "A,2022,food,landfill,100,\nA,2023,food,landfill,100,"
    tables = run({"h.csv": history({2021: 1000}, "glass"), "f.csv": flows}, only=[*WASTE, "inventory"])
    assert tables["emissions"].filter(entity="Latvia").is_empty() and messages(tables, "error") == []
    assert tables["national_emissions"].filter(year=2023, category="5.A.1")["notation"].item() == "NE"
