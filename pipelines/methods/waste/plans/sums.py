"""Each plan against its baseline: by year, over its years, and after them. Every operator is in every sum."""

import polars as pl

from pipelines.methods.kit import PERCENT, link, ratio, stack, total
from pipelines.methods.waste.composition import IS_TREATED
from pipelines.methods.waste.handovers import HANDED_ON, with_handed_on
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.plans.scenarios import IS_NATION, OWNER, YEAR, find_usual_start
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.methods.waste.tables.plans import GROUP_KEY as GROUP
from pipelines.methods.waste.tables.plans import NOT_STATED
from pipelines.tables.common import NATION

RECYCLING = ("recycling", "composting", "digestion")
AMOUNTS = ("co2e_t", "later_co2e_t", "treated_t", "landfilled_t", "recycled_t")
BOTH_SIDES = (*AMOUNTS, *(f"baseline_{name}" for name in AMOUNTS))
CHANGE = (pl.col("co2e_t") - pl.col("baseline_co2e_t")).alias("change_co2e_t")
ANY_PROVISIONAL = pl.col("provisional").any()


def _list_figures(emissions: pl.DataFrame, tonnes: pl.DataFrame, methane: pl.DataFrame) -> pl.DataFrame:
    """List each organisation's figures by year and scenario. Tonnes and later methane stand under no `source`."""
    # Bought electricity, which has no category, stays: no operator reports its making.
    counted = ~pl.col("memo") & (~HANDED_ON | pl.col("category").is_null())
    emitted = emissions.drop("draw", "trace", strict=False).filter(counted, method="waste")
    treatment, counted_t = pl.col("treatment"), pl.col("counted_t")
    treated = tonnes.filter(IS_TREATED).select(
        *REPORT,
        treated_t=counted_t,
        landfilled_t=pl.when(treatment == "landfill").then(counted_t),
        recycled_t=pl.when(treatment.is_in(RECYCLING)).then(counted_t),
    )
    rows = stack(
        emitted.select("year", "scenario", "source", "co2e_t", "provisional", organization="entity"),
        treated,
        methane.select(*REPORT, "later_co2e_t"),
    )
    return total(rows, [*REPORT, "source"], *AMOUNTS, provisional=ANY_PROVISIONAL)


def _list_members(organizations: pl.DataFrame, region_shares: pl.DataFrame) -> pl.DataFrame:
    """List each organisation's `share` in its own sum, its regions' and the nation's."""
    regions = link(organizations, region_shares.select("organization", "region", "share"), ["organization"])
    return stack(
        organizations.with_columns(level=pl.lit("organization"), name="organization", share=1.0),
        regions.select(
            "organization",
            pl.col("share").fill_null(1),
            level=pl.lit("region"),
            name=pl.col("region").fill_null(NOT_STATED.code),
        ),
        organizations.with_columns(level=pl.lit("nation"), name=pl.lit(NATION), share=1.0),
    )


def _find_first_years(members: pl.DataFrame, reports: pl.DataFrame, usual_start: pl.Expr) -> pl.DataFrame:
    """Find each group's first year: after its earliest start, and after any past year that a member did not report."""
    groups = members.with_columns(first=pl.col("start_year").min().over(GROUP) + 1)
    past = groups.with_columns(
        year=pl.int_ranges("first", pl.min_horizontal("start_year", usual_start) + 1, dtype=pl.Int32)
    ).explode("year", empty_as_null=False)
    known = link(past, reports, ["organization"], "semi")
    lacking = link(known, reports, ["organization", "year"], "anti").with_columns(first=YEAR + 1)
    return stack(groups, lacking).group_by(GROUP).agg(first_year=pl.col("first").max())


def _compare(figures: pl.DataFrame, spans: pl.DataFrame) -> pl.DataFrame:
    """Set each organisation's figures beside its baseline's. Up to its start, both are its actual years."""
    actual = link(spans, figures.filter(IS_ACTUAL).drop("scenario"), ["organization"], "inner")
    actual = actual.filter(pl.col("start_year") >= YEAR)
    planned, base = (
        stack(
            actual, link(spans.with_columns(scenario=side), figures, OWNER, "inner").filter(pl.col("start_year") < YEAR)
        )
        for side in ("plan", "baseline")
    )
    rows = stack(planned, base.rename({name: f"baseline_{name}" for name in AMOUNTS}))
    key = ["plan", "organization", "year", "source"]
    return total(rows.filter(pl.col("last_year") >= YEAR), key, *BOTH_SIDES, provisional=ANY_PROVISIONAL)


