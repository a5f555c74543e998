"""The factors that stationary fuel may use in place of the IPCC's, and which of them this run has chosen."""

import polars as pl

from pipelines.methods.fuel.equations import average_samples, mark_too_few
from pipelines.methods.fuel.study import list_study_rows
from pipelines.methods.fuel.tables import notes
from pipelines.methods.kit import no_problems, note_default, note_provisional, stack, warnings, with_factors
from pipelines.tables.errors import UserError


def pool_samples(
    received_samples: pl.DataFrame, fuel_constants: pl.DataFrame, fuel_sampling: pl.DataFrame
) -> pl.DataFrame:
    """Pool all samples of a group. `relative_factor` is 1, and only Monte Carlo varies it."""
    return (
        average_samples(received_samples.drop_nulls("fuel_type"), ["fuel_type"], fuel_constants)
        .pipe(mark_too_few, fuel_sampling, fuel_constants)
        .pipe(with_factors, fuel_sampling, "relative_factor", on=["fuel_type"], optional=True)
        .with_columns(pl.col("co2_t_per_tj") * pl.col("relative_factor").fill_null(1), factor_set=pl.lit("laboratory"))
    )


def choose_factor_sets(
    settings: pl.DataFrame,
    pooled_samples: pl.DataFrame,
    fuel_submissions: pl.DataFrame,
    study_fuels: pl.DataFrame,
    national_fuel_factors: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    wanted = settings["fuel_factors"].item()
    rejected = "; ".join(fuel_submissions.filter(~pl.col("accepted"))["entity"].sort())
    national = _take_national(study_fuels, national_fuel_factors)
    sampled = pl.col("fuel_type").is_in(pooled_samples["fuel_type"].unique().implode())
    stands_in = pl.lit(wanted == "laboratory") & ~sampled
    sets = stack(
        national.with_columns(chosen=stands_in | (wanted == "national")).pipe(
            note_default, notes.NO_SAMPLES, stands_in, carrier=pl.col("fuel_type")
        ),
        pooled_samples.with_columns(chosen=wanted == "laboratory"),
    )
    if wanted != "laboratory":
        return sets, no_problems()
    noted = note_provisional(sets, notes.SAMPLES_REJECTED, pl.col("chosen") & bool(rejected), fuel_type=rejected)
    return noted, _warn_of_shortfall(rejected, pooled_samples.is_empty())


def _take_national(study_fuels: pl.DataFrame, national_fuel_factors: pl.DataFrame) -> pl.DataFrame:
    twice = study_fuels.filter("national").filter(pl.col("fuel_type").is_duplicated())
    if twice.height:
        raise UserError(
            f"In reference/, study_fuels marks {' and '.join(twice['code'])} as national. "
            "Set `national` to no for all but one row of each fuel group."
        )
    rows = list_study_rows(study_fuels, national_fuel_factors).filter("national")
    return rows.with_columns(factor_set=pl.lit("national"))


def _warn_of_shortfall(rejected: str, unsampled: bool) -> pl.DataFrame:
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
            code="laboratory_samples_rejected",
        ),
        warnings(
            run.filter(unsampled),
            "Laboratory factors were chosen, but there are no samples of a known fuel group, so the national factors "
            "are used. Put the samples in the inbox.",
            "Izvēlēti laboratorijas faktori, bet nav nevienas zināmas kurināmā grupas paraugu, tāpēc lietoti "
            "nacionālie faktori. Ievietojiet paraugus mapē inbox.",
            entity=None,
            field=None,
            code="laboratory_samples_missing",
        ),
    )
