"""From an actual year and a few target years to a row for every year."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pipelines.methods.kit import link, note_default, stack, total
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.plans.scenarios import OWNER, YEAR, tabulate_lineages
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.methods.waste.tables.plans import STRAIGHT_LINES
from pipelines.tables.common import ACTUAL

ANCHOR = pl.col("anchor_year")


@dataclass(frozen=True)
class Horizon:
    scenarios: pl.DataFrame
    spans: pl.DataFrame


def find_sources(targets: pl.DataFrame, horizon: Horizon) -> pl.DataFrame:
    """Add to each span the `source` of its targets: the nearest scenario of its lineage that gives any, else null."""
    lineages = tabulate_lineages(dict(horizon.scenarios.select("scenario", "baseline").iter_rows()))
    givers = link(lineages, targets.select("organization", source="scenario").unique(), ["source"], "inner")
    return link(horizon.spans, givers.sort("depth").unique(OWNER, keep="first").drop("depth"), OWNER)


def _weigh_anchors(targets: pl.DataFrame, horizon: Horizon) -> pl.DataFrame:
    """Give each year the `weight` of the start or target year on either side of it. Past the last, that has all."""
    spans = find_sources(targets, horizon)
    years = targets.select("organization", source="scenario", anchor_year="year").unique()
    before, after = pl.col("before"), pl.col("after")
    return (
        stack(
            spans.with_columns(source=pl.lit(ACTUAL), anchor_year="start_year"),
            link(spans, years, ["organization", "source"], "inner"),
        )
        .sort(*OWNER, "anchor_year")
        .with_columns(before=ANCHOR.shift().over(OWNER), after=ANCHOR.shift(-1).over(OWNER))
        .with_columns(
            year=pl.int_ranges(
                before.fill_null(ANCHOR) + 1, pl.min_horizontal(after, pl.col("until_year") + 1), dtype=pl.Int32
            )
        )
        .explode("year", empty_as_null=False)
        .with_columns(
            weight=pl.when(YEAR < ANCHOR)
            .then((YEAR - before) / (ANCHOR - before))
            .otherwise((after - YEAR) / (after - ANCHOR))
            .fill_null(1)
        )
        .select("draw", "trace", *REPORT, "source", "anchor_year", "weight")
    )


def expand(
    actual: pl.DataFrame, targets: pl.DataFrame, horizon: Horizon, labels: Sequence[str], amounts: Sequence[str]
) -> pl.DataFrame:
    """Expand a table over each span. A year is a weighted sum of two whole tables, so a row left out goes to zero."""
    given = stack(actual.filter(IS_ACTUAL), targets).select(
        "draw", "trace", "organization", *labels, *amounts, source="scenario", anchor_year="year"
    )
    given = note_default(given, STRAIGHT_LINES)
    rows = link(_weigh_anchors(targets, horizon), given, ["organization", "source", "anchor_year"], "inner")
    weighted = rows.with_columns(pl.col(name) * pl.col("weight") for name in amounts)
    return total(weighted, [*REPORT, *labels], *amounts)
