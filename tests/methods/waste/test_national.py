import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.engine.validation import Blocked
from tests.support import emitted, messages, run

NATIONAL = ["national_landfill"]
HISTORY = "year,site_type,waste_type,tonnes\n"
STOCK = "year,site_type,waste_type,ddocm_t\n"
OVERRIDE = "parameter,value,unit,source,status\n"
CH4_PER_DECOMPOSED = 0.5 * 16 / 12
# These tests' nations are far smaller than Latvia, which is otherwise questioned.
ANY_SIZE = {
    "waste_bounds.csv": OVERRIDE
    + "least_times_reported_methane,0,ratio,Test,assumed\nmost_times_off_statistics,1e9,ratio,Test,assumed",
    "check_bounds.csv": OVERRIDE
    + "most_times_neighbour,1e9,ratio,Test,assumed\nmost_times_reported,1e9,ratio,Test,assumed",
}
REPORTED_UNMANAGED = {1990: 12_590.10, 2000: 17_256.44}


def history(tonnes_by_year, waste_type="food", site="managed"):
    return HISTORY + "".join(f"{year},{site},{waste_type},{tonnes}\n" for year, tonnes in tonnes_by_year.items())


def generated_by_cohort(tonnes_by_year, year, doc, k, mcf=1):
    """IPCC 2006 vol. 5, annex 3A.1, deposit by deposit: a second route to what the pipeline's recurrence gives."""
    return sum(
        tonnes * doc * 0.5 * mcf * math.exp(-k * (year - deposited - 1)) * (1 - math.exp(-k)) * CH4_PER_DECOMPOSED
        for deposited, tonnes in tonnes_by_year.items()
        if deposited < year
    )


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 900_000), min_size=2, max_size=60))
def test_decay_follows_any_series_of_tonnages(tonnages):
    tonnes = dict(enumerate(tonnages, start=1960))
    methane = run({"h.csv": history(tonnes)}, only=NATIONAL)["national_methane"]
    expected = [generated_by_cohort(tonnes, year, doc=0.15, k=0.185) for year in tonnes]
    assert methane["ch4_generated_t"].to_list() == pytest.approx(expected, rel=1e-9, abs=1e-9)
    assert methane["ch4_emitted_t"].to_list() == pytest.approx([0.91 * value for value in expected], rel=1e-9, abs=1e-9)


def test_unmanaged_waste_decays_in_bulk_and_rubber_as_textile():
    tonnes = {2000: 1000, 2001: 3000, 2002: 0}
    files = {"h.csv": history(tonnes, "paper", "unmanaged") + history(tonnes, "rubber_leather").removeprefix(HISTORY)}
    tables = run(files, only=NATIONAL)
    assert emitted(tables, year=2002, activity="unmanaged") == pytest.approx(
        0.91 * generated_by_cohort(tonnes, 2002, doc=0.4, k=0.09, mcf=0.6)
    )
    assert emitted(tables, year=2002, activity="managed") == pytest.approx(
        0.91 * generated_by_cohort(tonnes, 2002, doc=0.24, k=0.06)
    )


def test_an_opening_stock_replaces_earlier_deposits_and_has_no_row_for_its_own_year():
    stock = STOCK + "2001,managed,food,500\n2001,unmanaged,mixed,1000\n"
    tables = run({"h.csv": history({2000: 1e6, 2001: 1e6, 2002: 0}), "s.csv": stock}, only=NATIONAL)
    for site, carbon, k in (("managed", 500, 0.185), ("unmanaged", 1000, 0.09)):
        expected = carbon * (1 - math.exp(-k)) * CH4_PER_DECOMPOSED * 0.91
        assert emitted(tables, year=2002, activity=site) == pytest.approx(expected)
    assert tables["national_methane"].filter(site_type="unmanaged")["year"].to_list() == [2002]


def test_a_shorter_delay_lets_a_deposit_emit_in_its_own_year():
    override = {"waste_constants.csv": OVERRIDE + "delay,0,months,Test,assumed"}
    tables = run({"h.csv": history({2000: 1000})}, override, only=NATIONAL)
    assert emitted(tables) == pytest.approx(75 * (1 - math.exp(-0.185 / 2)) * CH4_PER_DECOMPOSED * 0.91)
    assert tables["emissions"]["provisional"].all()


def test_mixed_waste_takes_the_composition_in_force():
    composition = "year,waste_type,share_percent\n2000,food,50\n2000,plastic,50\n2002,paper,100\n"
    files = {"h.csv": history(dict.fromkeys(range(1999, 2004), 1000), "mixed"), "c.csv": composition}
    tables = run(files, ANY_SIZE, only=NATIONAL)
    food = generated_by_cohort(dict.fromkeys((1999, 2000, 2001), 500), 2003, doc=0.15, k=0.185)
    paper = generated_by_cohort({2002: 1000}, 2003, doc=0.4, k=0.06)
    assert emitted(tables, year=2003) == pytest.approx(0.91 * (food + paper))
    assert not tables["emissions"]["provisional"].any()


def test_recovery_comes_off_before_oxidation_and_never_goes_below_zero():
    tonnes = {2000: 100_000, 2001: 0, 2002: 0}
    recovery = "year,site_type,ch4_recovered_t\n2001,managed,100\n2002,managed,99999\n"
    tables = run({"h.csv": history(tonnes), "r.csv": recovery}, ANY_SIZE, only=NATIONAL)
    assert emitted(tables, year=2001) == pytest.approx((generated_by_cohort(tonnes, 2001, 0.15, 0.185) - 100) * 0.91)
    assert emitted(tables, year=2002) == 0
    assert "recovered in 2002" in messages(tables, "warning", field="ch4_recovered_t")[0]


def test_the_stand_in_is_provisional_and_starts_from_the_reported_unmanaged_series():
    tables = run({}, only=NATIONAL)
    assert tables["emissions"]["provisional"].all()
    assert tables["problems"].is_empty()
    for year, reported_t in REPORTED_UNMANAGED.items():
        assert emitted(tables, year=year, activity="unmanaged") == pytest.approx(reported_t, rel=1e-4)


@pytest.mark.parametrize(
    ("inbox", "reference", "wording"),
    [
        ({"h.csv": history({2000: -5})}, {}, "-5"),
        ({"c.csv": "year,waste_type,share_percent\n2000,food,60\n"}, {}, "adds up to 60%"),
        ({"s.csv": STOCK + "2001,managed,glass,5\n"}, {}, "no decay rate"),
        ({}, {"waste_constants.csv": OVERRIDE + "delay,9,months,Test,assumed"}, "0 to 6 months"),
    ],
)
def test_a_faulty_national_table_or_override_stops_everything(inbox, reference, wording):
    with pytest.raises(Blocked) as stop:
        run(inbox, reference, only=NATIONAL)
    assert wording in stop.value.problems.filter("fatal")["message"][0]
