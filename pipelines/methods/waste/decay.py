"""First-order decay of landfilled carbon (equations 2.4.1 to 2.4.9 and 2.4.12), for any number of owners at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pipelines.methods.kit import CH4_PER_C, emission_rows, link, or_default, stack, total, with_factors
from pipelines.methods.waste.composition import MIXED, split_blends

SERIES = ["site_type", "waste_type"]
MONTHS_PER_YEAR = 12
# Waste arrives at mid-year on average, so it reacts in its own year for six months less the delay: (13 - M) / 12.
FIRST_YEAR_FRACTION = (MONTHS_PER_YEAR / 2 - pl.col("delay")) / MONTHS_PER_YEAR
DEPOSIT_LEFT = pl.col("ddocm_deposited_t") * (-pl.col("k") * FIRST_YEAR_FRACTION).exp()
STOCK_LEFT = pl.col("ddocm_opening_t") * (-pl.col("k")).exp()


@dataclass(frozen=True)
class DecayFactors:
    types: pl.DataFrame
    properties: pl.DataFrame
    constants: pl.DataFrame
    sites: pl.DataFrame


def _as_decaying_type(rows: pl.DataFrame, factors: DecayFactors) -> pl.DataFrame:
    rows = link(rows, factors.types.select("decays_as", waste_type="code"), ["waste_type"])
    return rows.with_columns(waste_type=pl.coalesce("decays_as", "waste_type")).drop("decays_as")


def _bulk_if_unmanaged(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(
        waste_type=pl.when(site_type="unmanaged").then(pl.lit("mixed")).otherwise(pl.col("waste_type"))
    )


def deposits(
    landfilled: pl.DataFrame, by: Sequence[str], composition: pl.DataFrame, factors: DecayFactors
) -> pl.DataFrame:
    """Decomposable carbon in landfilled tonnes (2.4.1), by `by` and series."""
    return (
        split_blends(landfilled, composition)
        .pipe(_as_decaying_type, factors)
        .pipe(with_factors, factors.properties, "doc", on=["waste_type"])
        .pipe(with_factors, factors.constants, "docf")
        .pipe(or_default, factors.sites, "mcf", on=["site_type"])
        .with_columns(ddocm_deposited_t=pl.col("tonnes") * pl.col("doc") * pl.col("docf") * pl.col("mcf"))
        .pipe(_bulk_if_unmanaged)
        .pipe(total, [*by, *SERIES], "tonnes", "ddocm_deposited_t")
    )


def opening_stocks(stocks: pl.DataFrame, by: Sequence[str], factors: DecayFactors) -> pl.DataFrame:
    rows = _bulk_if_unmanaged(_as_decaying_type(stocks, factors))
    return total(rows, [*by, *SERIES], "ddocm_t", year=pl.col("year").max())


def with_rates(rows: pl.DataFrame, factors: DecayFactors) -> pl.DataFrame:
    """Keep the series that decay, with their parameters."""
    holds_carbon = (pl.col("ddocm_deposited_t") + pl.col("ddocm_opening_t")) > 0
    rows = with_factors(rows, factors.properties, "k", on=["waste_type"], optional=True)
    # Asking again, without `optional`, stops the run if a type has carbon but no rate.
    with_factors(rows.filter(pl.col("k").is_null(), holds_carbon), factors.properties, "k", on=["waste_type"])
    return with_factors(rows.drop_nulls("k"), factors.constants, "delay", "methane_fraction")


def decay_one_year(rows: pl.DataFrame) -> pl.DataFrame:
    """From the opening stock and the deposit to the closing stock and the methane generated."""
    decomposed = (pl.col("ddocm_opening_t") - STOCK_LEFT) + (pl.col("ddocm_deposited_t") - DEPOSIT_LEFT)
    return rows.with_columns(
        ddocm_decomposed_t=decomposed,
        ddocm_closing_t=STOCK_LEFT + DEPOSIT_LEFT,
        ch4_generated_t=decomposed * pl.col("methane_fraction") * CH4_PER_C,
    )


def decay_history(
    deposited: pl.DataFrame, stocks: pl.DataFrame, last_years: pl.DataFrame, factors: DecayFactors
) -> pl.DataFrame:
    """Every year of each `owner`'s series, up to its `last_year`.

    An opening stock replaces what the deposits had built up by then: in its own series, or in all of the site's
    if it is given as mixed waste.
    """
    site, series = ["owner", "site_type"], ["owner", *SERIES]
    given = stack(deposited.with_columns(start=pl.col("year")), stocks.with_columns(start=pl.col("year") + 1))
    whole_site = pl.when(MIXED).then("year").max().over("draw", *site)
    grid = (
        given.with_columns(pl.col("ddocm_t", "ddocm_deposited_t").fill_null(0), stocked=pl.col("ddocm_t").is_not_null())
        .with_columns(year=pl.when("stocked").then("year"), start=pl.col("start").min().over("draw", *site))
        .with_columns(stock_year=pl.coalesce("year", whole_site))
        .pipe(
            total,
            series,
            "ddocm_t",
            "ddocm_deposited_t",
            start=pl.col("start").min(),
            stock_year=pl.col("stock_year").max(),
        )
        .with_columns(ddocm_opening_t="ddocm_t")
        .pipe(with_rates, factors)
        .pipe(link, last_years, ["owner"], "inner")
        .with_columns(year=pl.int_ranges(pl.col("start") - 1, pl.col("last_year") + 1, dtype=pl.Int32))
        .drop("ddocm_deposited_t")
        .explode("year", empty_as_null=False)
        .pipe(link, deposited.select("draw", *series, "year", "ddocm_deposited_t"), [*series, "year"])
        .with_columns(pl.col("ddocm_deposited_t").fill_null(0))
    )
    # The recurrence S(t) = S(t-1) e^-k + D(t) as one cumulative sum, with each deposit grown back to the first year.
    added = pl.when(pl.col("year") == pl.col("stock_year")).then("ddocm_t").otherwise(DEPOSIT_LEFT)
    growth = (pl.col("k") * (pl.col("year") - pl.col("start"))).exp()
    closing = (added * growth).cum_sum().over("draw", *series, "restocked") / growth
    return (
        grid.with_columns(restocked=(pl.col("year") >= pl.col("stock_year")).fill_null(False))
        .with_columns(stock=closing)
        .with_columns(ddocm_opening_t=pl.col("stock").shift().over("draw", *series))
        .filter(pl.col("year") >= pl.col("start"))
        .pipe(decay_one_year)
        .with_columns(ddocm_closing_t="stock")
    )


def methane_balance(
    decayed: pl.DataFrame, recovered: pl.DataFrame, by: Sequence[str], sites: pl.DataFrame
) -> pl.DataFrame:
    """Emitted methane (2.4.12). Recovery beyond generation gives zero, never a removal."""
    keys = [*by, "site_type"]
    generated, captured = pl.col("ch4_generated_t"), pl.col("ch4_recovered_t")
    return (
        link(total(decayed, keys, "ch4_generated_t"), recovered, keys, "full")
        .with_columns(generated.fill_null(0), captured.fill_null(0))
        .pipe(with_factors, sites, "oxidation", on=["site_type"])
        .with_columns(ch4_emitted_t=(generated - captured).clip(lower_bound=0) * (1 - pl.col("oxidation")))
    )


def landfill_emissions(balance: pl.DataFrame, entity: pl.Expr | str) -> pl.DataFrame:
    return emission_rows(
        balance,
        entity=entity,
        source="landfill",
        activity=pl.col("site_type"),
        gas="CH4",
        mass_t=pl.col("ch4_emitted_t"),
        category=pl.when(site_type="managed").then(pl.lit("5.A.1")).otherwise(pl.lit("5.A.2")),
        equation="2.4.1-2.4.12: (decomposed carbon × F × 16/12 − recovered methane) × (1 − oxidation)",
    )
