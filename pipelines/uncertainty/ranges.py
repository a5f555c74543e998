"""The 95% range of a sum or of a trend, unless factors that were held fixed dominate it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from pipelines.methods.kit import PERCENT
from pipelines.uncertainty.distributions import Values
from pipelines.uncertainty.sensitivity import Sensitivity

DIGITS = 8
MOST_NAMED = 5
SHARE_NAMED = 0.8


class Range(NamedTuple):
    low: float | None = None
    high: float | None = None
    fixed: str | None = None


def tabulate_ranges(ranges: Iterable[Range]) -> pl.DataFrame:
    return pl.DataFrame([*ranges], schema={"low": pl.Float64, "high": pl.Float64, "fixed": pl.String}, orient="row")


@dataclass(frozen=True)
class Ranger:
    """Figures are given as the positions that add up to them."""

    outcomes: Values
    sensitivity: Sensitivity

    def of_sum(self, parts: Sequence[int], published: float) -> Range:
        return self._range(*self._added(parts), published)

    def of_trend(self, parts: Sequence[int], base_parts: Sequence[int], published: float) -> Range:
        """In percent of the base year. Both years take each draw's factors, so what scales both cancels out."""
        (latest, shifts), (base, base_shifts) = self._added(parts), self._added(base_parts)
        if not (base > 0).all():
            return Range()
        ratio = latest / base
        return self._range(PERCENT * (ratio - 1), PERCENT * (shifts - ratio[0] * base_shifts) / base[0], published)

    def _added(self, parts: Sequence[int]) -> tuple[Values, Values]:
        return self.outcomes[[*parts]].sum(axis=0), self.sensitivity.shifts[[*parts]].sum(axis=0)

    def _range(self, drawn: Values, shifts: Values, published: float) -> Range:
        if fixed := self._dominant(np.where(abs(shifts) > 10**-DIGITS * max(1, abs(published)), shifts**2, 0)):
            return Range(fixed=fixed)
        low, high = (_settle(end, published) for end in np.percentile(drawn[1:], [2.5, 97.5]))
        return Range(low, high)

    def _dominant(self, variances: Values) -> str | None:
        """The largest of the fixed factors, if together they outweigh those that have a range."""
        fixed = np.where(self.sensitivity.is_fixed, variances, 0)
        if 2 * fixed.sum() <= variances.sum():
            return None
        shares = (fixed / fixed.sum()).round(DIGITS)  # So that equal factors keep their order on every machine.
        order = np.argsort(-shares, kind="stable")
        needed = int(np.searchsorted(shares[order].cumsum(), SHARE_NAMED)) + 1
        return "; ".join(self.sensitivity.names[at] for at in order[: min(needed, MOST_NAMED)])


def _settle(end: float, published: float) -> float:
    """Round off a float's last bits, which must not open a range or put the published total outside one."""
    is_published = math.isclose(end, published, rel_tol=10 ** (1 - DIGITS), abs_tol=1e-9)
    return published if is_published else float(f"{end:.{DIGITS}g}")
