"""What makes the wastewater tables unusable, or their balances hard to believe."""

from functools import partial

import polars as pl

from pipelines.methods.kit import (
    FIRST_ORIGIN,
    FLOAT_SLACK,
    KG_PER_T,
    PERCENT,
    errors,
    has_factor,
    link,
    may_be_fraction,
    note_provisional,
    questions,
    stack,
    total,
    warnings,
    with_bounds,
    with_names,
)
from pipelines.methods.wastewater.equations import (
    DAYS_PER_YEAR,
    NEEDS_DEFAULTS,
    ORGANIC,
    RECOVERED,
    SLUDGE,
    match_industries,
)
from pipelines.methods.wastewater.tables.notes import QUESTIONED
from pipelines.methods.wastewater.tables.results import DOMESTIC, INDUSTRIAL

error, question, warning = (partial(kind, entity=None) for kind in (errors, questions, warnings))


def find_domestic_faults(
    wastewater_population: pl.DataFrame, wastewater_pathways: pl.DataFrame, wastewater_bounds: pl.DataFrame
) -> pl.DataFrame:
    years = total(wastewater_pathways, ["year"], "population_percent", **FIRST_ORIGIN)
    years = with_bounds(years, wastewater_bounds, "most_rounding_percent")
    return stack(
        error(
            years.filter(
                (pl.col("population_percent") - PERCENT).abs() > pl.col("most_rounding_percent") * FLOAT_SLACK
            ),
            "The pathways of {year} add up to {population_percent}% of the population. Give every pathway, untreated "
            "discharge too, as percentages that make 100%.",
            "{year}. gada attīrīšanas un novadīšanas veidi kopā aptver {population_percent}% iedzīvotāju. Norādiet "
            "visus veidus, arī novadīšanu bez attīrīšanas, procentos, lai kopā būtu 100%.",
            field="population_percent",
            code="pathways_do_not_add_up",
        ),
        error(
            link(years, wastewater_population, ["year"], "anti"),
            "The pathways of {year} have no population to share out. Add that year to the table “Population and "
            "protein”.",
            "{year}. gadam nav iedzīvotāju skaita, ko sadalīt pa attīrīšanas veidiem. Pievienojiet šo gadu tabulai "
            "“Iedzīvotāji un olbaltumvielas”.",
            field="year",
            code="pathways_without_population",
        ),
        may_be_fraction(warning, wastewater_population, "advanced_plant_percent"),
    )


def find_industrial_faults(
    industrial_wastewater: pl.DataFrame,
    wastewater_industries: pl.DataFrame,
    wastewater_industry_factors: pl.DataFrame,
    wastewater_pathway_factors: pl.DataFrame,
    wastewater_systems: pl.DataFrame,
) -> pl.DataFrame:
    rows = match_industries(with_names(industrial_wastewater, "pathway", wastewater_systems), wastewater_industries)
    has_load = pl.coalesce("cod_t", "product_t").is_not_null()
    has_defaults = pl.all_horizontal(
        has_factor(wastewater_industry_factors, name, "industry_code").fill_null(False)
        for name in ("wastewater", "cod")
    )
    known = "; ".join(wastewater_industries["code"])
    return stack(
        error(
            rows.filter(
                ~has_load, pl.col("effluent_n_t").is_null() | (RECOVERED + pl.col("sludge_cod_t").fill_null(0) > 0)
            ),
            "This line of “{industry}” has no organic load. Give its COD, or its tonnes of product.",
            "Šajā nozares “{industry}” rindā nav organiskās slodzes. Norādiet ĶSP vai produkcijas tonnas.",
            field="cod_t",
            code="industry_without_load",
        ),
        error(
            rows.filter(NEEDS_DEFAULTS, ~has_defaults).with_columns(known=pl.lit(known)),
            "The IPCC has no default load for the product of “{industry}”. Give the COD in its wastewater, or name "
            "one of these industries: {known}.",
            "Nozares “{industry}” produkcijai IPCC nav noklusētās slodzes. Norādiet ĶSP tās notekūdeņos vai kādu no "
            "šīm nozarēm: {known}.",
            field="industry",
            code="no_default_for_industry",
        ),
        error(
            rows.filter(has_load, ~has_factor(wastewater_pathway_factors, "industrial_mcf", "pathway")),
            "The IPCC has no factor for industrial wastewater on the pathway {pathway}. Name the kind of plant, lagoon "
            "or discharge. Leave out what goes to a public sewer: it counts as domestic.",
            "Rūpnieciskajiem notekūdeņiem IPCC nav koeficienta veidam {pathway}. Norādiet iekārtas, dīķa vai "
            "novadīšanas veidu. Neiekļaujiet to, kas nonāk centralizētajā kanalizācijā: tie ir sadzīves notekūdeņi.",
            field="pathway",
            code="no_factor_for_industrial_pathway",
        ),
    )


