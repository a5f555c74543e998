"""Composting, digestion with no metered gas, burning, and the shares of each treatment."""

from functools import partial

import polars as pl

from pipelines.methods.kit import (
    CO2_PER_C,
    G_PER_T,
    KG_PER_T,
    PERCENT,
    emission_rows,
    has_factor,
    link,
    note_default,
    ratio,
    stack,
    total,
    with_factors,
)
from pipelines.methods.waste.composition import IS_TREATED, split_blends
from pipelines.methods.waste.handovers import HANDED_ON, with_handed_on
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT

TONNES = pl.col("tonnes")
DRY_T = TONNES * pl.coalesce(pl.col("dry_matter_percent") / PERCENT, "dry_matter")
CATEGORIES = {"composting": "5.B.1", "digestion": "5.B.2", "incineration_no_recovery": "5.C.1", "open_burning": "5.C.2"}
# Waste burnt for energy is reported with public electricity and heat, never under 5.C.
FOR_ENERGY = "1.A.1.a"
SOURCES = dict.fromkeys(("incineration", "incineration_no_recovery", "open_burning"), "incineration")
IS_BURNT, IS_OPEN = pl.col("treatment").is_in([*SOURCES]), pl.col("treatment") == "open_burning"
by_waste_type = partial(
    emission_rows, entity=pl.col("organization"), activity=pl.col("waste_type"), counted_elsewhere=HANDED_ON
)


def treated_waste(
    typed_flows: pl.DataFrame,
    waste_handovers: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    biogas: pl.DataFrame,
) -> pl.DataFrame:
    flows = with_handed_on(typed_flows, waste_handovers)
    return treat(flows, biogas, waste_composition, waste_properties, waste_constants)


def treat(
    flows: pl.DataFrame, gas: pl.DataFrame, composition: pl.DataFrame, properties: pl.DataFrame, constants: pl.DataFrame
) -> pl.DataFrame:
    """Calculate the emissions that follow from the tonnes treated, an organisation's or the nation's."""
    flows = flows.with_row_index("flow")
    composted, burnt = (
        split_blends(rows, composition) for rows in (flows.filter(treatment="composting"), flows.filter(IS_BURNT))
    )
    return stack(
        composting(composted, properties, constants),
        unmetered_digestion(flows.filter(treatment="digestion"), gas, constants),
        burning(burnt, properties, constants),
    )


