"""A run's settings as Dagster's config, which the launchpad shows."""

from dataclasses import asdict, replace
from typing import Any, get_args

import dagster as dg
from pydantic import Field

from pipelines.tables.settings import FuelFactors, GwpSet, Settings

LATEST, AUTOMATIC_YEAR = "latest", 0


def _name_choices(choices: object) -> str:
    return f"{', '.join(get_args(choices))}, or {LATEST} for the latest release's."


class Choices(dg.Config):
    """What is left as it is stays as in the latest release, so that an automatic rerun changes only the inputs."""

    gwp_set: str = Field(default=LATEST, description=f"The warming potentials: {_name_choices(GwpSet)}")
    fuel_factors: str = Field(
        default=LATEST, description=f"The factors for stationary fuel: {_name_choices(FuelFactors)}"
    )
    draws: int | None = Field(default=None, ge=0, description="Monte Carlo draws for uncertainty ranges; 0 for none.")
    seed: int | None = Field(default=None, ge=0, description="The same seed gives the same draws.")
    year: int | None = Field(
        default=None, description="The reporting year; 0 for the year that most submitters last reported."
    )

    def apply_to(self, latest: Settings) -> Settings:
        given = {name: value.strip().lower() if isinstance(value, str) else value for name, value in self}
        chosen: dict[str, Any] = {name: value for name, value in given.items() if value not in (None, LATEST)}
        if self.year == AUTOMATIC_YEAR:
            chosen["year"] = None
        return replace(latest, **chosen)


def write_choices(settings: Settings) -> dict[str, Any]:
    """Write the config that gives exactly these settings."""
    return asdict(settings) | {"year": settings.year or AUTOMATIC_YEAR}
