"""The shipped coefficients and code lists."""

from collections.abc import Sequence

import polars as pl

from pipelines.intake.contract import InputFile, Intake
from pipelines.intake.problems import problems_frame
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import Seed
from pipelines.tables.schema import DTYPES
from pipelines.tables.shipped import shipped


def shipped_seeds() -> dict[str, pl.DataFrame]:
    paths = {path.stem: path for path in shipped("seeds").rglob("*.csv")}
    tables = {}
    for name, seed in tables_of(Seed).items():
        types = {column.name: DTYPES[column.kind] for column in seed.columns}
        frame = pl.read_csv(paths[name].read_bytes(), schema_overrides=types)
        tables[name] = frame.select(*seed.names, origin=pl.lit("seed"))
    return tables


def read_seeds(reference: Sequence[InputFile] = ()) -> Intake:
    return Intake(shipped_seeds(), problems_frame([]))
