"""CO2 factors of heat and electricity from production data (points 2 to 4)."""

import polars as pl

from pipelines.methods.kit import link, note_default, note_provisional, stack, total, warnings, with_factors
from pipelines.methods.measures.tables import notes
from pipelines.tables.common import NATION

PERIOD = ["year", "product"]
IS_NATION = pl.col("producer").str.to_lowercase().is_in(["latvia", "latvija", "lv"])
SUMS = ("produced_mwh", "fossil_mwh", "co2_t")


def production_totals(production: pl.DataFrame, sources: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Each producer's output of each product in a year, and the CO2 that the regulation gives it."""
    output, factor = pl.col("mwh"), pl.col("co2_t_per_mwh")
    switched = pl.col("switched_to_renewables").any().over("producer", "year")
    return (
        link(production, sources.select(fuel="code", carrier=pl.coalesce("carrier", "code")), ["fuel"])
        .pipe(with_factors, factors, "co2_t_per_mwh", on=["carrier"])
        .with_columns(
            producer=pl.when(IS_NATION).then(pl.lit(NATION)).otherwise("producer"),
            switched=switched & (pl.col("product") == "heat"),
            produced_mwh=output,
            fossil_mwh=output * (factor > 0),
            co2_t=output * factor,
        )
        .pipe(total, ["producer", *PERIOD, "switched"], *SUMS)
        .filter(pl.col("produced_mwh") > 0)
    )


def grid_factors(
    energy_production: pl.DataFrame,
    grid_submissions: pl.DataFrame,
    energy_sources: pl.DataFrame,
    energy_source_factors: pl.DataFrame,
    official_grid_factors: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Σ(output × the fuel's factor) / all output. The regulation has no efficiency term.

    An operator that switched wholly to renewables has 0, but what it burnt before that stays in the nation's sum.
    """
    producers = production_totals(energy_production, energy_sources, energy_source_factors)
    summed, problems = _sum_of_operators(producers, grid_submissions.filter(~pl.col("accepted")))
    calculated = (
        stack(producers.filter(IS_NATION | (pl.col("product") == "heat")), summed)
        .pipe(note_default, notes.SWITCHED_TO_RENEWABLES, pl.col("switched"))
        .with_columns(
            co2_t_per_mwh=pl.when("switched").then(0.0).otherwise(pl.col("co2_t") / pl.col("produced_mwh")),
            basis=pl.lit("calculated"),
        )
    )
    official = official_grid_factors.filter(parameter="co2_t_per_mwh").select(
        "draw", "trace", *PERIOD, co2_t_per_mwh="value", producer=pl.lit(NATION), basis=pl.lit("official")
    )
    return stack(calculated, official), problems


def _sum_of_operators(producers: pl.DataFrame, rejected: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Without the nation's own rows, the operators stand for it, unless one of that year was rejected."""
    sums = total(
        link(producers, producers.filter(IS_NATION), PERIOD, "anti"), PERIOD, *SUMS, operators=pl.len()
    ).with_columns(producer=pl.lit(NATION))
    missing = (
        link(sums.select("year").unique(), rejected.select("entity", rejected_year="year"))
        .filter(pl.col("rejected_year").is_null() | (pl.col("rejected_year") == pl.col("year")))
        .group_by("year")
        .agg(missing=pl.col("entity").unique().sort().str.join("; "))
    )
    sums = link(sums, missing, ["year"]).with_columns(
        product_lv=pl.col("product").replace({"heat": "siltumenerģijas", "electricity": "elektroenerģijas"})
    )
    whole = sums.filter(pl.col("missing").is_null())
    problems = stack(
        warnings(
            whole,
            "The national {product} factor for {year} is provisional: it covers only the producers who reported "
            "({operators}). Add the national output under the producer Latvia.",
            "Valsts {product_lv} faktors {year}. gadam ir provizorisks: tas aptver tikai ražotājus, kas ziņojuši "
            "({operators}). Pievienojiet valstī saražoto ar ražotāju Latvija.",
            entity=None,
            field=None,
            code="national_factor_from_producers",
        ),
        warnings(
            sums.drop_nulls("missing"),
            "No national {product} factor is calculated for {year}, because the data of {missing} were rejected. "
            "Correct them.",
            "Valsts {product_lv} faktors {year}. gadam nav aprēķināts, jo ražotāja {missing} dati ir noraidīti. "
            "Izlabojiet tos.",
            entity=None,
            field=None,
            code="national_factor_lacks_rejected",
        ),
    )
    return note_provisional(whole, notes.NATION_FROM_PRODUCERS, count=pl.col("operators")), problems
