"""Checks of the nation's results: against other years, what was reported, the IPCC's ranges and the operators' sums."""

import polars as pl

from pipelines.methods.inventory.tables.national import BASE_YEAR
from pipelines.methods.inventory.tables.reported import LATVIA
from pipelines.methods.kit import FLOAT_SLACK, link, stack, total, with_co2e
from pipelines.methods.kit.checks import (
    COMPARED_WITH,
    VALUE,
    are_apart,
    check_jumps,
    explain_flags,
    read_bound,
    record_checks,
)
from pipelines.tables.checks import PASSED
from pipelines.tables.common import ACTUAL

CELL = ["category", "item", "year"]
CATEGORY, ITEM = pl.col("category"), pl.col("item")
LANDFILLS = "5.A"
# Each kind of site begins or ends at some time, and submissions draw the line between them differently.
LANDFILLS_AS_ONE = pl.when(CATEGORY.str.starts_with(LANDFILLS)).then(pl.lit(LANDFILLS)).otherwise(CATEGORY)
GIVEN_ITEMS = ("waste", "organic", "sludge", "effluent_n", "ch4_flared", "ch4_energy")
CATEGORY_OF_TREATMENT = {
    "landfill": LANDFILLS,
    "composting": "5.B.1",
    "digestion": "5.B.2",
    "incineration_no_recovery": "5.C.1",
    "open_burning": "5.C.2",
}


def _add_up(rows: pl.DataFrame, value: str, **labels: pl.Expr | str) -> pl.DataFrame:
    """Sum a column into cells, without what it rests on."""
    return total(rows.with_columns(value=value, **labels).select(*CELL, "value"), CELL, "value")


def _pair(rows: pl.DataFrame, others: pl.DataFrame) -> pl.DataFrame:
    return link(rows, others.select(*CELL, compared_with="value"), CELL, "inner")


def check_calculated(
    calculated_nationally: pl.DataFrame,
    national_treatment_activity: pl.DataFrame,
    wastewater_activity: pl.DataFrame,
    landfill_checks: pl.DataFrame,
    inventory_reported: pl.DataFrame,
    implied_factor_bounds: pl.DataFrame,
    warming_potentials: pl.DataFrame,
    check_bounds: pl.DataFrame,
    check_notes: pl.DataFrame,
) -> pl.DataFrame:
    """Make the checks whose flags keep the nation's emissions provisional."""
    counted = calculated_nationally.filter(CATEGORY.str.starts_with("5."))
    emitted = _add_up(counted, "mass_t", category=LANDFILLS_AS_ONE, item="gas")
    # In a history that starts from nothing, methane takes some years to build up.
    first = pl.col("year").filter(VALUE == 0, pl.col("year") == pl.col("year").min()).first().over("category")
    is_building_up = (CATEGORY == LANDFILLS) & (pl.col("year") - first < read_bound(check_bounds, "years_to_build_up"))
    emitted = emitted.filter(~is_building_up.fill_null(False), pl.col("year") >= BASE_YEAR)
    given = stack(national_treatment_activity, wastewater_activity)
    activity = _add_up(given, "value", category=CATEGORY.str.head(len("5.C.1")))
    # Tonnes of waste, of nitrogen and of methane are not added up to tell what is small.
    of_activity = [
        check_jumps(activity.filter(item=item), check_bounds) for item in GIVEN_ITEMS if item in activity["item"]
    ]
    reported = inventory_reported.filter(party=LATVIA)
    latest = reported.filter(pl.col("submission") == pl.col("submission").max().over(CELL)).drop_nulls("value")
    is_far = are_apart(VALUE, COMPARED_WITH, read_bound(check_bounds, "most_times_reported"))
    checks = stack(
        *of_activity,
        _check_emission_jumps(emitted, stack(landfill_checks, *of_activity), warming_potentials, check_bounds),
        record_checks("model_differs", _pair(emitted, latest), is_far),
        _check_implied_factors(emitted, activity, implied_factor_bounds),
    )
    return explain_flags(checks, check_notes)


def _check_emission_jumps(
    emitted: pl.DataFrame, of_activity: pl.DataFrame, warming_potentials: pl.DataFrame, bounds: pl.DataFrame
) -> pl.DataFrame:
    """Leave out the years in which the activity jumps, so that one slip needs one explanation."""
    weights = with_co2e(emitted.with_columns(gas="item", mass_t=1.0), warming_potentials).rename({"co2e_t": "weight"})
    jumped = of_activity.filter(pl.col("outcome") != PASSED, check_name="jump").with_columns(category=LANDFILLS_AS_ONE)
    return link(check_jumps(weights, bounds), jumped, ["category", "year"], "anti")


