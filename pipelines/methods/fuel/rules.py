"""What makes a sample impossible, or a fuel's samples unfit to be averaged."""

from difflib import get_close_matches
from functools import partial

import polars as pl

from pipelines.methods.fuel.equations import CARBON, MOISTURE, NCV
from pipelines.methods.fuel.samples import DRY_CARBON, DRY_NCV, PER_VOLUME, fold_name, list_group_names, read_as_stated
from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, POSSIBLE_GJ_PER_T, errors, stack, total, warnings, with_names

error = partial(errors, entity="fuel")
warning = partial(warnings, entity="fuel")
DENSITY = pl.col("bulk_density_t_m3")
DENSEST_T_PER_M3 = 2
WETTEST_PERCENT = 90


def find_sample_problems(
    fuel_samples: pl.DataFrame, received_samples: pl.DataFrame, ncv_units: pl.DataFrame
) -> pl.DataFrame:
    given = read_as_stated(fuel_samples, ncv_units)
    dry_carbon = CARBON * PERCENT / (PERCENT - MOISTURE)
    return stack(
        error(
            given.filter(CARBON.is_null()),
            "The sample has no carbon content. Give it for the fuel as received, or in dry matter with the moisture.",
            "Paraugam nav oglekļa satura. Norādiet to darba masā vai sausnā kopā ar mitrumu.",
            field="carbon_percent",
            code="carbon_content_missing",
        ),
        error(
            given.filter(CARBON <= 1),
            "{carbon_percent}% of carbon is too little for a fuel. Write the percentage: 48.1, not 0.481.",
            "{carbon_percent}% oglekļa kurināmajam ir par maz. Rakstiet procentus: 48,1, nevis 0,481.",
            field="carbon_percent",
            code="carbon_content_too_low",
        ),
        error(
            given.filter(PER_VOLUME, DENSITY.is_null()),
            "A calorific value in {ncv_unit} needs the density of that cubic metre, in t/m3. Give it, or use GJ/t. "
            "The firewood values that the study prints as GJ/solid m3 are in GJ/t.",
            "Sadegšanas siltumam {ncv_unit} vajadzīgs šī kubikmetra blīvums, t/m3. Norādiet to vai lietojiet GJ/t. "
            "Malkas vērtības, kas pētījumā norādītas GJ/cieš. m3, ir GJ/t.",
            field="bulk_density_t_m3",
            code="density_missing",
        ),
        error(
            given.filter((DENSITY == 0) | (DENSITY > DENSEST_T_PER_M3)),
            "No fuel has a density of {bulk_density_t_m3} t/m3. Write tonnes per m3: 367 kg/m3 is 0.367.",
            "Neviena kurināmā blīvums nav {bulk_density_t_m3} t/m3. Rakstiet tonnas uz m3: 367 kg/m3 ir 0,367.",
            field="bulk_density_t_m3",
            code="density_impossible",
        ),
        error(
            given.filter(DRY_CARBON | DRY_NCV, MOISTURE.is_null()),
            "A value for dry matter needs the moisture, to be converted to the fuel as received. Fill it in.",
            "Lai sausās masas vērtību pārrēķinātu uz darba masu, vajadzīgs mitrums. Aizpildiet to.",
            field="moisture_percent",
            code="moisture_missing",
        ),
        error(
            given.filter(DRY_NCV, PER_VOLUME),
            "A calorific value of dry matter must be per mass, not in {ncv_unit}. Correct the unit or the basis.",
            "Sausās masas sadegšanas siltumam jābūt uz masu, nevis {ncv_unit}. Labojiet vienību vai bāzi.",
            field="ncv_unit",
            code="dry_value_per_volume",
        ),
        error(
            given.filter(MOISTURE > WETTEST_PERCENT),
            "A fuel with {moisture_percent}% of moisture does not burn. Give the water's share of the wet mass.",
            "Kurināmais ar {moisture_percent}% mitruma nedeg. Norādiet ūdens daļu no mitrās masas.",
            field="moisture_percent",
            code="moisture_too_high",
        ),
        error(
            given.filter(~DRY_CARBON, MOISTURE <= WETTEST_PERCENT, dry_carbon > PERCENT),
            "Carbon ({carbon_percent}%) and moisture ({moisture_percent}%) exceed 100%. If the carbon is that of dry "
            "matter, say so as its basis.",
            "Ogleklis ({carbon_percent}%) un mitrums ({moisture_percent}%) kopā pārsniedz 100%. Ja ogleklis noteikts "
            "sausajā masā, norādiet to oglekļa satura bāzē.",
            field="carbon_percent",
            code="carbon_and_moisture_exceed_100",
        ),
        error(
            received_samples.filter(
                ~NCV.is_between(*POSSIBLE_GJ_PER_T), ~pl.col("per_volume") | (DENSITY.fill_null(0) <= DENSEST_T_PER_M3)
            ),
            "The calorific value comes to {ncv_gj_per_t} GJ/t, which no fuel has. Check the value and its unit.",
            "Sadegšanas siltums sanāk {ncv_gj_per_t} GJ/t, kas nav iespējams. Pārbaudiet vērtību un vienību.",
            field="ncv",
            code="calorific_value_impossible",
        ),
    )


