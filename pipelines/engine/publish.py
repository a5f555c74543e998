"""The last step: a snapshot's tables become a numbered release."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from pathlib import Path

import duckdb
import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.engine.absences import list_locked_files
from pipelines.engine.overrides import find_unused_overrides
from pipelines.engine.plan import list_planned_tables
from pipelines.engine.runner import keep_accepted, name_submissions
from pipelines.engine.validation import Blocked
from pipelines.intake import is_ignored
from pipelines.resources.blank_database import define, provide_blank_database
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import OFFLINE, Content, fill, open_read_only, write_database
from pipelines.resources.files import Damaged
from pipelines.resources.own_views import add_own_views
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import (
    Snapshot,
    check_stored,
    find_code_version,
    is_mount_point_alone,
    stamp_time,
    take_snapshot,
)
from pipelines.tables.catalog import tables_of
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable, Result, Seed, Table, View
from pipelines.tables.release import RELEASE, RELEASE_FILES, RELEASE_LIBRARIES
from pipelines.tables.schema import empty, polars_schema
from pipelines.tables.settings import Settings

log = logging.getLogger(__name__)

Tables = Mapping[str, pl.DataFrame | list[Path]]
"""Every table that a run makes. A bulk table may come as its Parquet files."""


def list_published_tables() -> list[Table]:
    """List the published tables that a run makes."""
    tables = list_planned_tables().values()
    return [table for table in tables if table.published and isinstance(table, InputTable | Seed | Result)]


def list_stored_tables() -> list[Table]:
    return [*list_published_tables(), RELEASE, RELEASE_FILES, RELEASE_LIBRARIES]


def provide_blank_release(folder: DataFolder) -> Path:
    return provide_blank_database(folder, list_stored_tables(), tables_of(View))


def _scan(rows: pl.DataFrame | list[Path]) -> pl.LazyFrame:
    return pl.scan_parquet(rows, glob=False, hive_partitioning=False) if isinstance(rows, list) else rows.lazy()


def _collect(rows: pl.DataFrame | list[Path]) -> pl.DataFrame:
    return _scan(rows).collect() if isinstance(rows, list) else rows


def list_withholding(table: Table) -> list[str]:
    """List the tables that say which of this one's rows are not published."""
    lists = (table.entity and name_submissions(table), isinstance(table, Result) and table.less)
    return [name for name in lists if name and name in list_planned_tables()]


def select_published_rows(table: Table, tables: Tables) -> pl.DataFrame | list[Path]:
    """Leave out rejected submissions, and the rows that a bulk table's files repeat."""
    rows = tables[table.name]

    def stored() -> pl.DataFrame:
        return _scan(rows).select(column.name for column in table.stored_columns).collect()

    if isinstance(table, Result) and table.less and (repeats := _collect(tables[table.less])).height:
        return stored().join(repeats, on=repeats.columns, how="anti", nulls_equal=True, maintain_order="left")
    if table.entity and not table.bulk and not (listed := _collect(tables[name_submissions(table)]))["accepted"].all():
        return keep_accepted(stored(), table, listed)
    return rows


def _warn_of_unused_overrides(tables: Tables) -> Tables:
    problems = pl.concat([_collect(tables["problems"]), find_unused_overrides(lambda name: _scan(tables[name]))])
    return {**tables, "problems": problems}


def _add_locked_files(tables: Tables, snapshot: Snapshot) -> Tables:
    return {**tables, "problems": pl.concat([_collect(tables["problems"]), list_locked_files(snapshot)])}


def _list_contents(tables: Tables, release: Release) -> Iterator[Content]:
    for table in list_published_tables():
        yield table, select_published_rows(table, tables)
    snapshot = release.snapshot
    about = {"number": release.number, "created_at": release.created_at, "code_version": snapshot.code_version}
    yield RELEASE, pl.DataFrame([about | asdict(snapshot.settings)], schema=polars_schema(RELEASE))
    for table, listed in ((RELEASE_FILES, snapshot.files), (RELEASE_LIBRARIES, [*snapshot.libraries.items()])):
        yield table, pl.DataFrame(listed, schema=polars_schema(table), orient="row")


