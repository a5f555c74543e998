"""What organisations landfilled, from their flows and their own histories, held against the nation's tonnage."""

import polars as pl

from pipelines.methods.kit import (
    FIRST_ORIGIN,
    FLOAT_SLACK,
    as_line_runs,
    link,
    note_provisional,
    stack,
    total,
    warnings,
)
from pipelines.methods.waste.deposits import CarbonFactors, deposits
from pipelines.methods.waste.handovers import HANDED_ON, with_handed_on
from pipelines.methods.waste.messages import IS_ACTUAL, question
from pipelines.methods.waste.national_history import IS_NATIONAL, YEAR, national_tonnes
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.tables.common import ACTUAL

FROM_HISTORY = pl.col("from_history")


def landfilled_waste(
    typed_flows: pl.DataFrame,
    waste_handovers: pl.DataFrame,
    landfill_history: pl.DataFrame,
    national_history: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    flows = with_handed_on(typed_flows.filter(treatment="landfill"), waste_handovers)
    history = as_line_runs(landfill_history.filter(~IS_NATIONAL), "landfill_history", ["organization", "site_type"])
    landfilled = stack(
        flows.with_columns(site_type=pl.lit("managed"), from_history=False),
        history.with_columns(scenario=pl.lit(ACTUAL), counted_elsewhere=False, from_history=True),
    )
    doubtful, problems = _above_the_nation(counted_once(landfilled), national_history)
    marked = link(landfilled, doubtful.select(REPORT).with_columns(doubtful=True), REPORT)
    return note_provisional(marked, notes.ORGANISATIONS_ABOVE_NATION, pl.col("doubtful")), problems


def counted_once(landfilled: pl.DataFrame) -> pl.DataFrame:
    """Actual waste that was not handed on. Where a year has flows, they stand for the history's managed sites."""
    counted = landfilled.filter(IS_ACTUAL, ~HANDED_ON)
    flows = counted.filter(~FROM_HISTORY)
    return stack(flows, link(counted.filter(FROM_HISTORY), flows, ["organization", "year", "site_type"], "anti"))


def _above_the_nation(counted: pl.DataFrame, national_history: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Find the reports that alone exceed the nation's tonnage, and the problems that say so.

    Where only their sum does, staff are told: one organisation's slip must not put the others' figures in doubt.
    """
    national = national_tonnes(national_history, counted["year"]).drop("trace")
    years = link(total(counted[:, ["draw", "year", "tonnes"]], ["year"], "tonnes"), national, ["year"], "inner")
    years = years.filter(pl.col("tonnes") > pl.col("national_t") * FLOAT_SLACK).rename({"tonnes": "all_t"})
    reports = link(counted, years, ["year"], "semi")
    reports = link(total(reports, REPORT, "tonnes", reported=(~FROM_HISTORY).any(), **FIRST_ORIGIN), years, ["year"])
    is_alone = pl.col("tonnes") > pl.col("national_t") * FLOAT_SLACK
    # A history in the wrong unit is wrong in every year, and needs saying once.
    alone = reports.filter(is_alone).filter(pl.col("reported") | (YEAR.min().over("organization") == YEAR))
    problems = stack(
        question(
            alone,
            "{tonnes} t landfilled is more than the nation's {national_t} t in {year}. Check that it is in tonnes.",
            "Apglabātās {tonnes} t pārsniedz valsts kopapjomu {year}. gadā ({national_t} t). "
            "Pārbaudiet, vai daudzums ir tonnās.",
            field="tonnes",
            code="landfilled_above_nation",
        ),
        warnings(
            years,
            "Together, organisations landfilled {all_t} t in {year}, more than the nation's {national_t} t. "
            "Look for waste reported twice, or supply a fuller national history.",
            "Organizācijas kopā {year}. gadā apglabājušas {all_t} t, vairāk nekā valstī ({national_t} t). "
            "Meklējiet divreiz ziņotus atkritumus vai iesniedziet pilnīgāku valsts vēsturi.",
            entity=None,
            field="tonnes",
            code="organisations_landfilled_above_nation",
        ),
    )
    return alone.select(REPORT).unique(), problems


def organization_deposits(
    landfilled_waste: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
) -> pl.DataFrame:
    factors = CarbonFactors(
        waste_composition, waste_types, waste_properties, waste_constants, landfill_sites, landfill_years
    )
    return deposits(landfilled_waste, [*REPORT, "from_history", "counted_elsewhere"], factors)
