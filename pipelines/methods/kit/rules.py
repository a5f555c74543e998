"""Parts of the rules that several methods apply."""

from collections.abc import Callable

import polars as pl

from pipelines.methods.kit.constants import PERCENT
from pipelines.methods.kit.frames import stack

# Decimals do not add up exactly, so a sum is compared with its limit times this.
FLOAT_SLACK = 1 + 1e-9
# A calorific value outside this range is taken for a mistake, such as a wrong unit.
POSSIBLE_GJ_PER_T = (1, 60)


def has_factor(seed: pl.DataFrame, parameter: str, key: str) -> pl.Expr:
    """Tell whether the seed has this parameter for the row's `key`."""
    return pl.col(key).is_in(seed.filter(parameter=parameter)[key].implode())


def percent_too_low(error: Callable[..., pl.DataFrame], rows: pl.DataFrame, column: str) -> pl.DataFrame:
    """Reject an optional content of 1% or less: such a figure is a fraction, or a 0 for "not known"."""
    given = pl.col(column)
    low = rows.filter(given <= 1).with_columns(given=given, meant=given * PERCENT)
    return stack(
        error(
            low.filter(given > 0),
            "{given}% is too low to be real. Write the percentage, such as {meant}.",
            "{given}% ir nereāli maz. Rakstiet procentus, piemēram, {meant}.",
            field=column,
            code="percent_too_low",
        ),
        error(
            low.filter(given == 0),
            "0% cannot be real. Give the percentage, or leave the cell blank for the default.",
            "0% nav iespējami. Norādiet procentus vai atstājiet šūnu tukšu, lai lietotu noklusējumu.",
            field=column,
            code="percent_is_zero",
        ),
    )


def may_be_fraction(warning: Callable[..., pl.DataFrame], rows: pl.DataFrame, column: str) -> pl.DataFrame:
    """Warn of a percentage that can be under 1, but seldom is."""
    return warning(
        rows.filter(pl.col(column) > 0, pl.col(column) < 1).with_columns(given=column, meant=pl.col(column) * PERCENT),
        "This is read as {given}%. If {meant}% was meant, write {meant}.",
        "Vērtība nolasīta kā {given}%. Ja domāti {meant}%, rakstiet {meant}.",
        field=column,
        code="percent_may_be_fraction",
    )
