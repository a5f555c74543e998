"""A very large CSV file, a block at a time, so that one odd cell slows only its own block."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.intake import limits
from pipelines.intake.cells.numbers import Notation
from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.decoding import DELIMITERS, delimiter_of, encoding_of
from pipelines.intake.register.bulk_header import FAULT, HEADER_SEARCH_ROWS, NUMERIC, Header, find_header
from pipelines.tables.model import Column

HEAD_BYTES = 1 << 16
BLOCK_BYTES = 8 << 20
LINE_BYTES = 16 * limits.MB
_POINT_OF_THOUSANDS = re.compile(rb'\.\d{3}[;|\t"\r\n]')
_QUOTED = re.compile(rb'"[^"\n]*"')


@dataclass(frozen=True)
class CsvFile:
    path: Path
    encoding: str
    line_end: bytes
    header: Header
    width: int
    notation: Notation
    whole: frozenset[int]
    """The places whose first rows hold whole numbers. Most of the register does, and they parse in half the time."""

    def readers(self, places: Mapping[int, Column]) -> Iterator[Callable[[], pl.DataFrame]]:
        """For each block, a function that gives the first column and those at `places`, named by place, with `line`."""
        all_but_marks = bytes(set(range(256)) - set(self.notation.delimiter.encode("ascii") + b'"\n'))
        line = 1
        for block in self._blocks():
            start = 0
            while line <= self.header.line and start < len(block):
                start, line = block.index(b"\n", start) + 1, line + 1
            if block := block[start:]:
                skeleton = block.translate(None, all_but_marks)
                lines = skeleton.count(b"\n")
                limits.check_rows(line + lines - 1 - self.header.line)
                yield partial(self._read, block, skeleton, line, lines, places)
                line += lines

    def _read(self, block: bytes, skeleton: bytes, line: int, lines: int, places: Mapping[int, Column]) -> pl.DataFrame:
        frame = self._regular(block, skeleton, lines, places)
        return self._irregular(block, line, places) if frame is None else frame.with_row_index("line", line)

    def _chunks(self) -> Iterator[bytes]:
        """The file in an encoding in which line ends and delimiters are single bytes."""
        wide = self.encoding.startswith(("utf-16", "utf-32"))
        decoder = codecs.getincrementaldecoder(self.encoding)(errors="replace")
        with self.path.open("rb") as stream:
            while chunk := stream.read(BLOCK_BYTES):
                # Ending on a whole line saves copying the block twice.
                chunk = decoder.decode(chunk).encode("utf-8") if wide else chunk + stream.readline(HEAD_BYTES)
                yield chunk if self.line_end == b"\n" else chunk.replace(self.line_end, b"\n")

    def _blocks(self) -> Iterator[bytes]:
        """Runs of whole records in UTF-8."""
        rest = b""
        for chunk in self._chunks():
            rest += chunk
            end = _last_record_end(rest)
            if len(rest) - end > LINE_BYTES:
                size = limits.size_text(LINE_BYTES)
                raise limits.OverLimit(f"A line is longer than {size}", f"Kāda rinda ir garāka par {size}")
            yield _in_utf8(rest[:end])
            rest = rest[end:]
        if rest := rest.rstrip(b"\x1a"):
            yield _in_utf8(rest + b"\n")

    def _regular(self, block: bytes, skeleton: bytes, lines: int, places: Mapping[int, Column]) -> pl.DataFrame | None:
        """The block if every line is one record of the header's width. Polars itself would pad or cut the others.

        `skeleton` is the block's delimiters, quotes and line ends alone.
        """
        delimiter, width = self.notation.delimiter, self.width
        marks = delimiter.encode("utf-8")
        if b'"' in skeleton:
            skeleton = _QUOTED.sub(b"", skeleton.replace(b'""', b""))
        if len(skeleton) != lines * width or skeleton != (marks * (width - 1) + b"\n") * lines:
            return None
        comma = self.notation.decimal == {","} and delimiter != ","
        unsettled = "," in self.notation.decimal and _POINT_OF_THOUSANDS.search(block)
        numeric = [place for place, column in places.items() if column.kind in NUMERIC]
        as_sampled = {place: pl.Int32 if place in self.whole else pl.Float64 for place in numeric}
        attempts: list[Mapping[int, Any]] = [] if unsettled else [as_sampled, dict.fromkeys(numeric, pl.Float64)]
        for types in (*attempts, {}):
            schema = {str(place): types.get(place, pl.String) for place in range(width)}
            with suppress(pl.exceptions.PolarsError):
                scan = pl.scan_csv(block, has_header=False, separator=delimiter, schema=schema, decimal_comma=comma)
                frame = scan.select(map(str, sorted({0, *places}))).collect(engine="in-memory")
                if frame.height == lines:
                    return frame
        return None

    def _irregular(self, block: bytes, first_line: int, places: Mapping[int, Column]) -> pl.DataFrame:
        """A block with blank lines, notes, stray quotes or line breaks in cells, which only a row reader can number."""
        delimiter, width = self.notation.delimiter, self.width
        csv.field_size_limit(max(csv.field_size_limit(), BLOCK_BYTES + LINE_BYTES))
        reader = csv.reader(io.StringIO(block.decode("utf-8"), newline="\n"), delimiter=delimiter)
        wanted = sorted({0, *places})
        rows, lines, faults, line = [], [], [], first_line
        try:
            for cells in reader:
                end = first_line + reader.line_num
                if "\n" in "".join(cells) and _swallows_rows(cells, delimiter, width):
                    raise csv.Error
                if any(cells):
                    faults.append(None if len(cells) == width else f"cells: {len(cells)} ≠ {width}")
                    rows.append([cells[place] or None if place < len(cells) else None for place in wanted])
                    lines.append(line)
                line = end
        except csv.Error as error:
            raise Unreadable(
                f"Line {line} has a quotation mark that is never closed, or a stray line end. Correct that line.",
                f"{line}. rindā ir neaizvērtas pēdiņas vai lieks rindas pārnesums. Izlabojiet šo rindu.",
                code="quotation_mark_not_closed",
            ) from error
        frame = pl.DataFrame(rows, schema=dict.fromkeys(map(str, wanted), pl.String), orient="row")
        return frame.with_columns(pl.Series("line", lines, pl.UInt32), pl.Series(FAULT, faults, pl.String))


def _swallows_rows(cells: list[str], delimiter: str, width: int) -> bool:
    """Whether a record of several lines is really several records, joined by a stray quotation mark."""
    inside = sum(cell.count(delimiter) for cell in cells if "\n" in cell and "((" not in cell)
    return inside >= width - 1 or 1 < len(cells) != width


def _last_record_end(data: bytes) -> int:
    """The end of the last line that is not inside a quoted cell, as far as the last few lines show."""
    end = last = data.rfind(b"\n") + 1
    quotes = data.count(b'"', 0, end) if b'"' in data else 0
    for _ in range(100):
        if quotes % 2 == 0:
            return end
        start = data.rfind(b"\n", 0, end - 1) + 1
        quotes, end = quotes - data.count(b'"', start, end), start
    return last


def _in_utf8(block: bytes) -> bytes:
    """Decided block by block, since the first Latvian letter may come late in the file."""
    if not block.isascii():
        try:
            block.decode("utf-8")
        except UnicodeDecodeError:
            block = block.decode("cp1257", errors="replace").encode("utf-8")
    return block.replace(b"\r\r\n", b"\r\n") if b"\r" in block else block


def open_csv(path: Path) -> CsvFile | None:
    """The file, if its first lines hold the header of a bulk table."""
    head = limits.first_bytes(path, HEAD_BYTES)
    encoding = encoding_of(head)
    text = head.decode(encoding, errors="replace").lstrip("\ufeff")
    line_end = "\n" if "\n" in text or "\r" not in text else "\r"
    text = text.replace(line_end, "\n").replace("\r", "")
    # Outlines in WKT can hold more commas than the whole table has delimiters, so each delimiter gets its turn.
    for delimiter in _delimiters(text):
        reader = csv.reader(io.StringIO(text), delimiter=delimiter)
        with suppress(csv.Error):
            if header := find_header((reader.line_num, cells) for cells in islice(reader, HEADER_SEARCH_ROWS)):
                numeric = header.numeric_places()
                rows = list(islice(reader, 200))
                sample = {(at, cell) for cells in rows for at, cell in enumerate(cells) if at in numeric and cell}
                notation = Notation.of({cell for _, cell in sample}, delimiter)
                whole = frozenset(numeric) - {at for at, cell in sample if not cell.isdecimal()}
                return CsvFile(path, encoding, line_end.encode("ascii"), header, _width(header, rows), notation, whole)
    return None


def _width(header: Header, rows: list[list[str]]) -> int:
    """The header's, unless it or most rows, but not both, end in a spare delimiter."""
    named = max(place for place, text in enumerate(header.cells) if text.strip()) + 1
    widths = Counter(len(cells) for cells in rows if len(cells) >= named and not any(cells[len(header.cells) :]))
    usual = [width for width, count in widths.items() if count > max(1, len(rows) / 2)]
    return usual[0] if usual else len(header.cells)


def _delimiters(text: str) -> list[str]:
    declared = [delimiter_of(text)[0]] if text.lstrip('"')[:4].lower() == "sep=" else DELIMITERS
    return [delimiter for delimiter in declared if delimiter in text and delimiter.isascii()]
