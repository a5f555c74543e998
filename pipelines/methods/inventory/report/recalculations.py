"""The inventory report's recalculation tables: between Latvia's submissions, and between two releases."""

import math
from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.report.names import category_name
from pipelines.methods.inventory.tables.releases import CAUSES, RELEASE_RECALCULATIONS
from pipelines.methods.inventory.tables.reported import GASES, LATVIA
from pipelines.methods.inventory.tables.views import INVENTORY_RECALCULATIONS, NATIONAL_MODEL, SUBMITTERS
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Note
from pipelines.reports.reader import Row
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.tables.release import SAME_WITHIN

_DEEPEST = 2
"""Dots in a category's code. Its parts below that are in SQL only."""


def _has_moved(row: Row) -> bool:
    return not math.isclose(row["previous"] or 0, row["latest"] or 0, rel_tol=SAME_WITHIN)


def _with_keys(row: Row) -> Row:
    return Row(row, previous=row["previous_notation"] or row["previous"], latest=row["notation"] or row["latest"])


def between_submissions(c: Composer, entity: str) -> Iterator[Block]:
    """For each category and gas, its latest submission against the one before."""
    rows = c.rows(INVENTORY_RECALCULATIONS, party=LATVIA)
    rows = [row for row in rows if row["item"] in GASES and row["category"].count(".") <= _DEEPEST]
    unchanged = []
    for (category, gas), series in grouped(rows, itemgetter("category", "item")).items():
        submission = max(row["submission"] for row in series)
        pairs = grouped((row for row in series if row["submission"] == submission), itemgetter("previous_submission"))
        name = f"{category_name(c, category)}, {gas}"
        for previous, years in sorted(pairs.items(), reverse=True):
            if any(map(_has_moved, years)):
                title = c.say(
                    f"{name}: submission of {submission} against {previous}",
                    f"{name}: {submission}. gada iesniegums pret {previous}. gada iesniegumu",
                )
                fields = ("year", "previous", "latest", "change", "change_percent", "change_co2e_t")
                yield c.grid(INVENTORY_RECALCULATIONS, [*map(_with_keys, years)], *fields, title=title)
            elif any(row["latest"] for row in years):
                unchanged.append(f"{category} {gas} ({previous}–{submission})")
    if listed := "; ".join(unchanged):
        yield Note(c.say(f"Not recalculated: {listed}.", f"Nav pārrēķināts: {listed}."))


def between_releases(c: Composer, entity: str) -> Iterator[Block]:
    """The table is there only if whoever opened the release had an earlier one to compare with."""
    if not c.has(RELEASE_RECALCULATIONS):
        yield Note(c.say("No earlier release was compared with this one.", "Šis laidiens nav salīdzināts ar agrāku."))
        return
    rows = [row for method in (NATIONAL_MODEL, *SUBMITTERS) for row in c.rows(RELEASE_RECALCULATIONS, method=method)]
    if not rows:
        en = "No national figure has changed since the earlier release."
        yield Note(c.say(en, "Kopš iepriekšējā laidiena valsts skaitļi nav mainījušies."))
        return
    old, new = rows[0]["previous_release"], rows[0]["release"]
    yield Note(
        c.say(
            f"Release {new} against release {old}. The causes add up to the change, in tonnes of CO2 equivalent, or of "
            "ammonia. The submitters' landfills are part of the nation's, so the two are never added.",
            f"{new}. laidiens salīdzināts ar {old}. laidienu. Cēloņu summa ir izmaiņa tonnās CO2 ekvivalenta vai "
            "amonjaka. Iesniedzēju poligoni ir daļa no valsts poligoniem, tāpēc tos nesaskaita.",
        )
    )
    for method, moved in grouped(rows, itemgetter("method")).items():
        causes = [cause for cause in CAUSES if any(row[cause.name] for row in moved)]
        fields = ("category", "gas", "year", "previous_t", "latest_t", "change_t", "change_percent", "change_co2e_t")
        yield c.grid(RELEASE_RECALCULATIONS, moved, *fields, *causes, title=c.name(METHOD_NAME, method))
