"""The checks that Dagster shows as warnings: what was rejected from each table, and what is flagged nationally."""

from collections.abc import Iterator

import dagster as dg
import polars as pl

from pipelines.assets.graph import INBOX
from pipelines.assets.metadata import show_progress, write_markdown
from pipelines.assets.workspace import Workspace
from pipelines.engine.run_store import RunStore
from pipelines.engine.validation import put_in_words
from pipelines.tables.catalog import tables_of
from pipelines.tables.checks import EXPLAINED, FLAGGED, INVENTORY_CHECKS, PASSED
from pipelines.tables.common import PROBLEMS
from pipelines.tables.model import InputTable

NAME = "accepted"
FLAGS = INVENTORY_CHECKS.name
MOST_ROWS = 50
SHOWN = {"entity": "submitter", "year": "year", "file": "file", "sheet": "sheet", "line": "line", "message": "remedy"}
SUBMITTED = {name: table for name, table in tables_of(InputTable).items() if table.entity}


def _find_errors(table: InputTable, errors: pl.DataFrame, store: RunStore) -> pl.DataFrame:
    """Find those in the table's own lines, and those that withhold its rows along with the rest of their submission."""
    rows = store.get_rows(table.name)
    year = pl.col("year") if table.yearly else pl.lit(None, pl.Int32)
    sent = rows.select(entity=table.entity, sent_for=year).unique()
    withholding = (
        errors.filter(method=table.method)
        .join(sent, on="entity")
        .filter((pl.col("year") == pl.col("sent_for")).fill_null(True))
    )
    found = pl.concat([errors.filter(table_name=table.name), withholding.drop("sent_for")])
    return found.unique().sort("file", "sheet", "line", "message")


@dg.multi_asset_check(
    specs=[
        dg.AssetCheckSpec(NAME, asset=name, additional_deps=[PROBLEMS.name], description=about)
        for names, about in ((SUBMITTED, "No submission was rejected."), ([INBOX], "No file has an error."))
        for name in names
    ],
    can_subset=True,
)
def accepted_submissions(context: dg.AssetCheckExecutionContext, workspace: Workspace) -> Iterator[dg.AssetCheckResult]:
    store = workspace.open_store(context.run)
    with show_progress("checks"):
        errors = store.get_rows(PROBLEMS.name).filter(severity="error")
    for key in sorted(context.selected_asset_check_keys):
        table = SUBMITTED.get(key.asset_key.path[0])
        found = _find_errors(table, errors, store) if table and errors.height else errors
        shown = found.head(MOST_ROWS).select(*SHOWN).rename(SHOWN)
        yield dg.AssetCheckResult(
            asset_key=key.asset_key,
            check_name=NAME,
            passed=found.is_empty(),
            severity=dg.AssetCheckSeverity.WARN,
            description=next(iter(put_in_words(found.head(1))), None),
            metadata={"errors": found.height, "rejected": write_markdown(shown)} if found.height else {},
        )


def report_flags(store: RunStore) -> dg.AssetCheckResult:
    """Report all of `inventory_checks` as one result, since each costs events. Typed figures come first."""
    checks = store.get_rows(INVENTORY_CHECKS.name)
    flags = checks.filter(outcome=FLAGGED).sort(pl.col("place").is_null(), pl.col("year") * -1, maintain_order=True)
    counts = {outcome: checks.filter(outcome=outcome).height for outcome in (PASSED, EXPLAINED, FLAGGED)}
    shown = flags.head(MOST_ROWS).select(*INVENTORY_CHECKS.key, "value", "compared_with", "place")
    return dg.AssetCheckResult(
        check_name=FLAGS,
        passed=flags.is_empty(),
        severity=dg.AssetCheckSeverity.WARN,
        description="Correct each figure or explain it. `lv-emissions status` says how." if flags.height else None,
        metadata={**counts, **({"flags": write_markdown(shown)} if flags.height else {})},
    )
