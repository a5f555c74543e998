"""Units that headers, titles and unit columns state."""

import re
from collections.abc import Iterable
from decimal import Decimal

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold, languages, words
from pipelines.intake.problems import quoted
from pipelines.tables.model import Column

# Units that convert to no other, or only within their group: the size, and the spellings.
_PLAIN = {
    "share": {"0.01": "% percent procenti procentos proc", "1": "fraction dala dalas 01"},
    "days": {"1": "days day dienas diena d"},
    "years": {"1": "years year yr gadi gados"},
    "count": {"1": "1 head heads gab skaits dzivnieki persons cilveki", "1000": "tukst tukstosi thousand thousands"},
}
_SPELLINGS = {
    name: (Decimal(size), base) for base, sizes in _PLAIN.items() for size in sizes for name in sizes[size].split()
}
_YEARLY = re.compile(r"(\s*/\s*|\s+per\s+|\s+a\s+)(year|yr|a|gad[sāa])\.?$|\s+gad[āa]$", re.IGNORECASE)
_PER_PERSON = re.compile(r"(\s*/\s*|\s+(per|a|uz)\s+)(person|capita|cap|cilvēk[us]|iedzīvotāj[us])\b", re.IGNORECASE)
_MULTIPLE = re.compile(r"thous|tukst|mil[jl]|mln|1?000$")
_NO_QUANTITY = re.compile(r"(.*\.)?(19|20)\d\d|(table|tabula|nr\.?) .*", re.IGNORECASE)
# A plant's capacity and a German firm's legal form say nothing of the figures.
_NO_UNIT = re.compile(r"(?i:\b(jaud\w*|capacity)( of| ir|:)?) [\d ]*\d (t|m3)\w*|(?<=Co\.) ?KG\b")
_OVER = re.compile(r"(\w+)\.? ?/ ?\w+")
_SEGMENTS = re.compile(r"[()\[\],:;\n]|\s[-–/]\s")


def size_of(text: str, vocabulary: Vocabulary) -> tuple[Decimal, str] | None:
    """A unit's size and its base unit."""
    if code := vocabulary.units.find(text):
        size, base = vocabulary.sizes[code]
        return Decimal(repr(size)), base
    if text.count("/") == 1:
        above, below = (size_of(part, vocabulary) for part in text.split("/"))
        if above and below:
            return above[0] / below[0], f"{above[1]}/{below[1]}"
    sizes = {_SPELLINGS.get(fold(half)) for half in languages(text)}
    return sizes.pop() if len(sizes) == 1 else None


def alternatives(column: Column) -> list[str]:
    """The units of a column declared as `ha or %`. Each row's code has one of them in its code list."""
    return column.unit.split(" or ") if " or " in column.unit else []


def is_scaled(text: str) -> bool:
    """Whether the text speaks of thousands or millions."""
    return any(_MULTIPLE.match(word) for word in words(text))


def _bare(text: str, column: Column) -> str:
    """The unit without `a year`, and without the substance that the column is about: `kt CH4/yr` is `kt`."""
    own = {*words(f"{column.name} {column.en} {column.lv}"), "waste", "atkritumu", "of", "in"}
    own |= {"c"} if own & {"ddocm", "carbon"} else {"n"} if "nitrogen" in own else set()
    text = _PER_PERSON.sub("", text) if "person" in own else text
    first, *rest = re.sub(r"^in ", "", _YEARLY.sub("", text.strip())).split() or [""]
    while rest and fold(rest[-1]) in own:
        rest.pop()
    return " ".join((first, *rest))


def factor_of(stated: str, column: Column, vocabulary: Vocabulary) -> Decimal | None:
    """What a number in the stated unit is multiplied by to be in the column's. None if it cannot be converted."""
    if fold(stated) == fold(column.unit):
        return Decimal(1)
    # A yearly amount may be headed with or without `a year`, whichever way its column is declared.
    givens, wanteds = (
        [*filter(None, (size_of(text, vocabulary) for text in (one, _bare(one, column))))]
        for one in (stated, column.unit)
    )
    return next((given[0] / wanted[0] for given in givens for wanted in wanteds if given[1] == wanted[1]), None)


