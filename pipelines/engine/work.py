"""One snapshot's tables as the assets see them. One that a run has left out, or that is damaged, is made on demand."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from pipelines.engine import sources
from pipelines.engine.memory import Tables, verified
from pipelines.engine.node import Frame, submissions_of
from pipelines.engine.plan import planned_tables
from pipelines.engine.publish import publish, published_rows
from pipelines.engine.stages import REGISTER, stages
from pipelines.intake import is_ignored
from pipelines.methods.forest.tables.register import STANDS
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import take_snapshot
from pipelines.resources.table_store import Made, NotStored, Parts, TableStore, is_small, read, scan
from pipelines.tables.common import BULK_SOURCES
from pipelines.tables.errors import UserError
from pipelines.tables.model import Result, Table
from pipelines.tables.schema import empty
from pipelines.tables.settings import Settings
from pipelines.uncertainty import summary

MADE = [
    *sources.FROM_REFERENCE,
    *sources.FROM_INBOX,
    *sources.FROM_REGISTER,
    *(name for stage in stages().values() for name in stage.outputs),
    *(table.name for table in summary.OUTPUTS),
]


def _withholding(table: Table) -> list[str]:
    """The tables that say which of its rows are not published."""
    lists = (table.entity and submissions_of(table), isinstance(table, Result) and table.less)
    return [name for name in lists if name and name in MADE]


class Work(TableStore):
    @classmethod
    def start(cls, folder: DataFolder, settings: Settings, run_id: str) -> "Work":
        """Freeze the inputs. From here on the run reads only stored copies."""
        with folder.create().lock():
            work = cls(folder, take_snapshot(folder, settings, is_ignored))
            work.begin(run_id)
        return work

    def paths(self, table: str) -> Parts:
        try:
            return super().paths(table)
        except NotStored:
            self.save_all(self._make(table))
        return super().paths(table)

    def table(self, name: str) -> Frame:
        """As a step takes it: with rejected rows and traces, and lazily if it is as long as the register."""
        return scan(self.paths(name)) if planned_tables()[name].bulk else read(self.paths(name))

    def tables(self, names: Iterable[str]) -> dict[str, Frame]:
        return {name: self.table(name) for name in names}

    def as_published(self, name: str) -> pl.LazyFrame:
        """As a release holds it. A table of the user's own comes as it was stored."""
        if (table := planned_tables().get(name)) is None:
            return scan(self.paths(name))
        rows = published_rows(table, self._for_publishing([name, *_withholding(table)]))
        frame = scan(rows) if isinstance(rows, list) else rows.lazy()
        return frame.select(column.name for column in table.stored_columns)

    def publish(self, strict: bool = False) -> Release:
        release = publish(self.folder, self.snapshot, self._for_publishing(MADE), strict)
        with self.folder.lock():
            self.drop_older_work()
        return release

    def register_files(self) -> list[str]:
        """Rows of `bulk_sources`. Their paths hold only while the data folder stays where it is."""
        found = read(self.paths(BULK_SOURCES.name))["source"].to_list()
        if not all(map(sources.is_at_hand, found)):
            self.save_all(self._make(BULK_SOURCES.name))
        return read(self.paths(BULK_SOURCES.name))["source"].to_list()

    def register_carbon(self, stands: Path) -> dict[str, Parts]:
        return sources.register_carbon(self, stands, {name: self.paths(name) for name in sources.REGISTER_SEEDS})

    def whole_register(self) -> dict[str, Parts]:
        parts = [sources.register_file(self, found) for found in self.register_files()]
        return sources.joined(self, sources.FROM_REGISTER, parts)

    def whole_register_carbon(self) -> dict[str, Parts]:
        parts = [self.register_carbon(stands) for stands in self.paths(STANDS.name)]
        return sources.joined(self, [*stages()[REGISTER].outputs], parts)

    def drawn_tables(self) -> Tables:
        draws, seed = self.snapshot.settings.draws, self.snapshot.settings.seed
        if not draws:
            return {table.name: empty(table) for table in summary.OUTPUTS}
        return verified(summary.uncertainty_tables(self.tables(summary.needed_tables()), draws, seed))

    def _for_publishing(self, names: Iterable[str]) -> Made:
        """Large tables and working tables stay files, which are read only if need be."""
        stored = ((planned_tables()[name], self.paths(name)) for name in names)
        return {t.name: read(paths) if t.published and not t.bulk and is_small(paths) else paths for t, paths in stored}

    def _make(self, table: str) -> Made:
        if table in sources.FROM_REFERENCE:
            return sources.reference_tables(self)
        if table in sources.FROM_INBOX:
            return sources.inbox_tables(self, self.tables(sources.SEEDS))
        if table in sources.FROM_REGISTER:
            return self.whole_register()
        if table in stages()[REGISTER].outputs:
            return self.whole_register_carbon()
        if table in (output.name for output in summary.OUTPUTS):
            return self.drawn_tables()
        for stage in stages().values():
            if table in stage.outputs:
                return stage.calculate(self.tables(stage.inputs))
        raise UserError(f"No table {table} has been made from the inbox as it is now. Materialise that asset too.")
