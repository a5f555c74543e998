"""`check` and `template`: help with files before they go into the inbox."""

from pathlib import Path
from typing import Annotated

import typer

from pipelines.cli.options import PARTLY_REJECTED, Data
from pipelines.cli.output import print_problems, print_rows
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.errors import UserError


def check(files: Annotated[list[Path], typer.Argument(help="Files or folders.")], data: Data = None) -> None:
    """Validate files without storing anything. Exits as `run` would."""
    from pipelines.engine.trial import trial

    if missing := [path for path in files if not path.exists()]:
        raise UserError(f"There is no file {missing[0]}. Check the name.")
    found, problems = trial(files, DataFolder.at(data))
    print_problems(problems.rows(named=True), limited=False)
    if found.height:
        print_rows(found.columns, found.rows())
    errors = problems.filter(severity="error").height
    print(f"Errors: {errors}, warnings: {problems.height - errors}. Nothing was stored.")
    raise typer.Exit(PARTLY_REJECTED if errors else 0)


def template(
    kind: Annotated[str, typer.Argument(help="waste, forest, fuel, measures, production or farm.")],
    out: Annotated[Path | None, typer.Option(help="The workbook or its folder.", show_default="KIND.xlsx")] = None,
    data: Data = None,
) -> None:
    """Write a blank workbook, in Latvian and English, for a submitter to fill in."""
    from pipelines.engine.checks import verify
    from pipelines.engine.trial import files_under
    from pipelines.intake import read_seeds, write_form
    from pipelines.resources.files import replacing
    from pipelines.tables.catalog import all_forms
    from pipelines.tables.common import REFERENCE_PROBLEMS

    forms = all_forms()
    if kind not in forms:
        raise UserError(f"There is no template '{kind}'. Choose one of: {', '.join(sorted(forms))}.")
    path = out if out and out.suffix.lower() == ".xlsx" else (out or Path()) / f"{kind}.xlsx"
    if path.exists():
        raise UserError(f"{path} exists and may have been filled in. Give --out another name.")
    seeds = read_seeds(files_under(DataFolder.at(data).reference))
    verify(REFERENCE_PROBLEMS, seeds.problems)
    with replacing(path) as draft:
        write_form(forms[kind], seeds.tables, draft)
    print(f"Wrote {path}")
