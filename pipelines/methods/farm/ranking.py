"""What each measure that a farm has not taken in full would save."""

import polars as pl

from pipelines.methods.farm import abatement
from pipelines.methods.farm.flow import fertiliser_flow, fertiliser_streams, manure_flow, manure_streams
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.terms import NH3_T
from pipelines.methods.kit import PERCENT, link, stack, total

AS_IT_IS = "none"
# Savings below this fraction of the farm's ammonia are rounding, not an effect.
NOISE = 1e-9
# The reach of each measure once it is taken in full. It displaces a weaker alternative and leaves a stronger one.
IN_FULL: dict[str, dict[str, pl.Expr | int]] = {
    "precision_mineral": {"precision_mineral": 1},
    "precision_solid": {"precision_solid": 1},
    "precision_slurry": {"precision_slurry": 1},
    "sloped_floor": {"sloped_floor": 1},
    "natural_ventilation": {"natural_ventilation": 1 - pl.col("air_scrubbing")},
    "air_scrubbing": {"air_scrubbing": 1, "natural_ventilation": 0},
    "closed_store": {
        "closed_slurry": 1,
        "closed_solid": 1,
        "floating_cover": 0,
        "natural_crust": 0,
        "deep_solid_store": 0,
    },
    "floating_cover": {"floating_cover": 1 - pl.col("closed_slurry"), "natural_crust": 0},
    "natural_crust": {"natural_crust": 1 - pl.col("closed_slurry") - pl.col("floating_cover")},
    "deep_solid_store": {"deep_solid_store": 1 - pl.col("closed_solid")},
}


def _tried(farms: pl.DataFrame) -> pl.DataFrame:
    """Each farm as it is, and with each measure in turn."""
    reach: dict[str, pl.Expr] = {}
    for measure, changes in IN_FULL.items():
        for name, value in changes.items():
            reach[name] = pl.when(pl.col("measure") == measure).then(value).otherwise(reach.get(name, pl.col(name)))
    return link(farms, pl.DataFrame({"measure": [AS_IT_IS, *IN_FULL]})).with_columns(**reach)


def farm_measure_ranking(
    farm_herds: pl.DataFrame,
    farm_fertilisers: pl.DataFrame,
    farm_measures: pl.DataFrame,
    farm_reach: pl.DataFrame,
    farm_animal_factors: pl.DataFrame,
    farm_manure_factors: pl.DataFrame,
    farm_fertiliser_factors: pl.DataFrame,
    farm_measure_factors: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    manure = manure_streams(farm_herds, farm_animal_factors, farm_manure_factors, farm_constants)
    fertiliser = fertiliser_streams(farm_fertilisers, farm_fertiliser_factors)
    every_measure = link(farm_reach.select("draw", *FARM_KEY), pl.DataFrame({"measure": abatement.MEASURES}))
    trials = _tried(abatement.with_cuts(farm_reach, every_measure, farm_measure_factors))
    trials = abatement.factors_left(trials, "measure")
    key = [*FARM_KEY, "measure"]
    flows = manure_flow(link(manure, trials, FARM_KEY)), fertiliser_flow(link(fertiliser, trials, FARM_KEY))
    ammonia = total(stack(*(flow.select("draw", "trace", *key, nh3_t=NH3_T) for flow in flows)), key, "nh3_t")
    present = ammonia.filter(measure=AS_IT_IS).select("draw", *FARM_KEY, present_nh3_t="nh3_t")
    saving = pl.col("present_nh3_t") - pl.col("nh3_t")
    return (
        link(ammonia, present, FARM_KEY)
        .filter(saving > pl.col("present_nh3_t") * NOISE)
        .pipe(link, farm_measures, key)
        .with_columns(
            present_amount=pl.col("amount").fill_null(0),
            saving_nh3_t=saving,
            saving_percent=saving / pl.col("present_nh3_t") * PERCENT,
        )
        .sort("saving_nh3_t", "measure", descending=[True, False])
        .with_columns(rank=pl.col("measure").cum_count().over("draw", *FARM_KEY))
    )
