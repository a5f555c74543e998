"""The chapter's parts on landfills: methane against the reported series, and the carbon that stays."""

from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.report.sector import find_year
from pipelines.methods.inventory.tables.national import BASE_YEAR
from pipelines.methods.inventory.tables.views import ALL_LANDFILLS, NATIONAL_MODEL
from pipelines.methods.waste.tables.national import NATIONAL_STORED_CARBON
from pipelines.methods.waste.tables.results import (
    NATIONAL_DECAY,
    NATIONAL_DEPOSITS,
    NATIONAL_METHANE,
    NATIONAL_OPENING_STOCK,
    ORGANIZATION_DECAY,
)
from pipelines.methods.waste.tables.views import LANDFILL_STOCK_COVERAGE, MODELLED_AND_REPORTED
from pipelines.reports.composer import Composer, by_year, grouped, summed
from pipelines.reports.document import Block, Chart, Note
from pipelines.reports.reader import Row
from pipelines.reports.tasks import join_years
from pipelines.reports.totals import range_columns, total_curve, totals
from pipelines.reports.wording import find_words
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


def _list_compared(c: Composer, **equal: object) -> list[Row]:
    return [Row(row, firm=("ch4_reported_t",)) for row in c.rows(MODELLED_AND_REPORTED, **equal)]


def _group_by_submission(c: Composer, category: str) -> dict[int, list[Row]]:
    """Group the comparisons, the latest submission first."""
    return dict(reversed(grouped(_list_compared(c, category=category), itemgetter("submission")).items()))


def _chart_against_reported(c: Composer, category: str) -> Chart:
    methane = c.rows(NATIONAL_METHANE, **({"site_type": _SITES[category]} if category in _SITES else {}))
    curves = {c.say("Modelled", "Modelēts"): by_year(methane, "ch4_emitted_t")}
    for year, rows in [*_group_by_submission(c, category).items()][:_MOST_SUBMISSIONS]:
        curves[c.say(f"Reported in {year}", f"Ziņots {year}. gadā")] = by_year(rows, "ch4_reported_t")
    title = c.name(MODELLED_AND_REPORTED.column("category"), category)
    return c.lines(f"{title}: {c.label(MODELLED_AND_REPORTED).lower()}", "t CH4", curves)


def state_recovery(c: Composer, entity: str) -> Iterator[Block]:
    """Name the years in which managed sites emit with no recovery given."""
    rows = c.rows(NATIONAL_METHANE, site_type="managed")
    if years := join_years(row["year"] for row in rows if row["recovery_basis"] == "none"):
        en = f"No methane recovery is known for managed sites in {years}, so none is subtracted in those years."
        lv = f"Pārvaldītajās vietās atgūtais metāns nav zināms ({years}), tāpēc šajos gados tas nav atņemts."
        more = "If gas was recovered, their emissions are too high.", "Ja gāze ir atgūta, to emisijas ir par lielu."
        yield Note(f"{c.say(en, lv)} {c.say(*more)}", warning=True)


def _warn_of_inversion(c: Composer) -> Iterator[Block]:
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


def compare_with_reported(c: Composer, entity: str) -> Iterator[Block]:
    for submission, rows in [*_group_by_submission(c, ALL_LANDFILLS).items()][:1]:
        year = rows[-1]["year"]
        last = _list_compared(c, submission=submission, year=year)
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
    yield from _warn_of_inversion(c)
    yield from (_chart_against_reported(c, category) for category in (ALL_LANDFILLS, *_SITES))


def show_methane(c: Composer, entity: str) -> Iterator[Block]:
    rows = [
        Row(row | {name: summed(c.rows(NATIONAL_METHANE, year=row["year"]), name).value for name in _METHANE})
        for row in totals(c, method=NATIONAL_MODEL, entity=entity)
    ]
    yield c.grid(NATIONAL_METHANE, rows, "year", *_METHANE, CO2E, *range_columns("co2e_t"))
    if any(row["p2_5_co2e_t"] is not None for row in rows):
        yield total_curve(
            c, c.say("Landfill emissions with their 95% range", "Poligonu emisijas ar 95% intervālu"), rows
        )


def show_coverage(c: Composer, entity: str) -> Iterator[Block]:
    coverage = c.query([LANDFILL_STOCK_COVERAGE, NATIONAL_DECAY, ORGANIZATION_DECAY], _COVERAGE)
    yield c.grid(LANDFILL_STOCK_COVERAGE, coverage, *LANDFILL_STOCK_COVERAGE.names)
    if any(row["provisional"] for row in coverage):
        en = "A stock of carbon is provisional for the same reasons as the landfill emissions that it gives."
        yield Note(c.say(en, "Oglekļa uzkrājums ir provizorisks to pašu iemeslu dēļ kā no tā aprēķinātās emisijas."))


def compare_by_year(c: Composer, entity: str) -> Iterator[Block]:
    for category in (ALL_LANDFILLS, *_SITES):
        name = c.name(MODELLED_AND_REPORTED.column("category"), category)
        for year, rows in [*_group_by_submission(c, category).items()][:1]:
            title = c.say(f"{name}: against the submission of {year}", f"{name}: pret {year}. gada iesniegumu")
            yield c.grid(MODELLED_AND_REPORTED, rows, "year", *_COMPARED, title=title)


def show_stored_carbon(c: Composer, entity: str) -> Iterator[Block]:
    rows = [row for row in c.rows(NATIONAL_STORED_CARBON) if BASE_YEAR <= row["year"] <= find_year(c)]
    yield Note(find_words("terms", "method.5.F", c.language) or "")
    if c.rows(NATIONAL_OPENING_STOCK):
        en = "The waste behind the opening stock is not known, so the store is incomplete, and provisional."
        yield Note(
            c.say(en, "Sākuma uzkrājuma atkritumi nav zināmi, tāpēc kopējais uzkrājums ir nepilnīgs un provizorisks.")
        )
    elif any(row["provisional"] for row in rows):
        en = "It is provisional for the same reasons as the landfill emissions."
        yield Note(c.say(en, "Tas ir provizorisks to pašu iemeslu dēļ kā poligonu emisijas."))
    yield c.grid(NATIONAL_STORED_CARBON, rows, "year", "added_co2_t", "stored_co2_t")
