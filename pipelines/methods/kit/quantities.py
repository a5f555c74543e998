"""Amounts that users give in a unit of their choice, and one amount as a share of another."""

from collections.abc import Mapping

import polars as pl

from pipelines.methods.kit.frames import link

QUANTITY, BASE_UNIT = pl.col("quantity"), pl.col("base_unit")
BY_MASS, BY_VOLUME, BY_ENERGY, BY_DISTANCE = map(BASE_UNIT.eq, ("t", "m3", "TJ", "km"))
UNIT_EXAMPLES = {"t": "kg, t", "m3": "l, m3", "TJ": "kWh, MWh, GJ"}


def with_quantity(rows: pl.DataFrame, units: pl.DataFrame) -> pl.DataFrame:
    """Add each row's `amount` as a `quantity` of its unit's `base_unit`."""
    sizes = units.select("size", base_unit="unit", unit="code")
    return link(rows, sizes, ["unit"]).with_columns(quantity=pl.col("amount") * pl.col("size"))


def with_valid_units(rows: pl.DataFrame, valid_when: Mapping[str, pl.Expr]) -> pl.DataFrame:
    """Given the rows that may use each base unit, add `unit_is_valid`, and `valid_units` for a message."""
    bases = pl.concat_list(pl.when(when).then(pl.lit(unit)) for unit, when in valid_when.items()).list.drop_nulls()
    return rows.with_columns(valid_units=bases).with_columns(
        unit_is_valid=pl.col("valid_units").list.contains(BASE_UNIT),
        valid_units=pl.col("valid_units").list.eval(pl.element().replace(UNIT_EXAMPLES)).list.join(", "),
    )


def ratio(part: pl.Expr, divisor: pl.Expr) -> pl.Expr:
    """Divide, giving null where the divisor is not above zero."""
    return pl.when(divisor > 0).then(part / divisor)
