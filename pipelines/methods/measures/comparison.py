"""The rows of a measure as the regulation's main text compares them."""

import polars as pl

from pipelines.methods.kit import FLOAT_SLACK, QUANTITY, link, note_default, note_provisional, ratio, stack, total
from pipelines.methods.measures.rows import (
    CARRIER,
    COMPARISON,
    DISPLACES,
    FROM_NETWORK,
    IS_BEFORE,
    IS_CAR,
    IS_CONVERTED,
    IS_ENERGY,
    IS_EXPORT,
    IS_PATH,
    KIND,
    MEASURE,
    baselines,
    paired,
)
from pipelines.methods.measures.tables import notes
from pipelines.tables.common import NATION

BEFORE, AFTER = pl.col("before"), pl.col("after")
FALLS, RISES = BEFORE > AFTER * FLOAT_SLACK, AFTER > BEFORE * FLOAT_SLACK
SAYS_SUPPLY = pl.col("changes_supply").max().over(MEASURE)


def compared_measures(typed_measures: pl.DataFrame) -> pl.DataFrame:
    rows = paired(typed_measures, baselines(typed_measures)).filter("fits_kind")
    rows = _at_the_same_output(rows.with_columns(remark=pl.lit(None, pl.String), given_quantity=QUANTITY))
    replaced = _replaced_sources(rows)
    return _with_displaced(_leaving_the_network(_with_type(rows, replaced), replaced))


def _remark(text: str, when: pl.Expr | bool = True) -> pl.Expr:
    added = pl.concat_str("remark", pl.lit(text), separator="; ", ignore_nulls=True)
    return pl.when(when).then(added).otherwise("remark").alias("remark")


def in_both_states(rows: pl.DataFrame, *by: str) -> pl.DataFrame:
    """The quantity `before` and `after`, untraced."""
    sides = rows.drop("trace").with_columns(before=QUANTITY * IS_BEFORE, after=QUANTITY * ~IS_BEFORE)
    return total(sides, [*COMPARISON, *by], "before", "after")


def output_ratio() -> pl.Expr:
    """Production after over production before, on every row of a comparison."""
    before, after = (pl.col("production_output").filter(IS_ENERGY & state).max() for state in (IS_BEFORE, ~IS_BEFORE))
    return ratio(after, before).over("draw", *COMPARISON)


def _at_the_same_output(rows: pl.DataFrame) -> pl.DataFrame:
    """Point 18: the energy that the production after would have needed before."""
    scaled = pl.col("scale").is_not_null()
    return (
        rows.with_columns(scale=pl.when(IS_BEFORE, IS_ENERGY, ~IS_EXPORT).then(output_ratio()))
        .pipe(note_default, notes.SCALED_TO_PRODUCTION, scaled)
        .with_columns(
            QUANTITY * pl.col("scale").fill_null(1), _remark("× production after / before (point 18)", scaled)
        )
    )


def _replaced_sources(rows: pl.DataFrame) -> pl.DataFrame:
    """Sources of energy that fall while another of their kind rises, or that end while any other rises."""
    sources = in_both_states(rows.filter(IS_ENERGY, CARRIER != "transmission"), "kind", "carrier", "base_unit")
    sources = sources.with_columns(ends=AFTER.sum().over("draw", *COMPARISON, "kind", "carrier") == 0)
    rising = sources.filter(RISES).select("draw", *COMPARISON, new_kind="kind", new_carrier="carrier")
    same_kind, same_carrier = pl.col("new_kind") == KIND, pl.col("new_carrier") == CARRIER
    return (
        link(sources.filter(FALLS), rising, COMPARISON, "inner")
        .filter(pl.when(same_kind).then(~same_carrier).otherwise("ends"))
        .select("draw", *COMPARISON, "carrier", replaced_share=1 - AFTER / BEFORE)
        .unique(["draw", *COMPARISON, "carrier"], keep="first", maintain_order=True)
    )


def _with_type(rows: pl.DataFrame, replaced: pl.DataFrame) -> pl.DataFrame:
    """Add `measure_type` for the measures that points 34 and 43 keep apart."""
    comparison, used = ["draw", *COMPARISON], QUANTITY > 0

    def anywhere(condition: pl.Expr) -> pl.Expr:
        return condition.any().over(comparison)

    fossil = IS_CONVERTED & used & ~CARRIER.is_in(["wood", "renewable", "electricity"])
    old, new = (pl.col("efficiency_percent").filter(fossil & state).max() for state in (IS_BEFORE, ~IS_BEFORE))
    new_boiler = (old != new).over(*comparison, "kind", "carrier")
    supply = pl.col("replaces").is_not_null() | anywhere(pl.col("new_boiler")) | anywhere(IS_EXPORT & used)
    travels = (KIND == "passenger") & used
    modal_shift = anywhere(travels & IS_BEFORE & IS_CAR) & anywhere(travels & ~IS_BEFORE & ~IS_CAR)
    return (
        link(rows, replaced.select(*comparison, replaces=True).unique(), COMPARISON)
        .with_columns(new_boiler=new_boiler)
        .with_columns(
            measure_type=pl.when(SAYS_SUPPLY.fill_null(supply))
            .then(pl.lit("supply"))
            .when(anywhere(IS_PATH))
            .then(pl.lit("cycle_path"))
            .when(modal_shift)
            .then(pl.lit("modal_shift"))
        )
    )


def _leaving_the_network(rows: pl.DataFrame, replaced: pl.DataFrame) -> pl.DataFrame:
    """Point 24: district heat that the user's own heat replaces takes the national factor, not its operator's."""
    share = pl.when(IS_BEFORE, measure_type="supply").then("replaced_share").fill_null(0)
    rows = link(rows, replaced.filter(FROM_NETWORK), [*COMPARISON, "carrier"])
    left = note_default(rows.filter(share > 0), notes.REPLACED_DISTRICT_HEAT)
    return stack(
        rows.filter(share < 1).with_columns(QUANTITY * (1 - share)),
        left.with_columns(
            QUANTITY * share,
            _remark("replaced by own heat (point 24)"),
            producer=pl.lit(NATION),
            co2_t_per_mwh=pl.lit(None, pl.Float64),
        ),
    )


def _with_displaced(rows: pl.DataFrame) -> pl.DataFrame:
    """A row that displaces something gets its counterpart in the other state.

    Electricity sent to the grid bears its transmission, and displaces the grid's (point 31). Each ride along a cycle
    path displaces as long a journey by car (point 42).
    """
    other_state = pl.when(IS_BEFORE).then(pl.lit("after")).otherwise(pl.lit("before")).alias("state")
    exports = note_provisional(rows.filter(IS_EXPORT), notes.EXPORTED_ELECTRICITY).with_columns(
        _remark("sent to the grid (point 31)"), co2_t_per_mwh=pl.lit(None, pl.Float64)
    )
    rides = rows.filter(IS_PATH).with_columns(
        QUANTITY * pl.col("cyclists").fill_null(0),
        _remark("km is the path's length × its cyclists (point 42)"),
        kind=pl.lit("passenger"),
    )
    return stack(
        rows.filter(~DISPLACES),
        exports,
        exports.with_columns(other_state, item=pl.lit("electricity"), carrier=pl.lit("electricity")),
        rides.with_columns(item=pl.lit("bicycle"), carrier=pl.lit("renewable")),
        rides.with_columns(other_state),
    )
