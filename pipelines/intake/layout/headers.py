"""How the rows of a header would be read as each table."""

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.periods import PERIOD, ROMAN, YEAR, Period, read_period, widen
from pipelines.intake.cells.units import factor_of, is_scaled, size_of
from pipelines.intake.cells.values import FIGURES, text_of, year_of
from pipelines.intake.folding import fold, languages, words
from pipelines.intake.formats.grid import Cell
from pipelines.intake.layout.labels import Labels, readings
from pipelines.intake.words import SHIPPED, Word
from pipelines.tables.common import UNIT
from pipelines.tables.model import Column, InputTable
from pipelines.tables.reading import HARMLESS, HARMLESS_COLUMNS

HeaderRow = tuple[tuple[int, str], ...]
UNIT_LABELS = Labels((UNIT.but(aliases=(*UNIT.aliases, "Units", "Unit of measure", "Vienības", "Mērv.")),))
_CLOSE = 0.8
_ROMAN = [numeral.upper() for numeral in ROMAN]
_NUMBERINGS = ((_ROMAN, "mēn."), ([str(month) for month in range(1, 13)], "mēn."), (_ROMAN[:4], "cet."))


@lru_cache(maxsize=16384)
def _letters(text: str) -> frozenset[str]:
    """Each letter as often as it occurs: `a` for the first a, `aa` for the second."""
    return frozenset(letter * text.count(letter, 0, at + 1) for at, letter in enumerate(text))


def read_heading(text: str) -> Period | None:
    """Read a month or a quarter that heads a column. A workbook keeps a month as one of its days."""
    period = None if re.fullmatch(r"\d+([.,]\d{1,3})?", text) else read_period(text)
    if period and period.first == period.last:
        return widen(period.first) if period.year else None
    return period if period and period.last - period.first < YEAR - 1 else None


def name_months(cells: dict[int, Cell]) -> dict[int, Cell]:
    """Spell out the months or quarters of a header that only numbers them, from 1 to 12 or from I to IV."""
    places, texts = list(cells), [text_of(cell).rstrip(".").lstrip("0") for cell in cells.values()]
    for numerals, word in _NUMBERINGS if len(cells) > 4 else ():
        start = texts.index(numerals[0]) if numerals[0] in texts[1:] else 0
        if start and texts[start : start + len(numerals)] == numerals:
            return cells | {places[start + at]: f"{numeral} {word}" for at, numeral in enumerate(numerals)}
    return cells


