"""What makes a producer's output impossible, or doubtful."""

from functools import partial

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, errors, link, questions, stack, total, with_bounds, with_names
from pipelines.methods.measures.grid import IS_NATION, PERIOD, production_totals
from pipelines.methods.measures.tables.inputs import PRODUCT
from pipelines.tables.common import NATION

error = partial(errors, entity="producer")
question = partial(questions, entity="producer")
SWITCHED = pl.col("switched_to_renewables")


def _outputs(production: pl.DataFrame) -> pl.DataFrame:
    return with_names(total(production, ["producer", *PERIOD], "mwh", **FIRST_ORIGIN), "product", PRODUCT)


def each_producer(
    energy_production: pl.DataFrame, energy_sources: pl.DataFrame, energy_source_factors: pl.DataFrame
) -> pl.DataFrame:
    output = _outputs(energy_production)
    heat = production_totals(energy_production, energy_sources, energy_source_factors).filter(product="heat")
    next_year = heat.select("producer", year=pl.col("year") - 1, next_fossil_mwh="fossil_mwh")
    switched = total(energy_production.filter(SWITCHED), ["producer", "year"], **FIRST_ORIGIN)
    claims = link(switched.filter(~IS_NATION), heat, ["producer", "year"]).pipe(link, next_year, ["producer", "year"])
    return stack(
        error(
            output.filter(pl.col("mwh").sum().over("producer", "year") == 0),
            "{producer} produced nothing in {year}, so it has no factor. Give the output, or remove the rows.",
            "{producer} {year}. gadā neko nav saražojis, tāpēc faktora nav. Norādiet apjomu vai izņemiet rindas.",
            field="mwh",
            code="producer_without_output",
        ),
        error(
            output.filter(IS_NATION).filter(pl.len().over(PERIOD) > 1),
            "The national output of {product} in {year} is given under two names. Keep one of them.",
            "Valstī {year}. gadā saražotais ir norādīts ar diviem nosaukumiem. Atstājiet vienu no tiem.",
            field="producer",
            code="national_output_given_twice",
        ),
        error(
            switched.filter(IS_NATION),
            "Only a heat operator can be marked as switched to renewables, not the nation. Clear the cell.",
            "Pāreju uz atjaunojamiem energoresursiem var norādīt tikai operatoram, nevis valstij. Notīriet šūnu.",
            field="switched_to_renewables",
            code="nation_marked_as_switched",
        ),
        question(
            claims.filter((pl.col("fossil_mwh") == pl.col("produced_mwh")) | (pl.col("next_fossil_mwh") > 0)),
            "{producer} is marked as switched wholly to renewables in {year}, so its heat factor is 0. But it lists "
            "no renewable heat in that year, or fossil heat in the next. Check the mark and the fuels.",
            "Ražotājam {producer} norādīta pilnīga pāreja uz atjaunojamiem energoresursiem {year}. gadā, tāpēc tā "
            "faktors ir 0. Taču tajā gadā nav atjaunojamās siltumenerģijas vai nākamajā ir fosilā. Pārbaudiet atzīmi "
            "un kurināmo.",
            field="switched_to_renewables",
            code="switched_without_renewables",
        ),
    )


def against_the_nation(
    energy_production: pl.DataFrame,
    energy_sources: pl.DataFrame,
    energy_source_factors: pl.DataFrame,
    official_grid_factors: pl.DataFrame,
    measure_bounds: pl.DataFrame,
) -> pl.DataFrame:
    output = _outputs(energy_production)
    nation = production_totals(energy_production, energy_sources, energy_source_factors).filter(producer=NATION)
    output = link(output, nation.drop("producer"), PERIOD, "inner")
    factor, official, bound = (
        pl.col("co2_t") / pl.col("produced_mwh"),
        pl.col("co2_t_per_mwh"),
        "highest_official_ratio",
    )
    national = (
        with_bounds(output.filter(IS_NATION), official_grid_factors, "co2_t_per_mwh", on=PERIOD)
        .pipe(with_bounds, measure_bounds, bound)
        .filter(~factor.is_between(official / pl.col(bound), official * pl.col(bound)))
    )
    return stack(
        question(
            output.filter(~IS_NATION, pl.col("mwh") > pl.col("produced_mwh")),
            "{producer} gives {mwh} MWh of {product}, more than the whole nation's. It is counted as given: check "
            "that it is not in kWh.",
            "Ražotājam {producer} norādītas {mwh} MWh ({product}), vairāk nekā visā valstī. Apjoms skaitīts, kā "
            "norādīts: pārbaudiet, vai tās nav kWh.",
            field="mwh",
            code="producer_above_nation",
        ),
        question(
            national.with_columns(factor=factor.round(4)),
            "The national output of {product} gives {factor} t/MWh, far from the official {co2_t_per_mwh}. Check that "
            "every source is listed, the renewable ones too.",
            "No valstī saražotā ({product}) sanāk {factor} t/MWh, bet oficiālais faktors ir {co2_t_per_mwh}. "
            "Pārbaudiet, vai norādīti visi avoti, arī atjaunojamie.",
            field="mwh",
            code="national_factor_off_official",
        ),
    )
