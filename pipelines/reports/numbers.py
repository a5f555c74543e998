"""The one place where a figure is rounded and marked.

Its digits follow from the figure alone, never from its neighbours, so it reads alike in text, table and chart.
"""

import math

from pipelines.reports.document import MARK, Cell, Chart, Grid, Language

_LATVIAN = str.maketrans({",": "\u00a0", ".": ","})
_NOISE = 1e-9
_PROVISIONAL_DIGITS = 3
_EXACT_DIGITS = 6
_MOST_LINED_UP = 4


def _find_magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def _keep_two_digits(value: float, decimals: int) -> int:
    """Add the decimals that leave a small number two significant digits."""
    return decimals if abs(value) < _NOISE else max(decimals, 1 - _find_magnitude(value))


def count_exact_decimals(value: float) -> int:
    """Count the decimals of a number that is shown as given, to six significant digits."""
    if abs(value) < _NOISE:
        return 0
    return len(f"{value:.{max(0, _EXACT_DIGITS - 1 - _find_magnitude(value))}f}".partition(".")[2].rstrip("0"))


def count_decimals(cell: Cell) -> int:
    """Count the decimals that a figure shows. Negative ones round it to tens, hundreds and so on."""
    value = abs(float(cell.value or 0))
    if value < _NOISE:
        return cell.decimals or 0
    if cell.decimals is not None:
        digits = cell.decimals
    elif value < 1:
        digits = 2 if f"{value:.3f}".endswith("0") else 3
    else:
        digits = 0 if value >= 10_000 else 1 if value >= 1000 else 2
        if cell.provisional:
            return min(digits, _PROVISIONAL_DIGITS - 1 - _find_magnitude(value))
    return _keep_two_digits(value, digits)


def written(value: float, language: Language, decimals: int | None = None) -> str:
    """Write a number with these decimals, or else as given."""
    digits = count_exact_decimals(value) if decimals is None else _keep_two_digits(value, decimals)
    text = f"{round(abs(value), digits):,.{max(0, digits)}f}"
    return ("−" if value <= -_NOISE else "") + (text.translate(_LATVIAN) if language == "lv" else text)


def write_value(cell: Cell, language: Language) -> str:
    """Write a cell's value without its mark."""
    if isinstance(cell.value, float):
        return written(cell.value, language, count_decimals(cell))
    return "" if cell.value is None else str(cell.value)


def write_cell(cell: Cell, language: Language, sign: str = "") -> str:
    """Write a cell's value and any sign after it, with the mark if it is provisional."""
    return write_value(cell, language) + sign + MARK * cell.provisional


def pad_decimals(grid: Grid) -> list[list[str]]:
    """Return, column by column, the unseen text after each figure that lines up the decimal points: "0" or ".00"."""
    pads = []
    for column in zip(*grid.rows, strict=True):
        shown = [max(0, count_decimals(cell)) if isinstance(cell.value, float) else None for cell in column]
        most = min(_MOST_LINED_UP, max(filter(None, shown), default=0))
        pads.append(["" if own is None or own >= most else "." * (own == 0) + "0" * (most - own) for own in shown])
    return pads


def choose_ticks(low: float, high: float, about: int = 5) -> list[float]:
    """Choose round marks for an axis that covers both ends."""
    if high - low < _NOISE:
        high = low + 1
    rough = (high - low) / about
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
    return [index * step for index in range(math.floor(low / step), math.ceil(high / step) + 1)]


def choose_value_ticks(chart: Chart) -> list[float]:
    """Choose the marks of a chart's value axis. Bars and lines start from zero."""
    ends = chart.values if chart.kind == "ranges" else [0, *chart.values]
    return choose_ticks(min(ends), max(ends))
