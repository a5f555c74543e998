"""A farm's ammonia without and with its measures."""

import polars as pl

from pipelines.methods.farm.tables.columns import FARM_KEY, PART
from pipelines.methods.farm.tables.working import MANURE_STAGES
from pipelines.methods.farm.terms import NH3_T
from pipelines.methods.kit import PERCENT, emission_rows, link, ratio, stack, total
from pipelines.tables.common import ACTUAL

BOTH = ("before_nh3_t", "after_nh3_t")
SAVED = pl.col("before_nh3_t") - pl.col("after_nh3_t")
CHANGE = {"reduction_nh3_t": SAVED, "reduction_percent": ratio(SAVED, pl.col("before_nh3_t")) * PERCENT}
# For each stage: its line on the form, its NFR code where that is not the animal's own, and its equation.
STAGES = pl.DataFrame(
    [
        ("grazing", "housing", "3Da3", "EMEP 3.B Tier 2: TAN on pasture × factor × 17/14"),
        ("yard", "housing", None, "EMEP 3.B Tier 2: TAN on yards × factor × 17/14"),
        ("housing", "housing", None, "EMEP 3.B Tier 2: TAN in the house × factor × (1 − cut) × 17/14"),
        ("storage", "stores", None, "EMEP 3.B Tier 2: TAN in the store × factor × (1 − cut) × 17/14"),
        ("digestion", "stores", "5B2", "EMEP 5.B.2: N digested × (digester + store factor × (1 − cut)) × 17/14"),
        ("spreading", "precision_farming", "3Da2a", "EMEP 3.B Tier 2: TAN spread × factor × (1 − cut) × 17/14"),
        ("fertiliser", "precision_farming", "3Da1", "EMEP 3.D Tier 2: mass × N content × factor × (1 − cut)"),
    ],
    schema=["stage", "part", "stage_nfr", "equation"],
    orient="row",
)


def farm_ammonia_losses(
    farm_manure_flows: pl.DataFrame, farm_fertiliser_flows: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A row for each stage that loses ammonia, and the same as emissions."""
    labels = ["draw", "trace", *FARM_KEY, "scenario"]
    manure = farm_manure_flows.select(*labels, *MANURE_STAGES, "nfr", activity="animal").unpivot(
        MANURE_STAGES, index=[*labels, "activity", "nfr"], variable_name="stage", value_name="ammonia_n_kg"
    )
    fertiliser = farm_fertiliser_flows.select(*labels, "ammonia_n_kg", activity="product", stage=pl.lit("fertiliser"))
    losses = link(stack(manure.filter(pl.col("ammonia_n_kg") != 0), fertiliser), STAGES, ["stage"])
    return losses.with_columns(nh3_t=NH3_T), emission_rows(
        losses,
        entity=pl.col("farm"),
        source=pl.col("stage"),
        activity=pl.col("activity"),
        gas="NH3",
        mass_t=NH3_T,
        category=pl.coalesce("stage_nfr", "nfr"),
        equation=pl.col("equation"),
    )


def farm_ammonia_stages(farm_ammonia_losses: pl.DataFrame) -> pl.DataFrame:
    after = pl.col("scenario") == ACTUAL
    sides = farm_ammonia_losses.with_columns(
        before_nh3_t=pl.when(~after).then("nh3_t").otherwise(0.0),
        after_nh3_t=pl.when(after).then("nh3_t").otherwise(0.0),
    )
    return total(sides, [*FARM_KEY, "activity", "stage", "part"], *BOTH).with_columns(**CHANGE)


def farm_ammonia(farm_ammonia_stages: pl.DataFrame, farm_details: pl.DataFrame) -> pl.DataFrame:
    return link(total(farm_ammonia_stages, FARM_KEY, *BOTH), farm_details, FARM_KEY).with_columns(**CHANGE)


def farm_ammonia_parts(farm_ammonia_stages: pl.DataFrame, farm_ammonia: pl.DataFrame) -> pl.DataFrame:
    """The form has all three lines, even on a farm with no animals."""
    every_part = pl.DataFrame({"part": [option.code for option in PART.options]})
    lines = link(farm_ammonia.select("draw", *FARM_KEY, farm_nh3_t="before_nh3_t"), every_part)
    return (
        link(lines, total(farm_ammonia_stages, [*FARM_KEY, "part"], *BOTH), [*FARM_KEY, "part"])
        .with_columns(pl.col(BOTH).fill_null(0))
        .with_columns(**CHANGE, reduction_of_total_percent=ratio(SAVED, pl.col("farm_nh3_t")) * PERCENT)
    )