def write_release(folder: DataFolder, release: Release, blank: Path, tables: Tables) -> dict[str, str]:
    """Write its database, and return the digests of the tables."""
    tables = _add_locked_files(tables, release.snapshot)
    digests = write_database(release.database, blank, [*_list_contents(_warn_of_unused_overrides(tables), release)])
    check_stored(folder, release.snapshot, "sql")
    add_own_views(release.database, {name: folder.store / found for name, found in release.snapshot.sql.items()})
    return digests


def refuse_rejections(problems: pl.DataFrame) -> None:
    if "error" in problems["severity"]:
        raise Blocked("Some input is rejected and --strict is on, so nothing was published.", problems)


def _find_published(releases: Releases, snapshot: Snapshot) -> Release | None:
    """Return the latest release, if it is this snapshot's and is undamaged."""
    latest = releases.latest()
    if latest is None or latest.snapshot.id != snapshot.id:
        return None
    try:
        return releases.checked()
    except Damaged:
        return None


def _refuse_unless_it_may_follow(releases: Releases, latest: Release, snapshot: Snapshot) -> None:
    if latest.snapshot.id == snapshot.id:
        if not latest.is_in(latest.database):
            remedy = releases.describe_remedy(latest)
            log.warning("Release %s is damaged, so its inputs are published again. %s", latest.number, remedy)
    elif snapshot.taken_at < latest.snapshot.taken_at <= stamp_time():  # A date in the future is a wrong clock.
        raise UserError("A run with newer inputs has been published meanwhile, so this one was not.")
    elif latest.snapshot.inbox and not snapshot.inbox and is_mount_point_alone(releases.folder):
        raise UserError(
            f"The inbox {releases.folder.inbox} is empty, though release {latest.number} had files from it, so "
            "nothing was published. If it is on a network drive, mount the drive. If it is meant to be empty, "
            "put a README.txt in it."
        )


def glance_at(folder: DataFolder, settings: Settings) -> Snapshot | None:
    """Take a quick snapshot to compare with the latest release, if there is one."""
    with folder.lock():
        return take_snapshot(folder, settings, is_ignored, thorough=False) if Releases(folder).numbers() else None


def find_current(folder: DataFolder, snapshot: Snapshot, strict: bool) -> Release | None:
    """Return the latest release, if a run would only make it again."""
    releases = Releases(folder)
    with folder.lock():
        release = _find_published(releases, snapshot)
        if release is None:
            return None
        check_stored(folder, release.snapshot, "inbox", "reference")
        if strict:
            with open_read_only(release.database) as db:
                refuse_rejections(db.table("problems").pl())
        releases.sweep()
        releases.expose(release)
    return release


def publish(folder: DataFolder, snapshot: Snapshot, tables: Tables, strict: bool = False) -> Release:
    """Return the release of this snapshot: a new one, or the latest if nothing has changed since."""
    if strict:
        refuse_rejections(_collect(_add_locked_files(tables, snapshot)["problems"]))
    releases = Releases(folder)
    with folder.lock():
        releases.sweep()
        release = _find_published(releases, snapshot)
        if release is None:
            if latest := releases.latest():
                _refuse_unless_it_may_follow(releases, latest, snapshot)
            release = releases.add(
                snapshot, lambda draft: write_release(folder, draft, provide_blank_release(folder), tables)
            )
        releases.expose(release)
    return release


def draft_database(
    tables: Mapping[str, pl.DataFrame],
    settings: Settings | None = None,
    blank: Path | None = None,
    whole_inbox: bool = True,
    with_comments: bool = False,
) -> DuckDBPyConnection:
    """Fill a database in memory, numbered 0, as a release of these tables. One that is left out is empty.

    `blank` is a throwaway copy of the blank database to fill instead, which is quicker.
    Only a `whole_inbox` can tell which overrides no figure uses.
    """
    snapshot = Snapshot({}, {}, {}, settings or Settings(), find_code_version(), stamp_time())
    given = {table.name: empty(table) for table in list_published_tables() if table.name not in tables} | dict(tables)
    db = duckdb.connect(blank or ":memory:", config=OFFLINE | {"threads": 1, "enable_external_access": False})
    if blank is None:
        define(db, list_stored_tables(), tables_of(View), with_comments)
    draft = Release(0, snapshot.taken_at, snapshot, Path())
    fill(db, [*_list_contents(_warn_of_unused_overrides(given) if whole_inbox else given, draft)])
    return db
