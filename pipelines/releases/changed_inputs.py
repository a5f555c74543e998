"""What differs between two releases' inputs, as changes that can be made one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.methods.kit.trace import factor_key
from pipelines.reports.tasks import Words, join_years, name_some
from pipelines.tables.model import InputTable, Seed, Table

# Each change costs a calculation, and nobody reads a list of hundreds. More are taken together.
MOST_FACTORS_APART = 20
MOST_YEARS_APART = 5
_CITING = ("lower", "upper", "source", "status", "origin", "file", "sheet", "line", "cells")
_NO_LONGER = ("No longer given", "Vairs nav norādīts")


@dataclass(frozen=True)
class Change:
    cause: str
    table_name: str
    item: str
    previous: float | None
    latest: float | None
    reason: Words
    tables: Tables = field(default_factory=dict)
    """The tables as they are once this change, and those before it, have been made."""


def _list_content(table: Table) -> list[str]:
    return [name for name in table.names if name not in _CITING or isinstance(table, InputTable)]


def find_unlike(table: Table, old: pl.DataFrame, new: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Find the rows that only the old table has, and those that only the new one has, wherever they stand in a file."""
    content = _list_content(table)
    # An additive table may hold the same row twice.
    old, new = (rows.with_columns(repeat=pl.int_range(pl.len()).over(content)) for rows in (old, new))
    gone, come = (
        one.join(other, on=[*content, "repeat"], how="anti", nulls_equal=True, maintain_order="left").drop("repeat")
        for one, other in ((old, new), (new, old))
    )
    return gone, come


def describe_rows(table: Table, gone: pl.DataFrame, come: pl.DataFrame) -> tuple[str, float | None, float | None]:
    """Name the rows, and give their old and new figure: that of one row, or the sum of an amount in several."""
    both = pl.concat([gone, come])
    key = [name for name in table.key if name != table.entity]
    keys = both.select(key).unique() if key else both.clear()
    figures = [one for one in table.columns if one.kind == "number" and one.name in _list_content(table)]
    moved = [one for one in figures if not gone[one.name].sort().equals(come[one.name].sort())]
    moved = [one for one in moved if both[one.name].is_not_null().any()]
    # What all the rows have in common names them. Every actual year is `actual`, which says nothing.
    shared = [both[name][0] for name in key if name != "year" and both[name].n_unique() == 1]
    years = [join_years(both["year"].drop_nulls())] if "year" in key else []
    item = " ".join(str(part) for part in (*years, *shared) if part not in (None, "", "actual"))
    if not moved or (keys.height > 1 and moved[0].unit not in ("t", "m3", "MWh")):
        return item, None, None
    column = moved[0].name
    previous, latest = (float(rows[column].sort().sum()) if rows[column].count() else None for rows in (gone, come))
    return item if column == "value" else f"{item} {column}".strip(), previous, latest


def name_files(come: pl.DataFrame) -> Words:
    files = name_some(come["file"].unique().sort())
    return (f"New figures in {files}", f"Jauni dati failā {files}") if files else _NO_LONGER


def _replace_rows(rows: pl.DataFrame, new: pl.DataFrame, chosen: pl.Expr) -> pl.DataFrame:
    return pl.concat([rows.filter(~chosen), new.filter(chosen)])


def list_factor_changes(seed: Seed, old: pl.DataFrame, new: pl.DataFrame) -> Iterator[Change]:
    """List each changed row with its source. Very many are taken together by source."""
    gone, come = find_unlike(seed, old, new)
    key = factor_key(seed)
    sources = dict.fromkeys(gone.select(key).to_series(), "") | dict(come.select(key, "source").iter_rows())
    groups: Sequence[list[str]] = [[factor] for factor in sorted(sources)]
    if len(groups) > MOST_FACTORS_APART:
        groups = [[one for one in sources if sources[one] == source] for source in sorted(set(sources.values()))]
    for group in groups if len(groups) <= MOST_FACTORS_APART else [[*sources]]:
        chosen, source = key.is_in(group), name_some(filter(None, map(sources.get, group)))
        _, previous, latest = describe_rows(seed, gone.filter(chosen), come.filter(chosen))
        old = _replace_rows(old, new, chosen)
        reason = (source, source) if source else _NO_LONGER
        yield Change("factors", seed.name, name_some(group), previous, latest, reason, {seed.name: old})


def list_table_changes(
    table: InputTable, old: pl.DataFrame, new: pl.DataFrame, submitted: pl.DataFrame
) -> Iterator[Change]:
    """List each changed year of a national table, or the table as one change. `submitted` is the rest of its rows."""
    if table.bulk:
        if not old.equals(new):
            yield Change("national_tables", table.name, "", None, None, name_files(new), {table.name: new})
        return
    gone, come = find_unlike(table, old, new)
    if gone.is_empty() and come.is_empty():
        return
    years = sorted({*gone["year"], *come["year"]}, key=str) if "year" in table.key else []
    is_revision = old.height and new.height and 0 < len(years) <= MOST_YEARS_APART
    for chosen in [pl.col("year").eq_missing(year) for year in years] if is_revision else [pl.lit(True)]:
        old, described = _replace_rows(old, new, chosen), describe_rows(table, gone.filter(chosen), come.filter(chosen))
        reason = name_files(come.filter(chosen))
        yield Change("national_tables", table.name, *described, reason, {table.name: pl.concat([old, submitted])})
