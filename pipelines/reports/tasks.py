"""What is left to do before a release can be handed in, as `status` and the top of the overview show it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING

from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.tables.check_notes import Finding
from pipelines.tables.model import Column

if TYPE_CHECKING:
    from pipelines.reports.composer import Composer

Words = tuple[str, str]
_MOST_NAMED = 3
_TOUCHES = Column("co2e_t", "number", "Touches", "Skar", "t CO2e")


@dataclass(frozen=True)
class Task:
    """One line of the status."""

    kind: str
    what: Words
    remedy: Words
    co2e_t: float | None = None
    """How much of the reporting year's emissions it touches, where that can be told."""
    urgent: bool = False
    """It puts the whole release in doubt, so it comes first."""
    findings: Mapping[Finding, str] = field(default_factory=dict)
    """What a note in `check_notes` could end, each with a description."""

    @property
    def size(self) -> Cell:
        return Cell(self.co2e_t, provisional=self.co2e_t is not None)


@dataclass(frozen=True)
class Status:
    release: int
    reporting_year: int | None
    tasks: Sequence[Task]

    @property
    def verdict(self) -> Words:
        year, count = self.reporting_year, len(self.tasks)
        en = f"Release {self.release}" + (f", for the reporting year {year}," if year else "")
        lv = f"{self.release}. laidiens" + (f" par {year}. pārskata gadu" if year else "")
        if not count:
            return f"{en} is ready to hand in.", f"{lv} ir gatavs iesniegšanai."
        return f"{en} is not ready to hand in. Left to do: {count}.", f"{lv} nav gatavs iesniegšanai. Atlicis: {count}."


def name_some(names: Iterable[object]) -> str:
    """Name the first few, and count the rest."""
    listed = [*dict.fromkeys(map(str, names))]
    return "; ".join(listed[:_MOST_NAMED]) + (f" (+{len(listed) - _MOST_NAMED})" if len(listed) > _MOST_NAMED else "")


def join_years(years: Iterable[int]) -> str:
    """Write years as runs, such as `1990–2001, 2023`."""
    runs = ([year for _, year in run] for _, run in groupby(enumerate(sorted(set(years))), lambda at: at[1] - at[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def show_status(c: "Composer", status: Status) -> Iterator[Block]:
    yield Note(c.say(*status.verdict), warning=bool(status.tasks))
    heads = [c.say("What", "Kas"), c.say("What to do", "Kas jādara"), c.head(_TOUCHES)]
    rows = [[Cell(c.say(*one.what)), Cell(c.say(*one.remedy).replace("`", "")), one.size] for one in status.tasks]
    yield Grid(c.say("Left to do", "Atlikušie darbi"), heads, rows)
    if any(task.findings for task in status.tasks):
        yield Note(c.say(*HOW_TO_NOTE).replace("`", ""))


HOW_TO_NOTE = (
    "Notes go in reference/check_notes.csv, with your name. `lv-emissions status --notes FILE` drafts that file.",
    "Parakstītus skaidrojumus raksta failā reference/check_notes.csv. To sagatavo `lv-emissions status --notes FAILS`.",
)
