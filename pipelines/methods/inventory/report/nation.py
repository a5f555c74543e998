"""The national report: Latvia's landfill methane against the reported series, and the inventory's tables."""

from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.report import crt_tables, recalculations, sums
from pipelines.methods.inventory.report.outstanding import outstanding
from pipelines.methods.inventory.tables.views import ALL_LANDFILLS, NATIONAL_MODEL
from pipelines.methods.waste.tables.columns import SITE_TYPE
from pipelines.methods.waste.tables.results import (
    NATIONAL_DECAY,
    NATIONAL_DEPOSITS,
    NATIONAL_METHANE,
    ORGANIZATION_DECAY,
)
from pipelines.methods.waste.tables.seeds import REPORTED_METHANE
from pipelines.methods.waste.tables.views import LANDFILL_STOCK_COVERAGE, MODELLED_AND_REPORTED
from pipelines.reports.composer import Composer, by_year, grouped, summed
from pipelines.reports.document import Block, Chart, Figure, Headline, Note
from pipelines.reports.method_report import Links, MethodReport, linked
from pipelines.reports.reader import Row
from pipelines.reports.totals import range_columns, total_curve, total_figure, totals, totals_grid
from pipelines.reports.vocabulary import BY_YEAR, RESULTS
from pipelines.tables.views import CO2E

_SITES = {"5.A.1": "managed", "5.A.2": "unmanaged"}
_MOST_SUBMISSIONS = 3
_METHANE = ("ch4_generated_t", "ch4_recovered_t", "ch4_emitted_t")
_COMPARED = ("ch4_modelled_t", "ch4_reported_t", "difference_percent")
_COVERAGE = """
    select *, (year, site_type) in (
        select year, site_type from national_decay where provisional
        union select year, site_type from organization_decay where provisional and scenario = 'actual'
    ) as provisional
    from landfill_stock_coverage order by all
"""


def _compared(c: Composer, **equal: object) -> list[Row]:
    return [Row(row, firm=("ch4_reported_t",)) for row in c.rows(MODELLED_AND_REPORTED, **equal)]


def _submissions(c: Composer, category: str) -> dict[int, list[Row]]:
    """The latest first."""
    return dict(reversed(grouped(_compared(c, category=category), itemgetter("submission")).items()))


def _against_reported(c: Composer, category: str) -> Chart:
    methane = c.rows(NATIONAL_METHANE, **({"site_type": _SITES[category]} if category in _SITES else {}))
    curves = {c.say("Modelled", "Modelēts"): by_year(methane, "ch4_emitted_t")}
    for year, rows in [*_submissions(c, category).items()][:_MOST_SUBMISSIONS]:
        curves[c.say(f"Reported in {year}", f"Ziņots {year}. gadā")] = by_year(rows, "ch4_reported_t")
    title = c.name(MODELLED_AND_REPORTED.column("category"), category)
    return c.lines(f"{title}: {c.label(MODELLED_AND_REPORTED).lower()}", "t CH4", curves)


def _headline(c: Composer, entity: str) -> Iterator[Block]:
    methane = c.rows(NATIONAL_METHANE)
    for latest in totals(c, method=NATIONAL_MODEL, entity=entity)[-1:]:
        year = latest["year"]
        emitted = [
            Figure(
                c.say(f"{option.en} sites, {year}", f"{option.lv}s vietas, {year}"),
                summed(c.rows(NATIONAL_METHANE, year=year, site_type=option.code), "ch4_emitted_t"),
                "t CH4",
            )
            for option in SITE_TYPE.options
            if c.rows(NATIONAL_METHANE, year=year, site_type=option.code)
        ]
        yield Headline([total_figure(c, c.say(f"Emissions, {year}", f"Emisijas, {year}"), latest), *emitted])
    if not any(row["ch4_recovered_t"] for row in methane):
        en = "No methane recovery was given, so none is subtracted. Where gas is recovered, the model is too high."
        lv = "Atgūtais metāns nav norādīts, tāpēc tas nav atņemts. Ja gāzi atgūst, modelētās emisijas ir par lielu."
        yield Note(c.say(en, lv), warning=True)


