"""How a workbook form is declared. `template KIND` writes it, and the intake reads it like any other workbook."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

from pipelines.tables.model import Column, InputTable


@dataclass(frozen=True)
class Block:
    """One input table on a sheet, less the columns that the cover asks for."""

    table: InputTable
    en: str
    lv: str
    _: KW_ONLY
    columns: tuple[str, ...] = ()
    """The columns shown; by default all that the cover does not hold."""
    rows: tuple[Mapping[str, str], ...] = ()
    """Rows filled in beforehand, as codes. One that the user leaves without a figure is not data."""
    across: tuple[str, tuple[str, ...]] | None = None
    """A column and its codes, laid across the top by the table's `wide` layout."""
    spare_rows: int = 10
    hint_en: str = ""
    hint_lv: str = ""


@dataclass(frozen=True)
class Sheet:
    name: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Form:
    kind: str
    en: str
    lv: str
    cover: tuple[Column, ...]
    """Asked once on the first sheet, and true of every row in the workbook."""
    sheets: tuple[Sheet, ...]
