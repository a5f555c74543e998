"""What is known of a file, of each table in it and of each row, and what is wrong with them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from pipelines.intake.cells.numbers import parse_number
from pipelines.intake.cells.periods import Period
from pipelines.intake.cells.values import CellReader
from pipelines.intake.choices import AS_READ, COUNT, LEAVE_OUT, LEAVE_OUT_TABLE, NO_EFFECT, Choice, add_choices
from pipelines.intake.contract import Record, Unreadable
from pipelines.intake.formats.grid import Cell, Grid, Row
from pipelines.intake.layout.blocks import Block, Labelled
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.problems import Problem, cell_name, problem, quoted
from pipelines.tables.forms import Form
from pipelines.tables.model import Column, InputTable
from pipelines.tables.reading import HARMLESS, LEFT_OUT, OPEN

UNREADABLE = object()
QUESTION = "question"


class Concern(NamedTuple):
    fault: Unreadable
    line: int | None
    at: int | None = None
    field: str | None = None
    severity: str = "error"
    """Or `warning`, or `question`."""
    answer: tuple[str, str] | None = None
    """The part and the text that an answer names."""
    label: Labelled | None = None
    """Where it stands, if that is outside the table."""
    choices: Sequence[Choice] = ()
    """What an answer may say. The first is what was assumed."""


class Text(NamedTuple):
    part: str
    text: str
    line: int | None = None


class Unread(NamedTuple):
    text: str
    kind: str
    """`open`, or why the column is harmless."""


def submitter(table: InputTable, record: Mapping[str, Any]) -> dict[str, Any]:
    """The fields by which a problem holds back the record's submission."""
    entity = record.get(table.entity) if table.entity else None
    year = record.get("year") if table.yearly else None
    return {
        "method": table.method,
        "table_name": table.name,
        "entity": None if entity is UNREADABLE else entity,
        "year": None if year is UNREADABLE else year,
        "fatal": entity is None,
        "scenario": scenario if isinstance(scenario := record.get("scenario"), str) else None,
    }


def describe_left_out(table: InputTable, record: Mapping[str, Any], why: str) -> Record:
    """Keep what the sums need of a line that does not count. `why` is a word of its own, such as `Vidēji`."""
    labels = {name: record[name] for name in table.key if isinstance(record[name], str | int)}
    whose = {"entity": labels.get(table.entity or ""), "year": labels.get("year"), "scenario": labels.get("scenario")}
    where = {name: record[name] for name in ("file", "sheet", "line")}
    return {"table_name": table.name, "labels": labels, "why": why} | whose | where


