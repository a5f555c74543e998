"""Each scenario's balance by turbine, by pool and species, and by year."""

from collections.abc import Iterator, Sequence

from pipelines.methods.forest.report.scenarios import METHOD, SPECIES, list_scenarios
from pipelines.methods.forest.tables import results
from pipelines.methods.forest.tables.results import POOL, PROCESS, UNIT_SUMMARY, YEARLY
from pipelines.methods.forest.tables.views import CLEARING_LOSSES
from pipelines.reports.composer import Composer, by_year, grouped, sorted_by, where
from pipelines.reports.document import Block, Chart, Series
from pipelines.reports.reader import Row
from pipelines.reports.totals import range_columns, total_curve, totals

_PARTS = ("deforestation_co2e_t", "afforestation_co2e_t")
_NETS = ("net_co2e_t", "net_with_substitution_co2e_t")
_BALANCE = """
    select scenario, process, species, pool, sum(co2e_t::decimal(38, 12))::double as co2e_t
    from forest_balance where project = ? group by all order by all
"""


def _chart_turbines(c: Composer, title: str, rows: Sequence[Row], names: Sequence[str]) -> Chart:
    columns = map(UNIT_SUMMARY.column, names)
    series = [Series.from_cells(c.label(column), (c.cell(column, row) for row in rows)) for column in columns]
    return Chart("bars", title, c.unit("t CO2e"), [row["unit"] for row in rows], series)


def show_turbines(c: Composer, project: str) -> Iterator[Block]:
    for scenario in list_scenarios(c, project):
        unnamed = c.say("Whole project", "Viss projekts")
        rows = [scenario.marked(Row(row, unit=row["unit"] or unnamed)) for row in scenario.rows(c, UNIT_SUMMARY)]
        rows.sort(key=lambda row: (len(row["unit"]), row["unit"]))  # T2 before T10.
        if scenario.summary["cleared_ha"]:
            # Without organic soil the three are the same.
            has_peat = any(row["organic_ha"] for row in scenario.rows(c, CLEARING_LOSSES))
            cleared = (results.IMMEDIATE.name, _PARTS[0], results.UNRELIEVED.name) if has_peat else _PARTS[:1]
            title = f"{scenario.head}: {c.say('clearing', 'atmežošana')}"
            yield _chart_turbines(c, title, rows, [name for name in cleared if name in rows[0]])
        yield _chart_turbines(c, f"{scenario.head}: {c.say('net emissions', 'neto emisijas')}", rows, _NETS)
        fields = ("cleared_ha", "planted_ha", results.IMMEDIATE.name, *_PARTS, *_NETS)
        title = f"{scenario.head}: {c.say('by turbine', 'pa turbīnām')}"
        yield c.grid(UNIT_SUMMARY, c.with_total(rows, "unit", *fields), "unit", *fields, title=title)


def show_pools(c: Composer, project: str) -> Iterator[Block]:
    balance = c.query([results.BALANCE], _BALANCE, project)
    for scenario in list_scenarios(c, project):
        provisional = {True: scenario.clearing_provisional, False: scenario.planting_provisional}
        rows = [
            Row(row, provisional=provisional[row["process"] == "deforestation"])
            for row in sorted_by(PROCESS, where(balance, "scenario", scenario.name))
        ]
        groups = grouped(rows, lambda row: c.name(PROCESS, row["process"]))
        for column, title in ((POOL, c.say("by pool", "pa krātuvēm")), (SPECIES, c.say("by species", "pa sugām"))):
            yield from c.pivot(f"{scenario.head}: {title}, {c.unit('t CO2e')}", column, "co2e_t", groups)


def show_years(c: Composer, project: str) -> Iterator[Block]:
    for scenario in list_scenarios(c, project):
        head, published = scenario.head, totals(c, method=METHOD, entity=project, scenario=scenario.name)
        ranges, ends = {row["year"]: row for row in published}, range_columns("co2e_t")
        rows = [
            scenario.marked(Row(row | {end.name: ranges.get(row["year"], Row()).get(end.name) for end in ends}))
            for row in scenario.rows(c, YEARLY)
        ]
        curves = {c.label(YEARLY.column(name)): by_year(rows, name) for name in _PARTS}
        yield c.lines(f"{head}: {c.say('emissions in each year', 'emisijas katrā gadā')}", "t CO2e", curves)
        if any(row[ends[0].name] is not None for row in rows):
            yield total_curve(c, f"{head}: {c.say('net, with its range', 'neto emisijas ar intervālu')}", published)
        cumulative = ("cumulative_co2e_t", "cumulative_with_substitution_co2e_t")
        title = f"{head}: {c.say('by year', 'pa gadiem')}"
        yield c.grid(YEARLY, rows, "year", *_PARTS, "net_co2e_t", *ends, *cumulative, title=title)
