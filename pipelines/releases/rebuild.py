"""Proving a release: make it again from its stored inputs and settings, and compare every table."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import shorten

import polars as pl

from pipelines.engine.containment import contain
from pipelines.engine.publish import list_stored_tables, write_release
from pipelines.engine.run_store import try_publishing
from pipelines.engine.runner import Tables
from pipelines.engine.sources import list_sources
from pipelines.engine.store import Store
from pipelines.intake.seeds import read_seed, read_seeds
from pipelines.releases.replay import bring_forward
from pipelines.resources.blank_database import write_blank
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import digest_tables, open_read_only
from pipelines.resources.files import Damaged
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import PLACES, Snapshot, check_stored, find_code_version, list_libraries
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import Seed, View
from pipelines.tables.release import SAME_WITHIN


@dataclass(frozen=True)
class Rebuild:
    compared: int
    """How many tables."""
    differences: dict[str, str]
    was_damaged: bool

    @property
    def mended(self) -> bool:
        return self.was_damaged and not self.differences


def list_changes_since(snapshot: Snapshot) -> list[str]:
    """Say how this program differs from the one that took the snapshot."""
    then = {"the code": snapshot.code_version, **snapshot.libraries}
    now = {"the code": find_code_version(), **list_libraries()}
    changes = [f"{name} was {then[name]} and is {now[name]}" for name in now if then.get(name, now[name]) != now[name]]
    return changes if snapshot.libraries else [*changes, "its libraries' versions were not recorded"]


def _read_seeds(folder: DataFolder, snapshot: Snapshot) -> Tables:
    stored = {Path(name).stem: folder.store / found for name, found in snapshot.seeds.items() if name.endswith(".csv")}
    seeds = {name: seed for name, seed in tables_of(Seed).items() if name in stored}
    if snapshot.code_version == find_code_version():
        return {name: read_seed(seed, stored[name]) for name, seed in seeds.items()}
    today = read_seeds().tables
    return {
        name: bring_forward(read_seed(seed, stored[name]), today[name])
        for name, seed in seeds.items()
        if set(seed.names) <= set(pl.read_csv(stored[name].read_bytes(), n_rows=0, infer_schema=False).columns)
    }


def _write_again(folder: DataFolder, release: Release, blank: Path, cache: Path) -> dict[str, str]:
    """Write the release from its stored inputs, and return the digests of its tables."""
    check_stored(folder, release.snapshot, *PLACES)
    store = Store(replace(list_sources(folder, release.snapshot, cache), seeds=_read_seeds(folder, release.snapshot)))

    def write() -> dict[str, str]:
        return write_release(folder, release, blank, {name: store.get_rows(name) for name in store})

    return contain(store, write, try_publishing)


def describe_difference(then: pl.DataFrame, now: pl.DataFrame) -> str | None:
    """Say how a table differs in the columns that it had, whatever the order of its rows."""
    if then.height != now.height:
        return f"{then.height} rows, now {now.height}"
    if lost := [name for name in then.columns if then.schema[name] != now.schema.get(name)]:
        return f"{', '.join(lost)}: no longer there with the same type"
    order = sorted(then.columns, key=lambda name: then.schema[name].is_float())
    then, now = then.sort(order), now.sort(order)
    unlike = {}
    for name in then.columns:
        same = then[name].eq_missing(now[name])
        if then.schema[name].is_float():
            same |= then[name].is_close(now[name], rel_tol=SAME_WITHIN).fill_null(False)
        if not same.all():
            unlike[name] = ~same
    if not unlike:
        return None
    rows = pl.select(pl.any_horizontal(*unlike.values()).sum()).item()
    return f"{rows} of {then.height} rows, in {shorten(', '.join(unlike), 70, placeholder=' ...')}"


def _compare_with_database(release: Release, again: Release) -> dict[str, str]:
    """Compare the rows. Tables and columns that later code has added do not count."""
    with open_read_only(release.database) as then, open_read_only(again.database) as now:
        found = {
            name: describe_difference(then.table(name).pl(), now.table(name).pl())
            if name in again.digests
            else "not made now"
            for name in _compare_with_digests(release, again)
        }
    return {name: how for name, how in found.items() if how}


def _compare_with_digests(release: Release, again: Release) -> dict[str, str]:
    unlike = [name for name, digest in release.digests.items() if digest != again.digests.get(name)]
    return dict.fromkeys(unlike, "its rows do not have the recorded digest")


def _find_undamaged(releases: Releases, number: int) -> Release | None:
    try:
        release = releases.checked(number)
    except Damaged:
        if not releases.get(number).digests:
            raise  # Nothing is left to prove a rebuild against.
        return None
    with open_read_only(release.database) as db:
        return replace(release, digests=release.digests or digest_tables(db))


def rebuild(folder: DataFolder, number: int) -> Rebuild:
    """Make the release again and compare. A damaged one is mended, but only if every table agrees."""
    releases = Releases(folder)
    sound = _find_undamaged(releases, number)
    release = sound or releases.get(number)
    with TemporaryDirectory(prefix="lv-emissions-", ignore_cleanup_errors=True) as scratch:
        again, blank = replace(release, path=Path(scratch)), Path(scratch, "blank.duckdb")
        write_blank(blank, list_stored_tables(), tables_of(View))
        again = replace(again, digests=_write_again(folder, again, blank, Path(scratch, "intake")))
        differences = _compare_with_database(sound, again) if sound else _compare_with_digests(release, again)
        outcome = Rebuild(len(release.digests), differences, sound is None or sound.manifest_is_damaged)
        if outcome.mended:
            with folder.lock():
                proven = {name: again.digests[name] for name in release.digests}
                mended = releases.mend(replace(release, digests=proven), (sound or again).database)
                if number == releases.numbers()[-1]:
                    releases.expose(mended)
    return outcome
