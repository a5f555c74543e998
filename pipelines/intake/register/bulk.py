"""Tables of millions of rows: recognised by their header alone, and read later, file by file and column by column."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from pipelines.intake import limits
from pipelines.intake.cells.numbers import Notation
from pipelines.intake.contract import BulkSource, InputFile, Unreadable
from pipelines.intake.formats import geo
from pipelines.intake.problems import Problem, problem, problems_frame, report
from pipelines.intake.register import bulk_sheets
from pipelines.intake.register.account import account_for
from pipelines.intake.register.bulk_cells import typed_rows, with_made_ids
from pipelines.intake.register.bulk_csv import open_csv
from pipelines.intake.register.bulk_header import Header, find_header
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import Column, InputTable
from pipelines.tables.schema import empty, polars_schema

Found = TypeVar("Found")
# Parts of a batch use one core only, and other batches fill the gaps.
BATCHES_AT_ONCE = 3


def recognise(file: InputFile) -> list[BulkSource]:
    """The file, or each sheet or layer of it, that holds a bulk table, even one that lacks a needed column.

    A file that cannot be opened holds none, and is left to the reader of ordinary tables to report.
    """
    return [_source(file, sheet, header.table) for sheet, header in _headers(file).items()]


def account(file: InputFile) -> tuple[list[dict[str, Any]], list[Problem]]:
    """The rows of `readings` for what `recognise` found, and the questions."""
    found = [account_for(file.name, sheet, header) for sheet, header in _headers(file).items()]
    return [row for rows, _ in found for row in rows], [one for _, problems in found for one in problems]


@lru_cache(maxsize=1)
def _headers(file: InputFile) -> dict[str | None, Header]:
    headers: Mapping[str, Header | None]
    try:
        if geo.is_geo(file):
            headers = {layer.name: find_header([(0, layer.header)]) for layer in geo.open_layers(file)}
        elif bulk_sheets.is_workbook(file):
            headers = bulk_sheets.sheet_headers(file)
        else:
            headers = {"": text.header} if (text := open_csv(file.path)) else {}
    except Unreadable:
        return {}
    return {sheet or None: header for sheet, header in headers.items() if header}


def _source(file: InputFile, sheet: str | None, table: InputTable) -> BulkSource:
    key = hashlib.sha256(repr((file.sha256, file.name, sheet, table)).encode("utf-8")).hexdigest()
    return BulkSource(table.name, file.name, str(file.path), key, sheet)


def read_bulk(source: BulkSource) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The table's rows and the problems. A file that cannot be read to its end gives no rows and one error."""
    batches: list[pl.DataFrame] = []
    problems = stream_bulk(source, batches.append)
    return empty(tables_of(InputTable)[source.table]) if problems.height else pl.concat(batches), problems


def stream_bulk(source: BulkSource, take: Callable[[pl.DataFrame], object]) -> pl.DataFrame:
    """Hand the rows to `take` in order, a batch at a time. If a problem is returned, none of them may be used."""
    table, count = tables_of(InputTable)[source.table], 0
    where: dict[str, Any] = {"file": source.name, "sheet": source.sheet, "method": table.method}
    try:
        for batch in _batches(InputFile(source.name, Path(source.path), source.key), table, where):
            take(batch)
            count += batch.height
    except Unreadable as fault:
        return problems_frame([report(fault, **where)])
    said = (
        "The table has a header but no rows. Check that it was exported whole.",
        "Tabulai ir virsraksti, bet nav rindu. Pārbaudiet, vai tā eksportēta pilnībā.",
    )
    return problems_frame([] if count else [problem(*said, code="register_has_no_rows", severity="warning", **where)])


def _completed(batch: pl.DataFrame, table: InputTable, where: Mapping[str, Any]) -> pl.DataFrame:
    """Batch by batch, since adding a column to all of them at once would copy every other column."""
    return batch.rechunk().select(
        pl.col(name) if name in batch.columns else pl.lit(where.get(name), dtype).alias(name)
        for name, dtype in polars_schema(table).items()
    )


def _batches(file: InputFile, table: InputTable, where: Mapping[str, Any]) -> Iterator[pl.DataFrame]:
    limits.check_size(file)
    notation, sheet = Notation(), where["sheet"] or ""
    readers: Iterator[Callable[[], pl.DataFrame]]
    if geo.is_geo(file):
        layer = next(layer for layer in geo.open_layers(file) if layer.name == sheet)
        header = _still(find_header([(0, layer.header)]))
        places = header.places()
        readers = (batch.clone for batch in layer.batches(sorted({0, *places})))
    elif bulk_sheets.is_workbook(file):
        header = _still(bulk_sheets.sheet_headers(file).get(sheet))
        places = header.places()
        readers = (batch.clone for batch in bulk_sheets.batches(file, sheet, header, places))
    else:
        text = _still(open_csv(file.path))
        header, places, notation = text.header, text.header.places(), text.notation
        readers = text.readers(places)

    def typed(read: Callable[[], pl.DataFrame]) -> pl.DataFrame:
        return _completed(typed_rows(_with_outlines(read().rechunk(), places), header, places, notation), table, where)

    batches = _in_order(typed, readers)
    if any(column.name == "objectid" for column in places.values()):
        return batches
    return iter([with_made_ids(pl.concat([empty(table), *batches]))])


def _in_order(work: Callable[[Found], pl.DataFrame], tasks: Iterator[Found]) -> Iterator[pl.DataFrame]:
    """`Executor.map` would read the whole file into memory first."""
    with ThreadPoolExecutor(BATCHES_AT_ONCE) as pool:
        started: deque[Future[pl.DataFrame]] = deque()
        for task in tasks:
            started.append(pool.submit(work, task))
            if len(started) > BATCHES_AT_ONCE:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()


def _still(found: Found | None) -> Found:
    if found is None:
        raise Unreadable(
            "The file changed while it was being read. Run again.",
            "Fails lasīšanas laikā mainījās. Palaidiet vēlreiz.",
            code="file_changed_while_read",
        )
    return found


def _with_outlines(batch: pl.DataFrame, places: Mapping[int, Column]) -> pl.DataFrame:
    """The batch with outlines that came as WKT turned into WKB."""
    for place, column in places.items():
        if column.kind == "geometry" and batch[str(place)].dtype != pl.Binary:
            from pipelines.intake.formats.layers import outlines_of

            batch = batch.with_columns(outlines_of(batch[str(place)]).alias(str(place)))
    return batch
