"""Numbered releases. Each appears at once, by one rename, and is never opened for writing again."""

import logging
import shutil
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import (
    UNFINISHED,
    Damaged,
    checksum,
    copy_checked,
    flush,
    flush_folder,
    have_same_bytes,
    name_draft,
    protect,
    rename,
    replace_when_written,
    tidy,
)
from pipelines.resources.labels import read_label, write_label
from pipelines.resources.manifest import MANIFEST, Release, read_own_record, read_release, write_manifest
from pipelines.resources.open_files import watch_until_closed
from pipelines.resources.snapshot import Snapshot
from pipelines.tables.errors import UserError

__all__ = ["Release", "Releases"]
log = logging.getLogger(__name__)


class Releases:
    """Methods that add or remove a release expect the folder's publish lock to be held."""

    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder
        # The checksums of what was pruned since emissions.duckdb was made, which may be a copy of one of those.
        self._pruned = folder.work / "pruned"

    def numbers(self) -> list[int]:
        return sorted(int(path.name) for path in self.folder.releases.glob("*") if path.name.isdecimal())

    def _read_newest_first(self) -> Iterator[Release]:
        for number in reversed(self.numbers()):
            try:
                yield self.get(number)
            except Damaged as error:
                log.warning("%s", error)

    def all(self) -> list[Release]:
        """List those whose record can be read."""
        return [*self._read_newest_first()][::-1]

    def latest(self) -> Release | None:
        return next(self._read_newest_first(), None)

    def path(self, number: int | None = None) -> Path:
        numbers = self.numbers()
        if not numbers:
            raise UserError(f"{self.folder.root} has no release yet. Run `lv-emissions run` or `lv-emissions demo`.")
        if number is not None and number not in numbers:
            raise UserError(f"There is no release {number}. There are: {', '.join(map(str, numbers))}.")
        return self.folder.releases / str(numbers[-1] if number is None else number)

    def get(self, number: int | None = None) -> Release:
        """Read the record of that release, or of the latest. To read its figures, use `checked`."""
        return read_release(self.path(number))

    def before(self, number: int) -> int | None:
        return max((found for found in self.numbers() if found < number), default=None)

    def checked(self, number: int | None = None) -> Release:
        """Return that release or the latest, held to its checksum and mended if a good copy is at hand."""
        release = self.get(number)
        if not release.is_in(release.database) and not self._restore(release):
            raise Damaged(f"{release.database} is damaged or gone. {self.describe_remedy(release)}")
        if number is None and (lost := self.find_lost_after(release)):
            log.warning(
                "Release %s is gone from %s, so release %s is used.", lost, self.folder.releases, release.number
            )
        if release.manifest_is_damaged:
            log.warning(
                "%s is damaged or gone, so the database's own record is used. To mend it: "
                "lv-emissions releases rebuild %s",
                release.path / MANIFEST,
                release.number,
            )
        return release

    def find_lost_after(self, latest: Release) -> int | None:
        """Find the number of a later release whose folder is gone, if emissions.duckdb is still its copy."""
        try:
            copied = (
                None
                if have_same_bytes(latest.database, self.folder.database)
                else read_own_record(self.folder.database)
            )
        except PermissionError:
            return None
        return copied.number if copied and copied.number > self.numbers()[-1] else None

    def _is_copied(self, release: Release) -> bool:
        """Tell whether emissions.duckdb is this release. Windows cannot read it while a client may write to it."""
        with suppress(PermissionError):
            return release.is_in(self.folder.database)
        return False

    def describe_remedy(self, release: Release) -> str:
        """Say how to mend its damaged database."""
        if release.sha256:
            return f"Run `lv-emissions releases rebuild {release.number}`, or restore {release.path} from a backup."
        if self._is_copied(release):
            return f"{self.folder.database} holds the same release: if nobody has changed it, copy it there."
        return f"Restore {release.path} from a backup."

    def _restore(self, release: Release) -> bool:
        if not release.sha256 or not self._is_copied(release):
            return False
        try:
            with replace_when_written(release.database) as draft:
                copy_checked(self.folder.database, draft, release.sha256)
        except OSError as error:
            log.warning("%s is a good copy, but could not be put in its place: %s", self.folder.database, error)
            return False
        protect(release.database)
        log.warning("%s was damaged or gone. It has been restored from %s.", release.database, self.folder.database)
        return True

    def add(self, snapshot: Snapshot, build: Callable[[Release], dict[str, str]]) -> Release:
        """Add a release. `build` writes the database of the one that it is given, and returns its tables' digests."""
        number = max(self.numbers(), default=0) + 1
        created_at = datetime.now(UTC).isoformat(timespec="seconds")
        draft = Release(number, created_at, snapshot, name_draft(self.folder.releases))
        draft.path.mkdir()
        try:
            digests = build(draft)
            flush(draft.database)
            protect(draft.database)
            write_manifest(replace(draft, sha256=checksum(draft.database), digests=digests))
            rename(draft.path, self.folder.releases / str(number))
            flush_folder(self.folder.releases)
        finally:
            tidy(draft.path)
        return self.get(number)

    def mend(self, release: Release, database: Path) -> Release:
        """Record a proven database as the release's, and put it in its place if it is not there."""
        mended = replace(release, sha256=checksum(database))
        if database != release.database:
            with replace_when_written(self.path(release.number) / release.database.name) as draft:
                shutil.copyfile(database, draft)
            protect(release.database)
        write_manifest(mended)
        return self.checked(release.number)

    def expose(self, release: Release) -> None:
        """Swap a copy of a checked release in as the folder's own database. Readers of the old one keep it.

        The release stands even if this cannot be done: Windows does not replace an open file.
        """
        copy = self.folder.database
        try:
            self._replace_copy(release)
        except (OSError, Damaged) as error:
            if isinstance(error, PermissionError):
                fault, remedy = "is open in another program, or is not this user's to replace", "Close it"
            else:
                fault, remedy = f"could not be replaced ({error})", "Check the disk"
            log.warning(
                "%s %s, so it may still hold an earlier release. Commands use release %s. %s, and the next run "
                "brings it up to date.",
                *(copy, fault, release.number, remedy),
            )
            watch_until_closed(self.folder, "database", [copy])
        else:
            watch_until_closed(self.folder, "database", [])
            tidy(self._pruned)

    def _replace_copy(self, release: Release) -> None:
        target = self.folder.database
        if have_same_bytes(release.database, target):
            return
        with replace_when_written(target) as draft:
            shutil.copyfile(release.database, draft)
            if not have_same_bytes(release.database, draft):
                raise Damaged(f"A copy of {release.database} came out different.")
            self._spare_old_copy()

    def _spare_old_copy(self) -> None:
        """Set the old copy aside if it may hold somebody's work, or be the only good copy of its release."""
        copy = self.folder.database
        # DuckDB would replay the old file's log on the new one.
        journal = copy.with_name(f"{copy.name}.wal")
        if copy.exists() and (journal.exists() or not self._has_twin(copy)):
            aside = copy.with_stem(f"set-aside-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}")
            copy.rename(aside)
            with suppress(FileNotFoundError):
                journal.rename(aside.with_name(f"{aside.name}.wal"))
            log.warning(
                "%s differed from every release, through damage or a change made in it, and has been made again. "
                "The old file is now %s: delete it if you do not need it. To keep a view, save its query in %s.",
                copy,
                aside.name,
                self.folder.sql / "NAME.sql",
            )
        with suppress(FileNotFoundError):
            journal.replace(journal.with_suffix(".wal-set-aside"))

    def _has_twin(self, copy: Path) -> bool:
        """Tell whether a release has or had the same bytes. A damaged one is restored from them."""
        if any(have_same_bytes(self.path(number) / copy.name, copy) for number in reversed(self.numbers())):
            return True
        found = checksum(copy)
        restored = any(self._restore(release) for release in self.all() if release.sha256 == found)
        return restored or (self._pruned / found).exists()

    def sweep(self) -> None:
        """Remove what a killed run left behind."""
        places = (self.folder.root, self.folder.releases, self.folder.store, self.folder.work / "checksums")
        tidy(*(path for place in (*places, *map(self.path, self.numbers())) for path in place.glob(f"{UNFINISHED}*")))

    def set_label(self, number: int, label: str) -> None:
        write_label(self.path(number), label)

    def list_surplus(self, keep: int) -> list[int]:
        """List the unlabelled releases before the last `keep`."""
        return [number for number in self.numbers()[: -max(keep, 1)] if not read_label(self.path(number))]

    def prune(self, keep: int, in_use: Collection[str]) -> list[int]:
        """Remove unlabelled releases but the last `keep`, and stored files that nothing left needs."""
        surplus = self.list_surplus(keep)
        kept = [self.get(number) for number in self.numbers() if number not in surplus]
        if surplus:
            self.checked()  # The earlier ones may be all that is left.
        gone = {}
        for number in surplus:
            try:
                gone[number] = self._withdraw(number)
            except PermissionError:
                log.warning("Release %s is open in another program, so it stays until the next pruning.", number)
                kept.append(self.get(number))
        needed = set(in_use).union(*(release.snapshot.checksums for release in kept))
        flush_folder(self.folder.releases)  # No release may come back after a power cut and find its files deleted.
        tidy(*gone.values(), *(path for path in self.folder.store.glob("*") if path.name not in needed))
        return list(gone)

    def _withdraw(self, number: int) -> Path:
        """Take a release out of the list in one step. Windows refuses if any of its files is open."""
        with suppress(Damaged, OSError):
            if sha256 := self.get(number).sha256:
                self._pruned.mkdir(parents=True, exist_ok=True)
                (self._pruned / sha256).touch()
        return self.path(number).rename(name_draft(self.folder.releases))
