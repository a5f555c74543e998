"""A batch of raw columns as rows of a bulk table. A cell that cannot be read is named in its row's `fault`."""

from collections.abc import Mapping
from contextlib import suppress

import polars as pl

from pipelines.intake.cells.numbers import Notation, parse_number
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold
from pipelines.intake.register.bulk_header import FAULT, NUMERIC, Header
from pipelines.methods.forest.tables.register import STAND_NUMBERS
from pipelines.tables.model import Column
from pipelines.tables.schema import DTYPES

# "Nothing there", as offices, R and databases write it. "…", NE and IE mean "not known", which is a fault.
BLANKS = ("", "-", "–", "—", "NO", "NA", "NULL", "null", "<Null>", "\\N")
SITE_INDEXES = {"ia": 0, "i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "va": 6}
_TOTAL = r"(?i)^\W*(kop[āa]|kopsumma|pavisam|summa|(grand |sub)?total)\b"
_EITHER_MARK = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"


def _is_blank(cells: pl.Series) -> pl.Series:
    if cells.dtype != pl.String:
        return cells.is_null()
    return cells.str.strip_chars().is_in(BLANKS).fill_null(True)


def _without_notes(raw: pl.DataFrame, header: Header, key: str) -> pl.DataFrame:
    """Less blank rows, totals, footnotes and repeats of the header. A row with a numeric identifier always stays."""
    doubtful = raw[key].cast(pl.Int64, strict=False).is_null()
    if not doubtful.any():
        return raw
    rows = raw.filter(doubtful)
    cells = rows.drop("line", FAULT, strict=False)
    filled = pl.DataFrame([~_is_blank(column) for column in cells]).sum_horizontal()
    label = pl.coalesce(pl.col(key).cast(pl.String).replace("", None), pl.col("0").cast(pl.String)).str.strip_chars()
    notes = rows.select(
        (pl.lit(filled) == 0)
        | ((pl.lit(filled) == 1) & label.str.contains(r"\s|^[*\p{L}:.]+$"))
        | pl.any_horizontal(pl.col(name).cast(pl.String).str.contains(_TOTAL) for name in {key, "0"})
        | (label.str.to_lowercase() == header.cells[int(key)].strip().lower())
    )
    return raw.filter(~pl.col("line").is_in(rows["line"].filter(notes.to_series().fill_null(False)).implode()))


def _numbers(columns: Mapping[str, pl.Series], known: Notation) -> dict[str, pl.Series]:
    """Text columns as numbers. Only the distinct values that a cast cannot settle go through the cell parser."""
    plain = {name: cells.cast(pl.Float64, strict=False) for name, cells in columns.items()}
    all_plain = all(plain[name].null_count() == cells.null_count() for name, cells in columns.items())
    if not columns or (all_plain and "," not in known.decimal):
        return plain
    distinct = pl.concat([cells.unique().rename("") for cells in columns.values()]).unique().drop_nulls().sort()
    text = distinct.str.strip_chars()
    cast = text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    odd = cast.is_null() | text.str.contains(_EITHER_MARK)
    samples = [value for mark in ",." for value in text.filter(~odd & text.str.contains(rf"\d[{mark}]\d")).head(1)]
    seen = Notation.of([*samples, *text.filter(odd)])
    notation = Notation(seen.decimal | known.decimal, seen.grouping | known.grouping, known.delimiter)

    def parsed(cell: str) -> float | None:
        with suppress(Unreadable):
            return parse_number(cell, notation)
        return None

    values = cast.scatter(odd.arg_true(), pl.Series([parsed(cell) for cell in text.filter(odd)], dtype=pl.Float64))
    return {name: cells.replace_strict(distinct, values, default=None) for name, cells in columns.items()}


def _number(cells: pl.Series, values: pl.Series, column: Column) -> tuple[pl.Series, pl.Series]:
    """The values in the column's type, and where a cell holds something else."""
    if cells.dtype == pl.Int32 or (cells.dtype == DTYPES[column.kind] and cells.is_finite().all()):
        return cells.cast(DTYPES[column.kind]), pl.Series([False])
    if column.name == "bon" and cells.dtype == pl.String:
        roman = {cell: SITE_INDEXES.get(fold(cell)) for cell in cells.filter(values.is_null()).drop_nulls().unique()}
        values = values.fill_null(cells.replace_strict(roman, default=None, return_dtype=pl.Float64))
    typed = values.cast(DTYPES[column.kind], strict=False)
    sound = values.is_finite() if column.kind == "number" else typed == values
    if sound.sum() == cells.count():
        return typed, pl.Series([False])
    sound = sound.fill_null(False)
    return typed.set(~sound, None), ~sound & ~_is_blank(cells)


def _text(cells: pl.Series, *, is_key: bool) -> tuple[pl.Series, pl.Series]:
    if cells.dtype.is_float():
        whole = cells.cast(pl.Int64, strict=False)
        text = whole.cast(pl.String).zip_with((whole == cells).fill_null(False), cells.cast(pl.String))
    else:
        text = cells.cast(pl.String)
    if text.cast(pl.UInt64, strict=False).null_count() == (0 if is_key else text.null_count()):
        return text, pl.Series([False])
    text = text.str.strip_chars().str.replace(r"^(\d+)[.,]0+$", "$1")
    if is_key:
        text = text.str.replace_all(r"^(\d{1,3})(?:\s(\d{3}))(?:\s(\d{3}))?(?:\s(\d{3}))?$", "$1$2$3$4")
    # Excel saves a long number as 5,10128E+07, which has lost digits.
    broken = text.str.contains(r"(?i)^(#|nan$|\d([.,]\d+)?e\+\d+$)").fill_null(False)
    absent = broken | _is_blank(text)
    return text.set(absent, None), absent if is_key else pl.Series([False])


def typed_rows(raw: pl.DataFrame, header: Header, places: Mapping[int, Column], notation: Notation) -> pl.DataFrame:
    """`raw` has `line`, columns named by place (the first one always), and perhaps `fault`."""
    columns = {str(place): column for place, column in places.items()}
    named = {column.name: name for name, column in columns.items()}
    keys = [named[name] for name in (header.table.key if "objectid" in named else STAND_NUMBERS)]
    # Through text, a single-precision 1.4 keeps its digits, and a date or a flag is no number.
    as_text = (pl.Float32, pl.Decimal, pl.Boolean, pl.Categorical, pl.Enum, pl.Date, pl.Datetime, pl.Null)
    if any(isinstance(dtype, as_text) for dtype in raw.dtypes):
        raw = raw.with_columns(pl.col(as_text).cast(pl.String))
    raw = _without_notes(raw, header, keys[0])
    texts = {name: raw[name] for name, column in columns.items() if column.kind in NUMERIC}
    numbers = _numbers({name: cells for name, cells in texts.items() if cells.dtype == pl.String}, notation)
    rows = {"line": raw["line"].cast(pl.Int32)}
    faults = [pl.col(FAULT)] if FAULT in raw.columns else []
    for name, column in columns.items():
        cells = raw[name]
        shown = pl.col(name).cast(pl.String).fill_null("").str.strip_chars().str.slice(0, 40)
        if column.kind in NUMERIC:
            rows[column.name], bad = _number(cells, numbers.get(name, cells), column)
        elif column.kind == "geometry":
            bad, shown = (cells.bin.size() == 0).fill_null(False), pl.lit("?")
            rows[column.name] = cells.set(bad, None) if bad.any() else cells
        else:
            rows[column.name], bad = _text(cells, is_key=name in keys)
        if bad.any():
            faults.append(pl.when(pl.lit(bad)).then(pl.lit(f'{column.name}: "') + shown + '"'))
    if faults:
        rows[FAULT] = raw.select(pl.concat_str(faults, separator="; ", ignore_nulls=True).replace("", None)).to_series()
    return pl.DataFrame(rows)


def with_made_ids(rows: pl.DataFrame) -> pl.DataFrame:
    """`01000010001-3-12`, with any sub-stand after it. The register gives different stands the same numbers, so the
    second of them gets `/2`. A row that is repeated whole keeps its identifier, and counts once."""
    cadastre, block, stand = map(pl.col, STAND_NUMBERS)
    # A spreadsheet drops the cadastral number's leading zero.
    numbers = pl.concat_str(cadastre.str.zfill(11), block, stand, separator="-")
    made = numbers + ("-" + pl.col("anog").replace("0", None)).fill_null("")
    first_line = pl.col("line").min().over(name for name in rows.columns if name != "line")
    rank = pl.col("first_line").rank("dense").over("objectid")
    rows = rows.with_columns(objectid=made, first_line=first_line)
    return rows.with_columns(
        pl.col("objectid") + pl.when(rank > 1).then(pl.format("/{}", rank)).otherwise(pl.lit(""))
    ).drop("first_line")
