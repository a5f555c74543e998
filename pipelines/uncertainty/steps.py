"""The two steps that uncertainty adds to the plan: reading the ranges on activity data, and the draws."""

from collections.abc import Sequence

import polars as pl

from pipelines.engine.runner import Frame, PlannedStep
from pipelines.tables.uncertainty import DRAW_SETTINGS
from pipelines.uncertainty.activity import plan_activity_step
from pipelines.uncertainty.summary import OUTPUTS, list_needed_tables, make_uncertainty_tables


def plan_uncertainty_steps(steps: Sequence[PlannedStep]) -> list[PlannedStep]:
    def draw(draw_settings: pl.DataFrame, **tables: Frame) -> tuple[pl.DataFrame, ...]:
        made = make_uncertainty_tables(tables, draw_settings["draws"].item(), draw_settings["seed"].item())
        return tuple(made[table.name] for table in OUTPUTS)

    name, arguments = DRAW_SETTINGS.name, (DRAW_SETTINGS.name, *list_needed_tables(steps))
    drawing = PlannedStep("draw", OUTPUTS[0].method, draw, arguments, OUTPUTS, certain=True, idle_without=(name,))
    return [plan_activity_step(steps), drawing]
