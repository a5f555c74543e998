"""Organisations' landfills in a plan's years. Gas is captured as a share of what is generated."""

import polars as pl

from pipelines.methods.kit import PERCENT, link, note_default, note_provisional, ratio, stack, total, with_co2e
from pipelines.methods.kit.trace import BUNDLER, NOTHING, TRACE, bundled
from pipelines.methods.waste import biogas, landfill, stocks
from pipelines.methods.waste.decay import CH4_PER_DECOMPOSED, Rates, with_rates
from pipelines.methods.waste.deposits import MANAGED, SERIES, CarbonFactors, deposits, with_oxidation
from pipelines.methods.waste.handovers import with_handed_on
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.methane import GENERATED, RECOVERED, emitted
from pipelines.methods.waste.plans.expansion import Horizon, expand
from pipelines.methods.waste.plans.scenarios import IS_NATION, OWNER
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.methods.waste.tables.plans import (
    GAS_OF_LANDFILL,
    PROVISIONAL_GAS,
    PROVISIONAL_START,
    SHARE_OF_CARRIED_STOCK,
    STARTS_FROM_ACTUAL,
)

SITE_YEAR = [*REPORT, "site_type"]
CAPTURED = pl.col("capture_percent") / PERCENT
LATER_CH4 = pl.col("ch4_later_t")
USES = ("ch4_energy_t", "ch4_flared_t", "ch4_sold_t")


def _untrace(*frames: pl.DataFrame) -> list[pl.DataFrame]:
    return [frame.with_columns(trace=None) for frame in frames]


def _cite_briefly(actual: pl.DataFrame) -> pl.DataFrame:
    """Trace an actual year by its input lines alone. Its own trace has the rest, which is too long to repeat."""
    is_input = pl.element().str.starts_with("input") & ~pl.element().str.contains(BUNDLER, literal=True)
    cited = note_default(actual.with_columns(TRACE.list.filter(is_input)), STARTS_FROM_ACTUAL)
    return note_provisional(cited, PROVISIONAL_START, pl.col("provisional"))


def _list_reports(spans: pl.DataFrame, landfill_reports: pl.DataFrame) -> pl.DataFrame:
    """List the actual years up to each start, and the scenarios' years. A newcomer has no share of the past."""
    spans = spans.drop("draw", "trace")
    starts = spans.select("organization", "start_year").unique()
    actual = link(landfill_reports.filter(IS_ACTUAL), starts, ["organization"], "inner")
    actual = actual.filter(pl.col("year") <= pl.col("start_year"))
    years = link(spans, actual.select("organization", "own_history").unique(), ["organization"]).with_columns(
        pl.col("own_history").fill_null(True),
        year=pl.int_ranges(pl.col("start_year") + 1, pl.col("until_year") + 1, dtype=pl.Int32),
    )
    return stack(actual, years.explode("year", empty_as_null=False))


def _trace_decay(
    landfilled: pl.DataFrame, spans: pl.DataFrame, actual_decay: pl.DataFrame, factors: CarbonFactors
) -> pl.DataFrame:
    """Trace each organisation's landfill once for all of a scenario's years, since each rests on the earlier ones."""
    every_year = total(landfilled, [*OWNER, *SERIES, "mcf"], "tonnes", year=pl.col("year").max())
    deposited = deposits(every_year, OWNER, factors)
    stock = _cite_briefly(actual_decay.filter(IS_ACTUAL))
    stock = note_provisional(stock, SHARE_OF_CARRIED_STOCK, pl.col("national_share") > 0)
    stock = link(spans, stock.rename({"year": "start_year"}), ["organization", "start_year"], "inner")
    rated = with_rates(
        stack(deposited.with_columns(ddocm_opening_t=0.0), stock), Rates(factors.properties, factors.constants)
    )
    return bundled(total(stack(deposited, rated), [*OWNER, "site_type"]))


def generate_methane(
    plan_typed_flows: pl.DataFrame,
    plan_handovers: pl.DataFrame,
    plan_spans: pl.DataFrame,
    landfill_reports: pl.DataFrame,
    organization_deposits: pl.DataFrame,
    organization_decay: pl.DataFrame,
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
    """Decay each scenario's deposits on top of the actual stock. Tracing every year would take most of the time."""
    seeds = waste_composition, waste_types, waste_properties, waste_constants, landfill_sites, landfill_years
    spans = plan_spans.filter(~IS_NATION)
    landfilled = with_handed_on(plan_typed_flows.filter(treatment="landfill"), plan_handovers)
    landfilled = landfilled.with_columns(site_type=pl.lit("managed"), from_history=False)
    traces = _trace_decay(landfilled, spans, organization_decay, CarbonFactors(*seeds))

    factors = CarbonFactors(*_untrace(*seeds))
    rates = factors.properties, factors.constants
    landfilled, actual, opening, *nation = _untrace(
        landfilled, organization_deposits.filter(IS_ACTUAL), landfill_opening_stock, national_deposits, national_decay
    )
    deposited = stack(actual, deposits(landfilled, [*REPORT, "from_history", "counted_elsewhere"], factors))
    reports = _list_reports(spans, landfill_reports)
    own = stocks.own_carbon(reports, deposited, opening, factors.types, *rates)
    shared = stocks.shared_carbon(reports, deposited, nation[0], nation[1], *rates)
    decayed = landfill.organization_decay(own.filter(~IS_ACTUAL), shared.filter(~IS_ACTUAL), *rates)
    later = {"ch4_later_t": "ddocm_closing_t", "ch4_later_handed_on_t": "ddocm_handed_on_t"}
    decayed = decayed.with_columns((pl.col(carbon) * CH4_PER_DECOMPOSED).alias(name) for name, carbon in later.items())
    generated = total(decayed, SITE_YEAR, "ch4_generated_t", "ch4_handed_on_t", *later)
    return link(generated.drop("trace"), traces, [*OWNER, "site_type"])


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
        plan_generated_methane,
        _cite_briefly(organization_methane),
        landfill_capture,
        horizon,
        landfill_sites,
        landfill_years,
    )
    methane = add_later_co2e(balance, LATER_CH4 - pl.col("ch4_later_handed_on_t"), warming_potentials)
    return methane, landfill.split_emissions(balance)


def _cite_landfill(methane: pl.DataFrame) -> pl.DataFrame:
    """Trace captured gas by a note. The landfill's own figure of that year has the trace."""
    cited = note_default(methane.with_columns(trace=NOTHING), GAS_OF_LANDFILL)
    return note_provisional(cited, PROVISIONAL_GAS, pl.col("provisional"))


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
        _cite_landfill(plan_methane.filter(RECOVERED > 0))
        .with_columns(origin=pl.col("site_type") + "_landfill")
        .pipe(link, uses, ["organization", "origin"])
        .with_columns(
            ch4_energy_t=RECOVERED * pl.col("ch4_energy_t").fill_null(0),
            ch4_flared_t=RECOVERED * pl.col("ch4_flared_t").fill_null(1),
        )
    )
    from_digesters = biogas.recovered_methane(plan_yearly_biogas, biogas_defaults, waste_constants, warming_potentials)
    return stack(from_landfills, from_digesters)
