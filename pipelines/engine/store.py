"""The one way to get a table: ask the store, which makes it from the tables that its step names."""

from collections.abc import Iterator, Mapping

import polars as pl

from pipelines.engine import sources as read
from pipelines.engine.plan import find_makers, list_planned_tables
from pipelines.engine.runner import Frame, PlannedStep, Tables, drop_submissions, require_eager
from pipelines.engine.sources import Sources
from pipelines.engine.validation import validate
from pipelines.intake import read_seeds
from pipelines.intake.register.bulk import read_bulk
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import BULK_PROBLEMS, BULK_SOURCES, INTAKE_PROBLEMS, REFERENCE_PROBLEMS
from pipelines.tables.model import InputTable
from pipelines.tables.schema import empty


def validate_all(tables: Tables) -> Tables:
    for name, frame in tables.items():
        validate(list_planned_tables()[name], frame)
    return tables


def run_step(step: PlannedStep, tables: Mapping[str, Frame]) -> Tables:
    """Run the step unless it is idle, and validate its tables before any other step sees them."""
    return step.make_empty_tables() if step.is_idle(tables) else validate_all(step.run(tables))


class Store(Mapping[str, Frame]):
    """Every table of a run, by name and in memory. Tables come with rejected rows and traces, as steps take them.

    A table that is `given` is never made. `RunStore` also keeps what it makes from one run to the next.
    """

    def __init__(self, sources: Sources | None = None, given: Mapping[str, Frame] | None = None) -> None:
        self.sources = sources or Sources()
        self._given = dict(given or {})
        self._made: dict[str, Frame] = {}
        self._set_aside = empty(INTAKE_PROBLEMS)

    def __getitem__(self, name: str) -> Frame:
        if name in self._given:
            return self._given[name]
        if name not in self._made:
            self._made |= self._fetch(name)
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter((*read.SOURCE_TABLES, *find_makers()))

    def __len__(self) -> int:
        return len(read.SOURCE_TABLES) + len(find_makers())

    def __contains__(self, name: object) -> bool:
        return name in find_makers() or name in read.SOURCE_TABLES

    def get_rows(self, name: str) -> pl.DataFrame:
        """Get a table that is not as long as the register."""
        return require_eager(self[name])

    def read_inbox(self) -> Tables:
        """Return the inbox's tables as they are read, even one that would fail its validation."""
        given = {name: self.get_rows(name) for name in read.FROM_INBOX if name in self._given}
        return given if INTAKE_PROBLEMS.name in given else self._make(INTAKE_PROBLEMS.name) | given

    def set_aside(self, errors: pl.DataFrame) -> None:
        """Reject the submitters whom these errors name, so that no step sees their rows."""
        self._set_aside = pl.concat([self._set_aside, errors])
        self._given |= _withhold({n: require_eager(self[n]) for n in self._given if n in read.FROM_INBOX}, errors)
        self._made.clear()

    def _fetch(self, name: str) -> Mapping[str, Frame]:
        """Return the table, and any others that come with it."""
        return self._make(name)

    def _make(self, name: str) -> Tables:
        if step := find_makers().get(name):
            return run_step(step, self)
        if name in read.FROM_SETTINGS:
            return read.tabulate_settings(self.sources)
        if name in read.FROM_REFERENCE:
            seeds = read_seeds(self.sources.reference, self.sources.seeds)
            return validate_all({REFERENCE_PROBLEMS.name: seeds.problems}) | seeds.tables
        if name in read.FROM_INBOX:
            tables = read.tabulate_inbox(self.sources, {seed: self.get_rows(seed) for seed in read.SEEDS})
            return _withhold(tables, self._set_aside)
        if name in read.FROM_REGISTER:
            parts = [read_bulk(read.parse_register_file(row)) for row in self.get_rows(BULK_SOURCES.name)["source"]]
            return {
                table.name: pl.concat([empty(table), *(part[at] for part in parts)])
                for at, table in enumerate((read.REGISTER, BULK_PROBLEMS))
            }
        raise KeyError(name)


def _withhold(tables: Tables, errors: pl.DataFrame) -> Tables:
    """Take the submitters' rows out of the input tables, and add the errors to the intake's problems."""
    if errors.is_empty():
        return tables
    changed = {
        name: drop_submissions(tables[name], table, errors.filter(method=table.method))
        for name, table in tables_of(InputTable).items()
        if name in tables
    }
    if INTAKE_PROBLEMS.name in tables:
        changed[INTAKE_PROBLEMS.name] = pl.concat([tables[INTAKE_PROBLEMS.name], errors])
    return tables | changed
