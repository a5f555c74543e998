"""Choosing the table that a header belongs to."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import dropwhile
from typing import Any

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.periods import PERIOD, is_date
from pipelines.intake.cells.units import factor_of, units_in
from pipelines.intake.cells.values import notation_key, split_grade, text_of, year_of
from pipelines.intake.folding import fold
from pipelines.intake.formats.grid import Cell, Row
from pipelines.intake.layout.headers import HeaderRow, Layout, TableHeaders, name_months
from pipelines.intake.layout.labels import Labels, readings
from pipelines.intake.layout.titles import is_national, titled_values
from pipelines.intake.words import Words
from pipelines.tables.catalog import all_forms, find_method
from pipelines.tables.common import SCENARIO, UNIT, YEAR
from pipelines.tables.model import Column, InputTable, Wide

HEADER_DEPTH = 4
_TELLING_LETTERS = 12
_REMEMBERED = 16


@dataclass(frozen=True)
class Match:
    layout: Layout
    depth: int
    """How many rows the header takes."""
    titled: dict[str, Any]
    """Values of every row that the titles give, or that a wide table implies."""
    missing: tuple[Column, ...]
    inferred: tuple[Column, ...] = ()
    """Required columns that the rows may give in another way, as dates give the year."""
    beside: InputTable | None = None
    """Another table whose header is in the same row."""

    @property
    def table(self) -> InputTable:
        return self.layout.table

    @cached_property
    def is_near(self) -> bool:
        """Close enough to be this table's header with a fault, and not some other table."""
        found = len(self.layout.names) + len(self.layout.misspelt)
        if self.layout.names <= {self.table.entity, YEAR.name, SCENARIO.name} and not self.layout.misspelt:
            return False  # Any table could have these.
        only_years = all(values.keys() <= {YEAR.name, PERIOD} for values in self.layout.across.values())
        if self.missing and only_years and not self.layout.columns:
            return False
        return not self.missing or (found >= 2 and found > len(self.missing) - len(self.layout.misspelt))


def is_figure(cell: Cell) -> bool:
    """A number that is not a year. A header has none."""
    if isinstance(cell, str) and (cell.lstrip("+-0123456789 \u00a0\u202f.,%") or cell.strip("+-.,% ") == ""):
        return False
    return not 1900 <= (year_of(cell) or 0) <= 2200


def _allow_across(table: InputTable) -> InputTable:
    """Let a submitter's yearly table of one amount come with years, months or its products across the top."""
    amounts = [column for column in table.columns if column.kind == "number" and not column.optional]
    if is_national(table) or not table.yearly or len(amounts) != 1 or amounts[0].unit == "%":
        return table
    products = [one.name for one in table.columns if one.code_lists and one.name in table.key and table.additive]
    wide = table.wide or Wide(amounts[0].name, (YEAR.name,))
    more = [*products * (wide.across == (YEAR.name,)), *[PERIOD] * table.additive]
    return replace(table, wide=replace(wide, across=(*wide.across, *more)))


def find_assumed(layout: Layout, name: str, said: Words) -> str | None:
    """Find the code that is assumed, with a question, where a table lacks this column. The unit may decide."""
    texts = (f"assumed {name} {unit}" for unit in ("", *(layout.units.get(at, "") for at in layout.figures)))
    return next((one.means for text in texts for one in said.match_exactly("hint", text, layout.table.name)), None)


