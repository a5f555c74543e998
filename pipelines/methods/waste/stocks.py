"""An organisation's landfill carbon at the start of a year: from its own history, or a share of the nation's.

A what-if starts from the same stock as the actual year, since landfilling less does not undo the past.
"""

import polars as pl

from pipelines.methods.kit import link, note_default, stack, total
from pipelines.methods.kit.trace import bundled
from pipelines.methods.waste.decay import DEPOSITED, OPENING, Rates, decay_history
from pipelines.methods.waste.deposits import MANAGED, SERIES, opening_stocks
from pipelines.methods.waste.landfilled import FROM_HISTORY
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.national import closing_stocks, continued, last_year
from pipelines.methods.waste.national_history import IS_NATIONAL, YEAR, carried_forward, national_tonnes
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.tables.common import ACTUAL

# Waste that was handed on decays as series of its own, so that sums can leave it out.
PART = ["counted_elsewhere", *SERIES]
PATH = ["organization", "scenario"]
CARBON = ["draw", "trace", *REPORT, *PART, "ddocm_opening_t", "ddocm_deposited_t"]


def _every_year(rows: pl.DataFrame, *by: str) -> pl.DataFrame:
    spans = rows.group_by(by, maintain_order=True).agg(year=pl.int_range(YEAR.min(), YEAR.max() + 1, dtype=pl.Int32))
    return spans.explode("year", empty_as_null=False)


def landfill_reports(
    waste_flows: pl.DataFrame,
    biogas: pl.DataFrame,
    energy_use: pl.DataFrame,
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    waste_submissions: pl.DataFrame,
) -> pl.DataFrame:
    """Each year and scenario reported. An organisation with a history that reports no actual year gets them all."""
    reported = stack(*(rows.select(REPORT).unique() for rows in (waste_flows, biogas, energy_use)))
    owned = stack(landfill_history, landfill_opening_stock.with_columns(YEAR + 1)).filter(~IS_NATIONAL)
    rejected = waste_submissions.filter(~pl.col("accepted")).select(organization="entity")
    silent = link(owned, stack(reported.filter(IS_ACTUAL), rejected), ["organization"], "anti")
    reports = stack(reported, _every_year(silent, "organization").with_columns(scenario=pl.lit(ACTUAL)))
    has_history = pl.col("organization").is_in(owned["organization"].unique().implode())
    return reports.unique().sort(REPORT).with_columns(own_history=has_history)


def own_carbon(
    landfill_reports: pl.DataFrame,
    organization_deposits: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    waste_types: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
) -> pl.DataFrame:
    """The history gives the opening stock. Actual flows extend it, and are the deposit of their own year."""
    rates, reports = Rates(waste_properties, waste_constants), landfill_reports.filter("own_history").select(REPORT)
    history = organization_deposits.filter(FROM_HISTORY)
    flows = link(organization_deposits.filter(~FROM_HISTORY), reports, REPORT, "semi")
    actual, site_year = flows.filter(IS_ACTUAL), ["organization", "year", "counted_elsewhere", "site_type"]
    stocks = opening_stocks(landfill_opening_stock.filter(~IS_NATIONAL), ["organization"], waste_types)
    past = decay_history(
        stack(history, link(actual, history, site_year, "anti")),
        stocks.with_columns(counted_elsewhere=False),
        ["organization", "counted_elsewhere"],
        reports.group_by("organization").agg(last_year=YEAR.max()),
        rates,
    ).select("draw", "trace", "organization", "year", *PART, "ddocm_opening_t", recorded_t="ddocm_deposited_t")
    years = link(past, actual.drop("scenario"), ["organization", "year", *PART], "full")
    has_flows = pl.col("tonnes").is_not_null().any().over("draw", *site_year)
    years = years.with_columns(DEPOSITED.fill_null(pl.when(~has_flows).then("recorded_t")))
    # A year that a what-if skips is one in which it landfills nothing.
    wanted = stack(reports.filter(IS_ACTUAL), _every_year(reports.filter(~IS_ACTUAL), *PATH))
    return _with_what_ifs(link(years, wanted, ["organization", "year"], "inner"), flows, reports, rates)


def with_share_setter(reports: pl.DataFrame) -> pl.DataFrame:
    """Add the year and scenario whose tonnes set each report's share: the latest actual one, else its own first."""
    actual = reports.filter(IS_ACTUAL).select("organization", actual_year="year").unique().sort("actual_year")
    rows = reports.sort("year", maintain_order=True).join_asof(
        actual, left_on="year", right_on="actual_year", by="organization", check_sortedness=False
    )
    return rows.with_columns(
        share_year=pl.coalesce("actual_year", YEAR.min().over(PATH)),
        share_scenario=pl.when(pl.col("actual_year").is_null()).then("scenario").otherwise(pl.lit(ACTUAL)),
    )


