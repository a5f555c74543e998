"""What a method says about its own report, and the report of one that says nothing."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Filing
from pipelines.reports.reader import Reader, Row
from pipelines.reports.totals import totals, totals_grid
from pipelines.reports.vocabulary import RESULTS, Words
from pipelines.tables.catalog import METHODS_PACKAGE, find_declared, list_method_folders
from pipelines.tables.model import Table

Links = Mapping[str, str]
"""Each entity's page."""
Part = Callable[[Composer, str], Iterator[Block]]
"""Blocks about one entity."""


@dataclass(frozen=True)
class MethodReport:
    method: str
    title: Words
    sections: Mapping[Words, Sequence[Part]]
    """An entity's report. The first section holds its main results."""
    summary: Callable[[Composer, Links], Iterator[Block]]
    """The method's part of the overview."""
    changing: Callable[[Reader], Iterator[Row]] | None = None
    """What the overview compares in place of emission totals: entity, year, scenario, unit, value and provisional."""
    compared_with: Sequence[Table] = ()
    """Seeds that results are set against. No result rests on them, so `provenance` does not cite them."""
    reported_apart: Callable[[Reader], Sequence[str]] = lambda release: ()
    """Scenarios that have reports of their own, and are no part of what an entity's report rests on."""
    filing: Callable[[Composer], Filing] = lambda c: {}
    chapter_of: Sequence[str] = ()
    """The methods that it covers as a chapter: its sections give their basis, and the appendix has the rest."""


def add_links(rows: Iterable[Row], column: str, links: Links) -> list[Row]:
    return [Row(row, link=links.get(row[column])) for row in rows]


def show_all_totals(c: Composer, method: str, links: Links) -> Iterator[Block]:
    yield totals_grid(c, add_links(totals(c, method=method), "entity", links), "entity", "year", "scenario")


def make_totals_report(method: str) -> MethodReport:
    def results(c: Composer, entity: str) -> Iterator[Block]:
        yield totals_grid(c, totals(c, method=method, entity=entity), "year", "scenario")

    return MethodReport(
        method, ("Emissions", "Emisijas"), {RESULTS: [results]}, lambda c, links: show_all_totals(c, method, links)
    )


@cache
def _find_reports() -> dict[str, MethodReport]:
    packages = (f"{METHODS_PACKAGE}.{folder}.report" for folder in list_method_folders())
    return {report.method: report for package in packages for report in find_declared(MethodReport, package)}


def find_report(method: str) -> MethodReport:
    """Return the report that the method's folder declares, or else one of its totals."""
    return _find_reports().get(method) or make_totals_report(method)