def _check_implied_factors(emitted: pl.DataFrame, activity: pl.DataFrame, bounds: pl.DataFrame) -> pl.DataFrame:
    """Divide each gas by its activity. Wastewater's methane is taken before recovery, as its range is."""
    cells = stack(emitted, activity.filter(~ITEM.is_in(["CO2", "CH4", "N2O"])))
    before_recovery = ITEM.is_in(["ch4_flared", "ch4_energy"]) & CATEGORY.str.starts_with("5.D")
    cells = _add_up(cells, "value", item=pl.when(before_recovery).then(pl.lit("CH4")).otherwise(ITEM))
    rows = link(cells, bounds.select("category", "item", "per", "least", "most"), ["category", "item"], "inner")
    rows = link(rows, cells.select("category", "year", per="item", activity="value"), ["category", "per", "year"])
    least, most = pl.col("least"), pl.col("most")
    rows = rows.filter(pl.col("activity") > 0).with_columns(VALUE / pl.col("activity"))
    rows = rows.with_columns(compared_with=pl.when(least > VALUE).then(least).otherwise(most))
    return record_checks("implied_factor", rows, ~VALUE.is_between(least / FLOAT_SLACK, most * FLOAT_SLACK))


def check_submitters(
    emissions: pl.DataFrame,
    methods: pl.DataFrame,
    waste_circularity: pl.DataFrame,
    waste_recovered_methane: pl.DataFrame,
    national_emissions: pl.DataFrame,
    national_deposits: pl.DataFrame,
    national_methane: pl.DataFrame,
    national_waste_flows: pl.DataFrame,
) -> pl.DataFrame:
    """Hold the operators' emissions, tonnes and recovered gas against the nation's."""
    treated = pl.col("treatment").replace_strict(CATEGORY_OF_TREATMENT, default=None, return_dtype=pl.String)
    waste, recovered, landfills = pl.lit("waste"), pl.lit("recovered"), pl.lit(LANDFILLS)
    summed = link(emissions, methods.filter("in_national_sums"), ["method"], "semi")
    summed = summed.filter(~pl.col("memo"), ~pl.col("counted_elsewhere"), scenario=ACTUAL)
    from_landfills = waste_recovered_methane.filter(pl.col("origin").str.ends_with("landfill"), scenario=ACTUAL)
    theirs = stack(
        _add_up(summed, "mass_t", item="gas"),
        _add_up(waste_circularity.filter(scenario=ACTUAL), "counted_t", category=treated, item=waste),
        _add_up(from_landfills, "ch4_recovered_t", category=landfills, item=recovered),
    )
    nations = stack(
        # Of the notation keys, only NO says that there is nothing.
        _add_up(national_emissions.filter(pl.col("notation").str.contains("NO").fill_null(True)), "mass_t", item="gas"),
        _add_up(national_deposits.drop_nulls("tonnes"), "tonnes", category=landfills, item=waste),
        _add_up(national_waste_flows.filter(scenario=ACTUAL), "tonnes", category=treated, item=waste),
        _add_up(national_methane, "ch4_recovered_t", category=landfills, item=recovered),
    )
    rows = _pair(theirs.drop_nulls("category"), nations)
    return record_checks("submitters_exceed", rows, VALUE > COMPARED_WITH * FLOAT_SLACK)


def gather_checks(
    landfill_checks: pl.DataFrame,
    calculated_checks: pl.DataFrame,
    submitter_checks: pl.DataFrame,
    national_emissions: pl.DataFrame,
    check_notes: pl.DataFrame,
) -> pl.DataFrame:
    """Add the check of completeness to the others. Its flags, and the operators', make nothing provisional."""
    is_missing = (pl.col("notation") == "NE") & pl.col("provisional") & (pl.col("basis") == "calculated")
    cells = national_emissions.with_columns(item="gas", value="mass_t")
    complete = record_checks("incomplete", cells, is_missing | (pl.col("basis") == "carried"))
    return stack(landfill_checks, calculated_checks, explain_flags(stack(submitter_checks, complete), check_notes))
