"""The way from one release's emissions to another's.

Starting from the old release, one cause at a time is changed to its new state and everything is recalculated. The
steps add up to the whole. What today's code cannot reproduce of either release is put down to the code.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from pipelines.engine.memory import calculate, read_inputs, read_settings
from pipelines.engine.runner import Tables
from pipelines.engine.sources import REGISTER, is_national, list_stored_files
from pipelines.intake import read_seeds
from pipelines.releases.replay import bring_forward
from pipelines.reports.reader import table_names
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import check_stored, fingerprint_program
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import ACTUAL, BULK_PROBLEMS, INTAKE_PROBLEMS, SETTINGS
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable
from pipelines.tables.schema import empty
from pipelines.tables.settings import GwpSet, Settings

CAUSES = ("submitted_data", "national_tables", "factors", "gwp_set")
Steps = list[tuple[str, pl.DataFrame]]
"""The emissions after each change, with the change's cause. The first are the old release's."""


@dataclass(frozen=True)
class State:
    """A release's inputs, by cause of change."""

    submitted_data: Tables
    national_tables: Tables
    factors: Tables
    gwp_set: GwpSet

    def differs(self, other: "State", cause: str) -> bool:
        if cause == "gwp_set":
            return self.gwp_set != other.gwp_set
        mine, theirs = getattr(self, cause), getattr(other, cause)
        return any(not mine[name].equals(theirs[name]) for name in mine)

    def list_tables(self) -> Tables:
        """List every table that no step makes."""
        tables = self.submitted_data | self.factors | {BULK_PROBLEMS.name: empty(BULK_PROBLEMS)}
        tables |= {name: pl.concat([rows, tables[name]]) for name, rows in self.national_tables.items()}
        tables[SETTINGS.name] = tables[SETTINGS.name].with_columns(gwp_set=pl.lit(self.gwp_set))
        return tables

    def emissions(self) -> pl.DataFrame:
        return calculate(self.list_tables(), "emissions")["emissions"].drop("draw", "trace", strict=False)


def read_published(release: Release, name: str) -> pl.DataFrame:
    with open_read_only(release.database) as db:
        return db.table(name).pl()


def read_if_there(release: Release, name: str) -> pl.DataFrame | None:
    """Read a table that a release of an earlier version may lack."""
    with open_read_only(release.database) as db:
        return db.table(name).pl() if name in table_names(db) else None


def keep_counted(emissions: pl.DataFrame) -> pl.DataFrame:
    """Keep the actual emissions that a sum by category counts."""
    elsewhere = pl.col("counted_elsewhere") if "counted_elsewhere" in emissions.columns else pl.lit(False)
    return emissions.filter(~pl.col("memo"), ~elsewhere.fill_null(False), scenario=ACTUAL)


def _read_seeds(release: Release) -> Tables:
    """Read the release's own factors, overrides included."""
    with open_read_only(release.database) as db:
        there = table_names(db)
        return {
            name: bring_forward(db.table(name).pl() if name in there else None, today)
            for name, today in read_seeds().tables.items()
        }


def read_state(
    folder: DataFolder, release: Release, inbox: dict[str, str], cache: Path, with_register: bool = True
) -> State:
    check_stored(folder, replace(release.snapshot, inbox=inbox), "inbox")
    seeds, settings = _read_seeds(release), release.snapshot.settings
    skipped = {} if with_register else {table.name: empty(table) for table in (REGISTER, BULK_PROBLEMS)}
    inputs = read_inputs(list_stored_files(folder, inbox), seeds | skipped, cache)
    declared = tables_of(InputTable)
    submitted = {name: inputs[name].filter(~is_national(table)) for name, table in declared.items()}
    return State(
        submitted | {INTAKE_PROBLEMS.name: inputs[INTAKE_PROBLEMS.name].filter(severity="error")},
        {name: inputs[name].filter(is_national(table)) for name, table in declared.items()},
        seeds | read_settings(Settings(fuel_factors=settings.fuel_factors, year=settings.year)),
        settings.gwp_set,
    )


def _hold_only_submissions(folder: DataFolder, release: Release, other: Release, cache: Path) -> bool:
    """Test the files that the other release lacks. One that names no submitter may be part of anything."""
    changed = dict(sorted(release.snapshot.inbox.items() - other.snapshot.inbox.items()))
    state = read_state(folder, release, changed, cache)
    errors = state.submitted_data[INTAKE_PROBLEMS.name]
    if errors["entity"].has_nulls() or any(rows.height for rows in state.national_tables.values()):
        return False
    return changed.keys() <= {file for rows in state.submitted_data.values() for file in rows["file"].unique()}


def _find_sole_cause(folder: DataFolder, old: Release, new: Release, cache: Path) -> str | None:
    """Find the everyday case, told from the changed files alone, so that an unchanged register is not read."""
    was, now = (
        {
            "code": snapshot.program,
            "submitted_data": snapshot.inbox,
            "factors": (snapshot.seeds, snapshot.reference, snapshot.settings.fuel_factors, snapshot.settings.year),
            "gwp_set": snapshot.settings.gwp_set,
        }
        for snapshot in (old.snapshot, new.snapshot)
    )
    changed = [cause for cause in was if was[cause] != now[cause]] or ["code"]
    if changed == ["submitted_data"]:
        is_sole = _hold_only_submissions(folder, old, new, cache) and _hold_only_submissions(folder, new, old, cache)
    else:
        is_sole = len(changed) == 1
    return changed[0] if is_sole else None


def walk_between(folder: DataFolder, old: Release, new: Release, on_step: Callable[[str], None]) -> Steps:
    first, last = (read_published(release, "emissions") for release in (old, new))
    with TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        if sole := _find_sole_cause(folder, old, new, Path(cache)):
            return [("old", first), (sole, last)]
        state, target = (read_state(folder, release, release.snapshot.inbox, Path(cache)) for release in (old, new))
    causes = [cause for cause in CAUSES if state.differs(target, cause)]
    if not causes or (len(causes) == 1 and old.snapshot.program == new.snapshot.program):
        return [("old", first), (causes[0] if causes else "code", last)]

    steps = [("old", first)]
    if old.snapshot.program != fingerprint_program():
        on_step("code")
        steps.append(("code", state.emissions()))
    for cause in causes:
        on_step(cause)
        state = replace(state, **{cause: getattr(target, cause)})
        if cause == causes[-1]:
            steps.append((cause, last if new.snapshot.program == fingerprint_program() else state.emissions()))
            break
        try:
            steps.append((cause, state.emissions()))
        except UserError:
            continue  # It cannot be calculated without a later change, which then takes its part too.
    return [*steps, ("code", last)]