def shared_carbon(
    landfill_reports: pl.DataFrame,
    organization_deposits: pl.DataFrame,
    national_deposits: pl.DataFrame,
    national_decay: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
) -> pl.DataFrame:
    """Landfilled tonnes over the nation's give the share of the national stock (2.4.10)."""
    rates = Rates(waste_properties, waste_constants)
    reports = landfill_reports.filter(~pl.col("own_history")).select(REPORT)
    flows = link(organization_deposits.filter(~FROM_HISTORY), reports, REPORT, "semi")
    setters = flows.rename({"year": "share_year", "scenario": "share_scenario"})
    usual = link(setters, with_share_setter(reports), ["organization", "share_year", "share_scenario"], "inner")
    national = bundled(national_tonnes(national_deposits, usual["share_year"])).rename({"year": "share_year"})
    shares = (
        total(usual, [*REPORT, "counted_elsewhere", "share_year"], "tonnes")
        .pipe(link, national, ["share_year"])
        .pipe(note_default, notes.SCENARIO_KEEPS_SHARE, ~IS_ACTUAL, year=pl.col("share_year"))
        .select("draw", "trace", *REPORT, "counted_elsewhere", share=pl.col("tonnes") / pl.col("national_t"))
    )
    stocks = _national_stocks(national_decay, national_deposits, usual["year"], rates)
    opening = link(shares, stocks, ["year"], "inner").with_columns(OPENING * pl.col("share"))
    carbon = _with_what_ifs(link(opening, usual, [*REPORT, *PART], "full"), flows, reports, rates)
    whole = total(shares.drop("trace"), REPORT, "share")
    return link(carbon, whole, REPORT).with_columns(national_share=pl.col("share").fill_null(0))


def _national_stocks(decayed: pl.DataFrame, deposited: pl.DataFrame, years: pl.Series, rates: Rates) -> pl.DataFrame:
    """The nation's opening stocks. For a what-if past the nation's years they are continued here, and not published."""
    further, last = carried_forward(deposited, years), last_year(deposited)
    if last_year(further) > last:
        decayed = stack(decayed, continued(closing_stocks(decayed), last, further, rates))
    return bundled(decayed.select("draw", "trace", "year", *SERIES, "ddocm_opening_t"))


def _with_what_ifs(usual: pl.DataFrame, flows: pl.DataFrame, reports: pl.DataFrame, rates: Rates) -> pl.DataFrame:
    """Give each what-if its own deposit for the `usual` one, and carry the difference into its later years."""
    usual = usual.select(CARBON).with_columns(OPENING.fill_null(0), DEPOSITED.fill_null(0))
    what_ifs, key = reports.filter(~IS_ACTUAL), [*REPORT, *PART]
    if what_ifs.is_empty():
        return usual
    usual_t = pl.col("usual_t").fill_null(0)
    rows = (
        usual.filter(~IS_ACTUAL)
        .rename({"ddocm_deposited_t": "usual_t"})
        .pipe(link, flows.filter(~IS_ACTUAL).select("draw", "trace", *key, "ddocm_deposited_t"), key, "full")
        # Flows go to managed sites, so a what-if says nothing of the others.
        .with_columns(ddocm_deposited_t=pl.when(MANAGED).then(DEPOSITED.fill_null(0)).otherwise(usual_t))
    )
    last_years = what_ifs.group_by(PATH).agg(last_year=YEAR.max())
    changes = link(rows, last_years, PATH).filter(MANAGED, pl.col("last_year") > YEAR)
    if changes.height:
        changes = changes.with_columns(DEPOSITED - usual_t, ddocm_t=0.0)
        earlier = decay_history(changes, changes.clear(), [*PATH, "counted_elsewhere"], last_years, rates)
        rows = link(rows, earlier.select("draw", "trace", *key, change_t="ddocm_opening_t"), key, "full")
        rows = rows.with_columns(OPENING.fill_null(0) + pl.col("change_t").fill_null(0))
    rows = link(rows, what_ifs, REPORT, "semi").with_columns(OPENING.fill_null(0), DEPOSITED.fill_null(0))
    return stack(usual.filter(IS_ACTUAL), rows.select(CARBON))
