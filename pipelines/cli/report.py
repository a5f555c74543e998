"""`report` and `export`: a release as files to hand on."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar, get_args

import typer

from pipelines.cli.names import match_name
from pipelines.cli.options import Data, ReleaseNumber
from pipelines.cli.output import say
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import replace_when_written
from pipelines.resources.releases import Release, Releases
from pipelines.tables.errors import UserError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

T = TypeVar("T")
Language = Literal["lv", "en"]
FileFormat = Literal["csv", "parquet", "xlsx", "gpkg"]


def _track_progress(items: Sequence[T]) -> Iterable[T]:
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    if console.is_terminal:
        yield from track(items, "writing reports", console=console, transient=True)
        return
    for done, item in enumerate(items):
        if done and done % 100 == 0:
            say(f"Written {done} of {len(items)} reports")
        yield item


def write_release_reports(
    folder: DataFolder,
    number: int | None = None,
    language: Language | None = None,
    entity: str | None = None,
    out: Path | None = None,
    word: bool = False,
) -> list[Path]:
    """Write the reports and return the pages, the overview first. The entity's name may be typed loosely."""
    from pipelines.releases import reporting
    from pipelines.reports.reader import Reader
    from pipelines.reports.subjects import subjects
    from pipelines.resources.database import open_read_only

    if entity is not None:
        with open_read_only(Releases(folder).checked(number).database) as db:
            known = dict.fromkeys(subject.entity for subject in subjects(Reader(db)))
        entity = match_name(entity, known, "entity", "select distinct method, entity from submissions")
    return reporting.write_release_reports(folder, number, language, entity, out, _track_progress, word=word)


def report(
    entity: Annotated[str | None, typer.Option(help="Only this organisation, project, farm or fuel.")] = None,
    lang: Annotated[
        Language | None, typer.Option(case_sensitive=False, show_default="en; pages of problems in both")
    ] = None,
    release: ReleaseNumber = None,
    out: Annotated[Path | None, typer.Option(help="A folder.", show_default="DATA/reports/release-N")] = None,
    data: Data = None,
    word: Annotated[bool, typer.Option("--word", "--docx", help="Write each as a Word file (.docx) too.")] = False,
) -> None:
    """Write a web page and an Excel workbook for each entity, and an overview that links them."""
    pages = write_release_reports(DataFolder.at(data), release, lang, entity, out, word)
    if entity is None:
        print(f"Wrote {len(pages)} pages, each with its workbook{' and Word file' * word}. Start at {pages[0]}")
        return
    for page in pages:
        print(f"Wrote {page}\n  and {page.with_suffix('.xlsx')}")
        if word:
            print(f"  and {page.with_suffix('.docx')}")


def _choose_destination(folder: DataFolder, out: Path, stem: str, style: str | None) -> tuple[Path, str]:
    path = folder.check_output_path(out / f"{stem}.{style or 'csv'}" if out.is_dir() else out)
    ending = path.suffix.lower().removeprefix(".")
    if ending not in ([style] if style else get_args(FileFormat)):
        wanted = style or "csv, .parquet or .xlsx (or .gpkg for a map)"
        raise UserError(f"Give --out a name that ends in .{wanted}, not {path.name}.")
    return path, ending


def _parse_subject(db: "DuckDBPyConnection", typed: str) -> tuple[str, str]:
    """Return a name for the file, and the query. What is not one word is a query already."""
    from pipelines.reports.reader import quoted, table_names

    if not re.fullmatch(r"[\w.-]+", typed):
        return "query", typed
    if re.fullmatch(r"release_\d+\.\w+", typed):
        return typed, f"from {typed}"
    name = match_name(typed, table_names(db), "table", "from contents")
    return name, f"from {quoted(name)}"


def _write_map(db: "DuckDBPyConnection", release: Release, table: str | None, path: Path) -> str:
    from pipelines.releases.stand_outlines import read_stand_outlines
    from pipelines.reports.geopackage import LAYERS, write_geopackage

    register = read_stand_outlines(release.folder, release.snapshot) if table == "stand_carbon" else None
    counts = write_geopackage(db, path, [table] if table else [*LAYERS], register)
    notes = {LAYERS["stand_carbon"]: ", those that have an outline" if register else ", those that projects touch"}
    return " and ".join(f"the layer {name} ({count} features{notes.get(name, '')})" for name, count in counts.items())


def export(
    table: Annotated[
        str | None,
        typer.Argument(help='A table or view, as `sql "from contents"` lists them, or a query. gpkg needs none.'),
    ] = None,
    style: Annotated[
        FileFormat | None, typer.Option("--format", case_sensitive=False, show_default="by --out's ending, else csv")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A file or a folder.", show_default="./TABLE.FORMAT")] = None,
    release: ReleaseNumber = None,
    data: Data = None,
) -> None:
    """Write a table of a release or the answer to a query as CSV, Parquet or xlsx, or its maps as GeoPackage."""
    from pipelines.releases.querying import open_for_asking
    from pipelines.reports.export import export_query

    chosen = Releases(DataFolder.at(data)).checked(release)
    with open_for_asking(chosen, table or "") as db:
        name, query = _parse_subject(db, table) if table else ("forest", None)
        path, ending = _choose_destination(chosen.folder, out or Path(), name, style)
        with replace_when_written(path) as draft:
            if ending == "gpkg":
                written = _write_map(db, chosen, name if query else None, draft)
            elif query:
                count = export_query(db, query, name, ending, draft)
                written = f"{count} rows of {'the query' if query == table else name}"
            else:
                raise UserError("Name a table or give a query, as in: lv-emissions export emission_totals")
    print(f"Wrote {written} from release {chosen.number} to {path}")
