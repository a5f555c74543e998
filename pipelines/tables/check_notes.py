"""Which of staff's notes explains a flag, a warning or an assumed factor. A run and `status` must agree on that."""

import hashlib
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

Record = Mapping[str, Any]
# A note may have been typed from a figure printed to seven digits.
_SAME_WITHIN = 1e-6
_FIGURES_AND_QUOTES = re.compile(r'\d+(?:\.\d+)?|"[^"]*"|“[^”]*”')


@dataclass(frozen=True)
class Finding:
    """What a note can be about, in the columns of `check_notes`."""

    check_name: str
    category: str | None = None
    item: str | None = None
    year: int | None = None
    value: float | None = None
    compared_with: float | None = None
    detail: str | None = None


def describe_check(check: Record) -> Finding:
    return Finding(*(check[name] for name in ("check_name", "category", "item", "year", "value", "compared_with")))


def describe_warning(problem: Record) -> Finding:
    """Identify a warning by its code, and by the figures and quoted words in it, so that its wording may change."""
    said = [problem["field"] or "", *_FIGURES_AND_QUOTES.findall(problem["message"])]
    checksum = hashlib.sha256("|".join(said).encode()).hexdigest()[:8]
    code, whose = problem.get("code") or "warning", problem["entity"] or problem["file"]
    return Finding(code, problem["method"], whose, problem["year"], detail=f"id-{checksum}")


def describe_factor(table: str, key: str, row: Record) -> Finding:
    return Finding(table, item=key, value=row.get("value"), detail=None if "value" in row else row.get("waste_type"))


def _place(found: Record) -> tuple[object, ...]:
    """Excel drops the leading zero of a waste code, and a CSV's reader tidies spaces."""
    texts = (" ".join((found[name] or "").casefold().split()) for name in ("check_name", "category", "item"))
    return *(text.lstrip("0'") for text in texts), found["year"]


def _is_same(noted: float | None, now: float | None) -> bool:
    return noted == now if noted is None or now is None else math.isclose(noted, now, rel_tol=_SAME_WITHIN)


class Notes:
    """The signed rows of `check_notes`."""

    def __init__(self, rows: Iterable[Record]) -> None:
        self.signed = [row for row in rows if row["checked_by"]]
        self._by_place = defaultdict(list)
        for row in self.signed:
            self._by_place[_place(row)].append(row)

    def list_about(self, finding: Finding) -> list[Record]:
        """List the notes about the same thing, whatever its figure was then."""
        return self._by_place.get(_place(vars(finding)), [])

    def find(self, finding: Finding) -> Record | None:
        """Find the note that was written for this very figure."""
        for note in self.list_about(finding):
            same_other = note["compared_with"] is None or _is_same(note["compared_with"], finding.compared_with)
            if same_other and _is_same(note["value"], finding.value) and note["detail"] == finding.detail:
                return note
        return None

    def find_for_warning(self, problem: Record) -> Record | None:
        """Find the note that acknowledges a warning. No note ends an error."""
        return self.find(describe_warning(problem)) if self.signed and problem["severity"] == "warning" else None
