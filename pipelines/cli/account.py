"""`diff` and `explain`: why a figure is what it is."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from pipelines.cli.names import match_name
from pipelines.cli.options import Data, Format, ReleaseNumber
from pipelines.cli.output import print_rows, say
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.tables.errors import UserError

if TYPE_CHECKING:
    import polars as pl

ENTITIES = "select entity from provenance union select entity from submissions"
METHODS = "select method from emissions union select method from submissions"


def _find_meant(name: str | None, what: str, listing: str, *releases: Release) -> str | None:
    from pipelines.cli.query import ask

    if name is None:
        return None
    return match_name(name, sorted({found for one in releases for (found,) in ask(one, listing)[1]}), what, listing)


def _choose_pair(releases: Releases, old: int | None, new: int | None, reported: bool) -> tuple[Release, Release]:
    from pipelines.releases.handed_in import NONE_LABELLED, find_handed_in

    if reported:
        if new is not None:
            raise UserError("--reported chooses the old release itself. Give at most one number: the new release's.")
        after = releases.checked(old)
        if (handed_in := find_handed_in(after)) is None:
            raise UserError(NONE_LABELLED)
        return handed_in, after
    after = releases.checked(new)
    if old is None and (old := releases.before(after.number)) is None:
        raise UserError("There is only one release, so there is nothing to compare it with.")
    return releases.checked(old), after


def _print_changes(rows: "pl.DataFrame", old: Release, new: Release, is_filtered: bool) -> None:
    from pipelines.releases.diff import PARTS
    from pipelines.reports.explanation import list_co2e_notes

    if rows.is_empty():
        which = " that passes these filters" if is_filtered else ""
        print(f"No emission figure{which} differs between release {old.number} and release {new.number}.")
        return
    print(f"Release {old.number} to release {new.number}, in tonnes")
    unused = [part for part in PARTS if not (rows[part] != 0).any()]
    rows = rows.drop(*unused, "previous_release", "release", strict=False)
    print_rows(rows.columns, rows.rows())
    for note in list_co2e_notes(rows["method"]):
        print(note)


def _print_reasons(reasons: "pl.DataFrame") -> None:
    from pipelines.methods.kit import total

    sums = total(reasons, ["table_name", "item", "previous", "latest", "reason", "method"], "change_co2e_t")
    print("\nWhy, summed over the years and categories. Each of those is in `recalculation_reasons`.")
    print_rows(sums.columns, sums.rows())


def diff(
    old: Annotated[int | None, typer.Argument(show_default="the last but one")] = None,
    new: Annotated[int | None, typer.Argument(show_default="the latest")] = None,
    data: Data = None,
    style: Format = "table",
    entity: Annotated[str | None, typer.Option(help="One organisation, project or farm only, or Latvia.")] = None,
    method: Annotated[str | None, typer.Option(help="One method only, such as waste.")] = None,
    min_tonnes: Annotated[float, typer.Option(min=0, help="Only changes of at least so many tonnes.")] = 0,
    min_percent: Annotated[
        float, typer.Option(min=0, help="Only changes of at least this share of the old figure.")
    ] = 0,
    by: Annotated[
        Literal["source", "category"] | None,
        typer.Option(help="`category` sums entities, by category, gas and year.", show_default="source"),
    ] = None,
    reported: Annotated[
        bool, typer.Option("--reported", help="Compare with the latest labelled release, by category and with reasons.")
    ] = False,
) -> None:
    """Show each figure that differs between two releases, split by cause."""
    from pipelines.releases import diff as engine
    from pipelines.releases.recalculations import list_recalculations, recalculate_reported, recall_reported

    def announce_step(cause: str) -> None:
        say(f"Recalculating for {cause.replace('_', ' ')}")

    folder = DataFolder.at(data)
    pair = _choose_pair(Releases(folder), old, new, reported)
    entity, method = _find_meant(entity, "entity", ENTITIES, *pair), _find_meant(method, "method", METHODS, *pair)
    reasons = None
    if reported and by != "source":
        rows, reasons = (recalculate_reported(*pair, entity) if entity else recall_reported(*pair)).values()
    elif by == "category":
        rows = list_recalculations(folder, *pair, announce_step, entity)
    else:
        rows = engine.diff(folder, *pair, announce_step)
        rows = rows.filter(entity=entity) if entity else rows
    rows = engine.keep_at_least(rows.filter(method=method) if method else rows, min_tonnes, min_percent)
    if style == "table":
        _print_changes(rows, *pair, is_filtered=any((entity, method, min_tonnes, min_percent)))
        if reasons is not None and reasons.height and entity is None:
            _print_reasons(reasons.filter(method=method) if method else reasons)
    else:
        print_rows(rows.columns, rows.rows(), style)


def explain(
    entity: Annotated[str, typer.Argument(help="An organisation, project, farm, fuel or producer, or Latvia.")],
    year: Annotated[int | None, typer.Option(help="One year only.")] = None,
    source: Annotated[str | None, typer.Option(help="One emission source only, such as landfill.")] = None,
    data: Data = None,
    release: ReleaseNumber = None,
    summary: Annotated[bool, typer.Option("--summary", help="One screen: totals, main sources and doubts.")] = False,
) -> None:
    """Show the equations, input lines, factors and defaults behind an entity's figures."""
    from pipelines.reports import explanation, explanation_summary
    from pipelines.reports.reader import Reader
    from pipelines.resources.database import open_read_only

    account = explanation_summary.summarise if summary else explanation.explain
    with open_read_only(Releases(DataFolder.at(data)).checked(release).database) as db:
        known = [name for (name,) in db.execute(ENTITIES).fetchall()]
        for line in account(Reader(db), match_name(entity, known, "entity", ENTITIES), year, source):
            print(line)
