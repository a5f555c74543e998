"""What is known and doubted of a file, of each table in it and of each row."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from pipelines.intake.cells.values import CellReader, text_of
from pipelines.intake.contract import Record, Unreadable
from pipelines.intake.formats.grid import Cell, Grid, Row
from pipelines.intake.layout.blocks import Block, Labelled
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.problems import Problem, cell_name, problem, quoted, staff_row
from pipelines.tables.forms import Form
from pipelines.tables.model import Column, InputTable
from pipelines.tables.reading import HARMLESS, LEFT_OUT, OPEN, READING_WORDS

UNREADABLE = object()
QUESTION = "question"


class Doubt(NamedTuple):
    fault: Unreadable
    line: int | None
    at: int | None = None
    field: str | None = None
    severity: str = "error"
    """Or `warning`, or `question`."""
    answer: tuple[str, str, str] | None = None
    """The part, text and meaning with which staff would settle it."""
    label: Labelled | None = None
    """Where it stands, if that is outside the table."""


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
    }


@dataclass
class Ledger:
    """What one file gave."""

    file: str
    form: Form | None = None
    records: dict[str, list[Record]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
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

    def add(self, message: str, message_lv: str, **more: Any) -> None:
        self.problems.append(problem(message, message_lv, file=self.file, **more))

    def note(self, sheet: str | None, part: str, text: str, read_as: str = HARMLESS, by: str = "no_effect") -> None:
        """A part that several tables share keeps its gravest reading."""
        known = self.parts.get((sheet, part, text))
        if known is None or known[1] == "no_effect" or by in (QUESTION, "error"):
            self.parts[sheet, part, text] = read_as, by

    def ask_all(self, sheet: str | None, part: str, text: str, en: str, lv: str, line: int | None) -> None:
        """A question on a part that belongs to no table, and so concerns everyone in the file."""
        self.note(sheet, part, text, OPEN, QUESTION)
        doubt = Doubt(Unreadable(en, lv), line, severity=QUESTION, answer=("title", text, HARMLESS))
        dated = {(method, entity, None) for method, entity, year in self.submissions if year}
        owners: list[tuple[object, ...]] = [*sorted(self.submissions - dated, key=repr)]
        for owner in owners or [()]:
            self._place(doubt, sheet, dict(zip_longest(("method", "entity", "year"), owner)))

    def report(self, account: "Account", record: Record, doubts: Iterable[Doubt]) -> None:
        """Lay the doubts at the record's submission. A question is asked of each submission once."""
        owner = submitter(account.table, record)
        if owner["entity"]:
            self.submissions.add((owner["method"], owner["entity"], owner["year"]))
        elif owner["fatal"] and account.table.entity:
            self.national.add(owner["method"])
        for doubt in doubts:
            is_error = doubt.severity == "error"
            # A fault in the header of a national table is one problem, not one a year.
            whose = owner | ({"year": None} if owner["fatal"] and doubt in account.doubts else {})
            what = doubt.answer if doubt.answer and not is_error else (doubt.fault.message, doubt.line, doubt.at)
            if (mark := (what, account.sheet, *whose.values())) not in self._said:
                self._said.add(mark)
                self._place(doubt, account.sheet, whose | {"fatal": owner["fatal"] and is_error})
                if is_error and not owner["entity"] and not owner["fatal"]:
                    self.orphan = self.orphan or self.problems[-1]

    def _place(self, doubt: Doubt, sheet: str | None, whose: dict[str, Any]) -> None:
        en, lv = doubt.fault.message, doubt.fault.message_lv
        if doubt.answer:
            part, text, means = doubt.answer
            text = " ".join(text.replace("|", " ").replace("*", " ").split())
            row = {"submitter": whose["entity"], "part": part, "text": text, "means": means}
            more = staff_row(READING_WORDS.name, is_error=doubt.severity == "error", **row)
            en, lv = en + more[0], lv + more[1]
        cell = cell_name(doubt.at, doubt.line) if doubt.at is not None and doubt.line else None
        where = (
            {"sheet": doubt.label.sheet, "cell": doubt.label.cell} if doubt.label else {"sheet": sheet, "cell": cell}
        )
        kind = {"severity": "error" if doubt.severity == "error" else "warning", "question": doubt.severity == QUESTION}
        self.add(en, lv, line=doubt.line, field=doubt.field, code=doubt.fault.code, **where, **kind, **whose)


