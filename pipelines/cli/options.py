"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

Data = Annotated[
    Path | None, typer.Option("--data", help="The data folder.", show_default="$LV_EMISSIONS_DATA, else ./data")
]
ReleaseNumber = Annotated[int | None, typer.Option("--release", help="A release's number.", show_default="the latest")]
Format = Annotated[Literal["table", "csv", "json"], typer.Option("--format", help="How to print the rows.")]

PARTLY_REJECTED = 3
