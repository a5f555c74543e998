"""A line's stamp, and one submission's lines of one table."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from pipelines.intake.account.state import describe_left_out, submitter
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.choices import Choice, add_choices
from pipelines.intake.contract import Record
from pipelines.intake.problems import Problem, cell_of, problem, reading
from pipelines.tables.model import InputTable
from pipelines.tables.reading import LEFT_OUT

if TYPE_CHECKING:
    from pipelines.intake.answers import Answers

Key = TypeVar("Key", bound=Hashable)
Source = tuple[str, str]
"""A file and a sheet."""
LOAD = "load"
"""A line is a load if it is of one vehicle on one day."""


class Stamp(NamedTuple):
    """What tells a line from others of the same item. Several cells of one kind are joined by `|`."""

    first: int = 0
    last: int = 0
    """Days, numbered as in `periods`."""
    time: str = ""
    place: str = ""
    """The site, meter, vehicle or field."""
    sender: str = ""
    document: str = ""
    labels: str = ""
    """Other cells, such as the driver. They tell lines apart only within one table."""
    flow: str = ""
    """`received`, `issued` or `estimated`."""
    flow_words: str = ""
    title: str = ""
    """The title that gives the period, where the line does not."""
    signs: Sequence[str] = ()
    """`load`, or `meter_readings` if a title or a header speaks of them."""

    @property
    def is_total(self) -> bool:
        """With no when, where or document, the line is the year's total."""
        return not (self.first or self.time or self.place or self.sender or self.document)

    @property
    def is_day(self) -> bool:
        return self.first == self.last != 0


NO_STAMP = Stamp()


def get_stamp(line: Record) -> Stamp:
    return line.get("stamp", NO_STAMP)


def get_source(line: Record) -> Source:
    return line["file"], line["sheet"] or ""


def group_by(lines: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups: dict[Key, list[Record]] = defaultdict(list)
    for line in lines:
        groups[key(line)].append(line)
    return groups


def is_head_count(table: InputTable) -> bool:
    """Tell whether the table counts animals, of which groups add up, but seasons do not."""
    return any(table.column(name).unit == "head" for name in table.added)


def list_item_columns(table: InputTable) -> list[str]:
    """List the columns that say what a line is of, such as the fuel and its use."""
    named = (table.column(name) for name in table.key if name not in (table.entity, "year", "scenario"))
    return [
        one.name for one in reversed(list(named)) if one.kind == "code" or (one.kind == "text" and not one.optional)
    ]


def name_item(table: InputTable, line: Record, vocabulary: Vocabulary, language: str) -> str:
    """Say what a line is of, in words: `Diesel, transport`."""
    names: list[str] = []
    for column in (table.column(name) for name in list_item_columns(table) if line[name] is not None):
        name = (
            vocabulary.codes(column).name(line[column.name], language) if column.kind == "code" else line[column.name]
        )
        names.append(name[0].lower() + name[1:] if names and name[1:2].islower() and column.kind == "code" else name)
    return ", ".join(names) or getattr(table, language)


def name_source(line: Record) -> str:
    return line["file"] + (f" [{line['sheet']}]" if line["sheet"] else "")


@dataclass
class Findings:
    """What the ledgers of a run are read with, and what they give besides their lines."""

    answers: "Answers"
    forms: Collection[str] = ()
    """The files whose sheets add up."""
    problems: list[Problem] = field(default_factory=list)
    readings: list[Record] = field(default_factory=list)
    left_out: list[Record] = field(default_factory=list)


class Ledger:
    """One submission's lines of one table. It keeps those that count."""

    def __init__(self, table: InputTable, lines: list[Record], findings: Findings) -> None:
        self.table, self.lines, self.findings = table, lines, findings
        self.vocabulary = findings.answers.vocabulary
        self.amount = next(iter(table.added), "")
        self.is_refused = False

    def group_by_item(self) -> list[list[Record]]:
        """Group the lines that would be added up."""
        labels = [name for name in self.table.key if self.table.column(name).kind != "number"]
        return list(group_by(self.lines, lambda line: tuple(map(line.__getitem__, labels))).values())

    def is_added(self, line: Record) -> bool:
        """Tell whether the submitter has said that the line's file adds to the others."""
        return self.findings.answers.find_for_file(line["file"]).is_added

    def name_item(self, line: Record) -> tuple[str, str]:
        return name_item(self.table, line, self.vocabulary, "en"), name_item(self.table, line, self.vocabulary, "lv")

    def drop(self, lines: Iterable[Record]) -> None:
        if dropped := set(map(id, lines)):
            self.lines = [line for line in self.lines if id(line) not in dropped]

    def leave_out(self, lines: Collection[Record], why: str, by: str = "arithmetic") -> None:
        """Drop the lines, and list them in the sums under a word of their own."""
        self.drop(lines)
        self.findings.left_out += [describe_left_out(self.table, line, why) for line in lines]
        self.findings.readings += [
            reading(file, sheet or None, "row", why, LEFT_OUT, by)
            for file, sheet in sorted(set(map(get_source, lines)))
        ]

    def report(self, code: str, line: Record, en: str, lv: str, severity: str = "error", **more: Any) -> None:
        self.is_refused |= severity == "error"
        self.findings.problems.append(self._describe(code, line, en, lv, severity, **more))

    def ask(self, code: str, line: Record, en: str, lv: str, choices: Sequence[Choice], text: str = "") -> str:
        """Return the answer that holds. With none, ask, and return the first choice. `text` is what answers name."""
        text = text or " ".join((f"{code}:", *(str(line[name]) for name in list_item_columns(self.table))))
        entity = submitter(self.table, line)["entity"]
        said = self.findings.answers.find_words(entity, (one["file"] for one in self.lines))
        if (given := said.answer("value", text, self.table.name)) and any(given.means == one.means for one in choices):
            self.findings.readings.append(
                reading(line["file"], line["sheet"], "value", text, given.means, given.origin)
            )
            return given.means
        found = self._describe(code, line, en, lv, "warning", question=True, cell=cell_of(line, self.amount))
        self.findings.problems.append(add_choices(found, "value", text, choices))
        return choices[0].means

    def _describe(self, code: str, line: Record, en: str, lv: str, severity: str, **more: Any) -> Problem:
        owner = submitter(self.table, line)
        owner["fatal"] &= severity == "error"
        where = {name: line[name] for name in ("file", "sheet", "line")}
        return problem(en, lv, code=code, severity=severity, **where, **owner, **more)


def point_at(other: Record, here: Record) -> tuple[str, str]:
    """Say where another line is, in English and Latvian, for a message that stands at `here`."""
    source = "" if get_source(other) == get_source(here) else f" ({name_source(other)})"
    return f"line {other['line']}{source}", f"{other['line']}. rindā{source}"
