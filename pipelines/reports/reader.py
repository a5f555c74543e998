"""A release's tables as rows. Each is read once, however many reports need it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pipelines.tables.model import Table

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


class Missing(Exception):
    """A table or column that this release, made by an earlier version, does not have."""


class Row(dict[str, Any]):
    def __missing__(self, column: str) -> Any:
        raise Missing(column)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def table_names(db: "DuckDBPyConnection") -> list[str]:
    return [name for (name,) in db.execute("show tables").fetchall()]


class Reader:
    def __init__(self, db: "DuckDBPyConnection | None") -> None:
        """With no database, every table is missing."""
        self._db = db
        self._tables = set(table_names(db) if db else ())
        self._kept: dict[str, list[Row]] = {}
        self._indexes: dict[tuple[str, ...], dict[tuple[Any, ...], list[Row]]] = {}

    def has(self, table: Table) -> bool:
        return table.name in self._tables

    def rows(self, table: Table, **equal: Any) -> list[Row]:
        """Return the rows with these values, sorted. All of the table is kept, so use `query` for a large one."""
        if table.name not in self._kept:
            self._kept[table.name] = self.query([table], f"from {quoted(table.name)} order by all")
        key = (table.name, *equal)
        if key not in self._indexes:
            index = defaultdict(list)
            for row in self._kept[table.name]:
                index[tuple(row[column] for column in equal)].append(row)
            self._indexes[key] = index
        return list(self._indexes[key].get(tuple(equal.values()), ()))

    def rows_if_any(self, table: Table, **equal: Any) -> list[Row]:
        return self.rows(table, **equal) if self.has(table) else []

    def query(self, tables: Sequence[Table], sql: str, *parameters: Any) -> list[Row]:
        for table in tables:
            if not self.has(table):
                raise Missing(table.name)
        assert self._db
        answer = self._db.execute(sql, parameters)
        columns = [column[0] for column in answer.description]
        return [Row(zip(columns, values, strict=True)) for values in answer.fetchall()]
