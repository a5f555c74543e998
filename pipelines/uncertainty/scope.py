"""Which steps and tables lie between the inputs and the emissions."""

from collections.abc import Collection, Sequence

from pipelines.engine.runner import PlannedStep
from pipelines.methods.inventory.tables.reported import INVENTORY_REPORTED
from pipelines.tables.catalog import all_tables, find_method
from pipelines.tables.checks import INVENTORY_CHECKS
from pipelines.tables.model import InputTable, Result, Seed
from pipelines.tables.reporting_year import REPORTING_YEAR


def makes(step: PlannedStep, names: Collection[str]) -> bool:
    return any(table.name in names for table in step.outputs)


def list_emission_parts(steps: Sequence[PlannedStep]) -> list[Result]:
    """List the parts of `emissions` that get ranges."""
    drawn = (step for step in steps if not find_method(step.method).of_plans)
    return [table for step in drawn for table in step.outputs if table.gathered_in == "emissions"]


def _find_feeding(steps: Sequence[PlannedStep]) -> list[PlannedStep]:
    """Find those of the steps that lead to `emissions` through each other, in the order given."""
    wanted, kept = {table.name for table in list_emission_parts(steps)}, set()
    while found := [step for step in steps if step not in kept and makes(step, wanted)]:
        kept.update(found)
        wanted.update(name for step in found for name in step.arguments)
    return [step for step in steps if step in kept]


def find_repeatable(steps: Sequence[PlannedStep]) -> list[PlannedStep]:
    """Find the steps through which a draw can reach `emissions`."""
    return _find_feeding([step for step in steps if not step.certain])


def find_drawable(steps: Sequence[PlannedStep]) -> set[str]:
    """Find the tables that draws may vary. One that a `certain` step also calculates with would vary only in part."""
    # Who is accepted, and which year is reported, are the same in every draw.
    steps = [step for step in steps if not makes(step, [REPORTING_YEAR.name])]
    # A check marks figures, and changes none.
    steps = [step for step in steps if step.outputs[0].columns != INVENTORY_CHECKS.columns]
    steps = _find_feeding([step for step in steps if all(table.gathered_in != "submissions" for table in step.outputs)])
    held: set[str] = set()
    # Steps compare with what the inventory reported, and calculate nothing from it.
    for step in (step for step in steps if step.certain and not makes(step, [INVENTORY_REPORTED.name])):
        tables = [all_tables()[name] for name in step.arguments if name in all_tables()]
        # A step that reads the register takes from the submissions only which stands they touch.
        kinds = Seed if any(table.bulk for table in tables) else (Seed, InputTable)
        held |= {table.name for table in tables if isinstance(table, kinds)}
    return {name for step in find_repeatable(steps) for name in step.arguments} - held
