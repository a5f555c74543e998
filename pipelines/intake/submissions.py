"""Bringing together the rows that several files or sheets give for one submission."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import Any

from pipelines.intake.account.state import submitter
from pipelines.intake.contract import Meeting, Record
from pipelines.intake.ledger.amounts import ask_of_outliers, subtract_credits
from pipelines.intake.ledger.coverage import check_coverage
from pipelines.intake.ledger.lines import Findings, Ledger, Stamp, group_by
from pipelines.intake.ledger.repeats import compare_lists, settle_repeats
from pipelines.intake.problems import Problem, problem
from pipelines.intake.words import Words
from pipelines.tables.model import InputTable


def reconcile(table: InputTable, records: list[Record], findings: Findings) -> list[Record]:
    """Read each submission's records as one ledger, and return those that count."""
    kept: list[Record] = []
    for lines in _split_submissions(table, records, findings.answers.vocabulary.words).values():
        ledger = Ledger(table, lines, findings)
        if len(lines) > 1:
            settle_repeats(ledger)
        if (
            ledger.amount
            and table.yearly
            and not ledger.is_refused
            and (len(lines) > 10 or any("stamp" in line for line in lines))
        ):
            check_coverage(ledger)
            ask_of_outliers(ledger)
        subtract_credits(ledger)
        kept += ledger.lines
    return kept


def _split_submissions(table: InputTable, records: list[Record], said: Words) -> dict[Any, list[Record]]:
    """Group records by submitter, year and scenario. Where a file has several sheets of them, a name is a place."""
    entity, yearly = table.entity or "", table.yearly
    submissions = group_by(records, lambda one: (one.get(entity), one["year"] if yearly else None, one.get("scenario")))
    for lines in submissions.values():
        stamped = [line for line in lines if "stamp" in line]
        for line in (line for line in stamped if not isinstance(line["stamp"], Stamp)):
            line["stamp"] = Stamp._make((*line["stamp"][:-1], tuple(line["stamp"][-1])))  # The cache keeps lists.
        for own in group_by(stamped, lambda line: line["file"]).values() if yearly else ():
            sheets = group_by(own, lambda line: line["sheet"])
            for sheet in (sheet for sheet in sheets if len(sheets) > 1 and _names_place(sheet or "", said)):
                for line in (line for line in sheets[sheet] if line["stamp"].first and not line["stamp"].place):
                    line["stamp"] = line["stamp"]._replace(place=sheet)
    return submissions


def _names_place(sheet: str, said: Words) -> bool:
    """Tell `Rīga` from `Lapa2`, `Janvāris`, `Kopsavilkums` and `Rīga labots`."""
    rest = [word for word in said.besides("value", sheet, "month", "period") if len(word) > 2 and not word.isdigit()]
    return bool(rest) and not said.meanings("value", sheet).keys() & {"total", "no_place"}


def find_meetings(table: InputTable, records: list[Record], newest: Collection[str], said: Words) -> Iterator[Meeting]:
    """Tell, of each new file and each earlier one with the same submission's table, whether it corrects that."""

    def is_new(file: str) -> bool:
        return any(f"{file}/".startswith(f"{name}/") for name in newest)

    for (entity, year, scenario), lines in _split_submissions(table, records, said).items() if newest else ():
        files = group_by(lines, lambda line: line["file"])
        for earlier, later in product((one for one in files if not is_new(one)), filter(is_new, files)):
            replaces = compare_lists(table, files[earlier], files[later]).replaces
            yield Meeting(earlier, later, table.name, entity, year, scenario, replaces)


def unlike_forms(
    records: Mapping[str, list[Record]], tables: Mapping[str, InputTable], forms: Collection[str]
) -> list[Problem]:
    """Warn of two forms of one submission that fill different tables: a revision that empties one would be missed."""
    sent: dict[Any, dict[str, dict[str, Record]]] = defaultdict(lambda: defaultdict(dict))
    for name, table in tables.items():
        for record in records[name] if table.entity and (table.yearly or not table.by_year) else ():
            if record["file"] in forms:
                year = record["year"] if table.yearly else None
                submission = (table.method, record[table.entity or ""], year, record.get("scenario"))
                sent[submission][record["file"]].setdefault(name, record)
    problems = []
    for files in sent.values():
        first, *others = sorted(files)
        for other in (file for file in others if files[file].keys() != files[first].keys()):
            name, record = next(iter(files[other].items()))
            en = (
                f"{first} is another form of this submission, with other tables filled. Both count: remove any old one."
            )
            lv = f"{first} ir cita šī iesnieguma veidlapa ar citām tabulām. Izmantotas abas: novecojušo izņemiet."
            where = {key: record[key] for key in ("file", "sheet", "line")} | submitter(tables[name], record)
            problems.append(problem(en, lv, code="forms_differ", severity="warning", **where | {"fatal": False}))
    return problems
