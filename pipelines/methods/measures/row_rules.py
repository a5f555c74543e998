"""What makes a row of a measure impossible or doubtful, whatever the factors are."""

from functools import partial

import polars as pl

from pipelines.methods.kit import (
    BY_DISTANCE,
    BY_ENERGY,
    BY_VOLUME,
    POSSIBLE_GJ_PER_T,
    errors,
    has_factor,
    link,
    percent_too_low,
    questions,
    stack,
    warnings,
    with_bounds,
    with_names,
    with_valid_units,
)
from pipelines.methods.measures.energy import IS_WOOD, LACKS_EFFICIENCY
from pipelines.methods.measures.rows import (
    CARRIER,
    ELECTRIC,
    FROM_NETWORK,
    HYDROGEN,
    IS_CONVERTED,
    IS_ENERGY,
    IS_EXPORT,
    IS_PASSENGER,
    IS_PATH,
    IS_RECOVERED,
    IS_VEHICLE,
    IS_WASTE,
    KIND,
    RENEWABLE,
    given,
)
from pipelines.methods.measures.tables import inputs
from pipelines.methods.measures.transport import BY_MAKERS_FIGURE, MODE, PER_KM

error = partial(errors, entity="project", yearly=False)
warning = partial(warnings, entity="project", yearly=False)
question = partial(questions, entity="project", yearly=False)
EFFICIENCY = pl.col("efficiency_percent")
# Bounds that a slip of unit passes. A condensing boiler gives up to 111% of the net calorific value.
BURNER_PERCENT = (10, 115)
HIGHEST_T_PER_MWH = 2
HIGHEST_CAR_KG_PER_KM = 1

# For each optional column, the rows that use it.
USED_BY = {
    "efficiency_percent": IS_CONVERTED,
    "consumption_per_km": (IS_VEHICLE & BY_DISTANCE & ~HYDROGEN) | (IS_PASSENGER & ~BY_MAKERS_FIGURE & ~RENEWABLE),
    "mode": IS_VEHICLE | IS_PASSENGER,
    "producer": FROM_NETWORK,
    "co2_t_per_mwh": IS_ENERGY & ~IS_EXPORT,
    "ncv_gj_per_t": IS_ENERGY & ~BY_ENERGY,
    "passengers": IS_PASSENGER,
    "co2_kg_per_km": (IS_PASSENGER & BY_MAKERS_FIGURE) | HYDROGEN,
    "dry_matter_percent": IS_WASTE,
    "organic_percent": IS_WASTE,
    "biogas_m3_per_t": IS_WASTE,
    "ch4_percent": KIND == "biogas",
    "production_output": IS_ENERGY,
    "cyclists": IS_PATH,
}


def named(rows: pl.DataFrame, energy_sources: pl.DataFrame, measure_items: pl.DataFrame) -> pl.DataFrame:
    """For messages."""
    for column in (inputs.KIND, inputs.MODE, inputs.MODE.but(name="own_mode")):
        rows = with_names(rows, column.name, column)
    return with_names(rows, "item", energy_sources, measure_items)


def each_row(
    typed_measures: pl.DataFrame,
    energy_sources: pl.DataFrame,
    measure_items: pl.DataFrame,
    energy_source_factors: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    measure_bounds: pl.DataFrame,
) -> pl.DataFrame:
    sent = named(typed_measures, energy_sources, measure_items)
    rows = with_valid_units(sent.filter("fits_kind"), _valid_units(energy_source_factors, carrier_properties))
    readable = pl.col("unit_is_valid")
    return stack(
        _wrong_kind(sent.filter(~pl.col("fits_kind")), stack(energy_sources, measure_items)),
        error(
            rows.filter(~readable),
            "{item} cannot be given in {unit} in a {kind} row. Use one of: {valid_units}.",
            "Posteni {item} šajā rindā nevar norādīt vienībā {unit}. Lietojiet kādu no šīm: {valid_units}.",
            field="unit",
            code="item_unit_not_convertible",
        ),
        _energy(rows.filter(readable, IS_ENERGY)),
        _transport(rows.filter(readable, IS_VEHICLE | IS_PASSENGER)),
        _doubtful_transport(rows.filter(readable), measure_bounds),
        *(
            percent_too_low(error, rows.filter(kind="biogas"), column)
            for column in ("dry_matter_percent", "organic_percent", "ch4_percent")
        ),
        *(
            warning(
                rows.filter(readable, given(column), ~used),
                f"“{inputs.MEASURES.column(column).en}” is not used for {{item}} in this row. Clear the cell.",
                f"Kolonnu “{inputs.MEASURES.column(column).lv}” šajā rindā ({{item}}) nelieto. Notīriet šūnu.",
                field=column,
                code="measure_value_not_used",
            )
            for column, used in USED_BY.items()
        ),
    )