@dataclass
class FileResult:
    """What one file gave."""

    file: str
    form: Form | None = None
    records: dict[str, list[Record]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    left_out: list[Record] = field(default_factory=list)
    parts: dict[tuple[str | None, str, str], tuple[str, str]] = field(default_factory=dict)
    """By sheet, part and text: what it was read as, and why."""
    submissions: set[tuple[str, str, int | None]] = field(default_factory=set)
    """The method, entity and year of every row, good or faulty."""
    senders: list[tuple[str, str]] = field(default_factory=list)
    """The method and name of each submitter that the file names anywhere."""
    national: set[str] = field(default_factory=set)
    """The methods for which a row leaves an optional entity blank."""
    orphan: Problem | None = None
    """The first fault whose submitter is not known."""
    _said: set[tuple[object, ...]] = field(default_factory=set)

    def add(self, message: str, message_lv: str, *, code: str, **more: Any) -> None:
        self.problems.append(problem(message, message_lv, file=self.file, code=code, **more))

    def note(self, sheet: str | None, part: str, text: str, read_as: str = HARMLESS, by: str = "no_effect") -> None:
        """A part that several tables share keeps its gravest reading."""
        known = self.parts.get((sheet, part, text))
        if known is None or known[1] == "no_effect" or by in (QUESTION, "error"):
            self.parts[sheet, part, text] = read_as, by

    def ask_all(self, sheet: str | None, part: str, text: str, fault: Unreadable, line: int | None) -> None:
        """A question on a part that belongs to no table, and so concerns everyone in the file."""
        self.note(sheet, part, text, OPEN, QUESTION)
        concern = Concern(fault, line, severity=QUESTION, answer=("title", text), choices=[AS_READ])
        dated = {(method, entity, None) for method, entity, year in self.submissions if year}
        owners: list[tuple[object, ...]] = [*sorted(self.submissions - dated, key=repr)]
        for owner in owners or [()]:
            self._place(concern, sheet, dict(zip_longest(("method", "entity", "year"), owner)))

    def report(self, account: "Account", record: Record, concerns: Iterable[Concern]) -> None:
        """Lay the concerns at the record's submission. A question is asked of each submission once."""
        owner = submitter(account.table, record)
        if owner["entity"]:
            self.submissions.add((owner["method"], owner["entity"], owner["year"]))
        elif owner["fatal"] and account.table.entity:
            self.national.add(owner["method"])
        for concern in concerns:
            is_error = concern.severity == "error"
            # A fault in the header of a national table is one problem, not one a year.
            whose = owner | ({"year": None} if owner["fatal"] and concern in account.concerns else {})
            what = (
                concern.answer if concern.answer and not is_error else (concern.fault.message, concern.line, concern.at)
            )
            # A fault on a cover is one problem, not one a table.
            where = (
                (concern.label, whose["method"], whose["entity"]) if concern.label else (account.sheet, *whose.values())
            )
            if (mark := (what, *where)) not in self._said:
                self._said.add(mark)
                self._place(concern, account.sheet, whose | {"fatal": owner["fatal"] and is_error})
                if is_error and not owner["entity"] and not owner["fatal"]:
                    self.orphan = self.orphan or self.problems[-1]

    def _place(self, concern: Concern, sheet: str | None, whose: dict[str, Any]) -> None:
        en, lv = concern.fault.message, concern.fault.message_lv
        cell = cell_name(concern.at, concern.line) if concern.at is not None and concern.line else None
        where = (
            {"sheet": concern.label.sheet, "cell": concern.label.cell}
            if concern.label
            else {"sheet": sheet, "cell": cell}
        )
        kind = {
            "severity": "error" if concern.severity == "error" else "warning",
            "question": concern.severity == QUESTION,
        }
        self.add(en, lv, line=concern.line, field=concern.field, code=concern.fault.code, **where, **kind, **whose)
        if concern.answer:
            self.problems[-1] = add_choices(self.problems[-1], *concern.answer, concern.choices)


class Account:
    """How one table of a sheet is to be read. Its `concerns` concern all of its rows."""

    def __init__(self, block: Block, grid: Grid, recogniser: Recogniser, cells: CellReader, result: FileResult) -> None:
        self.block, self.grid, self.recogniser, self.cells, self.result = block, grid, recogniser, cells, result
        self.layout, self.table, self.sheet = block.match.layout, block.match.table, grid.sheet
        self.vocabulary, self.words = recogniser.vocabulary, recogniser.words
        self.concerns: list[Concern] = []
        self.unread: dict[int, Unread] = {}
        self.constants: Record = {}
        """Values of every row that a title gives."""
        self.factors: dict[int, Decimal] = {}
        """For each column of figures whose unit the header or a title states."""
        self.units: dict[int, str] = {}
        """The stated unit of figures whose table keeps the unit in a column of its own."""
        self.formats: set[tuple[int, str]] = set()
        """The columns and words of the number formats that give a figure's unit."""
        self.times: int | None = None
        """The column of hours or hectares by which a rate is multiplied."""
        self.share: str | None = None
        """The percentage of the amount that the figures are, as nitrogen is of a fertiliser."""
        self.implied_units: dict[int, str] = {}
        """The unit of a column of figures, where the other figures of its rows give it."""
        self.missing = [column.name for column in (*block.match.missing, *block.match.inferred)]
        """The required columns that nothing has stood in for yet."""
        self.whens: dict[int, tuple[Period | None, str]] = {}
        """By line: its period, and its time of day."""
        self.periods: set[Period] = set()
        self.is_year_from_dates = False
        self.is_left_out = False
        self._values: dict[int, list[Cell]] = {}

    @cached_property
    def amounts(self) -> dict[int, Column]:
        """The columns of figures that the table cannot do without, other than shares and ratios."""
        figures = self.layout.figures.items()
        return {at: one for at, one in figures if not one.optional and one.unit != "%" and "/" not in one.unit}

    @cached_property
    def first_figure(self) -> int:
        return min(self.layout.figures, default=0)

    @cached_property
    def free(self) -> list[int]:
        """The columns in which a row may say anything of itself."""
        texts = [
            at for at, one in self.layout.columns.items() if one.optional and one.kind == "text" and not one.default
        ]
        return sorted([*texts, *(at for at, one in self.unread.items() if one.kind != "money")])

    def unread_of(self, *kinds: str) -> list[int]:
        return [at for at, one in self.unread.items() if one.kind in kinds]

    def header(self, at: int) -> str:
        """A column with none goes by its letter."""
        return self.layout.texts.get(at) or f"({cell_name(at, 0)[:-1]})"

    def values(self, at: int) -> list[Cell]:
        """The column's distinct cells."""
        if at not in self._values:
            self._values[at] = list(dict.fromkeys(row.cells[at] for row in self.block.rows if at in row.cells))
        return self._values[at]

    def read_number(self, cell: Cell | None) -> float | None:
        """Read any cell as a number, if it is one. A currency may stand beside it."""
        try:
            return cell if isinstance(cell, float) else parse_number(str(cell).strip("€EUR "), self.cells.notation)
        except Unreadable:
            return None

    def note(self, part: str, text: str, read_as: str = HARMLESS, by: str = "no_effect") -> None:
        self.result.note(self.sheet, part, text, read_as, by)

    def refuse(self, fault: Unreadable, at: int | None = None, name: str | None = None) -> None:
        """An error in the header, which holds back every row."""
        if all(fault.message != known.fault.message for known in self.concerns):
            line = self.block.header.line + (at is not None and at not in self.block.header.cells)
            self.concerns.append(Concern(fault, line, at, name))

    def ask(self, code: str, part: str, text: str, en: str, lv: str, **more: Any) -> list[Concern]:
        """Make the question on an open part, unless it has been answered. `more` takes the fields of a `Concern`."""
        kind = more.pop("kind", None) or {"sheet": "title", "note": "title", "row": "value"}.get(part, part)
        usual = {"column": [NO_EFFECT], "title": [AS_READ, LEAVE_OUT_TABLE], "sheet": [AS_READ, LEAVE_OUT_TABLE]}
        more = {"line": self.block.header.line, "severity": QUESTION, **more}
        choices = more["choices"] = more.get("choices") or usual.get(part, [AS_READ])
        answer = self.words.answer(kind, text, self.table.name)
        if answer and answer.means in (HARMLESS, *(one.means for one in choices)):
            self.note(part, text, answer.means, answer.origin)
            return []
        self.note(part, text, OPEN, more["severity"])
        return [Concern(Unreadable(en, lv, code), answer=(kind, text), **more)]

    def ask_of(self, code: str, one: Text, en: str, lv: str, **more: Any) -> None:
        """Put a question to all the rows, beginning with the text."""
        shown, more["line"] = quoted(one.text, 200), one.line or self.block.header.line
        self.concerns += self.ask(code, one.part, one.text, f"{shown} {en}", f"{shown} {lv}", kind="title", **more)


@dataclass(slots=True, eq=False)
class Entry:
    """One record, with the row that it is from."""

    account: Account
    row: Row
    record: Record
    concerns: list[Concern]
    counts: bool = True
    why_not: str = ""
    """The words of the row or its title for which it does not count."""

    @property
    def entity(self) -> object:
        return self.record.get(self.account.table.entity or "")

    @property
    def is_sound(self) -> bool:
        """False if the row or its table's header has an error. Only then may a value be unreadable."""
        return not any(concern.severity == "error" for concern in (*self.concerns, *self.account.concerns))

    def ask(self, code: str, part: str, text: str, en: str, lv: str, **more: Any) -> None:
        self.concerns += self.account.ask(code, part, text, en, lv, **{"line": self.row.line} | more)

    def decide(
        self, code: str, text: str, en: str, lv: str, choices: Sequence[Choice], at: int, shown: str = ""
    ) -> str:
        """Return the answer that holds for the row, and leave it out if that says so. Unanswered, the first holds."""
        given = self.account.words.answer("value", text, self.account.table.name)
        means = given.means if given and any(given.means == one.means for one in choices) else choices[0].means
        if means == LEFT_OUT:
            self.leave_out(shown or text)
        self.ask(code, "row", text, en, lv, at=at, choices=choices)
        return means

    def ask_if_it_counts(self, code: str, text: str, en: str, lv: str, at: int, *, is_out: bool, shown: str) -> None:
        did = ("It was left out.", "Tā netika skaitīta.") if is_out else ("It was counted.", "Tā tika ieskaitīta.")
        choices = (LEAVE_OUT, COUNT) if is_out else (COUNT, LEAVE_OUT)
        self.decide(code, text, f"{en} {did[0]}", f"{lv} {did[1]}", choices, at, shown)

    def leave_out(self, why: str, by: str = "") -> None:
        """Stop counting the row, and forget its faults. `by` says what decided, if no question does."""
        self.counts, self.why_not, self.concerns = False, why, []
        if by:
            self.account.note("row", why, LEFT_OUT, by)


def grouped(entries: Iterable[Entry], names: Iterable[str]) -> list[list[Entry]]:
    """The entries that count, by their values of these columns."""
    names, groups = tuple(names), dict[tuple[object, ...], list[Entry]]()
    for entry in entries:
        if entry.counts:
            groups.setdefault(tuple(entry.record.get(name) for name in names), []).append(entry)
    return list(groups.values())
