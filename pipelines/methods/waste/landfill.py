"""An organisation's landfill in a reporting year: its decay, its methane, and what its deposit will give."""

from functools import partial

import polars as pl

from pipelines.methods.kit import (
    FIRST_ORIGIN,
    link,
    note_provisional,
    stack,
    total,
    with_co2e,
    with_factors,
)
from pipelines.methods.waste import decay, methane
from pipelines.methods.waste.decay import CH4_PER_DECOMPOSED, DEPOSITED, OPENING, Rates
from pipelines.methods.waste.deposits import SERIES
from pipelines.methods.waste.handovers import HANDED_ON
from pipelines.methods.waste.messages import question
from pipelines.methods.waste.methane import GENERATED, RECOVERED
from pipelines.methods.waste.ranges import above_the_reported
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT

EMITTED, HANDED_CH4 = pl.col("ch4_emitted_t"), pl.col("ch4_handed_on_t")


def organization_decay(
    own_carbon: pl.DataFrame, shared_carbon: pl.DataFrame, waste_properties: pl.DataFrame, waste_constants: pl.DataFrame
) -> pl.DataFrame:
    """A what-if cannot save more carbon than the stock holds, so a stock below zero is cut off."""
    carbon = stack(own_carbon, shared_carbon)
    handed = carbon.filter(HANDED_ON).select(
        "draw", "trace", *REPORT, *SERIES, handed_share="national_share", handed_stock=OPENING, handed_deposit=DEPOSITED
    )
    stock, deposit = pl.col("handed_stock"), pl.col("handed_deposit")
    return (
        link(carbon.filter(~HANDED_ON), handed, [*REPORT, *SERIES], "full")
        .with_columns(column.fill_null(0) for column in (OPENING, DEPOSITED, stock, deposit))
        .with_columns((OPENING + stock).clip(lower_bound=0), DEPOSITED + deposit)
        .with_columns(stock.clip(0, OPENING), national_share=pl.coalesce("national_share", "handed_share"))
        .pipe(decay.with_rates, Rates(waste_properties, waste_constants))
        .pipe(decay.decay_one_year)
        .with_columns(
            ddocm_handed_on_t=decay.closing(stock, deposit),
            ch4_handed_on_t=decay.decomposed(stock, deposit) * CH4_PER_DECOMPOSED,
        )
    )


def _captured(recovered: pl.DataFrame, biogas: pl.DataFrame) -> pl.DataFrame:
    """Landfill methane that was used, flared or sold, with the line that reports it."""
    rows = recovered.filter(pl.col("origin") != "digestion", RECOVERED > 0)
    lines = biogas.drop("draw", "trace").group_by(*REPORT, "origin").agg(**FIRST_ORIGIN)
    return link(rows, lines, [*REPORT, "origin"]).with_columns(
        RECOVERED - pl.col("ch4_vented_t"), site_type=pl.col("origin").str.strip_suffix("_landfill")
    )


def organization_methane(
    organization_decay: pl.DataFrame,
    waste_recovered_methane: pl.DataFrame,
    biogas: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
    national_reported_methane: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    generated = total(organization_decay, [*REPORT, "site_type"], "ch4_generated_t", "ch4_handed_on_t")
    balance, captures = methane.with_capture_questioned(
        methane.methane_balance(
            generated, _captured(waste_recovered_methane, biogas), REPORT, landfill_sites, landfill_years
        ),
        waste_bounds,
        partial(question, field="recovered_m3"),
        "Check the volume, or send the site's own landfill history.",
        "Pārbaudiet apjomu vai iesniedziet poligona apglabāšanas vēsturi.",
    )
    most_t = national_reported_methane.filter(category="5.A")["ch4_reported_t"].max()
    is_vast, vast = above_the_reported(balance, EMITTED, most_t, waste_bounds, field="tonnes")
    balance = note_provisional(balance, notes.LANDFILL_ABOVE_REPORTED, is_vast)
    return balance, split_emissions(balance), stack(captures, vast)


def split_emissions(balance: pl.DataFrame) -> pl.DataFrame:
    """Split off the emission that is handed on. The organisation's own wells recover its own waste's methane."""
    handed_on = HANDED_CH4.fill_null(0) > 0
    kept_t = methane.emitted(GENERATED - HANDED_CH4.fill_null(0))
    rows = partial(methane.landfill_emissions, entity=pl.col("organization"))
    return stack(
        rows(balance.filter(~handed_on | (HANDED_CH4 < GENERATED)), mass_t=kept_t),
        rows(balance.filter(handed_on), mass_t=EMITTED - kept_t, counted_elsewhere=True),
    )


def committed_methane(
    organization_decay: pl.DataFrame, waste_constants: pl.DataFrame, warming_potentials: pl.DataFrame
) -> pl.DataFrame:
    """All of a deposit's decomposable carbon decays in the end."""
    return (
        with_factors(organization_decay.filter(DEPOSITED > 0), waste_constants, "methane_fraction")
        .with_columns(mass_t=DEPOSITED * CH4_PER_DECOMPOSED, gas=pl.lit("CH4"))
        .pipe(with_co2e, warming_potentials)
        .rename({"mass_t": "ch4_committed_t"})
    )
