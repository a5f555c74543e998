"""How much room a table's columns need, for the page and for Word."""

import re

from pipelines.reports.document import Grid, Language
from pipelines.reports.numbers import pad_decimals, write_cell

_LETTERS_ON_A_PHONE = 50
_GAP = 2
_LONGEST_UNBROKEN = 22
_SHORTEST_SERIES = 12


def _measure_longest_word(text: str) -> int:
    return min(_LONGEST_UNBROKEN, max(map(len, re.split("[ \n]", text))))


def measure_columns(grid: Grid, language: Language) -> list[tuple[int, int]]:
    """Return each column's least width, at which no word breaks, and the width of its longest line, in letters."""
    widths = []
    for at, (cells, pads) in enumerate(zip(zip(*grid.rows, strict=True), pad_decimals(grid), strict=True)):
        texts = [write_cell(cell, language) + pad for cell, pad in zip(cells, pads, strict=True)]
        least = max(map(_measure_longest_word, [*texts, *grid.heads[at : at + 1]]))
        longest = max(len(line) for text in texts for line in text.split("\n"))
        widths.append((least + _GAP, max(least, longest) + _GAP))
    return widths


def is_stacked_on_a_phone(grid: Grid, language: Language) -> bool:
    """Tell whether a phone shows each row as a list, since it is too wide. A long run of years scrolls instead."""
    is_series = sum(isinstance(row[0].value, int) for row in grid.rows) >= _SHORTEST_SERIES
    needed = sum(max(least, min(most, 16)) for least, most in measure_columns(grid, language))
    return bool(grid.heads) and needed > _LETTERS_ON_A_PHONE and not is_series
