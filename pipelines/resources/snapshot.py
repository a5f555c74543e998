"""Everything that a run depends on, frozen at its start: files by checksum, settings and the program's versions."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from functools import cache, cached_property
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, NamedTuple

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import (
    Damaged,
    checksum,
    fingerprint,
    flush_folder,
    holds,
    make_readable,
    read_sealed,
    tidy,
    write_sealed,
)
from pipelines.resources.open_files import means_locked, watch_until_closed
from pipelines.resources.store import keep, provide_sound_copy, say_mended
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings
from pipelines.tables.shipped import PACKAGE, shipped

log = logging.getLogger(__name__)

Ignored = Callable[[str], bool]
Listing = dict[str, list[int]]
PLACES = ("inbox", "reference", "seeds", "sql")
# Those that read a value or calculate with one.
LIBRARIES = (
    *("duckdb", "globalwarmingpotentials", "numpy", "openpyxl", "pandera", "polars", "py7zr", "pyarrow"),
    *("pyogrio", "pyproj", "python-calamine", "scipy", "shapely", "xlrd"),
)
# Smaller files are read on every run, so that an edit that keeps the size and the date is still seen.
TRUST_DATE_ABOVE_BYTES = 64 * 2**20
ATTEMPTS = 3


@dataclass(frozen=True)
class Snapshot:
    inbox: dict[str, str]
    reference: dict[str, str]
    seeds: dict[str, str]
    settings: Settings
    code_version: str
    taken_at: str
    sql: dict[str, str] = field(default_factory=dict)
    libraries: dict[str, str] = field(default_factory=dict)
    locked: dict[str, str] = field(default_factory=dict)
    """Inbox files that another program held, as "new" or "changed". `inbox` has a changed one as it last was read."""

    @cached_property
    def id(self) -> str:
        files = (self.inbox, self.reference, self.seeds, self.sql)
        return fingerprint(*files, asdict(self.settings), self.program, *self.locked.items())

    @cached_property
    def program(self) -> str:
        """The code and its libraries. What one program has calculated, another must calculate again."""
        return fingerprint(self.code_version, self.libraries)

    @property
    def files(self) -> list[tuple[str, str, str]]:
        """The place, name and checksum of each."""
        return [(place, name, found) for place in PLACES for name, found in getattr(self, place).items()]

    @property
    def checksums(self) -> set[str]:
        return {found for _, _, found in self.files}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Snapshot":
        return replace(cls(**fields), settings=Settings(**fields["settings"]))


def stamp_time() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def _find_version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "0"


@cache
def find_code_version() -> str:
    """Join the package's version and a checksum of its code, so that an edited checkout counts as another."""
    code = ((PACKAGE, "*.py"), (PACKAGE, "*.toml"), (PACKAGE, "*.html"), (shipped("sql"), "*.sql"))
    sums = {path.relative_to(root).as_posix(): checksum(path) for root, pattern in code for path in root.rglob(pattern)}
    return f"{_find_version('lv-emissions')}+{fingerprint(sums)[:12]}"


@cache
def list_libraries() -> dict[str, str]:
    return {name: _find_version(name) for name in LIBRARIES}


def fingerprint_program() -> str:
    """What `Snapshot.program` would be now."""
    return fingerprint(find_code_version(), list_libraries())


def _refuse(error: OSError) -> None:
    if not isinstance(error, FileNotFoundError):
        raise UserError(f"Cannot list {error.filename}: {error.strerror}. Give this user read access, or move it out.")


def _refuse_dead_link(path: Path) -> None:
    if path.is_symlink() and not path.exists():
        raise UserError(
            f"{path} is a link to {path.readlink()}, which is missing. Mount its drive, or remove the link."
        )


def list_files(root: Path, ignored: Ignored) -> dict[str, Path]:
    """List every file under a folder, by its readable path with forward slashes."""
    _refuse_dead_link(root)
    found: dict[str, Path] = {}
    for folder, _, names in os.walk(root, onerror=_refuse, followlinks=True):
        place = Path(folder).relative_to(root).parts
        for file in names:
            if ignored(name := make_readable("/".join((*place, file)))):
                continue
            if not (path := Path(folder, file)).is_file():
                _refuse_dead_link(path)
            elif found.setdefault(name, path) != path:
                raise UserError(f"Two files in {root} would both be called {name}. Rename one.")
    return dict(sorted(found.items()))


