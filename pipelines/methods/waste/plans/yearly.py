"""Each plan's waste, digester gas and energy as the yearly rows that the waste method takes."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, link, note_provisional, questions, ratio, stack, total
from pipelines.methods.waste.composition import IS_TREATED, typed_flows
from pipelines.methods.waste.deposits import MANAGED
from pipelines.methods.waste.handovers import HANDED_ON, HANDOVER, with_handed_on
from pipelines.methods.waste.landfilled import FROM_HISTORY
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.plans.expansion import Horizon, expand, find_sources
from pipelines.methods.waste.plans.scenarios import OWNER, YEAR
from pipelines.methods.waste.ranges import bound
from pipelines.methods.waste.tables import plans
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.tables.common import ACTUAL
from pipelines.tables.model import Table

TONNES = pl.col("tonnes")
VOLUMES = ["recovered_m3", "energy_m3", "flared_m3", "sold_m3"]
RECEIVER = ["scenario", "year", "handed_to"]


def _list_labels(table: Table, *amounts: str) -> list[str]:
    return [name for name in table.names if name not in (*REPORT, *amounts)]


def expand_flows(
    waste_flows: pl.DataFrame,
    landfilled_waste: pl.DataFrame,
    plan_flows: pl.DataFrame,
    plan_scenarios: pl.DataFrame,
    plan_spans: pl.DataFrame,
) -> pl.DataFrame:
    """Expand the flows. Where the actual year's landfilling stands only in the site's history, it starts from that."""
    actual = waste_flows.filter(IS_ACTUAL, TONNES > 0)
    recorded = link(
        landfilled_waste.filter(FROM_HISTORY, MANAGED),
        actual.filter(pl.col("handed_to").is_null(), treatment="landfill"),
        ["organization", "year"],
        "anti",
    )
    actual = stack(actual, recorded.with_columns(treatment=pl.lit("landfill")))
    labels = _list_labels(plans.YEARLY_FLOWS, "tonnes")
    return expand(actual, plan_flows, Horizon(plan_scenarios, plan_spans), labels, ["tonnes"]).filter(TONNES > 0)


def confirm_handovers(plan_yearly_flows: pl.DataFrame) -> pl.DataFrame:
    """Find the handovers that end at an organisation that counts the waste in that scenario and year."""
    treated = plan_yearly_flows.filter(IS_TREATED).select(HANDOVER).unique(maintain_order=True)

    def as_receivers(rows: pl.DataFrame) -> pl.DataFrame:
        return rows.select("scenario", "year", handed_to="organization")

    to_others = treated.filter(pl.col("handed_to") != pl.col("organization"))
    onward = link(to_others, as_receivers(treated), RECEIVER, "semi")
    counting = as_receivers(link(treated, onward, HANDOVER, "anti"))
    while True:
        confirmed = link(onward, counting, RECEIVER, "semi")
        if (reached := link(as_receivers(confirmed), counting, RECEIVER, "anti")).is_empty():
            return confirmed
        counting = stack(counting, reached)


def type_flows(
    plan_yearly_flows: pl.DataFrame,
    plan_handovers: pl.DataFrame,
    plan_flows: pl.DataFrame,
    plan_scenarios: pl.DataFrame,
    plan_spans: pl.DataFrame,
    waste_codes: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Type the flows, and ask about a plan whose tonnes leave its baseline's.

    Only the organisations that the plan changes are added up, since all the nation's would hide one region's loss.
    """
    counted = with_handed_on(plan_yearly_flows.drop("trace").filter(IS_TREATED), plan_handovers).filter(~HANDED_ON)
    tonnes = total(counted, REPORT, "tonnes")
    planned = plan_scenarios.drop("trace").drop_nulls("baseline")
    receivers = plan_flows.drop_nulls("handed_to").select("scenario", organization="handed_to")
    changed = link(stack(plan_flows.select(OWNER), receivers).unique(), planned, ["scenario"], "inner")
    before = link(changed, tonnes.rename({"scenario": "baseline", "tonnes": "base_t"}), ["baseline", "organization"])
    most = bound(waste_bounds, "most_plan_tonnes_change_percent") / PERCENT
    base_t = pl.col("base_t")
    apart = (
        total(stack(link(changed, tonnes, OWNER), before), ["scenario", "year", "last_year"], "tonnes", "base_t")
        .filter(pl.col("last_year") >= YEAR, (TONNES - base_t).abs() > most * base_t * (1 + 1e-9))
        .sort(-(TONNES - base_t).abs().round(3), "year")
        .unique("scenario", keep="first", maintain_order=True)
        .pipe(link, total(plan_flows.drop("trace"), ["scenario"], **FIRST_ORIGIN), ["scenario"])
    )
    problems = questions(
        apart.with_columns(TONNES.round(), base_t.round()),
        "In {year} the organisations that this plan changes treat {tonnes} t, but {base_t} t in its baseline. Waste "
        "that is landfilled less must go somewhere. List every row for each target year, since one that is left out "
        "falls to zero, and add the organisation that takes the waste over.",
        "{year}. gadā organizācijas, kuras plāns maina, apstrādā {tonnes} t, bet bāzes scenārijā {base_t} t. "
        "Neapglabātajiem atkritumiem kaut kur jānonāk. Katram mērķa gadam norādiet visas rindas, jo izlaistā rinda "
        "samazinās līdz nullei, un pievienojiet organizāciju, kas atkritumus pārņem.",
        entity="scenario",
        field="tonnes",
        code="plan_tonnes_leave_baseline",
        yearly=False,
    )
    sources = find_sources(plan_flows, Horizon(plan_scenarios, plan_spans))
    asked = sources.filter(pl.col("source").is_in(apart["scenario"].implode())).select(*OWNER, asked=True)
    flows = link(typed_flows(plan_yearly_flows, waste_codes), asked, OWNER)
    return note_provisional(flows, plans.TONNES_APART, pl.col("asked")), problems


