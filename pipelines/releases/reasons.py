"""The recalculation since the release that was handed in, with the effect of each changed factor, table and submitter.

Starting from that release, one change at a time is made and what it reaches is calculated again. So the effects add
up, and where two changes multiply, their joint effect goes to the later one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from pipelines.engine.memory import calculate
from pipelines.engine.plan import find_reached, plan
from pipelines.engine.runner import Tables
from pipelines.engine.sources import REGISTER
from pipelines.methods.inventory import INVENTORY
from pipelines.methods.inventory.tables.releases import RECALCULATION_REASONS
from pipelines.methods.kit import stack, total
from pipelines.releases.causes import State, keep_counted, read_if_there, read_state
from pipelines.releases.changed_inputs import (
    Change,
    describe_rows,
    find_unlike,
    list_factor_changes,
    list_table_changes,
    name_files,
)
from pipelines.releases.diff import compare_submissions
from pipelines.reports.tasks import name_some
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import fingerprint_program
from pipelines.tables.catalog import tables_of
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.common import EMISSIONS, NATION, SETTINGS
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.release import SAME_WITHIN
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.schema import empty, polars_schema

NATIONAL = "national_emissions"
_LINE = ["method", "entity", "category", "year"]
_CHOSEN = ("Chosen for this release", "Izvēlēts šim laidienam")
_REJECTED = ("A submission is now rejected", "Iesniegums tagad ir noraidīts")
_SUBMITTED = Change("submitted_data", "submissions", "", None, None, ("Submitters' data", "Iesniedzēju dati"))
Walk = list[tuple[Change, pl.DataFrame]]
"""Each change, and the figures once it has been made. The first are the old release's."""


def _list_figures(emissions: pl.DataFrame, national: pl.DataFrame | None) -> pl.DataFrame:
    """Add the national figures that are reported or carried, so that calculating one later shows as a difference."""
    counted = keep_counted(emissions.drop("draw", "trace", strict=False))
    if national is None:
        return counted
    borrowed = national.filter(pl.col("basis") != "calculated").drop_nulls("mass_t")
    named = borrowed.select("year", "category", "gas", "mass_t", "co2e_t", "provisional")
    return stack(counted, named.with_columns(method=pl.lit(INVENTORY.name), entity=pl.lit(NATION), memo=False))


def _list_changes(old: State, new: State, years: list[pl.DataFrame | None]) -> Iterator[Change]:
    """List them in the order in which `diff` takes its causes."""
    if old.differs(new, "submitted_data"):
        tables = replace(old, submitted_data=new.submitted_data).list_tables()
        was = old.list_tables()
        yield replace(_SUBMITTED, tables={n: tables[n] for n in new.submitted_data if not tables[n].equals(was[n])})
    if years[0] is not None and years[1] is not None and (then := years[0]["year"][0]) != (now := years[1]["year"][0]):
        reason = "A new reporting year", "Jauns pārskata gads"
        yield Change("national_tables", REPORTING_YEAR.name, "year", then, now, reason, {REPORTING_YEAR.name: years[1]})
    for name, table in tables_of(InputTable).items():
        yield from list_table_changes(
            table, old.national_tables[name], new.national_tables[name], new.submitted_data[name]
        )
    for name, seed in tables_of(Seed).items():
        if seed is not CHECK_NOTES and not old.factors[name].equals(new.factors[name]):
            yield from list_factor_changes(seed, old.factors[name], new.factors[name])
    settings, wanted = (state.list_tables()[SETTINGS.name] for state in (old, new))
    for cause, name in (("factors", "fuel_factors"), ("gwp_set", "gwp_set")):
        if (then := settings[name][0]) != (now := wanted[name][0]):
            settings = settings.with_columns(wanted[name])
            yield Change(cause, SETTINGS.name, f"{name} {then} → {now}", None, None, _CHOSEN, {SETTINGS.name: settings})


def _join(first: Change, second: Change) -> Change:
    """Take two changes as one, where the first cannot be calculated without the second."""
    names, items = (name_some(getattr(one, part) for one in (first, second)) for part in ("table_name", "item"))
    en, lv = map(name_some, zip(first.reason, second.reason, strict=True))
    return Change(second.cause, names, items, None, None, (en, lv), first.tables | second.tables)


def _make_changes(tables: Tables, changes: Sequence[Change], skip_last: bool) -> Iterator[tuple[Change, Tables | None]]:
    """Calculate again after each change, but not after the last if its figures are known."""
    waiting = None
    for listed in changes:
        change, waiting = _join(waiting, listed) if waiting else listed, None
        if skip_last and listed is changes[-1]:
            yield change, None
            return
        stale = {table.name for step in find_reached(change.tables, plan()) for table in step.outputs}
        # The reporting year changes only by a change of its own, so that no other is blamed for a new year's figures.
        kept = {name: rows for name, rows in tables.items() if name not in stale or name == REPORTING_YEAR.name}
        try:
            tables = calculate(kept | change.tables, NATIONAL)
            yield change, tables
        except UserError:
            waiting = change


