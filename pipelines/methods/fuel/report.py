"""A sampled fuel's factor, against the IPCC ranges and the national study."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipelines.methods.fuel.tables import seeds
from pipelines.methods.fuel.tables.inputs import FUEL, FUEL_SAMPLES, FUEL_TYPE
from pipelines.methods.fuel.tables.results import FUEL_BY_MOISTURE, FUEL_FACTORS, FUEL_RANGE_CHECKS
from pipelines.reports.composer import Composer, Field, where
from pipelines.reports.document import Block, Cell, Chart, Figure, Headline, Note, Series
from pipelines.reports.method_report import Links, MethodReport, add_links
from pipelines.reports.reader import Reader, Row
from pipelines.reports.vocabulary import RESULTS

_QUANTITIES = [FUEL_FACTORS.column(name) for name in ("co2_t_per_tj", "ncv_gj_per_t")]
_STUDY_FUEL = FUEL.but(code_lists=(seeds.STUDY_FUELS.name,))
_FIGURES = ("measured", *(column.name for column in seeds.IPCC_RANGE))


def _compare_with_ipcc(c: Composer, sampled: Sequence[Row], studied: Sequence[Row]) -> Iterator[Block]:
    provisional = {row["fuel"] for row in c.rows(FUEL_FACTORS, provisional=True)}
    study = c.say("national study", "nacionālais pētījums")
    checks = [
        *(Row(row, provisional=row["fuel"] in provisional, firm=_FIGURES[1:]) for row in sampled),
        *(Row(row, fuel=f"{c.name(_STUDY_FUEL, row['fuel'])} ({study})") for row in studied),
    ]
    for quantity in _QUANTITIES:
        rows = where(checks, "quantity", quantity.name)
        columns = [FUEL_RANGE_CHECKS.column(name).but(unit=quantity.unit) for name in _FIGURES]
        names = [*map(c.label, columns[:2]), *[c.say("IPCC 95% range", "IPCC 95% intervāls")] * 2]
        series = [
            replace(Series.from_cells(name, (c.cell(column, row) for row in rows)), bound=column.name in _FIGURES[2:])
            for name, column in zip(names, columns, strict=True)
        ]
        yield Chart("ranges", c.label(quantity), quantity.unit, [row["fuel"] for row in rows], series)
        yield c.grid(FUEL_RANGE_CHECKS, rows, "fuel", *columns, "within_range", title="")


def _show_results(c: Composer, fuel: str) -> Iterator[Block]:
    for row in c.rows(FUEL_FACTORS, fuel=fuel):
        spread = f"± {c.write_figure(row['uncertainty_percent'], row['provisional'], '%')}"
        figures = [
            Figure(c.label(column), c.cell(column, row), column.unit, detail)
            for column, detail in zip(_QUANTITIES, (spread, ""), strict=True)
        ]
        yield Headline([*figures, Figure(c.label(FUEL_FACTORS.column("sample_count")), Cell(row["sample_count"]))])
        if row["fuel_type"] is None:
            en = "The fuel's group is not known, so it cannot be set against an IPCC range."
            yield Note(
                c.say(en, "Kurināmā grupa nav zināma, tāpēc to nevar salīdzināt ar IPCC intervālu."), warning=True
            )
        yield from _compare_with_ipcc(
            c,
            c.rows(FUEL_RANGE_CHECKS, factor_set="laboratory", fuel=fuel),
            c.rows(FUEL_RANGE_CHECKS, factor_set="national", fuel_type=row["fuel_type"]),
        )


def _show_details(c: Composer, fuel: str) -> Iterator[Block]:
    fields = [name for name in FUEL_FACTORS.names if name not in ("fuel", "provisional")]
    rows = {c.say("Value", "Vērtība"): row for row in c.rows(FUEL_FACTORS, fuel=fuel)}
    yield from c.side_by_side(FUEL_FACTORS, c.label(FUEL_FACTORS), rows, *fields)
    provisional = any(row["provisional"] for row in rows.values())
    converted = [
        Row(row, provisional=provisional, firm=["moisture_percent"]) for row in c.rows(FUEL_BY_MOISTURE, fuel=fuel)
    ]
    yield c.grid(FUEL_BY_MOISTURE, converted, *FUEL_BY_MOISTURE.names[1:])


def _show_samples(c: Composer, fuel: str) -> Iterator[Block]:
    rows = sorted(c.rows(FUEL_SAMPLES, fuel=fuel), key=lambda row: (row["file"], row["sheet"] or "", row["line"]))
    hidden = ("fuel", "fuel_type", "carbon_basis", "ncv_basis")
    # An earlier version's samples have fewer columns.
    fields = [name for name in FUEL_SAMPLES.names if name not in hidden and all(name in row for row in rows)]
    fields += [name for name in ("carbon_basis", "ncv_basis") if where(rows, name, "dry")]
    yield c.grid(FUEL_SAMPLES, rows, *fields, exact=True)


def _summarise(c: Composer, links: Links) -> Iterator[Block]:
    rows = add_links(c.rows(FUEL_FACTORS), "fuel", links)
    fields: tuple[Field, ...] = (
        "fuel",
        FUEL_TYPE,
        "sample_count",
        *_QUANTITIES,
        "uncertainty_percent",
        "within_ipcc_range",
    )
    yield c.grid(FUEL_FACTORS, rows, *fields)
    checks = _compare_with_ipcc(c, c.rows(FUEL_RANGE_CHECKS, factor_set="laboratory"), [])
    yield from (block for block in checks if isinstance(block, Chart))


def _list_compared_factors(release: Reader) -> Iterator[Row]:
    for row in release.rows(FUEL_FACTORS):
        yield Row(row, entity=row["fuel"], year=None, scenario=None, unit="t CO2/TJ", value=row["co2_t_per_tj"])


REPORT = MethodReport(
    "fuel",
    ("CO2 factor of a fuel from laboratory samples", "Kurināmā CO2 emisijas faktors pēc laboratorijas paraugiem"),
    {RESULTS: [_show_results], ("Calculation", "Aprēķins"): [_show_details], ("Samples", "Paraugi"): [_show_samples]},
    _summarise,
    _list_compared_factors,
    (seeds.IPCC_FUEL_RANGES, seeds.NATIONAL_FUEL_FACTORS),
)
