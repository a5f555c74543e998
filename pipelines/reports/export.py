"""A table or view of a release as a file. CSV and Parquet are streamed, so the largest needs little memory."""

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

from pipelines.reports.reader import quoted
from pipelines.reports.render.cells import LONGEST_TEXT, fill
from pipelines.tables.errors import UserError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

MOST_SHEET_ROWS = 1_048_575
_BATCH_ROWS = 65_536
# A spreadsheet that opens a CSV file calculates text that starts so.
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"


def _as_text(batch: pa.RecordBatch | pa.Table) -> pl.DataFrame:
    """Geometry becomes hexadecimal WKB."""
    return pl.DataFrame(batch).with_columns(pl.col(pl.Binary).bin.encode("hex"))


def _csv(batches: pa.RecordBatchReader, table: str, path: Path) -> None:
    with path.open("wb") as file:
        # Without the mark, Excel would misread Latvian letters.
        _as_text(batches.schema.empty_table()).write_csv(file, include_bom=True)
        for batch in batches:
            rows = _as_text(batch).with_columns(pl.col(pl.String).str.replace(_FORMULA, "'${1}"))
            rows.write_csv(file, include_header=False)


def _parquet(batches: pa.RecordBatchReader, table: str, path: Path) -> None:
    with path.open("wb") as file, pyarrow.parquet.ParquetWriter(file, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _xlsx(batches: pa.RecordBatchReader, table: str, path: Path) -> None:
    frames = [_as_text(batch) for batch in batches]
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
    "csv": _csv,
    "parquet": _parquet,
    "xlsx": _xlsx,
}


def export_table(db: "DuckDBPyConnection", table: str, style: str, path: Path) -> int:
    """Returns the number of rows."""
    [(count,)] = db.execute(f"select count(*) from {quoted(table)}").fetchall()
    if style == "xlsx" and count > MOST_SHEET_ROWS:
        raise UserError(
            f"{table} has {count:,} rows, and an Excel sheet holds {MOST_SHEET_ROWS:,}. Use csv or parquet."
        )
    WRITERS[style](db.sql(f"from {quoted(table)}").to_arrow_reader(_BATCH_ROWS), table, path)
    return count
