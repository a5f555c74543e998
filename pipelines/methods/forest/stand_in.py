"""A growth table built from public norms, for projects that have none from the study's AGM model.

A young stand has the regulation's size for planted trees, and the normal number of them. After that its height follows
the middle of the site class. It grows by equation 1 and dies by equation 2, and whatever exceeds the normal basal area
dies too.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from pipelines.methods.forest.equations import add_low_form_heights, cite, increment, mortality, stem_area_m2
from pipelines.methods.forest.tables import notes
from pipelines.methods.kit import link, note_provisional

# The table's heights are whole metres, so a curve through every year would be a staircase.
KNOT_YEARS = 10
BREAST_HEIGHT_M = 1.3
NORMS = ("form_height_m", "normal_m2_ha", "minimum_m2_ha", "normal_stems_ha")


def grow_stand_in(
    forest_stand_in_rules: pl.DataFrame,
    forest_species: pl.DataFrame,
    forest_young_sizes: pl.DataFrame,
    forest_site_heights: pl.DataFrame,
    forest_height_norms: pl.DataFrame,
    forest_yield_curves: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Grow the stand-in with its thinnings, and with none: the study does not say how many there are."""
    tables = forest_species.select("species", "volume_species", "site_group").unique("species", keep="first")
    # The regulation sizes four species. Any other that is given a stand-in starts as birch does.
    young = forest_young_sizes.select(
        "species", "site_index", "trace", pl.col("age", "height_m", "diameter_cm").name.prefix("young_")
    )
    rules = (
        link(forest_stand_in_rules, tables, ["species"], "inner")
        .pipe(link, forest_yield_curves, ["species"])
        .with_columns(
            planted_as=pl.when(pl.col("species").is_in(young["species"].implode()))
            .then("species")
            .otherwise(pl.lit("birch"))
        )
        .pipe(link, young.rename({"species": "planted_as"}), ["planted_as", "site_index"])
    )
    norms = add_low_form_heights(forest_height_norms)
    thinned: list[dict[str, Any]] = []
    unthinned: list[dict[str, Any]] = []
    for rule in rules.iter_rows(named=True):
        heights = _smooth_heights(rule, forest_site_heights.filter(site_group=rule["site_group"]).sort("age"))
        own = norms.filter(volume_species=rule["volume_species"])
        norm = {name: np.interp(heights, *own["height_class", name].drop_nulls().to_numpy().T) for name in NORMS}
        thinnings = [int(age) for age in rule["thinning_ages"].split("|") if age.strip().isdigit()]
        thinned += _grow_rotation(rule, heights, norm, thinnings)
        unthinned += _grow_rotation(rule, heights, norm, [])
    rows = cite(pl.DataFrame(thinned, infer_schema_length=None), rules, ["species"])
    return note_provisional(rows, notes.STAND_IN_GROWTH), pl.DataFrame(unthinned, infer_schema_length=None)


def _smooth_heights(rule: dict[str, Any], table: pl.DataFrame) -> np.ndarray:
    site, age = rule["site_index"], pl.col("age")
    knots = table.filter(age % KNOT_YEARS == 0, age > rule["young_age"])
    middle = (knots[f"site_{site}_m"] + knots[f"site_{site - 1}_m"]) / 2
    ages, heights = [0, rule["young_age"], *knots["age"]], [0, rule["young_height_m"], *middle]
    return np.asarray(np.interp(np.arange(1, rule["felling_age"] + 1), ages, heights))


def _grow_rotation(
    rule: dict[str, Any], heights: np.ndarray, norm: dict[str, np.ndarray], thinnings: list[int]
) -> Iterator[dict[str, Any]]:
    form = norm["form_height_m"]
    densest, sparsest = norm["normal_m2_ha"] * form, norm["minimum_m2_ha"] * form
    volume = stems = basal_area = 0.0
    for at, height in enumerate(heights):
        age = at + 1
        if age <= rule["young_age"]:
            diameter = rule["young_diameter_cm"] * age / rule["young_age"] * (height >= BREAST_HEIGHT_M)
            stems = min(stems or np.inf, norm["normal_stems_ha"][at])
            grown, died = stems * stem_area_m2(diameter) * form[at] - volume, 0.0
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
        stems, basal_area = volume / tree_m3 if standing else stems, volume / form[at]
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
            **_describe_removal("felled", felled, tree_m3, height, diameter),
            **_describe_removal("dead", died, tree_m3, height, diameter),
        }


def _describe_removal(
    how: str, volume: float, tree_m3: float, height: float, diameter: float
) -> dict[str, float | None]:
    sizes = (height, diameter, volume / tree_m3, volume) if volume else (None,) * 4
    return dict(zip((f"{how}_{name}" for name in ("height_m", "diameter_cm", "stems_ha", "m3_ha")), sizes, strict=True))
