"""What a ration must hold for its equations, and when its result cannot be right."""

import polars as pl

from pipelines.methods.farm.energy import CATTLE, LAMB, SHEEP
from pipelines.methods.farm.herds import with_types
from pipelines.methods.farm.rations import GROWING_CATTLE, INTAKE_EQUATION, by_equation
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.tables.inputs import RATIONS
from pipelines.methods.farm.terms import error, question
from pipelines.methods.kit import link, no_problems, stack, with_bounds, with_names

BY_NEEDS = by_equation("10.16") & (CATTLE | SHEEP)
NEEDED_WHEN = {
    "dry_matter_kg": ~(CATTLE | SHEEP),
    "weight_kg": ((CATTLE | SHEEP) & ~by_equation("measured")) | GROWING_CATTLE,
    "digestibility_percent": BY_NEEDS | by_equation("10.18b"),
    "net_energy_mj_kg": by_equation("10.17", "10.18a"),
    # A growing cow retains by 10.33, where blank milk would count as none.
    "milk_kg": (BY_NEEDS | GROWING_CATTLE) & pl.col("dairy"),
    "mature_weight_kg": GROWING_CATTLE,
    "lambs_per_birth": BY_NEEDS & SHEEP & (pl.col("pregnant_percent") > 0),
    "weaned_weight_kg": BY_NEEDS & SHEEP & (pl.col("final_weight_kg").is_not_null() | (pl.col("gain_kg") > 0)),
    "final_weight_kg": BY_NEEDS & LAMB,
}


def each_ration(farm_rations: pl.DataFrame, farm_animal_types: pl.DataFrame) -> pl.DataFrame:
    if farm_rations.is_empty():
        return no_problems()
    rations = with_types(farm_rations, farm_animal_types).with_columns(intake_equation=INTAKE_EQUATION)
    rations = with_names(rations, "animal", farm_animal_types)
    return stack(
        *(
            error(
                rations.filter(needed, pl.col(name).is_null()),
                f"This ration for {{animal}} cannot be calculated without “{RATIONS.column(name).en}”. Fill it in, "
                "or remove the row.",
                f"Grupas {{animal}} barības devas aprēķinam trūkst “{RATIONS.column(name).lv}”. Norādiet to vai "
                "dzēsiet rindu.",
                field=name,
                code="ration_value_missing",
            )
            for name, needed in NEEDED_WHEN.items()
        ),
        error(
            rations.filter(pl.col("final_weight_kg") < pl.col("weaned_weight_kg")),
            "The final weight ({final_weight_kg} kg) is below the weight at weaning. Correct one of them.",
            "Beigu svars ({final_weight_kg} kg) ir mazāks par svaru pēc atšķiršanas. Labojiet vienu no tiem.",
            field="final_weight_kg",
            code="final_weight_below_weaning",
        ),
    )


def ration_results(
    farm_rations: pl.DataFrame,
    farm_herds: pl.DataFrame,
    farm_animal_types: pl.DataFrame,
    farm_animal_factors: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    if farm_rations.is_empty():
        return no_problems()
    key, excreted = [*FARM_KEY, "animal"], pl.col("excretion_n_kg")
    rations = with_names(farm_rations, "animal", farm_animal_types)
    fed = (
        link(rations, farm_herds, key, "inner")
        .pipe(with_bounds, farm_animal_factors, "excretion", on=["animal"])
        .pipe(with_bounds, farm_constants, "highest_ration_ratio")
    )
    highest = pl.col("highest_ration_ratio")
    usual = (excreted / pl.col("excretion")).is_between(1 / highest, highest)
    return stack(
        error(
            link(rations, farm_herds, key, "anti"),
            "There is a ration for {animal}, but the farm lists none. Add the animals, or remove the ration.",
            "Grupai {animal} ir barības deva, bet saimniecībā šādu dzīvnieku nav. Pievienojiet tos vai dzēsiet devu.",
            field="animal",
            code="ration_without_animals",
        ),
        error(
            fed.filter(excreted <= 0),
            "The milk and growth of {animal} hold more nitrogen than their feed. Check protein, intake and milk.",
            "Grupas {animal} pienā un pieaugumā ir vairāk slāpekļa nekā barībā. Pārbaudiet proteīnu, sausnu un pienu.",
            field="protein_percent",
            code="nitrogen_retained_above_intake",
        ),
        question(
            fed.filter(excreted > 0, ~usual).with_columns(excreted.round_sig_figs(3)),
            "This ration gives {excretion_n_kg} kg of nitrogen a head a year, where {excretion} is usual. Check that "
            "its figures are for one animal and one day.",
            "Šī deva dod {excretion_n_kg} kg slāpekļa no dzīvnieka gadā, bet parasti ir {excretion}. Pārbaudiet, vai "
            "skaitļi ir vienam dzīvniekam vienā dienā.",
            field="protein_percent",
            code="unusual_nitrogen_excretion",
        ),
    )
