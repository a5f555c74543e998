"""What only shows once all inventory workbooks are read: rivals, mixed versions, other parties and our own drafts."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from operator import itemgetter
from typing import Any

from pipelines.intake.answers import Answers
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.ledger.lines import Findings
from pipelines.intake.problems import Problem, problem
from pipelines.intake.records import Record
from pipelines.intake.submissions import reconcile
from pipelines.methods.inventory.tables.crt import DRAFT
from pipelines.methods.inventory.tables.reported import INVENTORY_CELLS, LATVIA, PARTIES
from pipelines.methods.inventory.tables.views import NATIONAL_MODEL

_FIGURE = itemgetter("category", "item", "value", "notation")


def settle(records: Sequence[Record], vocabulary: Vocabulary) -> tuple[list[Record], list[Problem]]:
    """The records that count, each once."""
    once, repeats = [], list[Problem]()
    for file, rows in _grouped(records, itemgetter("file")).items():
        # A plain table with the same columns may repeat a figure, which a workbook cannot.
        once += reconcile(INVENTORY_CELLS, rows, Findings(Answers(vocabulary), {file}, repeats))
    kept, rivals = _without_rivals(once)
    return kept, [*repeats, *rivals, *_mixed_versions(kept), *_other_parties(kept, vocabulary), *_drafts(kept)]


def _grouped(records: Sequence[Record], key: Callable[[Record], Hashable]) -> dict[Any, list[Record]]:
    groups = defaultdict(list)
    for record in sorted(records, key=itemgetter("file")):
        groups[key(record)].append(record)
    return groups


def _submission(record: Record) -> tuple[str, int, bool]:
    """Ammonia is submitted apart from the greenhouse gases."""
    return record["party"], record["submission"], record["item"] == "NH3"


def _without_rivals(records: Sequence[Record]) -> tuple[list[Record], list[Problem]]:
    """A copy, such as a workbook beside its zip, counts once. Of two that differ, neither can be preferred."""
    kept, disputed = [], defaultdict(list)
    for ((_, submission, _), year), rows in _grouped(records, lambda row: (_submission(row), row["year"])).items():
        files = _grouped(rows, itemgetter("file"))
        if len({frozenset(map(_FIGURE, figures)) for figures in files.values()}) == 1:
            kept += next(iter(files.values()))
        else:
            disputed[submission, *files].append(year)
    problems = []
    for (submission, *names), years in disputed.items():
        both, when = " / ".join(names), ", ".join(map(str, sorted(years)))
        en = f"These give different figures for {when} in the submission of {submission}, so none was used: {both}."
        lv = f"Šajos failos {submission}. gada iesnieguma skaitļi ({when}) atšķiras, tāpēc tie nav izmantoti: {both}."
        en, lv = f"{en} Keep only the final one.", f"{lv} Atstājiet tikai galīgo."
        problems.append(problem(en, lv, method=NATIONAL_MODEL, file=names[0], code="inventory_workbooks_disagree"))
    return kept, problems


def _mixed_versions(records: Sequence[Record]) -> Iterator[Problem]:
    for (_, submission, _), rows in _grouped([row for row in records if row.get("version")], _submission).items():
        if len(versions := _grouped(rows, itemgetter("version"))) > 1:
            listed = "; ".join(f"{version}: {found[0]['file']}" for version, found in versions.items())
            yield problem(
                f"The years of the submission of {submission} come from different versions ({listed}). "
                "Use the workbooks of one version throughout.",
                f"{submission}. gada iesnieguma gadi ņemti no dažādām versijām ({listed}). "
                "Izmantojiet tikai vienas versijas darbgrāmatas.",
                severity="warning",
                file=rows[0]["file"],
                code="inventory_versions_mixed",
            )


def _other_parties(records: Sequence[Record], vocabulary: Vocabulary) -> Iterator[Problem]:
    names = {option.code: (option.en, option.lv) for option in vocabulary.lists[PARTIES.name]}
    for party, rows in _grouped([row for row in records if row["party"] != LATVIA], itemgetter("party")).items():
        en, lv = (f"{name} ({party})" if name else party for name in names.get(party, ("", "")))
        yield problem(
            f"This inventory is that of {en}. It is kept for comparison, and none of Latvia's figures uses it.",
            f"Šī ir citas valsts inventarizācija: {lv}. Tā saglabāta salīdzināšanai, un Latvijas skaitļus neietekmē.",
            severity="warning",
            file=rows[0]["file"],
            code="inventory_of_another_party",
        )


def _drafts(records: Sequence[Record]) -> Iterator[Problem]:
    """Read back, a modelled figure would pass for a reported one, and a stand-in would lose its mark."""
    for record in [row for row in records if row.get("version") == DRAFT][:1]:
        yield problem(
            "These tables were written by this program, and are not a published submission. They were read as one, so "
            "the national figures are provisional. Replace them with the published workbooks.",
            "Šīs tabulas sagatavojusi šī programma, un tās nav publicēts iesniegums. Tās nolasītas kā iesniegums, "
            "tāpēc valsts skaitļi ir provizoriski. Aizstājiet tās ar publicētajām darbgrāmatām.",
            severity="warning",
            question=True,
            method=NATIONAL_MODEL,
            file=record["file"],
            code="inventory_written_by_us",
        )
