"""Categories in words."""

from pipelines.methods.inventory.tables.crt import WASTE_CATEGORIES
from pipelines.reports.composer import Composer
from pipelines.reports.wording import find_words

_WASTE = {option.code: option for option in WASTE_CATEGORIES}


def name_category(c: Composer, code: str) -> str:
    name = c.label(_WASTE[code]) if code in _WASTE else find_words("terms", f"category.{code}", c.language)
    return f"{code} {name}" if name else code
