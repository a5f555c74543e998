"""An organisation's landfill in a reporting year: a share of the nation's stock, or its own history."""

import polars as pl

from pipelines.methods.kit import (
    CH4_PER_C,
    FIRST_ORIGIN,
    as_line_runs,
    link,
    stack,
    total,
    warnings,
    with_co2e,
)
from pipelines.methods.waste import decay
from pipelines.methods.waste.biogas import methane_in
from pipelines.methods.waste.decay import SERIES, DecayFactors
from pipelines.methods.waste.national import IS_NATIONAL, carried_forward
from pipelines.tables.common import ACTUAL
from pipelines.tables.waste.columns import REPORT_KEY as REPORT


def organization_landfill(
    typed_flows: pl.DataFrame,
    biogas: pl.DataFrame,
    energy_use: pl.DataFrame,
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    waste_submissions: pl.DataFrame,
    national_deposits: pl.DataFrame,
    national_decay: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> tuple[pl.DataFrame, ...]:
    factors = DecayFactors(waste_types, waste_properties, waste_constants, landfill_sites)
    landfilled = typed_flows.filter(treatment="landfill").with_columns(
        site_type=pl.lit("managed"), mcf=pl.lit(None, pl.Float64)
    )
    deposited = decay.deposits(landfilled, REPORT, waste_composition, factors)

    history = as_line_runs(landfill_history.filter(~IS_NATIONAL), "landfill_history", ["organization", "site_type"])
    own_deposits = decay.deposits(history, ["organization", "year"], waste_composition, factors)
    own_stocks = decay.opening_stocks(landfill_opening_stock.filter(~IS_NATIONAL), ["organization"], factors)
    owned = stack(own_deposits, own_stocks.with_columns(pl.col("year") + 1))
    reports = _own_reports(owned, stack(typed_flows, biogas, energy_use), waste_submissions)
    own = _own_years(own_deposits, own_stocks, reports, deposited, factors)
    shared = _shared_years(link(deposited, owned, ["organization"], "anti"), national_deposits, national_decay)
    carbon = stack(own, shared).with_columns(pl.col("ddocm_opening_t", "ddocm_deposited_t").fill_null(0))
    decayed = decay.decay_one_year(decay.with_rates(carbon, factors))

    gas = methane_in(biogas.filter(pl.col("origin") != "digestion"), biogas_defaults, waste_constants)
    gas = gas.with_columns(site_type=pl.col("origin").str.strip_suffix("_landfill")).filter(pl.col("recovered_m3") > 0)
    recovered = total(gas, [*REPORT, "site_type"], "ch4_recovered_t", **FIRST_ORIGIN)
    balance = decay.methane_balance(decayed, recovered, REPORT, landfill_sites)
    too_much = warnings(
        balance.filter(pl.col("ch4_recovered_t") > pl.col("ch4_generated_t")),
        "{ch4_recovered_t} t of methane was recovered at {site_type} sites, but the model generates "
        "{ch4_generated_t} t, so their emission is zero. Check the volume, or send the site's own landfill history.",
        "Atgūtas {ch4_recovered_t} t metāna, bet modelis rada {ch4_generated_t} t, tāpēc emisija ir nulle. "
        "Pārbaudiet apjomu vai iesniedziet poligona apglabāšanas vēsturi.",
        entity="organization",
        field="recovered_m3",
    )
    emissions = decay.landfill_emissions(balance, pl.col("organization"))
    return decayed, balance, _committed(decayed, warming_potentials), emissions, too_much


def national_share(landfilled: pl.DataFrame, national_deposits: pl.DataFrame) -> pl.DataFrame:
    """Each report's `tonnes` over the nation's in that year (2.4.10); null where the nation has none."""
    national = total(carried_forward(national_deposits, landfilled["year"]), ["year"], "tonnes")
    national = national.filter(pl.col("tonnes") > 0).rename({"tonnes": "national_t"})
    return link(landfilled, national, ["year"]).with_columns(national_share=pl.col("tonnes") / pl.col("national_t"))


def _shared_years(
    deposited: pl.DataFrame, national_deposits: pl.DataFrame, national_decay: pl.DataFrame
) -> pl.DataFrame:
    shares = national_share(total(deposited, REPORT, "tonnes"), national_deposits).drop("tonnes")
    national = national_decay.select("draw", "trace", "year", *SERIES, "ddocm_opening_t")
    opening = link(shares, national, ["year"], "inner").with_columns(
        pl.col("ddocm_opening_t") * pl.col("national_share")
    )
    carbon = link(opening.drop("national_share"), deposited, [*REPORT, *SERIES], "full")
    return link(carbon, shares.select("draw", *REPORT, "national_share"), REPORT)


def _own_reports(owned: pl.DataFrame, yearly_rows: pl.DataFrame, submissions: pl.DataFrame) -> pl.DataFrame:
    """The years to publish for organisations with a history: those they report, or all if they report none."""
    reporters = submissions.drop_nulls("year").select(organization="entity")
    history_only = (
        link(owned, reporters, ["organization"], "anti")
        .group_by("organization")
        .agg(year=pl.int_range(pl.col("year").min(), pl.col("year").max() + 1, dtype=pl.Int32))
        .explode("year", empty_as_null=False)
        .with_columns(scenario=pl.lit(ACTUAL))
    )
    reported = link(yearly_rows, owned, ["organization"], "semi")
    return stack(reported, history_only).select(REPORT).unique().sort(REPORT)


def _own_years(
    history: pl.DataFrame, stocks: pl.DataFrame, reports: pl.DataFrame, deposited: pl.DataFrame, factors: DecayFactors
) -> pl.DataFrame:
    """The history gives the opening stock. Reported flows extend it, and are the deposit of their own year."""
    flows = link(deposited, reports, REPORT, "semi")
    extension = link(flows.filter(scenario=ACTUAL).drop("scenario"), history, ["organization", "year"], "anti")
    last_years = reports.group_by(owner="organization").agg(last_year=pl.col("year").max())
    owner = {"organization": "owner"}
    past = decay.decay_history(stack(history, extension).rename(owner), stocks.rename(owner), last_years, factors)
    past = past.select(
        "draw", "trace", "year", *SERIES, "ddocm_opening_t", from_history="ddocm_deposited_t", organization="owner"
    )
    years = link(link(past, reports, ["organization", "year"], "inner"), flows, [*REPORT, *SERIES], "full")
    has_flows = pl.col("tonnes").is_not_null().any().over("draw", *REPORT, "site_type")
    # A what-if that landfills nothing deposits nothing.
    inherited = pl.when(~has_flows, scenario=ACTUAL).then("from_history")
    return years.with_columns(ddocm_deposited_t=pl.coalesce("ddocm_deposited_t", inherited))


def _committed(decayed: pl.DataFrame, warming_potentials: pl.DataFrame) -> pl.DataFrame:
    """All of a deposit's decomposable carbon decays in the end."""
    lifetime = pl.col("ddocm_deposited_t") * pl.col("methane_fraction") * CH4_PER_C
    rows = decayed.filter(pl.col("ddocm_deposited_t") > 0).with_columns(mass_t=lifetime, gas=pl.lit("CH4"))
    return with_co2e(rows, warming_potentials).rename({"mass_t": "ch4_committed_t"})