def _add_nearest_groups(fuel: pl.Expr, fuel_types: pl.DataFrame, language: str) -> pl.Expr:
    named = with_names(list_group_names(fuel_types), "named_type", fuel_types)
    groups = dict(named.select("name_key", f"named_type_{language}").iter_rows())

    def find_nearest(key: str) -> str:
        return ", ".join(dict.fromkeys(groups[name] for name in get_close_matches(key[:80], groups, 4, cutoff=0)))

    return fold_name(fuel).map_elements(find_nearest, return_dtype=pl.String)


def find_fuel_problems(received_samples: pl.DataFrame, fuel_types: pl.DataFrame) -> pl.DataFrame:
    fuels = total(
        with_names(received_samples, "fuel_type", fuel_types),
        ["fuel"],
        groups_en=pl.col("fuel_type_en").drop_nulls().unique().sort().str.join(", "),
        groups_lv=pl.col("fuel_type_lv").drop_nulls().unique().sort().str.join(", "),
        group_count=pl.col("fuel_type").drop_nulls().n_unique(),
        partly_moist=MOISTURE.is_null().any() & MOISTURE.is_not_null().any(),
        **FIRST_ORIGIN,
    )
    unknown = fuels.filter(group_count=0).with_columns(
        _add_nearest_groups(pl.col("fuel"), fuel_types, language).alias(f"nearest_{language}")
        for language in ("en", "lv")
    )
    return stack(
        error(
            fuels.filter(pl.col("group_count") > 1),
            "The samples of {fuel} are in several fuel groups: {groups}. Give each group its own fuel name.",
            "Kurināmā {fuel} paraugi ir vairākās grupās: {groups}. Katrai grupai dodiet savu kurināmā nosaukumu.",
            field="fuel_type",
            code="fuel_in_several_groups",
        ),
        warning(
            unknown,
            "{fuel} gets a factor, but is not a known fuel, so it is neither checked against the IPCC ranges nor used "
            "for stationary fuel. Give its fuel group. The nearest are: {nearest}.",
            "Kurināmajam {fuel} faktors ir aprēķināts, bet tā grupa nav zināma, tāpēc to nesalīdzina ar IPCC "
            "intervāliem un nelieto stacionārajām iekārtām. Norādiet kurināmā grupu. Tuvākās ir: {nearest}.",
            field="fuel",
            code="fuel_not_known",
        ),
        warning(
            fuels.filter("partly_moist"),
            "Only some samples of {fuel} state their moisture, so it is not converted to other moisture contents. "
            "Fill in the rest.",
            "Tikai daļai kurināmā {fuel} paraugu ir norādīts mitrums, tāpēc to nepārrēķina citam mitrumam. "
            "Aizpildiet pārējos.",
            field="moisture_percent",
            code="moisture_partly_given",
        ),
    )
