"""`check` and `template`: help with files before they go into the inbox."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from pipelines.cli.options import PARTLY_REJECTED, Data
from pipelines.cli.output import print_problems, print_rows
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.errors import UserError

_SUMMARY = {
    "en": "Errors: {}, warnings: {}. Nothing was stored.",
    "lv": "Kļūdas: {}, brīdinājumi: {}. Nekas netika saglabāts.",
}
_SUMS = {"en": "The sums for {}:", "lv": "Summas ({}):"}


def check(
    files: Annotated[list[Path], typer.Argument(help="Files or folders.")],
    data: Data = None,
    lang: Annotated[Literal["en", "lv"], typer.Option(help="The language to print in.")] = "en",
) -> None:
    """Show how files would be read, their problems and their sums, and store nothing. Exits as `run` would."""
    from pipelines.engine.trial import list_files_at, try_files
    from pipelines.intake.readings import in_words
    from pipelines.tables.sums import INPUT_SUMS, describe_sum

    if missing := [path for path in files if not path.exists()]:
        raise UserError(f"There is no file {missing[0]}. Check the name.")
    found, problems, readings, tables = try_files(list_files_at(files), DataFolder.at(data))
    for (file, sheet), parts in readings.group_by("file", "sheet", maintain_order=True):
        print(f"{file} [{sheet}]" if sheet else file)
        for part, text, read_as, why in (in_words(row, lang) for row in parts.iter_rows(named=True)):
            print(f"  {part:<10} {' '.join(text.split())[:40]:<40} -> {read_as} ({why})")
        print(flush=True)
    print_problems(problems.rows(named=True), limited=False, lang=lang)
    if found.height:
        print_rows(found.columns if lang == "en" else ["fails", "tabula", "rindas"], found.rows())
    for (entity,), sums in (
        tables[INPUT_SUMS.name].sort("entity", maintain_order=True).group_by("entity", maintain_order=True)
    ):
        print(f"\n{_SUMS[lang].format(entity)}")
        print(*(f"  {describe_sum(row, lang)}" for row in sums.iter_rows(named=True)), sep="\n", flush=True)
    errors = problems.filter(severity="error").height
    print(_SUMMARY[lang].format(errors, problems.height - errors))
    raise typer.Exit(PARTLY_REJECTED if errors else 0)


def template(
    kind: Annotated[str, typer.Argument(help="waste, forest, fuel, measures, production, farm, plan or national.")],
    out: Annotated[Path | None, typer.Option(help="The workbook or its folder.", show_default="KIND.xlsx")] = None,
    data: Data = None,
    region: Annotated[str | None, typer.Option(help="For a plan: whose operators.", show_default="all")] = None,
    name: Annotated[str | None, typer.Option(help="For a plan: its name.", show_default="the file's")] = None,
    year: Annotated[list[int] | None, typer.Option(help="For a plan: a target year. Repeat it for more.")] = None,
) -> None:
    """Write a workbook to fill in, in Latvian and English. A plan's and the nation's hold the present figures."""
    from pipelines.engine.trial import list_files_under
    from pipelines.engine.validation import validate
    from pipelines.intake import read_seeds, write_form
    from pipelines.resources.files import replace_when_written
    from pipelines.tables.catalog import all_forms
    from pipelines.tables.common import REFERENCE_PROBLEMS

    forms = all_forms()
    if kind not in forms:
        raise UserError(f"There is no template '{kind}'. Choose one of: {', '.join(sorted(forms))}.")
    path = out if out and out.suffix.lower() == ".xlsx" else (out or Path()) / f"{kind}.xlsx"
    if path.exists():
        raise UserError(f"{path} exists and may have been filled in. Give --out another name.")
    seeds = read_seeds(list_files_under(DataFolder.at(data).reference))
    validate(REFERENCE_PROBLEMS, seeds.problems)
    if kind != "plan" and (region or name or year):
        raise UserError("--region, --name and --year are for `template plan`. Leave them out.")
    with replace_when_written(path) as draft:
        if kind == "plan":
            _write_plan(DataFolder.at(data), seeds.tables, draft, name or path.stem, region, year or ())
        elif kind == "national":
            _write_national(DataFolder.at(data), seeds.tables, draft)
        else:
            write_form(forms[kind], seeds.tables, draft)
    print(f"Wrote {path}")


def _write_national(folder: DataFolder, seeds: Mapping[str, Any], path: Path) -> None:
    from pipelines.engine.national_template import write_national_template

    if files := write_national_template(folder, dict(seeds), path):
        print(f"It holds the national rows of: {', '.join(files)}.")
        print("When it goes into the inbox, take those rows out, so that nothing is given twice.")
    print("An empty sheet means that the inbox has no such table: a stand-in or a reported figure is used for now.")


def _write_plan(
    folder: DataFolder, seeds: Mapping[str, Any], path: Path, name: str, region: str | None, years: Sequence[int]
) -> None:
    from pipelines.releases.plan_template import write_plan_template
    from pipelines.reports.reader import Reader
    from pipelines.resources.database import open_read_only
    from pipelines.resources.releases import Releases

    releases = Releases(folder)
    with open_read_only(releases.checked().database) if releases.numbers() else nullcontext() as db:
        operators = write_plan_template(Reader(db), seeds, path, name, region, years)
    if operators:
        print(f"Operators filled in from their latest actual year: {operators}. Change their figures to the targets.")
    else:
        print("No operator's actual year is published yet, so the workbook is blank.")
