"""A submitter's own part of the latest release."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from duckdb import DuckDBPyConnection

from pipelines.intake.folding import words
from pipelines.portal.draft import as_file
from pipelines.portal.findings import is_about_another
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import NOT_FOUND, Refusal
from pipelines.reports.composer import Composer
from pipelines.reports.document import Language
from pipelines.reports.documents import Documents
from pipelines.reports.reader import Reader, Row
from pipelines.reports.subjects import Subject, file_stems, subjects
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.catalog import find_method
from pipelines.tables.common import NATION, PROBLEMS, PROVENANCE, SUBMISSIONS
from pipelines.tables.model import Table
from pipelines.tables.notes import WITHHELD

_WITHHELD = {
    "message": "This concerns another submitter's data too. The agency can tell you more.",
    "message_lv": "Šis jautājums skar arī cita iesniedzēja datus. Sīkāku informāciju var sniegt iestāde.",
}
_NOT_THEIRS = {
    "message": "This concerns data that the agency holds, and not your file.",
    "message_lv": "Šis jautājums skar iestādes rīcībā esošos datus, nevis jūsu failu.",
}
_WITHHELD_NOTE = {"note": WITHHELD.text, "note_code": WITHHELD.code, "note_values": None}
_QUOTED_LETTERS = 50
"""A message cuts a longer name short."""


@dataclass(frozen=True)
class Standing:
    release: int
    subjects: Sequence[Subject]
    files: dict[str, str]
    """The inbox that the release was made from: each file's checksum."""


def _own(release: Reader, invitation: Invitation) -> list[Subject]:
    """Named among themselves, since a file name that had to differ from another's would tell of it."""
    own = [s for s in subjects(release) if s.method in invitation.methods and invitation.is_named(s.entity)]
    stems = file_stems([(subject.method, subject.entity) for subject in own])
    return [replace(subject, stem=stem) for subject, stem in zip(own, stems, strict=True)]


def standing(folder: DataFolder, invitation: Invitation) -> Standing | None:
    if not (releases := Releases(folder)).numbers():
        return None
    release = releases.checked()
    with open_read_only(release.database) as db:
        return Standing(release.number, _own(Reader(db), invitation), release.snapshot.inbox)


def _plain(text: str) -> str:
    return " ".join(words(text))


class PrivateComposer(Composer):
    """Every table is read by submitter. Messages, notes and file names are free text, so those are screened."""

    def __init__(self, db: DuckDBPyConnection, language: Language, invitation: Invitation) -> None:
        super().__init__(db, language)
        self._invitation = invitation
        own: set[str] = set()
        others: set[str] = set()
        for row in self.rows(SUBMISSIONS):
            texts = {_plain(text[:_QUOTED_LETTERS]) for text in (row["files"] or "").split("; ")}
            if not find_method(row["method"]).shared_by_all:
                texts.add(_plain(row["entity"][:_QUOTED_LETTERS]))
            if invitation.is_named(row["entity"]) or row["entity"] == NATION:
                own |= texts
            else:
                others |= texts
        self._others = others - own - {""}
        # The longest first, so that one name inside another is not mistaken for it.
        known = sorted((own | others) - {""}, key=len, reverse=True)
        whole = (re.escape(text) + (r"\b" if len(text) < _QUOTED_LETTERS - 10 else "") for text in known)
        self._known = re.compile(rf"\b(?:{'|'.join(whole)})")

    def _tells(self, text: str | None) -> bool:
        return any(found in self._others for found in self._known.findall(_plain(text or "")))

    def query(self, tables: Sequence[Table], sql: str, *parameters: Any) -> list[Row]:
        rows = super().query(tables, sql, *parameters)
        if PROBLEMS in tables:
            own = (row for row in rows if not row["entity"] or self._invitation.is_named(row["entity"]))
            return [self._problem(row) for row in own if not is_about_another(row)]
        if PROVENANCE in tables:
            shown = (row for row in rows if not self._tells(row.get("file")))
            return [Row(row | _WITHHELD_NOTE) if self._tells(row.get("note")) else row for row in shown]
        return rows

    def _problem(self, row: Row) -> Row:
        """One that names no submitter may quote anybody's file."""
        is_foreign = row["entity"] is None or self._tells(row["file"])
        if is_foreign or self._tells(row["message"]) or self._tells(row["message_lv"]):
            place = dict.fromkeys(("file", "sheet", "line", "cell", "field")) if is_foreign else {}
            said = _NOT_THEIRS if row["entity"] is None else _WITHHELD
            return Row(row | place | said)
        return row


def own_report(folder: DataFolder, invitation: Invitation, stem: str, part: str, language: Language) -> bytes:
    """`part` is html, xlsx or problems."""
    if not (releases := Releases(folder)).numbers():
        raise Refusal(*NOT_FOUND)
    with open_read_only(releases.checked().database) as db:
        documents = Documents(PrivateComposer(db, language, invitation))
        for subject in (subject for subject in _own(documents.c, invitation) if subject.stem == stem):
            if part == "problems" and subject.has_rejections:
                return as_file(documents.problems(subject, both=False), "html")
            if part in ("html", "xlsx") and subject.has_results:
                return as_file(documents.report(subject), part)
    raise Refusal(*NOT_FOUND)
