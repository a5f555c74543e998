"""Which steps and tables lie between the inputs and the emissions."""

from collections.abc import Collection, Sequence

from pipelines.engine.node import Node
from pipelines.tables.model import Result


def emission_parts(nodes: Sequence[Node]) -> list[Result]:
    return [table for node in nodes for table in node.outputs if table.gathered_in == "emissions"]


def repeatable(nodes: Sequence[Node]) -> list[Node]:
    """The steps through which a draw can reach `emissions`, in the order given."""
    wanted, kept = {table.name for table in emission_parts(nodes)}, set()
    while found := [node for node in nodes if not node.certain and node not in kept and _makes(node, wanted)]:
        kept.update(found)
        wanted.update(name for node in found for name in node.arguments)
    return [node for node in nodes if node in kept]


def drawable(nodes: Sequence[Node]) -> set[str]:
    """The tables whose drawn values reach `emissions`."""
    return {name for node in repeatable(nodes) for name in node.arguments}


def _makes(node: Node, names: Collection[str]) -> bool:
    return any(table.name in names for table in node.outputs)
