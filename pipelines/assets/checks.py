"""A check on each table that submitters send. It fails, as a warning, with what was rejected and how to mend it."""

from collections.abc import Iterator

import dagster as dg
import polars as pl

from pipelines.assets.graph import INBOX
from pipelines.assets.metadata import show_progress, write_markdown
from pipelines.assets.workspace import Workspace
from pipelines.engine.run_store import RunStore
from pipelines.engine.validation import put_in_words
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import PROBLEMS
from pipelines.tables.model import InputTable

NAME = "accepted"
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
    store = workspace.open_store(context.run.run_id)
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
