"""A stand's trees: basal area, volume and biomass, added up over its five elements."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from pipelines.methods.forest.equations import biomass_t, stem_area_m2
from pipelines.methods.forest.plausibility import MEASURES, find_first_fault, list_element_faults
from pipelines.methods.forest.tables.lookups import PARTS
from pipelines.methods.forest.tables.register import ELEMENTS

SUMS = ("basal_area", "volume", *PARTS)
TREE = ["s", "h", "d"]
HEIGHT, DIAMETER = pl.col("h"), pl.col("d")


def _stack_elements(stands: pl.DataFrame) -> pl.DataFrame:
    """Make a row for each element that holds anything, the last element first."""
    numbered = stands.lazy().with_row_index("row")
    elements = (
        numbered.select(
            "row", "counted", *(pl.col(f"{letter}{number}").fill_null(0).alias(letter) for letter in MEASURES)
        )
        .filter("counted", pl.any_horizontal(pl.col(letter) != 0 for letter in MEASURES))
        .with_columns(element=pl.lit(number, pl.UInt8))
        for number in reversed(ELEMENTS)
    )
    return pl.concat(elements, rechunk=True).collect(engine="in-memory")


def _weigh(elements: pl.DataFrame, terms: pl.DataFrame, limit: Mapping[str, float]) -> pl.DataFrame:
    """Weigh each size of tree once, since the register gives whole metres and centimetres."""
    basal_area, stems = pl.col("basal_area"), pl.col("stems")
    by_stems = pl.col("m3_per_stem").is_not_null() & (pl.col("g") == 0)
    trees = (
        elements.lazy()
        .select(TREE)
        .unique()
        .with_columns(height_class=(HEIGHT + 0.5).clip(1, terms["height_class"].to_numpy().max()).cast(pl.Int32))
        .join(terms.lazy(), left_on=["s", "height_class"], right_on=["species_code", "height_class"])
        .select(
            *TREE,
            "m3_per_m2",
            "m3_per_stem",
            *(biomass_t(part, HEIGHT, DIAMETER, pl.lit(1)).alias(part) for part in PARTS),
            known=True,
        )
    )
    return (
        elements.lazy()
        .join(trees, on=TREE, how="left", maintain_order="left")
        .with_columns(
            dominant=pl.col("element") == ELEMENTS[0],
            basal_area=pl.when(pl.col("g") > 0).then("g").otherwise(pl.col("n") * stem_area_m2(DIAMETER)),
            stems=pl.when(pl.col("g") > 0).then(pl.col("g") / stem_area_m2(DIAMETER)).otherwise("n"),
        )
        .select(
            "row",
            "element",
            "basal_area",
            pl.col(PARTS) * stems,
            volume=pl.when(by_stems).then(stems * pl.col("m3_per_stem")).otherwise(basal_area * pl.col("m3_per_m2")),
            fault=find_first_fault(list_element_faults(limit)),
        )
        .collect(engine="in-memory")
    )


def add_elements(stands: pl.DataFrame, terms: pl.DataFrame, limit: Mapping[str, float]) -> pl.DataFrame:
    """Add `SUMS` per hectare, and the first faulty element with its fault. Only rows that are `counted` have trees."""
    elements = _weigh(_stack_elements(stands), terms, limit)
    faulty = elements.filter(pl.col("fault") > 0).unique("row", keep="last")
    rows = elements["row"].to_numpy().astype(np.intp)
    sums = {name: np.bincount(rows, elements[name].to_numpy(), stands.height).astype(float) for name in SUMS}
    none = pl.zeros(stands.height, pl.UInt8, eager=True)
    return stands.hstack(pl.DataFrame(sums)).with_columns(
        element_fault=none.clone().scatter(faulty["row"], faulty["fault"]),
        faulty_element=none.clone().scatter(faulty["row"], faulty["element"]),
    )