def _wrong_kind(rows: pl.DataFrame, items: pl.DataFrame) -> pl.DataFrame:
    of_kind = (
        with_names(items, "code", items)
        .with_columns(kind=pl.col("kinds").str.split("|"))
        .explode("kind", empty_as_null=False, keep_nulls=False)
        .group_by("kind")
        .agg(valid_en=pl.col("code_en").str.join(", "), valid_lv=pl.col("code_lv").str.join(", "))
    )
    return error(
        link(rows, of_kind, ["kind"]),
        "{item} is not an item of a {kind} row. Correct the kind, or choose from: {valid}.",
        "{item} nav veida {kind} postenis. Labojiet veidu vai izvēlieties no: {valid}.",
        field="item",
        code="item_of_another_kind",
    )


def _valid_units(source_factors: pl.DataFrame, carrier_properties: pl.DataFrame) -> dict[str, pl.Expr]:
    """For each base unit, the rows whose factors can convert it."""
    has_ncv = has_factor(source_factors, "ncv_gj_per_t", "carrier")
    burnt = IS_ENERGY & (has_ncv | ((CARRIER == "other_fuel") & given("ncv_gj_per_t")))
    fuelled = IS_VEHICLE & ~ELECTRIC & ~HYDROGEN
    liquid = burnt & ~IS_WOOD & has_factor(carrier_properties, "density", "carrier")
    # Biomass counts as 0 in any unit, even in one that does not tell its energy.
    zero = source_factors.filter(parameter="co2_t_per_mwh", value=0)["carrier"].implode()
    biomass = (IS_WOOD | pl.col("item").is_in(["biomass", "biogas"])) & CARRIER.is_in(zero)
    biomass = biomass & IS_ENERGY & ~given("co2_t_per_mwh")
    return {
        "km": IS_VEHICLE | IS_PASSENGER,
        "TJ": IS_ENERGY | (IS_VEHICLE & ~HYDROGEN),
        "t": burnt | biomass | fuelled | IS_WASTE | (KIND == "f_gas"),
        "m3": liquid | fuelled | IS_RECOVERED | biomass,
        **dict.fromkeys(("solid_m3", "stacked_m3", "loose_m3"), biomass),
    }


def _energy(rows: pl.DataFrame) -> pl.DataFrame:
    lowest, highest = BURNER_PERCENT
    return stack(
        error(
            rows.filter(IS_CONVERTED, lowest > EFFICIENCY),
            "An efficiency of {efficiency_percent}% is too low to be real. Write the percentage: 90 for 0.9, and 300 "
            "for a heat pump's COP of 3.",
            "Lietderības koeficients {efficiency_percent}% ir nereāli mazs. Rakstiet procentus: 0,9 ir 90, un "
            "siltumsūkņa COP 3 ir 300.",
            field="efficiency_percent",
            code="efficiency_too_low",
        ),
        error(
            rows.filter(IS_CONVERTED, highest < EFFICIENCY, ~ELECTRIC, ~RENEWABLE),
            "Burning {item} cannot be {efficiency_percent}% efficient. Correct the efficiency.",
            "Sadedzinot {item}, lietderības koeficients nevar būt {efficiency_percent}%. Izlabojiet to.",
            field="efficiency_percent",
            code="efficiency_too_high",
        ),
        warning(
            rows.filter(LACKS_EFFICIENCY),
            "No efficiency is given, so {amount} {unit} is taken as the {item} used, and the result is provisional. "
            "Give the efficiency, or 100 if the amount is what was used rather than the heat made from it.",
            "Lietderības koeficients nav norādīts, tāpēc {amount} {unit} uzskata par patērēto ({item}), un rezultāts "
            "ir provizorisks. Norādiet to vai rakstiet 100, ja apjoms ir patēriņš, nevis saražotais siltums.",
            field="efficiency_percent",
            code="efficiency_missing",
        ),
        error(
            rows.filter(CARRIER == "other_fuel", ~given("co2_t_per_mwh")),
            "The regulation has no factor for other fuels. Give the fuel's own factor, in t CO2 per MWh.",
            "Citiem kurināmajiem noteikumos faktora nav. Norādiet kurināmā CO2 faktoru, t/MWh.",
            field="co2_t_per_mwh",
            code="fuel_factor_missing",
        ),
        error(
            rows.filter(pl.col("co2_t_per_mwh") > HIGHEST_T_PER_MWH),
            "No energy has a factor of {co2_t_per_mwh} t/MWh. Write tonnes per MWh: 202 kg/MWh is 0.202.",
            "Nevienai enerģijai faktors nav {co2_t_per_mwh} t/MWh. Rakstiet tonnas uz MWh: 202 kg/MWh ir 0,202.",
            field="co2_t_per_mwh",
            code="co2_factor_impossible",
        ),
        error(
            rows.filter(~pl.col("ncv_gj_per_t").is_between(*POSSIBLE_GJ_PER_T)),
            "No fuel has a calorific value of {ncv_gj_per_t} GJ/t. Write GJ per tonne, which is MJ per kg.",
            "Neviena kurināmā sadegšanas siltums nav {ncv_gj_per_t} GJ/t. Rakstiet GJ uz tonnu jeb MJ uz kg.",
            field="ncv_gj_per_t",
            code="calorific_value_impossible",
        ),
    )