def _read_status(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def list_sizes_and_dates(root: Path, ignored: Ignored) -> Listing:
    """List the size and dates of every file under a folder."""
    return {name: _read_status(path) for name, path in list_files(root, ignored).items()}


def _locate_place(folder: DataFolder, place: str) -> Path:
    return shipped("seeds") if place == "seeds" else folder.root / place


def _recall(memory: Path) -> dict[str, Any]:
    try:
        return read_sealed(memory)
    except Damaged as error:
        log.warning("%s It only saves time, and is made again.", error)
        tidy(memory)
    except FileNotFoundError:
        pass
    return {"files": {}, "folder": None}


def _locate_memory(folder: DataFolder, place: str) -> Path:
    return folder.work / "checksums" / f"{place}.json"


def _identify(root: Path) -> list[int]:
    return [root.stat().st_dev, root.stat().st_ino]


def _list_published(folder: DataFolder, place: str) -> dict[str, str]:
    from pipelines.resources.releases import Releases  # A release holds a snapshot.

    latest = Releases(folder).latest()
    return getattr(latest.snapshot, place) if latest else {}


class _Frozen(NamedTuple):
    checksums: dict[str, str]
    locked: dict[Path, tuple[str, str]]
    """The name of each file that could not be read, and whether it is "new", "changed" or the "same" as before."""


def _freeze(folder: DataFolder, place: str, ignored: Ignored, thorough: bool) -> _Frozen:
    """Store the files of one place. One that another program holds counts as it last was read, if it ever was."""
    root, memory = _locate_place(folder, place), _locate_memory(folder, place)
    known = _recall(memory)["files"]
    stored_before = {path.name for path in folder.store.glob("*")} | {found for _, found in known.values()}
    mended = []

    def store(name: str, path: Path, status: list[int]) -> str:
        before, expected = known.get(name, (None, None))
        if status[0] <= TRUST_DATE_ABOVE_BYTES:
            expected = checksum(path)
        elif before != status:
            expected = None  # New or touched, so reading it beforehand would seldom pay.
        elif not thorough:
            return expected
        found, is_made = keep(path, folder.store, expected)
        if is_made and found in stored_before:
            mended.append(f"{place}/{name}")
        return found

    def recall_locked(name: str) -> tuple[list[int], str] | None:
        """Return the size, dates and checksum that it was last read with, or else the latest release's checksum."""
        for status, found in (known.get(name, ([], None)), (list[int](), _list_published(folder, place).get(name))):
            if found and holds(folder.store / found, found):
                return status, found
        return None

    for _ in range(ATTEMPTS):
        with suppress(FileNotFoundError):
            paths = list_files(root, ignored)
            files = {name: _read_status(path) for name, path in paths.items()}
            remembered, locked = {}, {}
            for name, status in files.items():
                try:
                    remembered[name] = (status, store(name, paths[name], status))
                except OSError as error:
                    if not means_locked(error) or Path(error.filename or "").is_relative_to(folder.store):
                        raise
                    if earlier := recall_locked(name):
                        remembered[name] = earlier
                    state = "new" if not earlier else "same" if earlier[0][:2] == status[:2] else "changed"
                    locked[paths[name]] = (name, state)
            if list_sizes_and_dates(root, ignored) == files:
                if files:
                    write_sealed(memory, {"files": remembered, "folder": _identify(root)}, durable=False)
                say_mended(mended)
                return _Frozen({name: found for name, (_, found) in remembered.items()}, locked)
    raise UserError(f"Files in {root} are still changing, so nothing was published. Run again when copying has ended.")


def _freeze_views(folder: DataFolder, ignored: Ignored) -> dict[str, str]:
    """Store the files of sql/. Nothing in sql/ may stop a run."""
    sums = {}
    try:
        paths = list_files(folder.sql, ignored)
    except UserError as error:
        log.warning("Your own views are left out. %s", error)
        return {}
    for name, path in paths.items():
        try:
            sums[name], _ = keep(path, folder.store, checksum(path))
        except OSError as error:
            log.warning("The view in sql/%s is left out: %s", name, error)
    return sums


def is_mount_point_alone(folder: DataFolder) -> bool:
    """Tell whether the inbox is bare and is not the folder that last held the files, as when a drive is away."""
    return not any(folder.inbox.iterdir()) and _recall(_locate_memory(folder, "inbox"))["folder"] != _identify(
        folder.inbox
    )


def take_snapshot(folder: DataFolder, settings: Settings, ignored: Ignored, thorough: bool = True) -> Snapshot:
    """Store a sound copy of each file, and list them. A look that is not `thorough` skips unchanged large ones."""
    taken_at = stamp_time()
    folder.require_inbox()
    inbox, reference, seeds = (_freeze(folder, place, ignored, thorough) for place in ("inbox", "reference", "seeds"))
    watch_until_closed(folder, "inbox", [*inbox.locked, *reference.locked])
    for path, (_, state) in (inbox.locked | reference.locked | seeds.locked).items():
        held = f"{path} is open in another program, or this user may not read it"
        if state == "same":
            log.warning("%s. Its size and date are unchanged, so the stored copy is used. Close it when you can.", held)
        elif path not in inbox.locked:  # Everybody's figures may rest on it.
            raise UserError(f"{held}, so nothing was published. Close it, then run again.")
    locked = {name: state for name, state in inbox.locked.values() if state != "same"}
    views = _freeze_views(folder, ignored)
    flush_folder(folder.store)
    files = (inbox.checksums, reference.checksums, seeds.checksums)
    return Snapshot(*files, settings, find_code_version(), taken_at, views, list_libraries(), locked)


def check_stored(folder: DataFolder, snapshot: Snapshot, *places: str) -> None:
    """Hold an earlier snapshot's stored files to their checksums, before they are read again."""

    def list_originals(place: str, name: str) -> Iterator[Path]:
        with suppress(UserError):
            paths = list_files(_locate_place(folder, place), lambda name: False)
            yield from sorted(paths.values(), key=lambda path: path != paths.get(name))  # It may have been renamed.

    for place, name, found in snapshot.files:
        if place in places:
            provide_sound_copy(folder.store, f"{place}/{name}", found, list_originals(place, name))
