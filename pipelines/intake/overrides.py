"""Checking a reference file's rows against the seed that they override."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import polars as pl

from pipelines.intake.answers import Answers
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.values import FIGURES
from pipelines.intake.confirmations import find_note_faults
from pipelines.intake.contract import InputFile, Record, Unreadable
from pipelines.intake.folding import fold, nearest
from pipelines.intake.inbox import parse_file
from pipelines.intake.layout.recognition import Recogniser, unit_partner
from pipelines.intake.ledger.lines import LOAD, Findings
from pipelines.intake.problems import Problem, cell_of, quoted, report
from pipelines.intake.ranges import NATION, NO_UNIT
from pipelines.intake.submissions import reconcile
from pipelines.tables.catalog import tables_of
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.model import CodeList, InputTable, Seed
from pipelines.tables.reading import MEANINGS, READING_WORDS

_RANGE = ("lower", "upper")


def overridden(
    seed: Seed, files: Sequence[InputFile], tables: Mapping[str, pl.DataFrame], problems: list[Problem]
) -> pl.DataFrame:
    """The seed's rows, each replaced by the reference row with its key, and then the rows with new keys."""
    vocabulary = Vocabulary(tables)
    table = InputTable(
        seed.name, seed.en, seed.lv, seed.doc, seed.columns, method=seed.method, key=seed.key, verbatim=seed.open_ended
    )
    shipped = tables[seed.name].to_dicts()
    rows = {tuple(row[name] for name in seed.key): row for row in shipped}
    originals, records = dict(rows), []
    for file in files:
        parsed, _ = parse_file(replace(file, name=f"reference/{file.name}"), Recogniser([table], vocabulary))
        problems += parsed["problems"]
        for record in parsed["records"].get(seed.name, ()):
            faults = list(
                _answer_faults(seed, record, vocabulary)
                if seed.open_ended
                else _respell_key(seed, record, shipped, vocabulary)
            )
            if not faults and not seed.open_ended:
                original = originals.get(tuple(record[name] for name in seed.key))
                faults = list(_check(seed, record, [original] if original else _alike(seed, record, shipped)))
            problems += [_problem(record, name, fault) for name, fault in faults]
            records += [] if faults else [record]
    findings = Findings(Answers(vocabulary))
    kept = reconcile(table, records, findings)
    problems += [found for found in findings.problems if found["severity"] == "error"]
    for record in sorted(kept, key=lambda record: repr([record[name] for name in seed.key])):
        key = tuple(record[name] for name in seed.key)
        # A column that the file leaves out keeps its shipped value, but a range belongs to the value that it had.
        given = {name: record[name] for name in seed.names if cell_of(record, name) or name in _RANGE}
        rows[key] = record | rows.get(key, {}) | given | {"origin": record["file"]}
    schema = tables[seed.name].schema
    return pl.DataFrame({name: [row[name] for row in rows.values()] for name in schema}, schema=schema)


def _problem(record: Record, name: str, fault: Unreadable) -> Problem:
    where = {key: record[key] for key in ("file", "sheet", "line")}
    return report(fault, field=name, cell=cell_of(record, name), **where)


def _respell_key(
    seed: Seed, record: Record, shipped: list[Record], vocabulary: Vocabulary
) -> Iterator[tuple[str, Unreadable]]:
    """A mistyped key would add a row that nothing uses, and leave the old value in force."""
    for name in seed.key:
        text = record[name]
        if seed.column(name).kind != "text" or text is None:
            continue
        spellings = {row[name] for row in shipped if row[name]}
        known = {fold(spelling): spelling for spelling in sorted(spellings)}
        padded = fold(text).zfill(6) if fold(text).isdigit() else ""
        if text in spellings:
            continue
        if spelling := known.get(fold(text)) or known.get(padded):
            record[name] = spelling
        elif not isinstance(seed, CodeList) and (name == "parameter" or not _is_code(text, vocabulary)):
            close = ", ".join(nearest(text, known, cutoff=0))
            en = f"{quoted(text)} is not a {name} of {seed.name}. The nearest are: {close}."
            yield (
                name,
                Unreadable(
                    en, f"{quoted(text)} nav tabulā {seed.name}. Tuvākie ir: {close}.", code="override_key_unknown"
                ),
            )


