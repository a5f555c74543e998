"""Putting a user's query to a release, with the earlier releases that it names."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from pipelines.methods.inventory.tables.releases import (
    RECALCULATION_REASONS,
    RELEASE_RECALCULATIONS,
    REPORTED_RECALCULATIONS,
)
from pipelines.releases.handed_in import NONE_LABELLED, find_handed_in
from pipelines.resources.database import open_together
from pipelines.resources.releases import Release, Releases
from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)


def _find_named(query: str) -> set[int]:
    return {int(number) for number in re.findall(r"\brelease_(\d{1,9})\b", query, re.IGNORECASE)}


def connect(release: Release, query: str) -> duckdb.DuckDBPyConnection:
    """Open a checked release, ready for this query. Only what the query names is checked, attached or worked out."""
    releases = Releases(release.folder)
    numbers = _find_named(query).intersection(releases.numbers())
    others = {f"release_{number}": releases.checked(number).database for number in numbers - {release.number}}
    own_name = f"release_{release.number}" if release.number in numbers else release.database.stem
    db = open_together({own_name: release.database, **others})
    if RELEASE_RECALCULATIONS.name in query.lower():
        from pipelines.releases.recalculations import add_recalculations

        earlier = releases.before(release.number)
        add_recalculations(db, release if earlier is None else releases.checked(earlier), release)
    if any(table.name in query.lower() for table in (REPORTED_RECALCULATIONS, RECALCULATION_REASONS)):
        from pipelines.releases.recalculations import add_reported_recalculations

        if (handed_in := find_handed_in(release)) is None:
            log.warning(NONE_LABELLED)
        add_reported_recalculations(db, handed_in or release, release)
    return db


@contextmanager
def explain_complaints() -> Iterator[None]:
    try:
        yield
    except duckdb.Error as error:
        raise UserError(str(error)) from error


@contextmanager
def open_for_asking(release: Release, query: str) -> Iterator[duckdb.DuckDBPyConnection]:
    """Use `connect`, with DuckDB's complaints as messages."""
    try:
        with explain_complaints(), connect(release, query) as db:
            yield db
    except UserError as error:
        for number in _find_named(str(error).partition("\n\nLINE")[0]):
            Releases(release.folder).path(number)  # If there is no such release, that is the better message.
        raise
