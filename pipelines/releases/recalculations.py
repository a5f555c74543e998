"""The inventory report's recalculation table: `diff`'s causes, summed over entities by category, gas and year."""

import logging
from collections.abc import Callable
from contextlib import suppress

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.methods.inventory.tables.releases import RELEASE_RECALCULATIONS
from pipelines.methods.kit import PERCENT, total
from pipelines.releases.causes import published, steps_between
from pipelines.releases.diff import PARTS, moved, statuses
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import Damaged, fingerprint, read_sealed, write_sealed
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import program
from pipelines.tables.common import ACTUAL
from pipelines.tables.schema import empty, polars_schema

log = logging.getLogger(__name__)

LINE = ["method", "category", "gas", "year"]


def _counted(emissions: pl.DataFrame) -> pl.DataFrame:
    elsewhere = pl.col("counted_elsewhere") if "counted_elsewhere" in emissions.columns else pl.lit(False)
    return emissions.filter(~pl.col("memo"), ~elsewhere.fill_null(False), scenario=ACTUAL)


def recalculations(
    folder: DataFolder,
    old: Release,
    new: Release,
    on_step: Callable[[str], None] = lambda cause: None,
    entity: str | None = None,
) -> pl.DataFrame:
    """Only the lines that moved. With an `entity`, its own figures in place of everyone's."""
    if published(old, "emissions").equals(published(new, "emissions")):
        return empty(RELEASE_RECALCULATIONS)
    chosen = pl.lit(True) if entity is None else pl.col("entity") == entity
    steps = [(cause, _counted(rows).filter(chosen)) for cause, rows in steps_between(folder, old, new, on_step)]
    lines = total(moved(steps, ["entity", *LINE], statuses(old, new)), LINE, "change_t", *PARTS)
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


def _remembered(folder: DataFolder, old: Release, new: Release) -> pl.DataFrame:
    pair = [(release.number, release.created_at, release.snapshot.id) for release in (old, new)]
    path = folder.work / "recalculations" / f"{fingerprint(pair, program())}.json"
    try:
        return pl.DataFrame(read_sealed(path)["rows"], schema=polars_schema(RELEASE_RECALCULATIONS), orient="row")
    except Damaged as error:
        log.warning("%s It only saves time, and is made again.", error)
    except FileNotFoundError:
        pass
    lines = recalculations(folder, old, new)
    with suppress(OSError):  # A reader may have no right to write.
        folder.share()
        write_sealed(path, {"rows": lines.rows()}, durable=False)
    return lines


def add_recalculations(db: DuckDBPyConnection, folder: DataFolder, old: Release, new: Release) -> None:
    """Give this connection the table, for as long as it is open."""
    db.register("incoming", _remembered(folder, old, new).to_arrow())
    db.execute(f"CREATE TEMP TABLE {RELEASE_RECALCULATIONS.name} AS FROM incoming")
    db.unregister("incoming")
