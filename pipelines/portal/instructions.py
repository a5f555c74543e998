"""What a submitter decided about a receipt's files. It lies beside them in the inbox, where every run reads it."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pipelines.intake.replacements import REPLACEMENTS, Cover, Replacement, write_replacements
from pipelines.resources.files import fingerprint
from pipelines.resources.snapshot import stamp_time
from pipelines.tables.reading import ANSWERS_FILE

FILE_NAMES = (ANSWERS_FILE, REPLACEMENTS)


@dataclass(frozen=True)
class Answer:
    """A possible answer in words, and the row of a seed that it stands for."""

    en: str
    lv: str
    seed: str
    row: dict[str, Any]


@dataclass(frozen=True)
class Question:
    en: str
    lv: str
    answers: Sequence[Answer]
    """All that the intake offered. Nothing else is ever stored."""
    chosen: int | None = None
    decided_at: str | None = None
    by_staff: bool = False
    """Staff have overruled the submitter, who cannot change it back."""

    @property
    def id(self) -> str:
        """The same wherever the same thing is asked."""
        return fingerprint(sorted(fingerprint(one.seed, one.row) for one in self.answers))[:8]

    @property
    def answer(self) -> Answer | None:
        return None if self.chosen is None else self.answers[self.chosen]

    def decide(self, chosen: int | None, by_staff: bool = False) -> "Question":
        """Give this answer or, with None, open the question again."""
        return replace(self, chosen=chosen, decided_at=stamp_time(), by_staff=by_staff)


def keep_latest(questions: Iterable[Question]) -> list[Question]:
    """Keep one decision on each question: the staff's, or else the latest."""
    ordered = sorted(questions, key=lambda one: (one.by_staff, one.decided_at or ""))
    return list({one.id: one for one in ordered}.values())


@dataclass(frozen=True)
class Instructions:
    submitter: str | None = None
    """Whose the rows are in a file that names nobody."""
    adding: Sequence[str] = ()
    """Files that add to the others, though they look like a correction."""
    decided: Sequence[Question] = ()
    replacements: Sequence[Replacement] = ()

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Instructions":
        decided = [Question(**one | {"answers": [Answer(**a) for a in one["answers"]]}) for one in fields["decided"]]
        replacements = [Replacement(file, sha256, Cover(*cover)) for file, sha256, cover in fields["replacements"]]
        return cls(fields["submitter"], fields["adding"], decided, replacements)

    @property
    def settled(self) -> list[Question]:
        """Without those whose answer the submitter took back."""
        return [one for one in self.decided if one.answer or one.by_staff]

    def has_decided(self, question: Question) -> bool:
        return any(one.id == question.id for one in self.decided)

    def add_decision(self, question: Question) -> "Instructions":
        return replace(self, decided=[*(one for one in self.decided if one.id != question.id), question])

    def write(self) -> dict[str, bytes]:
        """Write the files that tell the intake, by name. There are none where nothing was decided."""
        answers = [
            {"seed": one.answer.seed, "answer": one.answer.row, "by": "staff" if one.by_staff else "submitter"}
            for one in self.decided
            if one.answer
        ]
        said = {"submitter": self.submitter, "answers": answers, "adding": list(self.adding)}
        files = {ANSWERS_FILE: json.dumps(said, indent=1, ensure_ascii=False).encode()} if any(said.values()) else {}
        return files | ({REPLACEMENTS: write_replacements(self.replacements)} if self.replacements else {})
