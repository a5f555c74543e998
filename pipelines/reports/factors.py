"""Factors by name. A release knows each by its seed table and its key, such as `dairy_cows slurry housing_nh3`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.numbers import written
from pipelines.reports.reader import Row
from pipelines.reports.wording import shorten_citation
from pipelines.tables.catalog import all_tables
from pipelines.tables.common import FACTORS
from pipelines.tables.model import PROVISIONAL_STATUSES, STATUSES, Column, Table

_STATUS = FACTORS.column("status").but(options=STATUSES)
_MOST_LISTED = 12

Key = tuple[str, str]
"""A factor's table and its key there."""


@dataclass(frozen=True)
class Name:
    quantity: str
    subject: str
    """The animal, fuel or year that the factor is for. Empty for a constant."""

    def __str__(self) -> str:
        return f"{self.quantity} ({self.subject})" if self.subject else self.quantity


def table_label(c: Composer, name: str) -> str:
    return c.label(all_tables()[name]) if name in all_tables() else name


def _name_part(c: Composer, table: Table, column: Column, code: str) -> str:
    if column.name == "code":
        column = column.but(code_lists=(table.name,))
    if column.kind == "integer":
        return f"{c.label(column).lower()} {code}"
    return c.term(column, code, table.name)


def factor_name(c: Composer, table_name: str, factor: str) -> Name:
    if (table := all_tables().get(table_name)) is None:
        return Name(factor, "")
    # Only the last part of a key may hold a space.
    codes = dict(zip(table.key, factor.split(" ", len(table.key) - 1), strict=False))
    parts = {name: _name_part(c, table, table.column(name), code) for name, code in codes.items()}
    quantity = parts.pop("parameter", None) or c.label(table)
    return Name(quantity, ", ".join(filter(None, parts.values())))


def name_of(c: Composer, row: Row) -> Name:
    return factor_name(c, row["table_name"], row["factor"])


def citation(c: Composer, row: Row) -> str:
    """Cite a factor's source briefly. An override's is its author's own text, and is not cut."""
    if row["origin"] != "seed":
        return f"{row['source']} ({c.say('set by the agency', 'noteikusi iestāde')})"
    return shorten_citation(row["source"], c.language) or row["source"]


def value_text(c: Composer, row: Row) -> str:
    """Write a factor's value as given. A year has no separators."""
    return f"{row['value']:.0f}" if row["unit"] == "year" else written(row["value"], c.language)


def unit_text(c: Composer, row: Row) -> str:
    return "" if row["value"] is None or row["unit"] in ("year", "fraction") else c.unit(row["unit"])


def list_provisional_factors(c: Composer, cited: Sequence[Row]) -> Iterator[str]:
    """Write a line for each quantity that makes a figure provisional."""
    reasons = {
        "assumed": c.say("assumed", "pieņēmums"),
        "unverified": c.say("not checked against its source", "nav pārbaudīts pirmavotā"),
        "model-labelled": c.say("classified by a language model", "klasificējis valodas modelis"),
    }
    doubtful = (row for row in cited if row["status"] in PROVISIONAL_STATUSES)
    for (quantity, status), rows in grouped(doubtful, lambda row: (name_of(c, row).quantity, row["status"])).items():
        subjects = [name_of(c, row).subject for row in rows]
        yield f"{Name(quantity, _shorten(c, subjects, '; '))}: {reasons.get(status, status)}"


def _shorten(c: Composer, items: Sequence[str], separator: str) -> str:
    items = [item for item in dict.fromkeys(items) if item]
    if (more := len(items) - _MOST_LISTED) > 1:
        items[_MOST_LISTED:] = [c.say(f"and {more} more, in the appendix", f"un vēl {more}, skatīt pielikumā")]
    return separator.join(items)


def show_factors_by_name(c: Composer, cited: Sequence[Row]) -> Iterator[Block]:
    """Show a row for each quantity and source."""

    def state(row: Row) -> str:
        value = "" if row["value"] is None else value_text(c, row)
        return ": ".join(filter(None, [name_of(c, row).subject, value]))

    alike = grouped(cited, lambda row: (name_of(c, row).quantity, unit_text(c, row), citation(c, row)))
    rows = [
        [
            Cell(", ".join(filter(None, [quantity, unit]))),
            Cell(_shorten(c, [*map(state, same)], "\n" if same[0]["value"] is not None else "; ")),
            Cell(source),
        ]
        for (quantity, unit, source), same in sorted(alike.items())
    ]
    heads = [c.label(FACTORS.column(name)) for name in ("factor", "value", "source")]
    yield Grid(c.say("Factors and their sources", "Koeficienti un to avoti"), heads, rows)


def show_factor_keys(c: Composer, cited: Sequence[Row], fixed: set[Key]) -> Iterator[Block]:
    """Show, in the appendix, what an analyst needs to find a factor in the database or to override it."""

    def state(row: Row) -> str:
        value = "" if row["value"] is None else f" = {value_text(c, row)} {unit_text(c, row)}".rstrip()
        return row["factor"] + value + ("†" if (row["table_name"], row["factor"]) in fixed else "")

    by_source = grouped(cited, lambda row: (row["table_name"], _cite_in_full(row), row["status"]))
    rows = [
        Row(factor=f"{table}: " + "; ".join(map(state, same[at : at + _MOST_LISTED])), source=source, status=status)
        for (table, source, status), same in by_source.items()
        for at in range(0, len(same), _MOST_LISTED)
    ]
    title = c.say("Keys, full citations and status", "Apzīmējumi, pilnas atsauces (angliski) un statuss")
    yield c.grid(FACTORS, rows, "factor", "source", _STATUS, title=title)
    if fixed:
        en, lv = "† No range is known: held fixed in the draws.", "† Intervāls nav zināms: izlozēs nav mainīts."
        yield Note(c.say(en, lv))


def _cite_in_full(row: Row) -> str:
    return row["source"] if row["origin"] == "seed" else f"{row['source']} [{row['origin']}]"


def sources_of(c: Composer, title: str, tables: Sequence[Table]) -> Iterator[Block]:
    """List the works that whole tables of factors cite."""
    cited = {citation(c, row) for table in tables for row in c.rows(table)}
    yield Grid(title, (), [[Cell(source)] for source in sorted(cited)])


def statuses_of(c: Composer, tables: Sequence[Table]) -> Iterator[Block]:
    """List the works as `sources_of` does, in full and with their status, for the appendix."""
    cited = {(_cite_in_full(row), row["status"]) for table in tables for row in c.rows(table)}
    rows = [Row(source=source, status=status) for source, status in sorted(cited)]
    title = c.say("Sources in full, and their status", "Pilnas atsauces (angliski) un to statuss")
    yield c.grid(FACTORS, rows, "source", _STATUS, title=title)
