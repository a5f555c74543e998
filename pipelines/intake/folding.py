"""Comparing words as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

_INVISIBLE = (*map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\x7f"), *range(9), *range(14, 28))
_PLAIN = dict.fromkeys(_INVISIBLE) | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
# A point between digits is kept, so that 1.1 is not 11.
_WORD = re.compile(r"(?:[^\W_]|(?<=\d)\.(?=\d))+|[%<>+]")
_LANGUAGES = re.compile(r"\s+[/|]\s+|\s*[\r\n]+\s*")


@lru_cache(maxsize=65536)
def tidy(text: str) -> str:
    """The text with single spaces, composed letters and no invisible characters."""
    return " ".join(unicodedata.normalize("NFC", text.translate(_PLAIN)).split())


@lru_cache(maxsize=65536)
def words(text: str) -> tuple[str, ...]:
    """The words in lower case, without diacritics or punctuation."""
    letters = unicodedata.normalize("NFKD", text.translate(_PLAIN)).casefold()
    return tuple(_WORD.findall("".join(letter for letter in letters if not unicodedata.combining(letter))))


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """A key that is the same in any case, spacing and punctuation, with or without diacritics."""
    return "".join(words(text))


def languages(text: str) -> list[str]:
    """The halves of a bilingual label such as `Gads / Year`, or the text alone."""
    parts = _LANGUAGES.split(text.strip())
    return parts if len(parts) > 1 else text.split("/")


def nearest(text: str, names: Mapping[str, str], count: int = 3, cutoff: float = 0.5) -> list[str]:
    """The values of `names` whose folded keys are most like the text."""
    close = difflib.get_close_matches(fold(text)[:80], names, count * 3, cutoff)
    return list(dict.fromkeys(names[key] for key in close))[:count]
