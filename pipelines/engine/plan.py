"""Every step of every method, in an order in which it can run. Steps meet through table names alone."""

from dataclasses import replace
from functools import cache
from graphlib import TopologicalSorter

from pipelines.engine.gate import gate
from pipelines.engine.node import Node, parameters
from pipelines.engine.shared_steps import shared_nodes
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
from pipelines.uncertainty.activity import activity_node


def _methods() -> list[tuple[str | None, Calculation]]:
    """Each with its package."""
    found = [
        (name, one)
        for name in list_method_folders()
        for one in find_declared(Calculation, f"{METHODS_PACKAGE}.{name}.steps")
    ]
    # Submitted tables that no step reads still need a gate.
    senders = {table.method for table in tables_of(InputTable).values() if table.entity and table.published}
    return [
        *found,
        *(
            (None, Calculation(find_method(name)))
            for name in sorted(senders - {method.method.name for _, method in found})
        ),
    ]


def _node(method: Calculation, step: Step, gated: bool) -> Node:
    name = step.compute.__name__
    return Node(
        name,
        method.method.name,
        step.compute,
        parameters(step.compute),
        step.outputs,
        gated,
        step.certain,
        step.by_part,
    )


@cache
def plan() -> tuple[Node, ...]:
    nodes: list[Node] = []
    for package, method in _methods():
        before = [_node(method, step, gated=False) for step in method.prepare]
        after = [_node(method, step, gated=True) for step in method.calculate]
        nodes += [replace(node, package=package) for node in (*before, gate(method), *after)]
    nodes.append(activity_node(nodes))
    outputs = [table for node in nodes for table in node.outputs]
    nodes += shared_nodes([INTAKE_PROBLEMS, REFERENCE_PROBLEMS, BULK_PROBLEMS, *outputs])
    makers = {table.name: node for node in nodes for table in node.outputs}
    needs = {node: [makers[name] for name in node.inputs if name in makers] for node in nodes}
    return tuple(TopologicalSorter(needs).static_order())


@cache
def planned_tables() -> dict[str, Table]:
    """The declared tables, and those that each method's gate adds."""
    return all_tables() | {table.name: table for node in plan() for table in node.outputs}


@cache
def idle_steps() -> dict[str, tuple[tuple[str, ...], frozenset[Node]]]:
    """For each method that can be idle: its input tables, and the steps that need not run when those are empty."""
    found = {}
    for method in (method.method.name for _, method in _methods() if method.idle_without_input):
        inputs = [name for name, table in tables_of(InputTable).items() if table.method == method and not table.bulk]
        reached, steps = set(inputs), set()
        for node in plan():
            if node.method == method and reached.intersection(node.inputs):
                steps.add(node)
                reached.update(table.name for table in node.outputs)
        found[method] = tuple(inputs), frozenset(steps)
    return found


def upstream(*names: str) -> tuple[Node, ...]:
    """The steps that these tables need, in running order."""
    wanted, kept = set(names), []
    for node in reversed(plan()):
        if wanted & {table.name for table in node.outputs}:
            kept.append(node)
            wanted |= set(node.inputs)
    return tuple(reversed(kept))
