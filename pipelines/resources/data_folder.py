"""The folder that holds a team's inputs and releases. Nothing in it records where it is, so it can be moved."""

import os
from dataclasses import dataclass
from pathlib import Path

from filelock import BaseFileLock, FileLock

from pipelines.resources.files import read_json, write_json
from pipelines.tables.errors import UserError

FORMAT = 1
DATA_VARIABLE = "LV_EMISSIONS_DATA"
DATABASE = "emissions.duckdb"


@dataclass(frozen=True)
class DataFolder:
    root: Path

    @classmethod
    def at(cls, path: Path | str | None = None) -> "DataFolder":
        folder = cls(Path(path or os.environ.get(DATA_VARIABLE) or "data").expanduser().resolve())
        if folder.root.is_file():
            raise UserError(f"{folder.root} is a file. Give --data the folder that holds inbox/.")
        if folder._format_file.exists() and (found := read_json(folder._format_file)["format"]) > FORMAT:
            raise UserError(f"{folder.root} has format {found}, and this version reads {FORMAT}. Upgrade lv-emissions.")
        return folder

    def create(self) -> "DataFolder":
        for path in (self.inbox, self.reference, self.work):
            path.mkdir(parents=True, exist_ok=True)
        if not self._format_file.exists():
            write_json(self._format_file, {"format": FORMAT})
        return self

    def lock(self, purpose: str = "publish") -> BaseFileLock:
        """The operating system frees it when its holder dies."""
        return FileLock(self.root / f".{purpose}.lock")

    @property
    def _format_file(self) -> Path:
        return self.root / "format.json"

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def reference(self) -> Path:
        return self.root / "reference"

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
