"""N2O from each term of the IPCC equations, which the farm ammonia methodology prints as ammonia."""

import polars as pl

from pipelines.methods.farm.ipcc_terms import N, term
from pipelines.methods.farm.tables.columns import FARM_KEY, WITHOUT_MEASURES
from pipelines.methods.farm.terms import NH3_PER_N
from pipelines.methods.kit import KG_PER_T, N2O_PER_N, emission_rows, link, ratio, stack, total, with_factors
from pipelines.tables.common import ACTUAL

# For each term: its CRT code where the row has none of its own, and its equation.
TERMS = pl.DataFrame(
    [
        ("manure_management", None, "10.25: N managed × EF3"),
        ("manure_volatilisation", "3.B.5", "10.26, 10.27: N managed × FracGasMS × EF4"),
        ("manure_leaching", "3.B.5", "10.28, 10.29: N managed × FracLeachMS × EF5"),
        ("soil_fertiliser", "3.D.1.a", "11.1, 11.2: mineral N × EF1"),
        ("soil_manure", "3.D.1.b", "10.34, 11.4, 11.1: (N managed × (1 − FracLossMS) + bedding) × share spread × EF1"),
        ("soil_other_organic", "3.D.1.b", "11.3, 11.1, 11.2: organic N × EF1"),
        ("soil_grazing", "3.D.1.c", "11.5, 11.1: N on pasture × EF3PRP"),
        ("soil_residues", "3.D.1.d", "11.6, 11.7, 11.1: N in residues above and below ground × EF1"),
        ("soil_mineralisation", "3.D.1.e", "11.8, 11.1: carbon lost / C:N ratio × EF1"),
        ("organic_soil", "3.D.1.f", "11.1: area × EF2"),
        ("soil_volatilisation", "3.D.2.a", "11.9, 11.11: (mineral N × FracGASF + organic N × FracGASM) × EF4"),
        ("soil_leaching", "3.D.2.b", "11.10: all N added to the soil × FracLEACH × EF5"),
    ],
    schema=["term", "term_crt", "equation"],
    orient="row",
)
ORIGIN_OF_STAGE = {
    **dict.fromkeys(("yard", "housing", "storage", "digestion"), "manure_management"),
    **dict.fromkeys(("grazing", "spreading"), "manure_on_land"),
    "fertiliser": "fertiliser",
}


def farm_ipcc_nitrogen(farm_terms: pl.DataFrame) -> pl.DataFrame:
    return total(farm_terms, [*FARM_KEY, "term", "activity"], "n_kg")


def _peat(organic_soils: pl.DataFrame) -> pl.DataFrame:
    forest = pl.col("organic_soil").str.starts_with("forest")
    pathway = pl.when(forest).then("organic_" + pl.col("organic_soil")).otherwise(pl.lit("organic_farmland"))
    category = pl.when(forest).then(pl.lit("4(II)"))
    return term(organic_soils, "organic_soil", "organic_soil", pl.col("area_ha"), pathway, crt=category)


def farm_nitrous_oxide(
    farm_terms: pl.DataFrame, farm_organic_soils: pl.DataFrame, farm_reach: pl.DataFrame, farm_n2o_factors: pl.DataFrame
) -> pl.DataFrame:
    """Of the ten measures, only a natural crust changes an IPCC factor."""
    quantity, crust = pl.col("quantity"), pl.col("natural_crust").fill_null(0)
    terms = stack(farm_terms, _peat(farm_organic_soils)).rename({"n_kg": "quantity"})  # Peat goes by the hectare.
    slurry_of = farm_reach.filter(crust > 0).select(
        "draw", "trace", *FARM_KEY, "natural_crust", pathway=pl.lit("slurry")
    )
    actual = link(terms, slurry_of, [*FARM_KEY, "pathway"]).with_columns(scenario=pl.lit(ACTUAL))
    rows = stack(
        terms.with_columns(scenario=pl.lit(WITHOUT_MEASURES)),
        actual.with_columns(quantity=quantity * (1 - crust)),
        actual.filter(crust > 0).with_columns(quantity=quantity * crust, pathway=pl.lit("slurry_crust")),
    ).pipe(with_factors, farm_n2o_factors, "n2o_factor", on=["pathway"], when=pl.col("own_n2o_factor").is_null())
    return emission_rows(
        link(rows, TERMS, ["term"]),
        entity=pl.col("farm"),
        source=pl.col("term"),
        activity=pl.col("activity"),
        gas="N2O",
        mass_t=quantity * pl.coalesce("own_n2o_factor", "n2o_factor") * N2O_PER_N / KG_PER_T,
        category=pl.coalesce("crt", "term_crt"),
        equation=pl.format("IPCC {} × 44/28", "equation"),
    )


def farm_volatilisation(farm_terms: pl.DataFrame, farm_ammonia_stages: pl.DataFrame) -> pl.DataFrame:
    labels = ["draw", *FARM_KEY]
    by_ipcc = farm_terms.drop_nulls("origin").filter(pathway="volatilised").select(*labels, "origin", ipcc_n_kg=N)
    by_flow = farm_ammonia_stages.select(
        *labels,
        origin=pl.col("stage").replace(ORIGIN_OF_STAGE),
        flow_n_kg=pl.col("before_nh3_t") * KG_PER_T / NH3_PER_N,
    )
    both = total(stack(by_ipcc, by_flow), [*FARM_KEY, "origin"], "flow_n_kg", "ipcc_n_kg")
    return both.with_columns(flow_per_ipcc=ratio(pl.col("flow_n_kg"), pl.col("ipcc_n_kg")))
