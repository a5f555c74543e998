"""Tables that a later file has replaced. The portal lists them beside that file, so that no file is ever edited."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar, cast

from pipelines.intake.contract import InputFile, Record
from pipelines.intake.folding import fold
from pipelines.intake.names import identity
from pipelines.intake.problems import Problem, problem
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable

REPLACEMENTS = "_replaces.json"
"""No upload can have this name. Outside a receipt's folder, or inside an archive, it is a file like any other."""
_LIST = re.compile(rf"portal/[^/]+/\d+/{re.escape(REPLACEMENTS)}")
Parsed = TypeVar("Parsed", bound=Mapping[str, Any])


class Cover(NamedTuple):
    """One table of one submission, as far as a file holds it."""

    table: str
    entity: str
    year: int | None
    scenario: str | None


class Replacement(NamedTuple):
    file: str
    sha256: str
    cover: Cover


def find_cover(table: InputTable, row: Mapping[str, Any]) -> Cover:
    """Find what a record belongs to, however its name and scenario are spelled."""
    scenario = row.get("scenario") if "scenario" in table.names else None
    name = " ".join(identity(row.get(table.entity or "") or ""))
    return Cover(table.name, name, row["year"] if table.yearly else None, scenario and fold(scenario))


def write_replacements(replacements: Iterable[Replacement]) -> bytes:
    rows = [{"file": one.file, "sha256": one.sha256, **one.cover._asdict()} for one in replacements]
    return json.dumps(rows, indent=1, ensure_ascii=False).encode()


def _folder(file: InputFile) -> str:
    return file.name.rpartition("/")[0]


class Replacements:
    """The lists among the inbox's files. A list holds for as long as a file that came with it is there."""

    def __init__(self, files: Sequence[InputFile]) -> None:
        self.files = [file for file in files if not _LIST.fullmatch(file.name)]
        """The others, which are to be read."""
        self.problems: list[Problem] = []
        self._checksums = {file.name: file.sha256 for file in self.files}
        self._listed: dict[str, list[tuple[Replacement, str]]] = defaultdict(list)
        folders = {_folder(file) for file in self.files if not file.name.rpartition("/")[2].startswith("_")}
        for file in files:
            if file.name not in self._checksums and _folder(file) in folders:
                self._read(file)

    def _read(self, file: InputFile) -> None:
        try:
            rows = json.loads(file.path.read_bytes())
            found = [Replacement(row.pop("file"), row.pop("sha256"), Cover(**row)) for row in rows]
        except (ValueError, LookupError, TypeError, AttributeError):
            en = "This list of replaced tables is damaged, so they count again. Copy it back from portal/received/."
            lv = "Aizstāto tabulu saraksts ir bojāts, tāpēc tās atkal skaita. Iekopējiet to no portal/received/."
            self.problems.append(problem(en, lv, file=file.name, code="replacements_damaged"))
            return
        for one in found:
            self._listed[one.file].append((one, _folder(file)))

    def leave_out(self, file: str, parsed: Parsed) -> Parsed:
        """Leave the replaced tables out of what a file, or a member of an archive, gave."""
        listed = [one for name, ones in self._listed.items() if f"{file}/".startswith(f"{name}/") for one in ones]
        if not listed:
            return parsed
        tables, gone, records = tables_of(InputTable), {one.cover for one, _ in listed}, parsed["records"]
        covered = {name: [(find_cover(tables[name], row), row) for row in rows] for name, rows in records.items()}
        kept = {name: [row for cover, row in rows if cover not in gone] for name, rows in covered.items()}
        left = {cover[1:3] for rows in covered.values() for cover, _ in rows if cover not in gone}

        def is_replaced(found: Problem) -> bool:
            whose = (" ".join(identity(found["entity"] or "")), found["year"])
            scenario = fold(found.get("scenario") or "")
            replaced = {one.table for one in gone if one[1:3] == whose and scenario in ("", one.scenario)}
            return found["table_name"] in replaced or bool(replaced and not found["table_name"] and whose not in left)

        problems = [found for found in parsed["problems"] if not is_replaced(found)]
        for one, later in listed:
            rows = [row for cover, row in covered.get(one.cover.table, ()) if cover == one.cover]
            if rows and self._checksums.get(one.file) != one.sha256:
                problems.append(_ask_which_is_newer(tables[one.cover.table], rows[0], later))
        left_out = [line for line in parsed.get("left_out", ()) if not is_replaced(line)]
        return cast(Parsed, {**parsed, "records": kept, "problems": problems, "left_out": left_out, "is_cut": True})


def _ask_which_is_newer(table: InputTable, row: Record, later: str) -> Problem:
    return problem(
        f'"{table.en}" here is left out, because {later}/ replaced it. This file has changed since then. Delete these '
        "rows from it or, if they are the newer, withdraw the other.",
        f'Tabula "{table.lv}" šeit netiek skaitīta, jo to aizstāja {later}/. Kopš tā laika šis fails ir mainīts. '
        "Izdzēsiet no tā šīs rindas vai, ja tās ir jaunākas, atsauciet otru.",
        severity="warning",
        question=True,
        code="replaced_file_changed",
        **{name: row[name] for name in ("file", "sheet", "line")},
        method=table.method,
        entity=row[table.entity or ""],
        year=row["year"] if table.yearly else None,
    )
