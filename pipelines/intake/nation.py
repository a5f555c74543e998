"""The nation's own rows in the tables that organisations send. It is never an organisation, so they are set apart."""

from collections.abc import Mapping

from pipelines.intake.contract import Record
from pipelines.intake.problems import Problem, problem
from pipelines.tables.catalog import find_nations_tables
from pipelines.tables.common import NATION
from pipelines.tables.model import InputTable


def set_nation_apart(
    records: dict[str, list[Record]], tables: Mapping[str, InputTable], problems: list[Problem]
) -> list[Problem]:
    """Move rows named Latvia, and their problems, to the national tables. Returns a warning where there is none."""
    national = find_nations_tables()
    methods = {tables[name].method: table.method for name, table in national.items()}
    warnings = []
    for name, table in tables.items():
        if table.method not in methods or not (entity := table.entity):
            continue
        if own := [record for record in records[name] if record[entity] == NATION]:
            records[name] = [record for record in records[name] if record[entity] != NATION]
            if name in national:
                records[national[name].name] += own
            else:
                warnings.append(_warn_of_unused(table, own[0], methods[table.method]))
    for found in problems:
        if found["method"] in methods and found["entity"] == NATION:
            found["method"] = methods[found["method"]]
    return warnings


def _warn_of_unused(table: InputTable, record: Record, method: str) -> Problem:
    return problem(
        f'The nation is no organisation, so its rows of "{table.en}" are not used. Remove them, or correct the name.',
        f'Valsts nav organizācija, tāpēc tās rindas tabulā "{table.lv}" nav izmantotas. Izņemiet tās vai labojiet '
        "nosaukumu.",
        severity="warning",
        code="nation_as_organisation",
        method=method,
        entity=NATION,
        **{name: record[name] for name in ("file", "sheet", "line")},
    )
