"""The national report: the draft of the inventory report's waste chapter."""

from functools import partial

from pipelines.methods.inventory.report import categories, checks, crt_tables, landfills, recalculations, sector, sums
from pipelines.methods.inventory.tables.reported import REPORTED_CO2E, REPORTED_TREATMENT
from pipelines.methods.inventory.tables.views import NATIONAL_METHODS, NATIONAL_MODEL
from pipelines.methods.waste.tables.seeds import REPORTED_METHANE
from pipelines.reports.method_report import MethodReport, Part
from pipelines.reports.vocabulary import RESULTS


def _list_parts(category: str, *own: Part) -> list[Part]:
    """List what the chapter says of a category. Its `own` parts follow its time series."""
    before = (categories.describe_method, categories.show_series)
    after = (
        categories.show_activity,
        categories.show_factors,
        sums.show_national_ranges,
        checks.show_checks,
        recalculations.show_recalculations,
    )
    return [*(partial(part, category) for part in before), *own, *(partial(part, category) for part in after)]


REPORT = MethodReport(
    NATIONAL_MODEL,
    ("The waste sector in the national inventory", "Atkritumu sektors nacionālajā inventarizācijā"),
    {
        RESULTS: [
            sector.show_headline,
            sector.warn_of_gaps,
            sector.show_year,
            sector.show_trend,
            sector.show_key_categories,
        ],
        ("5.A Solid waste disposal", "5.A Apglabāšana"): _list_parts(
            "5.A", landfills.state_recovery, landfills.show_methane, landfills.compare_with_reported
        ),
        ("5.B Biological treatment", "5.B Bioloģiskā apstrāde"): _list_parts("5.B"),
        ("5.C Burning", "5.C Sadedzināšana"): _list_parts("5.C"),
        ("5.D Wastewater", "5.D Notekūdeņi"): _list_parts("5.D", categories.show_population),
        ("5.F Stored carbon", "5.F Uzkrātais ogleklis"): [landfills.show_stored_carbon],
        ("Reporting tables", "Ziņošanas tabulas"): [crt_tables.show_tables],
        ("Submitters", "Iesniedzēji"): [sums.show_submitters, landfills.show_coverage, sums.show_submitters_ranges],
        ("Earlier submissions", "Agrākie iesniegumi"): [recalculations.compare_submissions],
        ("Comparisons", "Salīdzinājumi"): [sector.compare_with_co2e, landfills.compare_by_year],
    },
    sector.summarise,
    compared_with=(REPORTED_METHANE, REPORTED_TREATMENT, REPORTED_CO2E),
    filing=crt_tables.fill_workbooks,
    chapter_of=NATIONAL_METHODS,
)
