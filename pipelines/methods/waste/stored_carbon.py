"""The carbon that stays in Latvia's landfills for good: the memo items under 5.F."""

import polars as pl

from pipelines.methods.kit import CO2_PER_C, ratio, total, with_factors
from pipelines.methods.kit.trace import is_provisional


def national_stored_carbon(
    national_deposits: pl.DataFrame, national_opening_stock: pl.DataFrame, waste_constants: pl.DataFrame
) -> pl.DataFrame:
    """Calculate wet mass × DOC × (1 − DOCf) × MCF (3A1.19), from the decomposable carbon, which has DOCf for 1 − DOCf.

    An opening stock does not tell what was landfilled before it, so the store is then incomplete.
    """
    docf = pl.col("docf")
    added = (
        total(national_deposits, ["year"], "ddocm_deposited_t")
        .pipe(with_factors, waste_constants, "docf")
        .with_columns(added_co2_t=pl.col("ddocm_deposited_t") * ratio(1 - docf, docf).fill_null(0) * CO2_PER_C)
        .sort("year")
    )
    is_incomplete = is_provisional().cum_max() | (national_opening_stock.height > 0)
    return added.with_columns(stored_co2_t=pl.col("added_co2_t").cum_sum(), provisional=is_incomplete).drop("trace")