def convert(stated: str, column: Column, vocabulary: Vocabulary) -> Decimal:
    if (factor := factor_of(stated, column, vocabulary)) is not None:
        return factor
    # Where the column has no unit, brackets may hold any remark that does not scale the number.
    if not column.unit and not (vocabulary.units.find(stated) or is_scaled(stated) or "100km" in fold(stated)):
        return Decimal(1)
    raise wrong_unit(stated, column)


def wrong_unit(stated: str, column: Column) -> Unreadable:
    en, lv = (f"in {column.unit}", f"vienībā {column.unit}") if column.unit else ("with no unit", "bez vienības")
    return Unreadable(
        f"{column.en} cannot be converted from {quoted(stated)}. Give it {en}.",
        f'Lauku "{column.lv}" nevar pārrēķināt no {quoted(stated)}. Norādiet to {lv}.',
        "unit_not_convertible",
    )


def two_units(one: str, other: str) -> Unreadable:
    return Unreadable(
        f"The figure is given in both {quoted(one)} and {quoted(other)}. Keep one unit.",
        f"Skaitlim norādīts gan {quoted(one)}, gan {quoted(other)}. Atstājiet vienu vienību.",
        "units_disagree",
    )


def rates_in(text: str, vocabulary: Vocabulary) -> list[str]:
    """Each `m3/h` or `kg/ha`: a unit over anything. `Gads / Year` is none."""
    return [found[0] for found in _OVER.finditer(text) if size_of(found[1], vocabulary)]


def spelt_out(text: str, vocabulary: Vocabulary) -> str:
    """`m3/h` as `m3 per h`, since words are compared without punctuation."""
    for rate in rates_in(text, vocabulary):
        text = text.replace(rate, rate.replace("/", " per "))
    return text


def units_in(titles: Iterable[str], vocabulary: Vocabulary) -> list[str]:
    """The units that titles mention. One that is scaled in a way we do not know comes back unconvertible."""
    found = []
    for title in titles:
        for segment in _SEGMENTS.split(_NO_UNIT.sub("", title)):
            parts, at = segment.split(), 0
            while at < len(parts):
                unit, length = _unit_at(parts, at, vocabulary)
                if unit:
                    scaled = at > 0 and _MULTIPLE.match(fold(parts[at - 1]))
                    per = parts[at + length : at + length + 2]
                    ratio = len(per) == 2 and per[0] in ("per", "uz") and per[1] != "year"
                    found.append(" ".join(parts) if scaled or ratio else unit)
                at += length
    return list(dict.fromkeys(found))


def is_quantity(unit: str, texts: Iterable[str]) -> bool:
    """Whether the texts name the unit only after a number that is no date or table number, as in `500 kg bags`."""
    before = re.compile(rf"(?:(?<!\S)\(?((?i:table |tabula |nr\.? )?[\d.,]*\d)\s+)?(?<!\w){re.escape(unit)}(?!\w)")
    numbers = [number for text in texts for number in before.findall(text)]
    return bool(numbers) and all(number and not _NO_QUANTITY.fullmatch(number) for number in numbers)


def _unit_at(parts: list[str], at: int, vocabulary: Vocabulary) -> tuple[str | None, int]:
    for length in (3, 2, 1):
        phrase = _YEARLY.sub("", " ".join(parts[at : at + length]))
        if at + length > len(parts) or not (size_of(phrase, vocabulary) or phrase.startswith("%")):
            continue
        # A lone letter is more often short for a word, as in "2023. g." and "t. sk.".
        lone_letter = len(fold(phrase)) == 1 and "%" not in phrase
        if lone_letter and (phrase != "t" or (at + 1 < len(parts) and fold(parts[at + 1]) == "sk")):
            continue
        # In a title, "fraction" and "days" are ordinary words.
        if _SPELLINGS.get(fold(phrase), _SPELLINGS["%"]) == _SPELLINGS["%"]:
            return phrase, length
    return None, 1
