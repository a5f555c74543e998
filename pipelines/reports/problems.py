"""Submissions that are missing from the totals, and the faults that kept them out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from pipelines.reports.composer import Composer, columns_named, sorted_by, where
from pipelines.reports.document import Block, Cell, Figure, Grid, Headline, Note
from pipelines.reports.reader import Row
from pipelines.reports.vocabulary import METHOD_NAME, QUESTIONS, WARNINGS
from pipelines.tables.catalog import tables_of
from pipelines.tables.check_notes import Notes
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.common import NATION, PROBLEMS, SOURCE, SUBMISSIONS
from pipelines.tables.invitations import INVITATION_STATUS
from pipelines.tables.model import Column, InputTable
from pipelines.tables.uncertainty import ACTIVITY_UNCERTAINTY

_FOR_STAFF = re.compile(" (?:Staff|Darbiniekiem): ")
"""What follows is the row that answers a question. It stays in `problems`, and in the overview's appendix."""
_PLACE = Column("place", "text", "Where", "Vieta")
_MESSAGE = Column("text", "text", "Problem and remedy", "Problēma un risinājums")


def rejected(c: Composer, **equal: object) -> list[Row]:
    return c.rows_if_any(SUBMISSIONS, accepted=False, **equal)


def unattributed(c: Composer) -> list[Row]:
    """List errors in input whose sender could not be told, so that it might be anyone's."""
    return c.rows_if_any(PROBLEMS, severity="error", entity=None)


def list_faulty_files(c: Composer) -> set[str]:
    """List every file with an error, whether or not a submitter was rejected for it."""
    return {row["file"] for row in c.rows_if_any(PROBLEMS, severity="error") if row["file"]}


def unused_ranges(c: Composer) -> list[Row]:
    """List errors in ranges on activity data. They reject no submission, so no submitter's page lists them."""
    return c.rows_if_any(PROBLEMS, severity="error", method=ACTIVITY_UNCERTAINTY.method)


def open_questions(c: Composer, method: str, entity: str) -> list[Row]:
    """Return the entity's own questions. One that names no submitter is for staff, who read the nation's report."""
    own = (None, entity) if entity == NATION else (entity,)
    return [row for row in c.rows(PROBLEMS, method=method) if row.get("question") and row["entity"] in own]


def _list_plain_warnings(c: Composer, **equal: object) -> list[Row]:
    return [row for row in c.rows(PROBLEMS, severity="warning", **equal) if not row.get("question")]


@cache
def _list_wide_values() -> set[str]:
    return {table.wide.value for table in tables_of(InputTable).values() if table.wide}


def problems_grid(c: Composer, title: str, rows: Sequence[Row], *labels: str, both: bool = False) -> Grid:
    notes = Notes(c.rows_if_any(CHECK_NOTES) if rows else ())

    def place(row: Row) -> str:
        parts = {name: row[name] for name in ("sheet", "line", "cell") if row[name] is not None}
        # In `field`, a question keeps its guess, and a warning about a whole year its source of emissions.
        if row.get("code") == "jump_from_last_year":
            return "\n".join(filter(None, [row["file"], c.term(SOURCE, row["field"] or "all sources", "source")]))
        # In a wide table the amounts stand under many headings, so the cell says more than the column's name.
        is_named = row["field"] and not (row["cell"] and row["field"] in _list_wide_values())
        if is_named and not row.get("question") and (row["line"] is not None or columns_named(row["field"], None)):
            parts["field"] = f"“{c.field_label(row['method'], row['field'])}”"
        inside = ", ".join(f"{c.label(PROBLEMS.column(name)).lower()} {part}" for name, part in parts.items())
        return "\n".join(filter(None, [row["file"], inside]))

    def text(row: Row) -> str:
        en, lv = row["message"], row["message_lv"] or row["message"]
        said = {"lv": _FOR_STAFF.split(lv)[0], "en": _FOR_STAFF.split(en)[0]}
        if note := notes.find_for_warning(row):
            signed = c.say("Acknowledged by {checked_by}: {note}", "Apstiprinājums ({checked_by}): {note}")
            said[c.language] += f" {signed.format_map(note)}"
        return "\n".join(dict.fromkeys(said.values())) if both else said[c.language]

    ordered = sorted(rows, key=lambda row: (row["severity"], row["file"] or "", row["sheet"] or "", row["line"] or 0))
    shown = [Row(row, place=place(row) or None, text=text(row)) for row in ordered]
    return c.grid(PROBLEMS, shown, *labels, "year", _PLACE, _MESSAGE, title=title)


def _join_years(rows: Sequence[Row]) -> str:
    return ", ".join(str(row["year"]) for row in rows if row["year"] is not None)


