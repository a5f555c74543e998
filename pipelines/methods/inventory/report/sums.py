"""The submitters' national sums, and the uncertainty by category and gas."""

from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.report.names import category_name
from pipelines.methods.inventory.tables.views import INVENTORY_TOTALS, INVENTORY_UNCERTAINTY, NATIONAL_MODEL, SUBMITTERS
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Note
from pipelines.reports.problems import rejected
from pipelines.reports.reader import Row
from pipelines.reports.totals import dominant_factors
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.tables.release import RELEASE

_FIXED = ("dominant_fixed", "dominant_fixed_trend")


def _named(c: Composer, rows: list[Row]) -> list[Row]:
    return [Row(row, category=category_name(c, row["category"]), firm=("reported_t",)) for row in rows]


def submitters(c: Composer, entity: str) -> Iterator[Block]:
    if not (rows := c.rows(INVENTORY_TOTALS)):
        return
    yield Note(
        c.say(
            "Waste organisations and farms, in their actual years. Waste handed from one organisation to another "
            "counts once, and bought electricity is left out. Coverage is their share of what Latvia has reported, "
            "and is shown where a submission covers the year and the category.",
            "Atkritumu apsaimniekotāju un saimniecību faktiskie gadi. Citai organizācijai nodotie atkritumi skaitīti "
            "vienreiz, un pirktā elektroenerģija nav ietverta. Pārklājums ir to daļa no Latvijas ziņotā, un tas "
            "parādīts, ja iesniegums aptver šo gadu un kategoriju.",
        )
    )
    if names := "; ".join(sorted({row["entity"] for method in SUBMITTERS for row in rejected(c, method=method)})):
        en = f"A submission of each of these was rejected, and is missing from the sums: {names}."
        yield Note(c.say(en, f"Šo iesniedzēju iesniegums ir noraidīts un summās nav iekļauts: {names}."), warning=True)
    fields = ("category", "gas", "mass_t", "co2e_t", "submitters", "reported_t", "coverage_percent", "submission")
    for year, same in reversed(grouped(rows, itemgetter("year")).items()):
        yield c.grid(INVENTORY_TOTALS, _named(c, same), *fields, title=f"{c.label(INVENTORY_TOTALS)}, {year}")


def uncertainty(c: Composer, entity: str) -> Iterator[Block]:
    """Each method's latest year."""
    if not c.rows(RELEASE)[0]["draws"]:
        return
    level = ("mass_t", "p2_5_t", "p97_5_t", "lower_percent", "upper_percent", _FIXED[0])
    trend = ("base_year", "trend_percent", "p2_5_trend_percent", "p97_5_trend_percent", _FIXED[1])
    for method in (NATIONAL_MODEL, *SUBMITTERS):
        for year, rows in [*grouped(c.rows(INVENTORY_UNCERTAINTY, method=method), itemgetter("year")).items()][-1:]:
            named = [
                Row(row, **{name: dominant_factors(c, row[name]) or None for name in _FIXED}) for row in _named(c, rows)
            ]
            title = f"{c.name(METHOD_NAME, method)}, {year}"
            yield c.grid(INVENTORY_UNCERTAINTY, named, "category", "gas", *level, title=title)
            title = c.say(f"Trend to {year}", f"Tendence līdz {year}. gadam")
            trends = [row for row in named if row["base_year"]]
            yield c.grid(INVENTORY_UNCERTAINTY, trends, "category", "gas", *trend, title=title)
