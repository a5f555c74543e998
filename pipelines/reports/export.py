"""A table, or the answer to a query, as a file. CSV and Parquet are streamed, so the largest needs little memory."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl
import pyarrow as pa
import pyarrow.parquet
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from pipelines.reports.formulas import FORMULA, keep_as_text
from pipelines.reports.reader import quoted
from pipelines.reports.render.cells import LONGEST_TEXT, fill
from pipelines.tables.errors import UserError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

MOST_SHEET_ROWS = 1_048_575
_BATCH_ROWS = 65_536
# A sheet has no cell for these, so they are written as DuckDB prints them.
_PRINTED = ("list", "array", "struct", "map", "union", "interval", "enum", "timestamp with time zone", "variant")


def _cast_to_text(batch: pa.RecordBatch | pa.Table) -> pl.DataFrame:
    """Cast a column to text. Geometry becomes hexadecimal WKB."""
    return pl.DataFrame(batch).with_columns(pl.col(pl.Binary).bin.encode("hex"))


def _write_csv(batches: pa.RecordBatchReader, table: str, path: Path) -> None:
    with path.open("wb") as file:
        # Without the mark, Excel would misread Latvian letters.
        _cast_to_text(batches.schema.empty_table()).rename(keep_as_text).write_csv(file, include_bom=True)
        for batch in batches:
            rows = _cast_to_text(batch).with_columns(pl.col(pl.String).str.replace(FORMULA.pattern, "'${1}"))
            rows.write_csv(file, include_header=False)


def _write_parquet(batches: pa.RecordBatchReader, table: str, path: Path) -> None:
    with path.open("wb") as file, pyarrow.parquet.ParquetWriter(file, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _write_xlsx(batches: pa.RecordBatchReader, table: str, path: Path) -> None:
    frames = [_cast_to_text(batch) for batch in batches]
    for frame in frames:
        for column in frame.select(pl.col(pl.String).str.len_chars().max()):
            if (column.item() or 0) > LONGEST_TEXT:
                raise UserError(f"A value of {table}.{column.name} is too long for an Excel cell. Use csv or parquet.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet(table[:31])
    sheet.freeze_panes = "A2"
    heads = [fill(WriteOnlyCell(sheet), name) for name in batches.schema.names]
    for at, head in enumerate(heads, 1):
        head.font = Font(name="Calibri", size=11, bold=True)
        sheet.column_dimensions[get_column_letter(at)].width = max(14, len(head.value) + 3)
    sheet.append(heads)
    for frame in frames:
        for row in frame.iter_rows():
            sheet.append([fill(WriteOnlyCell(sheet), value) if isinstance(value, str) else value for value in row])
    book.save(path)


WRITERS: dict[str, Callable[[pa.RecordBatchReader, str, Path], None]] = {
    "csv": _write_csv,
    "parquet": _write_parquet,
    "xlsx": _write_xlsx,
}


def export_query(db: "DuckDBPyConnection", query: str, name: str, style: str, path: Path) -> int:
    """Write a query's answer, and return the number of rows. `name` is the sheet's."""
    rows = db.sql(query) if db.extract_statements(query) else None
    if rows is None:
        raise UserError("This gives no rows to write. Give a table's name, or a query that starts with SELECT or FROM.")
    if twice := [column for column in rows.columns if [*map(str.lower, rows.columns)].count(column.lower()) > 1]:
        raise UserError(f"Two columns are named {twice[0]}. Rename one with `as`.")
    [(count,)] = rows.count("*").fetchall()
    if style == "xlsx" and count > MOST_SHEET_ROWS:
        raise UserError(f"{name} has {count:,} rows, and an Excel sheet holds {MOST_SHEET_ROWS:,}. Use csv or parquet.")
    printed = [quoted(column) for column, kind in zip(rows.columns, rows.types, strict=True) if kind.id in _PRINTED]
    if printed and style != "parquet":
        rows = rows.select(f"* replace ({', '.join(f'{column}::varchar as {column}' for column in printed)})")
    WRITERS[style](rows.to_arrow_reader(_BATCH_ROWS), name, path)
    return count


def export_table(db: "DuckDBPyConnection", table: str, style: str, path: Path) -> int:
    return export_query(db, f"from {quoted(table)}", table, style, path)
