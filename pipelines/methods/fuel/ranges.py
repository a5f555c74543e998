"""National and laboratory values against the IPCC's ranges."""

import polars as pl

from pipelines.methods.fuel.equations import average_samples
from pipelines.methods.fuel.study import list_study_rows
from pipelines.methods.kit import FIRST_ORIGIN, link, stack, total, warnings, with_names

QUANTITIES = {
    "ncv_gj_per_t": ("calorific value", "sadegšanas siltums", "GJ/t"),
    "co2_t_per_tj": ("CO2 factor", "CO2 faktors", "t/TJ"),
}


def compare_with_ranges(
    received_samples: pl.DataFrame,
    fuel_constants: pl.DataFrame,
    fuel_types: pl.DataFrame,
    study_fuels: pl.DataFrame,
    national_fuel_factors: pl.DataFrame,
    ipcc_fuel_ranges: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    fuels = stack(
        list_study_rows(study_fuels, national_fuel_factors).with_columns(
            fuel="study_fuel", factor_set=pl.lit("national")
        ),
        average_samples(received_samples, ["fuel", "fuel_type"], fuel_constants).with_columns(
            factor_set=pl.lit("laboratory")
        ),
    )
    checks = (
        fuels.unpivot(
            list(QUANTITIES), index=["factor_set", "fuel", "fuel_type"], variable_name="quantity", value_name="measured"
        )
        .pipe(link, ipcc_fuel_ranges.drop("trace"), ["fuel_type", "quantity"], "inner")
        .with_columns(within_range=pl.col("measured").is_between("ipcc_lower", "ipcc_upper"))
    )
    outside = link(
        checks.filter(~pl.col("within_range"), factor_set="laboratory").with_columns(pl.col("measured").round(2)),
        total(received_samples, ["fuel"], **FIRST_ORIGIN),
        ["fuel"],
    ).pipe(with_names, "fuel_type", fuel_types)
    return checks, stack(
        *(
            warnings(
                outside.filter(quantity=quantity),
                f"The {en} of {{fuel}}, {{measured}} {unit}, is outside the IPCC range for {{fuel_type}}, "
                "{ipcc_lower} to {ipcc_upper}. Check the samples' units, or explain the difference when you report it.",
                f"Kurināmā {{fuel}} {lv}, {{measured}} {unit}, ir ārpus IPCC intervāla no {{ipcc_lower}} līdz "
                "{ipcc_upper}. Pārbaudiet paraugu vienības vai ziņojumā paskaidrojiet atšķirību.",
                entity="fuel",
                field="ncv",
                code="fuel_outside_ipcc_range",
            )
            for quantity, (en, lv, unit) in QUANTITIES.items()
        )
    )
