"""The chapter's record of quality checks: what was checked, and each flag with its explanation."""

from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.tables.national import NATIONAL_EMISSIONS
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
    emitted = c.rows(NATIONAL_EMISSIONS, year=last["year"], gas=last["item"])
    marks = [row["provisional"] for row in emitted if row["category"].startswith(last["category"])]
    # The nation's emission has the mark that it has in every other table.
    is_emission = marks and last["check_name"] not in ("implied_factor", "submitters_exceed")
    provisional = any(marks) if is_emission else last["outcome"] == FLAGGED
    years = join_years(row["year"] for row in flags)
    return Row(last, figure=figure, years=years, note=note, provisional=provisional, firm=["compared_with"])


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
    if any(same[-1]["value"] is not None for same in alike):
        en = "Figures are in tonnes, and factors in tonnes a tonne. For several years, those of the last are shown."
        yield Note(c.say(en, "Skaitļi ir tonnās, faktori tonnās uz tonnu. Vairākiem gadiem norādīts pēdējais gads."))
