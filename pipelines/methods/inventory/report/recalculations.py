"""The inventory report's recalculation tables: between Latvia's submissions, and since the release handed in."""

import math
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter

from pipelines.methods.inventory.report.names import name_category
from pipelines.methods.inventory.tables.national import NATIONAL_EMISSIONS
from pipelines.methods.inventory.tables.releases import RECALCULATION_REASONS, REPORTED_RECALCULATIONS
from pipelines.methods.inventory.tables.reported import GASES, LATVIA, METHOD
from pipelines.methods.inventory.tables.views import INVENTORY_RECALCULATIONS
from pipelines.reports.composer import Composer, grouped, where
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.factors import factor_name, unit_text
from pipelines.reports.numbers import count_exact_decimals
from pipelines.reports.reader import Row
from pipelines.reports.tasks import join_years
from pipelines.tables.catalog import all_tables, find_method, tables_of
from pipelines.tables.common import FACTORS
from pipelines.tables.model import Column, Seed
from pipelines.tables.release import RELEASE, SAME_WITHIN

_VALUES = ("previous", "latest")
_WHAT = Column("what", "text", "What changed", "Kas mainīts")
_YEARS = Column("years", "text", "Years affected", "Skartie gadi")
_EFFECTS = (
    Column("national", "number", "Effect on the nation", "Ietekme valstī", "t CO2e"),
    Column("submitters", "number", "Effect on the operators", "Ietekme uz apsaimniekotājiem", "t CO2e"),
)
_PLACE = itemgetter("method", "category", "year")
_MOST_PARTS = 4
_ROUNDING = 1e-9
_DEEPEST = 2
"""Dots in a category's code. Its parts below that are in SQL only."""
_EXPORTED_T = 1e-6
"""Some submissions are known to nine decimals of a kilotonne."""


def _has_moved(row: Row) -> bool:
    return not math.isclose(row["previous"] or 0, row["latest"] or 0, rel_tol=SAME_WITHIN, abs_tol=_EXPORTED_T)


def _add_keys(row: Row) -> Row:
    return Row(row, previous=row["previous_notation"] or row["previous"], latest=row["notation"] or row["latest"])


def compare_submissions(c: Composer, entity: str) -> Iterator[Block]:
    """Show, for each category and gas, its latest submission against the one before."""
    rows = c.rows(INVENTORY_RECALCULATIONS, party=LATVIA)
    rows = [row for row in rows if row["item"] in GASES and row["category"].count(".") <= _DEEPEST]
    unchanged = []
    for (category, gas), series in grouped(rows, itemgetter("category", "item")).items():
        submission = max(row["submission"] for row in series)
        pairs = grouped((row for row in series if row["submission"] == submission), itemgetter("previous_submission"))
        name = f"{name_category(c, category)}, {gas}"
        for previous, years in sorted(pairs.items(), reverse=True):
            if any(map(_has_moved, years)):
                title = c.say(
                    f"{name}: submission of {submission} against {previous}",
                    f"{name}: {submission}. gada iesniegums pret {previous}. gada iesniegumu",
                )
                fields = ("year", "previous", "latest", "change", "change_percent", "change_co2e_t")
                yield c.grid(INVENTORY_RECALCULATIONS, [*map(_add_keys, years)], *fields, title=title)
            elif any(row["latest"] for row in years):
                unchanged.append(f"{category} {gas} ({previous}–{submission})")
    if listed := "; ".join(unchanged):
        yield Note(c.say(f"Not recalculated: {listed}.", f"Nav pārrēķināts: {listed}."))


def _name_change(c: Composer, row: Row) -> str:
    """Say what changed without the names that only SQL uses."""
    name, item = row["table_name"], row["item"]
    if name == "program":
        return c.say("The method", "Metode")
    if name == "settings":
        setting, _, choices = item.partition(" ")
        return f"{c.label(RELEASE.column(setting))}: {choices.upper()}"
    if name in tables_of(Seed) and ";" not in item:
        units = (unit_text(c, factor) for factor in c.rows(FACTORS, table_name=name, factor=item))
        return ", ".join(filter(None, [str(factor_name(c, name, item)), *units]))
    tables = [all_tables()[one] for one in name.split("; ") if one in all_tables()]
    columns = [column for table in tables for column in table.columns]

    def word(found: re.Match[str]) -> str:
        named = (c.head(one) if one.name == found[0] else c.name(one, found[0]) for one in columns)
        return next((f"{text[0].lower()}{text[1:]}" for text in named if text != found[0]), found[0])

    whose, colon, rows = item.rpartition(": ")
    said = "; ".join(map(c.label, tables)) or c.say("Submissions", "Iesniegumi")
    return ", ".join(filter(None, [whose + colon + said, re.sub(r"\b[a-z]\w+", word, re.sub("[,;]? ", ", ", rows))]))


def _is_national(row: Row) -> bool:
    return row["method"] == METHOD or find_method(row["method"]).national


def _sum_effects(effects: Sequence[Row], lines: Sequence[Row]) -> Cell | None:
    """Add up effects. The sum is provisional if a figure that they moved is, or was."""
    moved = set(map(_PLACE, effects))
    provisional = any(line["provisional"] for line in lines if _PLACE(line) in moved)
    return Cell(_add(effects, "change_co2e_t"), provisional) if effects else None


