"""Warnings for rows in reference/ that no figure uses. Whoever gave them believes that they count."""

from collections.abc import Callable, Iterator

import polars as pl

from pipelines.engine.plan import list_planned_tables, plan
from pipelines.engine.runner import Frame, PlannedStep
from pipelines.intake import read_seeds
from pipelines.intake.problems import Problem, problem, problems_frame
from pipelines.methods.kit import link
from pipelines.methods.kit.trace import factor_key
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import FACTORS
from pipelines.tables.errors import UserError
from pipelines.tables.model import CodeList, Seed
from pipelines.tables.uncertainty import DRAW_SETTINGS

Read = Callable[[str], pl.LazyFrame]
MOST_NAMED = 8
BOUNDS = ("_bounds", "_limits")
"""How the names end of seeds that input is only compared with. A bound does its job even if nothing passes it."""


def find_unused_overrides(read: Read) -> pl.DataFrame:
    """Warn of them. `read` gives the tables of a full run: one of some files alone would find nearly all unused."""
    # A seed that no step reads tells the intake how to read.
    read_by_steps = {name for step in _list_steps() for name in step.arguments if not name.endswith(BOUNDS)}
    seeds = [seed for name, seed in tables_of(Seed).items() if name in read_by_steps]
    given = [seed for seed in seeds if (read(seed.name).collect()["origin"] != "seed").any()]
    shipped = read_seeds().tables if given else {}
    return problems_frame(found for seed in given for found in _warn_of(_find_unused(seed, shipped[seed.name], read)))


def _list_steps() -> list[PlannedStep]:
    """List the methods' own steps. Those that gather, cite and draw read every seed."""
    return [step for step in plan() if step.method != "common" and DRAW_SETTINGS.name not in step.inputs]


def _find_unused(seed: Seed, shipped: pl.DataFrame, read: Read) -> pl.DataFrame:
    rows = read(seed.name).collect()
    cited = read(FACTORS.name).filter(table_name=seed.name).collect()["factor"]
    # In a copy of the whole table, only the rows that were edited are meant.
    edited = rows.join(shipped, on=sorted({*seed.names} - {"source", "status"}), how="anti", nulls_equal=True)
    uncited = edited.with_columns(key=factor_key(seed)).filter(~pl.col("key").is_in(cited.implode()))
    if isinstance(seed, CodeList):
        # A list that no figure cites may still have told the intake what a name means.
        return uncited.clear() if cited.is_empty() else uncited
    reverted = pl.concat([link(rows, uncited, seed.key, "anti"), link(shipped, uncited, seed.key, "semi")])
    return uncited.clear() if uncited.height and _moves_a_result(seed, reverted, read) else uncited


def _moves_a_result(seed: Seed, reverted: pl.DataFrame, read: Read) -> bool:
    """Calculate again without the rows. That is needed since only emissions and fuel factors cite their basis."""
    changed = {seed.name: reverted}

    def argument(name: str) -> Frame:
        return (
            changed[name]
            if name in changed
            else read(name)
            if list_planned_tables()[name].bulk
            else read(name).collect()
        )

    for step in (step for step in _list_steps() if changed.keys() & step.inputs):
        if any(table.bulk for table in step.outputs):
            # The register is too large to calculate twice, so all that its steps read counts as used.
            if any(read(table.name).head(1).collect().height for table in step.outputs):
                return True
            continue
        try:
            made = step.run({name: argument(name) for name in step.inputs})
        except UserError:
            return True
        for table in step.outputs:
            if not made[table.name].select(table.names).equals(read(table.name).select(table.names).collect()):
                if table.published or table.gathered_in:
                    return True
                changed[table.name] = made[table.name]
    return False


def _warn_of(unused: pl.DataFrame) -> Iterator[Problem]:
    for file, keys in unused.sort("key").group_by("origin").agg("key").iter_rows():
        listed = "; ".join(keys[:MOST_NAMED]) + (f" (+{len(keys) - MOST_NAMED})" if len(keys) > MOST_NAMED else "")
        en = f"No figure in this release uses these rows: {listed}. Check what each one is for, or remove it."
        lv = f"Neviens šī laidiena skaitlis neizmanto šīs rindas: {listed}. Pārbaudiet, kam tās domātas, vai izņemiet."
        yield problem(en, lv, severity="warning", file=file, code="unused_override")