def expand_digester_gas(
    biogas: pl.DataFrame,
    waste_flows: pl.DataFrame,
    plan_biogas: pl.DataFrame,
    plan_yearly_flows: pl.DataFrame,
    plan_scenarios: pl.DataFrame,
    plan_spans: pl.DataFrame,
) -> pl.DataFrame:
    """Expand digester gas. Where a plan gives none of its own, the gas follows the tonnes that it digests."""
    horizon, targets = Horizon(plan_scenarios, plan_spans), plan_biogas.filter(origin="digestion")
    gas = expand(
        biogas.filter(origin="digestion"), targets, horizon, _list_labels(plans.YEARLY_BIOGAS, *VOLUMES), VOLUMES
    )
    flows = stack(waste_flows.filter(IS_ACTUAL), plan_yearly_flows)
    digested = total(flows.filter(pl.col("handed_to").is_null(), treatment="digestion"), REPORT, "tonnes")
    usual = digested.select("organization", source="scenario", source_year="year", usual_t="tonnes")
    source = pl.col("source")
    scale = ratio(TONNES.fill_null(0), pl.col("usual_t")).fill_null(1)
    return (
        link(gas, find_sources(targets, horizon).drop("trace"), OWNER)
        .with_columns(
            source.fill_null(ACTUAL), source_year=pl.when(source.is_null()).then("start_year").otherwise(YEAR)
        )
        .pipe(link, usual, ["organization", "source", "source_year"])
        .pipe(link, digested, REPORT)
        .with_columns(pl.col(VOLUMES) * scale)
        .filter(scale > 0)
    )


def expand_energy(
    energy_use: pl.DataFrame, plan_energy_use: pl.DataFrame, plan_scenarios: pl.DataFrame, plan_spans: pl.DataFrame
) -> pl.DataFrame:
    labels = _list_labels(plans.YEARLY_ENERGY, "amount")
    return expand(energy_use, plan_energy_use, Horizon(plan_scenarios, plan_spans), labels, ["amount"])
