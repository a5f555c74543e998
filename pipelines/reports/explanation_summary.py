"""`explain` on one screen: an entity's totals, their largest sources, what they rest on and what is provisional."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from pipelines.reports.explanation import BASIS, find_figures_and_problems, write_heading
from pipelines.reports.reader import Reader, Row
from pipelines.tables.catalog import find_method
from pipelines.tables.common import ACTUAL

WIDTH = 110
MOST_TOTALS = 7
MOST_SOURCES = 3
MOST_NOTES = 2
# These methods follow a project over decades, which are told as one sum.


def _write_number(value: float) -> str:
    return f"{value:,.0f}".replace(",", " ") if abs(value) >= 1000 else f"{value:.4g}"


def _wrap_line(text: str, indent: int = 0) -> str:
    return " " * indent + textwrap.shorten(text, WIDTH - indent, placeholder=" ...")


def _shorten(lines: list[str], most: int) -> list[str]:
    return [*lines[:most], *([f"  and {len(lines) - most} more"] if len(lines) > most else [])]


def _is_emission(row: Row) -> bool:
    return row["memo"] is not None


def _group_totals(emissions: Iterable[Row]) -> Iterator[tuple[str, list[Row]]]:
    """Return each total's name and rows: actual ones first, then short series, and the latest year first."""
    series = defaultdict(list)
    for row in emissions:
        series[row["scenario"] != ACTUAL, row["method"], row["scenario"]].append(row)
    for (_, method, scenario), rows in sorted(series.items(), key=lambda one: (one[0][0], len(one[1]), one[0])):
        years = sorted({row["year"] for row in rows}, reverse=True)
        if len(years) > 1 and find_method(method).projection:
            yield f"{method} / {scenario}, {years[-1]} to {years[0]} together", rows
        else:
            yield from ((f"{method} / {scenario}, {year}", [r for r in rows if r["year"] == year]) for year in years)


def _add_up(rows: list[Row]) -> dict[str, dict[str, float]]:
    """Add up by unit and source, without memo items."""
    amounts: dict[str, dict[str, list[float]]] = {"t CO2e": defaultdict(list), "t NH3": defaultdict(list)}
    for row in rows:
        if not row["memo"]:
            unit, amount = ("t NH3", row["value"]) if row["co2e_t"] is None else ("t CO2e", row["co2e_t"])
            amounts[unit][row["source"]].append(amount)
    return {unit: {name: math.fsum(parts) for name, parts in of.items()} for unit, of in amounts.items() if of}


def _write_total(name: str, rows: list[Row]) -> str:
    amounts = [f"{_write_number(math.fsum(sources.values()))} {unit}" for unit, sources in _add_up(rows).items()]
    counted = [row for row in rows if not row["memo"]] or rows
    mark = " [provisional]" if any(row["provisional"] for row in counted) else ""
    return f"  {name}: {', '.join(amounts) or 'memo items only'}{mark}"


def _list_emissions(emissions: list[Row]) -> Iterator[str]:
    totals = list(_group_totals(emissions))
    yield "Totals, without memo items"
    yield from _shorten([_write_total(*total) for total in totals], MOST_TOTALS)
    for unit, sources in _add_up(totals[0][1]).items():
        largest = sorted(sources, key=lambda source: -abs(sources[source]))[:MOST_SOURCES]
        if len(sources) > 1:
            yield f"Largest in the first, {unit}: {', '.join(f'{s} {_write_number(sources[s])}' for s in largest)}"


def _write_other_figure(row: Row) -> str:
    what = " ".join(str(row[name]) for name in ("source", "year", "activity") if row[name] is not None)
    return f"  {what}: {_write_number(row['value'])} {row['unit']}{' [provisional]' if row['provisional'] else ''}"


def _list_basis(basis: list[Row]) -> Iterator[str]:
    files = sorted({row["file"] for row in basis if row["kind"] == "input"})
    factors = {(row["table_name"], row["factor"]): row["status"] for row in basis if row["kind"] == "factor"}
    statuses = ", ".join(f"{count} {status}" for status, count in Counter(factors.values()).most_common())
    defaults = {row["note"] for row in basis if row["kind"] == "default"}
    yield _wrap_line(f"Input files ({len(files)}): {', '.join(files) or 'none'}")
    yield _wrap_line(f"Factors: {statuses or 'none'}. Defaults applied: {len(defaults)}.")
    if reasons := Counter(row["note"] for row in basis if row["kind"] == "provisional"):
        yield "Provisional because"
        yield from _shorten([_wrap_line(note, 2) for note, _ in reasons.most_common()], MOST_NOTES)


def summarise(reader: Reader, entity: str, year: int | None, source: str | None) -> Iterator[str]:
    figures, problems = find_figures_and_problems(reader, entity, year, source)
    yield from write_heading(reader, entity if source is None else f"{entity}, {source} alone", figures)
    if emissions := [row for row in figures if _is_emission(row)]:
        yield from _list_emissions(emissions)
    if others := sorted((row for row in figures if not _is_emission(row)), key=lambda row: -(row["year"] or 0)):
        yield "Other figures"
        yield from _shorten([_write_other_figure(row) for row in others], MOST_NOTES if emissions else MOST_TOTALS)
    if figures:
        yield from _list_basis(reader.query([], BASIS, entity, year, source))
    if problems:
        yield "Problems"
        yield from _shorten([_wrap_line(f"{row['severity']}: {row['message']}", 2) for row in problems], MOST_NOTES)
    yield "For every equation, line and factor, leave out --summary. Narrow it with --year and --source."
