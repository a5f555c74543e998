"""The unit of one figure, where its row has a say in it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.units import alternatives, convert, factor_of, wrong_unit
from pipelines.intake.cells.values import ONE, text_of
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold
from pipelines.intake.formats.grid import Row
from pipelines.intake.layout.headers import Layout
from pipelines.intake.layout.plan import Plan
from pipelines.intake.layout.recognition import figure_columns
from pipelines.intake.problems import quoted
from pipelines.tables.model import Column


class RowUnits:
    def __init__(self, layout: Layout, plan: Plan, vocabulary: Vocabulary) -> None:
        self.layout, self.plan, self.vocabulary = layout, plan, vocabulary
        self.required = [one for one in figure_columns(layout).values() if one.unit and not one.optional]

    def column_in(self, record: Mapping[str, Any], column: Column) -> Column:
        """The column with the unit that it has in this row: that of the row's code, or a share that the row names."""
        if options := alternatives(column):
            coded = ((name, record[one.name]) for one in self.layout.table.columns for name in one.code_lists)
            units = (self.vocabulary.code_units.get(code) for code in coded)
            return column.but(unit=next((unit for unit in units if unit in options), column.unit))
        unit = record.get("unit")
        is_share = not column.unit and isinstance(unit, str) and unit.startswith(("%", "fraction"))
        return column.but(unit=unit) if is_share else column

    def factor(self, row: Row, at: int, column: Column, declared: Column) -> Decimal:
        """What converts the figure to the column's unit, by the header and by any column of units."""
        stated, header = self.plan.factors.get(at), self.layout.units.get(at, "")
        if alternatives(declared) and header and fold(header) != fold(declared.unit):
            stated = convert(header, column, self.vocabulary)
        if self.layout.unit_column is None:
            return stated or ONE
        unit = text_of(row.cells.get(self.layout.unit_column, ""))
        if not unit and not stated and column.unit and not column.optional:
            raise Unreadable("The row's unit is blank. Fill it in.", "Rindā nav norādīta vienība. Aizpildiet to.")
        if not unit:
            return stated or ONE
        factor = factor_of(unit, column, self.vocabulary) if column.unit else convert(unit, column, self.vocabulary)
        if factor is None or (column.optional and column.unit in ("%", "fraction")):
            if column.optional or any(
                factor_of(unit, one, self.vocabulary) for one in self.required if one != declared
            ):
                return stated or ONE  # The unit is another column's.
            raise wrong_unit(unit, column)
        if stated and stated != factor:
            raise two_units(header, unit)
        return factor


def two_units(header: str, row: str) -> Unreadable:
    return Unreadable(
        f"The header says {quoted(header)} and the row says {quoted(row)}. Keep one unit.",
        f"Virsrakstā ir {quoted(header)}, bet rindā {quoted(row)}. Atstājiet vienu vienību.",
    )
