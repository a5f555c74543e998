"""The store of a run. It makes a table only if the checksums of its inputs, code and settings are new."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Self

import polars as pl

from pipelines.engine import sources as read
from pipelines.engine.containment import contain
from pipelines.engine.plan import find_makers, list_planned_tables
from pipelines.engine.publish import draft_database, list_withholding, publish, select_published_rows
from pipelines.engine.runner import Frame, PlannedStep, Tables
from pipelines.engine.store import Store, run_step, validate_all
from pipelines.intake import is_ignored
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import fingerprint
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import Snapshot, take_snapshot
from pipelines.resources.table_files import Made, Parts, TableFiles, is_small, scan
from pipelines.tables.common import BULK_PROBLEMS, BULK_SOURCES, INTAKE_PROBLEMS
from pipelines.tables.schema import empty, polars_schema
from pipelines.tables.settings import Settings

SET_ASIDE = "set_aside"


class NotStored(Exception):
    """The table would have to be made."""


class RunStore(Store):
    """A snapshot's tables, kept in work/. A run of a few assets and a run of all thus publish the same."""

    def __init__(self, folder: DataFolder, snapshot: Snapshot) -> None:
        self.folder, self.snapshot, self.files = folder, snapshot, TableFiles(folder, snapshot)
        super().__init__(read.list_sources(folder, snapshot, self.files.intake_cache))
        self._located: dict[str, Parts] = {}
        self._may_make = True
        self.release_memory()

    @classmethod
    def start(cls, folder: DataFolder, settings: Settings, run_id: str) -> Self:
        """Take a snapshot for a run. From here on the run reads only stored copies."""
        with folder.create().lock():
            store = cls(folder, take_snapshot(folder, settings, is_ignored))
            store.files.begin(run_id)
        return store

    def locate(self, name: str) -> Parts:
        """Return the table's files, which are made now if they are new or damaged."""
        if name not in self._located or not self.files.are_sound(name, self._located[name]):
            self._located |= self._locate_with_others(name)
        return self._located[name]

    def find(self, name: str) -> Parts | None:
        """Return the table's files if they are stored, and make nothing."""
        self._may_make = False
        try:
            return self.locate(name)
        except NotStored:
            return None
        finally:
            self._may_make = True

    def make_all(self, names: Iterable[str]) -> None:
        """Make the tables, without any submitter whose rows bring out a fault of ours."""
        wanted = list(names)
        contain(self, lambda: [*map(self.locate, wanted)], lambda trial: [trial[name] for name in wanted])

    def set_aside(self, errors: pl.DataFrame) -> None:
        super().set_aside(errors)
        self.files.write_note(SET_ASIDE, self._set_aside.rows(named=True))
        self._located.clear()

    def release_memory(self) -> None:
        """Let go of the large tables, and learn of submitters whom another process has set aside."""
        self._made = {name: rows for name, rows in self._made.items() if is_small(self._located.get(name, []))}
        set_aside = pl.DataFrame(self.files.read_note(SET_ASIDE) or [], polars_schema(INTAKE_PROBLEMS))
        if not set_aside.equals(self._set_aside):
            self._set_aside, self._made, self._located = set_aside, {}, {}

    def scan_as_published(self, name: str) -> pl.LazyFrame:
        """Scan a table as a release holds it."""
        table = list_planned_tables()[name]
        self.make_all(needed := [name, *list_withholding(table)])
        rows = select_published_rows(table, self._gather_for_publishing(needed))
        frame = scan(rows) if isinstance(rows, list) else rows.lazy()
        return frame.select(column.name for column in table.stored_columns)

    def publish(self, strict: bool = False) -> Release:
        self.make_all(read.FROM_INBOX)
        self.make_all(self)
        release = contain(
            self,
            lambda: publish(self.folder, self.snapshot, self._gather_for_publishing(self), strict),
            try_publishing,
        )
        with self.folder.lock():
            self.files.drop_older_work()
        return release

    def locate_register_file(self, row: str) -> dict[str, Parts]:
        """Return the stands and problems of one row of `bulk_sources`."""
        file = read.parse_register_file(row)

        def read_file() -> Made:
            at_hand, parts = file, list[Path]()
            if not Path(file.path).exists():  # The folder has moved, or an unpacked archive was removed.
                listed = map(read.parse_register_file, self.read_inbox()[BULK_SOURCES.name]["source"])
                at_hand = next(one for one in listed if one.key == file.key)

            def keep_part(rows: pl.DataFrame) -> None:
                parts.append(self.files.write(read.REGISTER.name, *validate_all({read.REGISTER.name: rows}).values()))

            problems = validate_all({BULK_PROBLEMS.name: read.read_register_file(at_hand, keep_part)})
            return {
                read.REGISTER.name: empty(read.REGISTER) if problems[BULK_PROBLEMS.name].height else parts,
                **problems,
            }

        return self._keep(read.FROM_REGISTER, file.key, read_file)

    def locate_part(self, step: PlannedStep, part: Path) -> dict[str, Parts]:
        """Return what a step that runs `by_part` makes of one part of the register."""
        others = [name for name in step.inputs if name != read.REGISTER.name]

        def calculate() -> Tables:
            return run_step(step, {read.REGISTER.name: scan([part]), **{name: self[name] for name in others}})

        return self._keep([table.name for table in step.outputs], [part.name, self._list_files(others)], calculate)

    def _fetch(self, name: str) -> Mapping[str, Frame]:
        rows = scan(self.locate(name))
        if name in self._made:  # It has just been made.
            return {}
        return {name: rows if list_planned_tables()[name].bulk else rows.collect(engine="in-memory")}

    def _locate_with_others(self, name: str) -> dict[str, Parts]:
        """Locate the table, and those that are made along with it."""
        step = find_makers().get(name)
        if name in read.FROM_REGISTER:
            files = [self.locate_register_file(row) for row in self.get_rows(BULK_SOURCES.name)["source"]]
            nothing = {one: empty(list_planned_tables()[one]) for one in read.FROM_REGISTER}
            return _join(files or [self._keep(read.FROM_REGISTER, None, lambda: nothing)])
        if step and step.by_part:
            return _join([self.locate_part(step, part) for part in self.locate(read.REGISTER.name)])

        def make() -> Tables:
            made = self._make(name) if step else validate_all(self._make(name))
            self._made |= {one: rows for one, rows in made.items() if not list_planned_tables()[one].bulk}
            return made

        return self._keep(*self._describe(name), make)

    def _describe(self, name: str) -> tuple[list[str], object]:
        """Return the tables that are made along with this one, and all that they are made from besides the code."""
        if step := find_makers().get(name):
            return [table.name for table in step.outputs], self._list_files(() if step.is_idle(self) else step.inputs)
        if name in read.FROM_SETTINGS:
            return read.FROM_SETTINGS, [asdict(self.snapshot.settings), self.sources.calendar_year]
        if name in read.FROM_REFERENCE:
            return read.FROM_REFERENCE, [self.snapshot.seeds, self.snapshot.reference]
        return read.FROM_INBOX, [self.snapshot.inbox, self._list_files(read.SEEDS), self._set_aside.rows()]

    def _list_files(self, names: Iterable[str]) -> list[str]:
        """List the tables' files, whose names hold their checksums."""
        return [path.name for name in names for path in self.locate(name)]

    def _keep(self, names: list[str], made_from: object, make: Callable[[], Made]) -> dict[str, Parts]:
        key = fingerprint(self.snapshot.program, names, made_from)
        if kept := self.files.find(key, names):
            return kept
        if not self._may_make:
            raise NotStored
        return self.files.keep(key, make())

    def _gather_for_publishing(self, names: Iterable[str]) -> Made:
        """Get the small published tables. The others stay files, which are read only if need be."""
        stored = ((list_planned_tables()[name], self.locate(name)) for name in names)
        return {
            table.name: self.get_rows(table.name) if table.published and not table.bulk and is_small(paths) else paths
            for table, paths in stored
        }


def try_publishing(store: Store) -> None:
    """Fill and check a database in memory. The register is left out, since no submitter's rows change it."""
    tables = {name: rows for name, rows in store.items() if isinstance(rows, pl.DataFrame)}
    draft_database(tables, whole_inbox=False).close()


def _join(parts: list[dict[str, Parts]]) -> dict[str, Parts]:
    return {name: [path for part in parts for path in part[name]] for name in parts[0]}
