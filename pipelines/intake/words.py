"""What words mean, by the seed `reading_words`: those that are shipped, and the staff's answers."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from pipelines.intake.folding import fold, words
from pipelines.tables.reading import ANSWERS_FILE

SHIPPED = "seed"
_SIGNS = str.maketrans({"€": " eur ", "$": " usd ", "#": " nr "})
_LETTER = re.compile(r"[^\W\d]|[€$#+]")


class Word(NamedTuple):
    means: str
    tables: tuple[str, ...]
    origin: str
    """`seed`, or the reference file."""

    def holds_in(self, table: str) -> bool:
        return not table or not self.tables or table in self.tables


def rank_answer(row: Mapping[str, Any]) -> tuple[bool, ...]:
    """Sort staff's answers for one submitter first, then theirs for all, then a folder's, then what is shipped."""
    return row["origin"] == SHIPPED, row["origin"].endswith(ANSWERS_FILE), row["submitter"] is None


class Words:
    """`part` says where a text stands: column, value, title, format or hint. `table` picks the rows that are for it."""

    def __init__(self, rows: Iterable[Mapping[str, Any]]) -> None:
        self._whole: dict[tuple[str, str], list[Word]] = defaultdict(list)
        self._phrases: dict[tuple[str, str], list[tuple[str, bool, Word]]] = defaultdict(list)
        rows = list(rows)
        shipped = [row for row in rows if row["origin"] == SHIPPED]
        self.has_answers = len(shipped) < len(rows)
        self.shipped: Words = Words(shipped) if self.has_answers else self
        for row in sorted(rows, key=rank_answer):
            word = Word(row["means"], tuple(filter(None, (row["tables"] or "").split("|"))), row["origin"])
            for phrase in row["text"].split("|"):
                key = _key(phrase)
                self._whole[row["part"], key].append(word)
                self._phrases[row["part"], key[:1]].append((key, phrase.endswith("*"), word))
        self._spans = lru_cache(maxsize=65536)(self._find)

    def match_exactly(self, part: str, text: str, table: str = "") -> list[Word]:
        """What the text means as a whole. The first counts most."""
        return [one for one in self._whole.get((part, _key(text)), ()) if one.holds_in(table)]

    def answer(self, part: str, text: str, table: str = "") -> Word | None:
        """What staff have said of this very text."""
        found = self.match_exactly(part, text, table) if self.has_answers else []
        return found[0] if found and found[0].origin != SHIPPED else None

    def meanings(self, part: str, text: str, table: str = "") -> dict[str, list[range]]:
        """What any of the text's words mean, and which words those are. An answer leaves no other meaning."""
        return self._spans(part, text, table) if self.has_answers or _LETTER.search(text) else {}

    def besides(self, part: str, text: str, *means: str, table: str = "") -> list[str]:
        """The text's words that have none of these meanings."""
        found = self.meanings(part, text, table)
        taken = {at for one in means for span in found.get(one, ()) for at in span}
        return [word for at, word in enumerate(words(text.translate(_SIGNS))) if at not in taken]

    def opens_with(self, part: str, text: str, *means: str) -> bool:
        found = self.meanings(part, text)
        return any(span.start == 0 for one in means for span in found.get(one, ()))

    def ending(self, part: str, text: str, means: Iterable[str], table: str = "") -> str | None:
        """Which of these meanings the text's last words have, less any filler. A lone letter must be all of it."""
        found, said = self.meanings(part, text, table), words(text.translate(_SIGNS))
        fillers = {at for span in found.get("filler", ()) for at in span}
        ends = {len(said), max((at + 1 for at in range(len(said)) if at not in fillers), default=0)}
        spans = [(span, one) for one in means for span in found.get(one, ()) if span.stop in ends]
        fitting = [(len(span), one) for span, one in spans if span.start == 0 or len("".join(said[span.start :])) > 1]
        return max(fitting, key=lambda one: one[0])[1] if fitting else None

    def _find(self, part: str, text: str, table: str) -> dict[str, list[range]]:
        said = words(text.translate(_SIGNS))
        if answer := self.answer(part, text, table):
            return {answer.means: [range(len(said))]}
        found: dict[str, list[range]] = {}
        for first in range(len(said)):
            ahead = said[first : first + 12]
            tail = "".join(ahead)
            for key, is_stem, word in self._phrases.get((part, tail[:1]), ()):
                if tail.startswith(key) and word.holds_in(table):
                    count = next(n for n in range(1, 13) if len("".join(ahead[:n])) >= len(key))
                    if is_stem or "".join(ahead[:count]) == key:
                        found.setdefault(word.means, []).append(range(first, first + count))
        return found


def _key(text: str) -> str:
    return fold(text.translate(_SIGNS))
