"""Which steps and tables lie between the inputs and the emissions."""

from collections.abc import Collection, Sequence

from pipelines.engine.node import Node
from pipelines.methods.inventory.tables.reported import INVENTORY_REPORTED
from pipelines.tables.catalog import all_tables
from pipelines.tables.model import InputTable, Result, Seed


def makes(node: Node, names: Collection[str]) -> bool:
    return any(table.name in names for table in node.outputs)


def emission_parts(nodes: Sequence[Node]) -> list[Result]:
    return [table for node in nodes for table in node.outputs if table.gathered_in == "emissions"]


def _feeding(nodes: Sequence[Node]) -> list[Node]:
    """Those of the steps that lead to `emissions` through each other, in the order given."""
    wanted, kept = {table.name for table in emission_parts(nodes)}, set()
    while found := [node for node in nodes if node not in kept and makes(node, wanted)]:
        kept.update(found)
        wanted.update(name for node in found for name in node.arguments)
    return [node for node in nodes if node in kept]


def repeatable(nodes: Sequence[Node]) -> list[Node]:
    """The steps through which a draw can reach `emissions`."""
    return _feeding([node for node in nodes if not node.certain])


def drawable(nodes: Sequence[Node]) -> set[str]:
    """The tables that draws may vary. One that a `certain` step also calculates with would vary only in part."""
    steps = _feeding([node for node in nodes if all(table.gathered_in != "submissions" for table in node.outputs)])
    held: set[str] = set()
    # Steps compare with what the inventory reported, and calculate nothing from it.
    for node in (node for node in steps if node.certain and not makes(node, [INVENTORY_REPORTED.name])):
        tables = [all_tables()[name] for name in node.arguments if name in all_tables()]
        # A step that reads the register takes from the submissions only which stands they touch.
        kinds = Seed if any(table.bulk for table in tables) else (Seed, InputTable)
        held |= {table.name for table in tables if isinstance(table, kinds)}
    return {name for node in repeatable(nodes) for name in node.arguments} - held
