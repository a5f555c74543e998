"""Categories and spans of years, in words."""

from collections.abc import Iterable
from itertools import groupby

from pipelines.methods.inventory.tables.crt import WASTE_CATEGORIES
from pipelines.reports.composer import Composer
from pipelines.reports.wording import find_words

_WASTE = {option.code: option for option in WASTE_CATEGORIES}


def category_name(c: Composer, code: str) -> str:
    name = c.label(_WASTE[code]) if code in _WASTE else find_words("terms", f"category.{code}", c.language)
    return f"{code} {name}" if name else code


def spans(years: Iterable[int]) -> str:
    """Such as `1990–2001, 2023`."""
    runs = ([year for _, year in run] for _, run in groupby(enumerate(sorted(set(years))), lambda at: at[1] - at[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