def question_methane(balance: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Mark the lines that take out more than there is, and ask about them."""
    much_sludge = SLUDGE > ORGANIC * FLOAT_SLACK
    much_recovery = pl.col("ch4_generated_t") * FLOAT_SLACK < RECOVERED
    shown = balance.with_columns(
        load=ORGANIC.round(1), recovered=RECOVERED, generated=pl.col("ch4_generated_t").round(1)
    )
    asked = (
        question(
            shown.filter(much_sludge, category=category),
            f"The {{sludge_t}} t removed with sludge is more than the {{load}} t of {en} in this wastewater, so its "
            f"methane is zero. Give the sludge's {en}, not its own mass.",
            f"Ar dūņām izvadītās {{sludge_t}} t pārsniedz šo notekūdeņu {lv} ({{load}} t), tāpēc metāna emisija ir "
            f"nulle. Norādiet dūņu {lv}, nevis to masu.",
            field=field,
            code="sludge_above_load",
        )
        for category, field, en, lv in (
            (DOMESTIC, "sludge_bod_t", "BOD", "BSP"),
            (INDUSTRIAL, "sludge_cod_t", "COD", "ĶSP"),
        )
    )
    recovery = question(
        shown.filter(much_recovery, ~much_sludge),
        "{recovered} t of methane is flared or used, but this pathway generates {generated} t, so its emission is "
        "zero. Check that it is tonnes of methane, and that it stands on the line of the pathway that gave it.",
        "Sadedzinātas vai izmantotas {recovered} t metāna, bet šajā ceļā rodas {generated} t, tāpēc emisija ir nulle. "
        "Pārbaudiet, vai tās ir metāna tonnas un vai tās norādītas tā veida rindā, kurā metāns radies.",
        field="ch4_flared_t",
        code="wastewater_recovery_above_generation",
    )
    return note_provisional(balance, QUESTIONED, much_sludge | much_recovery), stack(*asked, recovery)


def question_nitrogen(domestic: pl.DataFrame, bounds: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Mark the years with more protein than anyone eats, or more nitrogen in sludge than there is, and ask."""
    rows = with_bounds(domestic, bounds, "most_protein_kg")
    protein = pl.col("protein_kg")
    much_protein = protein > pl.col("most_protein_kg")
    much_sludge = (pl.col("sludge_n_t") > pl.col("nitrogen_t") * FLOAT_SLACK).fill_null(False)
    # A wrong unit shows in every year, and needs saying once.
    first = rows.filter(much_protein).sort("year").with_columns(years=pl.len()).head(1)
    return note_provisional(rows, QUESTIONED, much_protein | much_sludge), stack(
        question(
            first.with_columns(meant=(protein * DAYS_PER_YEAR / KG_PER_T).round(1)),
            "{protein_kg} kg of protein a year is more than any nation eats (years like it: {years}). If it is grams a "
            "day, as statistics give it, multiply by 0.365 and write {meant}.",
            "{protein_kg} kg olbaltumvielu gadā ir vairāk, nekā patērē jebkurā valstī (šādi gadi: {years}). Ja tie ir "
            "grami dienā, kā statistikā, reiziniet ar 0,365 un rakstiet {meant}.",
            field="protein_kg",
            code="protein_in_grams_a_day",
        ),
        question(
            rows.filter(much_sludge).with_columns(pl.col("nitrogen_t").round()),
            "The {sludge_n_t} t removed with sludge is more than the {nitrogen_t} t of nitrogen in the wastewater, so "
            "the effluent's N2O is zero. Give the sludge's nitrogen, not its own mass.",
            "Ar dūņām izvadītās {sludge_n_t} t pārsniedz slāpekli notekūdeņos ({nitrogen_t} t), tāpēc izplūdes N2O ir "
            "nulle. Norādiet dūņu slāpekli, nevis to masu.",
            field="sludge_n_t",
            code="sludge_above_nitrogen",
        ),
    )
