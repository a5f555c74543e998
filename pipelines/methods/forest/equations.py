"""The study's fitted curves, shared by the register's stands and by planted forest."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from typing import Any

import polars as pl

from pipelines.methods.forest.tables.lookups import PARTS
from pipelines.methods.kit import KG_PER_T, link, total

LAYERS = ("shrubs", "herbs", "mosses", "lichens")
M2_PER_CM2 = 1e-4
SOIL_FACTORS = ("ditch_ch4", "ditch_share", "ch4", "n2o", "co2")
SOIL_GASES = ("co2", "ch4", "n2o")


def drop_trace(frame: pl.DataFrame) -> pl.DataFrame:
    """Drop the trace of figures that repeat by stand or year. It is gathered once, and attached to the emissions."""
    return frame.with_columns(trace=None)


def cite(frame: pl.DataFrame, seed: pl.DataFrame, on: Sequence[str]) -> pl.DataFrame:
    """Add the seed's matching rows to the trace, and nothing else."""
    return link(frame, total(seed, on), on)


def add_in_order(terms: Iterable[pl.Expr | str]) -> pl.Expr:
    """Add from left to right, with null as 0. The order of `sum_horizontal` depends on the number of threads."""
    return reduce(operator.add, ((pl.col(term) if isinstance(term, str) else term).fill_null(0) for term in terms))


def read_values(seed: pl.DataFrame) -> dict[str, float]:
    """Read a seed's values by parameter, for a step that is not drawn."""
    return dict(seed["parameter", "value"].iter_rows())


def stem_area_m2(diameter_cm: Any) -> Any:
    return math.pi / 4 * diameter_cm**2 * M2_PER_CM2


def increment(curve: Any, age: Any, site_index: Any, basal_area: Any) -> Any:
    """Calculate equation 1, in m3/ha a year. `curve` gives a coefficient by name, as an expression or as an array."""
    return curve("a1") * age ** curve("a2") * curve("a3") ** site_index * basal_area ** curve("a4")


def mortality(curve: Any, age: Any, basal_area: Any) -> Any:
    """Calculate equation 2. It runs to infinity and turns negative in dense pine, so callers cap it."""
    return age * basal_area / (curve("a") + curve("b") * age + curve("c") * basal_area)


def _pivot_curves(rows: pl.DataFrame, label: str, wanted: Sequence[str], terms: Sequence[str]) -> pl.DataFrame:
    """Make a row for each species, and a column such as `agb_k` for each wanted curve and term."""
    found: dict[str, dict[str, Any]] = {}
    for species, name, *values in rows[["species", label, *terms]].iter_rows():
        found.setdefault(species, {"species": species}).update(zip((f"{name}_{t}" for t in terms), values, strict=True))
    schema = {"species": pl.String} | {f"{name}_{term}": pl.Float64 for name in wanted for term in terms}
    return pl.DataFrame(list(found.values()), schema=schema)


def pivot_biomass_terms(curves: pl.DataFrame, annex: int) -> pl.DataFrame:
    """Make one row per species, with the columns that `biomass_t` reads."""
    return _pivot_curves(curves.filter(annex=annex), "part", PARTS, "abcdemk")


def biomass_t(part: str, height: pl.Expr, diameter: pl.Expr, stems: pl.Expr) -> pl.Expr:
    """Calculate dry tonnes by equations 3, 4 and [118] to [133]. A tree without height or diameter takes the limit."""
    a, b, c, d, e, m, k = (pl.col(f"{part}_{term}") for term in "abcdemk")
    tiny = 1e-300
    height, diameter = height.clip(tiny), diameter.clip(tiny)
    exponent = a + b * diameter / (diameter + m) + c * height + d * height.log() + e * diameter.log()
    return k * exponent.exp() * stems / KG_PER_T


def add_polynomials(frame: pl.DataFrame, seed: pl.DataFrame, **variables: pl.Expr) -> pl.DataFrame:
    """Add each named quantity's polynomial in its variable for the row's species, never below zero."""

    def evaluate(quantity: str, x: pl.Expr) -> pl.Expr:
        capped = pl.min_horizontal(x, f"{quantity}_x_max")
        highest_first = (pl.col(f"{quantity}_c{power}") for power in reversed(range(5)))
        return reduce(lambda value, term: value * capped + term, highest_first).clip(0).alias(quantity)

    terms = _pivot_curves(seed, "quantity", [*variables], ("c0", "c1", "c2", "c3", "c4", "x_max"))
    return frame.hstack(link(frame, terms, ["species"]).select(evaluate(*pair) for pair in variables.items()))


def vegetation_carbon(constant: Mapping[str, float]) -> tuple[pl.Expr, pl.Expr]:
    """Calculate rows x and v of tables 21 to 23 from the polynomials of `LAYERS`: t C/ha held, and shed in a year."""
    kg = {layer: (pl.col(layer) ** 2 - constant["vegetation_offset"]).clip(0) for layer in LAYERS}
    shed_kg = add_in_order(kg[layer] * constant[f"{layer}_turnover"] for layer in LAYERS)
    carbon = constant["vegetation_carbon"] / KG_PER_T
    held = add_in_order(kg.values()) * constant["vegetation_stock_share"] * carbon
    return held, shed_kg / (1 - constant["vegetation_below_ground"]) * carbon


def add_low_form_heights(norms: pl.DataFrame) -> pl.DataFrame:
    """Extend the table of form heights below 9 m, where it starts, by carrying on its first step."""
    height, form = pl.col("height_class"), pl.col("form_height_m")
    known = form.drop_nulls()
    below = known.first() - known.head(2).diff().last() * (height.filter(form.is_not_null()).first() - height)
    return norms.sort("height_class", "volume_species").with_columns(form.fill_null(below).over("volume_species"))


def soil_emissions(prefix: str) -> dict[str, pl.Expr]:
    """Calculate equations 10 to 13 and [157] to [160] from `SOIL_FACTORS`, in t of each gas a hectare, or else 0."""
    ditches = pl.col("ditch_share")
    masses = {
        "co2": pl.col("co2"),
        "ch4": (pl.col("ditch_ch4") * ditches + pl.col("ch4") * (1 - ditches)) / KG_PER_T,
        "n2o": pl.col("n2o") / KG_PER_T,
    }
    return {f"{prefix}_{gas}": mass.fill_null(0) for gas, mass in masses.items()}
