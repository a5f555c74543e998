"""What rejects a project's plantings."""

import polars as pl

from pipelines.methods.forest.biomass import OWN_TABLE, STEP, find_own_growth_rows
from pipelines.methods.forest.planting import IS_MANAGED
from pipelines.methods.forest.rules import error
from pipelines.methods.forest.sites import IS_ORGANIC
from pipelines.methods.forest.tables.columns import GROWN_SPECIES
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.kit import FIRST_ORIGIN, link, no_problems, stack, total, with_names

FOREST_ONLY = ("start_age", "baseline_table", "baseline_species", "baseline_moisture")


def find_planting_problems(plantings: pl.DataFrame, forest_project_terms: pl.DataFrame) -> pl.DataFrame:
    if plantings.is_empty():
        return no_problems()
    last_year = pl.col("start_year") + pl.col("period_years") - 1
    dated = link(plantings, forest_project_terms, VARIANT).with_columns(last_year=last_year)
    unchanged = pl.col("growth_table").eq_missing(pl.col("baseline_table")) & ~pl.any_horizontal(
        pl.col("baseline_species") != pl.col("species"),
        IS_ORGANIC & (pl.col("baseline_moisture") != pl.col("moisture")),
    ).fill_null(False)
    return stack(
        error(
            dated.filter(~pl.col("planting_year").is_between("start_year", "last_year")),
            "{planting_year} is outside the project's period, {start_year} to {last_year}. Correct it, or set the "
            "project's start year.",
            "{planting_year}. gads ir ārpus projekta perioda ({start_year}-{last_year}). Labojiet to vai norādiet "
            "projekta sākuma gadu.",
            field="planting_year",
            code="planting_outside_period",
        ),
        error(
            plantings.filter(IS_MANAGED, unchanged),
            "Managed forest needs a baseline that differs from it. Name a growth table and a baseline table.",
            "Apsaimniekotam mežam vajag atšķirīgu bāzes scenāriju. Norādiet augšanas gaitas un bāzes scenārija tabulu.",
            field="baseline_table",
            code="management_baseline_missing",
        ),
        error(
            plantings.filter(~IS_MANAGED, pl.any_horizontal(pl.col(FOREST_ONLY).is_not_null())),
            "A starting age and a baseline are for existing forest. Clear them, or give forest as the previous use.",
            "Sākuma vecumu un bāzes scenāriju norāda tikai esošam mežam. Izdzēsiet tos vai norādiet, ka tas ir mežs.",
            field="previous_use",
            code="baseline_without_forest",
        ),
    )


def find_curve_problems(
    forest_curve_uses: pl.DataFrame,
    growth_tables: pl.DataFrame,
    forest_stand_in_growth: pl.DataFrame,
    forest_grown_peat: pl.DataFrame,
) -> pl.DataFrame:
    """Reject a curve that lacks its growth rows or its soil factors."""
    uses = with_names(forest_curve_uses, "species", GROWN_SPECIES)
    tables = total(growth_tables.rename({"project": "owner"}), OWN_TABLE, **FIRST_ORIGIN).drop("draw", "trace")
    rotations = forest_stand_in_growth.group_by("species").agg(felling_age=pl.col("age").max())
    on_stand_in = link(uses.filter(pl.col("owner").is_null()), rotations, ["species"])
    own = uses.drop_nulls("owner")
    found = link(own.drop(*FIRST_ORIGIN), tables, OWN_TABLE, "inner").sort("length_years").unique("curve", keep="last")
    gaps = find_own_growth_rows(found, growth_tables).filter(pl.col("age").is_null(), (STEP > 0) | IS_MANAGED)
    peat = forest_grown_peat.select("species", "moisture", "nutrients")
    return stack(
        error(
            link(own, tables, OWN_TABLE, "anti"),
            'The project has no growth table "{growth_table}" for {species}. Add it, or correct the name.',
            'Projektam nav augšanas gaitas tabulas "{growth_table}" sugai {species}. Pievienojiet vai labojiet to.',
            field="growth_table",
            code="growth_table_unknown",
        ),
        error(
            on_stand_in.filter(pl.col("felling_age").is_null()),
            "There is no stand-in growth for {species}. Add a growth table for it.",
            "Sugai {species} nav augšanas gaitas aizstājēja. Pievienojiet tās augšanas gaitas tabulu.",
            field="species",
            code="no_stand_in_growth",
        ),
        error(
            on_stand_in.filter(IS_MANAGED, ~pl.col("start_age").is_between(1, "felling_age")),
            "On the stand-in, existing {species} forest needs a starting age from 1 to {felling_age}. Give one, or "
            "name a growth table.",
            "Ar aizstājēju esošam mežam ({species}) vajag sākuma vecumu no 1 līdz {felling_age}. Norādiet to vai "
            "augšanas gaitas tabulu.",
            field="start_age",
            code="starting_age_missing",
        ),
        error(
            gaps.sort("years_on")
            .unique("curve", keep="first")
            .with_columns(last=pl.col("start_age") + pl.col("length_years"))
            .drop("trace"),
            "This {species} table has no row for year {run_year}. Give every year up to {last}, or shorten the period.",
            "Šajā tabulā ({species}) nav {run_year}. gada. Norādiet katru gadu līdz {last}. vai saīsiniet periodu.",
            field="age",
            code="growth_year_missing",
        ),
        error(
            link(uses.filter(IS_ORGANIC), peat, peat.columns, "anti"),
            "Organic soil needs its moisture (drained or wet) and nutrients, in a pairing that the study's table 26 "
            "has for {species}. Give both.",
            "Organiskai augsnei vajag mitruma režīmu (meliorēts vai pārmitrs) un nodrošinājumu ar barības vielām, "
            "kādi sugai {species} ir pētījuma 26. tabulā. Norādiet abus.",
            field="moisture",
            code="organic_soil_class_missing",
        ),
    )
