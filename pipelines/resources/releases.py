"""Numbered releases. Each appears whole, by one rename, and is never written again."""

import filecmp
import shutil
import stat
from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path

from pipelines.resources.data_folder import DATABASE, DataFolder
from pipelines.resources.files import UNFINISHED, flush, read_json, remove, replacing, unfinished, write_json
from pipelines.resources.snapshot import Snapshot
from pipelines.tables.errors import UserError

MANIFEST = "manifest.json"
LABEL = "label.txt"


@dataclass(frozen=True)
class Release:
    number: int
    created_at: str
    snapshot: Snapshot
    path: Path

    @property
    def database(self) -> Path:
        return self.path / DATABASE

    @property
    def label(self) -> str:
        file = self.path / LABEL
        return file.read_text(encoding="utf-8") if file.exists() else ""


class Releases:
    """Methods that write expect the folder's publish lock to be held."""

    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder

    def numbers(self) -> list[int]:
        return sorted(int(path.name) for path in self.folder.releases.glob("*") if path.name.isdecimal())

    def all(self) -> list[Release]:
        return [self.get(number) for number in self.numbers()]

    def latest(self) -> Release | None:
        return self.get() if self.numbers() else None

    def get(self, number: int | None = None) -> Release:
        """That release, or the latest."""
        numbers = self.numbers()
        if not numbers:
            raise UserError(f"{self.folder.root} has no release yet. Run `lv-emissions run` or `lv-emissions demo`.")
        number = numbers[-1] if number is None else number
        if number not in numbers:
            raise UserError(f"There is no release {number}. There are: {', '.join(map(str, numbers))}.")
        path = self.folder.releases / str(number)
        manifest = read_json(path / MANIFEST)
        return Release(number, manifest["created_at"], Snapshot.from_json(manifest["snapshot"]), path)

    def add(self, snapshot: Snapshot, build: Callable[[Release], None]) -> Release:
        """`build` writes the database of the release that it is given."""
        number = max(self.numbers(), default=0) + 1
        draft = Release(
            number, datetime.now(UTC).isoformat(timespec="seconds"), snapshot, unfinished(self.folder.releases)
        )
        draft.path.mkdir()
        try:
            build(draft)
            flush(draft.database)
            write_json(draft.path / MANIFEST, {"created_at": draft.created_at, "snapshot": asdict(snapshot)})
            for file in draft.path.iterdir():
                file.chmod(stat.S_IRUSR | stat.S_IRGRP | stat.S_IROTH)
            draft.path.rename(self.folder.releases / str(number))
        finally:
            remove(draft.path)
        return self.get(number)

    def expose_latest(self) -> None:
        """Swap a copy of the latest release in as the folder's own database. Readers of the old one keep it."""
        source, target = self.get().database, self.folder.database
        if target.exists() and filecmp.cmp(source, target, shallow=False):
            return
        with replacing(target) as draft:
            shutil.copyfile(source, draft)
            # DuckDB would replay the old file's log on the new one.
            if (log := target.with_name(f"{DATABASE}.wal")).exists():
                log.replace(log.with_suffix(".wal-set-aside"))

    def sweep(self) -> None:
        """Remove what a killed run left behind."""
        for place in (self.folder.root, self.folder.releases, self.folder.store):
            for path in place.glob(f"{UNFINISHED}*"):
                remove(path)

    def set_label(self, number: int, label: str) -> None:
        with replacing(self.get(number).path / LABEL) as draft:
            draft.write_text(label.strip(), encoding="utf-8")

    def prune(self, keep: int, in_use: Collection[str]) -> list[int]:
        """Remove unlabelled releases but the last `keep`, and stored files that nothing left needs."""
        removed = [release for release in self.all()[: -max(keep, 1)] if not release.label]
        for release in removed:
            remove(release.path.rename(unfinished(self.folder.releases)))
        needed = set(in_use).union(*(release.snapshot.checksums for release in self.all()))
        for path in self.folder.store.glob("*"):
            if path.name not in needed:
                remove(path)
        return [release.number for release in removed]
