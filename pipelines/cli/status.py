"""`status`: whether the latest release can be handed in."""

import csv
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from pipelines.cli.options import PARTLY_REJECTED, Data, ReleaseNumber
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.errors import UserError

if TYPE_CHECKING:
    from pipelines.reports.tasks import Status

Language = Annotated[Literal["en", "lv"], typer.Option(case_sensitive=False)]
Draft = Annotated[Path | None, typer.Option(help="Write your notes, and a row for each open point, to this CSV file.")]
_CITATION = ("unit", "source", "status")


def status(data: Data = None, release: ReleaseNumber = None, lang: Language = "en", notes: Draft = None) -> None:
    """Say what is left before the release can be handed in. Exits 0 if nothing is, and 3 otherwise."""
    from pipelines.releases.status import find_status
    from pipelines.reports.reader import Reader
    from pipelines.resources.database import open_read_only
    from pipelines.tables.checks import CHECK_NOTES

    folder = DataFolder.at(data)
    if not Releases(folder).numbers():
        _refuse_failed_start(folder)
    chosen = Releases(folder).checked(release)
    with open_read_only(chosen.database) as db:
        found = find_status(chosen, db)
        written = Reader(db).rows_if_any(CHECK_NOTES) if notes else []
    _print_status(found, lang)
    if notes:
        path = folder.check_output_path(notes)
        _write_draft(path, [row for row in written if row["checked_by"]], found)
        print(
            f"\nWrote {path}. Fill in note and checked_by, save it as {folder.reference / 'check_notes.csv'}, and run."
        )
    raise typer.Exit(PARTLY_REJECTED if found.tasks else 0)


def _refuse_failed_start(folder: DataFolder) -> None:
    from pipelines.resources.last_run import read_failure

    if failure := read_failure(folder):
        print(f"There is no release yet, and the last run failed: {failure.reason}\nMend that, and run again.")
        raise typer.Exit(PARTLY_REJECTED)


def _print_status(found: "Status", lang: Literal["en", "lv"]) -> None:
    from pipelines.reports.numbers import write_value
    from pipelines.reports.tasks import HOW_TO_NOTE

    language = int(lang == "lv")
    print(found.verdict[language])
    if found.tasks:
        print(f"\n{'t CO2e':>9}  {('What, and what to do', 'Kas, un kas jādara')[language]}")
    for task in found.tasks:
        size = write_value(task.size, lang) or "-"
        print(f"{size:>9}  {task.what[language].rstrip('.')}. {task.remedy[language]}")
    if any(task.findings for task in found.tasks):
        print(f"\n{HOW_TO_NOTE[language]}")


def _write_draft(path: Path, written: list[Any], found: "Status") -> None:
    from pipelines.reports.formulas import keep_as_text
    from pipelines.tables.checks import CHECK_NOTES

    if path.exists():
        raise UserError(f"{path} is there already, and may hold your notes. Give --notes a new name.")

    def write_cell(value: object) -> object:
        return keep_as_text(value) if isinstance(value, str) else value

    names = [name for name in CHECK_NOTES.names if name not in _CITATION]
    blank = [vars(one) | {"about": about} for task in found.tasks for one, about in task.findings.items()]
    # Excel needs the byte order mark to show Latvian letters.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([names, *([write_cell(row.get(n)) for n in names] for row in [*written, *blank])])