class Recogniser:
    """Knows the tables of one run. Forms repeat their headers, so it remembers each."""

    def __init__(self, tables: Iterable[InputTable], vocabulary: Vocabulary) -> None:
        self.vocabulary, self.words = vocabulary, vocabulary.words
        self.headers = {table.name: TableHeaders(_allow_across(table), vocabulary) for table in tables}
        self.labels = Labels(column for one in self.headers.values() for column in one.table.columns)
        # A plan is no label: `Plan` is as likely the answer to one, such as a scenario's name.
        sent = (one.table for one in self.headers.values() if not find_method(one.table.method).of_plans)
        entities = [table.column(table.entity) for table in sent if table.entity]
        self.submitters = Labels((*entities, SCENARIO))
        covers = [column for form in all_forms().values() for column in form.cover]
        self.cover = Labels((*covers, *entities, YEAR, SCENARIO))
        self._layouts = lru_cache(maxsize=4096)(self._all_layouts)
        self._roles = lru_cache(maxsize=65536)(self._all_roles)
        self._titled = lru_cache(maxsize=4096)(self._from_titles)
        self.units_in = lru_cache(maxsize=4096)(lambda titles: units_in(titles, vocabulary))

    def _all_roles(self, text: str) -> set[str]:
        roles = {"everyday" if one.everyday(text) else one.meaning(text)[0] for one in self.headers.values()}
        return roles | ({"everyday"} if self.words.ending("column", text, ["date"]) else set())

    def may_begin_header(self, row: Row) -> bool:
        roles = [self._roles(text_of(cell)) for cell in row.cells.values() if not isinstance(cell, bytes)]
        return (
            any("column" in role for role in roles) or sum(bool(role & {"across", "everyday"}) for role in roles) >= 2
        )

    def _all_layouts(self, rows: tuple[HeaderRow, ...]) -> list[Layout]:
        found = []
        for headers in self.headers.values():
            if (layout := headers.layout(rows)) and layout.names:
                headers.find_misspelt(layout)
                # Where a table needs only its submitter, a cover's "Project: name" would pass for its header.
                needed = {column.name for column in layout.table.columns if not column.optional}
                if layout.misspelt or {*layout.names, *needed} - {layout.table.entity, SCENARIO.name}:
                    found.append(layout)
        return found

    def _from_titles(self, name: str, titles: tuple[str, ...]) -> dict[str, Any]:
        return titled_values(self.headers[name].table, titles, self.vocabulary)

    def best(self, rows: Sequence[Row], titles: Sequence[str], given: Collection[str]) -> Match | None:
        """The closest table to a header at the first of the rows. `given` are the columns that a cover holds."""
        matches = []
        texts: tuple[HeaderRow, ...] = ()
        for depth, row in enumerate(rows[:HEADER_DEPTH], 1):
            cells = name_months(row.cells) if depth == 1 else name_months(_words_of(row))
            if depth > 1 and (row.line != rows[0].line + depth - 1 or any(map(_is_datum, cells.values()))):
                break
            texts += (tuple((at, cell if isinstance(cell, str) else text_of(cell)) for at, cell in cells.items()),)
            layouts = self._layouts(texts)
            matches += [self.match(self._labelled(one, rows[depth:]), depth, titles, given) for one in layouts]
            if not layouts or len(rows[0].cells) == 1:
                break
        best = max(matches, key=lambda match: self._rank(match, titles), default=None)
        if best and (best.missing or best.inferred) and best.layout.unknown:
            by_values = (self._find_by_values(one, rows[one.depth :]) for one in matches)
            matches = [
                self.match(layout, one.depth, titles, given) for layout, one in zip(by_values, matches, strict=True)
            ]
            nearly = (one for one in matches if len(one.missing) <= min(len(best.missing), 1))
            best = max(nearly, key=lambda match: self._rank(match, titles), default=best)
        # Rows of a name and a year may pass for another table's header, though the first row is a complete one.
        complete = [one for one in matches if one.depth == 1 and not one.missing and not one.layout.unknown]
        if best and best.depth > 1 and complete and all(one.table is not best.table for one in complete):
            best = max(complete, key=lambda match: self._rank(match, titles))
        for other in matches if best and best.layout.unknown else ():
            unread = [
                one
                for at, one in other.layout.columns.items()
                if best and at in best.layout.unknown and not one.optional
            ]
            if best and not other.missing and len(unread) > 1 and any(one.kind == "number" for one in unread):
                return replace(best, beside=other.table)
        return best

    def match(self, layout: Layout, depth: int, titles: Sequence[str], given: Collection[str]) -> Match:
        """Say what a header lacks as this layout, under these titles and labels."""
        key = depth, tuple(titles), frozenset(given)
        if key not in layout.matches:
            if len(layout.matches) > _REMEMBERED:
                layout.matches.clear()
            layout.matches[key] = self._make_match(layout, depth, titles, given)
        found: Match = layout.matches[key]
        return found

    def _make_match(self, layout: Layout, depth: int, titles: Sequence[str], given: Collection[str]) -> Match:
        table, names = layout.table, layout.names
        implied = dict(table.wide.implied) if layout.across and table.wide else {}
        said = implied | self._titled(table.name, (*titles, *layout.remarks))
        partners = (unit_partner(table, column) for at, column in layout.figures.items() if at in layout.units)
        known = {*names, *given, *(partner.name for partner in partners if partner)}
        titled = {name: value for name, value in said.items() if name not in (names if is_national(table) else known)}
        if layout.unknown and not is_national(table):
            # A column that is nearly the one that a title would stand for may say otherwise.
            titled = {name: one for name, one in titled.items() if table.column(name) not in layout.misspelt.values()}
        required = (column for column in table.columns if not column.optional and column.default is None)
        lacking = [column for column in required if column.name not in known and column.name not in titled]
        inferred = tuple(column for column in lacking if self._may_infer(layout, column))
        return Match(layout, depth, titled, tuple(column for column in lacking if column not in inferred), inferred)

    def _may_infer(self, layout: Layout, column: Column) -> bool:
        if column.name != YEAR.name or not layout.table.yearly or is_national(layout.table):
            return find_assumed(layout, column.name, self.words) is not None
        return (
            layout.has_dates
            or PERIOD in layout.names
            or any("date" in self.words.meanings("column", text) for text in layout.unknown.values())
        )

    def is_telling(self, match: Match, below: Sequence[Row]) -> bool:
        """Whether a header that lacks columns is this table's all the same. Any table has a year and an amount."""
        layout, headers = match.layout, self.headers[match.table.name]
        common = (match.table.entity, YEAR.name, SCENARIO.name)
        own = {at: one for at, one in layout.columns.items() if one.name not in common and one.lv != UNIT.lv}
        labels = [readings(layout.texts.get(at, ""))[-1][0] for at in own]
        coded = [(at, one) for at, one in own.items() if one.kind == "code"]
        coded += [
            (at, one) for at in layout.unknown for one in match.missing if one.kind == "code" and one.lv != UNIT.lv
        ]
        # `Vārds` is nearly `Svars`, but heads no figures.
        misspelt = [
            one
            for at, one in layout.misspelt.items()
            if one.kind != "number" or not below or any(is_figure(row.cells.get(at, "")) for row in below)
        ]
        return (
            len(self.headers) == 1
            or len(own) > 2
            or any(values.keys() - {YEAR.name, PERIOD} for values in layout.across.values())
            or any(one in match.missing and one.name not in common for one in misspelt)
            or any("_" in label or len(fold(label)) >= _TELLING_LETTERS for label in labels)
            or any(headers.value_of(one, text_of(row.cells.get(at, ""))) for at, one in coded for row in below)
        )

    def _labelled(self, layout: Layout, below: Sequence[Row]) -> Layout:
        """A wide table often leaves its first columns unheaded. Their values tell what they are."""
        if not layout.across:
            return layout
        headers = self.headers[layout.table.name]
        for at in range(min(min(layout.across), 10)):
            texts = [text_of(row.cells[at]) for row in below if at in row.cells]
            if at in layout.columns or not texts:
                continue
            for column in layout.table.columns:
                valid = sum(headers.value_of(column, text) is not None for text in texts)
                if column.name not in layout.names and not column.optional and valid >= len(texts) / 2:
                    layout = layout.take(at, column)
                    break
        return layout

    def _find_by_values(self, match: Match, below: Sequence[Row]) -> Layout:
        """Take an unknown column for a missing one if it holds that one's codes, and see whether any holds dates."""
        layout = match.layout
        if is_national(match.table):
            return layout
        texts = {at: [text_of(row.cells[at]) for row in below if at in row.cells] for at in layout.unknown}
        for column in (one for one in (*match.missing, *match.inferred) if one.kind == "code"):
            find = self.vocabulary.codes(column).find
            names = {at: [one for one in own if len(one) > 1 and not one.isdigit()] for at, own in texts.items()}
            known = {
                at: sum(bool(find(one) or find((split_grade(one) or [""])[0])) for one in names[at]) for at in texts
            }
            fitting = [at for at in layout.unknown if 2 * known[at] > len(texts[at])]
            if len(fitting) == 1:
                layout = layout.take(fitting[0], column)
        has_dates = any(own and all(map(is_date, own)) for own in texts.values())
        return replace(layout, has_dates=True) if has_dates else layout

    def _rank(self, match: Match, titles: Sequence[str]) -> tuple[float, ...]:
        layout, table = match.layout, match.table
        fits = True
        if layout.across and table.wide and (value := table.column(table.wide.value)).unit:
            stated = [layout.units[at] for at in layout.across if at in layout.units]
            stated = stated or self.units_in((*titles, *layout.remarks))
            fits = not stated or any(factor_of(unit, value, self.vocabulary) for unit in stated)
        # The table that explains most of the header wins, even where a smaller one would be complete.
        explained = len(layout.names) + len(layout.misspelt) / 2
        figures = len(layout.across) + len(layout.units)
        return (
            explained,
            match.is_near,
            fits,
            -len(match.missing),
            -len(match.inferred),
            len(match.titled),
            figures,
            not is_national(table),
            match.depth,
        )


def _words_of(row: Row) -> dict[int, Cell]:
    """A lower row of a header, less what says nothing: column numbers, the columns' equations, a dash for no unit."""
    texts = [text_of(cell).strip("().") for cell in row.cells.values()]
    numbers = list(dropwhile(lambda text: len(text) == 1 and text.isalpha(), texts))
    is_numbering = len(texts) > 2 and numbers == [str(number) for number in range(1, len(numbers) + 1)] != []
    if is_numbering or sum(" = " in text for text in texts) > 1:
        return {}
    return {at: cell for at, cell in row.cells.items() if cell not in ("-", "–", "—")}


def _is_datum(cell: Cell) -> bool:
    return is_figure(cell) or notation_key(cell) is not None


def unit_partner(table: InputTable, column: Column) -> Column | None:
    """The column that holds this number's unit, row by row."""
    if column.unit or column.optional:
        return None
    return next(
        (one for one in table.columns if one.name in (f"{column.name}_unit", "unit") and one.kind == "code"), None
    )
