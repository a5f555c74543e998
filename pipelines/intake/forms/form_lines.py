"""Which line of which block of a form each value goes to."""

from collections.abc import Mapping, Sequence
from typing import Any

from pipelines.tables.common import ACTUAL, SCENARIO
from pipelines.tables.forms import Block, Form
from pipelines.tables.model import Column

Line = dict[Any, Any]
"""Values by column name or, for the figures of a wide block, by the column name and code across the top."""
Rows = Mapping[str, Sequence[Mapping[str, Any]]]


def shown_columns(form: Form, block: Block) -> list[Column]:
    """The columns down the left of a block."""
    hidden = {column.name for column in form.cover}
    if block.across and block.table.wide:
        hidden |= {block.across[0], block.table.wide.value}
    names = block.columns or [name for name in block.table.names if name not in hidden]
    return [block.table.column(name) for name in names]


def lines_of(form: Form, rows: Rows) -> dict[int, list[Line]]:
    """Each block's lines by its `id`: those filled in beforehand, with `rows` put where a user would put them."""
    blocks = [block for sheet in form.sheets for block in sheet.blocks]
    lines: dict[int, list[Line]] = {id(block): [dict(row) for row in block.rows] for block in blocks}
    used: set[int] = set()
    on_cover = {column.name for column in form.cover}
    for table, records in rows.items():
        for record in records:
            values = {name: value for name, value in record.items() if value is not None and name not in on_cover}
            if values.get(SCENARIO.name) == ACTUAL:  # A form leaves it unsaid.
                del values[SCENARIO.name]
            fitting = [(block, cells) for block in blocks if (cells := _cells(form, block, table, values)) is not None]
            if not fitting:
                raise ValueError(f"No block of the {form.kind} form takes this row of {table}: {values}")
            free = (
                (line, cells)
                for block, cells in fitting
                for line in lines[id(block)]
                if (block.across or id(line) not in used) and _takes(line, cells)
            )
            line, cells = next(free, (None, {}))
            if line is None:
                block, cells = max(fitting, key=lambda pair: _likeness(*pair))
                lines[id(block)].append(line := {})
            line |= cells
            used.add(id(line))
    return lines


def _cells(form: Form, block: Block, table: str, values: Mapping[str, Any]) -> Line | None:
    if block.table.name != table:
        return None
    cells: Line = dict(values)
    if block.across and block.table.wide:
        name, codes = block.across
        if (code := str(cells.pop(name, None))) not in codes:
            return None
        cells[name, code] = cells.pop(block.table.wide.value, None)
    shown = {column.name for column in shown_columns(form, block)}
    return cells if all(name in shown for name in cells if isinstance(name, str)) else None


def _takes(line: Line, cells: Line) -> bool:
    labels_agree = all(
        cells.get(name) == value for name, value in line.items() if isinstance(name, str) and name != "unit"
    )
    return labels_agree and not any(name in line for name in cells if not isinstance(name, str))


def _likeness(block: Block, cells: Line) -> int:
    return max((len(row.items() & cells.items()) for row in block.rows), default=0)