def _transport(rows: pl.DataFrame) -> pl.DataFrame:
    return stack(
        error(
            rows.filter(IS_VEHICLE, BY_DISTANCE, ~RENEWABLE, ~HYDROGEN, ~given("consumption_per_km")),
            "A distance needs the consumption: litres, or kWh of electricity, per km. Fill it in.",
            "Attālumam vajadzīgs patēriņš: litri vai elektroenerģijas kWh uz km. Aizpildiet to.",
            field="consumption_per_km",
            code="consumption_missing",
        ),
        error(
            rows.filter(HYDROGEN, ~given("co2_kg_per_km")),
            "The regulation has no factor for hydrogen. Give the vehicle's CO2 per km, which depends on how the "
            "hydrogen is made: 0 if from renewable energy.",
            "Ūdeņradim noteikumos faktora nav. Norādiet transportlīdzekļa CO2 uz km, kas atkarīgs no ūdeņraža ieguves: "
            "0, ja to ražo no atjaunojamās enerģijas.",
            field="co2_kg_per_km",
            code="hydrogen_factor_missing",
        ),
        error(
            rows.filter(IS_PATH, ~given("cyclists")),
            "A cycle path needs the number of cyclists who use it in a year. Fill it in.",
            "Veloceliņam jānorāda, cik velosipēdistu to izmanto gada laikā. Aizpildiet to.",
            field="cyclists",
            code="cyclists_missing",
        ),
        error(
            rows.filter(BY_VOLUME, CARRIER.is_in(["cng", "lng"]), pl.col("unit") != "l"),
            "Cubic metres of {item} may be in the tank or at normal pressure, which differ some hundredfold. "
            "Give it in kg, or in litres as it is in the tank.",
            "{item} kubikmetri var būt tvertnē vai normālā spiedienā; atšķirība ir simtiem reižu. "
            "Norādiet to kg vai litros tvertnē.",
            field="unit",
            code="ambiguous_cubic_metres",
        ),
        error(
            rows.filter(pl.col("own_mode") != pl.col("mode")),
            "The mode of {item} is {own_mode}, not {mode}. Clear the mode, or correct the item.",
            "Posteņa {item} transporta veids ir {own_mode}, nevis {mode}. Notīriet to vai labojiet posteni.",
            field="mode",
            code="mode_differs_from_item",
        ),
        error(
            rows.filter(IS_PASSENGER, pl.col("passengers") < 1),
            "{passengers} passengers are too few to share a journey's emissions. Give the average on board, 1 or more.",
            "{passengers} pasažieru ir par maz, lai dalītu brauciena emisijas. Norādiet vidējo skaitu, vismaz 1.",
            field="passengers",
            code="too_few_passengers",
        ),
        error(
            rows.filter(IS_PASSENGER, BY_MAKERS_FIGURE, pl.col("co2_kg_per_km") > HIGHEST_CAR_KG_PER_KM),
            "No car emits {co2_kg_per_km} kg per km. Write kilograms: 145 g/km is 0.145.",
            "Neviens auto neizdala {co2_kg_per_km} kg uz km. Rakstiet kilogramus: 145 g/km ir 0,145.",
            field="co2_kg_per_km",
            code="co2_per_km_impossible",
        ),
    )


def _doubtful_transport(rows: pl.DataFrame, bounds: pl.DataFrame) -> pl.DataFrame:
    rows = with_bounds(rows, bounds, "highest_road_use_per_km", "highest_path_km")
    on_road = USED_BY["consumption_per_km"] & (MODE == "road")
    return stack(
        question(
            rows.filter(on_road, pl.col("highest_road_use_per_km") < PER_KM).with_columns(meant=PER_KM / 100),
            "{consumption_per_km} per km is more than a road vehicle uses. It is counted as given: if it is per "
            "100 km, write {meant}.",
            "{consumption_per_km} uz km ir vairāk, nekā patērē autotransports. Tas skaitīts, kā norādīts: ja tas ir "
            "uz 100 km, rakstiet {meant}.",
            field="consumption_per_km",
            code="consumption_may_be_per_100_km",
        ),
        question(
            rows.filter(IS_PATH, pl.col("quantity") > pl.col("highest_path_km")),
            "Each cyclist is counted as riding the path's whole {quantity} km. Check that this is its length, in km.",
            "Skaitīts, ka katrs velosipēdists nobrauc visus {quantity} km. Pārbaudiet, vai tas ir celiņa garums km.",
            field="amount",
            code="cycle_path_too_long",
        ),
    )
