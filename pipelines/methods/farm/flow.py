"""EMEP/EEA's Tier 2 nitrogen flow, in kg N a year. TAN is the ammoniacal nitrogen, from which the losses come."""

import polars as pl

from pipelines.methods.farm.herds import by_system
from pipelines.methods.farm.tables import notes
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.tables.working import MANURE_STAGES, OUTFLOWS
from pipelines.methods.farm.terms import DAYS_PER_YEAR, EXCRETED, GRAZED, NH3_PER_N, YARD, fraction
from pipelines.methods.kit import (
    KG_PER_T,
    PERCENT,
    link,
    note_default,
    or_default,
    ratio,
    stack,
    total,
    with_bounds,
    with_factors,
)

N, TAN = pl.col("n"), pl.col("tan")
SOLID, DIGESTED = pl.col("system") == "solid", pl.col("system") == "biogas"
STORED_SLURRY = pl.col("system") == "slurry"
HOUSED_DAYS = DAYS_PER_YEAR - pl.col("grazing_days")
STRAW_KG = pl.col("average_head") * pl.col("share") * pl.col("straw") * HOUSED_DAYS / pl.col("straw_days")


def _with_yard_share(streams: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """The yard's manure joins the slurry before that is split between store and digester, or else the solid manure.

    A very small liquid share takes only a part of it, or the first percent of slurry would move all of it at once.
    """
    liquid = pl.col("slurry_share") + pl.col("biogas_share")
    to_liquid = (liquid * PERCENT / pl.col("yard_to_slurry_from")).clip(upper_bound=1)
    return (
        with_bounds(streams, constants, "yard_to_slurry_from")
        .with_columns(
            yard_share=pl.when(SOLID).then(1 - to_liquid).otherwise(to_liquid * pl.col("share") / liquid),
            is_divided=(YARD > 0) & to_liquid.is_between(0, 1, closed="none"),
        )
        .pipe(with_factors, constants, "yard_to_slurry_from", when=pl.col("is_divided"))  # Cited where it counts.
    )


def manure_streams(
    herds: pl.DataFrame, animal_factors: pl.DataFrame, manure_factors: pl.DataFrame, constants: pl.DataFrame
) -> pl.DataFrame:
    """A row for each herd and manure system, with its factors and the nitrogen that starts in each place."""
    of_animal, of_manure = ["animal"], ["animal", "manure"]
    off_yard = EXCRETED * (1 - YARD) * pl.col("share")
    store_losses = ("storage_nh3", "storage_n2o", "storage_no", "storage_n2")
    return (
        with_factors(herds, animal_factors, "tan_share", on=of_animal)
        .pipe(with_factors, animal_factors, "grazing_nh3", on=of_animal, when=GRAZED > 0)
        .pipe(with_factors, animal_factors, "yard_nh3", on=of_animal, when=YARD > 0)
        .pipe(by_system)
        .pipe(_with_yard_share, constants)
        .pipe(with_factors, manure_factors, "housing_nh3", "spreading_nh3", on=of_manure)
        .pipe(with_factors, manure_factors, *store_losses, on=of_manure, when=~DIGESTED)
        .pipe(with_factors, animal_factors, "straw", "straw_days", on=of_animal, when=SOLID)
        .pipe(with_factors, constants, "straw_n", "immobilised", when=SOLID)
        .pipe(with_factors, constants, "slurry_mineralised", when=STORED_SLURRY)
        .pipe(with_factors, constants, "digester_mineralised", "digester_nh3", "digestate_store_nh3", when=DIGESTED)
        .with_columns(
            pasture_n=off_yard * GRAZED,
            house_n=off_yard * (1 - GRAZED),
            yard_n=EXCRETED * YARD * pl.col("yard_share"),
            bedding_n_kg=STRAW_KG * pl.col("straw_n"),
            locked=STRAW_KG * pl.col("immobilised"),
            mineralised=pl.coalesce("slurry_mineralised", "digester_mineralised"),
        )
        # A factor that does not apply to the row takes nothing.
        .with_columns(
            pl.col(
                "grazing_nh3", "yard_nh3", *store_losses, "digester_nh3", "digestate_store_nh3", "mineralised"
            ).fill_null(0),
            pl.col("bedding_n_kg", "locked").fill_null(0),
        )
    )


def manure_flow(streams: pl.DataFrame) -> pl.DataFrame:
    """Follow each stream from the animal to the soil. Each of `MANURE_STAGES` gets a column of its NH3-N."""

    def left(stage: str) -> pl.Expr:
        return pl.when(SOLID).then(f"solid_{stage}_left").otherwise(f"slurry_{stage}_left")

    def tan_of(place: str) -> pl.Expr:
        return pl.col(f"{place}_n") * pl.col("tan_share")

    from_house = (tan_of("house") - pl.col("housing") - pl.col("locked")).clip(0)
    collected = pl.col("house_n") - pl.col("housing") + pl.col("bedding_n_kg") + pl.col("yard_n") - pl.col("yard")
    digester_loss = N * (pl.col("digester_nh3") + pl.col("digestate_store_nh3") * left("store"))
    lost_in_store = pl.col("storage") + pl.col("digestion") + pl.col("other_gases_n_kg")
    unspread = fraction("unspread_percent")
    return (
        streams.lazy()
        .with_columns(
            grazing=tan_of("pasture") * pl.col("grazing_nh3"),
            yard=tan_of("yard") * pl.col("yard_nh3"),
            housing=tan_of("house") * pl.col("housing_nh3") * pl.col("housing_left"),
        )
        .with_columns(n=collected, tan=from_house + tan_of("yard") - pl.col("yard"))
        .with_columns(tan=TAN + pl.col("mineralised") * (N - TAN))
        .with_columns(
            storage=TAN * pl.col("storage_nh3") * left("store"),
            digestion=pl.min_horizontal(digester_loss, TAN),
            other_gases_n_kg=TAN * (pl.col("storage_n2o") + pl.col("storage_no") + pl.col("storage_n2")),
        )
        .with_columns(n=N - lost_in_store, tan=TAN - lost_in_store)
        .with_columns(spreading=TAN * (1 - unspread) * pl.col("spreading_nh3") * left("field"))
        .with_columns(
            ammonia_n_kg=pl.sum_horizontal(MANURE_STAGES),
            other_uses_n_kg=N * unspread,
            soil_n_kg=N * (1 - unspread) - pl.col("spreading") + pl.col("pasture_n") - pl.col("grazing"),
        )
        .collect()
    )


def fertiliser_nitrogen(fertilisers: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    applied = or_default(fertilisers.filter(pl.col("tonnes") > 0), factors, "n_percent", on=["product"])
    return applied.with_columns(fertiliser_n_kg=pl.col("tonnes") * KG_PER_T * pl.col("n_percent") / PERCENT)


def fertiliser_streams(fertilisers: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    alkaline, unstated = fraction("high_ph_percent"), pl.col("high_ph_percent").is_null()
    return (
        fertiliser_nitrogen(fertilisers, factors)
        .pipe(with_factors, factors, "normal_ph_nh3", on=["product"])
        .pipe(with_factors, factors, "high_ph_nh3", on=["product"], when=alkaline > 0)
        .pipe(note_default, notes.SOIL_NOT_ALKALINE, unstated)
        .with_columns(nh3=pl.col("normal_ph_nh3") * (1 - alkaline) + pl.col("high_ph_nh3").fill_null(0) * alkaline)
    )


def fertiliser_flow(streams: pl.DataFrame) -> pl.DataFrame:
    """The factors are in kg of NH3, not of its nitrogen."""
    lost = pl.col("fertiliser_n_kg") * pl.col("nh3") * pl.col("fertiliser_left") / NH3_PER_N
    return streams.with_columns(ammonia_n_kg=lost, soil_n_kg=pl.col("fertiliser_n_kg") - lost)


def farm_manure_flows(
    farm_herds: pl.DataFrame,
    farm_abatement: pl.DataFrame,
    farm_animal_factors: pl.DataFrame,
    farm_manure_factors: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    streams = manure_streams(farm_herds, farm_animal_factors, farm_manure_factors, farm_constants)
    return manure_flow(link(streams, farm_abatement, FARM_KEY))


def farm_fertiliser_flows(
    farm_fertilisers: pl.DataFrame, farm_abatement: pl.DataFrame, farm_fertiliser_factors: pl.DataFrame
) -> pl.DataFrame:
    streams = fertiliser_streams(farm_fertilisers, farm_fertiliser_factors)
    return fertiliser_flow(link(streams, farm_abatement, FARM_KEY))


def farm_nitrogen_balance(
    farm_manure_flows: pl.DataFrame, farm_fertiliser_flows: pl.DataFrame, farm_herds: pl.DataFrame
) -> pl.DataFrame:
    """Excretion comes from the herds, not from the flows, so that a fault in splitting them shows too."""
    flows = stack(farm_manure_flows, farm_fertiliser_flows).drop("trace")
    excreted = total(farm_herds.select("draw", *FARM_KEY, excreted_n_kg=EXCRETED), FARM_KEY, "excreted_n_kg")
    nitrogen_in = pl.sum_horizontal("excreted_n_kg", "bedding_n_kg", "fertiliser_n_kg")
    return (
        link(total(flows, [*FARM_KEY, "scenario"], "bedding_n_kg", "fertiliser_n_kg", *OUTFLOWS), excreted, FARM_KEY)
        .with_columns(pl.col("excreted_n_kg").fill_null(0))
        .with_columns(imbalance=ratio(nitrogen_in - pl.sum_horizontal(OUTFLOWS), nitrogen_in).fill_null(0))
    )
