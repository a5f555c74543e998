"""Landfill tonnes, MCF and recovery from Latvia's latest inventory submission."""

import polars as pl

from pipelines.methods.inventory.tables.reported import LATVIA
from pipelines.methods.kit import FIRST_ORIGIN, link, ratio, total

# Uncategorised sites decay with the unmanaged ones, whose default MCF is the IPCC's for uncategorised sites.
SITE_OF_CATEGORY = {"5.A.1": "managed", "5.A.2": "unmanaged", "5.A.3": "unmanaged"}
# Not occurring, not applicable, or included elsewhere. A figure that is not estimated or confidential is unknown.
MEANS_NONE = pl.col("notation").str.contains(r"^((NO|NA|IE)\W*)+$")
RECOVERY = ("ch4_flared", "ch4_energy")
VALUE = pl.col("value")
IS_PARENT = pl.col("category") == pl.col("parent")


def landfill_cells(inventory_cells: pl.DataFrame) -> pl.DataFrame:
    """The known figures of Latvia's landfills, in the latest submission that has their tonnes."""
    rows = (
        inventory_cells.filter(pl.col("item").is_in(["waste", "mcf", *RECOVERY]), party=LATVIA)
        .with_columns(parent=pl.col("category").str.head(len("5.A.1")))
        .with_columns(site_type=pl.col("parent").replace_strict(SITE_OF_CATEGORY, default=None, return_dtype=pl.String))
        .drop_nulls("site_type")
    )
    latest = pl.col("submission") == pl.col("submission").filter(item="waste").max()
    return rows.filter(latest, VALUE.is_not_null() | MEANS_NONE)


def _masses(rows: pl.DataFrame, *items: str) -> pl.DataFrame:
    """A parent holds its children, so they count only where it has no value."""
    rows = rows.filter(pl.col("item").is_in(items))
    has_total = (IS_PARENT & VALUE.is_not_null()).any().over("draw", "year", "parent", "item")
    return rows.filter(IS_PARENT | ~has_total).with_columns(VALUE.fill_null(0))


def _weighted_mcf(rows: pl.DataFrame, by: list[str]) -> pl.DataFrame:
    weight = pl.col("tonnes").fill_null(0)
    known = rows.drop_nulls("mcf").with_columns(weight=weight, weighted=weight * pl.col("mcf"))
    sums = total(known, by, "weight", "weighted", plain=pl.col("mcf").mean())
    return sums.select("draw", "trace", *by, mcf=pl.coalesce(ratio(pl.col("weighted"), pl.col("weight")), "plain"))


def workbook_tonnage(rows: pl.DataFrame) -> pl.DataFrame:
    """Tonnes by year and site type, with their mean MCF where the workbook has one."""
    waste = rows.filter(item="waste").select("draw", "year", "category", tonnes="value")
    factors = link(rows.filter(VALUE > 0, VALUE <= 1, item="mcf").rename({"value": "mcf"}), waste, ["year", "category"])
    factors = factors.filter(IS_PARENT | ~IS_PARENT.any().over("draw", "year", "parent"))
    parents = total(_masses(rows, "waste"), ["year", "site_type", "parent"], "value", **FIRST_ORIGIN)
    parents = link(parents.rename({"value": "tonnes"}), _weighted_mcf(factors, ["year", "parent"]), ["year", "parent"])
    site = ["year", "site_type"]
    return link(total(parents, site, "tonnes", **FIRST_ORIGIN), _weighted_mcf(parents, site), site)


def workbook_recovery(cells: pl.DataFrame) -> pl.DataFrame:
    """Methane flared and used, by year and site type."""
    rows = _masses(cells, *RECOVERY).with_columns(
        ch4_recovered_t=VALUE,
        **{f"{item}_t": pl.when(item=item).then(VALUE).otherwise(0) for item in RECOVERY},
    )
    return total(rows, ["year", "site_type"], "ch4_recovered_t", "ch4_flared_t", "ch4_energy_t", **FIRST_ORIGIN)
