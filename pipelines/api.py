"""lv-emissions from Python: `run` a data folder, `open_release`, or `calculate` from frames with no folder.

Only `run` imports Dagster. Whatever the user can put right is raised as `UserError`.
"""

import logging
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import duckdb
import polars as pl

from pipelines.releases.querying import connect, explain_complaints
from pipelines.reports.reader import quoted
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.tables.errors import UserError
from pipelines.tables.settings import FuelFactors, GwpSet, Settings

__all__ = ["Results", "UserError", "calculate", "open_release", "run"]
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Results:
    """The tables and views of a release, or of a calculation. `table("contents")` lists them."""

    number: int | None
    """The release's. A calculation has none."""
    _connect: Callable[[str], duckdb.DuckDBPyConnection] = field(repr=False)

    def table(self, name: str) -> pl.DataFrame:
        return self.sql(f"from {quoted(name)}")

    def sql(self, query: str) -> pl.DataFrame:
        """As the `sql` command, so a release's query may name `release_N.TABLE`."""
        with explain_complaints(), self._connect(query) as db:
            rows = db.sql(query) if db.extract_statements(query) else None
            return pl.DataFrame() if rows is None else rows.pl()

    def connect(self) -> duckdb.DuckDBPyConnection:
        """A DuckDB connection for the caller to close. It cannot change a release or touch any other file."""
        return self._connect("")


def _open(release: Release) -> Results:
    return Results(release.number, partial(connect, release))


def _say_if_rejected(results: Results) -> Results:
    if errors := results.sql("from problems where severity = 'error'").height:
        log.warning('Some input is left out (errors: %s). See table("problems").', errors)
    return results


def _make_settings(gwp: GwpSet, fuel_factors: FuelFactors, draws: int, seed: int, year: int | None) -> Settings:
    if draws < 0 or not 0 <= seed < 2**31:
        raise UserError("Give draws of 0 or more, and a seed from 0 to 2147483647.")
    return Settings(gwp, fuel_factors, draws, seed if draws else 0, year)


@contextmanager
def _keep_umask() -> Iterator[None]:
    """Keep the umask. A shared data folder changes it, which is not for the caller's own files."""
    os.umask(before := os.umask(0o077))
    try:
        yield
    finally:
        os.umask(before)


def open_release(data: Path | str | None = None, number: int | None = None) -> Results:
    """Open that release of the data folder, or the latest, once it has been held to its checksum."""
    return _open(Releases(DataFolder.at(data)).checked(number))


def run(
    data: Path | str | None = None,
    *,
    gwp: GwpSet = "ar5",
    fuel_factors: FuelFactors = "ipcc",
    draws: int = 0,
    seed: int = 0,
    year: int | None = None,
    strict: bool = False,
) -> Results:
    """Run as the `run` command does. Returns a new release, or the latest if nothing has changed."""
    from pipelines.assets import launch

    with _keep_umask():
        release, _ = launch.run(DataFolder.at(data), _make_settings(gwp, fuel_factors, draws, seed, year), strict)
    return _say_if_rejected(_open(release))


def calculate(
    inputs: Mapping[str, pl.DataFrame],
    reference: Mapping[str, pl.DataFrame] | None = None,
    *,
    gwp: GwpSet = "ar5",
    fuel_factors: FuelFactors = "ipcc",
    draws: int = 0,
    seed: int = 0,
    year: int | None = None,
    strict: bool = True,
) -> Results:
    """Calculate what a release would hold of these input tables and overrides, given by name. Nothing is stored.

    An error in the input raises, unless `strict` is off: then its submission is left out, as in a run.
    """
    from pipelines.engine.from_frames import calculate_frames
    from pipelines.engine.publish import draft_database

    settings = _make_settings(gwp, fuel_factors, draws, seed, year)
    db = draft_database(calculate_frames(inputs, reference or {}, settings, strict), settings, with_comments=True)
    return _say_if_rejected(Results(None, lambda query: db.cursor()))
