"""What a farm's project cuts: in all, for each head, and for each euro."""

import polars as pl

from pipelines.methods.farm.ammonia import BOTH, CHANGE
from pipelines.methods.farm.projects import IS_NOW, PROJECT, Tables, list_projects, split_name
from pipelines.methods.farm.tables import results, working
from pipelines.methods.kit import KG_PER_T, PERCENT, link, note_provisional, ratio, stack, total
from pipelines.tables.notes import OPEN_QUESTION

HEADS = ("before_head", "after_head")
BEFORE_KG, AFTER_KG = (
    ratio(pl.col(f"{side}_nh3_t") * KG_PER_T, pl.col(f"{side}_head")) for side in ("before", "after")
)
PER_HEAD = {
    "before_kg_per_head": BEFORE_KG,
    "after_kg_per_head": AFTER_KG,
    "reduction_kg_per_head": BEFORE_KG - AFTER_KG,
    "reduction_per_head_percent": ratio(BEFORE_KG - AFTER_KG, BEFORE_KG) * PERCENT,
}


def _sum_up(tables: Tables) -> pl.DataFrame:
    """Return each farm's ammonia with its measures, and its head, by `animal`. Fertiliser has no animal."""
    losses = tables[working.AMMONIA_LOSSES.name].filter(IS_NOW)
    losses = losses.with_columns(animal=pl.when(pl.col("stage") != "fertiliser").then("activity"))
    herds = tables[working.HERDS.name].with_columns(head="average_head")
    return total(stack(losses, herds), ["farm", "year", "animal"], "nh3_t", "head")


def _mark_questioned(rows: pl.DataFrame, problems: pl.DataFrame) -> pl.DataFrame:
    asked = problems.filter("question").group_by(PROJECT).agg(asked_file=pl.col("file").min())
    file = pl.col("asked_file")
    return note_provisional(link(rows, asked, PROJECT), OPEN_QUESTION, file.is_not_null(), file=file)


def calculate_farm_projects(given: Tables, made: Tables) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """Compare each project with the farm as it is now, and give its emissions under its own scenario."""
    problems = given[working.PROJECT_FAULTS.name].rename({"entity": "farm"})
    now = _sum_up(given).rename({"year": "now_year", "nh3_t": "before_nh3_t", "head": "before_head"})
    projects = list_projects(given)
    before = link(now, projects, ["farm", "now_year"], "inner")
    after = split_name(_sum_up(made)).rename({"nh3_t": "after_nh3_t", "head": "after_head"})
    by_animal = _mark_questioned(total(stack(before, after), [*PROJECT, "animal"], *BOTH, *HEADS), problems)
    animals = by_animal.drop_nulls("animal")
    per_head = total(animals.drop("trace"), PROJECT, *BOTH, *HEADS).with_columns(**PER_HEAD).drop(BOTH)
    costs = total(given["farm_measures"].drop_nulls("cost_eur"), PROJECT, "cost_eur")
    effects = (
        total(by_animal, PROJECT, *BOTH)
        .with_columns(**CHANGE)
        .pipe(link, per_head, PROJECT)
        .pipe(link, costs, PROJECT)
        .pipe(link, projects, PROJECT)
        .with_columns(eur_per_yearly_t=ratio(pl.col("cost_eur"), pl.col("reduction_nh3_t").round(12)))
    )
    emissions = stack(*(made[part.name] for part in (results.AMMONIA_EMISSIONS, results.N2O_EMISSIONS))).filter(IS_NOW)
    emissions = _mark_questioned(split_name(emissions, "entity").with_columns(farm="entity"), problems)
    return effects, animals.with_columns(**PER_HEAD), emissions
