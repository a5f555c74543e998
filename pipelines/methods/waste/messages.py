"""Problems of an organisation's submission."""

from functools import partial

import polars as pl

from pipelines.methods.kit import errors, no_problems, questions, stack, warnings
from pipelines.tables.common import ACTUAL

IS_ACTUAL = pl.col("scenario") == ACTUAL
error = partial(errors, entity="organization")
warning = partial(warnings, entity="organization")


def question(rows: pl.DataFrame, en: str, lv: str, *, field: str | None, code: str) -> pl.DataFrame:
    """A doubt about a what-if is only a warning, since a question would make the actual year provisional too."""
    if rows.is_empty():
        return no_problems()
    return stack(
        questions(rows.filter(IS_ACTUAL), en, lv, entity="organization", field=field, code=code),
        warning(rows.filter(~IS_ACTUAL), en, lv, field=field, code=code),
    )
