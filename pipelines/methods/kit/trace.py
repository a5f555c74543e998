"""The `trace` column: for each row, a list of what it rests on. Monte Carlo switches it off by making it Null."""

from collections.abc import Mapping, Sequence
from functools import cache
from string import Formatter

import polars as pl

from pipelines.tables.model import PROVISIONAL_STATUSES, Seed
from pipelines.tables.notes import PROVISIONAL_FACTOR, NoteTemplate

SEPARATOR = "\x1f"
BUNDLER = "\0"
FIELDS = ("kind", "table_name", "file", "sheet", "line", "last_line", "factor", "note", "note_code", "note_values")
TRACE = pl.col("trace")
IS_PROVISIONAL = pl.element().str.starts_with("provisional")
NOTHING = pl.lit([], dtype=pl.List(pl.String))


def is_traced(frame: pl.DataFrame) -> bool:
    return "trace" in frame.columns and frame["trace"].dtype != pl.Null


def encode_entry(**fields: pl.Expr | str) -> pl.Expr:
    parts, fixed = [], ""
    for name in FIELDS:
        if isinstance(value := fields.get(name, ""), str):
            fixed += value + SEPARATOR
        else:
            parts += [pl.lit(fixed), value]
            fixed = SEPARATOR
    return pl.concat_str(*parts, pl.lit(fixed.removesuffix(SEPARATOR)), ignore_nulls=True)


def _encode_note(kind: str, note: NoteTemplate, values: Mapping[str, pl.Expr | str]) -> pl.Expr:
    """Make the entry of a note: its English text, its code, and its values as JSON."""
    parts, used = [], {}
    for text, name, _, _ in Formatter().parse(note.text):
        parts.append(pl.lit(text))
        if name:
            value = values.get(name, pl.col(name))
            used[name] = pl.lit(value) if isinstance(value, str) else value.cast(pl.String)
            parts.append(used[name])
    if not used:
        return encode_entry(kind=kind, note=note.text, note_code=note.code)
    as_json = pl.struct(value.alias(name) for name, value in used.items()).struct.json_encode()
    return encode_entry(kind=kind, note=pl.concat_str(parts), note_code=note.code, note_values=as_json)


def trace_input(table: str, first: pl.Expr, last: pl.Expr) -> pl.Expr:
    place = {"file": pl.col("file"), "sheet": pl.col("sheet"), "line": first, "last_line": last}
    return pl.concat_list(encode_entry(kind="input", table_name=table, **place))


def factor_key(seed: Seed) -> pl.Expr:
    return pl.concat_str([pl.col(name).cast(pl.String) for name in seed.key], separator=" ", ignore_nulls=True)


@cache
def trace_seed(seed: Seed) -> pl.Expr:
    cited = encode_entry(kind="factor", table_name=seed.name, factor=factor_key(seed))
    noted = _encode_note("provisional", PROVISIONAL_FACTOR, {"table": seed.name, "factor": factor_key(seed)})
    return pl.concat_list(cited, pl.when(pl.col("status").is_in(PROVISIONAL_STATUSES)).then(noted)).list.drop_nulls()


def is_provisional() -> pl.Expr:
    return TRACE.list.eval(IS_PROVISIONAL).list.any().fill_null(False)


def bundled(frame: pl.DataFrame) -> pl.DataFrame:
    """Pack a long trace that many rows will share into two texts, which are cheap to copy: provisional, and not."""
    if not is_traced(frame):
        return frame
    texts = (TRACE.list.filter(kept).list.join(BUNDLER) for kept in (IS_PROVISIONAL, ~IS_PROVISIONAL))
    return frame.with_columns(trace=pl.concat_list(texts).list.filter(pl.element() != ""))


def as_line_runs(rows: pl.DataFrame, table: str, by: Sequence[str]) -> pl.DataFrame:
    """Trace input rows as one run of lines per group and file, where a figure rests on very many of them."""
    if not is_traced(rows):
        return rows
    group = [*by, "file", "sheet"]
    return rows.with_columns(
        trace=trace_input(table, pl.col("line").min().over(group), pl.col("line").max().over(group))
    )


def _add_note(frame: pl.DataFrame, noted: pl.Expr, when: pl.Expr | bool) -> pl.DataFrame:
    if not is_traced(frame):
        return frame
    return frame.with_columns(
        trace=pl.concat_list(TRACE.fill_null(NOTHING), pl.when(when).then(noted)).list.drop_nulls()
    )


def note_default(
    frame: pl.DataFrame, note: NoteTemplate, when: pl.Expr | bool = True, **values: pl.Expr | str
) -> pl.DataFrame:
    """Record a default or choice. A placeholder takes the value given here, or else the column of its name."""
    return _add_note(frame, _encode_note("default", note, values), when)


def note_provisional(
    frame: pl.DataFrame, note: NoteTemplate, when: pl.Expr | bool = True, **values: pl.Expr | str
) -> pl.DataFrame:
    """Record a stand-in, as `note_default` does. Every figure that rests on these rows becomes provisional."""
    return _add_note(frame, _encode_note("provisional", note, values), when)
