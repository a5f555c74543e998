"""The factors that stationary fuel may use in place of the IPCC's, and which of them this run has chosen."""

import polars as pl

from pipelines.methods.fuel.equations import averaged, with_sample_check
from pipelines.methods.fuel.study import study_rows
from pipelines.methods.kit import (
    KG_PER_T,
    PERCENT,
    link,
    no_problems,
    note_default,
    note_provisional,
    stack,
    warnings,
    with_factors,
)
from pipelines.tables.errors import UserError

SET = ["fuel_type", "factor_set"]


def factor_sets(
    settings: pl.DataFrame,
    received_samples: pl.DataFrame,
    fuel_submissions: pl.DataFrame,
    fuel_types: pl.DataFrame,
    study_fuels: pl.DataFrame,
    national_fuel_factors: pl.DataFrame,
    fuel_constants: pl.DataFrame,
    fuel_sampling: pl.DataFrame,
    wood_conversions: pl.DataFrame,
    wood_densities: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    wanted = settings["fuel_factors"].item()
    rejected = "; ".join(fuel_submissions.filter(~pl.col("accepted"))["entity"].sort())
    national = _national(study_fuels, national_fuel_factors)
    laboratory = _laboratory(received_samples.drop_nulls("fuel_type"), fuel_constants, fuel_sampling)
    sampled = pl.col("fuel_type").is_in(laboratory["fuel_type"].unique().implode())
    stands_in = pl.lit(wanted == "laboratory") & ~sampled
    sets = stack(
        national.with_columns(chosen=stands_in | (wanted == "national")).pipe(
            note_default, pl.format("There are no samples of {}: the national factors are used", "fuel_type"), stands_in
        ),
        laboratory.with_columns(chosen=wanted == "laboratory"),
    )
    volumes = _wood_volumes(national, laboratory, fuel_types, national_fuel_factors, wood_conversions, wood_densities)
    volumes = volumes.with_columns(
        chosen=(pl.col("factor_set") == "laboratory") == (sampled & (wanted == "laboratory"))
    )
    if wanted != "laboratory":
        return sets, volumes, no_problems()
    doubt = pl.lit(f"Samples of {rejected} were rejected, so the laboratory factors may rest on a part of the samples")
    return (
        note_provisional(sets, doubt, pl.col("chosen") & bool(rejected)),
        volumes,
        _shortfall(rejected, laboratory.is_empty()),
    )


def _national(study_fuels: pl.DataFrame, national_fuel_factors: pl.DataFrame) -> pl.DataFrame:
    twice = study_fuels.filter("national").filter(pl.col("fuel_type").is_duplicated())
    if twice.height:
        raise UserError(
            f"In reference/, study_fuels marks {' and '.join(twice['code'])} as national. "
            "Set `national` to no for all but one row of each fuel group."
        )
    rows = study_rows(study_fuels, national_fuel_factors).filter("national")
    return rows.with_columns(factor_set=pl.lit("national"))


def _laboratory(samples: pl.DataFrame, constants: pl.DataFrame, sampling: pl.DataFrame) -> pl.DataFrame:
    """All samples of a group are pooled. `relative_factor` is 1, and only Monte Carlo varies it."""
    return (
        averaged(samples, ["fuel_type"], constants)
        .pipe(with_sample_check, sampling, constants)
        .pipe(with_factors, sampling, "relative_factor", on=["fuel_type"], optional=True)
        .with_columns(pl.col("co2_t_per_tj") * pl.col("relative_factor").fill_null(1), factor_set=pl.lit("laboratory"))
    )


def _wood_volumes(
    national: pl.DataFrame,
    laboratory: pl.DataFrame,
    fuel_types: pl.DataFrame,
    national_fuel_factors: pl.DataFrame,
    conversions: pl.DataFrame,
    densities: pl.DataFrame,
) -> pl.DataFrame:
    """What a laboratory did not measure, moisture or bulk density, is the study's."""
    fuels = (
        stack(national.select("draw", *SET), laboratory)
        .pipe(link, national.select("fuel_type", "study_fuel").unique(maintain_order=True), ["fuel_type"], "inner")
        .pipe(link, fuel_types.select("form", fuel_type="code"), ["fuel_type"])
    )

    def completed(form: str, column: str) -> pl.DataFrame:
        return (
            fuels.filter(form=form)
            .rename({column: "measured"})
            .pipe(with_factors, national_fuel_factors, column, on=["study_fuel"], when=pl.col("measured").is_null())
            .select("draw", "trace", *SET, pl.coalesce("measured", column).alias(column))
        )

    return stack(
        _logs(completed("logs", "moisture_percent"), densities),
        _loose(completed("loose", "bulk_density_t_m3"), conversions),
    )


def _logs(logs: pl.DataFrame, densities: pl.DataFrame) -> pl.DataFrame:
    """Annex 2's density at the nearest moisture. Its rows all hold the same dry matter, so the rest is water."""
    moisture, tabled = pl.col("moisture_percent"), pl.col("at_moisture_percent")
    return (
        link(logs, densities.select("draw", "trace", "wood_unit", "at_moisture_percent", density="value"))
        .sort((moisture - tabled).abs(), tabled, maintain_order=True)
        .unique(["draw", *SET, "wood_unit"], keep="first", maintain_order=True)
        .with_columns(wood_t_per_m3=pl.col("density") / KG_PER_T * (PERCENT - tabled) / (PERCENT - moisture))
    )


def _loose(loose: pl.DataFrame, conversions: pl.DataFrame) -> pl.DataFrame:
    to_loose = conversions.filter(pl.col("wood_unit") != "dry_t", parameter="loose_m3")
    loose = loose.with_columns(wood_t_per_m3="bulk_density_t_m3")
    return stack(
        loose.with_columns(wood_unit=pl.lit("loose_m3")),
        note_default(loose.with_columns(wood_unit=pl.lit("m3")), pl.format("m3 of {} are loose m3", "fuel_type")),
        link(loose, to_loose.select("draw", "trace", "wood_unit", "value")).with_columns(
            pl.col("wood_t_per_m3") * pl.col("value")
        ),
    )


def _shortfall(rejected: str, unsampled: bool) -> pl.DataFrame:
    run = pl.DataFrame({"rejected": [rejected]})
    return stack(
        warnings(
            run.filter(bool(rejected)),
            "Laboratory factors were chosen, but the samples of {rejected} were rejected. Figures that use laboratory "
            "or national factors are provisional until those samples are corrected.",
            "Izvēlēti laboratorijas faktori, bet kurināmā {rejected} paraugi ir noraidīti. Skaitļi ar laboratorijas "
            "vai nacionālajiem faktoriem ir provizoriski, līdz šie paraugi ir izlaboti.",
            entity=None,
            field=None,
        ),
        warnings(
            run.filter(unsampled),
            "Laboratory factors were chosen, but there are no samples of a known fuel group, so the national factors "
            "are used. Put the samples in the inbox.",
            "Izvēlēti laboratorijas faktori, bet nav nevienas zināmas kurināmā grupas paraugu, tāpēc lietoti "
            "nacionālie faktori. Ievietojiet paraugus mapē inbox.",
            entity=None,
            field=None,
        ),
    )
