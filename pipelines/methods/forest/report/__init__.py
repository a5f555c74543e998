"""A project's clearing and planting, as the climate chapter of an impact assessment."""

from pipelines.methods.forest.report import balance, land, method, planting, results
from pipelines.methods.forest.report.map import show_maps
from pipelines.methods.forest.report.scenarios import METHOD
from pipelines.reports.method_report import MethodReport
from pipelines.reports.vocabulary import BY_YEAR, RESULTS

REPORT = MethodReport(
    METHOD,
    ("Greenhouse gas balance of clearing and planting", "Atmežošanas un apmežošanas SEG bilance"),
    {
        RESULTS: [
            results.show_headline,
            results.state_findings,
            results.show_totals,
            results.show_payback,
            results.compare_alternatives,
        ],
        ("Map", "Karte"): [show_maps],
        ("The land", "Teritorija"): [
            land.show_areas,
            land.reconcile_areas,
            land.show_marked_areas,
            land.show_stands,
            land.show_present_balance,
        ],
        ("Clearing", "Atmežošana"): [land.show_factors, land.show_losses],
        ("Planting", "Apmežošana"): [
            planting.show_areas,
            planting.show_low_and_high_cases,
            planting.chart_hectare,
            planting.chart_planted_area,
        ],
        ("By turbine", "Pa turbīnām"): [balance.show_turbines],
        ("Pools and species", "Krātuves un sugas"): [balance.show_pools],
        BY_YEAR: [balance.show_years],
        ("Method", "Metodika"): [method.describe_method, method.show_settings, method.show_key_to_study],
    },
    results.summarise,
)
