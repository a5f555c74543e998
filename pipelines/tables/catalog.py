"""Finds every declaration in this package, so that adding a method edits no shared list."""

import importlib
import pkgutil
from functools import cache
from typing import TypeVar

import pipelines.tables
from pipelines.tables.forms import Form
from pipelines.tables.model import Table

T = TypeVar("T", bound=Table)


@cache
def _declared() -> list[object]:
    found = pkgutil.walk_packages(pipelines.tables.__path__, "pipelines.tables.")
    # These declare nothing, and `schema` would load Polars into commands that never need it.
    modules = [
        importlib.import_module(info.name) for info in found if not info.name.endswith((".schema", ".dictionary"))
    ]
    return [value for module in modules for value in vars(module).values()]


@cache
def all_tables() -> dict[str, Table]:
    found: dict[str, Table] = {}
    for value in _declared():
        if isinstance(value, Table) and found.setdefault(value.name, value) is not value:
            raise ValueError(f"Two tables are named {value.name}")
    return dict(sorted(found.items()))


def tables_of(kind: type[T]) -> dict[str, T]:
    return {name: table for name, table in all_tables().items() if isinstance(table, kind)}


def all_forms() -> dict[str, Form]:
    return {value.kind: value for value in _declared() if isinstance(value, Form)}
