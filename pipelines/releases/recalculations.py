"""The inventory report's recalculation table: `diff`'s causes, summed over entities by category, gas and year."""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.engine.runner import Tables
from pipelines.methods.inventory.tables.releases import (
    RECALCULATION_REASONS,
    RELEASE_RECALCULATIONS,
    REPORTED_RECALCULATIONS,
)
from pipelines.methods.kit import PERCENT, total
from pipelines.releases.causes import Steps, keep_counted, read_published, walk_between
from pipelines.releases.diff import PARTS, compare_submissions, list_moved
from pipelines.releases.reasons import find_reasons
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import Damaged, fingerprint, read_sealed, write_sealed
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import fingerprint_program
from pipelines.tables.model import Table
from pipelines.tables.schema import empty, polars_schema

log = logging.getLogger(__name__)

LINE = ["method", "category", "gas", "year"]


def list_recalculations(
    folder: DataFolder,
    old: Release,
    new: Release,
    on_step: Callable[[str], None] = lambda cause: None,
    entity: str | None = None,
) -> pl.DataFrame:
    """List only the lines that moved. With an `entity`, its own figures in place of everyone's."""
    if read_published(old, "emissions").equals(read_published(new, "emissions")):
        return empty(RELEASE_RECALCULATIONS)
    steps = [(cause, keep_counted(rows)) for cause, rows in walk_between(folder, old, new, on_step)]
    return _sum_by_category(steps, old, new, entity)


def recalculate_reported(old: Release, new: Release, entity: str | None = None) -> Tables:
    """Work out `reported_recalculations` and its reasons, from one walk between the releases."""
    walk, reasons = find_reasons(old, new)
    lines = _sum_by_category([(change.cause, figures) for change, figures in walk], old, new, entity)
    return {REPORTED_RECALCULATIONS.name: lines, RECALCULATION_REASONS.name: reasons}


def _sum_by_category(steps: Steps, old: Release, new: Release, entity: str | None) -> pl.DataFrame:
    if entity is not None:
        steps = [(cause, rows.filter(entity=entity)) for cause, rows in steps]
    lines = total(list_moved(steps, ["entity", *LINE], compare_submissions(old, new)), LINE, "change_t", *PARTS)
    for name, (_, emissions) in (("previous", steps[0]), ("latest", steps[-1])):
        sums = total(emissions, LINE, "mass_t", flag=pl.col("provisional").any())
        lines = lines.join(
            sums.rename({"mass_t": f"{name}_t", "flag": f"{name}_flag"}), on=LINE, how="left", nulls_equal=True
        )
    change = pl.col("latest_t").fill_null(0) - pl.col("previous_t").fill_null(0)
    lines = lines.with_columns(
        previous_release=old.number,
        release=new.number,
        change_co2e_t=pl.when(pl.col("gas") != "NH3").then("change_t"),
        change_t=change,
        change_percent=pl.when(pl.col("previous_t") != 0).then(PERCENT * change / pl.col("previous_t").abs()),
        provisional=pl.any_horizontal(pl.col("previous_flag", "latest_flag").fill_null(False)),
    )
    return lines.select(RELEASE_RECALCULATIONS.names).cast(polars_schema(RELEASE_RECALCULATIONS)).sort(LINE)


def _recall(old: Release, new: Release, tables: Sequence[Table], work_out: Callable[[], Tables]) -> Tables:
    """Return the tables as they were last worked out for this pair of releases, or work them out and keep them."""
    pair = [(release.number, release.created_at, release.snapshot.id) for release in (old, new)]
    path = new.folder.work / "recalculations" / f"{fingerprint(pair, fingerprint_program(), tables[0].name)}.json"
    try:
        kept = read_sealed(path)
        return {one.name: pl.DataFrame(kept[one.name], schema=polars_schema(one), orient="row") for one in tables}
    except Damaged as error:
        log.warning("%s It only saves time, and is made again.", error)
    except FileNotFoundError:
        pass
    made = work_out()
    with suppress(OSError):  # A reader may have no right to write.
        new.folder.share()
        write_sealed(path, {name: rows.rows() for name, rows in made.items()}, durable=False)
    return made


def _add_tables(db: DuckDBPyConnection, tables: Tables) -> None:
    """Give this connection the tables, for as long as it is open."""
    for name, rows in tables.items():
        db.register("incoming", rows.to_arrow())
        db.execute(f"CREATE TEMP TABLE {name} AS FROM incoming")
        db.unregister("incoming")


def add_recalculations(db: DuckDBPyConnection, old: Release, new: Release) -> None:
    def work_out() -> Tables:
        return {RELEASE_RECALCULATIONS.name: list_recalculations(new.folder, old, new)}

    _add_tables(db, _recall(old, new, [RELEASE_RECALCULATIONS], work_out))


def recall_reported(old: Release, new: Release) -> Tables:
    return _recall(old, new, [REPORTED_RECALCULATIONS, RECALCULATION_REASONS], lambda: recalculate_reported(old, new))


def add_reported_recalculations(db: DuckDBPyConnection, old: Release, new: Release) -> None:
    _add_tables(db, recall_reported(old, new))
