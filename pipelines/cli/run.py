"""`run` and `demo`: publish a release and say how it went."""

import filecmp
import shutil
from typing import Annotated

import typer

from pipelines.cli.options import PARTLY_REJECTED, Data
from pipelines.cli.output import print_problems, print_rows, say
from pipelines.cli.query import ask
from pipelines.cli.report import DEMO_MARK, write_release_reports
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import listing
from pipelines.tables.errors import UserError
from pipelines.tables.settings import FuelFactors, GwpSet, Settings
from pipelines.tables.shipped import shipped

SUMMARY = """
select method, count(distinct entity) filter (accepted) as entities,
    count(*) filter (accepted) as accepted, count(*) filter (not accepted) as rejected
from submissions group by method order by method
"""
EXAMPLE_QUERY = "select entity, year, scenario, co2e_t from emission_totals where method = 'waste'"


def _publish(folder: DataFolder, settings: Settings, strict: bool) -> int:
    from pipelines.cli.materialize import materialize

    return _summarise(*materialize(folder, settings, strict))


def _summarise(release: Release, new: bool) -> int:
    columns, rows = ask(release, "from problems")
    problems = [dict(zip(columns, row, strict=True)) for row in rows]
    print_problems(problems)
    errors = sum(problem["severity"] == "error" for problem in problems)
    if (summary := ask(release, SUMMARY))[1]:
        print_rows(*summary)
    outcome = f"Published release {release.number}" if new else f"Nothing has changed since release {release.number}"
    counts = f"input files: {len(release.snapshot.inbox)}, errors: {errors}, warnings: {len(problems) - errors}"
    print(f"{outcome} ({release.snapshot.settings.gwp_set.upper()}; {counts}).")
    if errors:
        print("Input with an error is left out of it. Correct the files named above and run again.")
    return PARTLY_REJECTED if errors else 0


def run(
    data: Data = None,
    gwp: Annotated[GwpSet, typer.Option(case_sensitive=False, help="The warming potentials.")] = "ar5",
    fuel_factors: Annotated[FuelFactors, typer.Option(help="The factors for stationary fuel.")] = "ipcc",
    draws: Annotated[int, typer.Option(min=0, max=1_000_000, help="Monte Carlo draws for uncertainty ranges.")] = 0,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1, help="The same seed gives the same draws.")] = 0,
    strict: Annotated[bool, typer.Option("--strict", help="Publish nothing if anything is rejected.")] = False,
) -> None:
    """Read the inbox and publish a release. Exits 0 if all is accepted, 3 if some is not, 1 if nothing is published."""
    folder = DataFolder.at(data)
    if not folder.inbox.is_dir():
        say(f"There was no inbox, so only the national stand-in is calculated. Put your files in {folder.inbox}")
    if (folder.root / DEMO_MARK).exists() and not _holds_only_examples(folder):
        say(f"warning: {folder.root} is a demo folder with other files added. Keep real data in a folder of its own.")
    raise typer.Exit(_publish(folder, Settings(gwp, fuel_factors, draws, seed if draws else 0), strict))


def _holds_only_examples(folder: DataFolder) -> bool:
    from pipelines.intake.ignored import is_ignored

    names = list(listing(folder.inbox, is_ignored))
    same, _, _ = filecmp.cmpfiles(folder.inbox, shipped("data", "examples"), names, shallow=False)
    return len(same) == len(names)


def demo(data: Data = None, reports: Annotated[bool, typer.Option(help="Also write the reports.")] = True) -> None:
    """Publish the real national history and illustrative submissions in an empty data folder."""
    folder = DataFolder.at(data)
    is_demo = (folder.root / DEMO_MARK).exists()
    in_use = Releases(folder).numbers() or any(folder.reference.glob("*"))
    if not _holds_only_examples(folder) or (in_use and not is_demo):
        raise UserError(
            f"{folder.root} already holds data, and examples must not mix with it. Give --data a new folder."
        )
    folder.create()
    (folder.root / DEMO_MARK).write_text("This folder holds illustrative data.\n", encoding="utf-8")
    shutil.copytree(shipped("data", "examples"), folder.inbox, dirs_exist_ok=True, copy_function=shutil.copyfile)
    status = _publish(folder, Settings(), strict=False)
    pages = write_release_reports(folder) if reports else []
    where = f' --data "{data}"' if data else ""
    print("\nThe national landfill series and the forest stands are real. Every submitter is illustrative. Next:")
    if pages:
        print(f"  open {pages[0]} in a browser")
    print(f'  lv-emissions sql{where} "{EXAMPLE_QUERY}"')
    print(f"  lv-emissions ui{where}")
    print(f"  open {folder.database} in any DuckDB client")
    raise typer.Exit(status)
