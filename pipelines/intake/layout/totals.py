"""Total rows. They are never data, but one that disagrees with its rows may hold an amount that they lack."""

import math
from collections.abc import Iterator

from pipelines.intake.cells.numbers import Notation, parse_number
from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.grid import UNSAVED, Cell, Row
from pipelines.intake.layout.blocks import Block
from pipelines.intake.layout.headers import mentions_total
from pipelines.intake.layout.recognition import figure_columns

_ROUNDING = 0.005


class TotalCheck:
    def __init__(self, block: Block, notation: Notation) -> None:
        self.block, self.notation = block, notation
        self.figures = figure_columns(block.match.layout)
        self.amounts = [at for at, column in self.figures.items() if not column.optional]

    def _number(self, cell: Cell | None) -> float:
        try:
            return cell if isinstance(cell, float) else parse_number(str(cell), self.notation)
        except Unreadable:
            return 0.0

    def _sum(self, at: int, rows: list[Row]) -> float:
        return sum(self._number(row.cells[at]) for row in rows if at in row.cells)

    def is_unlabelled_total(self, row: Row) -> bool:
        """A last row that has nothing but the sums of the rows above it."""
        rows = self.block.rows
        if (
            row is not rows[-1]
            or len(rows) < 2
            or not row.cells.keys() <= {*self.figures, *self.block.match.layout.totals}
        ):
            return False
        has_labels = len(self.block.match.layout.columns.keys() - self.figures.keys()) > 0
        return has_labels and all(
            cell == UNSAVED or math.isclose(self._number(cell), self._sum(at, rows[:-1]), rel_tol=1e-9)
            for at, cell in row.cells.items()
        )

    def _sharing_labels(self, total: Row) -> list[Row]:
        """The rows of a subtotal such as `North | 2023 | KOPĀ`."""
        places = self.block.match.layout.columns.keys() - self.figures.keys()
        labels = {at: cell for at, cell in total.cells.items() if at in places and not mentions_total(str(cell))}
        return [row for row in self.block.rows if labels.items() <= row.cells.items()]

    def findings(self) -> Iterator[tuple[Row, int, Unreadable]]:
        """Each total that is not the sum of all rows, nor of the rows next to it."""
        totals, rows = self.block.totals, self.block.rows
        if not totals:
            return
        runs: list[list[Row]] = [[] for _ in range(len(totals) + 1)]
        passed = 0
        for row in rows:
            while passed < len(totals) and totals[passed].line < row.line:
                passed += 1
            runs[passed].append(row)
        whole = {at: self._sum(at, rows) for at in self.amounts}
        for index, total in enumerate(totals):
            for at in self.amounts:
                stated = self._number(total.cells.get(at))
                sums = (whole[at], self._sum(at, runs[index]), self._sum(at, runs[index + 1]))
                if not stated or any(math.isclose(stated, one, rel_tol=_ROUNDING) for one in sums):
                    continue
                if math.isclose(stated, self._sum(at, self._sharing_labels(total)), rel_tol=_ROUNDING):
                    continue
                added = sums[1] or sums[0]
                fault = Unreadable(
                    f"The total is {stated:.10g}, but the rows add up to {added:.10g}. A total is not read: "
                    "put every amount in a row of its own.",
                    f"Kopsumma ir {stated:.10g}, bet rindu summa ir {added:.10g}. Kopsummu nenolasa: "
                    "katru daudzumu ierakstiet savā rindā.",
                )
                yield total, at, fault
                break
