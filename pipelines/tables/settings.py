"""The choices that a run is made with."""

from dataclasses import dataclass
from typing import Literal, get_args

from pipelines.tables.errors import UserError

POLARS_MEMORY_VARIABLE = "_RJEM_MALLOC_CONF"
FIRST_YEAR, LAST_YEAR = 1990, 2100
GwpSet = Literal["ar4", "ar5", "ar6"]
FuelFactors = Literal["ipcc", "national", "laboratory"]


@dataclass(frozen=True)
class Settings:
    gwp_set: GwpSet = "ar5"
    fuel_factors: FuelFactors = "ipcc"
    draws: int = 0
    seed: int = 0
    year: int | None = None
    """The reporting year. Without one, the run chooses."""

    def __post_init__(self) -> None:
        for value, valid in ((self.gwp_set, get_args(GwpSet)), (self.fuel_factors, get_args(FuelFactors))):
            if value not in valid:
                raise UserError(f"There is no setting '{value}'. Choose one of: {', '.join(valid)}.")
        if self.year is not None and not FIRST_YEAR <= self.year <= LAST_YEAR:
            raise UserError(f"Give a reporting year from {FIRST_YEAR} to {LAST_YEAR}, not {self.year}.")
