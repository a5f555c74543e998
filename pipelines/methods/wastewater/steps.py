"""The steps and rules of the wastewater method."""

from functools import partial

import polars as pl

from pipelines.methods.kit import Calculation, Step, emission_rows, stack, total
from pipelines.methods.wastewater import WASTEWATER, equations, rules
from pipelines.methods.wastewater.tables import results
from pipelines.tables.common import ACTUAL, NATION

SOURCE = (
    pl.when(category=results.DOMESTIC).then(pl.lit("domestic_wastewater")).otherwise(pl.lit("industrial_wastewater"))
)
national_rows = partial(emission_rows, entity=NATION, source=SOURCE, category=pl.col("category"))


def calculate_wastewater(
    wastewater_population: pl.DataFrame,
    wastewater_pathways: pl.DataFrame,
    industrial_wastewater: pl.DataFrame,
    wastewater_systems: pl.DataFrame,
    wastewater_industries: pl.DataFrame,
    wastewater_constants: pl.DataFrame,
    wastewater_pathway_factors: pl.DataFrame,
    wastewater_industry_factors: pl.DataFrame,
    wastewater_bounds: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """Calculate the emissions, the cells of Table 5.D, and the questions that the balances raise."""
    constants = wastewater_constants
    domestic = equations.domestic_load(wastewater_pathways, wastewater_population, wastewater_systems, constants)
    industrial = equations.industrial_load(
        industrial_wastewater, wastewater_industries, wastewater_industry_factors, constants
    )
    methane, about_methane = rules.question_methane(
        equations.methane_balance(domestic, industrial, wastewater_pathway_factors)
    )
    nitrogen, about_nitrogen = rules.question_nitrogen(
        equations.domestic_nitrogen(wastewater_population, constants), wastewater_bounds
    )
    nitrogen = equations.effluent_n2o(nitrogen, industrial_wastewater, constants)
    return _list_emissions(methane, nitrogen), _tabulate(methane, nitrogen), stack(about_methane, about_nitrogen)


def _list_emissions(methane: pl.DataFrame, nitrogen: pl.DataFrame) -> pl.DataFrame:
    methane, nitrogen = (rows.with_columns(scenario=pl.lit(ACTUAL)) for rows in (methane, nitrogen))
    return stack(
        national_rows(
            methane,
            activity=pl.concat_str("industry", "pathway", separator=" ", ignore_nulls=True),
            gas="CH4",
            mass_t=pl.col("ch4_emitted_t"),
            equation="IPCC 6.1-6.6: (organic load − sludge) × methane capacity × MCF − recovered methane",
        ),
        national_rows(
            nitrogen,
            activity="effluent",
            gas="N2O",
            mass_t=pl.col("n2o_effluent_t"),
            equation="IPCC 6.7, 6.8: nitrogen in the effluent × factor × 44/28",
        ),
        national_rows(
            nitrogen.drop_nulls("n2o_plants_t"),
            activity="plants",
            gas="N2O",
            mass_t=pl.col("n2o_plants_t"),
            equation="IPCC 6.9: people served × industry's protein × factor",
        ),
    )


def _tabulate(methane: pl.DataFrame, nitrogen: pl.DataFrame) -> pl.DataFrame:
    """Sum each item that some line gives."""
    items = (
        *((methane, item) for item in ("organic", "sludge", "ch4_flared", "ch4_energy")),
        *((nitrogen, item) for item in ("effluent_n", "n2o_plants", "n2o_effluent")),
    )
    cells = (
        rows.select("draw", "trace", "year", "category", item=pl.lit(item), value=f"{item}_t") for rows, item in items
    )
    return total(stack(*cells).drop_nulls("value"), ["year", "category", "item"], "value")


WASTEWATER_STEPS = Calculation(
    WASTEWATER,
    idle_without_input=True,
    group_rules=(rules.find_domestic_faults, rules.find_industrial_faults),
    calculate=(Step(calculate_wastewater, results.EMISSIONS, results.ACTIVITY, results.PROBLEMS),),
)
