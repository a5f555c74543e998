"""`releases`: list, label, verify, rebuild and prune."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Annotated

import typer

from pipelines.cli.options import Data, Format
from pipelines.cli.output import print_rows
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.resources.turns import wait_for_turn

app = typer.Typer(help="List, label, verify, rebuild and prune releases.", invoke_without_command=True)


def _open_releases(context: typer.Context, data: Data) -> Releases:
    """Open the folder's releases. --data may stand before the subcommand or after it."""
    releases = Releases(DataFolder.at(data or context.obj))
    releases.path()
    return releases


@contextmanager
def _hold_off_publishing(releases: Releases) -> Iterator[None]:
    """Hold off publishing and pruning, which could look like damage. A user who may only read goes without."""
    with ExitStack() as stack:
        with suppress(OSError):
            stack.enter_context(releases.folder.lock())
        yield


@app.callback()
def show(context: typer.Context, data: Data = None, style: Format = "table") -> None:
    """List, label, verify, rebuild and prune releases."""
    context.obj = data
    if context.invoked_subcommand is None:
        rows = [
            (
                r.number,
                r.created_at,
                r.label,
                r.snapshot.settings.gwp_set,
                len(r.snapshot.inbox),
                r.snapshot.code_version,
            )
            for r in Releases(DataFolder.at(data)).all()
        ]
        print_rows(["release", "created_at", "label", "gwp_set", "files", "code_version"], rows, style)


@app.command()
def label(
    context: typer.Context,
    number: int,
    text: Annotated[str, typer.Argument(help='For example "Reported 2026". An empty text removes the label.')],
    data: Data = None,
) -> None:
    """Label a release. A labelled release is never pruned."""
    releases = _open_releases(context, data)
    with releases.folder.lock():
        releases.set_label(number, text)
    print(f"Release {number} is labelled: {text}" if text.strip() else f"Release {number} has no label now.")


@app.command()
def verify(context: typer.Context, data: Data = None) -> None:
    """Hold every release and stored input to its checksum. Changes nothing, and exits 1 on damage."""
    from pipelines.resources.verification import find_damage

    releases = _open_releases(context, data)
    with _hold_off_publishing(releases):
        damage = list(find_damage(releases.folder))
    for path, remedy in damage:
        print(f"{'damaged' if path.exists() else 'missing'}: {path.relative_to(releases.folder.root)}\n    {remedy}")
    if damage:
        raise typer.Exit(1)
    every = releases.all()
    files = set().union(*(release.snapshot.checksums for release in every))
    print(f"No damage (releases: {len(every)}, stored files: {len(files)}).")
    if earlier := [str(release.number) for release in every if not release.sha256]:
        print(f"Published without a checksum, so checked by reading every table: release {', '.join(earlier)}.")


@app.command()
def rebuild(context: typer.Context, number: int, data: Data = None) -> None:
    """Make a release again from its stored inputs. Exits 1 if a figure differs, and mends damage if none does."""
    from pipelines.releases import rebuild as engine

    releases = _open_releases(context, data)
    changes = engine.list_changes_since(releases.get(number).snapshot)
    print(f"Since release {number}: {'; '.join(changes) or 'the code and its libraries are the same'}.", flush=True)
    outcome = engine.rebuild(releases.folder, number)
    if not outcome.differences:
        print(f"Every figure of release {number} agrees ({outcome.compared} tables).")
        if outcome.mended:
            print("It was damaged, and has been mended.")
        return
    print_rows(["table", "difference"], [*outcome.differences.items()])
    print(f"Release {number} differs from its rebuild in {len(outcome.differences)} of {outcome.compared} tables.")
    if outcome.was_damaged:
        print("It is damaged, and has not been mended. Restore its folder from a backup.")
    if changes:
        print("To prove it, rebuild it with the versions that made it.")
    raise typer.Exit(1)


@app.command()
def prune(
    context: typer.Context,
    keep: Annotated[int, typer.Option(min=1, help="How many of the latest releases to keep.")] = 5,
    data: Data = None,
) -> None:
    """Delete old unlabelled releases, with their reports, their runs and the stored files that only they used."""
    import dagster as dg

    from pipelines.assets import pruning
    from pipelines.resources.dagster_home import prepare_dagster_home, share_with_group

    releases = _open_releases(context, data)
    home = prepare_dagster_home(releases.folder)
    with wait_for_turn(releases.folder, "run"), dg.DagsterInstance.local_temp(str(home)) as instance:
        removed = pruning.prune(releases.folder, instance, keep)
    share_with_group(home)
    print(f"Removed: {', '.join(map(str, removed)) or 'none'}. Kept: {', '.join(map(str, releases.numbers()))}.")
