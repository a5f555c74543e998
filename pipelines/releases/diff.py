"""Which figures differ between two releases, and how much of each change is due to each cause."""

from collections.abc import Callable, Sequence

import polars as pl

from pipelines.methods.kit import PERCENT, total
from pipelines.releases.causes import CAUSES, Steps, read_published, walk_between
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release
from pipelines.tables.catalog import all_methods
from pipelines.tables.release import SAME_WITHIN

SUBMISSION = ["method", "entity", "year"]
FIGURE = [*SUBMISSION, "scenario", "source", "measure"]
PARTS = [f"{cause}_t" for cause in (*CAUSES, "code")]
_CHANGE = pl.col("new_t").fill_null(0) - pl.col("old_t").fill_null(0)


def compare_submissions(old: Release, new: Release) -> pl.DataFrame:
    """List the submissions that came, went, or were accepted in only one of the two."""
    before, after = (read_published(release, "submissions").select(*SUBMISSION, "accepted") for release in (old, new))
    was, now = pl.col("accepted"), pl.col("accepted_now")
    status = (
        pl.when(now.is_null())
        .then(pl.lit("withdrawn"))
        .when(~now & was.fill_null(True))
        .then(pl.lit("newly rejected"))
        .when(now & was.is_null())
        .then(pl.lit("added"))
        .when(now & ~was)
        .then(pl.lit("newly accepted"))
    )
    both = before.join(after, on=SUBMISSION, how="full", coalesce=True, nulls_equal=True, suffix="_now")
    return both.select(*SUBMISSION, status=status).drop_nulls("status")


def _sum_tonnes(emissions: pl.DataFrame, key: Sequence[str], name: str) -> pl.DataFrame:
    gas = pl.when(gas="NH3").then(pl.lit("NH3")).otherwise(pl.lit("CO2e"))
    rows = emissions.with_columns(measure=gas + pl.when("memo").then(pl.lit(" memo")).otherwise(pl.lit("")))
    return total(rows.select(*key, pl.coalesce("co2e_t", "mass_t").alias(name)), key, name)


def _split_by_cause(steps: Steps, key: Sequence[str]) -> pl.DataFrame:
    names = [f"step_{position}" for position in range(len(steps))]
    sums = [_sum_tonnes(emissions, key, name) for name, (_, emissions) in zip(names, steps, strict=True)]
    wide = pl.concat([figures.select(key) for figures in sums]).unique()
    for figures in sums:
        wide = wide.join(figures, on=key, how="left", nulls_equal=True)
    parts = dict.fromkeys(PARTS, pl.lit(0.0))
    for (cause, _), before, after in zip(steps[1:], names, names[1:], strict=False):
        parts[f"{cause}_t"] += pl.col(after).fill_null(0) - pl.col(before).fill_null(0)
    return wide.select(*key, old_t=names[0], new_t=names[-1], **parts)


def list_moved(steps: Steps, key: Sequence[str], changed_submissions: pl.DataFrame) -> pl.DataFrame:
    """List the figures that moved, summed by a `key` that starts with the submission, with each cause's part."""
    noise = SAME_WITHIN * pl.max_horizontal(pl.col("old_t", "new_t").abs())
    yearless = changed_submissions.filter(pl.col("year").is_null()).select("method", "entity", all_years="status")
    one_sided = pl.col("old_t").is_null() | pl.col("new_t").is_null()
    # A submitter who arrives or leaves does so whole, whatever else changed at the same time.
    is_national = pl.col("method").is_in([name for name, method in all_methods().items() if method.national])
    whole = pl.col("status").is_in(["added", "withdrawn"]) & one_sided & ~is_national
    return (
        _split_by_cause(steps, key)
        .filter(pl.col("old_t").is_not_null() | pl.col("new_t").is_not_null())
        .filter(pl.any_horizontal(pl.col(PARTS).abs() > noise))
        .join(changed_submissions, on=SUBMISSION, how="left")
        .join(yearless, on=["method", "entity"], how="left")
        .with_columns(
            change_t=_CHANGE, status=pl.coalesce("status", pl.when(one_sided).then("all_years"), pl.lit("changed"))
        )
        .with_columns(
            pl.when(whole).then(_CHANGE if part == "submitted_data_t" else 0.0).otherwise(part).alias(part)
            for part in PARTS
        )
    )


def diff(
    folder: DataFolder, old: Release, new: Release, on_step: Callable[[str], None] = lambda cause: None
) -> pl.DataFrame:
    """List each figure that moved, and each submission that came, went or was rejected."""
    submissions = compare_submissions(old, new)
    figures = list_moved(walk_between(folder, old, new, on_step), FIGURE, submissions)
    listed = figures.select(*SUBMISSION, "status")
    shown = pl.concat([listed, listed.with_columns(year=None)], how="vertical_relaxed")
    without_figures = submissions.join(shown, on=[*SUBMISSION, "status"], how="anti", nulls_equal=True)
    rows = pl.concat([figures, without_figures], how="diagonal").with_columns(pl.col("change_t", *PARTS).fill_null(0))
    return rows.select(*FIGURE, "status", "old_t", "new_t", "change_t", *PARTS).sort(FIGURE)


def keep_at_least(changes: pl.DataFrame, tonnes: float, percent: float) -> pl.DataFrame:
    """Keep the larger changes. Tonnes are of CO2e or NH3, and a new figure counts as any per cent."""
    is_diff = "old_t" in changes.columns
    size = pl.col("change_t") if is_diff else pl.coalesce("change_co2e_t", "change_t")
    share = PERCENT * size / pl.col("old_t") if is_diff else pl.col("change_percent")
    return changes.filter(size.abs() >= tonnes, (share.abs() >= percent).fill_null(True))
