"""Which totals differ between two releases. `lv-emissions diff` says why."""

import math
from collections.abc import Iterator
from operator import itemgetter

from pipelines.reports.composer import Composer, grouped, summed
from pipelines.reports.document import Block, Note
from pipelines.reports.method_report import find_report
from pipelines.reports.problems import rejected
from pipelines.reports.reader import Reader, Row
from pipelines.reports.subjects import subjects
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.tables.model import Column, Option
from pipelines.tables.release import RELEASE, SAME_WITHIN
from pipelines.tables.views import EMISSION_TOTALS

_OUTCOME = Column(
    "outcome",
    "code",
    "What happened",
    "Kas noticis",
    options=(
        Option("added", "Added", "Pievienots"),
        Option("withdrawn", "Withdrawn", "Atsaukts"),
        Option("rejected", "Rejected", "Noraidīts"),
        Option("changed", "Changed", "Mainīts"),
    ),
)
_FIGURES = (
    Column("old", "number", "Before", "Iepriekš"),
    Column("new", "number", "Now", "Tagad"),
    Column("change", "number", "Change", "Izmaiņa"),
)
_MOST_YEARS = 5


def _list_compared(release: Reader, method: str) -> Iterator[Row]:
    if changing := find_report(method).changing:
        yield from changing(release)
        return
    apart = find_report(method).reported_apart(release)
    for row in release.rows(EMISSION_TOTALS, method=method):
        for column, unit in (("co2e_t", "t CO2e"), ("nh3_t", "t NH3")):
            if row[column] is not None and row["scenario"] not in apart:
                yield Row(row, value=row[column], unit=unit)


def _collect_figures(release: Reader) -> dict[tuple, Row]:
    methods = {subject.method for subject in subjects(release) if subject.has_results}
    return {
        (method, row["entity"], row["scenario"] or "", row["unit"], row["year"] or 0): Row(row, method=method)
        for method in methods
        for row in _list_compared(release, method)
    }


def differences(c: Composer, previous: Reader) -> Iterator[Row]:
    old, new = _collect_figures(previous), _collect_figures(c)
    for key in sorted(old.keys() | new.keys()):
        row = new.get(key) or old[key]
        before, now = (side[key]["value"] if key in side else None for side in (old, new))
        if before is None:
            outcome = "added"
        elif now is None:
            refused = rejected(c, method=row["method"], entity=row["entity"])
            outcome = "rejected" if any(r["year"] in (None, row["year"]) for r in refused) else "withdrawn"
        elif math.isclose(before, now, rel_tol=SAME_WITHIN, abs_tol=1e-9):
            continue
        else:
            outcome = "changed"
        provisional = any(side[key]["provisional"] for side in (old, new) if key in side)
        yield Row(row, outcome=outcome, old=before, new=now, change=(now or 0) - (before or 0), provisional=provisional)


def _condense(c: Composer, rows: list[Row]) -> list[Row]:
    """Make one row of a long run of yearly masses. Factors do not add up, so they keep theirs."""
    if len(rows) <= _MOST_YEARS or "/" in rows[0]["unit"]:
        return rows
    span = f"{rows[0]['year']}–{rows[-1]['year']}"
    years = c.say(f"{span}, sum of {len(rows)} years", f"{span}, {len(rows)} gadu summa")
    sums = {name: summed(rows, name).value for name in ("old", "new", "change")}
    return [Row(rows[0] | sums, year=years, provisional=any(row["provisional"] for row in rows))]


def changes(c: Composer, previous: Reader | None) -> Iterator[Block]:
    if previous is None:
        yield Note(c.say("There is no earlier release to compare with.", "Nav agrāka laidiena, ar ko salīdzināt."))
        return
    old, new = previous.rows(RELEASE)[0], c.rows(RELEASE)[0]
    runs = grouped(differences(c, previous), itemgetter("method", "entity", "scenario", "unit", "outcome"))
    rows = [Row(row, unit=c.unit(row["unit"])) for run in runs.values() for row in _condense(c, run)]
    if not rows:
        number = old["number"]
        yield Note(
            c.say(f"No total has changed since release {number}.", f"Kopš {number}. laidiena summas nav mainījušās.")
        )
        return
    if old["gwp_set"] != new["gwp_set"]:
        sets = f"{old['gwp_set'].upper()} → {new['gwp_set'].upper()}"
        en, lv = f"The warming potentials changed: {sets}.", f"Mainīti globālās sasilšanas potenciāli: {sets}."
        yield Note(c.say(en, lv), warning=True)
    since = c.say(f"since release {old['number']}", f"kopš {old['number']}. laidiena")
    for (method, unit), alike in grouped(rows, itemgetter("method", "unit")).items():
        title = f"{c.name(METHOD_NAME, method)} {since}, {unit}"
        yield c.grid(
            EMISSION_TOTALS, alike, "entity", "year", "scenario", _OUTCOME, *_FIGURES, title=title, exact="/" in unit
        )
    command = f"lv-emissions diff {old['number']} {new['number']}"
    yield Note(
        c.say("The appendix says how to find each change's cause.", "Kā atrast izmaiņu cēloņus, norādīts pielikumā."),
        aside=c.say(f"For the cause of each change, run: {command}", f"Izmaiņu cēloņus parāda komanda: {command}"),
    )
