"""What makes an energy or biogas row impossible, or doubtful."""

from functools import partial

import polars as pl

from pipelines.methods.kit import (
    BY_ENERGY,
    BY_VOLUME,
    FIRST_ORIGIN,
    FLOAT_SLACK,
    PERCENT,
    has_factor,
    may_be_fraction,
    percent_too_low,
    stack,
    total,
    with_names,
    with_valid_units,
)
from pipelines.methods.waste.biogas import USED_M3
from pipelines.methods.waste.energy import TAKES_BIO_SHARE, measured
from pipelines.methods.waste.messages import error, question, warning
from pipelines.methods.waste.ranges import bound
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.methods.waste.tables.columns import USE


def _valid_units(properties: pl.DataFrame, wood_volumes: pl.DataFrame) -> dict[str, pl.Expr]:
    """For each base unit, the rows whose factors can convert it."""
    kind, has = pl.col("kind"), partial(has_factor, properties, key="carrier")

    def wood_in(unit: str) -> pl.Expr:
        return pl.col("carrier").is_in(wood_volumes.filter(wood_unit=unit)["fuel_type"].implode())

    return {
        "t": kind.is_in(["fuel", "adblue"]) | has("co2_by_mass"),
        "TJ": kind.is_in(["fuel", "biogas", "electricity"]),
        **{unit: wood_in(unit) for unit in sorted(set(wood_volumes["wood_unit"]))},
        "m3": (kind == "biogas") | has("density") | has("co2_by_volume") | wood_in("m3"),
    }


def each_energy_row(
    energy_use: pl.DataFrame,
    carriers: pl.DataFrame,
    units: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    wood_volumes: pl.DataFrame,
) -> pl.DataFrame:
    has_purity = pl.col("kind").is_in(["adblue", "biogas"])
    used = with_valid_units(measured(energy_use, carriers, units), _valid_units(carrier_properties, wood_volumes))
    used = with_names(with_names(used, "carrier", carriers), "use", USE)
    return stack(
        error(
            used.filter(~pl.col("uses").str.split("|").list.contains(pl.col("use"))),
            "The method has no factors for {carrier} under {use}. Correct the use or the carrier "
            "(natural gas in vehicles is CNG).",
            "Metodikā energonesējam {carrier} nav faktoru izmantošanai {use}. Labojiet izmantošanu vai "
            "energonesēju (dabasgāze transportā ir CNG).",
            field="use",
            code="no_factor_for_carrier_and_use",
        ),
        error(
            used.filter(~pl.col("unit_is_valid")),
            "{carrier} cannot be converted from {unit}. Give it in one of: {valid_units}.",
            "{carrier} nevar pārrēķināt no {unit}. Norādiet to kādā no šīm vienībām: {valid_units}.",
            field="unit",
            code="carrier_unit_not_convertible",
        ),
        error(
            used.filter(BY_VOLUME, pl.col("unit") != "l", carrier="cng"),
            "CNG in cubic metres may be compressed or at normal pressure, which differ 280-fold. "
            "Give it in kg, or in litres of compressed gas.",
            "CNG kubikmetros var būt saspiesta vai normālā spiedienā; atšķirība ir 280 reižu. "
            "Norādiet to kg vai saspiestas gāzes litros.",
            field="unit",
            code="ambiguous_cubic_metres",
        ),
        question(
            used.filter(BY_ENERGY, pl.col("unit").str.ends_with("Wh"), carrier="natural_gas"),
            "Natural gas in {unit} is read as net calorific value. Bills state the gross value, which overstates "
            "emissions by about a tenth: give the bill's m3, or GJ if the figure is the net value.",
            "Dabasgāze {unit} tiek lasīta pēc zemākā sadegšanas siltuma. Rēķinos ir augstākais, kas emisijas "
            "palielina par apmēram desmito daļu: norādiet rēķina m3 vai, ja skaitlis ir pēc zemākā, GJ.",
            field="unit",
            code="gas_may_be_gross_value",
        ),
        warning(
            used.filter(pl.col("bio_percent") > 0, ~TAKES_BIO_SHARE),
            "A bio share applies to gasoline and diesel in transport only, so it is not used here. Clear the cell.",
            "Biodegvielas daļu lieto tikai benzīnam un dīzeļdegvielai transportā. Notīriet šūnu.",
            field="bio_percent",
            code="bio_share_not_used",
        ),
        warning(
            used.filter(pl.col("purity_percent").is_not_null(), ~has_purity),
            "Purity applies to AdBlue and biogas only, so it is not used here. Clear the cell.",
            "Tīrības pakāpe attiecas tikai uz AdBlue un biogāzi, tāpēc šeit to nelieto. Notīriet šūnu.",
            field="purity_percent",
            code="purity_not_used",
        ),
        percent_too_low(error, used.filter(has_purity, pl.col("amount") > 0), "purity_percent"),
        may_be_fraction(warning, used, "bio_percent"),
    )


def each_gas_row(biogas: pl.DataFrame) -> pl.DataFrame:
    return stack(
        error(
            biogas.filter(pl.col("ch4_percent") + pl.col("co2_percent") > PERCENT),
            "Methane ({ch4_percent}%) and carbon dioxide ({co2_percent}%) exceed 100%. Correct one of them.",
            "Metāns ({ch4_percent}%) un oglekļa dioksīds ({co2_percent}%) kopā pārsniedz 100%. Labojiet vienu no tiem.",
            field="co2_percent",
            code="gas_shares_exceed_100",
        ),
        percent_too_low(error, biogas.filter(pl.col("recovered_m3") + USED_M3 > 0), "ch4_percent"),
        may_be_fraction(warning, biogas, "co2_percent"),
        warning(
            biogas.filter(pl.col("leak_percent") > 0, pl.col("origin") != "digestion"),
            "Leakage applies to digestion only, so it is not used here. Clear the cell.",
            "Noplūde attiecas tikai uz anaerobo pārstrādi, tāpēc šeit to nelieto. Notīriet šūnu.",
            field="leak_percent",
            code="leakage_not_used",
        ),
    )


def gas_balances(biogas: pl.DataFrame, waste_bounds: pl.DataFrame) -> pl.DataFrame:
    gas = total(biogas.with_columns(used_m3=USED_M3), [*REPORT, "origin"], "recovered_m3", "used_m3", **FIRST_ORIGIN)
    recovered, used = pl.col("recovered_m3"), pl.col("used_m3")
    tolerated = recovered * bound(waste_bounds, "most_unused_gas_percent") / PERCENT
    return stack(
        warning(
            gas.filter(used > recovered * FLOAT_SLACK),
            "More gas was burnt or sold ({used_m3} m3) than recovered ({recovered_m3} m3). Check the volumes.",
            "Sadedzināts vai pārdots vairāk gāzes ({used_m3} m3) nekā atgūts ({recovered_m3} m3). Pārbaudiet apjomus.",
            field="recovered_m3",
            code="more_gas_used_than_recovered",
        ),
        question(
            gas.with_columns(unused_m3=recovered - used).filter(pl.col("unused_m3") > tolerated * FLOAT_SLACK),
            "Of the {recovered_m3} m3 of gas recovered, {unused_m3} m3 was not used, flared or sold, so it counts as "
            "emitted. If it was sold, give it under “Sold”.",
            "No atgūtajiem {recovered_m3} m3 gāzes {unused_m3} m3 nav izmantoti, sadedzināti lāpā vai pārdoti, tāpēc "
            "tie skaitīti kā emisija. Ja gāze pārdota, norādiet to kolonnā “Pārdots”.",
            field="recovered_m3",
            code="recovered_gas_unaccounted",
        ),
    )
