"""How a register's header was read, for `readings`, and what it leaves in doubt."""

from typing import Any

from pipelines.intake.contract import Unreadable
from pipelines.intake.problems import Problem, problem, reading
from pipelines.intake.register.bulk_header import Header, lacking
from pipelines.methods.forest.tables.register import ELEMENTS, STAND_NUMBERS, list_element_needs
from pipelines.tables.reading import HARMLESS, OPEN


def account_for(file: str, sheet: str | None, header: Header) -> tuple[list[dict[str, Any]], list[Problem]]:
    table = header.table
    try:
        places = header.places()
    except Unreadable:  # Reading its rows gives the error.
        return [reading(file, sheet, "table", sheet or file, OPEN, "error")], []
    parts = [("table", ", ".join(header.cells)[:200], table.name, "name")]
    parts += [("title", text, HARMLESS, "no_effect") for text in header.titles]
    for place, text in enumerate(header.cells):
        if place in places:
            parts.append(("column", text, f"{table.name}.{places[place].name}", "name"))
        elif text.strip():
            parts.append(("column", text, HARMLESS, "no_effect"))
    names = [column.name for column in places.values()]
    if "objectid" not in names:
        parts.append(("column", " + ".join(STAND_NUMBERS), f"{table.name}.objectid", "name"))
    problems = []
    if missing := lacking((group for number in ELEMENTS[1:] for group in list_element_needs(number)), names):
        shown = ", ".join("/".join(group) for group in missing)
        question = problem(
            f"The register has no columns {shown}. A stand has up to five tree elements, 10 to 14, and those left out "
            "are taken to have no trees, so its carbon may be too low. Export it with all five. If they really are "
            "empty, add their columns with no values.",
            f"Reģistrā nav kolonnu {shown}. Nogabalā ir līdz pieciem meža elementiem (10–14), un trūkstošie uzskatīti "
            "par tukšiem, tāpēc ogleklis var būt novērtēts par zemu. Eksportējiet visus piecus. Ja tie tiešām ir "
            "tukši, pievienojiet to kolonnas bez vērtībām.",
            code="register_lacks_tree_elements",
            severity="warning",
            question=True,
            file=file,
            sheet=sheet,
            method=table.method,
        )
        problems.append(question)
    return [reading(file, sheet, *part) for part in parts], problems
