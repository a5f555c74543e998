"""A growth table built from public norms, for projects that have none from the study's AGM model.

Heights follow the middle of the site class. A young stand is the normal stand of its height. From 12 m, or from its
first thinning, it grows by equation 1 and dies by equation 2, and whatever exceeds the normal basal area dies too.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from pipelines.methods.forest.equations import citing, increment, mortality, stem_area_m2
from pipelines.methods.kit import link, note_provisional

# The table's heights are whole metres, so a curve through every year would be a staircase.
KNOT_YEARS = 10


def stand_in_growth(
    forest_stand_in_rules: pl.DataFrame,
    forest_species: pl.DataFrame,
    forest_site_heights: pl.DataFrame,
    forest_height_norms: pl.DataFrame,
    forest_yield_curves: pl.DataFrame,
) -> pl.DataFrame:
    tables = forest_species.select("species", "volume_species", "site_group").unique("species", keep="first")
    rules = link(forest_stand_in_rules, tables, ["species"], "inner").pipe(link, forest_yield_curves, ["species"])
    years = [
        year
        for rule in rules.iter_rows(named=True)
        for year in _rotation(
            rule,
            forest_site_heights.filter(site_group=rule["site_group"]).sort("age"),
            forest_height_norms.filter(volume_species=rule["volume_species"]).sort("height_class"),
        )
    ]
    rows = link(pl.DataFrame(years, infer_schema_length=None), forest_stand_in_rules["species", "trace"], ["species"])
    return note_provisional(citing(rows, forest_yield_curves, ["species"]), "Growth is from the stand-in table")


def _heights(rule: dict[str, Any], table: pl.DataFrame) -> np.ndarray:
    site, age = rule["site_index"], pl.col("age")
    knots = table.filter((age % KNOT_YEARS == 0) | (age == age.min()))
    middle = (knots[f"site_{site}_m"] + knots[f"site_{site - 1}_m"]) / 2
    return np.asarray(np.interp(np.arange(1, rule["felling_age"] + 1), [0, *knots["age"]], [0, *middle]))


def _norm(norms: pl.DataFrame, column: str, heights: np.ndarray, *, from_zero: bool = False) -> np.ndarray:
    known = norms.drop_nulls(column)
    start = [0] if from_zero else []
    return np.asarray(np.interp(heights, [*start, *known["height_class"]], [*start, *known[column]]))


def _form_heights(norms: pl.DataFrame, heights: np.ndarray) -> np.ndarray:
    """Below the table, its first step is carried on."""
    (lowest, first), (_, second) = norms.drop_nulls("form_height_m")["height_class", "form_height_m"].head(2).rows()
    return _norm(norms, "form_height_m", heights) - (second - first) * np.clip(lowest - heights, 0, None)


def _rotation(rule: dict[str, Any], site_heights: pl.DataFrame, norms: pl.DataFrame) -> Iterator[dict[str, Any]]:
    heights = _heights(rule, site_heights)
    form = _form_heights(norms, heights)
    densest, sparsest = (_norm(norms, column, heights) * form for column in ("normal_m2_ha", "minimum_m2_ha"))
    young_volume = _norm(norms, "normal_m3_ha", heights, from_zero=True)
    young_stems = _norm(norms, "normal_stems_ha", heights)
    thinnings = [int(age) for age in rule["thinning_ages"].split("|") if age.strip().isdigit()]
    young = heights <= norms.drop_nulls("normal_m3_ha")["height_class"].to_numpy().max()
    volume = stems = basal_area = 0.0
    for at, height in enumerate(heights):
        age = at + 1
        if young[at] and age <= min(thinnings, default=age) or not basal_area:
            grown, died, stems = young_volume[at] - volume, 0.0, young_stems[at]
        else:
            grown = increment(rule.get, age, rule["site_index"], basal_area)
            died = mortality(rule.get, age, basal_area)
            died = min(grown, max(died if died >= 0 else grown, volume + grown - densest[at]))
        # Trees that die or are felled are of the mean size.
        standing = volume + grown
        tree_m3 = standing / stems
        diameter = np.sqrt(tree_m3 / form[at] / stem_area_m2(1))
        felled, felling = 0.0, None
        if age == rule["felling_age"]:
            felled, felling = standing - died, "final"
        elif age in thinnings and standing - died > sparsest[at]:
            felled, felling = min((standing - died) * rule["thinned_share"], standing - died - sparsest[at]), "thinning"
        volume = standing - died - felled
        stems, basal_area = volume / tree_m3, volume / form[at]
        yield {
            "species": rule["species"],
            "age": age,
            "height_m": height,
            "diameter_cm": diameter,
            "basal_area_m2_ha": basal_area,
            "stems_ha": stems,
            "volume_m3_ha": volume,
            "increment_m3_ha": grown,
            "felling": felling,
            "felled_tree_m3": tree_m3 if felled else None,
            **_removed("felled", felled, tree_m3, height, diameter),
            **_removed("dead", died, tree_m3, height, diameter),
        }


def _removed(how: str, volume: float, tree_m3: float, height: float, diameter: float) -> dict[str, float | None]:
    sizes = {"height_m": height, "diameter_cm": diameter, "stems_ha": volume / tree_m3, "m3_ha": volume}
    return {f"{how}_{name}": float(size) if volume else None for name, size in sizes.items()}
