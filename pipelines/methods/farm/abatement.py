"""How far each measure reaches on a farm, and what is then left of each stage's ammonia factor."""

import polars as pl

from pipelines.methods.farm.tables.columns import (
    FARM_KEY,
    HOUSING_MEASURES,
    PRECISION_MEASURES,
    STORE_MEASURES,
    WITHOUT_MEASURES,
)
from pipelines.methods.farm.tables.working import FACTORS_LEFT
from pipelines.methods.farm.terms import EXCRETED, GRAZED, YARD, value_of
from pipelines.methods.kit import PERCENT, link, ratio, stack, total, with_factors
from pipelines.tables.common import ACTUAL

MEASURES = (*PRECISION_MEASURES, *HOUSING_MEASURES, *STORE_MEASURES)

TAKEN = pl.col("amount") > 0
LIQUID = pl.col("liquid_percent").fill_null(0)
SOLID = pl.col("solid_percent").fill_null(0)
SLURRY_COVERS = pl.col("floating_cover") + pl.col("natural_crust")
# Percent of all stored manure. A cover cannot be on more manure than there is of its kind.
UNDER_OPEN_COVERS = pl.min_horizontal(SLURRY_COVERS, LIQUID) + pl.min_horizontal("deep_solid_store", SOLID)


def with_extents(farms: pl.DataFrame, measures: pl.DataFrame, land: pl.DataFrame, herds: pl.DataFrame) -> pl.DataFrame:
    """Add each measure's amount, and what it is set against: arable land, and the two kinds of stored manure."""
    amounts = total(measures, FARM_KEY, **{code: value_of("measure", code, "amount") for code in MEASURES})
    arable = total(land.filter(land_use="arable").rename({"area_ha": "arable_ha"}), FARM_KEY, "arable_ha")
    collected = EXCRETED * (1 - GRAZED * (1 - YARD))
    # Untraced, or one provisional herd would make every other figure of the farm provisional.
    stored = herds.drop("trace").with_columns(
        liquid=collected * (pl.col("slurry_share") + pl.col("biogas_share")), solid=collected * pl.col("solid_share")
    )
    kinds = total(stored, FARM_KEY, "liquid", "solid").select(
        "draw",
        *FARM_KEY,
        *(
            (ratio(pl.col(kind), pl.col("liquid") + pl.col("solid")) * PERCENT).alias(f"{kind}_percent")
            for kind in ("liquid", "solid")
        ),
    )
    for known in (amounts, arable, kinds):
        farms = link(farms, known, FARM_KEY)
    return farms.with_columns(pl.col(*MEASURES, "arable_ha").fill_null(0))


def farm_reach(
    farm_herds: pl.DataFrame, farm_fertilisers: pl.DataFrame, farm_measures: pl.DataFrame, farm_land: pl.DataFrame
) -> pl.DataFrame:
    """For each farm that has ammonia, the fraction that each measure reaches of what it can act on.

    Stores are alternatives. Closed stores take the same fraction of the slurry and of the solid manure that the other
    stores leave over. A scrubbed house has no natural ventilation.
    """

    def part(amount: str, whole: pl.Expr) -> pl.Expr:
        return ratio(pl.col(amount), whole).fill_null(0).clip(upper_bound=1)

    sources = farm_herds, farm_fertilisers.filter(pl.col("tonnes") > 0)
    farms = pl.concat(rows.select("draw", *FARM_KEY) for rows in sources).unique(maintain_order=True)
    floor, ventilated, scrubbed = (part(code, pl.lit(PERCENT)) for code in HOUSING_MEASURES)
    slurry = pl.max_horizontal(LIQUID, SLURRY_COVERS)
    floating, crust = part("floating_cover", slurry), part("natural_crust", slurry)
    deep, closed = part("deep_solid_store", SOLID), part("closed_store", PERCENT - UNDER_OPEN_COVERS)
    return with_extents(farms, farm_measures.filter(TAKEN), farm_land, farm_herds).with_columns(
        *(part(code, pl.col("arable_ha")) for code in PRECISION_MEASURES),
        sloped_floor=floor,
        natural_ventilation=pl.min_horizontal(ventilated, 1 - scrubbed),
        air_scrubbing=scrubbed,
        floating_cover=floating,
        natural_crust=crust,
        deep_solid_store=deep,
        closed_slurry=closed * (1 - floating - crust),
        closed_solid=closed * (1 - deep),
    )


def with_cuts(farms: pl.DataFrame, measures: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Add the cut of each of the `measures` that a farm has, and 0 for the others."""
    cuts = {f"{code}_cut": value_of("measure", code, "cut") for code in MEASURES}
    cited = total(with_factors(measures, factors, "cut", on=["measure"]), FARM_KEY, **cuts)
    return link(farms, cited, FARM_KEY).with_columns(pl.col(*cuts).fill_null(0))


def factors_left(farms: pl.DataFrame, *labels: str) -> pl.DataFrame:
    """The fraction of each stage's factor that the measures leave.

    Measures that can share a place multiply. Those that exclude each other add, each by its own reach.
    """

    def cut(code: str, reach: str | None = None) -> pl.Expr:
        return pl.col(reach or code) * pl.col(f"{code}_cut")

    return farms.select(
        "draw",
        "trace",
        *FARM_KEY,
        *labels,
        housing_left=(1 - cut("sloped_floor")) * (1 - cut("natural_ventilation") - cut("air_scrubbing")),
        slurry_store_left=1 - cut("closed_store", "closed_slurry") - cut("floating_cover") - cut("natural_crust"),
        solid_store_left=1 - cut("closed_store", "closed_solid") - cut("deep_solid_store"),
        slurry_field_left=1 - cut("precision_slurry"),
        solid_field_left=1 - cut("precision_solid"),
        fertiliser_left=1 - cut("precision_mineral"),
    )


def farm_abatement(
    farm_reach: pl.DataFrame, farm_measures: pl.DataFrame, farm_measure_factors: pl.DataFrame
) -> pl.DataFrame:
    """Each farm's two scenarios."""
    as_sent = factors_left(with_cuts(farm_reach, farm_measures.filter(TAKEN), farm_measure_factors))
    return stack(
        as_sent.with_columns(scenario=pl.lit(ACTUAL)),
        farm_reach.select("draw", *FARM_KEY, **dict.fromkeys(FACTORS_LEFT, 1.0), scenario=pl.lit(WITHOUT_MEASURES)),
    )
