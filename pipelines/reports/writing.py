"""The entry point: a release's reports as files in a folder."""

import hashlib
import json
import logging
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from pipelines.reports import basis
from pipelines.reports.composer import Composer
from pipelines.reports.document import Document, Language
from pipelines.reports.documents import Documents
from pipelines.reports.reader import Reader
from pipelines.reports.render.forms import write_filing
from pipelines.reports.render.office import render_office_file
from pipelines.reports.render.page import page
from pipelines.reports.subjects import Subject, subjects
from pipelines.reports.tasks import Status
from pipelines.tables.common import NATION
from pipelines.tables.errors import FilesOpen
from pipelines.tables.release import RELEASE

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

log = logging.getLogger(__name__)

SUFFIXES = ("zip", "xlsx", "html")


class _Shelf:
    """Writes each document's page, its workbook and any Word file into a folder."""

    def __init__(self, documents: Documents, folder: Path) -> None:
        self.documents, self.folder = documents, folder
        self.left_open: list[Path] = []

    def _write(self, path: Path, write: Callable[[Path], object]) -> None:
        """Write or delete one file. One that somebody has open in Excel must not hold up the others."""
        try:
            write(path)
        except PermissionError:
            if not path.exists():
                raise
            self.left_open.append(path)

    def paths(self, stem: str) -> list[Path]:
        return [self.folder / self.documents.file(stem, suffix) for suffix in SUFFIXES]

    def put(self, document: Document, stem: str) -> Path:
        filing, book, web = self.paths(stem)
        if document.filing:
            self._write(filing, lambda path: write_filing(document, path))
        for path in (book, book.with_suffix(".docx")) if self.documents.with_word else (book,):
            self._write(path, lambda path: path.write_bytes(render_office_file(document, path.suffix[1:])))
        self._write(web, lambda path: path.write_text(page(document), encoding="utf-8"))
        return web

    def close(self) -> None:
        pass


class _RefreshedShelf(_Shelf):
    """Leaves alone the files that would differ only in the release's number and date, and removes outdated ones."""

    def __init__(self, documents: Documents, folder: Path) -> None:
        super().__init__(documents, folder)
        c = documents.c
        self._record = folder / documents.file(".written", "json")
        self._of_the_release = [basis.stamp(c), *map(repr, basis.release_facts(c))]
        self._settings = repr([v for name, v in c.rows(RELEASE)[0].items() if name not in ("number", "created_at")])
        self._before: dict[str, str] = {}
        self._now: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):
            self._before = dict(json.loads(self._record.read_bytes()))

    def _digest(self, content: str, stem: str) -> str:
        """Checksum a document and its files, so that one that is damaged or edited is written again."""
        digest = hashlib.sha256(f"{self._settings}{content}".encode())
        for path in self.paths(stem):
            with suppress(FileNotFoundError, PermissionError):
                digest.update(path.read_bytes())
        return digest.hexdigest()

    def put(self, document: Document, stem: str) -> Path:
        content = repr(document)
        for text in self._of_the_release if stem != "index" else ():
            content = content.replace(text, "")
        if self._before.get(stem) != self._digest(content, stem):
            super().put(document, stem)
        self._now[stem] = "" if set(self.paths(stem)) & set(self.left_open) else self._digest(content, stem)
        return self.paths(stem)[-1]

    def close(self) -> None:
        current = {path for stem in self._now for path in self.paths(stem)}
        for suffix in SUFFIXES:
            for path in self.folder.glob(self.documents.file("*", suffix)):
                is_report = path.name == self.documents.file(path.name.partition(".")[0], suffix)
                if is_report and path not in current and not path.name.startswith("~$"):  # Excel's own lock file.
                    self._write(path, Path.unlink)
        self._record.write_text(json.dumps(self._now), encoding="utf-8")


def _put_report(shelf: _Shelf, subject: Subject) -> Path:
    """Write the report. A fault of ours in a submitter's leaves a page that says so, and holds up no other."""
    try:
        return shelf.put(shelf.documents.report(subject), subject.stem)
    except Exception as error:
        if subject.entity == NATION or isinstance(error, OSError | MemoryError):
            raise
        log.error("A fault in lv-emissions stopped the report of %s. The others go on.", subject.entity, exc_info=error)
        return shelf.put(shelf.documents.explain_fault(subject), subject.stem)


def write_reports(
    db: "DuckDBPyConnection",
    folder: Path,
    language: Language | None = None,
    *,
    entity: str | None = None,
    previous: "DuckDBPyConnection | None" = None,
    status: Status | None = None,
    illustrative: bool = False,
    progress: Callable[[Sequence[Subject]], Iterable[Subject]] = iter,
    only_changed: bool = False,
    word: bool = False,
) -> list[Path]:
    """Write a page and a workbook for each entity, and the overview; or one entity's alone. Returns the pages.

    With no language, reports are in English and pages of problems in both. The overview, if written, comes first.
    `word` adds a Word file of each.
    `only_changed` is for a folder that holds nothing else, and that is kept up to date from release to release.
    """
    documents = Documents(Composer(db, language or "en"), illustrative, word)
    chosen = [subject for subject in subjects(documents.c) if entity in (None, subject.entity)]
    folder.mkdir(parents=True, exist_ok=True)
    shelf = (_RefreshedShelf if only_changed else _Shelf)(documents, folder)
    pages = []
    for subject in progress(chosen):
        if subject.has_results:
            pages.append(_put_report(shelf, subject))
        if subject.has_rejections:
            faults = documents.problems(subject, both=language is None)
            pages.append(shelf.put(faults, documents.problems_stem(subject)))
    if entity is None:
        overview = documents.overview(chosen, Reader(previous) if previous else None, status)
        pages.insert(0, shelf.put(overview, "index"))
    shelf.close()
    if shelf.left_open:
        raise FilesOpen(shelf.left_open)
    return pages
