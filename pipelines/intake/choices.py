"""The possible answers to a question: each in words, and as the reference row that gives it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pipelines.intake.contract import Record
from pipelines.intake.problems import Problem, staff_row
from pipelines.tables.model import Column
from pipelines.tables.reading import HARMLESS, LEFT_OUT, ONCE, READING_WORDS


class Choice(NamedTuple):
    means: str
    en: str
    lv: str


AS_READ = Choice(HARMLESS, "It was read rightly", "Nolasīts pareizi")
NO_EFFECT = Choice(HARMLESS, "It changes no figure", "Tas nemaina nevienu skaitli")
COUNT = Choice(HARMLESS, "Count it", "Ieskaitīt")
LEAVE_OUT = Choice(LEFT_OUT, "Leave it out", "Neskaitīt")
LEAVE_OUT_TABLE = Choice(LEFT_OUT, "Leave out the table under it", "Neskaitīt tabulu zem tā")
COUNT_BOTH = Choice(HARMLESS, "They are different amounts: count both", "Tie ir dažādi daudzumi: ieskaitīt abus")
COUNT_ONCE = Choice(ONCE, "It is the same amount: count it once", "Tas ir viens daudzums: ieskaitīt vienreiz")


def offer_column(column: Column, unit: str = "") -> Choice:
    """Word the answer that a header means this column."""
    means = f"{column.name} ({unit})" if unit else column.name
    return Choice(means, f'The column holds "{column.en}"', f'Kolonnā ir "{column.lv}"')


def add_choices(found: Problem, part: str, text: str, choices: Sequence[Choice]) -> Problem:
    """Give a problem its answers in `reading_words`. The first is what was assumed."""
    text = " ".join(text.replace("|", " ").replace("*", " ").split())
    rows = {one: {"submitter": found["entity"], "part": part, "text": text, "means": one.means} for one in choices}
    return add_answers(found, READING_WORDS.name, rows)


def add_answers(found: Problem, seed: str, rows: Mapping[Choice, Mapping[str, Any]]) -> Problem:
    """End the message with the row that staff would add, and keep a question's answers for `answer_choices`."""
    first, *others = rows
    other = (", ".join(f"`{one.means}` ({getattr(one, name)})" for one in others) for name in ("en", "lv"))
    en, lv = staff_row(seed, is_error=found["severity"] == "error", others=[*other] if others else (), **rows[first])
    asked = {"question": found["message"], "question_lv": found["message_lv"], "seed": seed}
    choices = [
        asked | {"position": at, "label": one.en, "label_lv": one.lv, "answer": json.dumps(row, ensure_ascii=False)}
        for at, (one, row) in enumerate(rows.items(), 1)
        if found["question"]
    ]
    return found | {"message": found["message"] + en, "message_lv": found["message_lv"] + lv, "choices": choices}


def list_choices(problems: Iterable[Problem]) -> Iterator[Record]:
    return (found | choice for found in problems for choice in found.get("choices", ()))
