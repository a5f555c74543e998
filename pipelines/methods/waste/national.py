"""The carbon in Latvia's landfills, year by year."""

import polars as pl

from pipelines.methods.inventory.tables.reported import LATVIA
from pipelines.methods.kit import link, note_provisional, ratio, stack
from pipelines.methods.waste.decay import Rates, decay_history
from pipelines.methods.waste.deposits import MANAGED, CarbonFactors, deposits
from pipelines.methods.waste.national_history import IS_CARRIED, IS_TABLED, YEAR, carried_forward
from pipelines.methods.waste.national_rules import unlike_the_reported
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.inputs import CATEGORY

TONNES = pl.col("tonnes")


def national_deposits(
    national_history: pl.DataFrame,
    reporting_year: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
) -> pl.DataFrame:
    """Turn the history into carbon, carried up to the reporting year. No submitter's waste enters it."""
    factors = CarbonFactors(
        waste_composition, waste_types, waste_properties, waste_constants, landfill_sites, landfill_years
    )
    history = carried_forward(national_history, reporting_year["year"])
    carbon = deposits(history.drop_nulls("tonnes"), ["year", "basis"], factors)
    return stack(
        carbon.with_columns(mcf=ratio(pl.col("corrected_t"), TONNES).clip(upper_bound=1)),
        history.filter(TONNES.is_null()),
    ).with_columns(submitted_t=0.0)


def last_year(rows: pl.DataFrame) -> int:
    """0 if there are no rows."""
    return int(rows.select(YEAR.max()).item() or 0)


def _up_to(year: int) -> pl.DataFrame:
    return pl.DataFrame({"last_year": [year]}, schema={"last_year": pl.Int32})


def closing_stocks(decayed: pl.DataFrame) -> pl.DataFrame:
    return decayed.filter(year=last_year(decayed)).with_columns(ddocm_t="ddocm_closing_t")


def continued(stocks: pl.DataFrame, after: int, deposited: pl.DataFrame, rates: Rates) -> pl.DataFrame:
    """The decay of the years `after` that of the stocks."""
    later = decay_history(deposited.filter(after < YEAR), stocks, [], _up_to(last_year(deposited)), rates)
    repeated = last_year(deposited.filter(~IS_CARRIED, MANAGED)) or after
    return note_provisional(later, notes.CARRIED_TONNAGE, repeated < YEAR, year=pl.lit(repeated))


def national_decay(
    national_deposits: pl.DataFrame,
    national_opening_stock: pl.DataFrame,
    national_history: pl.DataFrame,
    national_reported_methane: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The years past the staff's tables are decayed apart, so that they mark no earlier year as provisional."""
    rates = Rates(waste_properties, waste_constants)
    is_known = pl.when(IS_TABLED.any()).then(IS_TABLED).otherwise(~IS_CARRIED)
    last = last_year(national_deposits)
    known = min(last, last_year(stack(national_deposits.filter(is_known), national_opening_stock)))
    decayed = decay_history(national_deposits.filter(known >= YEAR), national_opening_stock, [], _up_to(known), rates)
    if known < last:
        stocks = stack(closing_stocks(decayed), link(national_opening_stock, decayed, ["site_type"], "anti"))
        decayed = stack(decayed, continued(stocks, known, national_deposits, rates))
    doubts = unlike_the_reported(decayed, national_history, national_reported_methane, waste_bounds)
    return note_provisional(decayed, notes.HISTORY_OFF_REPORTED, not doubts.is_empty()), doubts


def reported(inventory_reported: pl.DataFrame) -> pl.DataFrame:
    landfills = pl.col("category").is_in([option.code for option in CATEGORY.options])
    rows = inventory_reported.filter(landfills, party=LATVIA, item="CH4").drop_nulls("value")
    return rows.rename({"value": "ch4_reported_t"})
