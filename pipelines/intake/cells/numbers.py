"""Numbers as they are typed: decimal commas or points, spaced thousands, percent signs."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import tidy
from pipelines.intake.problems import quoted

_PLAIN = re.compile(r"[+-]?(\d+|\d{1,3}([ '’]\d{3})+|(?=[.,]\d))(?P<mark>[.,])?(?(mark)\d*)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[.,])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}", re.ASCII)
_ACCOUNTING = re.compile(r"(\d[\d .,]*(?<=\d))-|\((\d[\d .,]*)\)")
_UNCERTAIN = re.compile(r"\(?([^()]*?\d) ?%? ?\(?(?:±|\+/?[-−]) ?\d[\d.,]*\)?(.*?)(?: ?\(k ?= ?2\))?")


def without_uncertainty(text: str) -> str:
    """A laboratory's `86,2 ± 1,3` or `(42,7 ± 0,6) MJ/kg`, as its result and any unit."""
    found = _UNCERTAIN.fullmatch(tidy(text)) if "±" in text or "+" in text else None
    return found[1] + found[2] if found else text


@dataclass(frozen=True)
class Notation:
    """What the rest of a table says about its numbers. It settles `1,234` and `1.234`."""

    decimal: frozenset[str] = frozenset()
    grouping: frozenset[str] = frozenset()
    delimiter: str = ""

    @classmethod
    def of(cls, texts: Iterable[str], delimiter: str = "") -> "Notation":
        decimal, grouping = set(), set()
        for text in texts:
            text = _bare(without_uncertainty(text)).removesuffix("%").rstrip()
            if _EITHER.fullmatch(text):
                continue
            if grouped := _GROUPED.fullmatch(text):
                grouping.add(grouped["group"])
                decimal.add("." if grouped["group"] == "," else ",")
            elif (plain := _PLAIN.fullmatch(text)) and plain["mark"] and not text.endswith("."):
                decimal.add(plain["mark"])
        return cls(frozenset(decimal), frozenset(grouping), delimiter)

    def is_decimal(self, mark: str) -> bool | None:
        """Whether a mark before three last digits is a decimal mark. None where nothing tells."""
        if self.decimal == {mark}:
            return True
        if len(self.decimal) == 1:
            return False if mark in self.grouping or mark == self.delimiter else None
        if self.decimal:
            return None
        # Excel writes semicolons where the comma is decimal. Elsewhere, neither language groups with a point.
        return True if mark == ("," if self.delimiter == ";" else ".") else None

    def is_guess(self, text: str) -> bool:
        """True where only custom, and no other number in the table, says how to read the text."""
        return not self.decimal and self.delimiter != "," and bool(_EITHER.fullmatch(_bare(text)))


def _bare(text: str) -> str:
    bare = tidy(text).lstrip("'").replace("\u2212", "-")
    negative = _ACCOUNTING.fullmatch(bare) if bare.endswith(("-", ")")) else None
    return f"-{negative[1] or negative[2]}" if negative else bare


def parse_number(text: str, notation: Notation) -> float:
    bare = _bare(text)
    if either := _EITHER.fullmatch(bare):
        mark = either["mark"]
        decimal = notation.is_decimal(mark)
        if decimal is None:
            whole, part = bare.replace(mark, ""), bare.rstrip("0").rstrip(mark) if bare.endswith("0") else bare + "0"
            raise Unreadable(
                f"{quoted(text)} is ambiguous: the mark may separate thousands or decimals. Write {whole} or {part}.",
                f"{quoted(text)} nav viennozīmīgs: zīme var atdalīt tūkstošus vai decimāldaļu. "
                f"Rakstiet {whole} vai {part}.",
                "number_ambiguous",
            )
        bare = bare if decimal else bare.replace(mark, "")
    elif grouped := _GROUPED.fullmatch(bare):
        bare = bare.replace(grouped["group"], "")
    elif not _PLAIN.fullmatch(bare):
        raise not_a_number(text)
    number = float(re.sub("[ '’]", "", bare).replace(",", "."))
    if not math.isfinite(number):
        raise not_a_number(text)
    return number


def not_a_number(value: object) -> Unreadable:
    return Unreadable(
        f"{quoted(value)} is not a number. Write one number, such as 1234.5.",
        f"{quoted(value)} nav skaitlis. Ierakstiet vienu skaitli, piemēram, 1234,5.",
        "not_a_number",
    )
