"""Writing and opening a release's DuckDB file."""

import glob
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb

from pipelines.tables.errors import InvalidResult
from pipelines.tables.release import RELEASE, RELEASE_FILES, RELEASE_LIBRARIES
from pipelines.tables.shipped import shipped

if TYPE_CHECKING:
    import polars as pl

    from pipelines.tables.model import Table

Content = tuple["Table", "pl.DataFrame | list[Path]"]

Config = dict[str, str | bool | int | float | list[str]]
OFFLINE: Config = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}
# DuckDB 1.x clients cannot open a file in a later format.
STORAGE_VERSION = "v1.0.0"
# With no threshold a commit goes straight to the file, and not first to the log as well.
WRITING: Config = {"storage_compatibility_version": STORAGE_VERSION, "checkpoint_threshold": "0KB"}
# Trying every method on every column takes a quarter of the register's time, for a file of much the same size.
COMPRESSION = "SET force_compression = 'alp'; SET disabled_compression_methods = 'alprd,fsst,rle'"
OWN_RECORD = (RELEASE.name, RELEASE_FILES.name, RELEASE_LIBRARIES.name)
# DuckDB quotes a damaged file's bytes in its message, which Python may then fail to decode.
UNREADABLE = (duckdb.Error, UnicodeError)


def write_literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def open_read_only(path: Path) -> duckdb.DuckDBPyConnection:
    """Open it with one thread, so that a sum of floats gives the same digits every time."""
    return duckdb.connect(path, read_only=True, config=OFFLINE | {"threads": 1, "enable_external_access": False})


def open_together(databases: Mapping[str, Path]) -> duckdb.DuckDBPyConnection:
    """Open several databases by name, read-only and with no way to any other file. The first is the default."""
    db = duckdb.connect(config=OFFLINE | {"threads": 1, "temp_directory": ""})
    for name, path in databases.items():
        db.execute(f'ATTACH {write_literal(str(path))} AS "{name}" (READ_ONLY)')
    db.execute(f'USE "{next(iter(databases))}"; SET enable_external_access = false')
    db.execute(
        "SET disabled_filesystems = 'LocalFileSystem'"
    )  # Else a database's own path may be written once detached.
    return db


def digest_tables(db: duckdb.DuckDBPyConnection) -> dict[str, str]:
    """Sum the rows of each table but the release's own record, in a way that does not depend on their order.

    It rests on DuckDB's hash, which another version of DuckDB may work out differently.
    """
    listed = "SELECT table_name, estimated_size FROM duckdb_tables WHERE database_name = current_database() ORDER BY 1"
    sizes = {name: rows for name, rows in db.execute(listed).fetchall() if name not in OWN_RECORD}
    summed = "SELECT count(*) || ':' || sum(hash(*COLUMNS(*))) FROM"
    return {name: db.execute(f'{summed} "{name}"').fetchall()[0][0] if rows else "0" for name, rows in sizes.items()}


def can_be_read(path: Path) -> bool:
    try:
        with open_read_only(path) as db:
            digest_tables(db)
    except UNREADABLE:
        return False
    return True


def read_queries(folder: str) -> dict[str, str]:
    return {path.stem: path.read_text(encoding="utf-8") for path in sorted(shipped("sql", folder).glob("*.sql"))}


def _check(db: duckdb.DuckDBPyConnection) -> None:
    for name, query in read_queries("checks").items():
        if offending := db.execute(query).fetchmany(3):
            rule = query.splitlines()[0].removeprefix("-- ")
            raise InvalidResult(f"The check {name} failed, so nothing was published. {rule} First rows: {offending}")
    for query in read_queries("warnings").values():
        plain = "'warning' AS severity, false AS fatal, false AS question"
        db.execute(f"INSERT INTO problems BY NAME SELECT {plain}, * FROM ({query})")


@contextmanager
def open_for_writing(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """Open it for writing. The file is complete, with no log beside it, when the block ends."""
    try:
        with duckdb.connect(path, config=OFFLINE | WRITING) as db:
            yield db
            db.execute("CHECKPOINT")
    except (duckdb.ConversionException, duckdb.OutOfRangeException) as error:
        raise InvalidResult(
            f"A result is too large to be real, so nothing was published. Check the units. {error}"
        ) from error
    except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        raise OSError(str(error)) from error


def _insert(db: duckdb.DuckDBPyConnection, tables: Iterable[Content]) -> None:
    db.begin()
    for table, rows in tables:
        names = [column.name for column in table.stored_columns]
        insert = f"""INSERT INTO "{table.name}" SELECT "{'", "'.join(names)}" FROM"""
        if isinstance(rows, list):
            files = [glob.escape(str(file)) for file in rows]
            db.execute(f"{insert} read_parquet(?, hive_partitioning = false)", [files])
        elif rows.height:
            db.register("incoming", rows[names].to_arrow())
            db.execute(f"{insert} incoming")
    db.commit()


def fill(db: duckdb.DuckDBPyConnection, tables: Sequence[Content]) -> None:
    """Fill and check for a database in memory that has the blank database's tables."""
    _insert(db, tables)
    _check(db)


def write_database(path: Path, blank: Path, tables: Sequence[Content]) -> dict[str, str]:
    """Fill a copy of the blank database, and return its `digests`. Large tables may come as Parquet files."""
    shutil.copyfile(blank, path)
    with open_for_writing(path) as db, db.cursor() as second:
        db.execute(COMPRESSION)
        # Each of the many small tables keeps only one core busy.
        with ThreadPoolExecutor() as pool:
            list(pool.map(_insert, (db, second), (tables[::2], tables[1::2])))
        db.begin()
        _check(db)
        db.commit()
        return digest_tables(db)
