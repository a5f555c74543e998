"""What a workbook says of all its tables: which form it is, and the answers on its cover."""

from collections.abc import Iterator, Sequence

from pipelines.intake.account.state import FileResult
from pipelines.intake.folding import fold
from pipelines.intake.formats.grid import Grid
from pipelines.intake.forms.wording import COVER_SHEET, OPTIONAL_REMARK, SCENARIO_REMARK
from pipelines.intake.layout.blocks import Labelled, answered, labelled_cells, labels_among, scan
from pipelines.intake.layout.recognition import Recogniser

_COVER_ROWS = 60


def cover_of(
    grids: Sequence[Grid], recogniser: Recogniser, result: FileResult
) -> tuple[dict[str, Labelled], set[str | None]]:
    """The labelled cells of the sheets that hold no table. A label on which two such sheets differ says nothing."""
    form = result.form
    sheets = [grid for grid in grids if form and grid.sheet == COVER_SHEET]
    if not sheets and len(grids) > 1:
        short = (grid for grid in grids if len(grid.rows) <= _COVER_ROWS)
        labelled = (grid for grid in short if any(labelled_cells(row, None, recogniser) for row in grid.rows))
        sheets = [grid for grid in labelled if not scan(grid, recogniser, {}).blocks]
    values: dict[str, list[Labelled]] = {}
    for grid in sheets:
        for cells in _answers(grid, recogniser, result) if form else _labels(grid, recogniser):
            for name, value in cells.items():
                values.setdefault(name, []).append(value)
    cover = {name: found[0] for name, found in values.items() if len({one.value for one in found}) == 1}
    return cover, {grid.sheet for grid in sheets}


def _labels(grid: Grid, recogniser: Recogniser) -> list[dict[str, Labelled]]:
    """A label among other words only fills a gap."""
    alone = [answered(labelled_cells(row, grid.sheet, recogniser)) for row in grid.rows]
    given = {name for cells in alone for name in cells}
    among = (answered(labels_among(row, grid.sheet, recogniser)) for row in grid.rows)
    return alone + [{name: one for name, one in cells.items() if name not in given} for cells in among]


def _answers(grid: Grid, recogniser: Recogniser, result: FileResult) -> Iterator[dict[str, Labelled]]:
    """A form's cover. Its answers stand in the first column after the labels that has any, before the remarks."""
    remarks = {fold(OPTIONAL_REMARK), fold(SCENARIO_REMARK)}
    rows = []
    for row in grid.rows:
        first, *rest = row.cells
        if labelled_cells(row._replace(cells={first: row.cells[first]}), grid.sheet, recogniser):
            rows.append((row, first, [at for at in rest if fold(str(row.cells[at])) not in remarks]))
    step = min((rest[0] - first for _, first, rest in rows if rest), default=1)
    for row, first, rest in rows:
        pair = {at: row.cells[at] for at in (first, *rest) if at <= first + step}
        cells = labelled_cells(row._replace(cells=pair), grid.sheet, recogniser)
        for value in cells.values() if len(pair) <= len(rest) else ():
            en = f"The answer was read from {value.cell}, not from the cells after it. Check that it is there."
            lv = f"Atbilde nolasīta no {value.cell}, nevis no šūnām aiz tās. Pārbaudiet, vai tā ir šajā šūnā."
            result.add(
                en,
                lv,
                code="cover_answer_unclear",
                sheet=grid.sheet,
                line=row.line,
                cell=value.cell,
                severity="warning",
            )
        yield cells
