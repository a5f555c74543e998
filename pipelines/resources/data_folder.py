"""The folder that holds a team's inputs and releases. Nothing in it records where it is, so it can be moved."""

import logging
import os
import stat
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import BaseFileLock, FileLock

from pipelines.resources.files import Damaged, make_readable, read_sealed, write_sealed
from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)

FORMAT = 1
DATA_VARIABLE = "LV_EMISSIONS_DATA"
KEEP_VARIABLE = "LV_EMISSIONS_SERVE_KEEP"
"""How `serve` hands its --keep to the daemon."""
DATABASE = "emissions.duckdb"
DEMO_MARK = "demo.txt"


@dataclass(frozen=True)
class DataFolder:
    root: Path

    @classmethod
    def at(cls, path: Path | str | None = None) -> "DataFolder":
        folder = cls(Path(path or os.environ.get(DATA_VARIABLE) or "data").expanduser().resolve())
        if (name := make_readable(str(folder.root))) != str(folder.root):
            raise UserError(f"The path {name} is not UTF-8, so DuckDB cannot open it. Rename the folder.")
        if folder.root.is_file():
            raise UserError(f"{folder.root} is a file. Give --data the folder that holds inbox/.")
        folder._check_format()
        return folder

    def _check_format(self) -> None:
        try:
            found = read_sealed(self._format_file, unsealed=("format",))["format"]
        except FileNotFoundError:
            return
        except Damaged as error:
            log.warning("%s The folder is taken to have format %s.", error, FORMAT)
            with suppress(OSError):  # A reader may have no right to write.
                write_sealed(self._format_file, {"format": FORMAT})
            return
        if found > FORMAT:
            raise UserError(
                f"{self.root} has format {found}, and this version reads {FORMAT}. Upgrade lv-emissions. "
                "If no later version has used the folder, its format.json is damaged: delete that file."
            )

    def create(self) -> "DataFolder":
        """Make the folders. Once there is a release, a missing inbox is no longer made: its drive may be away."""
        self.share()
        is_new = not any(self.releases.glob("[0-9]*"))
        for path in (self.inbox, self.reference, self.work) if is_new else (self.reference, self.work):
            if not os.path.lexists(path):
                path.mkdir(parents=True, exist_ok=True)
                if path == self.reference and not is_new:
                    log.warning("%s was missing and has been made again, with no overrides in it.", path)
        if not self._format_file.exists():
            write_sealed(self._format_file, {"format": FORMAT})
        return self

    def share(self) -> None:
        """Let the group write to whatever this process makes from now on, if it may write to the folder."""
        if os.name != "nt" and self.root.is_dir() and self.root.stat().st_mode & stat.S_IWGRP:
            os.umask(os.umask(stat.S_IRWXO) & ~stat.S_IRWXG)

    def require_inbox(self) -> None:
        if not self.inbox.is_dir():
            raise UserError(
                f"The inbox {self.inbox} is missing, so nothing was changed. If it is on a network drive, "
                "mount the drive. Otherwise put the folder back with all its files."
            )

    def check_output_path(self, path: Path) -> Path:
        path = path.expanduser().resolve()
        for kept in (self.inbox, self.reference, self.sql, self.releases, self.store):
            if path.is_relative_to(kept.resolve()):
                raise UserError(f"Output does not belong in {kept}, which runs read. Give --out another place.")
        return path

    def lock(self, purpose: str = "publish") -> BaseFileLock:
        """Return the lock for that purpose. The operating system frees it when its holder dies."""
        self.share()
        return FileLock(self.root / f".{purpose}.lock")

    @property
    def _format_file(self) -> Path:
        return self.root / "format.json"

    @property
    def is_demo(self) -> bool:
        return (self.root / DEMO_MARK).exists()

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def reference(self) -> Path:
        return self.root / "reference"

    @property
    def sql(self) -> Path:
        """Analysts' own views, a query to a file."""
        return self.root / "sql"

    @property
    def store(self) -> Path:
        """Every file that a release was made from, named by its checksum."""
        return self.root / "store"

    @property
    def releases(self) -> Path:
        return self.root / "releases"

    @property
    def work(self) -> Path:
        """Tables kept between runs to save time. Safe to delete."""
        return self.root / "work"

    @property
    def database(self) -> Path:
        return self.root / DATABASE
