"""How a user's own assets get the pipeline's tables, and hand each other theirs."""

from collections.abc import Callable
from typing import Any, Protocol

import dagster as dg
import polars as pl

from pipelines.resources.table_files import TableFiles, scan
from pipelines.tables.errors import UserError


class Tables(Protocol):
    files: TableFiles

    def __contains__(self, name: object) -> bool: ...
    def scan_as_published(self, name: str) -> pl.LazyFrame: ...


class TableIOManager(dg.IOManager):
    """An asset's value is a Polars frame. The pipeline's come as a release holds them, without rejected submissions."""

    def __init__(self, open_store: Callable[[], Tables]) -> None:
        self._open_store = open_store

    def handle_output(self, context: dg.OutputContext, obj: Any) -> None:
        if obj is None:
            return
        name = "__".join(context.asset_key.path)
        if not isinstance(obj, pl.DataFrame | pl.LazyFrame):
            raise TypeError(f"{name} must return a Polars frame or None, or name an io_manager_key of its own.")
        self._open_store().files.keep_own(name, obj.lazy().collect())

    def load_input(self, context: dg.InputContext) -> Any:
        store, name = self._open_store(), "__".join(context.asset_key.path)
        if name in store:
            rows = store.scan_as_published(name)
        elif paths := store.files.find_own(name):
            rows = scan(paths)
        else:
            raise UserError(f"No table {name} has been made from the inbox as it is now. Materialise that asset too.")
        return rows if context.dagster_type.typing_type is pl.LazyFrame else rows.collect()
