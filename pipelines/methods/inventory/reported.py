"""Every submission's figures in one table."""

import polars as pl

from pipelines.methods.inventory.tables.reported import INVENTORY_REPORTED, LATVIA
from pipelines.methods.kit import T_PER_KT, link, stack

IS_LANDFILL_METHANE = pl.col("category").str.starts_with("5.A") & (pl.col("item") == "CH4")


def _cell_of(column: str) -> pl.Expr:
    return pl.col("cells").str.extract(rf"(?:^| ){column}=(\S+)")


def inventory_reported(
    inventory_cells: pl.DataFrame,
    landfill_reported: pl.DataFrame,
    reported_methane: pl.DataFrame,
    reported_treatment: pl.DataFrame,
) -> pl.DataFrame:
    """A workbook replaces what is shipped for its year. A table of landfill methane replaces that of its submission."""
    party, methane = pl.lit(LATVIA), pl.lit("CH4")
    shipped = stack(
        reported_methane.with_columns(item=methane, reported_kt="ch4_reported_kt"), reported_treatment
    ).with_columns(party=party, value=pl.col("reported_kt") * T_PER_KT)
    read = inventory_cells.with_columns(cell=_cell_of("value"))
    # An NFR workbook has the same party and years, but none of the shipped gases.
    kept = link(shipped, read.filter(pl.col("item") != "NH3"), ["party", "submission", "year"], "anti")
    tabled = landfill_reported.with_columns(
        party=party, item=methane, value="ch4_reported_t", cell=_cell_of("ch4_reported_t")
    )
    outranked = IS_LANDFILL_METHANE & (pl.col("party") == LATVIA)
    outranked &= pl.col("submission").is_in(tabled["submission"].implode())
    return stack(stack(kept, read).filter(~outranked), tabled).select(INVENTORY_REPORTED.names)
