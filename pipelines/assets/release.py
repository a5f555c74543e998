"""The last assets: a numbered release of the database, and its reports."""

import logging
from collections.abc import Iterator
from typing import Any

import dagster as dg
import polars as pl
from pydantic import Field

from pipelines.assets.checks import FLAGS, report_flags
from pipelines.assets.history import is_automatic
from pipelines.assets.metadata import show_progress
from pipelines.assets.tables import tables
from pipelines.assets.workspace import Workspace
from pipelines.engine.absences import describe_emptying, list_locked_files
from pipelines.engine.run_store import RunStore
from pipelines.engine.validation import put_in_words
from pipelines.releases.latest_reports import refresh_reports
from pipelines.resources.database import read_queries
from pipelines.resources.last_run import clear_failure
from pipelines.resources.notifications import tell_of_release, tell_staff
from pipelines.resources.releases import Releases
from pipelines.tables.common import PROBLEMS, SUBMISSIONS
from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)

GROUP = "release"
SQL_CHECKS = "sql_checks"
_specs = [spec for assets in tables for spec in assets.specs]
# The other tables reach the database through these.
_last_tables = {spec.key for spec in _specs} - {dep.asset_key for spec in _specs for dep in spec.deps}


class Publishing(dg.Config):
    strict: bool = Field(False, description="Publish nothing if anything is rejected.")


class Reporting(dg.Config):
    write: bool = Field(True, description="Switch off to publish the database alone.")


def _find_emptying(store: RunStore) -> str | None:
    if not (latest := Releases(store.folder).latest()):
        return None
    return describe_emptying(latest, store.snapshot, store.scan_as_published(SUBMISSIONS.name).collect())


@dg.asset(
    group_name=GROUP,
    kinds={"duckdb"},
    deps=sorted(_last_tables),
    check_specs=[
        dg.AssetCheckSpec(SQL_CHECKS, asset="database", description="The queries in sql/checks/."),
        dg.AssetCheckSpec(FLAGS, asset="database", description="No check of the national figures awaits a note."),
    ],
)
def database(context: dg.AssetExecutionContext, config: Publishing, workspace: Workspace) -> Iterator[Any]:
    """A numbered release with the views from sql/, swapped in as emissions.duckdb."""
    store = workspace.open_store(context.run)
    with show_progress("database"):
        if (emptying := _find_emptying(store)) and is_automatic(context.run):
            raise UserError(
                f"{emptying} So this automatic run has published nothing. If the files are on a network drive, mount "
                "it. If they were removed on purpose, publish once with `lv-emissions run`."
            )
        release = store.publish(config.strict)
    clear_failure(store.folder)
    if emptying:
        log.warning(said := f"{emptying} Release {release.number} is published without them.")
        tell_staff(store.folder, f"release {release.number} has lost most of its input", said)
    problems = pl.concat([store.get_rows(PROBLEMS.name), list_locked_files(store.snapshot)])
    errors = problems.filter(severity="error")
    tell_of_release(store.folder, release.number, put_in_words(errors))
    yield dg.MaterializeResult(
        metadata={
            "release": release.number,
            "path": dg.MetadataValue.path(release.database),
            "errors": errors.height,
            "warnings": problems.height - errors.height,
        },
        check_results=[
            dg.AssetCheckResult(
                check_name=SQL_CHECKS, passed=True, metadata={"checks": ", ".join(read_queries("checks"))}
            ),
            report_flags(store),
        ],
    )


@dg.asset(group_name=GROUP, deps=[database], output_required=False)
def reports(config: Reporting, workspace: Workspace) -> Iterator[dg.MaterializeResult[Any]]:
    """A page and a workbook for each entity in the latest release. reports/latest/index.html leads to them."""
    if config.write:
        with show_progress("reports"):
            page = refresh_reports(workspace.folder())
        yield dg.MaterializeResult(metadata={"path": dg.MetadataValue.path(page)})
