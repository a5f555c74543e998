"""`run` and `demo`: publish a release and say how it went."""

import filecmp
import shutil
from dataclasses import asdict
from typing import Annotated, Any

import typer

from pipelines.cli.options import PARTLY_REJECTED, Data
from pipelines.cli.output import SHOWN_WARNINGS, print_problems, print_rows, say
from pipelines.cli.query import ask
from pipelines.resources.data_folder import DEMO_MARK, DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import list_sizes_and_dates
from pipelines.tables.check_notes import Notes
from pipelines.tables.errors import UserError
from pipelines.tables.settings import FuelFactors, GwpSet, Settings
from pipelines.tables.shipped import shipped

SUMMARY = """
select method, count(distinct entity) filter (accepted) as entities,
    count(*) filter (accepted) as accepted, count(*) filter (not accepted) as rejected
from submissions group by method order by method
"""
SLIPS = f"""
from inventory_checks where outcome = 'flagged' and check_name in ('jump', 'workbook_differs')
order by year desc, category, item limit {SHOWN_WARNINGS}
"""
SLIP_REMEDIES = {
    "jump": "That is far from the year beside it. Correct it, or explain it: see `lv-emissions status`.",
    "workbook_differs": "The table wins over the latest workbook. Update it, or explain it: see `lv-emissions status`.",
}
FLAGS = {"gwp_set": "--gwp", "fuel_factors": "--fuel-factors", "draws": "--draws", "seed": "--seed", "year": "--year"}
EXAMPLE_QUERY = "select entity, year, co2e_t from emission_totals where method = 'waste' and scenario = 'actual'"


def _publish(folder: DataFolder, settings: Settings, strict: bool, reports: bool | None) -> int:
    from pipelines.assets import launch
    from pipelines.cli.progress import show_progress_bar

    with show_progress_bar():
        release, is_new = launch.run(folder, settings, strict, reports)
    return _summarise(release, is_new)


def _say_what_differs(folder: DataFolder, settings: Settings) -> None:
    if latest := Releases(folder).latest():
        before = asdict(latest.snapshot.settings)
        changed = [(FLAGS[name], before[name], now) for name, now in asdict(settings).items() if now != before[name]]
        if changed:
            were, are = (
                " ".join(f"no {one[0]}" if one[side] is None else f"{one[0]} {one[side]}" for one in changed)
                for side in (1, 2)
            )
            say(f"warning: The settings differ from release {latest.number}'s. It had {were}, and this run has {are}.")


def _ask_for_records(release: Release, query: str) -> list[dict[str, Any]]:
    columns, rows = ask(release, query)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _summarise(release: Release, new: bool) -> int:
    from pipelines.releases.status.nation import word_flag

    notes = Notes(_ask_for_records(release, "from check_notes"))
    problems = [row for row in _ask_for_records(release, "from problems") if not notes.find_for_warning(row)]
    print_problems(problems)
    for flag in _ask_for_records(release, SLIPS):
        say(f"flagged: {word_flag(flag)}\n    {SLIP_REMEDIES[flag['check_name']]}")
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
    year: Annotated[
        int | None, typer.Option(help="The reporting year.", show_default="the year that most submitters last reported")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Publish nothing if anything is rejected.")] = False,
    reports: Annotated[
        bool | None, typer.Option(help="Also refresh reports/latest/.", show_default="if it is there already")
    ] = None,
) -> None:
    """Read the inbox and publish a release. Exits 0 if all is accepted, 3 if some is not, 1 if nothing is published."""
    folder = DataFolder.at(data)
    if not folder.inbox.is_dir() and not Releases(folder).numbers():
        say(f"There was no inbox, so only the national stand-in is calculated. Put your files in {folder.inbox}")
    if folder.is_demo and not _holds_only_examples(folder):
        say(f"warning: {folder.root} is a demo folder with other files added. Keep real data in a folder of its own.")
    settings = Settings(gwp, fuel_factors, draws, seed if draws else 0, year)
    _say_what_differs(folder, settings)
    raise typer.Exit(_publish(folder, settings, strict, reports))


def _holds_only_examples(folder: DataFolder) -> bool:
    from pipelines.intake.ignored import is_ignored

    names = list(list_sizes_and_dates(folder.inbox, is_ignored))
    same, _, _ = filecmp.cmpfiles(folder.inbox, shipped("data", "examples"), names, shallow=False)
    return len(same) == len(names)


def demo(data: Data = None, reports: Annotated[bool, typer.Option(help="Also write the reports.")] = True) -> None:
    """Publish the real national history and illustrative submissions in an empty data folder."""
    from pipelines.releases.latest_reports import keep_with_release

    folder = DataFolder.at(data)
    in_use = Releases(folder).numbers() or any(folder.reference.glob("*"))
    if not _holds_only_examples(folder) or (in_use and not folder.is_demo):
        raise UserError(
            f"{folder.root} already holds data, and examples must not mix with it. Give --data a new folder."
        )
    folder.create()
    (folder.root / DEMO_MARK).write_text("This folder holds illustrative data.\n", encoding="utf-8")
    shutil.copytree(shipped("data", "examples"), folder.inbox, dirs_exist_ok=True, copy_function=shutil.copyfile)
    status = _publish(folder, Settings(), strict=False, reports=reports)
    where = f' --data "{data}"' if data else ""
    print("\nThe national series and the forest stands are real. Every submitter is illustrative. Next:")
    if reports:
        print(f"  open {keep_with_release(folder)} in a browser")
    print(f'  lv-emissions sql{where} "{EXAMPLE_QUERY}"')
    print(f"  lv-emissions ui{where}")
    print(f"  open {folder.database} in any DuckDB client")
    raise typer.Exit(status)