def _show_reasons(c: Composer, category: str, lines: Sequence[Row], changes: Sequence[list[Row]]) -> Grid:
    """Make a row for each change, with its whole effect on the nation's figures and on the submitters' sum."""
    rows = []
    for number, effects in enumerate(changes, 1):
        first = effects[0]
        values = {name: Cell(first[name], decimals=count_exact_decimals(first[name] or 0)) for name in _VALUES}
        sums = {
            name: _sum_effects([row for row in effects if _is_national(row) == national], lines)
            for name, national in (("national", True), ("submitters", False))
        }
        said = {"what": f"{number}. {_name_change(c, first)}", "reason": c.say(first["reason"], first["reason_lv"])}
        given = {name: None if first[name] is None else cell for name, cell in values.items()}
        rows.append(Row(said | given | sums, years=join_years(r["year"] for r in effects)))
    title = c.say(f"Reasons for recalculating {category}", f"Kategorijas {category} pārrēķina iemesli")
    return c.grid(RECALCULATION_REASONS, rows, _WHAT, *_VALUES, "reason", _YEARS, *_EFFECTS, title=title)


def _show_years(c: Composer, category: str, lines: Sequence[Row], changes: Sequence[list[Row]]) -> Grid:
    """Make a row for each year of the national figures, with each numbered change's part."""
    by_change = {n: national for n, rows in enumerate(changes, 1) if (national := [*filter(_is_national, rows)])}
    parts = by_change if 1 < len(by_change) <= _MOST_PARTS else {}
    rows = []
    for year, moved in sorted(grouped(lines, itemgetter("year")).items()):
        now = [row for row in c.rows(NATIONAL_EMISSIONS, year=year) if _is_in(row, category)]
        latest, change = _add(now, "co2e_t"), _add(moved, "change_co2e_t")
        is_provisional, has_moved_provisional = (any(row["provisional"] for row in found) for found in (now, moved))
        figures = [Cell(), Cell(latest, is_provisional), Cell(change, has_moved_provisional), Cell()]
        if not math.isclose(latest, change, rel_tol=_ROUNDING):
            either = is_provisional or has_moved_provisional
            figures[0], figures[-1] = Cell(latest - change, either), Cell(100 * change / (latest - change), either)
        by_part = (_sum_effects(where(effects, "year", year), moved) or Cell() for effects in parts.values())
        rows.append([Cell(year), *figures, *by_part])
    heads = [c.say("Year", "Gads"), c.say("Handed in", "Iesniegts"), c.say("Now", "Tagad"), c.say("Change", "Izmaiņa")]
    heads += [c.say("Change, %", "Izmaiņa, %"), *(c.say(f"Through {n}.", f"{n}. iemesla dēļ") for n in parts)]
    title = c.say(f"Recalculation of {category} by year", f"Kategorijas {category} pārrēķins pa gadiem")
    return Grid(f"{title}, {c.unit('t CO2e')}", heads, rows)


def _add(rows: Sequence[Row], column: str) -> float:
    return math.fsum(row[column] or 0 for row in rows)


def _is_in(row: Row, category: str) -> bool:
    return (row["category"] or "").startswith(category)


def show_recalculations(category: str, c: Composer, entity: str) -> Iterator[Block]:
    """Show what has changed in a category since the release that was handed in, and why."""
    if not c.has(RECALCULATION_REASONS):
        en = "The figures are not compared with a release that was handed in."
        aside = c.say("Label that release: `releases label`.", "Atzīmējiet šo laidienu: `releases label`.")
        yield Note(c.say(en, "Skaitļi nav salīdzināti ar iesniegtu laidienu."), aside=aside)
        return
    effects = [row for row in c.rows(RECALCULATION_REASONS) if _is_in(row, category)]
    if not effects:
        en = f"No figure of {category} has changed since the release that was handed in."
        yield Note(c.say(en, f"Kategorijas {category} skaitļi kopš iesniegtā laidiena nav mainījušies."))
        return
    lines = [row for row in c.rows(REPORTED_RECALCULATIONS) if _is_in(row, category)]
    old = c.rows(REPORTED_RECALCULATIONS)[0]["previous_release"]
    yield Note(
        c.say(
            f"Compared with release {old}, which was handed in. Each effect is summed over its years, and the effects "
            "add up to the change. The operators' emissions are part of the nation's, so the two are never added.",
            f"Salīdzināts ar iesniegto {old}. laidienu. Katra ietekme summēta pa gadiem, un ietekmju summa ir visa "
            "izmaiņa. Apsaimniekotāju emisijas ir daļa no valsts emisijām, tāpēc tās nesaskaita.",
        )
    )
    changes = [*grouped(effects, itemgetter("table_name", "item", "reason")).values()]
    changes.sort(key=lambda rows: -abs(_add(rows, "change_co2e_t")))
    yield _show_reasons(c, category, lines, changes)
    yield _show_years(c, category, [*filter(_is_national, lines)], changes)
