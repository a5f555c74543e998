"""A project's clearing and planting, as the climate chapter of an impact assessment."""

from pipelines.methods.forest.report import balance, land, method, planting, results
from pipelines.methods.forest.report.map import maps
from pipelines.methods.forest.report.scenarios import METHOD
from pipelines.reports.method_report import MethodReport
from pipelines.reports.vocabulary import BY_YEAR, RESULTS

REPORT = MethodReport(
    METHOD,
    ("Greenhouse gas balance of clearing and planting", "Atmežošanas un apmežošanas SEG bilance"),
    {
        RESULTS: [results.headline, results.findings, results.totals, results.payback, results.alternatives],
        ("Map", "Karte"): [maps],
        ("The land", "Teritorija"): [
            land.areas,
            land.reconcile_areas,
            land.marked_areas,
            land.stands,
            land.present_balance,
        ],
        ("Clearing", "Atmežošana"): [land.factors, land.losses],
        ("Planting", "Apmežošana"): [planting.areas, planting.doubts, planting.hectare, planting.whole_area],
        ("By turbine", "Pa turbīnām"): [balance.turbines],
        ("Pools and species", "Krātuves un sugas"): [balance.pools],
        BY_YEAR: [balance.years],
        ("Method", "Metodika"): [method.text, method.settings, method.key_to_study],
    },
    results.overview,
)
