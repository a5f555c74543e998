"""What every report rests on: its release, its factors and their sources, and its stand-ins and defaults."""

from collections.abc import Iterator, Sequence

from pipelines.reports.composer import Composer, where
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.factors import (
    list_provisional_factors,
    name_of,
    show_factor_keys,
    show_factors_by_name,
    unit_text,
    value_text,
)
from pipelines.reports.method_report import find_report
from pipelines.reports.notes import read_values, word_note
from pipelines.reports.numbers import written
from pipelines.reports.reader import Row
from pipelines.reports.totals import factors_without_range
from pipelines.tables.common import FACTORS, PROVENANCE, WARMING_POTENTIALS
from pipelines.tables.model import Option
from pipelines.tables.notes import DEFAULT_VALUE, PROVISIONAL_FACTOR
from pipelines.tables.release import RELEASE

_FUEL_FACTORS = RELEASE.column("fuel_factors").but(
    options=(
        Option("ipcc", "IPCC defaults", "IPCC noklusētie"),
        Option("national", "National", "Nacionālie"),
        Option("laboratory", "Laboratory", "Laboratorijas"),
    )
)
_DRAFT = ("Unpublished draft", "Nepublicēts melnraksts")


def stamp(c: Composer) -> str:
    release = c.rows(RELEASE)[0]
    year, month, day = release["created_at"][:10].split("-")
    number, gwp = release["number"], release["gwp_set"].upper()
    en, lv = (f"Release {number}", f"{number}. laidiens") if number else _DRAFT
    return c.say(
        f"{en} of {year}-{month}-{day} · Warming potentials: IPCC {gwp}",
        f"{lv}, {day}.{month}.{year}. · Globālās sasilšanas potenciāli: IPCC {gwp}",
    )


def release_facts(c: Composer) -> Iterator[Block]:
    release = c.rows(RELEASE)[0]
    potentials = (
        f"{gas} {written(row['gwp'], c.language)}"
        for gas in ("CH4", "N2O")
        for row in c.rows_if_any(WARMING_POTENTIALS, chosen=True, gas=gas)
    )
    facts = {
        "number": str(release["number"] or c.say(*_DRAFT)),
        "created_at": release["created_at"][:19].replace("T", " ") + " UTC",
        "gwp_set": "; ".join([f"IPCC {release['gwp_set'].upper()}", *potentials]),
        "fuel_factors": c.name(_FUEL_FACTORS, release["fuel_factors"]),
    }
    if not release["number"]:
        del facts["created_at"]
    yield Grid(c.label(RELEASE), (), [[Cell(c.label(RELEASE.column(name))), Cell(v)] for name, v in facts.items()])


def program(c: Composer) -> Iterator[Block]:
    """Name the program's version, for the appendix."""
    yield Note(f"{c.label(RELEASE.column('code_version'))}: lv-emissions {c.rows(RELEASE)[0]['code_version']}")


def _read_provenance(c: Composer, method: str, entity: str, sources: Sequence[str] | None = None) -> list[Row]:
    # The pattern also takes a note's code and values, which an older release lacks.
    distinct = """
        select distinct kind, table_name, factor, columns('^note'), file from provenance
        where method = ? and entity = ? and coalesce(list_contains(?::varchar[], source), true)
            and not list_contains(?::varchar[], scenario)
        order by all
    """
    return c.query([PROVENANCE], distinct, method, entity, sources, [*find_report(method).reported_apart(c)])


def _find_cited(c: Composer, entries: Sequence[Row]) -> list[Row]:
    keys = ((entry["table_name"], entry["factor"]) for entry in where(entries, "kind", "factor"))
    return [row for table, factor in keys for row in c.rows(FACTORS, table_name=table, factor=factor)]


def list_reasons(c: Composer, method: str, entries: Sequence[Row]) -> list[str]:
    """List why the figures with these rows of `provenance` are provisional."""
    cited = _find_cited(c, entries)
    of_factors = {PROVISIONAL_FACTOR.text.format(table=row["table_name"], **row) for row in cited}
    notes = (entry for entry in where(entries, "kind", "provisional") if entry["note"] not in of_factors)
    return [*dict.fromkeys([*(word_note(c, method, entry) for entry in notes), *list_provisional_factors(c, cited)])]


def rests_on(c: Composer, method: str, entity: str, sources: Sequence[str] | None = None) -> Iterator[Block]:
    entries = _read_provenance(c, method, entity, sources)
    cited = _find_cited(c, entries)
    reasons = list_reasons(c, method, entries)
    yield _make_list(c.say("Why figures are provisional", "Kāpēc skaitļi ir provizoriski"), reasons)
    defaults = [line for entry in where(entries, "kind", "default") for line in _word_default(c, method, entry, cited)]
    yield _make_list(c.say("Defaults that were applied", "Izmantotās noklusētās vērtības"), sorted(defaults))
    files = sorted({entry["file"] for entry in where(entries, "kind", "input") if entry["file"]})
    yield _make_list(c.say("Input files", "Ievaddatu faili"), ["; ".join(files)] if files else [])
    yield from show_factors_by_name(c, cited)


def keys_and_status(c: Composer, method: str, entity: str) -> Iterator[Block]:
    cited = _find_cited(c, _read_provenance(c, method, entity))
    yield from show_factor_keys(c, cited, factors_without_range(c, method, entity))


def _word_default(c: Composer, method: str, entry: Row, cited: Sequence[Row]) -> list[str]:
    """Word a default. A default from a seed is also a cited factor, whose key says which animal or fuel it is for."""
    given = read_values(entry) if entry.get("note_code") == DEFAULT_VALUE.code else {}
    factors = [
        row
        for row in cited
        if row["factor"].rpartition(" ")[2] == given.get("field") and row["value"] == float(given["value"])
    ]
    lines = [f"{name_of(c, row)}: {value_text(c, row)} {unit_text(c, row)}".rstrip() for row in factors]
    return lines or [word_note(c, method, entry)]


def _make_list(title: str, lines: Sequence[str]) -> Grid:
    return Grid(title, (), [[Cell(line)] for line in dict.fromkeys(lines)])
