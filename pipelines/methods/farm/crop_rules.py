"""What makes a harvest impossible, or doubtful."""

import polars as pl

from pipelines.methods.farm.soils import typed_crops
from pipelines.methods.farm.terms import error, question, warning
from pipelines.methods.kit import stack, with_bounds, with_names

# A crop's green form holds less than this part of the dry matter of the ripe one.
GREEN = 0.5


def _yields(crops: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Yields are compared as dry matter, so that a green crop passes once its dry matter is given."""
    given, usual = pl.col("given"), pl.col("dry_matter_percent")
    crops = crops.rename({"dry_matter_percent": "given"})
    crops = with_bounds(crops, factors, "dry_matter_percent", "highest_yield", on=["crop"])
    too_high = pl.col("yield_t_ha") * given.fill_null(usual) > pl.col("highest_yield") * usual
    return stack(
        question(
            crops.filter(pl.col("crop") != pl.col("sent_as"), ~(given * GREEN < usual).fill_null(False), ~too_high),
            "A yield of {yield_t_ha} t/ha is too high for {sent_as} as grain, so it is read as {crop}, of which the "
            "whole plant is harvested. If it is silage, name it so. Otherwise correct the yield.",
            "Ražība {yield_t_ha} t/ha kultūraugam {sent_as} ir par lielu graudiem, tāpēc tas uzskatīts par {crop}, "
            "kam novāc visu augu. Ja tā ir skābbarība, tā arī norādiet. Citādi labojiet ražību.",
            field="yield_t_ha",
            code="grain_yield_read_as_silage",
        ),
        question(
            crops.filter(too_high),
            "A yield of {yield_t_ha} t/ha is more than {crop} gives. It is counted as given: check that it is in "
            "tonnes on one hectare, and give the dry matter if the crop was cut green or for silage.",
            "Ražība {yield_t_ha} t/ha kultūraugam {crop} ir neticami liela. Tā skaitīta, kā norādīts: pārbaudiet, vai "
            "tās ir tonnas no viena hektāra, un zaļmasai vai skābbarībai norādiet sausnu.",
            field="yield_t_ha",
            code="yield_too_high",
        ),
        question(
            crops.filter(~pl.col("perennial"), given < usual * GREEN, pl.col("removed_percent").is_null()),
            "With {given}% of dry matter, {crop} was cut green, but it is counted as leaving the residues of a ripe "
            "crop. Give the residues removed: 100 if the whole plant was harvested for silage.",
            "Ar {given}% sausnas kultūraugs {crop} ir novākts zaļš, bet atliekas skaitītas kā nogatavojušamies. "
            "Norādiet novāktās atliekas: 100, ja skābbarībai novākts viss augs.",
            field="dry_matter_percent",
            code="green_crop_counted_as_ripe",
        ),
    )


def each_crop_row(
    farm_crops: pl.DataFrame, farm_crop_types: pl.DataFrame, farm_crop_factors: pl.DataFrame
) -> pl.DataFrame:
    crops = typed_crops(farm_crops, farm_crop_types, farm_crop_factors)
    crops = with_names(with_names(crops, "crop", farm_crop_types), "sent_as", farm_crop_types)
    return stack(
        _yields(crops, farm_crop_factors),
        error(
            crops.filter("perennial", pl.col("renewal_years").is_null()),
            "{crop} leaves its residues only when it is ploughed up. Give the years between sowings.",
            "Kultūrauga {crop} atliekas augsnē nonāk tikai pēc uzaršanas. Norādiet gadus starp sējām.",
            field="renewal_years",
            code="renewal_years_missing",
        ),
        warning(
            crops.filter(~pl.col("perennial"), pl.col("renewal_years") > 1),
            "{crop} is an annual crop, so the years between sowings are not used. Clear the cell.",
            "{crop} ir viengadīgs kultūraugs, tāpēc gadus starp sējām nelieto. Notīriet šūnu.",
            field="renewal_years",
            code="renewal_years_not_used",
        ),
        error(
            crops.filter(pl.col("burnt_ha") > pl.col("area_ha")),
            "More was burnt ({burnt_ha} ha) than grown ({area_ha} ha). Correct one of them.",
            "Izdegusī platība ({burnt_ha} ha) pārsniedz sējumu platību ({area_ha} ha). Labojiet vienu no tām.",
            field="burnt_ha",
            code="more_burnt_than_grown",
        ),
        error(
            crops.filter(pl.col("burnt_ha") > 0, pl.col("combusted_percent").is_null()),
            "An area was burnt. Give the percent of its residues that the fire consumed.",
            "Ir norādīta izdegusī platība. Norādiet, cik procentu tās atlieku sadega.",
            field="combusted_percent",
            code="burnt_share_missing",
        ),
    )