def unmetered_digestion(flows: pl.DataFrame, gas: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Estimate the methane of waste whose gas the report does not meter. The factor is net of recovery already."""
    metered = gas.filter(pl.col("recovered_m3") > 0, origin="digestion")
    is_own = pl.col("handed_to").is_null()
    rows = stack(link(flows.filter(is_own), metered, REPORT, "anti"), flows.filter(~is_own))
    rows = note_default(rows, notes.UNMETERED_DIGESTION)
    return by_waste_type(
        with_factors(rows, constants, "digestion_ch4"),
        source="digestion",
        category=CATEGORIES["digestion"],
        gas="CH4",
        mass_t=TONNES * pl.col("digestion_ch4") / KG_PER_T,
        equation="IPCC 4.1: wet mass × factor",
    )


def _unless_given(flows: pl.DataFrame, column: str, properties: pl.DataFrame, *parameters: str) -> pl.DataFrame:
    blank = pl.col(column).is_null()
    flows = with_factors(flows, properties, *parameters, on=["waste_type"], when=blank)
    return note_default(flows, notes.WASTE_TYPE_DEFAULT, blank, field=column)


def composting(flows: pl.DataFrame, properties: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    rows = partial(by_waste_type, source="composting", category=CATEGORIES["composting"])
    by_wet_mass = (
        rows(
            with_factors(flows, constants, factor),
            gas=gas,
            mass_t=TONNES * pl.col(factor) / KG_PER_T,
            equation="3.1.4.1: wet mass × factor",
        )
        for gas, factor in (("CH4", "composting_ch4"), ("N2O", "composting_n2o"))
    )
    co2 = rows(
        _unless_given(flows, "dry_matter_percent", properties, "dry_matter").pipe(
            with_factors, constants, "composting_co2"
        ),
        gas="CO2",
        memo=True,
        mass_t=DRY_T * pl.col("composting_co2") / KG_PER_T,
        equation="3.1.4.2: wet mass × dry matter × factor",
    )
    return stack(*by_wet_mass, co2)


def _carbon_by_part(flows: pl.DataFrame, properties: pl.DataFrame) -> pl.DataFrame:
    """Share out a blend's measured carbon as its parts hold carbon. By mass, glass would dilute the fossil share."""
    measured = pl.col("carbon_percent")
    shared_out = measured.is_not_null() & pl.col("fossil_percent").is_null() & pl.col("flow").is_duplicated()
    if flows.filter(shared_out).is_empty():
        return flows
    usual = pl.col("dry_matter") * pl.col("carbon")
    mean = ((TONNES * usual).sort().sum() / TONNES.sort().sum()).over("flow")
    flows = with_factors(flows, properties, "dry_matter", "carbon", on=["waste_type"], when=shared_out)
    return flows.with_columns(carbon_percent=measured * ratio(usual, mean).fill_null(1))


def lacks_analysis(properties: pl.DataFrame) -> pl.Expr:
    """Tell the rows with no analysis whose type has a default for its fossil carbon alone, as hazardous waste has."""
    is_blank = pl.col("carbon_percent").is_null() & pl.col("fossil_percent").is_null()
    return is_blank & has_factor(properties, "fossil_carbon", "waste_type")


def _fill_fossil_carbon(flows: pl.DataFrame, properties: pl.DataFrame) -> pl.DataFrame:
    rows = with_factors(flows, properties, "fossil_carbon", on=["waste_type"], when=lacks_analysis(properties))
    default = pl.col("fossil_carbon")
    return rows.with_columns(
        pl.col("carbon_percent").fill_null(default * PERCENT),
        pl.col("fossil_percent").fill_null(pl.when(default.is_not_null()).then(PERCENT)),
    )


def burning(flows: pl.DataFrame, properties: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Calculate what incinerators and open fires emit."""
    category = pl.col("treatment").replace_strict(CATEGORIES, default=FOR_ENERGY, return_dtype=pl.String)
    rows = partial(by_waste_type, source="incineration", category=category)
    burnt = (
        _fill_fossil_carbon(_carbon_by_part(flows, properties), properties)
        .pipe(_unless_given, "carbon_percent", properties, "dry_matter", "carbon")
        .pipe(_unless_given, "fossil_percent", properties, "fossil_share")
        .pipe(with_factors, constants, "incineration_oxidation", when=~IS_OPEN)
        .pipe(with_factors, constants, "open_burning_oxidation", when=IS_OPEN)
    )
    carbon_t = TONNES * pl.coalesce(pl.col("carbon_percent") / PERCENT, pl.col("dry_matter") * pl.col("carbon"))
    co2_t = carbon_t * pl.coalesce("incineration_oxidation", "open_burning_oxidation") * CO2_PER_C
    fossil = pl.coalesce(pl.col("fossil_percent") / PERCENT, "fossil_share")
    carbon = "wet mass × dry matter × carbon"
    in_the_open = flows.filter(IS_OPEN)
    return stack(
        rows(burnt, gas="CO2", mass_t=co2_t * fossil, equation=f"4.4.4.1: {carbon} × fossil share × oxidation × 44/12"),
        rows(
            burnt,
            gas="CO2",
            memo=True,
            mass_t=co2_t * (1 - fossil),
            equation=f"4.4.4.2: {carbon} × (1 − fossil share) × oxidation × 44/12",
        ),
        rows(
            with_factors(flows.filter(~IS_OPEN), properties, "incineration_n2o", on=["waste_type"]),
            gas="N2O",
            mass_t=TONNES * pl.col("incineration_n2o") / G_PER_T,
            equation="4.4.4.3: wet mass × factor",
        ),
        rows(
            _unless_given(in_the_open, "dry_matter_percent", properties, "dry_matter").pipe(
                with_factors, constants, "open_burning_n2o"
            ),
            gas="N2O",
            mass_t=DRY_T * pl.col("open_burning_n2o") / G_PER_T,
            equation="IPCC 5.5: wet mass × dry matter × factor",
        ),
        *(
            rows(
                with_factors(part, constants, factor),
                gas="CH4",
                mass_t=TONNES * pl.col(factor) / G_PER_T,
                equation="IPCC 5.4: wet mass × factor",
            )
            for part, factor in (
                (flows.filter(treatment="incineration_no_recovery"), "incineration_ch4"),
                (in_the_open, "open_burning_ch4"),
            )
        ),
    )


def sum_dry_tonnes(flows: pl.DataFrame, composition: pl.DataFrame, properties: pl.DataFrame) -> pl.DataFrame:
    """Sum the dry mass composted and digested, in which the inventory reports them. Null if a part's is not known."""
    parts = split_blends(flows.filter(pl.col("treatment").is_in(["composting", "digestion"])), composition)
    parts = with_factors(parts, properties, "dry_matter", on=["waste_type"], optional=True)
    dry_t = pl.col("counted_dry_t")
    return total(
        parts.with_columns(counted_dry_t=pl.when(HANDED_ON).then(0).otherwise(DRY_T)),
        [*REPORT, "treatment"],
        counted_dry_t=pl.when(~dry_t.has_nulls()).then(dry_t.sort().sum()),
    )


def circularity(
    typed_flows: pl.DataFrame,
    waste_handovers: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_properties: pl.DataFrame,
) -> pl.DataFrame:
    """Each treatment's share of the waste collected (5.4.5)."""
    flows = with_handed_on(typed_flows, waste_handovers)
    treated = flows.filter(IS_TREATED).with_columns(counted_t=pl.when(HANDED_ON).then(0).otherwise(TONNES))
    collected = total(flows.filter(treatment="collected"), REPORT, "tonnes").rename({"tonnes": "collected_t"})
    return (
        total(treated, [*REPORT, "treatment"], "tonnes", "counted_t")
        .pipe(link, collected, REPORT)
        .pipe(link, sum_dry_tonnes(flows, waste_composition, waste_properties), [*REPORT, "treatment"])
        .with_columns(pl.col("collected_t").fill_null(TONNES.sort().sum().over("draw", *REPORT)))
        .with_columns(share_percent=TONNES / pl.col("collected_t") * PERCENT)
    )
