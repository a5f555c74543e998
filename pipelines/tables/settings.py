"""The choices that a run is made with."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    gwp_set: str = "ar5"
    fuel_factors: str = "ipcc"
    draws: int = 0
    seed: int = 0
