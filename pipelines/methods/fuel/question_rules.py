"""Samples that are possible but hard to believe. Each is counted, and makes its fuel's factor provisional."""

from functools import partial

import polars as pl

from pipelines.methods.fuel.equations import CARBON, MOISTURE, NCV, add_co2_factor, carbon_at, ncv_at
from pipelines.methods.kit import PERCENT, POSSIBLE_GJ_PER_T, link, questions, stack, with_bounds, with_names

question = partial(questions, entity="fuel")
FACTOR, DRY = pl.col("co2_unoxidised_t_per_tj"), pl.lit(0)
# Percentage points by which rounded figures on two bases may disagree.
ROUNDING = 0.5


def question_outliers(
    received_samples: pl.DataFrame,
    fuel_types: pl.DataFrame,
    fuel_bounds: pl.DataFrame,
    fuel_constants: pl.DataFrame,
    ipcc_fuel_ranges: pl.DataFrame,
) -> pl.DataFrame:
    """Question samples that are unlike their group.

    A figure of dry matter that is not marked as such comes to more than the dry fuel can hold.
    """
    moisture, ratio = MOISTURE.fill_null(0), pl.col("highest_ipcc_ratio")
    samples = (
        received_samples.filter(NCV.is_between(*POSSIBLE_GJ_PER_T), CARBON > 1, CARBON + moisture <= PERCENT)
        .pipe(with_names, "fuel_type", fuel_types)
        .pipe(add_co2_factor, fuel_constants)
        .pipe(with_bounds, fuel_constants, "evaporation_heat", "highest_ipcc_ratio", "highest_sample_gap")
        .pipe(with_bounds, fuel_bounds, "highest_dry_carbon", "highest_dry_ncv", on=["fuel_type"])
        .pipe(link, ipcc_fuel_ranges.filter(quantity="co2_t_per_tj"), ["fuel_type"])
        .with_columns(
            dry_carbon=carbon_at(CARBON, moisture, DRY).round(1),
            dry_ncv=ncv_at(NCV, moisture, DRY).round(1),
            factor=FACTOR.round(1),
            gap=pl.when(pl.len().over("fuel") > 2).then((FACTOR / FACTOR.median().over("fuel") - 1).abs()),
        )
    )
    rich, hot = ((pl.col(name) > pl.col(f"highest_{name}")).fill_null(False) for name in ("dry_carbon", "dry_ncv"))
    far = ~FACTOR.is_between(pl.col("ipcc_lower") / ratio, pl.col("ipcc_upper") * ratio).fill_null(True)
    return stack(
        question(
            samples.filter(rich),
            "The carbon of sample {sample} is taken as that of the fuel as received, which makes {dry_carbon}% of its "
            "dry matter: more than {fuel_type} holds. If it is the carbon of dry matter, say so as its basis.",
            "Parauga {sample} ogleklis uzskatīts par darba masas oglekli, un sausnā tas sanāk {dry_carbon}%: vairāk, "
            "nekā ir grupā {fuel_type}. Ja tas noteikts sausnā, norādiet to oglekļa satura bāzē.",
            field="carbon_percent",
            code="dry_carbon_too_high",
        ),
        question(
            samples.filter(hot),
            "The calorific value of sample {sample} comes to {dry_ncv} GJ/t of dry matter: more than {fuel_type} "
            "gives. Check that it is the net value. If it is that of dry matter, say so as its basis.",
            "Parauga {sample} sadegšanas siltums sausnā sanāk {dry_ncv} GJ/t: vairāk, nekā ir grupā {fuel_type}. "
            "Pārbaudiet, vai tas ir zemākais sadegšanas siltums. Ja tas noteikts sausnā, norādiet to tā bāzē.",
            field="ncv",
            code="dry_calorific_value_too_high",
        ),
        question(
            samples.filter(~rich, ~hot, far),
            "Sample {sample} gives {factor} t CO2/TJ, where {fuel_type} has {ipcc_lower} to {ipcc_upper}. It is in "
            "the mean: check its carbon content, its calorific value and their bases.",
            "Paraugam {sample} sanāk {factor} t CO2/TJ, bet grupā {fuel_type} ir no {ipcc_lower} līdz {ipcc_upper}. "
            "Tas ir ieskaitīts vidējā: pārbaudiet oglekļa saturu, sadegšanas siltumu un to bāzes.",
            field="carbon_percent",
            code="sample_outside_ipcc_range",
        ),
        question(
            samples.filter(~rich, ~hot, ~far, pl.col("gap") > pl.col("highest_sample_gap")),
            "The factor of sample {sample} is far from those of the other samples of {fuel}. It is in the mean: "
            "check its carbon content and calorific value.",
            "Parauga {sample} faktors stipri atšķiras no citiem kurināmā {fuel} paraugiem. Tas ir ieskaitīts vidējā: "
            "pārbaudiet oglekļa saturu un sadegšanas siltumu.",
            field="carbon_percent",
            code="sample_far_from_others",
        ),
    )


def question_carbon_contents(fuel_samples: pl.DataFrame) -> pl.DataFrame:
    dry = pl.col("carbon_dry_percent")
    implied = pl.when(carbon_basis="dry").then(dry).otherwise(carbon_at(dry, DRY, MOISTURE))
    return question(
        fuel_samples.filter((CARBON - implied).abs() > ROUNDING).with_columns(implied=implied.round(1)),
        "Sample {sample} has {carbon_percent}% of carbon, but its carbon in dry matter makes that {implied}%. The "
        "first is used: check both, and the moisture.",
        "Paraugā {sample} norādīti {carbon_percent}% oglekļa, bet no oglekļa sausnā sanāk {implied}%. Lietota pirmā "
        "vērtība: pārbaudiet abas un mitrumu.",
        field="carbon_percent",
        code="carbon_contents_disagree",
    )
