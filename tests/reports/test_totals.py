"""Each report's totals, read back from its page and its workbook, equal a query of the release."""

import pytest

from pipelines.methods.measures.tables.results import MEASURE_BIOGAS
from pipelines.methods.waste.tables.views import LANDFILL_STOCK_COVERAGE
from pipelines.reports.subjects import slug
from pipelines.resources.releases import Releases
from tests.reports.samples import Page, figure, sheet_table
from tests.support import query


@pytest.fixture
def ask(demo_folder):
    def rows(sql):
        found = query(Releases(demo_folder).get(), sql)
        assert found
        return found

    return rows


@pytest.fixture
def check(demo_reports):
    def in_both(method, entity, sheet, title, line, head, expected):
        stem = f"{slug(method)}-{slug(entity)}"

        def pick(table):
            return next(row for row in table if str(row[0]) == line)[table[0].index(head)]

        assert pick(sheet_table(demo_reports / f"{stem}.xlsx", sheet, title)) == pytest.approx(expected, rel=1e-9)
        shown = pick(Page(demo_reports / f"{stem}.html").tables[title])
        if shown.endswith("*") and abs(expected) >= 1000:
            assert figure(shown) == float(f"{expected:.3g}")
        else:
            assert figure(shown) == round(expected, len(shown.rstrip("*").partition(".")[2]))

    return in_both


def test_waste_totals_leave_out_memo_items_and_other_scenarios(ask, check):
    sums = """
        select entity, year, scenario, sum(co2e_t) filter (not memo), sum(mass_t) filter (memo)
        from emissions where method = 'waste' and year = 2024 group by all
    """
    for entity, year, scenario, fossil, biogenic in ask(sums):
        if scenario == "actual":
            check("waste", entity, "Results", "Fossil emissions, t CO2e", "Total", str(year), fossil)
            title = "Biogenic emissions, t CO2 (not in the total)"
            check("waste", entity, "Results", title, "Total", str(year), biogenic)
            check("waste", entity, "Detailed results", str(year), "Total", "CO2 equivalent, t", fossil)
        else:
            check("waste", entity, "Scenarios", f"Fossil emissions, {year}, t CO2e", "Total", f"“{scenario}”", fossil)


def test_national_methane(ask, check):
    sums = "select year, sum(mass_t) from emissions where method = 'national_landfill' and year % 20 = 0 group by all"
    for year, methane in ask(sums):
        title = "National landfill methane"
        check(
            "national_landfill", "Latvia", "5.A Solid waste disposal", title, str(year), "Methane emitted, t", methane
        )


def test_forest_net_is_without_substitution(ask, check):
    sums = "select entity, scenario, sum(co2e_t) from emissions where method = 'forest' and not memo group by all"
    for project, scenario, net in ask(sums):
        check("forest", project, "Results", "Project summary", "Net, t CO2e", f"Scenario “{scenario}”", net)


def test_forest_pools_add_up_to_the_clearing(ask, check):
    for project, scenario, cleared in ask("select project, scenario, deforestation_co2e_t from forest_project_summary"):
        title = f"Scenario “{scenario}”: by pool, t CO2e"
        check("forest", project, "Pools and species", title, "Total", "Clearing", cleared)


def test_farm_form(ask, check):
    sums = "select entity, year, sum(mass_t) from emissions where gas = 'NH3' and scenario = 'actual' group by all"
    for farm, year, ammonia in ask(sums):
        title = f"Ammonia without and with the present measures, {year}"
        check("farm", farm, "Form", title, "Total", "Ammonia with measures, t", ammonia)


def test_farm_form_holds_every_line_that_was_sent(ask, demo_reports):
    for farm, heads in ask("select farm, sum(head) from farm_animals group by all"):
        rows = Page(demo_reports / f"farm-{slug(farm)}.html").tables["Animals and their time on pasture"]
        assert sum(figure(row[1]) for row in rows if row[1][0].isdigit()) == heads


def test_measures(ask, check):
    for project, saved in ask("select project, reduction_co2e_t from project_effects"):
        check("measures", project, "Results", "Effects of measures", "Total", "Reduction, t CO2e/year", saved)


def test_fuel_factors(ask, check):
    for fuel, factor in ask("select fuel, co2_t_per_tj from fuel_factors"):
        check("fuel", fuel, "Calculation", "Fuel factors", "CO2 factor, t/TJ", "Value", factor)


def test_provisional_marks_follow_the_release(ask, demo_reports):
    marks = "select source, provisional from waste_fossil where organization = 'Example North' and year = 2023"
    provisional = dict(ask(marks))
    assert provisional["landfill"] and not provisional["composting"]
    rows = {
        row[0]: row[1] for row in Page(demo_reports / "waste-example-north.html").tables["Fossil emissions, t CO2e"]
    }
    assert [rows[line].endswith("*") for line in ("Landfill", "Composting", "Total")] == [True, False, True]


@pytest.mark.parametrize(
    ("stem", "table"),
    [("national-landfill-latvia", LANDFILL_STOCK_COVERAGE), ("measures-parauga-pienotava", MEASURE_BIOGAS)],
)
def test_the_workings_of_a_provisional_result_are_marked(demo_reports, stem, table):
    _, *rows = Page(demo_reports / f"{stem}.html").tables[table.en]
    assert {row[-1][-1] for row in rows} == {"*"}


def test_every_report_names_its_release_and_sources(ask, demo_reports):
    for path in demo_reports.glob("*.html"):
        text = Page(path).text
        assert "Release 1 of" in text and "IPCC AR5" in text
        assert "Factors and their sources" in text or "Sources of the factors" in text
        assert "earlier version" not in text
    cited = """
        select distinct f.source from provenance join factors f using (table_name, factor)
        where entity = 'Example North'
    """
    text = Page(demo_reports / "waste-example-north.html").text
    assert all(source in text for (source,) in ask(cited))
