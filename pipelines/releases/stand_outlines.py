"""The register's outlines, read again from a release's stored inputs. They are too large to keep in each release."""

from collections.abc import Iterator

import polars as pl

from pipelines.engine.sources import list_stored_files
from pipelines.intake import read_inbox, read_seeds
from pipelines.intake.register.bulk import read_bulk
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.snapshot import Snapshot, check_stored


def read_stand_outlines(folder: DataFolder, snapshot: Snapshot) -> Iterator[pl.DataFrame]:
    """Read, for each register file, the `file`, `sheet`, `line` and `geometry` of its stands that have one."""
    check_stored(folder, snapshot, "inbox", "reference")
    seeds = read_seeds(list_stored_files(folder, snapshot.reference)).tables
    for source in read_inbox(list_stored_files(folder, snapshot.inbox), seeds).bulk:
        rows, _ = read_bulk(source)
        yield rows["file", "sheet", "line", "geometry"].drop_nulls("geometry")
