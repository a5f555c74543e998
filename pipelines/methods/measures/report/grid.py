"""A producer's heat and electricity factors, beside the official series."""

from collections.abc import Iterator

from pipelines.methods.measures.tables import seeds
from pipelines.methods.measures.tables.inputs import ENERGY_PRODUCTION, PRODUCT, SWITCHED
from pipelines.methods.measures.tables.results import GRID_FACTOR_COMPARISON, GRID_FACTORS
from pipelines.reports.composer import Composer, by_year, where
from pipelines.reports.document import Block, Figure, Headline, Note
from pipelines.reports.method_report import Links, MethodReport, add_links
from pipelines.reports.reader import Reader, Row
from pipelines.reports.vocabulary import RESULTS

_CALCULATED, _OFFICIAL = (GRID_FACTOR_COMPARISON.column(f"{name}_t_per_mwh") for name in ("calculated", "official"))
_FIELDS = ("year", "product", _CALCULATED, _OFFICIAL, "difference_percent")


def _show_calculated(release: Reader, **equal: str) -> list[Row]:
    rows = release.rows(GRID_FACTOR_COMPARISON, **equal)
    return [Row(row, firm=[_OFFICIAL.name]) for row in rows if row[_CALCULATED.name] is not None]


def _show_results(c: Composer, producer: str) -> Iterator[Block]:
    rows = _show_calculated(c, producer=producer)
    latest = {row["product"]: row for row in rows}
    yield Headline(
        [
            Figure(f"{c.name(PRODUCT, product)}, {row['year']}", c.cell(_CALCULATED, row), "t CO2/MWh")
            for product, row in latest.items()
        ]
    )
    production = c.rows(ENERGY_PRODUCTION, producer=producer)
    for year in sorted({row["year"] for row in production if row.get(SWITCHED.name)}):
        yield Note(
            c.say(
                f"The heat factor for {year} is 0, because the operator switched wholly to renewables in that year.",
                f"{year}. gada siltumenerģijas faktors ir 0, jo operators tajā gadā pilnībā pārgājis uz atjaunojamiem "
                "energoresursiem.",
            )
        )
    yield c.grid(GRID_FACTOR_COMPARISON, rows, *_FIELDS)
    for product in latest:
        curves = {
            c.label(_CALCULATED): by_year(where(rows, "product", product), _CALCULATED.name),
            c.label(_OFFICIAL): by_year(c.rows(GRID_FACTORS, product=product, basis="official"), "co2_t_per_mwh"),
        }
        yield c.lines(c.name(PRODUCT, product), "t CO2/MWh", curves)
    yield c.grid(ENERGY_PRODUCTION, production, "year", "product", "fuel", "mwh")


def _summarise(c: Composer, links: Links) -> Iterator[Block]:
    yield c.grid(GRID_FACTOR_COMPARISON, add_links(_show_calculated(c), "producer", links), "producer", *_FIELDS)


def _list_compared(release: Reader) -> Iterator[Row]:
    for row in _show_calculated(release):
        unit = f"t CO2/MWh ({row['product']})"
        yield Row(row, entity=row["producer"], scenario=None, unit=unit, value=row[_CALCULATED.name])


REPORT = MethodReport(
    "grid",
    ("CO2 factors of heat and electricity", "Siltumenerģijas un elektroenerģijas CO2 emisijas faktori"),
    {RESULTS: [_show_results]},
    _summarise,
    _list_compared,
    (seeds.OFFICIAL_GRID_FACTORS,),
)
