"""Finding the code that a user's word stands for."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold, languages, nearest, tidy, words
from pipelines.intake.problems import quoted
from pipelines.intake.words import SHIPPED, Words
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import CodeList, Column, Option
from pipelines.tables.reading import READING_WORDS

_WASTE_CODE = re.compile(r"(\d{1,2})[ .-]?(\d\d)[ .-]?(\d\d) ?\*?(?: [-–:]? ?[^\W\d].*)?")
_DESCRIBED = re.compile(r"([A-Z]\d{1,2}[A-Z]?)(?: [-–—] |: | )([^\W\d]{3}\D*)")
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_CODE_AND_NAME = re.compile(r"(\S+?)(?: [-–—] |: | )(.+)")


class Codes:
    """One column's valid values, by code, name or alias."""

    def __init__(self, options: Iterable[Option], words: Words | None = None) -> None:
        self.options, self._words = tuple(options), words or Words(())
        self._exact = {option.code for option in self.options}
        self._found: dict[str, str | None] = {}
        self._folded: dict[str, set[str]] = {}
        # A code outranks another entry's name, and a name another entry's alias.
        for rank in range(3):
            level: dict[str, set[str]] = {}
            for option in self.options:
                for name in ((option.code,), (option.en, option.lv, label(option)), option.aliases)[rank]:
                    if key := fold(name):
                        level.setdefault(key, set()).add(option.code)
            self._folded = level | self._folded

    def find(self, text: str) -> str | None:
        if text not in self._found:
            answer = self._words.answer("value", text)
            is_answered = answer and answer.means in self._exact
            self._found[text] = answer.means if answer and is_answered else self._search(text) or self._everyday(text)
        return self._found[text]

    def origin(self, text: str) -> str | None:
        """The seed or reference file by whose words the text was found, if its code list alone does not know it."""
        answer = self._words.answer("value", text)
        return answer.origin if answer else None if self._search(text) else SHIPPED

    def _everyday(self, text: str) -> str | None:
        """A name from an invoice: `DD`, or any name among brands and grades, as in `Neste Futura D (ziemas)`."""

        def named(name: str) -> str | None:
            said = (one.means for one in self._words.match_exactly("value", name) if one.means in self._exact)
            return self._one(name) or next(said, None)

        rest = self._words.besides("value", text, "grade")
        if re.match(r"-\d", text) or len(set(rest)) < len(rest):
            return None
        each = set(map(named, rest)) or set(map(named, words(text))) - {None}
        return named(text) or named(" ".join(rest)) or (each.pop() if len(each) == 1 else None)

    def _one(self, text: str) -> str | None:
        text = tidy(text)
        if text in self._exact:
            return text
        if re.match(r"-\d", text):
            return None
        codes = self._folded.get(fold(text), ())
        return next(iter(codes)) if len(codes) == 1 else None

    def _search(self, text: str) -> str | None:
        if code := self._one(text):
            return code
        line = tidy(text).lstrip("'")
        if whole := re.fullmatch(r"(\d+)[.,]0+", line):
            return self._search(whole[1])
        if (digits := _WASTE_CODE.fullmatch(line)) and (code := "".join(digits.groups()).zfill(6)) in self._exact:
            return code
        if (described := _DESCRIBED.fullmatch(line)) and not self._one(described[2]):
            return self._one(described[1])
        pairs = (match.groups() for pattern in (_BRACKETED, _CODE_AND_NAME) if (match := pattern.fullmatch(line)))
        for parts in (languages(text), *pairs):
            # Every part must say the same: "diesel (bio)" is not diesel, and "kg/t" is not kg.
            if len(codes := {self._one(part) for part in parts}) == 1 and None not in codes:
                return codes.pop()
        return None

    def name(self, code: str, language: str) -> str:
        """Say what a code is called in `en` or `lv`. A number, such as a waste's, is kept before its name."""
        option = next((one for one in self.options if one.code == code), Option(code, "", ""))
        name: str = getattr(option, language) or option.en or option.lv
        return f"{code} {name}".strip() if code.isdigit() or not name else name

    def read(self, text: str) -> str:
        if (code := self.find(text)) is None:
            raise self.unknown(text)
        return code

    def unknown(self, text: str) -> Unreadable:
        names = {key: min(codes) for key, codes in self._folded.items()}
        close = sorted(self._folded.get(fold(text), ())) or nearest(text, names)
        offered = close or [option.code for option in self.options[:12]]
        latvian = {option.code: option.lv or option.code for option in self.options}
        more = ", ..." if not close and len(self.options) > 12 else "."
        en, lv = ("The nearest are", "Tuvākās ir") if close else ("Choose from", "Izvēlieties no")
        return Unreadable(
            f"{quoted(text)} is not a known value. {en}: {', '.join(offered)}{more}",
            f"{quoted(text)} nav zināma vērtība. {lv}: {'; '.join(latvian[code] for code in offered)}{more}",
            "value_unknown",
        )


def label(option: Option) -> str:
    """How a form shows a code: in Latvian and in English."""
    return " / ".join(dict.fromkeys(name for name in (option.lv, option.en) if name)) or option.code


class Vocabulary:
    """The code lists, unit sizes and words of one run. `answers` are those for one submitter or folder."""

    def __init__(self, seeds: Mapping[str, pl.DataFrame], answers: Iterable[Mapping[str, Any]] = ()) -> None:
        self.seeds = seeds
        self.said = seeds[READING_WORDS.name].to_dicts() if READING_WORDS.name in seeds else []
        self.words = Words([*answers, *(row for row in self.said if row["submitter"] is None)])
        self.lists = {name: _options(seeds[name]) for name in tables_of(CodeList) if name in seeds}
        units = seeds["units"].select("code", "size", "unit").iter_rows()
        self.sizes: dict[str, tuple[float, str]] = {code: (size, base) for code, size, base in units}
        self.code_units: dict[tuple[str, object], str] = {
            (name, code): unit for name in self.lists for code, unit in seeds[name].select("code", "unit").iter_rows()
        }
        self.fingerprint = hashlib.sha256(
            repr((self.lists, self.sizes, self.code_units, self.said)).encode()
        ).hexdigest()
        self.units = Codes(self.lists["units"])
        self._codes: dict[tuple[object, ...], Codes] = {}

    def codes(self, column: Column) -> Codes:
        key = (id(column.options), column.code_lists)  # Declarations live as long as the program.
        if key not in self._codes:
            listed = (option for name in column.code_lists for option in self.lists.get(name, ()))
            self._codes[key] = Codes((*column.options, *listed), self.words)
        return self._codes[key]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vocabulary) and other.fingerprint == self.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


def _options(frame: pl.DataFrame) -> tuple[Option, ...]:
    return tuple(
        Option(code, en or "", lv or "", tuple(aliases.split("|")) if aliases else ())
        for code, en, lv, aliases in frame.select("code", "name_en", "name_lv", "aliases").iter_rows()
    )
