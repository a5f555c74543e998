"""Finds methods, tables and forms where they are declared, so that adding a method edits no shared list."""

import pkgutil
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TypeVar

from pipelines.tables.forms import Form
from pipelines.tables.methods import Method
from pipelines.tables.model import InputTable, Table
from pipelines.tables.notes import NoteTemplate

T = TypeVar("T")
METHODS_PACKAGE = "pipelines.methods"


def list_method_folders() -> list[str]:
    found = pkgutil.iter_modules(import_module(METHODS_PACKAGE).__path__)
    return [info.name for info in found if info.name != "kit"]


def _import_with_submodules(name: str) -> Iterator[ModuleType]:
    if find_spec(name):
        yield (module := import_module(name))
        for info in pkgutil.iter_modules(getattr(module, "__path__", [])):
            # These declare nothing, and `schema` would load Polars into commands that never need it.
            if info.name not in ("schema", "dictionary"):
                yield from _import_with_submodules(f"{name}.{info.name}")


def find_declared(kind: type[T], package: str) -> list[T]:
    """Return each value of that kind in a module, or in a package and its modules, once."""
    values = (value for module in _import_with_submodules(package) for value in vars(module).values())
    return list({id(value): value for value in values if isinstance(value, kind)}.values())


def _find_among_tables(kind: type[T]) -> list[T]:
    packages = ["pipelines.tables", *(f"{METHODS_PACKAGE}.{folder}.tables" for folder in list_method_folders())]
    return [value for package in packages for value in find_declared(kind, package)]


@cache
def all_methods() -> dict[str, Method]:
    """Return the methods by name, in the order of reports."""
    modules = (import_module(f"{METHODS_PACKAGE}.{folder}") for folder in list_method_folders())
    found = (value for module in modules for value in vars(module).values() if isinstance(value, Method))
    return {method.name: method for method in sorted(found, key=lambda method: (method.position, method.name))}


def find_method(name: str) -> Method:
    """Return the method of that name. One that is not declared, such as `common`, has no special traits."""
    return all_methods().get(name) or Method(name, name, name)


@cache
def all_tables() -> dict[str, Table]:
    found: dict[str, Table] = {}
    for table in _find_among_tables(Table):
        if found.setdefault(table.name, table) is not table:
            raise ValueError(f"Two tables are named {table.name}")
    return dict(sorted(found.items()))


def tables_of(kind: type[T]) -> dict[str, T]:
    return {name: table for name, table in all_tables().items() if isinstance(table, kind)}


@cache
def all_notes() -> dict[str, NoteTemplate]:
    """Return the templates of notes by their codes."""
    found: dict[str, NoteTemplate] = {}
    for note in _find_among_tables(NoteTemplate):
        if found.setdefault(note.code, note) is not note:
            raise ValueError(f"Two notes have the code {note.code}")
    return found


@cache
def all_forms() -> dict[str, Form]:
    return {form.kind: form for form in _find_among_tables(Form)}


@cache
def find_nations_tables() -> dict[str, InputTable]:
    """Return the tables that hold the nation's rows of an organisations' table, by that table's name."""
    apart = tables_of(InputTable).values()
    return {table.rows_of: table for table in apart if table.rows_of and find_method(table.method).national}
