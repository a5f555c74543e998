"""Answers that hold for one submitter, or for one folder of the inbox. They change how those rows are read, no more."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from pipelines.intake.account.state import FileResult
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.contract import InputFile
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.names import identity
from pipelines.intake.problems import Problem, problem
from pipelines.intake.words import SHIPPED, Words
from pipelines.tables.reading import ANSWERS_FILE, BELIEVABLE_RANGES, READING_WORDS

Row = tuple[tuple[str, Any], ...]
_FIELDS: dict[str, dict[str, Any]] = {
    READING_WORDS.name: {"part": str, "text": str, "means": str, "tables": str | None},
    BELIEVABLE_RANGES.name: {"input_table": str, "input_column": str, "item": str | None, "unit": str}
    | dict.fromkeys(("least", "most"), float | int | None),
}


class FolderAnswers(NamedTuple):
    """What the answer files on the way to one file say of it. The answer that counts most comes first."""

    submitter: str | None = None
    words: tuple[Row, ...] = ()
    ranges: tuple[Row, ...] = ()
    is_added: bool = False


NO_ANSWERS = FolderAnswers()


class Answers:
    """The staff's answers in `reading_words`, and those that lie in the inbox beside the files."""

    def __init__(self, vocabulary: Vocabulary, files: Iterable[InputFile] = ()) -> None:
        self.vocabulary = vocabulary
        self.problems: list[Problem] = []
        self._folders: dict[str, tuple[FolderAnswers, list[str]]] = {}
        for file in filter(is_answer_file, files):
            try:
                self._folders[file.name.removesuffix(ANSWERS_FILE)] = _read_answer_file(file)
            except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
                en = "These answers are damaged, and were not used. Restore the file, or remove it and answer again."
                lv = (
                    "Šīs atbildes ir bojātas un nav izmantotas. Atjaunojiet failu vai izņemiet to un atbildiet vēlreiz."
                )
                self.problems.append(problem(en, lv, file=file.name, code="answers_damaged"))
        self.find_for_file = lru_cache(maxsize=None)(self._find_for_file)
        self._words = lru_cache(maxsize=None)(self._gather_words)

    def _find_for_file(self, name: str) -> FolderAnswers:
        found = NO_ANSWERS
        for folder in (name[:at] for at in range(len(name)) if self._folders and (at == 0 or name[at - 1] == "/")):
            if folder in self._folders:
                near, adding = self._folders[folder]
                is_added = any(f"{name}/".startswith(f"{folder}{one}/") for one in adding)
                found = FolderAnswers(
                    near.submitter or found.submitter,
                    near.words + found.words,
                    near.ranges + found.ranges,
                    is_added or found.is_added,
                )
        return found

    def find_words(self, entity: str | None, files: Iterable[str]) -> Words:
        """Gather the answers that hold for a submitter's lines in these files."""
        return self._words(entity, tuple(row for file in sorted(set(files)) for row in self.find_for_file(file).words))

    def _gather_words(self, entity: str | None, in_folders: tuple[Row, ...]) -> Words:
        given = (row for row in self.vocabulary.said if row["origin"] != SHIPPED)
        own = (row for row in given if not row["submitter"] or identity(row["submitter"]) == identity(entity or ""))
        return Words([*own, *map(dict, in_folders)])


def is_answer_file(file: InputFile) -> bool:
    return file.name.rpartition("/")[2] == ANSWERS_FILE


def _read_answer_file(file: InputFile) -> tuple[FolderAnswers, list[str]]:
    content = json.loads(file.path.read_bytes())
    rows: dict[str, list[Row]] = {seed: [] for seed in _FIELDS}
    for given in reversed(content.get("answers", [])):
        fields = _check_types(given["answer"], _FIELDS[given["seed"]])
        rows[given["seed"]].append((*fields.items(), ("submitter", None), ("origin", file.name)))
    head = _check_types(content, {"submitter": str | None, "adding": list | None})
    return FolderAnswers(head["submitter"], *map(tuple, rows.values())), head["adding"] or []  # type: ignore[arg-type]


def _check_types(given: Mapping[str, Any], kinds: Mapping[str, Any]) -> dict[str, Any]:
    if not all(isinstance(given.get(name), kind) for name, kind in kinds.items()):
        raise TypeError
    return {name: given.get(name) for name in kinds}


def read_with_answers(
    read: Callable[[Recogniser], FileResult], recogniser: Recogniser, folder: Sequence[Row]
) -> FileResult:
    """Read a file with its folder's answers, and again for those in it whom staff have answered by name."""
    result, rows = read(_teach(recogniser, tuple(folder)) if folder else recogniser), defaultdict(list)
    for row in recogniser.vocabulary.said:
        if row["submitter"]:
            rows[identity(row["submitter"])].append(tuple((row | {"submitter": "own"}).items()))
    names = {name for _, name, _ in result.submissions}
    groups: dict[tuple[Row, ...], set[str]] = defaultdict(set)
    for name in sorted(names) if rows else ():
        groups[tuple(rows.get(identity(name), ()))].add(name)
    groups.pop((), None)
    for answers, own in groups.items():
        again = read(_teach(recogniser, (*answers, *folder)))
        if own == names and not result.national:
            return again
        result.problems = _swap(result.problems, again.problems, "entity", own)
        result.left_out = _swap(result.left_out, again.left_out, "entity", own)
        for table in result.records.keys() | again.records.keys():
            entity = recogniser.headers[table].table.entity or ""
            result.records[table] = _swap(result.records.get(table, []), again.records.get(table, []), entity, own)
        result.parts = again.parts | result.parts
    return result


def _swap(old: list[Problem], new: list[Problem], column: str, names: set[str]) -> list[Problem]:
    """Take these submitters' rows from the new list, and everybody else's from the old."""
    return [one for one in old if one.get(column) not in names] + [one for one in new if one.get(column) in names]


@lru_cache(maxsize=16)
def _teach(recogniser: Recogniser, answers: tuple[Row, ...]) -> Recogniser:
    vocabulary = Vocabulary(recogniser.vocabulary.seeds, map(dict, answers))
    return Recogniser((headers.table for headers in recogniser.headers.values()), vocabulary)
