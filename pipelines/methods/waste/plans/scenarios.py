"""Which scenarios are calculated, on which others they build, and for whom and which years."""

from collections.abc import Mapping

import polars as pl

from pipelines.methods.kit import link, stack
from pipelines.methods.waste.deposits import MANAGED
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.tables.plans import BASELINE

YEAR = pl.col("year")
IS_NATION = pl.col("organization").is_null()
OWNER = ["scenario", "organization"]
Baselines = Mapping[str, str | None]


def find_starts(landfill_reports: pl.DataFrame, typed_flows: pl.DataFrame, waste_plans: pl.DataFrame) -> pl.DataFrame:
    """Find each organisation's latest accepted year. A later one with fuel alone is not yet complete."""
    reports = landfill_reports.filter(IS_ACTUAL, waste_plans.height > 0).select("organization", "year")
    with_flows = link(reports, typed_flows.filter(IS_ACTUAL), ["organization", "year"], "semi")
    years = stack(with_flows, link(reports, with_flows, ["organization"], "anti"))
    return years.group_by("organization").agg(YEAR.max())


def find_usual_start(plan_starts: pl.DataFrame) -> pl.Expr:
    """Find the year from which most organisations start. One early or mistyped year does not move it."""
    return pl.lit(plan_starts["year"].mode().max(), pl.Int32)


def find_national_start(national_history: pl.DataFrame) -> pl.Expr:
    return pl.lit(national_history.filter(MANAGED)["year"].max() or national_history["year"].max(), pl.Int32)


def read_baselines(waste_plans: pl.DataFrame) -> Baselines:
    """Return each scenario's baseline. `baseline` itself has none, unless a faulty row gives it one."""
    given = waste_plans.select("plan", "baseline").iter_rows()
    return {BASELINE: None} | {plan: of or (None if plan == BASELINE else BASELINE) for plan, of in given}


def list_lineage(scenario: str, baselines: Baselines) -> list[str]:
    """List the scenario, its baseline, and so on. In a circle, the list ends before it would repeat."""
    line = [scenario]
    while (older := baselines.get(line[-1])) and older not in line:
        line.append(older)
    return line


def tabulate_lineages(baselines: Baselines) -> pl.DataFrame:
    """Return a row for each `scenario` and each `source` that it builds on, from itself at `depth` 0."""
    rows = [(one, older, depth) for one in baselines for depth, older in enumerate(list_lineage(one, baselines))]
    return pl.DataFrame(rows, {"scenario": pl.String, "source": pl.String, "depth": pl.Int32}, orient="row")


def list_targets(*tables: pl.DataFrame) -> pl.DataFrame:
    """List whose targets each line of the tables gives. With no organisation, they are the nation's."""
    place = ["file", "sheet", "line", "cells"]
    return stack(*tables).select(*OWNER, "year", *place).sort(place)


def list_scenarios(
    waste_plans: pl.DataFrame,
    plan_flows: pl.DataFrame,
    plan_biogas: pl.DataFrame,
    plan_energy_use: pl.DataFrame,
    landfill_capture: pl.DataFrame,
    landfill_projection: pl.DataFrame,
    plan_starts: pl.DataFrame,
    national_history: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """List the scenarios, and each one's span of years for each organisation and for the nation.

    A scenario runs as far as any plan that builds on it. One with the nation's targets alone has no organisations.
    An organisation with no actual year starts from nothing in the year from which most others start.
    """
    baselines = read_baselines(waste_plans)
    lineages = tabulate_lineages(baselines)
    targets = list_targets(plan_flows, plan_biogas, plan_energy_use, landfill_capture, landfill_projection)
    named = link(lineages, targets.select("organization", source="scenario").unique(), ["source"], "inner")
    scopes = named.group_by("scenario").agg(for_nation=IS_NATION.any(), for_organizations=(~IS_NATION).any())
    plans = waste_plans.rename({"plan": "scenario"}).select("draw", "trace", "scenario", "last_year")
    reach = (
        link(link(plans.drop("trace"), scopes, ["scenario"]), lineages, ["scenario"])
        .group_by(scenario="source")
        .agg(
            latest_year=pl.col("last_year").max(),
            organizations_until=pl.col("last_year").filter(pl.col("for_organizations").fill_null(True)).max(),
            nation_until=pl.col("last_year").filter("for_nation").max(),
        )
    )
    scenarios = link(reach.sort("scenario").with_columns(draw=pl.lit(0, pl.Int32)), plans, ["scenario"]).with_columns(
        pl.col("last_year").fill_null(pl.col("latest_year")),
        baseline=pl.col("scenario").replace_strict(baselines, return_dtype=pl.String),
    )
    regional = scenarios.with_columns(until_year="organizations_until").drop_nulls("until_year")
    new = link(named.filter(~IS_NATION).select(OWNER).unique(), plan_starts, ["organization"], "anti")
    spans = stack(
        link(regional, plan_starts.rename({"year": "start_year"})),
        link(regional, new, ["scenario"], "inner").with_columns(start_year=find_usual_start(plan_starts)),
        scenarios.drop_nulls("nation_until").with_columns(
            until_year="nation_until", start_year=find_national_start(national_history)
        ),
    )
    return scenarios, spans.filter(pl.col("start_year") < pl.col("until_year")).sort(OWNER)
