"""Biogas from waste (point 46, tables 5 and 6). Gas that the waste can give, and that is not recovered, is emitted."""

import polars as pl

from pipelines.methods.kit import (
    KG_PER_T,
    PERCENT,
    QUANTITY,
    link,
    note_provisional,
    or_default,
    stack,
    total,
    with_factors,
)
from pipelines.methods.measures.formulas import add_working, join, write_number
from pipelines.methods.measures.rows import IS_RECOVERED, IS_WASTE, MEASURE, PERIOD, baselines, paired
from pipelines.methods.measures.tables import notes

PROPERTIES = ("dry_matter_percent", "organic_percent", "biogas_m3_per_t")


def potential_of(waste: pl.DataFrame, feedstocks: pl.DataFrame) -> pl.DataFrame:
    dry, organic, gas_yield = map(pl.col, PROPERTIES)
    waste = or_default(waste, feedstocks, *PROPERTIES, on=["item"])
    shares = join(" × ", write_number(dry / PERCENT), " × ", write_number(organic / PERCENT), " × ")
    waste = add_working(waste, write_number(QUANTITY, "t"), shares, write_number(gas_yield, "m3/t"))
    return total(
        waste.with_columns(potential_m3=QUANTITY * dry / PERCENT * organic / PERCENT * gas_yield),
        PERIOD,
        "potential_m3",
        working=pl.col("working").sort().str.join(" + "),
    )


def biogas_balance(
    typed_measures: pl.DataFrame,
    biogas_feedstocks: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    waste_constants: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Balance the gas, and write out its formula. Where the after rows list no waste, it is the same as before."""
    rows = typed_measures.filter(kind="biogas")
    listed = potential_of(rows.filter(IS_WASTE), biogas_feedstocks)
    recovered = total(rows.filter(IS_RECOVERED).with_columns(recovered_m3=QUANTITY), PERIOD, "recovered_m3")
    carried = (
        listed.filter(state="before")
        .rename({"year": "before_year"})
        .pipe(link, baselines(typed_measures), [*MEASURE, "before_year"], "inner")
        .with_columns(state=pl.lit("after"))
        .pipe(link, listed, PERIOD, "anti")
    )
    methane = total(rows, MEASURE, ch4_percent=pl.col("ch4_percent").max(), gas_origin=pl.lit("digestion"))
    potential, kept = pl.col("potential_m3"), pl.min_horizontal("potential_m3", "recovered_m3")
    t_per_m3 = pl.col("ch4_percent") / PERCENT * pl.col("ch4_density") / KG_PER_T
    balance = (
        link(stack(listed, carried), recovered, PERIOD)
        .pipe(link, or_default(methane, biogas_defaults, "ch4_percent", on=["gas_origin"]), MEASURE)
        .pipe(with_factors, waste_constants, "ch4_density")
        .pipe(note_provisional, notes.METHANE_IN_BIOGAS)
        .with_columns(pl.col("recovered_m3").fill_null(0))
        .with_columns(ch4_avoided_t=kept * t_per_m3, ch4_emitted_t=(potential - kept) * t_per_m3)
    )
    lost = join(
        "(", pl.col("working"), " − ", write_number(kept, "m3"), ") × ", write_number(pl.col("ch4_percent") / PERCENT)
    )
    return balance, add_working(balance, lost, " × ", write_number("ch4_density", "kg/m3"), f" / {KG_PER_T} kg/t")


def biogas_lines(balance: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    return paired(balance, baselines(rows)).with_columns(
        kind=pl.lit("biogas"),
        item=pl.lit("waste"),
        gas=pl.lit("CH4"),
        mass_t="ch4_emitted_t",
        category=pl.lit("5.A"),
        equation=pl.lit("(t × dry share × organic share × yield − recovered m3) × methane share × methane density"),
    )