def _describe_submitters(old: State, new: State, statuses: pl.DataFrame) -> dict[tuple[str, str], Change]:
    """Describe what each submitter has changed, by method and name."""
    found = defaultdict(list)
    for name, table in tables_of(InputTable).items():
        if table.entity and not table.bulk:
            gone, come = find_unlike(table, old.submitted_data[name], new.submitted_data[name])
            for entity in sorted({*gone[table.entity], *come[table.entity]}):
                own = [rows.filter(pl.col(table.entity) == entity) for rows in (gone, come)]
                item, previous, latest = describe_rows(table, *own)
                change = Change(_SUBMITTED.cause, name, item, previous, latest, name_files(own[1]))
                found[table.method, entity].append(change)
    described = {}
    for (method, entity), (change, *others) in found.items():
        for other in others:
            change = _join(change, other)
        described[method, entity] = replace(change, item=f"{entity}: {change.item}")
    for method, entity in statuses.filter(status="newly rejected").select("method", "entity").iter_rows():
        known = described.get((method, entity)) or replace(_SUBMITTED, item=f"{entity}: ")
        described[method, entity] = replace(known, previous=None, latest=None, reason=_REJECTED)
    return described


def _label(change: Change) -> dict[str, object]:
    said = {name: value for name, value in vars(change).items() if name in RECALCULATION_REASONS.names}
    return said | {"reason": change.reason[0], "reason_lv": change.reason[1]}


def _tabulate(walk: Walk, submitters: dict[tuple[str, str], Change]) -> pl.DataFrame:
    schema = polars_schema(RECALCULATION_REASONS)
    labels = {name: schema[name] for name in _label(_SUBMITTED)}
    sums = [total(figures.drop_nulls("co2e_t").select(*_LINE, "co2e_t"), _LINE, "co2e_t") for _, figures in walk]
    parts = [empty(RECALCULATION_REASONS)]
    for (change, _), before, after in zip(walk[1:], sums, sums[1:], strict=False):
        was, now = pl.col("co2e_t").fill_null(0), pl.col("co2e_t_right").fill_null(0)
        moved = (
            before.join(after, on=_LINE, how="full", coalesce=True, nulls_equal=True)
            .filter((now - was).abs() > SAME_WITHIN * pl.max_horizontal(was.abs(), now.abs()))
            .with_columns(change_co2e_t=now - was)
        )
        whose = moved.select("method", "entity").unique()
        # Figures of somebody who has changed nothing, such as the nation's, have moved through others' data.
        others = next(iter(submitters.values())) if len(submitters) == 1 else change
        by = [submitters.get(one, others) if change.cause == _SUBMITTED.cause else change for one in whose.iter_rows()]
        named = whose.hstack(pl.DataFrame([*map(_label, by)], schema=labels))
        parts.append(moved.join(named, on=["method", "entity"]))
    key = [name for name in RECALCULATION_REASONS.names if name != "change_co2e_t"]
    rows = total(stack(*parts), key, "change_co2e_t").select(RECALCULATION_REASONS.names).cast(schema)
    return rows.filter(pl.col("change_co2e_t") != 0).sort("category", "year", "method", "table_name", "item")


def find_reasons(old: Release, new: Release) -> tuple[Walk, pl.DataFrame]:
    """Return the way from one release's figures to the other's, and the rows of `recalculation_reasons`."""
    nations = [read_if_there(release, NATIONAL) for release in (old, new)]

    def list_figures(emissions: pl.DataFrame | None, national: pl.DataFrame | None) -> pl.DataFrame:
        assert emissions is not None
        return _list_figures(emissions, None if nations[-1] is None else national)

    first, last = (list_figures(read_if_there(one, EMISSIONS.name), nations[at]) for at, one in enumerate((old, new)))
    versions = " → ".join(dict.fromkeys(release.snapshot.code_version for release in (old, new)))
    code = Change("code", "program", versions, None, None, ("A new version of the method", "Jauna metodes versija"))
    if first.equals(last):
        return [(code, first), (code, last)], empty(RECALCULATION_REASONS)
    # The register takes long to read and calculate, so it is left out where the figures that rest on it are the same.
    of_register = pl.col("method") == REGISTER.method
    with_register = not (unmoved := first.filter(of_register)).equals(last.filter(of_register))
    with TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        was, now = (read_state(one.folder, one, one.snapshot.inbox, Path(cache), with_register) for one in (old, new))
    years = [read_if_there(release, REPORTING_YEAR.name) for release in (old, new)]
    year = years[0] if years[0] is not None else years[1]
    start = was.list_tables() | ({} if year is None else {REPORTING_YEAR.name: year})
    changes = [*_list_changes(was, now, years)]
    # Figures that today's program made need no second calculation. Any others may differ through the program itself.
    if old.snapshot.program != fingerprint_program():
        changes.insert(0, code)
    walk = [(code, first)]
    for change, tables in _make_changes(start, changes, skip_last=new.snapshot.program == fingerprint_program()):
        figures = last if tables is None else list_figures(tables[EMISSIONS.name], tables[NATIONAL])
        walk.append((change, figures if with_register else stack(figures.filter(~of_register), unmoved)))
    walk.append((code, last))
    return walk, _tabulate(walk, _describe_submitters(was, now, compare_submissions(old, new)))
