"""What a release records in English and in code, as a report says it in either language.

`common.toml` and each method's `wording.toml` hold `terms` (the parts of a factor's key), `units` and `sources`.
"""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Literal

from pipelines.reports.document import Language
from pipelines.tables.catalog import METHODS_PACKAGE, list_method_folders

Kind = Literal["terms", "units", "sources"]

_NUMBER = r"\d+(?:[.\-][\dA-Z]+)*[a-z]?"
_PLACE = re.compile(
    rf",? (?:(?P<kind>vol\.|p\.|tables?|section|equation|annex|point|figure|note) (?P<first>{_NUMBER}|[IVX]+\b)"
    rf"(?: (?P<joint>and|to) (?P<last>{_NUMBER}))?|(?P<bare>\d{{4}}(?=[,:;]|$)|\d\.[A-Z](?:\.\d)?))"
)
_LATVIAN_PLACES = {
    "vol.": "sējums",
    "p.": "lpp.",
    "table": "tabula",
    "tables": "tabula",
    "section": "nodaļa",
    "equation": "vienādojums",
    "annex": "pielikums",
    "point": "punkts",
    "figure": "attēls",
    "note": "piezīme",
}


@cache
def read_entries(kind: Kind) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    of_methods = (files(f"{METHODS_PACKAGE}.{folder}") / "wording.toml" for folder in list_method_folders())
    for file in (files(__name__) / "common.toml", *of_methods):
        if file.is_file():
            found |= tomllib.loads(file.read_text(encoding="utf-8")).get(kind, {})
    return found


def find_words(kind: Kind, key: str, language: Language) -> str | None:
    words = read_entries(kind).get(key)
    return words[language == "lv"] if words else None


def shorten_citation(source: str, language: Language) -> str | None:
    """Return the work and the place in it, without the remarks that follow. None if the work is not known."""
    opening = max((known for known in read_entries("sources") if source.startswith(known)), key=len, default=None)
    if opening is None:
        return None
    parts, at = [read_entries("sources")[opening][language == "lv"]], len(opening)
    while place := _PLACE.match(source, at):
        at = place.end()
        if language == "en" or place["bare"]:
            parts.append(place[0].lstrip(", "))
        else:
            last = f"{' un ' if place['joint'] == 'and' else '–'}{place['last']}." if place["last"] else ""
            parts.append(f"{place['first']}.{last} {_LATVIAN_PLACES[place['kind']]}")
    return ", ".join(parts)
