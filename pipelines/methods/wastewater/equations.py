"""Methane and nitrous oxide from wastewater. Each equation keeps the lines of its input, for the rules to point at."""

import polars as pl

from pipelines.methods.kit import (
    G_PER_T,
    KG_PER_T,
    N2O_PER_N,
    PERCENT,
    link,
    note_default,
    or_default,
    stack,
    with_factors,
)
from pipelines.methods.wastewater.tables.notes import NO_PLANTS
from pipelines.methods.wastewater.tables.results import DOMESTIC, INDUSTRIAL

DAYS_PER_YEAR = 365
PEOPLE, ORGANIC, SLUDGE = pl.col("population"), pl.col("organic_t"), pl.col("sludge_t").fill_null(0)
RECOVERED = pl.sum_horizontal("ch4_flared_t", "ch4_energy_t")
NEEDS_DEFAULTS = pl.col("cod_t").is_null() & (pl.col("product_t") > 0)


def domestic_load(
    pathways: pl.DataFrame, population: pl.DataFrame, systems: pl.DataFrame, constants: pl.DataFrame
) -> pl.DataFrame:
    """Calculate each pathway's BOD (6.3). Industry adds to it only through a sewer."""
    rows = (
        link(pathways, population, ["year"], "inner")
        .pipe(link, systems.select("collected", pathway="code"), ["pathway"])
        .pipe(or_default, constants, "bod_g_day")
        .pipe(with_factors, constants, "industrial_bod", when=pl.col("collected"))
        .pipe(with_factors, constants, "bod_capacity")
    )
    bod_t = PEOPLE * pl.col("population_percent") / PERCENT * pl.col("bod_g_day") * DAYS_PER_YEAR / G_PER_T
    return rows.with_columns(
        organic_t=bod_t * pl.col("industrial_bod").fill_null(1),
        sludge_t="sludge_bod_t",
        capacity="bod_capacity",
        category=pl.lit(DOMESTIC),
    )


def match_industries(rows: pl.DataFrame, industries: pl.DataFrame) -> pl.DataFrame:
    """Add the `industry_code` of an industry that is called by its code or by any of its names."""
    names = pl.concat_list("code", "name_en", "name_lv", pl.col("aliases").fill_null("").str.split("|"))
    known = industries.select(industry_code="code", name=names).explode("name", empty_as_null=False)
    known = known.with_columns(pl.col("name").str.to_lowercase()).unique("name", keep="first", maintain_order=True)
    return link(rows.with_columns(name=pl.col("industry").str.to_lowercase()), known, ["name"])


def industrial_load(
    wastewater: pl.DataFrame, industries: pl.DataFrame, factors: pl.DataFrame, constants: pl.DataFrame
) -> pl.DataFrame:
    """Take the COD as given, or calculate it from the product (6.6)."""
    rows = (
        match_industries(wastewater.filter(pl.coalesce("cod_t", "product_t").is_not_null()), industries)
        .pipe(with_factors, factors, "wastewater", "cod", on=["industry_code"], when=NEEDS_DEFAULTS)
        .pipe(with_factors, constants, "cod_capacity")
    )
    return rows.with_columns(
        organic_t=pl.coalesce("cod_t", pl.col("product_t") * pl.col("wastewater") * pl.col("cod") / KG_PER_T, 0),
        sludge_t="sludge_cod_t",
        capacity="cod_capacity",
        category=pl.lit(INDUSTRIAL),
    )


def methane_balance(domestic: pl.DataFrame, industrial: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Calculate each line's methane (6.1, 6.2, 6.4, 6.5). Too much sludge or recovery gives zero, never a removal."""
    rows = stack(
        *(
            with_factors(load, factors, mcf, on=["pathway"]).rename({mcf: "mcf"})
            for load, mcf in ((domestic, "domestic_mcf"), (industrial, "industrial_mcf"))
        )
    )
    generated = (ORGANIC - SLUDGE).clip(lower_bound=0) * pl.col("capacity") * pl.col("mcf")
    return rows.with_columns(ch4_generated_t=generated, ch4_emitted_t=(generated - RECOVERED).clip(lower_bound=0))


def domestic_nitrogen(population: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Calculate the N2O of advanced plants (6.9) and the nitrogen that is left for the effluent (6.8)."""
    served = pl.col("advanced_plant_percent")
    rows = (
        with_factors(population, constants, "n_in_protein", "non_consumed_protein", "industrial_protein")
        .pipe(with_factors, constants, "n2o_plants", when=served.is_not_null())
        .pipe(note_default, NO_PLANTS, served.is_null())
    )
    with_industry = PEOPLE * pl.col("industrial_protein")
    protein_t = with_industry * pl.col("protein_kg") * pl.col("non_consumed_protein") / KG_PER_T
    plants_t = with_industry * served / PERCENT * pl.col("n2o_plants") / G_PER_T
    nitrogen_t = protein_t * pl.col("n_in_protein") - plants_t.fill_null(0) / N2O_PER_N
    return rows.with_columns(
        n2o_plants_t=plants_t,
        nitrogen_t=nitrogen_t,
        effluent_n_t=(nitrogen_t - pl.col("sludge_n_t").fill_null(0)).clip(lower_bound=0),
        category=pl.lit(DOMESTIC),
    )


def effluent_n2o(domestic: pl.DataFrame, wastewater: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Calculate the N2O of the nitrogen that reaches rivers and the sea (6.7). Industry's is measured."""
    rows = stack(domestic, wastewater.drop_nulls("effluent_n_t").with_columns(category=pl.lit(INDUSTRIAL)))
    return with_factors(rows, constants, "n2o_effluent").with_columns(
        n2o_effluent_t=pl.col("effluent_n_t") * pl.col("n2o_effluent") * N2O_PER_N
    )
