"""Every step of every method, in an order in which it can run. Steps meet through table names alone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module

from pipelines.engine.gate import declare_intake_problems, plan_gate
from pipelines.engine.reporting_year import plan_reporting_year
from pipelines.engine.runner import PlannedStep, list_parameters
from pipelines.engine.shared_steps import plan_shared_steps
from pipelines.methods.kit import Calculation, Step
from pipelines.tables.catalog import (
    METHODS_PACKAGE,
    all_tables,
    find_declared,
    find_method,
    list_method_folders,
    tables_of,
)
from pipelines.tables.common import BULK_PROBLEMS, INTAKE_PROBLEMS, REFERENCE_PROBLEMS
from pipelines.tables.model import InputTable, Table

UNCERTAINTY_STEPS = "pipelines.uncertainty.steps"
"""Found by name, as the methods' are, since it builds on the engine."""


def _find_calculations() -> list[tuple[str | None, Calculation]]:
    """Find each method's calculation, with its folder."""
    found = [
        (folder, calculation)
        for folder in list_method_folders()
        for calculation in find_declared(Calculation, f"{METHODS_PACKAGE}.{folder}.steps")
    ]
    # Submitted tables that no step reads still need a gate.
    senders = {table.method for table in tables_of(InputTable).values() if table.entity and table.published}
    unread = sorted(senders - {calculation.method.name for _, calculation in found})
    return [*found, *((None, Calculation(find_method(name))) for name in unread)]


def _plan_method(calculation: Calculation) -> list[PlannedStep]:
    method = calculation.method.name

    def plan_step(step: Step, gated: bool) -> PlannedStep:
        name, arguments = step.compute.__name__, list_parameters(step.compute)
        return PlannedStep(name, method, step.compute, arguments, step.outputs, gated, step.certain, step.by_part)

    before = [plan_step(step, gated=False) for step in calculation.prepare]
    after = [plan_step(step, gated=True) for step in calculation.calculate]
    return [*before, *plan_gate(calculation), *after]


def _sort(steps: Sequence[PlannedStep]) -> list[PlannedStep]:
    makers = {table.name: step for step in steps for table in step.outputs}
    needs = {step: [makers[name] for name in (*step.inputs, *step.idle_without) if name in makers] for step in steps}
    return list(TopologicalSorter(needs).static_order())


def _let_idle(method: str, steps: Sequence[PlannedStep]) -> list[PlannedStep]:
    """Let the steps that a method's inputs lead to be idle when nothing was sent, not even a faulty line."""
    inputs = [name for name, table in tables_of(InputTable).items() if table.method == method and not table.bulk]
    sent = (*inputs, declare_intake_problems(method).name)
    reached = find_reached(sent, [step for step in steps if step.method == method])
    return [replace(step, idle_without=step.idle_without or sent) if step in reached else step for step in steps]


def find_reached(names: Iterable[str], steps: Sequence[PlannedStep]) -> set[PlannedStep]:
    """Find the steps that these tables lead to, among steps that are in running order."""
    reached, found = set(names), set()
    for step in steps:
        if reached.intersection((*step.inputs, *step.idle_without)):
            found.add(step)
            reached.update(table.name for table in step.outputs)
    return found


@cache
def plan() -> tuple[PlannedStep, ...]:
    """Plan every step, in running order."""
    found = _find_calculations()
    steps = [replace(step, folder=folder) for folder, calculation in found for step in _plan_method(calculation)]
    yearly = [one.method.name for _, one in found if one.method.reports_yearly]
    histories = [one.national_history.name for _, one in found if one.national_history]
    steps = _sort([*steps, plan_reporting_year(yearly, histories)])
    for method in (one.method.name for _, one in found if one.idle_without_input):
        steps = _let_idle(method, steps)
    steps += import_module(UNCERTAINTY_STEPS).plan_uncertainty_steps(steps)
    outputs = [table for step in steps for table in step.outputs]
    return tuple(_sort([*steps, *plan_shared_steps([INTAKE_PROBLEMS, REFERENCE_PROBLEMS, BULK_PROBLEMS, *outputs])]))


@cache
def find_makers() -> dict[str, PlannedStep]:
    """Find the step that makes each table, in running order."""
    return {table.name: step for step in plan() for table in step.outputs}


@cache
def list_planned_tables() -> dict[str, Table]:
    """Return the declared tables, and those that each method's gate adds."""
    return all_tables() | {table.name: table for step in plan() for table in step.outputs}


def find_upstream(*names: str) -> tuple[PlannedStep, ...]:
    """Find the steps that these tables need, in running order."""
    wanted, kept = set(names), []
    for step in reversed(plan()):
        if wanted & {table.name for table in step.outputs}:
            kept.append(step)
            wanted.update(step.inputs, step.idle_without)
    return tuple(reversed(kept))