@dataclass
class Layout:
    """What each column of a sheet would hold, if the header were this table's."""

    table: InputTable
    columns: dict[int, Column] = field(default_factory=dict)
    across: dict[int, dict[str, Any]] = field(default_factory=dict)
    """In a wide table, the values that head each column of figures."""
    texts: dict[int, str] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    unit_column: int | None = None
    """A column of units in a table that declares none."""
    totals: set[int] = field(default_factory=set)
    unknown: dict[int, str] = field(default_factory=dict)
    misspelt: dict[int, Column] = field(default_factory=dict)
    everyday: dict[int, Word] = field(default_factory=dict)
    """The columns that are found by `reading_words`. Such a one is unknown if its column has its own name too."""
    remarks: list[str] = field(default_factory=list)
    """Other words of a header of several rows. They are read like titles."""
    has_dates: bool = False
    """An unknown column holds dates, whatever its header."""
    matches: dict[object, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """How it fares under each set of titles and labels. Forms repeat both."""

    @property
    def names(self) -> set[str]:
        found = {column.name for column in self.columns.values()}
        if self.across and self.table.wide:
            found |= {self.table.wide.value, *(name for values in self.across.values() for name in values)}
        return found

    @property
    def figures(self) -> dict[int, Column]:
        found = {at: column for at, column in self.columns.items() if column.kind in FIGURES}
        if self.table.wide:
            found |= dict.fromkeys(self.across, self.table.column(self.table.wide.value))
        return found

    def take(self, at: int, column: Column) -> "Layout":
        """Read an unknown column as this one."""
        unknown = {place: text for place, text in self.unknown.items() if place != at}
        misspelt = {place: one for place, one in self.misspelt.items() if place != at}
        return replace(self, columns=self.columns | {at: column}, unknown=unknown, misspelt=misspelt)

    def unread(self, *places: int) -> "Layout":
        columns = {at: column for at, column in self.columns.items() if at not in places}
        return replace(self, columns=columns, unknown=self.unknown | {at: self.texts[at] for at in places})


class TableHeaders:
    def __init__(self, table: InputTable, vocabulary: Vocabulary) -> None:
        self.table, self.vocabulary = table, vocabulary
        self.labels = Labels(table.columns)
        self.words = vocabulary.words
        self.everyday = lru_cache(maxsize=16384)(self._everyday)
        self.meaning = lru_cache(maxsize=16384)(self._meaning)
        self._named_after_units = [one for one in table.columns if size_of(one.name, vocabulary)]

    def _meaning(self, text: str) -> tuple[str, Any, str]:
        """A header cell's role (column, across, units, unit, total or none), its subject and its unit."""
        answer, everyday = self.words.answer("column", text, self.table.name), self.everyday(text)
        if everyday:
            return "column", *everyday[1:]
        found = self.labels.find(text)
        if (answer and answer.means in (HARMLESS, *HARMLESS_COLUMNS)) or (found and self.is_money(found[1])):
            return "none", None, ""
        if found:
            return "column", *found
        if UNIT_LABELS.find(text):
            return "units", None, ""
        for label, unit in (*readings(text), *self._unit_last(text)):
            if (column := self.labels.column(label)) and column.kind in FIGURES:
                return "column", column, unit
            if values := self._across(label):
                return "across", values, unit
        bare = text.strip("()[] ")
        if size_of(bare, self.vocabulary) or (is_scaled(bare) and len(words(bare)) <= 3):
            return "unit", None, bare
        return "total" if self.words.meanings("value", text).keys() & {"total", "mean"} else "none", None, ""

    def is_money(self, text: str) -> bool:
        return "money" in self.words.meanings("column", text)

    def _everyday(self, text: str) -> tuple[Word, Column, str] | None:
        """The column that `reading_words` gives the header, and its unit. Only an answer outranks a column's name."""
        for label, unit in (*readings(text), *self._unit_last(text)):
            # `N` or `Sausna` alone may be a number or a mass, so such names are listed with their `%`.
            for name in (label, f"{label} {unit}", *(languages(label) if " / " in label else ())):
                for word in self.words.match_exactly("column", name, self.table.name):
                    if word.means in (HARMLESS, *HARMLESS_COLUMNS):
                        if word.origin != SHIPPED:
                            return None
                    elif (found := self.labels.find(word.means)) and self._may_name(word, text, found[0], unit):
                        return word, found[0], unit or found[1]
        return None

    def _may_name(self, word: Word, text: str, column: Column, unit: str) -> bool:
        if word.origin != SHIPPED:
            return True
        converts = not (unit and column.unit and column.optional) or factor_of(unit, column, self.vocabulary)
        return bool(converts) and not (self.labels.find(text) or self.is_money(unit) or self._across(text))

    def _unit_last(self, text: str) -> list[tuple[str, str]]:
        """Splits of `amount_kg` or `Daudzums tūkst. t`, where only knowing the unit tells it from the label."""
        parts = re.split(r"[\s_]+", text)
        splits = ((" ".join(parts[:-count]), " ".join(parts[-count:])) for count in (3, 2, 1) if count < len(parts))
        return [(label, unit) for label, unit in splits if size_of(unit, self.vocabulary)]

    def _across(self, label: str) -> dict[str, Any]:
        for name in self.table.wide.across if self.table.wide and len(label) > 1 else ():
            value = read_heading(label) if name == PERIOD else self.value_of(self.table.column(name), label)
            if value is not None:
                return {name: value}
        return {}

    def value_of(self, column: Column, text: str) -> Any:
        """The year or code that the text is, if it is one."""
        if column.kind == "year":
            year = year_of(text)
            return year if year and (column.minimum or 1900) <= year <= (column.maximum or 2200) else None
        return self.vocabulary.codes(column).find(text) if column.kind == "code" else None

    def layout(self, rows: Sequence[HeaderRow]) -> Layout | None:
        """None if a lower row is not part of this table's header."""
        stacks: dict[int, list[str]] = {}
        for row in rows:
            if stacks and not self._continues(stacks, row):
                return None
            self._spread(stacks, row)
            for at, text in row:
                stacks.setdefault(at, []).append(text)
        layout = Layout(self.table)
        for at, stack in sorted(stacks.items()):
            self._place(layout, at, stack)
        layout = layout.unread(*self._outranked(layout))
        self._settle(layout)
        return layout

    def _continues(self, stacks: dict[int, list[str]], row: HeaderRow) -> bool:
        useful = not row
        for at, text in row:
            role, subject, _ = self.meaning(text)
            above = [column for kind, column, _ in map(self.meaning, stacks.get(at, ())) if kind == "column"]
            if above and above[0].kind not in FIGURES and subject is not above[0]:
                return False
            if role == "across" and at < min(stacks):
                return False
            useful |= role not in ("none", "total")
        return useful

    def _spread(self, stacks: dict[int, list[str]], row: HeaderRow) -> None:
        """A heading over several columns stands in the first of them only."""
        above = dict(stacks)
        for at, text in row:
            left = max((place for place in above if place < at), default=None)
            if at not in above and left is not None and self.meaning(text)[0] != "column":
                stacks[at] = [one for one in above[left] if not self._names_label_column(one)]

    def _names_label_column(self, text: str) -> bool:
        role, column, _ = self.meaning(text)
        return role == "column" and column.kind not in FIGURES

    def _place(self, layout: Layout, at: int, stack: list[str]) -> None:
        layout.texts[at] = " ".join(stack)
        meanings = [self.meaning(text) for text in stack]
        roles = [role for role, _, _ in meanings]
        columns = [subject for role, subject, _ in meanings if role == "column"]
        values = {name: value for role, subject, _ in meanings if role == "across" for name, value in subject.items()}
        # The last word decides: an unknown waste type under a known site type is unknown.
        last = next((role for role in reversed(roles) if role != "unit"), "unit")
        if units := [unit for _, _, unit in meanings if unit]:
            layout.units[at] = self._one_unit(units)
        if last == "total" or ("total" in roles and values):
            layout.totals.add(at)
        elif values and last != "none":
            layout.across[at] = values
        elif columns and not values and (last != "none" or columns[-1].kind not in FIGURES):
            layout.columns[at] = columns[-1]
            named_by = next(text for text in reversed(stack) if self.meaning(text)[0] == "column")
            if everyday := self.everyday(named_by):
                layout.everyday[at] = everyday[0]
        elif last == "units":
            layout.unit_column = at
        else:
            layout.unknown[at] = stack[max((i for i, role in enumerate(roles) if role != "unit"), default=0)]
        if at not in layout.unknown and at not in layout.totals:
            layout.remarks += [text for text, role in zip(stack, roles, strict=True) if role == "none"]

    def _one_unit(self, units: list[str]) -> str:
        """The unit of a header of several rows. Two that disagree come back as words that nothing converts."""
        sizes = {size: unit for unit in units if (size := size_of(unit, self.vocabulary) or is_scaled(unit))}
        return " and ".join(sizes.values()) if len(sizes) > 1 else units[-1]

    def _outranked(self, layout: Layout) -> Iterator[int]:
        """Columns that leave their meaning to another."""
        has_money = any(self.is_money(text) for text in layout.texts.values())
        across = Layout(self.table, across=layout.across).names

        def rank(at: int) -> int:
            text, column = layout.texts[at], layout.columns[at]
            if at in layout.everyday:
                return 4 if layout.everyday[at].origin != SHIPPED else 1
            if has_money and any(one.means == "amount_or_money" for one in self.words.match_exactly("column", text)):
                return 0
            # Beside `objectid`, a column `id` only numbers the rows.
            return 3 if column.kind == "text" and fold(text) == fold(column.name) else 2

        for at, column in layout.columns.items():
            rivals = [rank(place) for place, other in layout.columns.items() if other is column]
            if rank(at) < max(rivals) or (rank(at) == 1 and column.name in across):
                yield at
        # A bill gives one amount in two units. Its energy may be the gross value, so a volume or a mass is preferred.
        for column in (one for one in self.table.columns if one.name in self.table.added and not one.unit):
            ranks = {at: rank(at) for at, one in layout.columns.items() if one is column}
            own = [at for at in ranks if ranks[at] == max(ranks.values())]
            bases = {at: size[1] for at in own if (size := size_of(layout.units.get(at, ""), self.vocabulary))}
            if len(set(bases.values())) == len(own) > 1:
                yield from sorted(own, key=lambda at: bases[at] == "TJ")[1:]

    def _settle(self, layout: Layout) -> None:
        named = {column.name for column in layout.columns.values()}
        tidy = self.table.wide is not None and self.table.wide.value in named
        for at, values in list(layout.across.items()):
            if tidy or named & values.keys():
                layout.unknown[at] = layout.texts[at]
                del layout.across[at]
        for at, text in list(layout.unknown.items()) if PERIOD in layout.names else ():
            if words(text) and not any(map(str.isalpha, self.words.besides("value", text, "period"))):
                layout.totals.add(at)  # `Gadā` after the months.
                del layout.unknown[at]
        if not layout.across:
            layout.unknown |= {at: layout.texts[at] for at in layout.totals}
            layout.totals = set()
        absent = [one for one in self._named_after_units if one.name not in layout.names]
        for at, text in list(layout.unknown.items()):
            # A column headed only `kt` is the one that is named after its unit, such as `tonnes`.
            unit = layout.units.get(at) if self.meaning(text)[0] == "unit" else None
            fitting = [one for one in absent if unit and one.unit and factor_of(unit, one, self.vocabulary)]
            if len(fitting) == 1 and not fitting[0].optional:
                layout.columns[at] = fitting[0]
                absent.remove(fitting[0])
                del layout.unknown[at]

    def find_misspelt(self, layout: Layout) -> None:
        names = layout.names
        absent = {key: column for key, column in self.labels.known.items() if column.name not in names}
        for at, text in layout.unknown.items():
            for label, _ in () if self.is_money(text) or self.words.answer("column", text) else readings(text):
                folded = fold(label)
                letters = _letters(folded)
                # Too few letters in common rule a key out far sooner than difflib does.
                alike = [key for key in absent if 2 * len(letters & _letters(key)) >= _CLOSE * len(folded + key) - 1]
                close = difflib.get_close_matches(folded, alike, 1, _CLOSE) if alike else []
                # "Scenario name" and "Organizācijas nosaukums" hold a label, and are not close to it.
                holding = [key for key in absent if len(key) >= 8 and key in folded]
                shuffled = [key for key in alike if len(key) > 3 and _letters(key) == letters]
                if keys := close + holding + shuffled:
                    layout.misspelt[at] = absent[keys[0]]
