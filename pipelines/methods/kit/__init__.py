"""What every method is built from.

Every frame that a step receives has two extra columns, which the helpers here carry along:

- `draw` is 0 in a plain run and numbers the Monte Carlo draws otherwise. Code lists and plain seeds have none.
- `trace` lists the input lines, factors and defaults that the row rests on. It yields `provisional` and `explain`.
"""

from pipelines.methods.kit.constants import CH4_PER_C, CO2_PER_C, G_PER_T, KG_PER_T, N2O_PER_N, PERCENT, T_PER_KT
from pipelines.methods.kit.frames import (
    emission_rows,
    link,
    or_default,
    stack,
    total,
    with_bounds,
    with_co2e,
    with_factors,
)
from pipelines.methods.kit.problems import (
    FIRST_ORIGIN,
    errors,
    no_problems,
    questions,
    warnings,
    with_names,
)
from pipelines.methods.kit.quantities import (
    BY_DISTANCE,
    BY_ENERGY,
    BY_MASS,
    BY_VOLUME,
    QUANTITY,
    ratio,
    with_quantity,
    with_valid_units,
)
from pipelines.methods.kit.rules import FLOAT_SLACK, POSSIBLE_GJ_PER_T, has_factor, may_be_fraction, percent_too_low
from pipelines.methods.kit.steps import Calculation, Step
from pipelines.methods.kit.trace import as_line_runs, note_default, note_provisional

__all__ = [
    "BY_DISTANCE",
    "BY_ENERGY",
    "BY_MASS",
    "BY_VOLUME",
    "CH4_PER_C",
    "CO2_PER_C",
    "FIRST_ORIGIN",
    "FLOAT_SLACK",
    "G_PER_T",
    "KG_PER_T",
    "N2O_PER_N",
    "PERCENT",
    "POSSIBLE_GJ_PER_T",
    "QUANTITY",
    "T_PER_KT",
    "Calculation",
    "Step",
    "as_line_runs",
    "emission_rows",
    "errors",
    "has_factor",
    "link",
    "may_be_fraction",
    "no_problems",
    "note_default",
    "note_provisional",
    "or_default",
    "percent_too_low",
    "questions",
    "ratio",
    "stack",
    "total",
    "warnings",
    "with_bounds",
    "with_co2e",
    "with_factors",
    "with_names",
    "with_quantity",
    "with_valid_units",
]
