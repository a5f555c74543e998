"""The entry point: a release's reports as files in a folder."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from pipelines.reports.composer import Composer
from pipelines.reports.document import Document, Language
from pipelines.reports.documents import Documents
from pipelines.reports.reader import Reader
from pipelines.reports.render.page import page
from pipelines.reports.render.workbook import workbook
from pipelines.reports.subjects import Subject, subjects

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def write_reports(
    db: "DuckDBPyConnection",
    folder: Path,
    language: Language | None = None,
    *,
    entity: str | None = None,
    previous: "DuckDBPyConnection | None" = None,
    illustrative: bool = False,
    progress: Callable[[Sequence[Subject]], Iterable[Subject]] = iter,
) -> list[Path]:
    """Write a page and a workbook for each entity, and the overview; or one entity's alone. Returns the pages.

    With no language, reports are in English and pages of problems in both. The overview, if written, comes first.
    """
    documents = Documents(Composer(db, language or "en"), illustrative)
    chosen = [subject for subject in subjects(documents.c) if entity in (None, subject.entity)]
    folder.mkdir(parents=True, exist_ok=True)

    def write(document: Document, stem: str) -> Path:
        workbook(document).save(folder / documents.file(stem, "xlsx"))
        path = folder / documents.file(stem, "html")
        path.write_text(page(document), encoding="utf-8")
        return path

    pages = []
    for subject in progress(chosen):
        if subject.has_results:
            pages.append(write(documents.report(subject), subject.stem))
        if subject.has_rejections:
            pages.append(write(documents.problems(subject, both=language is None), documents.problems_stem(subject)))
    if entity is None:
        pages.insert(0, write(documents.overview(chosen, Reader(previous) if previous else None), "index"))
    return pages
