"""The shipped coefficients and code lists, and the reference files that override them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

import polars as pl

from pipelines.intake.confirmations import confirm_rows
from pipelines.intake.contract import InputFile, Intake
from pipelines.intake.folding import fold, nearest
from pipelines.intake.ignored import is_ignored
from pipelines.intake.overrides import overridden
from pipelines.intake.problems import Problem, problem, problems_frame
from pipelines.tables.catalog import tables_of
from pipelines.tables.check_notes import Notes
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.model import CodeList, Seed
from pipelines.tables.schema import DTYPES
from pipelines.tables.shipped import shipped


def read_seed(seed: Seed, path: Path) -> pl.DataFrame:
    frame = pl.read_csv(path.read_bytes(), schema_overrides={one.name: DTYPES[one.kind] for one in seed.columns})
    return frame.select(*seed.names).with_columns(origin=pl.lit("seed"))


def read_seeds(reference: Sequence[InputFile] = (), base: Mapping[str, pl.DataFrame] | None = None) -> Intake:
    """Every seed table. Those in `base` stand in for the shipped ones. Any error in `problems` is fatal."""
    seeds, tables = tables_of(Seed), dict(base or {})
    paths = {path.stem: path for path in shipped("seeds").rglob("*.csv")}
    tables |= {name: read_seed(seed, paths[name]) for name, seed in seeds.items() if name not in tables}
    problems: list[Problem] = []
    files = _by_seed(reference, problems)
    # Code lists come first, so that a coefficient may name a code that an override adds.
    for name in sorted(files, key=lambda name: (not isinstance(seeds[name], CodeList), _uses_codes(seeds[name]), name)):
        tables[name] = overridden(seeds[name], files[name], tables, problems)
    # A note's words are not to be understood, and one whose figure is misread only leaves its flag open.
    noted = {f"reference/{file.name}" for file in files.get(CHECK_NOTES.name, ())}
    problems = [found for found in problems if not (found["question"] and found["file"] in noted)]
    notes = Notes(tables[CHECK_NOTES.name].to_dicts())
    for name in seeds.keys() & {note["check_name"] for note in notes.signed}:
        tables[name] = confirm_rows(seeds[name], tables[name], notes)
    stated = (found | {"method": None, "year": None, "fatal": found["severity"] == "error"} for found in problems)
    return Intake(tables, problems_frame(stated))


def _uses_codes(seed: Seed) -> bool:
    return any(column.code_lists for column in seed.columns)


def _by_seed(reference: Sequence[InputFile], problems: list[Problem]) -> dict[str, list[InputFile]]:
    names = {fold(name): name for name in tables_of(Seed)}
    files = defaultdict(list)
    for file in sorted(reference, key=lambda file: file.name):
        if is_ignored(file.name):
            continue
        stem = PurePosixPath(file.name).stem
        if name := names.get(fold(stem)):
            files[name].append(file)
            continue
        close = ", ".join(nearest(stem, names, cutoff=0))
        problems.append(
            problem(
                f"No seed table has this file's name. Rename or remove the file. The nearest names are: {close}.",
                f"Nevienai koeficientu tabulai nav šāda nosaukuma. Pārdēvējiet vai izņemiet failu. Tuvākie: {close}.",
                code="reference_file_unknown",
                file=f"reference/{file.name}",
            )
        )
    return files
