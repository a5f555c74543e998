"""The cells of a .dbf file. A numeric field that holds anything but numbers comes as text.

GDAL reads a number that it cannot parse as zero, and a file cut short as a shorter table. Records have a fixed
width, so slicing the columns out is also several times faster.
"""

import codecs
import re
import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.decoding import BALTIC, likeliest

BATCH_BYTES = 64 << 20
_HEADER = struct.Struct("<4xIHH17xB2x")
_FIELD = struct.Struct("<11sc4xBB14x")
# The header's language byte. Programs write a Western one by default, whatever the text is in.
_LANGUAGES = {
    0xCC: "cp1257",
    0xC9: "cp1251",
    0xC8: "cp1250",
    0x64: "cp852",
    0x1F: "cp852",
    0x65: "cp866",
    0x26: "cp866",
}
_WESTERN = {0x01: "cp437", 0x02: "cp850", 0x03: "cp1252", 0x58: "cp1252", 0x59: "cp1252"}


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    start: int
    width: int


def _code_pages(stated: Path, language: int) -> tuple[str, ...]:
    """What text that is not UTF-8 may be in. A .cpg file reads `1257`, `ANSI 1257`, `OEM 775` or `8859-13`."""
    name = stated.read_bytes()[:40].decode("ascii", "ignore") if stated.exists() else ""
    if number := re.search(r"(8859\D?)?(\d+)\s*$", name):
        with suppress(LookupError):
            return (codecs.lookup(f"iso8859-{number[2]}" if number[1] else f"cp{number[2]}").name,)
    if language in _LANGUAGES:
        return (_LANGUAGES[language],)
    return (_WESTERN[language], *BALTIC) if language in _WESTERN else BALTIC


class Dbase:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.fields: list[Field] = []
        try:
            with path.open("rb") as stream:
                self.rows, self._start, self._width, language = _HEADER.unpack(stream.read(_HEADER.size))
                descriptors = stream.read(max(self._start - _HEADER.size, 0))
                self._code_pages = _code_pages(path.with_suffix(".cpg"), language)
            end = 1  # Each record starts with its deletion mark.
            for at in range(0, len(descriptors) - 1, _FIELD.size):
                if descriptors[at] == 0x0D:
                    break
                name, kind, width, _ = _FIELD.unpack_from(descriptors, at)
                (label,) = self._decoded([name.partition(b"\0")[0]])
                self.fields.append(Field(label, kind.decode("latin-1"), end, width))
                end += width
            is_sound = end <= self._width and path.stat().st_size >= self._start + self.rows * self._width
        except struct.error:
            is_sound = False
        if not is_sound:
            raise Unreadable(
                "The .dbf file is damaged or incomplete. Download or export it again.",
                "Fails .dbf ir bojāts vai nepilnīgs. Lejupielādējiet vai eksportējiet to no jauna.",
                code="layer_damaged",
            )

    def _decoded(self, texts: Sequence[bytes]) -> list[str]:
        code_page = likeliest(b" ".join(texts), self._code_pages)

        def decoded(text: bytes) -> str:
            try:
                return text.decode("utf-8")
            except UnicodeDecodeError:
                return text.decode(code_page, errors="replace")

        return [decoded(text) for text in texts]

    def _column(self, records: np.ndarray, field: Field) -> pl.Series:
        if field.kind not in "CNFDL":
            raise Unreadable(
                f"The field {field.name} is of a type that shapefiles do not use. Export the table as CSV.",
                f"Lauka {field.name} tips SHP failos netiek lietots. Eksportējiet tabulu kā CSV.",
                code="dbf_field_type_unknown",
            )
        cells = np.ascontiguousarray(records[:, field.start : field.start + field.width])
        raw = pl.Series(cells.view(f"S{field.width}").ravel())
        try:
            text = raw.cast(pl.String)
        except pl.exceptions.PolarsError:
            distinct = raw.unique().sort()
            text = raw.replace_strict(distinct, self._decoded(distinct.to_list()), return_dtype=pl.String)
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
