"""Each group of animals: its yearly number, its manure systems and the nitrogen that it excretes."""

import polars as pl

from pipelines.methods.farm.rations import with_rations
from pipelines.methods.farm.tables import notes
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.terms import DAYS_PER_YEAR, SYSTEMS, value_of
from pipelines.methods.kit import KG_PER_T, link, note_default, or_default, ratio, total, with_bounds, with_factors

OWN_SHARES = [f"{system}_percent" for system in SYSTEMS]
HAS_OWN_SHARES = pl.any_horizontal(pl.col(OWN_SHARES).is_not_null())
NO_RATION = pl.col("eaten_n_kg").is_null()
UNSPREAD = pl.sum_horizontal("feed_percent", "fuel_percent", "building_percent")


def with_types(rows: pl.DataFrame, animal_types: pl.DataFrame) -> pl.DataFrame:
    kinds = animal_types.select("species", "dairy", "has_slurry", "nfr", "crt", "trace", animal="code")
    return link(rows, kinds, ["animal"])


def farm_herds(
    farm_animals: pl.DataFrame,
    farm_manure_systems: pl.DataFrame,
    farm_rations: pl.DataFrame,
    farm_animal_types: pl.DataFrame,
    farm_animal_factors: pl.DataFrame,
    farm_ration_constants: pl.DataFrame,
) -> pl.DataFrame:
    from_ration = pl.col("eaten_n_kg") - pl.col("retained_n_kg")
    return (
        with_types(farm_animals.filter(pl.col("head") > 0), farm_animal_types)
        .pipe(or_default, farm_animal_factors, "grazing_days", "yard_percent", on=["animal"])
        .pipe(_with_shares, farm_manure_systems)
        .pipe(with_rations, farm_rations, farm_animal_factors, farm_ration_constants)
        .pipe(with_factors, farm_animal_factors, "excretion", on=["animal"], when=NO_RATION)
        .pipe(note_default, notes.DEFAULT_EXCRETION, NO_RATION)
        .with_columns(
            average_head=pl.col("head") * (pl.col("days_alive") / DAYS_PER_YEAR).fill_null(1),  # 10.1
            excretion_n_kg=pl.coalesce(from_ration, "excretion"),  # 10.31
            unspread_percent=UNSPREAD,
        )
    )


def _with_shares(herds: pl.DataFrame, manure_systems: pl.DataFrame) -> pl.DataFrame:
    """Shares of the manure that is not dropped on pasture, rescaled to add up to one."""
    of_farm = {f"farm_{system}": value_of("manure", system, "share_percent") for system in SYSTEMS}
    farms = total(manure_systems, FARM_KEY, **of_farm).with_columns(own_shares=False)
    herds = link(herds.with_columns(own_shares=HAS_OWN_SHARES), farms, [*FARM_KEY, "own_shares"])
    slurry, solid, biogas = (pl.coalesce(f"{system}_percent", f"farm_{system}", 0.0) for system in SYSTEMS)
    whole = slurry + solid + biogas
    # With no shares at all the animals are out all year, and what they leave on the yard is solid manure.
    as_given = pl.col("has_slurry") & (whole > 0)
    return herds.with_columns(
        slurry_share=pl.when(as_given).then(ratio(slurry, whole)).otherwise(0.0),
        solid_share=pl.when(as_given).then(ratio(solid, whole)).otherwise(1.0),
        biogas_share=pl.when(as_given).then(ratio(biogas, whole)).otherwise(0.0),
        moved_to_solid=~pl.col("has_slurry") & (slurry + biogas > 0),
    ).pipe(
        note_default,
        notes.ALL_MANURE_SOLID,
        pl.col("moved_to_solid"),
    )


def by_system(herds: pl.DataFrame) -> pl.DataFrame:
    """A row for each manure system that a herd uses, with its `share`. A digester takes the factors of slurry."""
    system = pl.col("system")
    return (
        link(herds, pl.DataFrame({"system": SYSTEMS}))
        .with_columns(
            share=pl.coalesce(pl.when(system == name).then(f"{name}_share") for name in SYSTEMS),
            manure=system.replace("biogas", "slurry"),
        )
        .filter(pl.col("share") > 0)
    )


def with_ipcc_excretion(herds: pl.DataFrame, animal_factors: pl.DataFrame) -> pl.DataFrame:
    """Add the excretion that the IPCC equations use. It is not in `farm_herds`, so that no ammonia figure cites it."""
    by_mass = pl.col("n_rate") * pl.col("typical_mass") / KG_PER_T * DAYS_PER_YEAR  # 10.30
    herds = with_factors(herds, animal_factors, "n_rate", "typical_mass", on=["animal"], when=NO_RATION)
    return herds.with_columns(ipcc_excretion_n_kg=pl.coalesce(by_mass, "excretion_n_kg"))


def with_animal_units(herds: pl.DataFrame, animal_factors: pl.DataFrame) -> pl.DataFrame:
    """The herd's size in law, on which no emission rests."""
    herds = with_bounds(herds, animal_factors, "animal_units", on=["animal"])
    return herds.with_columns(pl.col("animal_units") * pl.col("average_head"))


def farm_excretion(farm_herds: pl.DataFrame, farm_animal_factors: pl.DataFrame) -> pl.DataFrame:
    return with_animal_units(with_ipcc_excretion(farm_herds, farm_animal_factors), farm_animal_factors)
