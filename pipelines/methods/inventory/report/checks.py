"""The chapter's record of quality checks: what was checked, and each flag with its explanation."""

from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.tables.reported import ITEM
from pipelines.methods.waste.tables.columns import WASTE_TYPE
from pipelines.reports.composer import Composer, grouped, sorted_by, where
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.reader import Row
from pipelines.reports.tasks import join_years
from pipelines.tables.checks import CHECK_NAME, EXPLAINED, FLAGGED, INVENTORY_CHECKS, PASSED
from pipelines.tables.model import Column

_YEARS = Column("years", "text", "Years", "Gadi")
_FIGURE = Column("figure", "text", "Figure", "Rādītājs")


def _name_item(c: Composer, item: str) -> str:
    kind, _, waste_type = item.partition(" ")
    names = {"landfilled": c.say("Landfilled", "Apglabāts"), "recovered": c.say("CH4 recovered", "Atgūtais CH4")}
    name = names.get(kind) or c.name(ITEM, item)
    return f"{name}: {c.name(WASTE_TYPE, waste_type)}" if waste_type else str(name)


def _merge_years(c: Composer, flags: list[Row]) -> Row:
    """Make one row of a series' flags that have the same explanation. It shows the figures of the last year."""
    last = flags[-1]
    figure = f"{last['category']} {_name_item(c, last['item'])}"
    note = last["note"] or c.say("Not yet explained", "Vēl nav izskaidrots")
    return Row(last, figure=figure, years=join_years(row["year"] for row in flags), note=note)


def show_checks(category: str, c: Composer, entity: str) -> Iterator[Block]:
    """Show the checks of a category and its children."""
    rows = sorted_by(CHECK_NAME, [row for row in c.rows(INVENTORY_CHECKS) if row["category"].startswith(category)])
    outcome, outcomes = INVENTORY_CHECKS.column("outcome"), (PASSED, EXPLAINED, FLAGGED)
    counts = [
        [Cell(c.name(CHECK_NAME, name)), *(Cell(len(where(made, "outcome", one))) for one in outcomes)]
        for name, made in grouped(rows, itemgetter("check_name")).items()
    ]
    heads = [c.label(CHECK_NAME), *(c.name(outcome, one) for one in outcomes)]
    yield Grid(c.say(f"Checks made of {category}", f"Kategorijas {category} pārbaudes"), heads, counts)
    flags = (row for row in rows if row["outcome"] != PASSED)
    alike = grouped(flags, itemgetter("check_name", "category", "item", "note", "checked_by")).values()
    fields = (CHECK_NAME, _FIGURE, _YEARS, "value", "compared_with", "note", "checked_by")
    title = c.say(f"Findings in {category}", f"Konstatējumi kategorijā {category}")
    yield c.grid(INVENTORY_CHECKS, [_merge_years(c, same) for same in alike], *fields, title=title)
    if any(len(same) > 1 and same[-1]["value"] is not None for same in alike):
        en = "Where a finding covers several years, the figures are those of the last."
        yield Note(c.say(en, "Ja konstatējums attiecas uz vairākiem gadiem, norādīti pēdējā gada skaitļi."))