class Account:
    """How one table of a sheet is to be read. Its `doubts` concern all of its rows."""

    def __init__(self, block: Block, grid: Grid, recogniser: Recogniser, cells: CellReader, ledger: Ledger) -> None:
        self.block, self.grid, self.recogniser, self.cells, self.ledger = block, grid, recogniser, cells, ledger
        self.layout, self.table, self.sheet = block.match.layout, block.match.table, grid.sheet
        self.vocabulary, self.words = recogniser.vocabulary, recogniser.words
        self.doubts: list[Doubt] = []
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
        self.is_left_out = False

    @cached_property
    def amounts(self) -> dict[int, Column]:
        """The columns of figures that the table cannot do without, other than shares and ratios."""
        figures = self.layout.figures.items()
        return {at: one for at, one in figures if not one.optional and one.unit != "%" and "/" not in one.unit}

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
        return list(dict.fromkeys(row.cells[at] for row in self.block.rows if at in row.cells))

    def note(self, part: str, text: str, read_as: str = HARMLESS, by: str = "no_effect") -> None:
        self.ledger.note(self.sheet, part, text, read_as, by)

    def refuse(self, fault: Unreadable, at: int | None = None, name: str | None = None) -> None:
        """An error in the header, which holds back every row."""
        if all(fault.message != known.fault.message for known in self.doubts):
            line = self.block.header.line + (at is not None and at not in self.block.header.cells)
            self.doubts.append(Doubt(fault, line, at, name))

    def ask(self, part: str, text: str, en: str, lv: str, **more: Any) -> list[Doubt]:
        """The question on an open part, unless staff have answered it. `more` takes the fields of a `Doubt`."""
        kind = more.pop("kind", None) or {"sheet": "title", "note": "title", "row": "value"}.get(part, part)
        means = more.pop("means", HARMLESS)
        answer = self.words.answer(kind, text, self.table.name)
        if answer and answer.means in (HARMLESS, means):
            self.note(part, text, answer.means, answer.origin)
            return []
        more = {"line": self.block.header.line, "severity": QUESTION, **more}
        self.note(part, text, OPEN, more["severity"])
        return [Doubt(Unreadable(en, lv), answer=(kind, text, means), **more)]

    def ask_of(self, one: Text, en: str, lv: str, **more: Any) -> None:
        """A question to all the rows, which begins with the text."""
        shown, line = quoted(one.text, 200), one.line or self.block.header.line
        self.doubts += self.ask(one.part, one.text, f"{shown} {en}", f"{shown} {lv}", line=line, kind="title", **more)


@dataclass(slots=True, eq=False)
class Entry:
    """One record, with the row that it is from."""

    account: Account
    row: Row
    record: Record
    doubts: list[Doubt]
    counts: bool = True

    @property
    def entity(self) -> object:
        return self.record.get(self.account.table.entity or "")

    @property
    def is_sound(self) -> bool:
        """False if the row or its table's header has an error. Only then may a value be unreadable."""
        return not any(doubt.severity == "error" for doubt in (*self.doubts, *self.account.doubts))

    def texts(self, kind: str) -> tuple[str, ...]:
        return tuple(text_of(self.row.cells.get(at, "")) for at in self.account.unread_of(kind))

    def ask(self, part: str, text: str, en: str, lv: str, **more: Any) -> None:
        self.doubts += self.account.ask(part, text, en, lv, **{"line": self.row.line} | more)

    def ask_if_it_counts(self, text: str, en: str, lv: str, at: int, *, is_out: bool) -> None:
        if is_out:
            self.leave_out()
        did = ("It was left out.", "Tā netika skaitīta.") if is_out else ("It was counted.", "Tā tika ieskaitīta.")
        self.ask("row", text, f"{en} {did[0]}", f"{lv} {did[1]}", at=at, means=LEFT_OUT if is_out else HARMLESS)

    def leave_out(self) -> None:
        """What is wrong with a row that does not count is no fault."""
        self.counts, self.doubts = False, []


def grouped(entries: Iterable[Entry], names: Iterable[str]) -> list[list[Entry]]:
    """The entries that count, by their values of these columns."""
    names, groups = tuple(names), dict[tuple[object, ...], list[Entry]]()
    for entry in entries:
        if entry.counts:
            groups.setdefault(tuple(entry.record.get(name) for name in names), []).append(entry)
    return list(groups.values())
