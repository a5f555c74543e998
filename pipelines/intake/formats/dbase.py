"""The cells of a .dbf file. A numeric field that holds anything but numbers comes as text.

GDAL reads a number that it cannot parse as zero, and a file cut short as a shorter table. Records have a fixed
width, so slicing the columns out is also several times faster.
"""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from pipelines.intake.contract import Unreadable

BATCH_BYTES = 64 << 20
_HEADER = struct.Struct("<4xIHH20x")
_FIELD = struct.Struct("<11sc4xBB14x")
_CODE_PAGES = {"1257": "cp1257", "775": "cp775", "1251": "cp1251", "1252": "cp1252", "13": "iso8859-13"}


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    start: int
    width: int


class Dbase:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.fields: list[Field] = []
        try:
            with path.open("rb") as stream:
                self.rows, self._start, self._width = _HEADER.unpack(stream.read(_HEADER.size))
                descriptors = stream.read(max(self._start - _HEADER.size, 0))
            end = 1  # Each record starts with its deletion mark.
            for at in range(0, len(descriptors) - 1, _FIELD.size):
                if descriptors[at] == 0x0D:
                    break
                name, kind, width, _ = _FIELD.unpack_from(descriptors, at)
                self.fields.append(Field(self._decoded(name.partition(b"\0")[0]), kind.decode("latin-1"), end, width))
                end += width
            whole = end <= self._width and path.stat().st_size >= self._start + self.rows * self._width
        except struct.error:
            whole = False
        if not whole:
            raise Unreadable(
                "The .dbf file is damaged or incomplete. Download or export it again.",
                "Fails .dbf ir bojāts vai nepilnīgs. Lejupielādējiet vai eksportējiet to no jauna.",
            )

    def _decoded(self, text: bytes) -> str:
        try:
            return text.decode("utf-8")
        except UnicodeDecodeError:
            stated = self.path.with_suffix(".cpg")
            page = stated.read_bytes()[:40].decode("latin-1").strip() if stated.exists() else ""
            encoding = next((name for ending, name in _CODE_PAGES.items() if page.endswith(ending)), "cp1257")
            return text.decode(encoding, errors="replace")

    def _column(self, records: np.ndarray, field: Field) -> pl.Series:
        if field.kind not in "CNFDL":
            raise Unreadable(
                f"The field {field.name} is of a type that shapefiles do not use. Export the table as CSV.",
                f"Lauka {field.name} tips SHP failos netiek lietots. Eksportējiet tabulu kā CSV.",
            )
        cells = np.ascontiguousarray(records[:, field.start : field.start + field.width])
        raw = pl.Series(cells.view(f"S{field.width}").ravel())
        try:
            text = raw.cast(pl.String)
        except pl.exceptions.PolarsError:
            text = raw.replace_strict({cell: self._decoded(cell) for cell in raw.unique()}, return_dtype=pl.String)
        if field.kind == "L":
            return text.str.to_uppercase().replace_strict({"T": True, "Y": True, "F": False, "N": False}, default=None)
        if field.kind not in "NF":
            return text.str.strip_chars(" \0").replace("", None)
        text = text.str.strip_chars(" \0*")  # Asterisks are how GDAL and ArcGIS write a number that is null.
        numbers = text.cast(pl.Float64, strict=False)
        return numbers if numbers.null_count() == (text == "").sum() else text

    def batches(self, places: Sequence[int]) -> Iterator[pl.DataFrame]:
        """The fields at these places, named by place, with `line` counting records from 1. Deleted ones are skipped."""
        step = BATCH_BYTES // self._width
        with self.path.open("rb") as stream:
            stream.seek(self._start)
            for first in range(0, self.rows, step):
                data = stream.read(min(step, self.rows - first) * self._width)
                records = np.frombuffer(data, np.uint8).reshape(-1, self._width)
                frame = pl.DataFrame({str(place): self._column(records, self.fields[place]) for place in places})
                yield frame.with_row_index("line", first + 1).filter(pl.Series(records[:, 0] != ord("*")))
