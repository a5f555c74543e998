"""What the name of a file, folder, layer or placemark says: `Ceļi platums 6 pagaidu`, `Turbines R=50`."""

import re
from functools import cache
from typing import Any

from pipelines.intake.folding import words
from pipelines.intake.layout.labels import Labels
from pipelines.methods.forest.tables.inputs import FOOTPRINTS

TURBINE_LABEL = re.compile(r"(?i)(T|WTG?|VES|WEA|Turb[iī]n[ae])[ _.#-]*\d+[a-z]?")


def _pattern(text: str) -> re.Pattern[str]:
    """As whole words, which an underscore also parts."""
    return re.compile(rf"(?<![^\W_])(?:{text})(?![^\W_])", re.IGNORECASE)


def _length(word: str, letter: str) -> re.Pattern[str]:
    """`R1` and `W2` are names, so a letter alone needs an equals sign or the unit."""
    number = r"(\d+(?:[.,]\d+)?)"
    return _pattern(
        rf"(?:(?:{word})[ _=:-]*|{letter} ?= ?){number}(?: ?m)?(?![.,]\d| ?(?:[ck]m|mm|ft))|{letter}{number} ?m"
    )


_SCENARIO = r"scenario|scen[āa]rijs|variants?|alternative|alternat[īi]va"
_STATEMENTS = {
    "radius_m": _length("radius|r[āa]diuss", "R"),
    "width_m": _length("width|platums", "W"),
    "scenario": _pattern(
        rf"(?:{_SCENARIO})[ _:=-]+([^\W_]+)"
        rf"|([^\W_]|\d\d)\.?[ _-]+(?:{_SCENARIO})(?![ _:=-]+[^\W_]{{1,2}}(?![^\W_]))"
    ),
    "project": _pattern(r"(?:project|projekts) ?[:=] ?(.+)"),
}
_PERMANENT = {True: _pattern(r"permanent|past[āa]v[īi]g\w{1,3}"), False: _pattern("temporary|temp|pagaidu")}
_CRS = _pattern(r"EPSG[ _:-]*(\d{4,5})")
_TURBINES = r"turbines?|turb[īi]n(?:a|as|u)|wtgs?|ves|wea"
_SITES = r"pads?|hardstands?|cranes?|laukum[si]|foundations?|pamat[si]"
_OTHER_WORKS = r"roads?|tracks?|access|(?:pieved)?ce[ļl][šsi]|cables?|kabe[ļl]\w*|substation|apak[šs]stacija"
_LAYOUT = r"layout|izvietojums|footprints?|kont[ūu]ras|clearings?|atme[žz]o\w*"
_WORKS = _pattern(f"{_TURBINES}|{_SITES}|{_OTHER_WORKS}|{_LAYOUT}")
# Such a name may also hold a word of the works: `Turbine buffer`, `Existing roads`.
_NO_WORKS = _pattern(r"boundar\w+|robe[žz]\w+|rotor\w*|buffers?|bufer\w+|zon[ae]s?|aizsargjosl\w+|existing|eso[šs]\w+")


@cache
def _labels() -> Labels:
    return Labels(FOOTPRINTS.columns)


def column_of(label: str) -> str | None:
    """The column that an attribute names, unless it adds a unit, which is left to the reader of headers."""
    column = _labels().column(label)
    return column.name if column and column.name not in ("geometry", "objectid", "area_ha") else None


def stated_in(name: str, *only: str) -> dict[str, Any]:
    """The values that a name gives, by column."""
    found: dict[str, Any] = {}
    for column, pattern in _STATEMENTS.items():
        if match := pattern.search(name):
            value = next(filter(None, match.groups())).strip()
            found[column] = float(value.replace(",", ".")) if column.endswith("_m") else value
    if len(marks := [mark for mark, pattern in _PERMANENT.items() if pattern.search(name)]) == 1:
        found["permanent"] = marks[0]
    spaced = f" {' '.join(words(name))} "
    for column in ("land_use", "soil"):
        for option in FOOTPRINTS.column(column).options:
            if any(f" {' '.join(words(label))} " in spaced for label in (option.en, option.lv, *option.aliases)):
                found[column] = option.code
    return {column: value for column, value in found.items() if not only or column in only}


def stated_crs(name: str) -> str | None:
    return f"EPSG:{found[1]}" if (found := _CRS.search(name)) else None


def is_turbine(names: tuple[str, ...]) -> bool:
    """Whether the names speak of turbines, and not of their pads."""
    text = " ".join(names)
    return bool(_pattern(_TURBINES).search(text)) and not _pattern(f"{_SITES}|{_OTHER_WORKS}").search(text)


def is_site(names: tuple[str, ...]) -> bool:
    """Tell whether the names speak of a pad or a foundation, and not of a road or a cable."""
    text = " ".join(names)
    return bool(_pattern(_SITES).search(text)) and not _pattern(_OTHER_WORKS).search(text)


def is_works(names: tuple[str, ...]) -> bool | None:
    """Whether the names say that this is built on, or None where they say nothing."""
    if any(map(_NO_WORKS.search, names)):
        return False
    return True if any(_WORKS.search(name) or TURBINE_LABEL.match(name) for name in names) else None


def project_in(name: str) -> str:
    """`Park` from `Park turbines variant A`."""
    for pattern in (_CRS, _WORKS, *_PERMANENT.values(), *_STATEMENTS.values()):
        name = pattern.sub("", name)
    return " ".join(name.split()).strip(" _-,.")
