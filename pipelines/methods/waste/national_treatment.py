"""The nation's composting, digestion and burning (5.B and 5.C), by an organisation's equations and rules."""

import polars as pl

from pipelines.methods.inventory.tables.crt import LOWEST_CATEGORIES
from pipelines.methods.kit import emission_rows, link, ratio, stack, total
from pipelines.methods.waste import biogas, energy_rules, flow_rules, treatment
from pipelines.methods.waste.composition import split_blends, typed_flows
from pipelines.methods.waste.messages import IS_ACTUAL, warning
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT

CATEGORY = pl.col("treatment").replace_strict(treatment.CATEGORIES, default=None, return_dtype=pl.String)
IS_LANDFILLED = pl.col("treatment") == "landfill"
IS_DIGESTED = pl.col("origin") == "digestion"
IS_BURNT = pl.col("category").str.starts_with("5.C")
GASES = pl.DataFrame(
    [(code, gas) for code, gases in LOWEST_CATEGORIES.items() for gas in gases], ["category", "gas"], orient="row"
)


def _type_flows(flows: pl.DataFrame, codes: pl.DataFrame) -> pl.DataFrame:
    """Give each flow its waste type. The nation hands nothing on."""
    return typed_flows(flows.filter(~IS_LANDFILLED), codes).with_columns(counted_elsewhere=False)


def find_faults(
    national_waste_flows: pl.DataFrame,
    national_biogas: pl.DataFrame,
    waste_codes: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
    treatments: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> pl.DataFrame:
    """Apply an organisation's rules, and point the nation's landfills to their own tables."""
    flows, gas = _type_flows(national_waste_flows, waste_codes), national_biogas.filter(IS_DIGESTED)
    return stack(
        flow_rules.each_flow(flows, waste_properties, waste_types, treatments),
        flow_rules.missing_analyses(flows, waste_properties, waste_composition, waste_types),
        energy_rules.each_gas_row(gas),
        energy_rules.gas_balances(gas, waste_bounds),
        warning(
            national_waste_flows.filter(IS_LANDFILLED, pl.col("tonnes") > 0),
            "The nation's {tonnes} t landfilled is not used from this table, since decay needs every year and the kind "
            "of site. Move it to the table “Landfill history” (landfill_history).",
            "Valstī apglabātās {tonnes} t no šīs tabulas netiek izmantotas, jo sadalīšanās aprēķinam vajag visus gadus "
            "un vietas veidu. Pārceliet tās uz tabulu “Apglabāšanas vēsture” (landfill_history).",
            field="treatment",
            code="national_landfilling_among_flows",
        ),
        warning(
            national_biogas.filter(~IS_DIGESTED),
            "The nation's landfill gas is not used from this table. Give its methane, in tonnes, in the table "
            "“National methane recovery” (landfill_recovery).",
            "Valstī atgūtā poligonu gāze no šīs tabulas netiek izmantota. Norādiet tās metānu tonnās tabulā "
            "“Valstī atgūtais metāns” (landfill_recovery).",
            field="origin",
            code="national_landfill_gas_among_biogas",
        ),
    )


def treat_national_waste(
    national_waste_flows: pl.DataFrame,
    national_biogas: pl.DataFrame,
    waste_codes: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    combustion_factors: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    """Calculate the emissions. A category that the nation gives has every gas, so that none is taken from elsewhere."""
    flows, gas = _type_flows(national_waste_flows, waste_codes), national_biogas.filter(IS_DIGESTED)
    recovered = biogas.recovered_methane(gas, biogas_defaults, waste_constants, warming_potentials)
    emitted = stack(
        treatment.treat(flows, gas, waste_composition, waste_properties, waste_constants),
        biogas.digester_losses(gas, biogas_defaults, waste_constants),
        biogas.burnt_gas(recovered, carrier_properties, combustion_factors),
    )
    given = stack(national_waste_flows, gas.with_columns(treatment=pl.lit("digestion"))).with_columns(category=CATEGORY)
    wanted = link(given, GASES, ["category"], "inner")
    none = emission_rows(
        link(wanted, emitted.filter(~pl.col("memo")), ["year", "scenario", "category", "gas"], "anti"),
        entity=pl.col("organization"),
        source=pl.col("treatment").replace(treatment.SOURCES),
        activity="none",
        gas=pl.col("gas"),
        mass_t=pl.lit(0.0),
        category=pl.col("category"),
        equation="No waste is treated so, or the IPCC takes this gas to be negligible",
    )
    return stack(emitted, none)


def tabulate_national_treatment(
    national_waste_flows: pl.DataFrame,
    national_biogas: pl.DataFrame,
    national_treatment_emissions: pl.DataFrame,
    waste_codes: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    """Give Table 5.B its dry mass and recovery, and Table 5.C its biogenic and non-biogenic rows."""
    given = national_waste_flows.filter(IS_ACTUAL).with_columns(category=CATEGORY).drop_nulls("category")
    flows, gas = _type_flows(given, waste_codes), national_biogas.filter(IS_ACTUAL, IS_DIGESTED)
    dry = treatment.sum_dry_tonnes(flows, waste_composition, waste_properties).with_columns(category=CATEGORY)
    none = link(total(given.filter(~IS_BURNT), [*REPORT, "category"]), dry, ["year", "category"], "anti")
    recovered = biogas.recovered_methane(gas, biogas_defaults, waste_constants, warming_potentials).with_columns(
        # Gas that is sold is burnt for energy by its buyer.
        pl.col("ch4_energy_t") + pl.col("ch4_sold_t"),
        category=pl.lit(treatment.CATEGORIES["digestion"]),
    )
    burnt = split_blends(flows.filter(IS_BURNT), waste_composition)
    return stack(
        dry.with_columns(item=pl.lit("waste"), value="counted_dry_t").drop_nulls("value"),
        none.with_columns(item=pl.lit("waste"), value=0.0),
        *(recovered.with_columns(item=pl.lit(item), value=f"{item}_t") for item in ("ch4_flared", "ch4_energy")),
        _split_by_origin(burnt, national_treatment_emissions.filter(IS_ACTUAL, IS_BURNT)),
    )


def _split_by_origin(burnt: pl.DataFrame, emitted: pl.DataFrame) -> pl.DataFrame:
    """Share each waste's mass, CH4 and N2O as its carbon is shared. Waste with no carbon is non-biogenic."""
    key, mass = ["year", "category", "activity"], pl.col("mass_t")
    shares = total(
        emitted.filter(gas="CO2").with_columns(biogenic_t=mass * pl.col("memo")), key, "mass_t", "biogenic_t"
    ).select("draw", "trace", *key, share=ratio(pl.col("biogenic_t"), mass).fill_null(0))
    wholes = stack(
        emitted.with_columns(item="gas"),
        burnt.with_columns(activity="waste_type", item=pl.lit("waste"), mass_t="tonnes"),
        emitted.filter(activity="none", gas="CO2").with_columns(item=pl.lit("waste")),
    )
    share = pl.when(item="CO2").then(pl.col("memo").cast(pl.Float64)).otherwise("share")
    rows = link(wholes, shares, key)
    parts = (
        rows.with_columns(pl.col("category") + suffix, value=mass * part)
        for suffix, part in ((".a", share), (".b", 1 - share))
    )
    return total(stack(*parts), ["year", "category", "item"], "value")