def _answer_faults(seed: Seed, record: Record, vocabulary: Vocabulary) -> Iterator[tuple[str, Unreadable]]:
    """A mistyped answer would answer nothing."""
    if seed is CHECK_NOTES:
        yield from find_note_faults(record)
        return
    tables = tables_of(InputTable)
    columns = [column for table in tables.values() for column in table.columns]
    codes = {one.code for column in columns if column.kind == "code" for one in vocabulary.codes(column).options}
    valid: dict[str, Collection[str]] = {"tables": tables, "input_table": tables, "item": {*codes, NATION, LOAD}}
    if seed is READING_WORDS:
        part, names = record["part"], {column.name for column in columns}
        valid["means"] = {*MEANINGS[part], *{"column": names, "value": codes, "hint": codes}.get(part, ())}
    elif table := tables.get(record["input_table"]):
        figures = {one.name: one for one in table.columns if one.kind in FIGURES}
        valid["input_column"] = figures
        if column := figures.get(record["input_column"]):
            valid["unit"] = (
                {base for _, base in vocabulary.sizes.values()}
                if unit_partner(table, column)
                else [column.unit or NO_UNIT]
            )
    for name, known in valid.items():
        # A column's name may have a unit after it.
        text = record.get(name) or ""
        for one in text.partition(" (")[0].split("|") if text and text not in known else ():
            if one not in known:
                close = ", ".join(nearest(one, {fold(code): code for code in sorted(known)}, cutoff=0))
                en = f"{quoted(one)} is not known here. The nearest are: {close}."
                yield (
                    name,
                    Unreadable(en, f"{quoted(one)} šeit nav zināms. Tuvākie ir: {close}.", code="answer_value_unknown"),
                )


def _is_code(text: str, vocabulary: Vocabulary) -> bool:
    return any(option.code == text for options in vocabulary.lists.values() for option in options)


def _alike(seed: Seed, record: Record, shipped: list[Record]) -> list[Record]:
    """The shipped rows that a row with a new key must resemble."""
    return [row for row in shipped if "parameter" not in seed.names or row["parameter"] == record["parameter"]]


def _check(seed: Seed, record: Record, models: list[Record]) -> Iterator[tuple[str, Unreadable]]:
    units = {"".join(row["unit"].split()): row["unit"] for row in models}
    if units and (unit := units.get("".join(record["unit"].split()))) is None:
        wanted = " / ".join(sorted(units.values()))
        en = f"The unit is {quoted(record['unit'])}, but the method needs {wanted}. Convert the value and the unit."
        yield (
            "unit",
            Unreadable(
                en,
                f"Vienība ir {quoted(record['unit'])}, bet vajag {wanted}. Pārrēķiniet vērtību.",
                code="override_unit_differs",
            ),
        )
        return
    record["unit"] = unit if units else record["unit"]
    if "value" not in seed.names:
        return
    values = [row[name] for row in models for name in ("value", *_RANGE) if row.get(name) is not None]
    ceiling = 100 if record["unit"].startswith("%") else 1 if record["unit"].startswith("fraction") else None
    for name in ("value", *_RANGE):
        if (number := record.get(name)) is None:
            continue
        if number < 0 <= min(values, default=0):
            yield (
                name,
                Unreadable(
                    f"The {name} cannot be negative. Correct it.",
                    "Vērtība nevar būt negatīva.",
                    code="override_negative",
                ),
            )
        elif ceiling and number > ceiling >= max(values, default=0):
            en = f"{number:g} is above {ceiling}, the most for the unit {record['unit']}. Correct it."
            yield (
                name,
                Unreadable(
                    en,
                    f"{number:g} pārsniedz {ceiling}, kas ir šīs vienības robeža. Izlabojiet to.",
                    code="override_above_its_unit",
                ),
            )
    value, lower, upper = (record.get(name) for name in ("value", *_RANGE))
    if (lower is None) != (upper is None):
        en, lv = "The range has only one end. Give both or neither.", "Norādiet abas robežas vai nevienu."
        yield "lower" if lower is None else "upper", Unreadable(en, lv, code="override_range_one_sided")
    elif value is not None and lower is not None and upper is not None and not lower <= value <= upper:
        en = f"{value:g} is outside its range, {lower:g} to {upper:g}. Correct the value or the range."
        yield (
            "value",
            Unreadable(
                en,
                f"{value:g} nav robežās no {lower:g} līdz {upper:g}. Izlabojiet vienu no tām.",
                code="override_outside_its_range",
            ),
        )