def sum_plans(
    emissions: pl.DataFrame,
    waste_circularity: pl.DataFrame,
    plan_yearly_flows: pl.DataFrame,
    plan_handovers: pl.DataFrame,
    plan_methane: pl.DataFrame,
    plan_scenarios: pl.DataFrame,
    plan_spans: pl.DataFrame,
    landfill_reports: pl.DataFrame,
    waste_submissions: pl.DataFrame,
    region_shares: pl.DataFrame,
    plan_starts: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """Add up by organisation, region and nation. A sum that lacks a rejected organisation's year is provisional."""
    plans = plan_scenarios.drop_nulls("baseline").select("scenario", "baseline", "last_year", plan="scenario")
    spans = link(plan_spans.filter(~IS_NATION).drop("draw", "trace"), plans, ["scenario"], "inner")
    spans = spans.filter(pl.col("start_year") < pl.col("last_year"))
    flows = with_handed_on(plan_yearly_flows.drop("trace"), plan_handovers).filter(~HANDED_ON)
    tonnes = stack(waste_circularity.filter(IS_ACTUAL).drop("trace"), flows.rename({"tonnes": "counted_t"}))
    compared = _compare(_list_figures(emissions, tonnes, plan_methane), spans)

    members = link(spans, _list_members(spans.select("organization").unique(), region_shares), ["organization"])
    first_years = _find_first_years(members, landfill_reports.filter(IS_ACTUAL), find_usual_start(plan_starts))
    rejected = waste_submissions.filter(~pl.col("accepted")).select("year", organization="entity")
    rejected = link(rejected, spans.select("organization", "start_year").unique(), ["organization"])
    behind = rejected.filter((pl.col("start_year") < YEAR).fill_null(True)).select("organization").unique()
    lacking = _list_members(behind, region_shares).select("level", "name", lacking=True).unique()
    rows = (
        link(members.select(*GROUP, "organization", "share", "last_year"), first_years, GROUP)
        .pipe(link, lacking, ["level", "name"])
        .pipe(link, compared, ["plan", "organization"], "inner")
        .filter(pl.col("first_year") <= YEAR)
        .with_columns(
            pl.col(BOTH_SIDES) * pl.col("share"), provisional=pl.col("provisional") | pl.col("lacking").fill_null(False)
        )
    )
    years = total(rows, [*GROUP, "first_year", "last_year", "year"], *BOTH_SIDES, provisional=ANY_PROVISIONAL)
    rates = (
        (ratio(pl.col(f"{side}{part}_t"), pl.col(f"{side}treated_t")) * PERCENT).alias(f"{side}{rate}_percent")
        for side in ("", "baseline_")
        for part, rate in (("landfilled", "landfill"), ("recycled", "recycling"))
    )
    years = years.with_columns(CHANGE, *rates)
    later = (pl.col("later_co2e_t") - pl.col("baseline_later_co2e_t")).filter(pl.col("last_year") == YEAR).sum()
    summary = total(
        years,
        [*GROUP, "first_year", "last_year"],
        "change_co2e_t",
        later_change_co2e_t=later,
        provisional=ANY_PROVISIONAL,
    )
    sources = total(
        rows.drop_nulls("source"), [*GROUP, "source"], "co2e_t", "baseline_co2e_t", provisional=ANY_PROVISIONAL
    )
    return years, summary, sources.with_columns(CHANGE)


def trace_answers(
    emissions: pl.DataFrame, national_projection: pl.DataFrame, plan_summary: pl.DataFrame, plan_scenarios: pl.DataFrame
) -> pl.DataFrame:
    """Give each plan's change the trace of both its sides, for `explain` and for the basis of its report."""
    plans = plan_scenarios.drop_nulls("baseline").select("baseline", "last_year", plan="scenario")
    sides = stack(plans.with_columns(scenario="plan", sign=1), plans.with_columns(scenario="baseline", sign=-1))
    national = link(sides, plan_scenarios.drop_nulls("nation_until").select(plan="scenario"), ["plan"], "semi")
    national = link(national, national_projection, ["scenario"], "inner").filter(pl.col("last_year") >= YEAR)
    national = total(national.with_columns(change_co2e_t=pl.col("sign") * pl.col("co2e_t")), ["plan"], "change_co2e_t")
    planned = link(emissions.filter(method="waste"), sides, ["scenario"], "semi")
    # Bought electricity notes its stand-in factor in each year, and the last says it for all.
    planned = planned.filter(pl.col("category").is_not_null() | (YEAR.max().over("scenario") == YEAR))
    traces = total(link(sides, total(planned, ["scenario"]), ["scenario"], "inner"), ["plan"])
    regional = link(traces, plan_summary.filter(level="nation"), ["plan"], "inner")
    return stack(regional.with_columns(scope=pl.lit("operators")), national.with_columns(scope=pl.lit("nation")))
