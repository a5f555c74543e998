"""The nation's landfills under a plan, from the last year of the national history."""

import polars as pl

from pipelines.methods.kit import link, ratio, stack, total, with_co2e
from pipelines.methods.kit.trace import bundled
from pipelines.methods.waste.decay import CH4_PER_DECOMPOSED, Rates, decay_history
from pipelines.methods.waste.deposits import MANAGED, SERIES, CarbonFactors, deposits
from pipelines.methods.waste.plans.expansion import Horizon, expand
from pipelines.methods.waste.plans.landfills import LATER_CH4, SITE_YEAR, add_later_co2e, balance_methane
from pipelines.methods.waste.plans.scenarios import IS_NATION, OWNER, YEAR, find_national_start
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.tables.common import ACTUAL

NOBODY = pl.lit(None, pl.String).alias("organization")
AS_ACTUAL = (NOBODY, pl.lit(ACTUAL).alias("scenario"))


def _expand_tonnes(last: pl.DataFrame, projection: pl.DataFrame, horizon: Horizon) -> pl.DataFrame:
    """Expand the tonnes. Targets take the last year's methane correction factor, so that it is no part of a change."""
    known = last.filter(MANAGED).drop_nulls("mcf")
    mcf = known.select(ratio((pl.col("mcf") * pl.col("tonnes")).sum(), pl.col("tonnes").sum())).item()
    targets = projection.with_columns(NOBODY, site_type=pl.lit("managed"), mcf=pl.lit(mcf, pl.Float64))
    return stack(
        expand(last.filter(MANAGED), targets, horizon, [*SERIES, "mcf"], ["tonnes"]),
        expand(last.filter(~MANAGED), targets.clear(), horizon, [*SERIES, "mcf"], ["tonnes"]),
    )


def project_nation(
    landfill_projection: pl.DataFrame,
    landfill_capture: pl.DataFrame,
    plan_scenarios: pl.DataFrame,
    plan_spans: pl.DataFrame,
    national_history: pl.DataFrame,
    national_decay: pl.DataFrame,
    national_methane: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    """Decay the last year's stock and each scenario's deposits, and capture a share of the methane."""
    factors = CarbonFactors(
        waste_composition, waste_types, waste_properties, waste_constants, landfill_sites, landfill_years
    )
    spans, in_last_year = plan_spans.filter(IS_NATION), find_national_start(national_history) == YEAR
    horizon = Horizon(plan_scenarios, spans)
    last = national_history.filter(in_last_year).drop_nulls("tonnes").with_columns(AS_ACTUAL)
    deposited = deposits(_expand_tonnes(last, landfill_projection, horizon), REPORT, factors)
    stocks = national_decay.filter(in_last_year).select("draw", "trace", "year", *SERIES, ddocm_t="ddocm_closing_t")
    decayed = decay_history(
        deposited,
        link(spans, bundled(stocks), how="inner"),
        OWNER,
        spans.select(*OWNER, last_year="until_year"),
        Rates(waste_properties, waste_constants),
    ).with_columns(ch4_later_t=pl.col("ddocm_closing_t") * CH4_PER_DECOMPOSED)
    landfilled = total(deposited.drop("trace"), SITE_YEAR, "tonnes")
    return (
        total(decayed, SITE_YEAR, "ch4_generated_t", "ch4_later_t")
        .pipe(
            balance_methane,
            national_methane.with_columns(AS_ACTUAL),
            landfill_capture,
            horizon,
            landfill_sites,
            landfill_years,
        )
        .pipe(add_later_co2e, LATER_CH4, warming_potentials)
        .with_columns(mass_t="ch4_emitted_t")
        .pipe(with_co2e, warming_potentials)
        .pipe(link, landfilled, SITE_YEAR)
        .with_columns(landfilled_t=pl.col("tonnes").fill_null(0))
    )