def completeness(c: Composer, method: str, entity: str) -> Iterator[Block]:
    """Say, at the top of an entity's report, what is missing from it or in question."""
    if refused := [row for row in c.rows(SUBMISSIONS, method=method, entity=entity) if not row["accepted"]]:
        years = _join_years(refused) or c.say("all years", "visi gadi")
        en = f"Rejected, and missing from this report: the submission for {years}. A separate page lists its problems."
        lv = f"Noraidīts un šajā pārskatā nav iekļauts iesniegums ({years}). Tā problēmas uzskaitītas atsevišķā lapā."
        yield Note(c.say(en, lv), warning=True)
    # A national figure may be the sum of what others sent.
    others = {row["entity"] for row in rejected(c, method=method)} - {entity} if entity == NATION else set()
    if others:
        names = "; ".join(sorted(others))
        en, lv = (
            f"Rejected, and missing from any national sum: {names}.",
            f"Noraidīti un valsts summās nav iekļauti: {names}.",
        )
        yield Note(c.say(en, lv), warning=True)
    files = {row["file"] for row in unattributed(c) if row["method"] in (None, method)}
    if files and entity == NATION:
        en = f"Input files with errors whose sender is not known: {len(files)}. The overview lists them."
        lv = f"Kļūdaini faili ar nezināmu iesniedzēju: {len(files)}. Tie uzskaitīti kopsavilkumā."
        yield Note(c.say(en, lv), warning=True)
    elif not refused and not others:
        en = "No submission was rejected: all input that was read for this report is in its totals."
        lv = "Neviens iesniegums nav noraidīts: visi šim pārskatam nolasītie dati ir iekļauti kopsummās."
        yield Note(c.say(en, lv))
    if questions := open_questions(c, method, entity):
        en = "Figures are provisional until these questions about the input are answered."
        lv = "Skaitļi ir provizoriski, kamēr nav atbildēti šie jautājumi par ievaddatiem."
        yield Note(c.say(en, lv), warning=True)
        yield problems_grid(c, c.say(*QUESTIONS), questions)
    if count := len(_list_plain_warnings(c, method=method, entity=entity)):
        en = f"Warnings about the input: {count}. They are listed under “Basis”."
        yield Note(
            c.say(en, f"Brīdinājumi par ievaddatiem: {count}. Tie uzskaitīti sadaļā “Pamatojums”."), warning=True
        )


def warnings(c: Composer, method: str, entity: str) -> Iterator[Block]:
    yield problems_grid(c, c.say(*WARNINGS), _list_plain_warnings(c, method=method, entity=entity))


def show_all(c: Composer, method: str, entity: str) -> Iterator[Block]:
    """Show the open questions and the warnings, for a chapter's appendix."""
    yield problems_grid(c, c.say(*QUESTIONS), open_questions(c, method, entity))
    yield from warnings(c, method, entity)


def faults(c: Composer, method: str, entity: str, both: bool) -> Iterator[Block]:
    """Make a rejected submitter's page."""
    years = _join_years(rejected(c, method=method, entity=entity))
    which = f" ({years})" if years else ""
    en = (
        f"Your submission{which} was not accepted, and none of it is in the results. "
        "Correct each error below and send it again. Warnings do not stop it."
    )
    lv = (
        f"Jūsu iesniegums{which} nav pieņemts, un tā dati nav iekļauti rezultātos. "
        "Izlabojiet visas norādītās kļūdas un iesniedziet to vēlreiz. Brīdinājumi pieņemšanu nekavē."
    )
    yield Note(f"{lv}\n{en}" if both else c.say(en, lv), warning=True)
    yield problems_grid(c, "", c.rows(PROBLEMS, method=method, entity=entity), "severity", both=both)


def answers(c: Composer) -> Iterator[Block]:
    """Show how to answer the open questions, in the overview's appendix."""
    parts = ((row, _FOR_STAFF.split(c.say(row["message"], row["message_lv"] or ""), 1)) for row in c.rows(PROBLEMS))
    rows = [[Cell(row["file"]), Cell(said[1])] for row, said in parts if len(said) > 1]
    yield Grid(c.say("How to answer the open questions", "Kā atbildēt uz jautājumiem"), (), rows)


def invited(c: Composer) -> Iterator[Block]:
    """Show in the overview those who have a link to the portal, the missing first."""
    rows = sorted_by(INVITATION_STATUS.column("status"), c.rows_if_any(INVITATION_STATUS))
    counts = {c.label(INVITATION_STATUS): rows, c.say("Have sent", "Ir iesnieguši"): where(rows, "sent", True)}
    counts |= {c.label(one): where(rows, "status", one.code) for one in INVITATION_STATUS.column("status").options}
    if rows:
        yield Headline([Figure(label, Cell(len({row["name"] for row in same}))) for label, same in counts.items()])
    yield c.grid(INVITATION_STATUS, rows, "name", "status", METHOD_NAME, "year", "files", title="")


def missing(c: Composer, links: Mapping[tuple[str, str], str]) -> Iterator[Block]:
    """Show in the overview what is missing or in question. `links` gives each rejected submitter's page."""
    refused = [Row(row, link=links.get((row["method"], row["entity"]))) for row in c.rows(SUBMISSIONS, accepted=False)]
    title = c.say("Rejected, and missing from every total", "Noraidīti un nav iekļauti nevienā kopsummā")
    yield c.grid(SUBMISSIONS, refused, METHOD_NAME, "entity", "year", "files", title=title)
    title = c.say("Input left out whose sender is not known", "Neiekļautie dati ar nezināmu iesniedzēju")
    yield problems_grid(c, title, unattributed(c))
    if not refused and not unattributed(c):
        yield Note(c.say("No submission was rejected.", "Neviens iesniegums nav noraidīts."))
    title = c.say("Ranges on activity data left out", "Neizmantotie darbības datu intervāli")
    yield problems_grid(c, title, [row for row in unused_ranges(c) if row["entity"]], "entity")
    yield problems_grid(c, c.say(*QUESTIONS), [row for row in c.rows(PROBLEMS) if row.get("question")], "entity")
    yield problems_grid(c, c.say(*WARNINGS), _list_plain_warnings(c), "entity")
