"""The submitters' sums beside the nation's figures, and the uncertainty by category and gas."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from pipelines.methods.inventory.report.names import name_category
from pipelines.methods.inventory.report.sector import find_year, warn_of_gaps
from pipelines.methods.inventory.tables.national import NATIONAL_EMISSIONS
from pipelines.methods.inventory.tables.reported import CATEGORY
from pipelines.methods.inventory.tables.views import (
    INVENTORY_TOTALS,
    INVENTORY_UNCERTAINTY,
    NATIONAL_METHODS,
    SUBMITTED_EMISSIONS,
    SUBMITTERS,
)
from pipelines.reports.basis import list_reasons
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.reader import Row
from pipelines.reports.totals import dominant_factors
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.tables.common import PROVENANCE
from pipelines.tables.release import RELEASE

_LEVEL = ("mass_t", "p2_5_t", "p97_5_t", "lower_percent", "upper_percent")
_TREND = ("base_year", "trend_percent", "p2_5_trend_percent", "p97_5_trend_percent")
_GROUNDS = """
    select distinct category, method, kind, table_name, factor, columns('^note')
    from (select distinct method, entity, year, source, category from submitted_emissions where provisional)
    join provenance using (method, entity, year, source)
    where scenario = 'actual' and kind in ('provisional', 'factor')
    order by all
"""


def _name_categories(c: Composer, rows: Sequence[Row]) -> list[Row]:
    return [Row(row, category=name_category(c, row["category"]), firm=("reported_t",)) for row in rows]


def show_submitters(c: Composer, entity: str) -> Iterator[Block]:
    if not (rows := c.rows(INVENTORY_TOTALS)):
        yield from warn_of_gaps(c, entity)
        return
    yield Note(
        c.say(
            "These are the sums of the waste organisations and farms that have submitted, and never a national figure. "
            "Waste handed from one organisation to another counts once, and bought electricity is left out. Coverage "
            "is their share of what Latvia has reported, where a submission covers the year and the category.",
            "Šīs ir datus iesniegušo atkritumu apsaimniekotāju un saimniecību summas, nevis valsts skaitļi. Citai "
            "organizācijai nodotie atkritumi skaitīti vienreiz, un pirktā elektroenerģija nav ietverta. Pārklājums ir "
            "to daļa no Latvijas ziņotā, ja iesniegums aptver šo gadu un kategoriju.",
        )
    )
    yield from warn_of_gaps(c, entity)
    fields = ("category", "gas", "mass_t", "co2e_t", "submitters", "reported_t", "coverage_percent", "submission")
    for year, same in reversed(grouped(rows, itemgetter("year")).items()):
        title = c.say(f"The submitters' sums, {year}", f"Iesniedzēju summas, {year}")
        yield c.grid(INVENTORY_TOTALS, _name_categories(c, same), *fields, title=title)
    grounds = grouped(c.query([SUBMITTED_EMISSIONS, PROVENANCE], _GROUNDS), itemgetter("category", "method"))
    lines = [
        [Cell(name_category(c, category)), Cell("\n".join(list_reasons(c, method, entries)))]
        for (category, method), entries in grounds.items()
    ]
    title = c.say("Why the submitters' sums are provisional", "Kāpēc iesniedzēju summas ir provizoriskas")
    yield Grid(title, [c.label(CATEGORY), c.say("Reasons", "Iemesli")], lines)


def _show_ranges(c: Composer, title: str, rows: Sequence[Row]) -> Iterator[Block]:
    named = _name_categories(c, rows)
    yield c.grid(INVENTORY_UNCERTAINTY, named, "category", "gas", *_LEVEL, title=title)
    # Where factors scale both years alike the ends meet, which is no claim of certainty.
    no_range = dict.fromkeys(_TREND[2:])
    trends = [Row(row | no_range) if row[_TREND[2]] == row[_TREND[3]] else row for row in named if row["base_year"]]
    title = c.say(f"{title}, of the trend", f"{title}, tendencei")
    yield c.grid(INVENTORY_UNCERTAINTY, trends, "category", "gas", *_TREND, title=title)
    if names := dominant_factors(
        c, *(row[name] for row in rows for name in ("dominant_fixed", "dominant_fixed_trend"))
    ):
        en = "Where no range is shown, none is known for the factors that matter most to the figure."
        lv = "Ja intervāls nav parādīts, tas nav zināms koeficientiem, kas skaitli ietekmē visvairāk."
        aside = c.say(
            f"No range, since none is known for: {names}.", f"Intervāla nav, jo tas nav zināms šiem: {names}."
        )
        yield Note(c.say(en, lv), aside=aside)


def show_national_ranges(category: str, c: Composer, entity: str) -> Iterator[Block]:
    """Show the ranges of the last calculated year up to the reporting year. Other figures have none."""
    if not c.rows(RELEASE)[0]["draws"]:
        en, lv = "The uncertainty of this category has not been estimated.", "Šīs kategorijas nenoteiktība nav aplēsta."
        yield Note(
            c.say(en, lv), aside=c.say("Ranges need a run with --draws.", "Intervāliem vajag aprēķinu ar --draws.")
        )
        return
    last = find_year(c)
    rows = [row for method in NATIONAL_METHODS for row in c.rows(INVENTORY_UNCERTAINTY, method=method)]
    years = grouped(
        (row for row in rows if row["category"].startswith(category) and row["year"] <= last), itemgetter("year")
    )
    for year in sorted(years)[-1:]:
        title = c.say(f"{category}: uncertainty in {year}", f"{category}: nenoteiktība {year}. gadā")
        yield from _show_ranges(c, title, years[year])
    others = (row for row in c.rows_if_any(NATIONAL_EMISSIONS, year=last) if row["category"].startswith(category))
    if any(row["mass_t"] and row["basis"] != "calculated" for row in others):
        en = "Figures taken from a submission, or carried forward, have no range."
        yield Note(c.say(en, "No iesnieguma ņemtiem vai pārnestiem skaitļiem intervāla nav."))


def show_submitters_ranges(c: Composer, entity: str) -> Iterator[Block]:
    for method in SUBMITTERS if c.rows(RELEASE)[0]["draws"] else ():
        rows = c.rows(INVENTORY_UNCERTAINTY, method=method, year=find_year(c))
        title = f"{c.name(METHOD_NAME, method)}: {c.say('uncertainty', 'nenoteiktība')}, {find_year(c)}"
        yield from _show_ranges(c, title, rows)
