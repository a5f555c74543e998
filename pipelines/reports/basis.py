"""What every report rests on: its release, its factors and their sources, and its stand-ins and defaults."""

import re
from collections.abc import Iterator, Sequence

from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.notes import in_latvian
from pipelines.reports.numbers import written
from pipelines.reports.reader import Row
from pipelines.reports.totals import factors_without_range, table_label
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import FACTORS, PROVENANCE, WARMING_POTENTIALS
from pipelines.tables.model import PROVISIONAL_STATUSES, STATUSES, InputTable, Option, Table
from pipelines.tables.release import RELEASE
from pipelines.tables.waste.results import NATIONAL

STATUS = FACTORS.column("status").but(options=STATUSES)
_FUEL_FACTORS = RELEASE.column("fuel_factors").but(
    options=(
        Option("ipcc", "IPCC defaults", "IPCC noklusētie"),
        Option("national", "National", "Nacionālie"),
        Option("laboratory", "Laboratory", "Laboratorijas"),
    )
)
_FACTORS_IN_A_ROW = 20
_DOUBTFUL_FACTOR = re.compile(rf"\w+: .* is ({'|'.join(PROVISIONAL_STATUSES)})")


def stamp(c: Composer) -> str:
    release = c.rows(RELEASE)[0]
    year, month, day = release["created_at"][:10].split("-")
    number, gwp = release["number"], release["gwp_set"].upper()
    return c.say(
        f"Release {number} of {year}-{month}-{day} · Warming potentials: IPCC {gwp}",
        f"{number}. laidiens, {day}.{month}.{year}. · Globālās sasilšanas potenciāli: IPCC {gwp}",
    )


def release_facts(c: Composer) -> Iterator[Block]:
    release = c.rows(RELEASE)[0]
    potentials = (
        f"{gas} {written(row['gwp'], c.language)}"
        for gas in ("CH4", "N2O")
        for row in c.rows_if_any(WARMING_POTENTIALS, chosen=True, gas=gas)
    )
    facts = {
        "number": str(release["number"]),
        "created_at": release["created_at"][:19].replace("T", " ") + " UTC",
        "gwp_set": "; ".join([f"IPCC {release['gwp_set'].upper()}", *potentials]),
        "fuel_factors": c.name(_FUEL_FACTORS, release["fuel_factors"]),
        "code_version": f"lv-emissions {release['code_version']}",
    }
    yield Grid(c.label(RELEASE), (), [[Cell(c.label(RELEASE.column(name))), Cell(v)] for name, v in facts.items()])


def _provenance(c: Composer, method: str, entity: str) -> list[Row]:
    distinct = """
        select distinct kind, table_name, factor, note, file from provenance
        where method = ? and entity = ? order by all
    """
    return c.query([PROVENANCE], distinct, method, entity)


def rests_on(c: Composer, method: str, entity: str) -> Iterator[Block]:
    entries = grouped(_provenance(c, method, entity), lambda row: row["kind"])
    cited = [
        factor
        for entry in entries.get("factor", ())
        for factor in c.rows(FACTORS, table_name=entry["table_name"], factor=entry["factor"])
    ]
    doubts = [
        _note(c, method, e["note"]) for e in entries.get("provisional", ()) if not _DOUBTFUL_FACTOR.fullmatch(e["note"])
    ]
    doubts += [
        f"{table_label(c, row['table_name'])}, {row['factor']}: {c.name(STATUS, row['status']).lower()}"
        for row in cited
        if row["status"] in PROVISIONAL_STATUSES
    ]
    yield from _listed(c.say("Why figures are provisional", "Kāpēc skaitļi ir provizoriski"), doubts)
    defaults = [_note(c, method, entry["note"]) for entry in entries.get("default", ())]
    yield from _listed(c.say("Defaults that were applied", "Izmantotās noklusētās vērtības"), defaults)
    files = sorted({entry["file"] for entry in entries.get("input", ()) if entry["file"]})
    yield from _listed(c.say("Input files", "Ievaddatu faili"), ["; ".join(files)] if files else [])
    yield from _factors(c, cited, factors_without_range(c, method, entity))


def _factors(c: Composer, cited: Sequence[Row], fixed: set[tuple[str, str]]) -> Iterator[Block]:
    def stated(row: Row) -> str:
        mark = "†" if (row["table_name"], row["factor"]) in fixed else ""
        if row["value"] is None:
            return row["factor"] + mark
        unit = "" if row["unit"].startswith(("none", "fraction")) else f" {c.unit(row['unit'])}"
        return f"{row['factor']} = {written(row['value'], c.language)}{unit}{mark}"

    by_source = grouped(cited, lambda row: (table_label(c, row["table_name"]), _citation(row), row["status"]))
    rows = [
        Row(
            source=source,
            status=status,
            factor=f"{table}: " + "; ".join(map(stated, same[at : at + _FACTORS_IN_A_ROW])),
        )
        for (table, source, status), same in by_source.items()
        for at in range(0, len(same), _FACTORS_IN_A_ROW)
    ]
    title = c.say("Factors and their sources", "Koeficienti un to avoti (apzīmējumi un atsauces angliski)")
    yield c.grid(FACTORS, rows, "source", "factor", STATUS, title=title)
    if fixed:
        yield Note(
            c.say("† No range is known: held fixed in the draws.", "† Intervāls nav zināms: izlozēs nav mainīts.")
        )


def sources_of(c: Composer, title: str, tables: Sequence[Table]) -> Iterator[Block]:
    """The citations in whole tables of factors."""
    cited = {(_citation(row), row["status"]) for table in tables for row in c.rows(table)}
    rows = [Row(source=source, status=status) for source, status in sorted(cited)]
    yield c.grid(FACTORS, rows, "source", STATUS, title=title)


def _citation(row: Row) -> str:
    return row["source"] if row["origin"] == "seed" else f"{row['source']} [{row['origin']}]"


def _note(c: Composer, method: str, note: str) -> str:
    """A note may begin with a column's name, which its reader knows by the label on the form."""
    note = note.replace(".0 is used", " is used")
    name, _, rest = note.partition(" was not given")
    inputs = (table for table in tables_of(InputTable).values() if method in (table.method, NATIONAL))
    for table in inputs if rest else ():
        if name in table.names:
            note = f"“{c.head(table.column(name))}” was not given{rest}"
            break
    return c.say(note, in_latvian(note))


def _listed(title: str, lines: Sequence[str]) -> Iterator[Grid]:
    yield Grid(title, (), [[Cell(line)] for line in dict.fromkeys(lines)])
