"""The parts of a method's report, each with a default that needs only `emission_totals`."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Section
from pipelines.reports.reader import Reader, Row
from pipelines.reports.totals import totals, totals_grid
from pipelines.tables.model import Option, Table
from pipelines.tables.views import EMISSION_TOTALS

Links = Mapping[str, str]


def linked(rows: Iterable[Row], column: str, links: Links) -> list[Row]:
    return [Row(row, link=links.get(row[column])) for row in rows]


def entity_totals(c: Composer, method: str, entity: str) -> Iterator[Block]:
    yield totals_grid(c, totals(c, method=method, entity=entity), "year", "scenario")


def all_totals(c: Composer, method: str, links: Links) -> Iterator[Block]:
    yield totals_grid(c, linked(totals(c, method=method), "entity", links), "entity", "year", "scenario")


def _sections(c: Composer, method: str, entity: str) -> list[Section]:
    return [c.section(c.say("Results", "Rezultāti"), entity_totals(c, method, entity))]


def _changing(release: Reader, method: str) -> Iterator[Row]:
    for row in release.rows(EMISSION_TOTALS, method=method):
        for column, unit in (("co2e_t", "t CO2e"), ("nh3_t", "t NH3")):
            if row[column] is not None:
                yield Row(row, value=row[column], unit=unit)


@dataclass(frozen=True)
class MethodReport:
    title: Option = Option("", "Emissions", "Emisijas")
    sections: Callable[[Composer, str, str], list[Section]] = _sections
    """An entity's report, given the method and the entity. The first section holds its main results."""
    summary: Callable[[Composer, str, Links], Iterator[Block]] = all_totals
    """The method's part of the overview, given each entity's page."""
    changing: Callable[[Reader, str], Iterator[Row]] = _changing
    """What the overview compares between releases: entity, year, scenario, unit, value and provisional."""
    compared_with: Sequence[Table] = ()
    """Seeds that results are set against. No result rests on them, so `provenance` does not cite them."""
