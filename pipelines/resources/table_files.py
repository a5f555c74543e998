"""Tables in work/, as Parquet files that are named by their checksum and held to it before each use.

A record lists the files that were made from the same things, under the checksum of those things.
"""

import logging
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import UNFINISHED, checksum, name_draft, read_json, tidy, write_json
from pipelines.resources.snapshot import Snapshot, stamp_time
from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)

Parts = list[Path]
"""A table that is stored already. One as long as the register has many files."""
Made = Mapping[str, pl.DataFrame | Parts]
MANIFEST = "snapshot.json"
SMALL_BYTES = 100_000
# DuckDB's own size. It copies such groups on all cores, and has to merge any others.
ROW_GROUP = 122_880
# A group is written at one go, and a row's trace may run to kilobytes.
TRACED_ROW_GROUP = 4_096
UNREADABLE = (OSError, ValueError, KeyError, TypeError, AttributeError, UserError)


def scan(paths: Sequence[Path]) -> pl.LazyFrame:
    return pl.scan_parquet(list(paths), glob=False, hive_partitioning=False)


def is_small(paths: Sequence[Path]) -> bool:
    return sum(path.stat().st_size for path in paths) <= SMALL_BYTES


_sound: dict[Path, tuple[int, ...]] = {}
"""The files that this process has written or checked, with their size and dates at the time."""


def _read_status(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _is_sound(path: Path, table: str) -> bool:
    try:
        if _sound.get(path) != (status := _read_status(path)):
            if not path.name.startswith(f"{table}-"):  # It is the record that is damaged.
                return False
            if path.name != f"{table}-{checksum(path)}.parquet":
                log.warning("The stored table %s was damaged, and is made again.", path)
                path.unlink()
                return False
            _sound[path] = status
    except OSError:
        return False
    return True


def snapshots(folder: DataFolder) -> list[Snapshot]:
    """List those with work in progress or kept, oldest first. A damaged record only costs its work."""
    found = []
    for path in (folder.work / "snapshots").glob(f"*/{MANIFEST}"):
        with suppress(*UNREADABLE):
            if (snapshot := Snapshot.from_json(read_json(path))).id == path.parent.name:
                found.append(snapshot)
    return sorted(found, key=lambda snapshot: snapshot.taken_at)


class TableFiles:
    """The files of work/, as one snapshot's run uses them."""

    def __init__(self, folder: DataFolder, snapshot: Snapshot) -> None:
        self.folder = folder
        self.snapshot = snapshot
        self._own = folder.work / "snapshots" / snapshot.id
        self._tables = folder.work / "tables"
        self._records = folder.work / "kept"
        self._used: set[Path] = set()

    @property
    def intake_cache(self) -> Path:
        return self.folder.work / "intake" / self.snapshot.program[:12]

    def begin(self, run_id: str) -> None:
        write_json(self._own / MANIFEST, asdict(self.snapshot))
        (self._own / f"{run_id}.run").touch()

    def belongs_to(self, run_id: str) -> bool:
        return (self._own / f"{run_id}.run").exists()

    def write_note(self, name: str, content: Any) -> None:
        """Leave something for the other processes that work on this snapshot."""
        write_json(self._own / f"{name}.note", content, durable=False)

    def read_note(self, name: str) -> Any:
        with suppress(*UNREADABLE):
            return read_json(self._own / f"{name}.note")
        return None

    def keep_own(self, table: str, frame: pl.DataFrame) -> None:
        """Store a table that a user's own asset has made of this snapshot."""
        self.write_note(f"own-{table}", [self.write(table, frame).name])

    def find_own(self, table: str) -> Parts:
        paths = [self._tables / name for name in self.read_note(f"own-{table}") or ()]
        return paths if self.are_sound(table, paths) else []

    def are_sound(self, table: str, paths: Parts) -> bool:
        return all(_is_sound(path, table) for path in paths)

    def find(self, key: str, tables: Sequence[str]) -> dict[str, Parts] | None:
        """Return the tables that are kept under this key, unless any is gone or damaged."""
        with suppress(*UNREADABLE):
            listed = read_json(self._records / f"{key}.json")
            kept = {table: [self._tables / name for name in listed[table]] for table in tables}
            if all(self.are_sound(table, paths) for table, paths in kept.items()):
                return self._use(key, kept)
        return None

    def keep(self, key: str, made: Made) -> dict[str, Parts]:
        """Store the tables under this key."""
        kept = {table: rows if isinstance(rows, list) else [self.write(table, rows)] for table, rows in made.items()}
        listed = {table: [path.name for path in paths] for table, paths in kept.items()}
        write_json(self._records / f"{key}.json", listed, durable=False)
        return self._use(key, kept)

    def _use(self, key: str, kept: dict[str, Parts]) -> dict[str, Parts]:
        self._used.update([self._records / f"{key}.json"], *kept.values())
        return kept

    def write(self, table: str, frame: pl.DataFrame) -> Path:
        """Write one file, without waiting for the disk: what a power cut damages fails its checksum."""
        draft = name_draft(self._tables)
        try:
            group = TRACED_ROW_GROUP if frame.schema.get("trace") == pl.List(pl.String) else ROW_GROUP
            frame.write_parquet(draft, compression="lz4", row_group_size=group)
            path = self._tables / f"{table}-{checksum(draft)}.parquet"
            if not _is_sound(path, table):
                _sound[path] = _read_status(draft.replace(path))
        except pl.exceptions.ComputeError as error:  # How Polars reports a full disk.
            raise OSError(f"Cannot write {draft}: {error}") from error
        finally:
            draft.unlink(missing_ok=True)
        return path

    def drop_older_work(self) -> None:
        """Delete what this snapshot's tables did not use, unless a newer run is under way. Hold the publish lock."""
        if any(self.snapshot.taken_at < other.taken_at <= stamp_time() for other in snapshots(self.folder)):
            return
        own = {path for note in self._own.glob("own-*.note") for path in self.find_own(note.stem.removeprefix("own-"))}
        tidy(
            *(path for path in self._own.parent.iterdir() if path != self._own),
            *(path for path in self.intake_cache.parent.glob("*") if path != self.intake_cache),
            *({*self._tables.iterdir(), *self._records.iterdir()} - self._used - own),
            *self._own.glob(f"{UNFINISHED}*"),
        )
