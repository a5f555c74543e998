"""Every table and view with its comments, and no rows. It takes longer to make than to fill, so it is kept."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_for_writing, read_queries, write_literal
from pipelines.resources.files import checksum, holds, name_draft, tidy
from pipelines.resources.snapshot import fingerprint_program
from pipelines.tables.model import CodeList, InputTable, Kind, Seed, Table, View
from pipelines.tables.views import CONTENTS, RECORDS, START_WITH

log = logging.getLogger(__name__)

Entry = tuple[str, str, str, int | None, str]
"""A row of `contents`."""
SQL_TYPES: dict[Kind, str] = {
    "text": "VARCHAR",
    "name": "VARCHAR",
    "code": "VARCHAR",
    "number": "DOUBLE",
    "integer": "INTEGER",
    "year": "INTEGER",
    "flag": "BOOLEAN",
    "geometry": "BLOB",
}


def _write_comments(kind: str, table: Table) -> list[str]:
    return [
        f'COMMENT ON {kind} "{table.name}" IS {write_literal(f"{table.en}. {table.doc}")}',
        *(
            f'COMMENT ON COLUMN "{table.name}"."{c.name}" IS {write_literal(c.description)}'
            for c in table.stored_columns
        ),
    ]


def _write_definition(table: Table) -> list[str]:
    columns = [f'"{column.name}" {SQL_TYPES[column.kind]}' for column in table.stored_columns]
    if table.bulk:
        columns[0] += " USING COMPRESSION uncompressed"  # Millions of identifiers, where searching finds no repeats.
    return [f'CREATE TABLE "{table.name}" ({", ".join(columns)})', *_write_comments("TABLE", table)]


def _describe_table(table: Table) -> Entry:
    kinds = {InputTable: "input", CodeList: "code list", Seed: "factor"}
    kind = next((name for declared, name in kinds.items() if isinstance(table, declared)), "result")
    start = START_WITH.index(table.name) + 1 if table.name in START_WITH else None
    return table.name, "record" if table.name in RECORDS else kind, table.method, start, f"{table.en}. {table.doc}"


def _write_contents_view(entries: Iterable[Entry]) -> list[str]:
    def value(given: str | int | None) -> str:
        return write_literal(given) if isinstance(given, str) else f"{given or 'NULL'}::INTEGER"

    rows = ", ".join(f"({', '.join(map(value, entry))})" for entry in entries)
    query = f"FROM (VALUES {rows}) AS listed({', '.join(CONTENTS.names)}) ORDER BY start_here, kind, method, name"
    return [f"CREATE OR REPLACE VIEW {CONTENTS.name} AS {query}", *_write_comments("VIEW", CONTENTS)]


def list_own_views(db: DuckDBPyConnection, names: Sequence[str]) -> None:
    own = "SELECT view_name, 'own view', 'common', NULL, comment FROM duckdb_views WHERE list_contains(?, view_name)"
    db.execute(
        "\n;".join(_write_contents_view(db.execute(f"FROM {CONTENTS.name} UNION ALL {own}", [names]).fetchall()))
    )


def define(
    db: DuckDBPyConnection, tables: Sequence[Table], views: Mapping[str, View], with_comments: bool = True
) -> None:
    """Create the tables and views. The comments take two thirds of the time."""
    statements = [statement for table in tables for statement in _write_definition(table)]
    statements += _write_contents_view(map(_describe_table, (*tables, *views.values())))
    # In name order, so a view may read one whose name sorts before its own.
    for name, query in read_queries("views").items():
        statements += [f'CREATE VIEW "{name}" AS {query}', *_write_comments("VIEW", views[name])]
    wanted = (statement for statement in statements if with_comments or not statement.startswith("COMMENT"))
    db.execute("\n;".join(["BEGIN", *wanted, "COMMIT"]))
    listed = "SELECT table_name, list(column_name ORDER BY column_index) FROM duckdb_columns GROUP BY ALL"
    for name, columns in db.execute(listed).fetchall():
        if name in views and columns != views[name].names:
            raise ValueError(f"The columns of sql/views/{name}.sql differ from its declaration")


def write_blank(path: Path, tables: Sequence[Table], views: Mapping[str, View]) -> None:
    with open_for_writing(path) as db:
        define(db, tables, views)


def provide_blank_database(folder: DataFolder, tables: Sequence[Table], views: Mapping[str, View]) -> Path:
    """Return the one for this program, named by its checksum. It is made now if there is no sound one."""
    place = folder.work / "blank" / fingerprint_program()
    with folder.lock("blank"):
        for path in place.glob("*.duckdb"):
            if holds(path, path.stem):
                return path
            log.warning("%s is damaged. It only saves time, and is made again.", path)
        tidy(*place.parent.glob("*"))
        write_blank(draft := name_draft(place), tables, views)
        return draft.replace(place / f"{checksum(draft)}.duckdb")