def _inverted(c: Composer, entity: str) -> Iterator[Block]:
    for year in sorted(row["year"] for row in c.rows(NATIONAL_DEPOSITS, site_type="unmanaged", basis="stand_in"))[-1:]:
        en = (
            f"The estimate of carbon at unmanaged sites up to {year} is calculated back from the reported methane, so "
            "agreement in those years proves nothing."
        )
        lv = (
            f"Oglekļa aplēse nepārvaldītās vietās līdz {year}. gadam aprēķināta no ziņotā metāna, tāpēc sakritība "
            "šajos gados neko nepierāda."
        )
        yield Note(c.say(en, lv), warning=True)


def _results(c: Composer, entity: str) -> Iterator[Block]:
    for submission, rows in [*_submissions(c, ALL_LANDFILLS).items()][:1]:
        year = rows[-1]["year"]
        last = _compared(c, submission=submission, year=year)
        title = c.say(
            f"Methane in {year}, against the submission of {submission}",
            f"Metāns {year}. gadā salīdzinājumā ar {submission}. gada iesniegumu",
        )
        yield c.grid(MODELLED_AND_REPORTED, last, "category", *_COMPARED, title=title)
    yield Note(
        c.say(
            "Differences at managed and unmanaged sites can offset each other in the total, so both are shown.",
            "Atšķirības pārvaldītās un nepārvaldītās vietās kopsummā var viena otru dzēst, tāpēc parādītas abas.",
        )
    )
    yield from (_against_reported(c, category) for category in (ALL_LANDFILLS, *_SITES))
    yearly = totals(c, method=NATIONAL_MODEL, entity=entity)
    if any(row["p2_5_co2e_t"] is not None for row in yearly):
        yield total_curve(c, c.say("Emissions with their 95% range", "Emisijas ar 95% intervālu"), yearly)


def _yearly(c: Composer, entity: str) -> Iterator[Block]:
    rows = [
        Row(row | {name: summed(c.rows(NATIONAL_METHANE, year=row["year"]), name).value for name in _METHANE})
        for row in totals(c, method=NATIONAL_MODEL, entity=entity)
    ]
    yield c.grid(NATIONAL_METHANE, rows, "year", *_METHANE, CO2E, *range_columns("co2e_t"))


def _comparison(c: Composer, entity: str) -> Iterator[Block]:
    coverage = c.query([LANDFILL_STOCK_COVERAGE, NATIONAL_DECAY, ORGANIZATION_DECAY], _COVERAGE)
    yield c.grid(LANDFILL_STOCK_COVERAGE, coverage, *LANDFILL_STOCK_COVERAGE.names)
    for category in (ALL_LANDFILLS, *_SITES):
        name = c.name(MODELLED_AND_REPORTED.column("category"), category)
        for year, rows in [*_submissions(c, category).items()][:1]:
            title = c.say(f"{name}: against the submission of {year}", f"{name}: pret {year}. gada iesniegumu")
            yield c.grid(MODELLED_AND_REPORTED, rows, "year", *_COMPARED, title=title)


def _summary(c: Composer, links: Links) -> Iterator[Block]:
    latest = linked(totals(c, method=NATIONAL_MODEL)[-3:], "entity", links)
    yield totals_grid(c, latest, "entity", "year", title=c.say("The latest years", "Pēdējie gadi"))
    yield _against_reported(c, ALL_LANDFILLS)


REPORT = MethodReport(
    NATIONAL_MODEL,
    ("Landfill methane and inventory tables", "Poligonu metāns un inventarizācijas tabulas"),
    {
        RESULTS: [_headline, outstanding, _inverted, _results],
        ("Reporting tables", "Ziņošanas tabulas"): [crt_tables.latest_tables],
        ("Submitters", "Iesniedzēji"): [sums.submitters],
        ("Uncertainty", "Nenoteiktība"): [sums.uncertainty],
        ("Since the last release", "Kopš iepriekšējā laidiena"): [recalculations.between_releases],
        ("Recalculations", "Pārrēķini"): [recalculations.between_submissions],
        BY_YEAR: [_yearly],
        ("Comparisons", "Salīdzinājumi"): [_comparison],
    },
    _summary,
    compared_with=(REPORTED_METHANE,),
    filing=crt_tables.filing,
)
