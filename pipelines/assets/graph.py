"""The asset graph. Its assets and edges follow from the declared tables and steps."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import dagster as dg

from pipelines.engine import sources
from pipelines.engine.plan import find_makers, find_reached, find_upstream, list_planned_tables, plan
from pipelines.engine.runner import PlannedStep
from pipelines.tables.common import PROBLEMS, WARMING_POTENTIALS
from pipelines.tables.model import InputTable, Seed, Table
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.uncertainty import DRAW_SETTINGS

SNAPSHOT, REFERENCE, INBOX = "snapshot", "reference", "inbox"
INTAKE, RESULTS, UNCERTAINTY = "intake", "results", "uncertainty"
(BY_PART,) = (step for step in plan() if step.by_part)
REGISTER_RESULT = BY_PART.outputs[0]
ABOUT_A_METHOD = "Applies the method's rules, withholds rejected submissions, and calculates. Holds the working tables."


def is_asset(table: Table) -> bool:
    return isinstance(table, InputTable) or (table.published and not isinstance(table, Seed))


@dataclass(frozen=True)
class Bundle:
    """Tables that one Dagster op asks the store for. The `holder` is the asset that stands for the working tables."""

    op: str
    group: str
    tables: tuple[str, ...]
    holder: str
    about: str = ""

    @property
    def assets(self) -> list[str]:
        return list(
            dict.fromkeys([self.holder, *(name for name in self.tables if is_asset(list_planned_tables()[name]))])
        )


def _list_outputs(steps: list[PlannedStep]) -> tuple[str, ...]:
    return tuple(table.name for step in steps for table in step.outputs)


def _find_summing_up() -> set[PlannedStep]:
    """Find the steps that go with the gathered results, so that the ops form no loop.

    They read a gathered table, or the tables of a folder that reads what their own folder has prepared.
    """
    makers = find_makers()
    reads = [(step, makers[name]) for step in plan() for name in step.inputs if name in makers]
    prepared_for = {(maker.folder, step.folder) for step, maker in reads if not maker.gated}
    first = {
        step
        for step, maker in reads
        if step.gated and step.folder != maker.folder and (step.folder, maker.folder) in prepared_for and maker.gated
    }
    first |= {step for step in plan() if not step.folder} - {
        *find_upstream(WARMING_POTENTIALS.name, REPORTING_YEAR.name)
    }
    return first | find_reached(_list_outputs(list(first)), plan())


@cache
def list_bundles() -> dict[str, Bundle]:
    """List the bundles by their holders. The methods of one folder share one, since they may feed each other."""
    from_seeds = list(find_upstream(WARMING_POTENTIALS.name, *BY_PART.inputs))
    later = [step for step in plan() if step not in (*from_seeds, BY_PART)]
    (drawing,) = (step for step in later if DRAW_SETTINGS.name in step.inputs)
    seeds = (*sources.FROM_SETTINGS, *sources.FROM_REFERENCE, *_list_outputs(from_seeds))
    register, carbon, drawn = sources.REGISTER, REGISTER_RESULT, _list_outputs([drawing])
    about_inbox = "The inbox's files, opened and recognised, and what could not be read."
    bundles = [
        Bundle("read_reference", INTAKE, seeds, REFERENCE, "Every seed, with the overrides from reference/."),
        Bundle("read_inbox", INTAKE, tuple(sources.FROM_INBOX), INBOX, about_inbox),
        Bundle(register.name, register.method, tuple(sources.FROM_REGISTER), register.name),
        Bundle(carbon.name, carbon.method, _list_outputs([BY_PART]), carbon.name),
    ]
    summing_up = _find_summing_up()
    of_methods = [step for step in later if step.folder and step not in summing_up]
    for folder in dict.fromkeys(str(step.folder) for step in of_methods):
        tables = _list_outputs([step for step in of_methods if step.folder == folder])
        bundles.append(Bundle(f"{folder}_method", folder, tables, f"{folder}_method", ABOUT_A_METHOD))
    gathered = _list_outputs([step for step in later if step not in (*of_methods, drawing)])
    bundles += [Bundle("gather", RESULTS, gathered, PROBLEMS.name), Bundle("monte_carlo", UNCERTAINTY, drawn, drawn[0])]
    return {bundle.holder: bundle for bundle in bundles}


@cache
def find_carriers() -> dict[str, str]:
    """Find the asset that stands for each table: the table itself, or the holder of its bundle."""
    bundles = list_bundles().values()
    return {name: name if name in bundle.assets else bundle.holder for bundle in bundles for name in bundle.tables}


@cache
def list_carried() -> dict[str, list[str]]:
    """List the tables that each asset stands for."""
    carriers = find_carriers()
    return {asset: [name for name in carriers if carriers[name] == asset] for asset in carriers.values()}


def _find_parents(asset: str, bundle: Bundle) -> set[str]:
    carriers, makers = find_carriers(), find_makers()
    if asset == REFERENCE:
        return {SNAPSHOT, *sources.SEEDS}
    if asset == INBOX:
        return {SNAPSHOT, REFERENCE}
    if bundle.holder in (REFERENCE, INBOX):
        return {SNAPSHOT if bundle.holder == REFERENCE else INBOX}
    if bundle.group == UNCERTAINTY:  # It repeats the steps behind these.
        return {name for name in makers[asset].inputs if name in list_bundles()[PROBLEMS.name].assets}
    if bundle.group == RESULTS:
        working = set(bundle.tables) - set(bundle.assets)
        inputs = makers[asset].inputs
        return {
            one for name in inputs for one in (_find_parents(name, bundle) if name in working else [carriers[name]])
        }
    if asset != bundle.holder:
        return set(bundle.assets).intersection(makers[asset].arguments) or {bundle.holder}
    # The reporting year is chosen between the methods' gates and their calculations, so its edge would be a loop.
    read = {name for table in bundle.tables for name in makers[table].inputs}
    return {carriers[name] for name in read - {*bundle.tables, *list_bundles()[PROBLEMS.name].tables}}


def _find_group(table: InputTable) -> str:
    """Put an input table with its own method, or else the first that reads it, so that the groups flow one way."""
    readers = [step for step in plan() if step.folder and table.name in step.inputs]
    readers.sort(key=lambda step: step.method != table.method)
    groups = {name: bundle.group for bundle in list_bundles().values() for name in bundle.tables}
    return next((groups[step.outputs[0].name] for step in readers), INTAKE)


def describe_table(table: Table) -> dict[str, Any]:
    columns = [dg.TableColumn(column.name, column.kind, column.description) for column in table.stored_columns]
    return {
        "description": f"{table.en} / {table.lv}. {table.doc}",
        "metadata": {"dagster/column_schema": dg.TableSchema(columns)},
    }


def specify_assets(bundle: Bundle) -> list[dg.AssetSpec]:
    def specify(asset: str) -> dg.AssetSpec:
        table = list_planned_tables().get(asset)
        group = _find_group(table) if isinstance(table, InputTable) else bundle.group
        about = describe_table(table) if table else {"description": bundle.about}
        return dg.AssetSpec(asset, deps=sorted(_find_parents(asset, bundle)), group_name=group, skippable=True, **about)

    return [specify(asset) for asset in bundle.assets]
