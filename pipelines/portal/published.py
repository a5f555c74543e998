"""A submitter's own part of the latest release."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from duckdb import DuckDBPyConnection

from pipelines.intake.folding import words
from pipelines.portal.file_names import FileNames
from pipelines.portal.findings import is_about_another
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import NOT_FOUND, Refusal
from pipelines.reports.composer import Composer
from pipelines.reports.document import Document, Language
from pipelines.reports.documents import Documents
from pipelines.reports.method_report import find_report
from pipelines.reports.reader import Reader, Row
from pipelines.reports.render.office import MEDIA_TYPES, render_office_file
from pipelines.reports.render.page import page
from pipelines.reports.subjects import Subject, file_stems, subjects
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.catalog import find_method
from pipelines.tables.common import NATION, PROBLEMS, PROVENANCE, SUBMISSIONS
from pipelines.tables.model import Table
from pipelines.tables.notes import WITHHELD
from pipelines.tables.views import EMISSION_TOTALS

Links = Sequence[tuple[str, str]]
_NO_PLACE = dict.fromkeys(("file", "sheet", "line", "cell", "field"))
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


def _plain(text: str) -> str:
    return " ".join(words(text))


class Others:
    """The names and files of a release's other submitters, so that free text can be kept from telling of them."""

    def __init__(self, submissions: Sequence[Row], invitation: Invitation) -> None:
        own: set[str] = set()
        others: set[str] = set()
        for row in submissions:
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
        self._known = rf"\b(?:{'|'.join(whole)})"

    def are_in(self, text: str | None) -> bool:
        return any(found in self._others for found in re.findall(self._known, _plain(text or "")))

    def withhold(self, problem: Mapping[str, Any]) -> Row:
        """Withhold the problem's message and place, as far as they tell of another."""
        is_foreign = self.are_in(problem["file"])
        if is_foreign or self.are_in(problem["message"]) or self.are_in(problem["message_lv"]):
            return Row({**problem, **(_NO_PLACE if is_foreign else {}), **_WITHHELD})
        return Row(problem)


@dataclass(frozen=True)
class Standing:
    """The link's own part of the latest release."""

    release: int
    subjects: Sequence[Subject]
    files: dict[str, str]
    """The inbox that the release was made from: each file's checksum."""
    submissions: Sequence[Row]
    totals: Sequence[Row]
    others: Others

    def list_files(self, **equal: object) -> set[str]:
        """List the files of the submissions that have these values. An archive stands for its members."""
        rows = (row for row in self.submissions if all(row[name] == value for name, value in equal.items()))
        named = {name for row in rows for name in (row["files"] or "").split("; ")}
        return {name for name in self.files if any(f"{one}/".startswith(f"{name}/") for one in named)}


def _is_own(invitation: Invitation, method: str, entity: str) -> bool:
    return method in invitation.methods and invitation.is_named(entity)


def _own(release: Reader, invitation: Invitation) -> list[Subject]:
    """Named among themselves, since a file name that had to differ from another's would tell of it."""
    own = [s for s in subjects(release) if _is_own(invitation, s.method, s.entity)]
    stems = file_stems([(subject.method, subject.entity) for subject in own])
    return [replace(subject, stem=stem) for subject, stem in zip(own, stems, strict=True)]


def read_standing(folder: DataFolder, invitation: Invitation) -> Standing | None:
    if not (releases := Releases(folder)).numbers():
        return None
    release = releases.checked()
    with open_read_only(release.database) as db:
        own = _own(reader := Reader(db), invitation)
        submissions, totals = (
            [row for s in own for row in reader.rows_if_any(table, method=s.method, entity=s.entity)]
            for table in (SUBMISSIONS, EMISSION_TOTALS)
        )
        totals = [row for row in totals if row["scenario"] not in find_report(row["method"]).reported_apart(reader)]
        others = Others(reader.rows_if_any(SUBMISSIONS), invitation)
    return Standing(release.number, own, release.snapshot.inbox, submissions, totals, others)


class PrivateComposer(Composer):
    """Every table is read by submitter. Messages, notes and file names are free text, so those are looked through."""

    def __init__(self, db: DuckDBPyConnection, language: Language, invitation: Invitation) -> None:
        super().__init__(db, language)
        self._invitation, self._others = invitation, Others(self.rows(SUBMISSIONS), invitation)

    def query(self, tables: Sequence[Table], sql: str, *parameters: Any) -> list[Row]:
        rows = super().query(tables, sql, *parameters)
        if PROBLEMS in tables:
            own = (row for row in rows if not row["entity"] or self._invitation.is_named(row["entity"]))
            return [self._problem(row) for row in own if not is_about_another(row)]
        if PROVENANCE in tables:
            shown = (row for row in rows if not self._others.are_in(row.get("file")))
            return [Row(row | _WITHHELD_NOTE) if self._others.are_in(row.get("note")) else row for row in shown]
        return rows

    def _problem(self, row: Row) -> Row:
        """One that names no submitter may quote anybody's file."""
        return Row(row | _NO_PLACE | _NOT_THEIRS) if row["entity"] is None else self._others.withhold(row)


def render(document: Document, part: str, links: Links) -> bytes:
    """Render the document for Excel or Word if `part` is xlsx or docx, and else as a page."""
    return render_office_file(document, part) if part in MEDIA_TYPES else page(document, links).encode()


def render_own_report(
    folder: DataFolder, invitation: Invitation, stem: str, part: str, language: Language, links: Links
) -> bytes:
    """`part` is html, xlsx, docx or problems."""
    if not (releases := Releases(folder)).numbers():
        raise Refusal(*NOT_FOUND)
    with open_read_only(releases.checked().database) as db:
        documents = Documents(PrivateComposer(db, language, invitation))
        for subject in (subject for subject in _own(documents.c, invitation) if subject.stem == stem):
            own = documents.c.rows(SUBMISSIONS, method=subject.method, entity=subject.entity)
            names = FileNames(language, {name for row in own for name in (row["files"] or "").split("; ")})
            if part == "problems" and subject.has_rejections:
                return render(names.shorten_document(documents.problems(subject, both=False)), part, links)
            if part in ("html", *MEDIA_TYPES) and subject.has_results:
                return render(names.shorten_document(documents.report(subject)), part, links)
    raise Refusal(*NOT_FOUND)
