"""What the titles above a table say about it."""

import re
from collections.abc import Sequence
from typing import Any

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.units import is_quantity, units_in
from pipelines.intake.folding import fold, words
from pipelines.tables.catalog import find_method
from pipelines.tables.model import Column, InputTable

SEGMENTS = re.compile(r"[()\[\],:;\n]|\s[-–/]\s|\.\s")
_YEARS = re.compile(r"(?<![\d.,/-])((?:19|20)\d\d)(?:\.? ?(?:[-–/]|līdz|to) ?((?:19|20)\d\d))?(?!\d|[.,/-]\d)")
_ONE_DAY = re.compile(r"\d{4}\. ?gada \d\d?\. ?(?!cet|pusg)\w+|\d\d?(st|nd|rd|th)? \w+ \d{4}")
_PERIOD = re.compile(r"\d\d?\.\d\d?\.(\d{4})\.? ?(?:[-–]|līdz) ?\d\d?\.\d\d?\.(\d{4})")
_ENDING = re.compile(r"(?<=\w{4})(a[ims]?|ie[ms]|[eiu]s?|[oj]s|s)$")
_EARLIEST_YEAR = 1990
_NEGATIONS = ("not", "non", "un", "ne")


def find_years(title: str) -> set[int]:
    """Find the years that a title speaks of. A single day is only the date of the report."""
    spans = _PERIOD.findall(title) or _YEARS.findall(_ONE_DAY.sub("", title.replace("_", " ")))
    return {year for first, last in spans for year in range(int(first), int(last or first) + 1)}


def codes_in(title: str, table: InputTable, column: Column, vocabulary: Vocabulary) -> set[str]:
    """Find the column's codes that a title names: as a phrase or, for a short list, as a word in any inflection."""
    if not is_national(table):
        return _find_subject(title, table, column, vocabulary)
    codes = vocabulary.codes(column)
    found = {code for segment in (title, *SEGMENTS.split(title)) if (code := codes.find(segment))}
    said = ("", *words(title))
    for option in column.options:
        stems = [fold(name) for name in (option.code, option.en) if len(name) > 2]  # `NO` begins too many words.
        stems += [stem for name in (option.lv, *option.aliases) if len(stem := fold(name).rstrip("aeis")) >= 8]
        pairs = zip(said, said[1:], strict=False)
        if any(word.startswith(tuple(stems)) and len(word) > 4 and before not in _NEGATIONS for before, word in pairs):
            found.add(option.code)
    return found


def _find_subject(title: str, table: InputTable, column: Column, vocabulary: Vocabulary) -> set[str]:
    """Find a code that is all that a title speaks of: `Elektroenerģijas patēriņš 2023`, but not `Poligons Getliņi`."""
    codes, found = vocabulary.codes(column), set[str | None]()
    if vocabulary.words.meanings("title", title).keys() & {"citation", "signature"}:
        return set()
    others = [one for one in table.columns if one.kind == "code" and one is not column]
    for segment in (title, *SEGMENTS.split(title)):
        rest = [word for word in vocabulary.words.besides("title", segment, "filler", "heading") if word.isalpha()]
        rest = [word for word in rest if not any(_find_inflected([word], one, vocabulary) for one in others)]
        found.add(codes.find(segment) if len(fold(segment)) > 1 and not fold(segment).isdigit() else None)
        found.add(_find_inflected(rest, column, vocabulary) if len("".join(rest)) > 3 else None)
    return set(filter(None, found))


def _find_inflected(said: Sequence[str], column: Column, vocabulary: Vocabulary) -> str | None:
    stem = _ENDING.sub("", "".join(said))
    return next(
        filter(None, (vocabulary.codes(column).find(stem + end) for end in ("", "a", "s", "e", "as", "i", "is"))), None
    )


def is_national(table: InputTable) -> bool:
    """Whether the table may hold the nation's rows."""
    return table.entity is None or table.column(table.entity).optional or find_method(table.method).of_plans


def titled_columns(table: InputTable) -> list[Column]:
    """List the columns that a title may stand for, in the nation's printed tables and in a submitter's lists."""
    coded = [column for column in table.columns if column.kind == "code" and not column.optional]
    return (
        coded
        if is_national(table)
        else [one for one in coded if one.name in table.key and table.added and table.yearly]
    )


def titled_values(table: InputTable, titles: Sequence[str], vocabulary: Vocabulary) -> dict[str, Any]:
    """Read what the titles say of every row. The nearest that names a column's values decides, if it names only one."""
    found: dict[str, list[set[Any]]] = {
        column.name: [codes_in(title, table, column, vocabulary) for title in titles]
        for column in titled_columns(table)
    }
    if table.yearly and not is_national(table):
        cited = {"citation", "signature", "plan"}
        own = [title for title in titles if cited.isdisjoint(vocabulary.words.meanings("title", title))]
        found["year"] = [years for years in map(find_years, own) if min(years, default=0) >= _EARLIEST_YEAR]
        units = (unit for unit in units_in(own, vocabulary) if not is_quantity(unit, own))
        found["unit"] = [set(filter(None, map(vocabulary.units.find, units)))] if "unit" in table.names else []
    named = {name: next(filter(None, reversed(each)), set[Any]()) for name, each in found.items()}
    return {name: values.pop() for name, values in named.items() if len(values) == 1}
