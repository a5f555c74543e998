"""Measures that the farm, as it is described, cannot have taken."""

import polars as pl

from pipelines.methods.farm.abatement import LIQUID, SLURRY_COVERS, SOLID, TAKEN, UNDER_OPEN_COVERS, with_extents
from pipelines.methods.farm.tables.columns import FARM_KEY, HOUSING_MEASURES, PRECISION_MEASURES, STORE_MEASURES
from pipelines.methods.farm.terms import ROUNDING, error, question, warning
from pipelines.methods.kit import FLOAT_SLACK, PERCENT, link, no_problems, stack, with_names

AMOUNT = pl.col("amount")


def _is(*codes: str) -> pl.Expr:
    return pl.col("measure").is_in(codes)


def measures_fit(
    farm_measures: pl.DataFrame,
    farm_land: pl.DataFrame,
    farm_herds: pl.DataFrame,
    farm_fertilisers: pl.DataFrame,
    farm_measure_types: pl.DataFrame,
) -> pl.DataFrame:
    taken = with_names(farm_measures.filter(TAKEN), "measure", farm_measure_types)
    if taken.is_empty():
        return no_problems()
    fertilised = farm_fertilisers.filter(pl.col("tonnes") > 0).select("draw", *FARM_KEY, fertilised=True).unique()
    rows = link(with_extents(taken, taken, farm_land, farm_herds), fertilised, FARM_KEY)
    in_percent = ~_is(*PRECISION_MEASURES)
    idle = (
        (_is("precision_mineral") & pl.col("fertilised").is_null())
        | (_is("precision_slurry") & (LIQUID == 0))
        | (_is("precision_solid") & (SOLID == 0))
        | (_is("closed_store", *HOUSING_MEASURES) & (LIQUID + SOLID == 0))
    )
    return stack(
        error(
            rows.filter(~in_percent, pl.col("arable_ha") * FLOAT_SLACK < AMOUNT),
            "{measure} is on {amount} ha, but the farm has {arable_ha} ha of arable land. Correct the hectares, or "
            "give the arable land.",
            "Pasākums {measure} norādīts {amount} ha, bet saimniecībā ir {arable_ha} ha aramzemes. Labojiet hektārus "
            "vai norādiet aramzemi.",
            field="amount",
            code="measure_exceeds_arable_land",
        ),
        error(
            rows.filter(in_percent, AMOUNT > PERCENT),
            "{measure} is given as {amount}%. Write a percentage up to 100, or Yes.",
            "Pasākumam {measure} norādīti {amount}%. Rakstiet procentus līdz 100 vai Jā.",
            field="amount",
            code="measure_share_above_100",
        ),
        question(
            rows.filter(in_percent, AMOUNT <= 1),
            "{measure} is read as {amount}%. If it covers everything, write 100 or Yes.",
            "Pasākums {measure} nolasīts kā {amount}%. Ja tas attiecas uz visu, rakstiet 100 vai Jā.",
            field="amount",
            code="measure_share_may_be_fraction",
        ),
        warning(
            rows.filter(idle),
            "{measure} saves nothing: the farm lists nothing that it acts on. Check the animals and fertilisers.",
            "Pasākums {measure} neko nesamazina, jo saimniecībā nav tā, uz ko tas iedarbojas. Pārbaudiet dzīvniekus "
            "un mēslojumu.",
            field="amount",
            code="measure_saves_nothing",
        ),
        question(
            rows.filter(_is("air_scrubbing"), AMOUNT + pl.col("natural_ventilation") > PERCENT + ROUNDING),
            "Air scrubbing needs forced ventilation, but natural ventilation is given for the same animals. It is "
            "counted only for those without scrubbing: give each its own percent of the animals.",
            "Gaisa attīrīšanai vajag piespiedu ventilāciju, bet tiem pašiem dzīvniekiem norādīta dabīgā. Tā "
            "ieskaitīta tikai dzīvniekiem bez gaisa attīrīšanas: norādiet katram savu dzīvnieku daļu procentos.",
            field="amount",
            code="scrubbing_with_natural_ventilation",
        ),
        _stores(rows.filter(_is(*STORE_MEASURES), AMOUNT <= PERCENT)),
    )


def _stores(stores: pl.DataFrame) -> pl.DataFrame:
    on_slurry, on_solid = _is("floating_cover", "natural_crust"), _is("deep_solid_store")
    overfull = pl.max_horizontal(pl.col("closed_store") + UNDER_OPEN_COVERS, SLURRY_COVERS) > PERCENT + ROUNDING
    stores = stores.with_columns(
        sum=pl.sum_horizontal(STORE_MEASURES),
        claimed=pl.when(on_slurry).then(SLURRY_COVERS).when(on_solid).then(AMOUNT),
        present=pl.when(on_slurry).then(LIQUID).otherwise(SOLID),
    )
    present = pl.col("present")
    return stack(
        error(
            stores.filter(on_slurry, present == 0),
            "{measure} covers a slurry store, but the farm has no slurry. Clear the cell, or correct the shares.",
            "Pasākums {measure} attiecas uz šķidro kūtsmēslu krātuvi, bet saimniecībā šķidro kūtsmēslu nav. Notīriet "
            "šūnu vai labojiet kūtsmēslu sistēmas.",
            field="amount",
            code="slurry_measure_without_slurry",
        ),
        error(
            stores.filter(on_solid, present == 0),
            "{measure} holds solid manure, but the farm has none. Clear the cell, or correct the manure systems.",
            "Pasākums {measure} attiecas uz pakaišu kūtsmēsliem, bet saimniecībā to nav. Notīriet šūnu vai labojiet "
            "kūtsmēslu sistēmas.",
            field="amount",
            code="solid_measure_without_solid_manure",
        ),
        error(
            stores.filter(overfull),
            "The stores add up to {sum}% of the manure. Each holds its own part: make them 100% or less.",
            "Krātuvēs kopā norādīti {sum}% kūtsmēslu. Katrā ir sava daļa: summai jābūt ne lielākai par 100%.",
            field="amount",
            code="store_shares_exceed_100",
        ),
        warning(
            stores.filter(~overfull, present > 0, pl.col("claimed") > present + ROUNDING).with_columns(
                present.round(1)
            ),
            "Stores of this kind are given {claimed}% of all stored manure, but only {present}% suits them. All of "
            "that is counted as covered by them. Check the share.",
            "Šāda veida krātuvēm norādīti {claimed}% no uzglabātajiem kūtsmēsliem, bet tām atbilst tikai {present}%. "
            "Tie visi skaitīti kā glabāti šajās krātuvēs. Pārbaudiet daļu.",
            field="amount",
            code="store_share_exceeds_manure",
        ),
    )
