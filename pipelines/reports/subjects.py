"""Who gets a report, and under what file name."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from pipelines.reports.composer import in_order
from pipelines.reports.method_report import find_report
from pipelines.reports.reader import Reader
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.tables.catalog import all_methods
from pipelines.tables.common import SUBMISSIONS
from pipelines.tables.views import EMISSION_TOTALS

_LONGEST_SLUG = 48


@dataclass(frozen=True)
class Subject:
    """An entity under one method. Methods overlap, so a name that two of them share gets two reports."""

    method: str
    entity: str
    stem: str
    has_results: bool
    has_rejections: bool


def slug(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode("ascii").lower()
    return "-".join(re.findall("[a-z0-9]+", letters))[:_LONGEST_SLUG].strip("-")


def file_stems(pairs: Sequence[tuple[str, str]]) -> list[str]:
    """Name each subject's files.

    The method leads, so no name is one that Windows reserves. No slug has the `_` that sets a hash apart.
    """
    plain = [f"{slug(method)}-{slug(entity)}".strip("-") for method, entity in pairs]
    uses = Counter(plain)
    return [
        stem if uses[stem] == 1 and slug(pair[1]) else f"{stem}_{hashlib.sha256(ascii(pair).encode()).hexdigest()[:10]}"
        for stem, pair in zip(plain, pairs, strict=True)
    ]


def subjects(release: Reader) -> list[Subject]:
    def pairs(rows: Sequence[dict]) -> set[tuple[str, str]]:
        return {(row["method"], row["entity"]) for row in rows}

    refused = pairs(release.rows_if_any(SUBMISSIONS, accepted=False))
    # Of a rejected submitter, a table that is not sent by year (its region, say) may be all that was accepted.
    accepted = [
        row
        for row in release.rows_if_any(SUBMISSIONS, accepted=True)
        if row["year"] is not None or (row["method"], row["entity"]) not in refused
    ]
    # A plant that exists only in a plan is in the plan's report.
    apart = {(method, name) for method in all_methods() for name in find_report(method).reported_apart(release)}
    totals = [row for row in release.rows_if_any(EMISSION_TOTALS) if (row["method"], row["scenario"]) not in apart]
    published = pairs(totals) | pairs(accepted)
    # The national methods share one report: that of the first.
    national = [name for name, method in all_methods().items() if method.national]
    published = {(national[0] if method in national else method, entity) for method, entity in published}
    methods = in_order(METHOD_NAME, sorted(method for method, _ in published | refused))
    everyone = sorted(published | refused, key=lambda pair: (methods.index(pair[0]), slug(pair[1]), pair[1]))
    return [
        Subject(*pair, stem, pair in published, pair in refused)
        for pair, stem in zip(everyone, file_stems(everyone), strict=True)
    ]
