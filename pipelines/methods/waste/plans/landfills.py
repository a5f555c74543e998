"""Organisations' landfills in a plan's years. Gas is captured as a share of what is generated."""

import polars as pl

from pipelines.methods.kit import PERCENT, link, ratio, stack, total, with_co2e
from pipelines.methods.kit.trace import bundled
from pipelines.methods.waste import biogas, landfill, stocks
from pipelines.methods.waste.decay import CH4_PER_DECOMPOSED
from pipelines.methods.waste.deposits import MANAGED, CarbonFactors, deposits, with_oxidation
from pipelines.methods.waste.handovers import with_handed_on
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.methane import GENERATED, RECOVERED, emitted
from pipelines.methods.waste.plans.expansion import Horizon, expand
from pipelines.methods.waste.plans.scenarios import IS_NATION
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT

SITE_YEAR = [*REPORT, "site_type"]
CAPTURED = pl.col("capture_percent") / PERCENT
LATER_CH4 = pl.col("ch4_later_t")
USES = ("ch4_energy_t", "ch4_flared_t", "ch4_sold_t")


def generate_methane(
    plan_typed_flows: pl.DataFrame,
    plan_handovers: pl.DataFrame,
    plan_spans: pl.DataFrame,
    landfill_reports: pl.DataFrame,
    organization_deposits: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    national_deposits: pl.DataFrame,
    national_decay: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
) -> pl.DataFrame:
    """Decay each scenario's deposits on top of the actual stock. A new organisation has no share of the past."""
    rates = waste_properties, waste_constants
    factors = CarbonFactors(waste_composition, waste_types, *rates, landfill_sites, landfill_years)
    landfilled = with_handed_on(plan_typed_flows.filter(treatment="landfill"), plan_handovers)
    landfilled = landfilled.with_columns(site_type=pl.lit("managed"), from_history=False)
    deposited = stack(
        organization_deposits.filter(IS_ACTUAL),
        deposits(landfilled, [*REPORT, "from_history", "counted_elsewhere"], factors),
    )
    spans = plan_spans.filter(~IS_NATION).drop("draw", "trace")
    actual = link(landfill_reports.filter(IS_ACTUAL), spans, ["organization"], "semi")
    # A later year that has fuel alone must not set the share of the national stock.
    actual = link(actual, spans.select("organization", "start_year").unique(), ["organization"])
    actual = actual.filter(pl.col("year") <= pl.col("start_year"))
    years = (
        link(spans, actual.select("organization", "own_history").unique(), ["organization"])
        .with_columns(
            pl.col("own_history").fill_null(True),
            year=pl.int_ranges(pl.col("start_year") + 1, pl.col("until_year") + 1, dtype=pl.Int32),
        )
        .explode("year", empty_as_null=False)
    )
    reports = stack(actual, years)
    own = stocks.own_carbon(reports, deposited, landfill_opening_stock, waste_types, *rates)
    shared = stocks.shared_carbon(reports, deposited, national_deposits, national_decay, *rates)
    decayed = landfill.organization_decay(own.filter(~IS_ACTUAL), shared.filter(~IS_ACTUAL), *rates)
    later = {"ch4_later_t": "ddocm_closing_t", "ch4_later_handed_on_t": "ddocm_handed_on_t"}
    decayed = decayed.with_columns((pl.col(carbon) * CH4_PER_DECOMPOSED).alias(name) for name, carbon in later.items())
    return total(decayed, SITE_YEAR, "ch4_generated_t", "ch4_handed_on_t", *later)


def balance_methane(
    generated: pl.DataFrame,
    actual: pl.DataFrame,
    targets: pl.DataFrame,
    horizon: Horizon,
    sites: pl.DataFrame,
    years: pl.DataFrame,
) -> pl.DataFrame:
    """Add the share captured, from the `actual` balance's to the targets, and the methane recovered and emitted."""
    share = ratio(RECOVERED, GENERATED).clip(upper_bound=1) * PERCENT
    shares = bundled(actual.filter(RECOVERED > 0).with_columns(capture_percent=share))
    targets = targets.with_columns(site_type=pl.lit("managed"))
    captured = stack(
        expand(shares.filter(MANAGED), targets, horizon, ["site_type"], ["capture_percent"]),
        expand(shares.filter(~MANAGED), targets.clear(), horizon, ["site_type"], ["capture_percent"]),
    )
    return (
        link(generated, captured, SITE_YEAR)
        .with_columns(pl.col("capture_percent").fill_null(0).clip(upper_bound=PERCENT))
        .with_columns(ch4_recovered_t=GENERATED * CAPTURED)
        .pipe(with_oxidation, sites, years)
        .with_columns(ch4_emitted_t=emitted(GENERATED))
    )


def add_later_co2e(balance: pl.DataFrame, counted_ch4_t: pl.Expr, warming_potentials: pl.DataFrame) -> pl.DataFrame:
    """Add what the closing stock will emit if capture and oxidation stay as they are."""
    mass_t = (counted_ch4_t - LATER_CH4 * CAPTURED).clip(lower_bound=0) * (1 - pl.col("oxidation"))
    weighted = with_co2e(balance.with_columns(gas=pl.lit("CH4"), mass_t=mass_t), warming_potentials)
    return weighted.rename({"co2e_t": "later_co2e_t"})


def capture_gas(
    plan_generated_methane: pl.DataFrame,
    organization_methane: pl.DataFrame,
    landfill_capture: pl.DataFrame,
    plan_scenarios: pl.DataFrame,
    plan_spans: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    horizon = Horizon(plan_scenarios, plan_spans.filter(~IS_NATION))
    balance = balance_methane(
        plan_generated_methane, organization_methane, landfill_capture, horizon, landfill_sites, landfill_years
    )
    methane = add_later_co2e(balance, LATER_CH4 - pl.col("ch4_later_handed_on_t"), warming_potentials)
    return methane, landfill.split_emissions(balance)


def use_gas(
    plan_methane: pl.DataFrame,
    plan_yearly_biogas: pl.DataFrame,
    waste_recovered_methane: pl.DataFrame,
    plan_starts: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    waste_constants: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    """Burn or sell landfill gas in the actual year's proportions, or else flare it. Digester gas goes as planned."""
    used_t = pl.sum_horizontal(USES)
    actual = link(waste_recovered_methane.filter(IS_ACTUAL, used_t > 0), plan_starts, ["organization", "year"], "semi")
    uses = actual.select("draw", "trace", "organization", "origin", *(pl.col(use) / used_t for use in USES))
    from_landfills = (
        plan_methane.filter(RECOVERED > 0)
        .with_columns(origin=pl.col("site_type") + "_landfill")
        .pipe(link, uses, ["organization", "origin"])
        .with_columns(
            ch4_energy_t=RECOVERED * pl.col("ch4_energy_t").fill_null(0),
            ch4_flared_t=RECOVERED * pl.col("ch4_flared_t").fill_null(1),
        )
    )
    from_digesters = biogas.recovered_methane(plan_yearly_biogas, biogas_defaults, waste_constants, warming_potentials)
    return stack(from_landfills, from_digesters)
