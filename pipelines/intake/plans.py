"""A plan's rows come in the organisations' tables. They are handed to the plan, and so are their problems."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from pipelines.intake.contract import Record
from pipelines.intake.folding import fold
from pipelines.intake.names import identity
from pipelines.intake.problems import Problem
from pipelines.methods.waste.tables.inputs import WASTE_FLOWS
from pipelines.methods.waste.tables.plans import BASELINE, LANDFILL_CAPTURE, METHOD, TARGETS, WASTE_PLANS
from pipelines.tables.catalog import all_tables
from pipelines.tables.common import ACTUAL

Records = Mapping[str, list[Record]]
_BASELINE_WORDS = (BASELINE, "Bāzes scenārijs")
_TARGETS_OF = {table.rows_of: table.name for table in TARGETS if table.rows_of}
_FROM_PORTAL = "portal/"
_NAMING_COLUMNS = ("plan", "baseline", "scenario")


def _list_own_rows(records: Records) -> Iterable[Record]:
    return (row for name, rows in records.items() if all_tables()[name].method == METHOD for row in rows)


def hand_over_plan_rows(records: Records, problems: list[Problem]) -> None:
    """Move each row whose scenario is a plan to the plan's table, and make its problems the plan's."""
    unread = (one["entity"] for one in problems if one["table_name"] == WASTE_PLANS.name)
    listed = sorted(filter(None, [*unread, *(row["plan"] for row in records[WASTE_PLANS.name])]))
    if not listed:
        return
    plans = {fold(name) or name: name for name in listed if name != ACTUAL}
    plans |= dict.fromkeys(map(fold, _BASELINE_WORDS), BASELINE)

    def find(name: str | None) -> str | None:
        return plans.get(fold(name) or name) if name else None

    for row in _list_own_rows(records):
        row.update({column: find(row[column]) or row[column] for column in _NAMING_COLUMNS if column in row})
    latest: dict[str, int] = defaultdict(int)
    for row in (row for name in _TARGETS_OF for row in records[name] if row["scenario"] == ACTUAL):
        latest[row["organization"]] = max(latest[row["organization"]], row["year"])

    def find_plan(row: Record, organization: str) -> str | None:
        """Return the plan of a row. What a portal link sends, or calls `baseline` in an actual year, is a what-if."""
        plan = find(row.get("scenario"))
        is_past = plan == BASELINE and row["year"] and row["year"] <= latest[organization]
        return None if is_past or row["file"].startswith(_FROM_PORTAL) else plan

    in_file: dict[str, set[str]] = defaultdict(set)
    for name, target in _TARGETS_OF.items():
        kept = []
        for row in records[name]:
            if plan := find_plan(row, row["organization"]):
                records[target].append(row | {"scenario": plan})
                in_file[row["file"]].add(plan)
            else:
                # Under a plan's name, a what-if would be added to the plan's rows of `emissions`.
                kept.append(row | {"scenario": f"{row['scenario']} (what-if)"} if find(row["scenario"]) else row)
        records[name][:] = kept
    for one in problems:
        if one["method"] == METHOD:
            one["entity"] = find(one["entity"]) or one["entity"]
        elif one["table_name"] in _TARGETS_OF and (plan := find_plan(one, one["entity"])):
            in_file[one["file"]].add(plan)
            one.update(_as_plans(one, plan))
    _hand_over_file_problems(records, problems, in_file)


def _as_plans(problem: Problem, plan: str) -> Problem:
    table = _TARGETS_OF.get(problem["table_name"])
    return problem | {"method": METHOD, "entity": plan, "year": None, "fatal": False, "table_name": table}


def _hand_over_file_problems(records: Records, problems: list[Problem], in_file: Mapping[str, set[str]]) -> None:
    """Give a file's plans the problems of the file as a whole. An organisation keeps them only if it has rows there."""
    own = (row for name, rows in records.items() if all_tables()[name].method == WASTE_FLOWS.method for row in rows)
    kept = {(row["file"], row.get("organization"), year) for row in own for year in (row.get("year"), None)}
    handed = []
    for one in problems:
        is_of_file = one["method"] == WASTE_FLOWS.method and one["file"] in in_file and "scenario" not in one
        if is_of_file and (one["file"], one["entity"], one["year"]) not in kept:
            handed += [_as_plans(one, plan) for plan in sorted(in_file[one["file"]])]
        else:
            handed.append(one)
    problems[:] = handed


def respell_planned_organizations(records: Records) -> None:
    """Write the organisations in plans as they write themselves. A planner's spelling renames nobody."""
    planned = [row for table in (*TARGETS, LANDFILL_CAPTURE) for row in records[table.name]]
    if not planned:
        return
    own = (row for name, rows in records.items() if all_tables()[name].method == WASTE_FLOWS.method for row in rows)
    names = {row["organization"] for row in own if row.get("organization")}
    known = {identity(name): name for name in sorted(names)}
    for column in ("organization", "handed_to"):
        given = {row[column] for row in planned if row.get(column)} - names
        respelt = {name: known[identity(name)] for name in given if identity(name) in known}
        for row in planned:
            if row.get(column) in respelt:
                row[column] = respelt[row[column]]
