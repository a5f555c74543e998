"""The nitrogen in the equations of IPCC 2006 vol. 4, chapters 10 and 11.

Each equation is an amount of nitrogen times a factor, so every source is written as a term: a row with its `n_kg` and
the `pathway` that selects the factor. A term with an `origin` is one that the ammonia flow covers too.
"""

import polars as pl

from pipelines.methods.farm import soils
from pipelines.methods.farm.flow import DIGESTED, SOLID, STRAW_KG, fertiliser_nitrogen
from pipelines.methods.farm.herds import by_system, with_ipcc_excretion
from pipelines.methods.farm.tables import notes
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.tables.working import TERM_DETAILS
from pipelines.methods.farm.terms import GRAZED, fraction
from pipelines.methods.kit import PERCENT, note_default, note_provisional, stack, with_factors

N = pl.col("n_kg")
IPCC_EXCRETED = pl.col("average_head") * pl.col("ipcc_excretion_n_kg")
CRT, OWN_FACTOR = pl.col("crt"), pl.col("own_n2o_factor")


def term(
    rows: pl.DataFrame, name: str, activity: str, n_kg: pl.Expr, pathway: pl.Expr | str, **details: pl.Expr | str
) -> pl.DataFrame:
    """`activity` names a column. Any other string is the label itself."""
    labels = {column.name: None for column in TERM_DETAILS} | details | {"term": name, "pathway": pathway}
    values = {key: value if isinstance(value, pl.Expr) else pl.lit(value) for key, value in labels.items()}
    return rows.select("draw", "trace", *FARM_KEY, **values, activity=activity, n_kg=n_kg)


def farm_manure_terms(
    farm_herds: pl.DataFrame,
    farm_animal_factors: pl.DataFrame,
    farm_manure_factors: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    herds = with_ipcc_excretion(farm_herds, farm_animal_factors)
    managed = (
        by_system(herds.filter(GRAZED < 1))
        .pipe(with_factors, farm_manure_factors, "ipcc_volatilised", "ipcc_lost", on=["animal", "manure"])
        .pipe(note_provisional, notes.DIGESTER_AS_SLURRY, DIGESTED)
        .pipe(with_factors, farm_animal_factors, "straw", "straw_days", on=["animal"], when=SOLID)
        .pipe(with_factors, farm_constants, "straw_n", when=SOLID)
        .pipe(note_default, notes.NO_LEACHING, pl.col("leached_percent").is_null())
        .with_columns(n_kg=IPCC_EXCRETED * (1 - GRAZED) * pl.col("share"))
    )
    volatilised = N * pl.col("ipcc_volatilised")
    bedding = (STRAW_KG * pl.col("straw_n")).fill_null(0)
    spread = (N * (1 - pl.col("ipcc_lost")) + bedding) * (1 - fraction("unspread_percent"))
    store = pl.when(~DIGESTED, species="poultry").then(pl.lit("poultry")).otherwise("system")
    pasture = (
        pl.when(pl.col("species").is_in(["cattle", "pigs", "poultry"]))
        .then(pl.lit("pasture_cattle_pigs_poultry"))
        .otherwise(pl.lit("pasture_other"))
    )
    return stack(
        term(managed, "manure_management", "animal", N, store, crt=CRT),
        term(managed, "manure_volatilisation", "animal", volatilised, "volatilised", origin="manure_management"),
        term(managed, "manure_leaching", "animal", N * fraction("leached_percent"), "leached"),
        term(managed, "soil_manure", "animal", spread, "applied", origin="manure_on_land"),
        term(herds, "soil_grazing", "animal", IPCC_EXCRETED * GRAZED, pasture, origin="manure_on_land"),
    )


def farm_applied_terms(
    farm_fertilisers: pl.DataFrame, farm_other_nitrogen: pl.DataFrame, farm_fertiliser_factors: pl.DataFrame
) -> pl.DataFrame:
    mineral, organic = fertiliser_nitrogen(farm_fertilisers, farm_fertiliser_factors), farm_other_nitrogen
    own = {"own_n2o_factor": OWN_FACTOR, "volatilised_percent": pl.col("volatilised_percent")}
    return stack(
        term(mineral, "soil_fertiliser", "product", pl.col("fertiliser_n_kg"), "applied", origin="fertiliser", **own),
        term(organic, "soil_other_organic", "material", pl.col("nitrogen_kg"), "applied", own_n2o_factor=OWN_FACTOR),
    )


def farm_soil_terms(
    farm_crops: pl.DataFrame,
    farm_soil_carbon: pl.DataFrame,
    farm_crop_types: pl.DataFrame,
    farm_crop_factors: pl.DataFrame,
    farm_soil_factors: pl.DataFrame,
) -> pl.DataFrame:
    residues = soils.crop_residues(farm_crops, farm_crop_types, farm_crop_factors)
    freed = soils.mineralised(farm_soil_carbon, farm_soil_factors)
    # Nitrogen freed by a change of land use is reported with land use, and so is what leaches of it.
    converted = pl.when(soil_change="conversion").then(pl.lit("4(III)"))
    return stack(
        term(residues, "soil_residues", "crop", N, "applied"),
        term(freed, "soil_mineralisation", "soil_change", N, "applied", crt=converted),
    )


def farm_terms(
    farm_manure_terms: pl.DataFrame,
    farm_applied_terms: pl.DataFrame,
    farm_soil_terms: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    """Every term, with the nitrogen that volatilises and leaches from the soil (11.9 to 11.11)."""
    terms = stack(farm_manure_terms, farm_applied_terms, farm_soil_terms).filter(N > 0)
    added = terms.filter(pl.col("term").str.starts_with("soil_"))
    mineral, own = pl.col("term") == "soil_fertiliser", pl.col("volatilised_percent") / PERCENT
    volatile = (
        added.filter(~pl.col("term").is_in(["soil_residues", "soil_mineralisation"]))
        .pipe(with_factors, farm_constants, "fertiliser_volatilised", when=mineral & own.is_null())
        .pipe(with_factors, farm_constants, "organic_volatilised", when=~mineral)
    )
    share = pl.coalesce(own, "fertiliser_volatilised", "organic_volatilised")
    leaching = with_factors(added, farm_constants, "soil_leached")
    return stack(
        terms,
        term(volatile, "soil_volatilisation", "activity", N * share, "volatilised", origin=pl.col("origin")),
        term(leaching, "soil_leaching", "activity", N * pl.col("soil_leached"), "leached", crt=CRT),
    )
