"""The study's fitted curves, shared by the register's stands and by planted forest."""

import math
from collections.abc import Sequence
from typing import Any

import polars as pl

from pipelines.methods.kit import KG_PER_T, link, total

PARTS = ("agb", "stem", "bgb")
M2_PER_CM2 = 1e-4
SOIL_FACTORS = ("ditch_ch4", "ditch_share", "ch4", "n2o", "co2")
SOIL_GASES = ("co2", "ch4", "n2o")


def untraced(frame: pl.DataFrame) -> pl.DataFrame:
    """For figures that repeat by stand or year. Their trace is gathered once, and attached to the emissions."""
    return frame.with_columns(trace=None)


def citing(frame: pl.DataFrame, seed: pl.DataFrame, on: Sequence[str]) -> pl.DataFrame:
    """Add the seed's matching rows to the trace, and nothing else."""
    return link(frame, total(seed, on), on)


def stem_area_m2(diameter_cm: Any) -> Any:
    return math.pi / 4 * diameter_cm**2 * M2_PER_CM2


def increment(curve: Any, age: Any, site_index: Any, basal_area: Any) -> Any:
    """Equation 1, in m3/ha a year. `curve` gives a coefficient by name, as an expression or as an array."""
    return curve("a1") * age ** curve("a2") * curve("a3") ** site_index * basal_area ** curve("a4")


def mortality(curve: Any, age: Any, basal_area: Any) -> Any:
    """Equation 2. It runs to infinity and turns negative in dense pine, so callers cap it."""
    return age * basal_area / (curve("a") + curve("b") * age + curve("c") * basal_area)


def biomass_terms(curves: pl.DataFrame, annex: int) -> pl.DataFrame:
    """One row per species, with the columns that `biomass_t` reads."""
    rows = curves.filter(annex=annex)
    return rows.group_by("species").agg(
        pl.col(term).filter(part=part).first().alias(f"{part}_{term}") for part in PARTS for term in "abcdemk"
    )


def biomass_t(part: str, height: pl.Expr, diameter: pl.Expr, stems: pl.Expr) -> pl.Expr:
    """Equations 3 and 4, and [118] to [133]: dry tonnes. A tree without height or diameter takes the limit."""
    a, b, c, d, e, m, k = (pl.col(f"{part}_{term}") for term in "abcdemk")
    tiny = 1e-300
    height, diameter = height.clip(tiny), diameter.clip(tiny)
    exponent = a + b * diameter / (diameter + m) + c * height + d * height.log() + e * diameter.log()
    return k * exponent.exp() * stems / KG_PER_T


def with_polynomials(frame: pl.DataFrame, seed: pl.DataFrame, x: pl.Expr, *quantities: str) -> pl.DataFrame:
    """Add each quantity's polynomial in `x` for the row's species, never below zero."""
    terms = [f"c{power}" for power in range(5)]
    for quantity in quantities:
        capped = pl.min_horizontal(x, "x_max")
        value = pl.col(terms[-1])
        for term in reversed(terms[:-1]):
            value = value * capped + pl.col(term)
        curve = seed.filter(quantity=quantity).select("species", *terms, "x_max")
        frame = link(frame, curve, ["species"]).with_columns(value.clip(0).alias(quantity)).drop(*terms, "x_max")
    return frame


def soil_emissions(prefix: str) -> dict[str, pl.Expr]:
    """Equations 10 to 13 and [157] to [160] from `SOIL_FACTORS`, in t of each gas a hectare. No factors give 0."""
    ditches = pl.col("ditch_share")
    masses = {
        "co2": pl.col("co2"),
        "ch4": (pl.col("ditch_ch4") * ditches + pl.col("ch4") * (1 - ditches)) / KG_PER_T,
        "n2o": pl.col("n2o") / KG_PER_T,
    }
    return {f"{prefix}_{gas}": mass.fill_null(0) for gas, mass in masses.items()}
