"""Each sample on one footing: its fuel group, and its values per tonne of fuel as received."""

import polars as pl

from pipelines.methods.fuel.equations import CARBON, MOISTURE, carbon_at, ncv_at
from pipelines.methods.kit import link, with_factors

# Words that leave a fuel what it is. With any other word the group stays unknown: peat briquettes are not wood.
NEUTRAL_WORDS = ("summer", "winter", "vasara", "vasaras", "ziema", "ziemas", "moisture", "mitrums", "at", "and", "un")
PER_VOLUME = pl.col("base_unit") != "GJ/t"
DRY_CARBON, DRY_NCV = (pl.col(f"{name}_basis") == "dry" for name in ("carbon", "ncv"))


def fold_name(name: pl.Expr) -> pl.Expr:
    """Return the name without case, diacritics, numbers, single letters and neutral words."""
    words = name.str.to_lowercase().str.normalize("NFKD").str.replace_all(r"\p{M}", "").str.extract_all(r"\p{L}{2,}")
    return words.list.eval(pl.element().filter(~pl.element().is_in(NEUTRAL_WORDS))).list.join("")


def list_group_names(fuel_types: pl.DataFrame) -> pl.DataFrame:
    names = pl.concat_list("code", "name_en", "name_lv", pl.col("aliases").fill_null("").str.split("|"))
    return (
        fuel_types.select(named_type="code", name=names)
        .explode("name", empty_as_null=False, keep_nulls=False)
        .select("named_type", name_key=fold_name(pl.col("name")))
        .filter(pl.col("name_key") != "")
        .unique(maintain_order=True)
        .unique("name_key", keep="none", maintain_order=True)
    )


def read_as_stated(fuel_samples: pl.DataFrame, ncv_units: pl.DataFrame) -> pl.DataFrame:
    """Add the unit's size. Carbon in dry matter stands in where there is no other, on the basis `dry`."""
    units = ncv_units.select("size", ncv_unit="code", base_unit="unit")
    return link(fuel_samples, units, ["ncv_unit"]).with_columns(
        carbon_percent=pl.coalesce(CARBON, "carbon_dry_percent"),
        carbon_basis=pl.when(CARBON.is_null(), pl.col("carbon_dry_percent").is_not_null())
        .then(pl.lit("dry"))
        .otherwise("carbon_basis"),
    )


def convert_samples(
    fuel_samples: pl.DataFrame, fuel_types: pl.DataFrame, ncv_units: pl.DataFrame, fuel_constants: pl.DataFrame
) -> pl.DataFrame:
    density, dry = pl.col("bulk_density_t_m3"), pl.lit(0)
    stated = pl.col("ncv") * pl.col("size")
    per_t = pl.when(~PER_VOLUME).then(stated).when(density > 0).then(stated / density)
    return (
        read_as_stated(fuel_samples, ncv_units)
        .with_columns(name_key=fold_name(pl.col("fuel")))
        .pipe(link, list_group_names(fuel_types), ["name_key"])
        .pipe(with_factors, fuel_constants, "evaporation_heat", when=DRY_NCV)
        .with_columns(
            fuel_type=pl.coalesce("fuel_type", pl.col("fuel_type").min().over("fuel"), "named_type"),
            carbon_percent=pl.when(DRY_CARBON).then(carbon_at(CARBON, dry, MOISTURE)).otherwise(CARBON),
            ncv_gj_per_t=pl.when(DRY_NCV).then(ncv_at(per_t, dry, MOISTURE)).otherwise(per_t),
            bulk_density_t_m3=pl.when(pl.col("base_unit") != "GJ/solid m3").then(density),
            per_volume=PER_VOLUME,
        )
    )
