"""Which column a header names, and the unit that it states."""

import re
from collections.abc import Iterable
from functools import lru_cache

from pipelines.intake.folding import fold, languages, tidy, words
from pipelines.tables.model import Column

_UNIT_AT_END = (
    re.compile(r"(.+?)[\s,]*[(\[]([^()\[\]]+)[)\]][\s*:]*", re.DOTALL),
    re.compile(r"(.+),\s*([^,]+)", re.DOTALL),
)
_PERCENT = re.compile(r"(\b(masas|tilp\w*|vol|wt)\.? ?)?%( ?\(?(m/m|v/v|tilp\w*|vol)\b\)?)?")
_FOOTNOTE_MARK = re.compile(r"(\s*\*+|[¹⁴⁵⁶⁷⁸⁹]|(?<![mM])[²³]|\s+\d\))$")
_OF_YEAR = re.compile(r"(?i)^(annual|yearly|gada) | (gadā|par gadu|per year|in the year)$")
_NAME_ENDINGS = ("percent", "t", "kt", "kg", "m3", "ha", "mwh")


@lru_cache(maxsize=16384)
def readings(header: str) -> tuple[tuple[str, str], ...]:
    """Each way to split a header into a label and a unit, the most literal first."""
    header = _FOOTNOTE_MARK.sub("", header.strip())
    if len(header) > 300:
        return ()
    found = [(header, ""), *[(_PERCENT.sub(" ", header), "%")] * ("%" in header)]
    found += [(match[1], tidy(match[2])) for pattern in _UNIT_AT_END if (match := pattern.fullmatch(header))]
    found += [(bare, unit) for label, unit in found if (bare := _OF_YEAR.sub("", label)) != label]
    return tuple(found)


def header_of(column: Column) -> str:
    """How a form heads the column."""
    unit = f" ({column.unit})" if column.unit else ""
    return "\n".join(dict.fromkeys((column.lv, column.en))) + unit


class Labels:
    """The headers of one table's columns: names, English and Latvian labels and aliases, in any spelling."""

    def __init__(self, columns: Iterable[Column]) -> None:
        columns = tuple(columns)
        self.known: dict[str, Column] = {}
        self.find = lru_cache(maxsize=16384)(self._find)
        for rank in range(4):
            for column in columns:
                *stem, ending = words(column.name)
                names = (
                    (column.name,),
                    (column.en, column.lv, column.lv + column.en, column.en + column.lv),
                    column.aliases,
                    ("".join(stem),) if ending in _NAME_ENDINGS and stem else (),
                )[rank]
                for name in names:
                    self.known.setdefault(fold(name), column)

    def column(self, label: str) -> Column | None:
        if column := self.known.get(fold(label)):
            return column
        halves = [self.known.get(fold(half)) for half in languages(label)]
        return halves[0] if all(half is halves[0] for half in halves) else None

    def _find(self, header: str) -> tuple[Column, str] | None:
        """The column, and whatever follows its label in brackets or after a comma: for a number, its unit."""
        for label, unit in readings(header):
            if column := self.column(label):
                return column, unit
        return None
