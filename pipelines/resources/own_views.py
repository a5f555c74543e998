"""Analysts' own views, from the data folder's sql/. A faulty one is left out with a warning.

Their queries run in another process, on a copy of the database and with no access to files, so that not even an
endless query or a crash can stop publishing.
"""

import faulthandler
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from itertools import takewhile
from pathlib import Path

import duckdb

from pipelines.resources.blank_database import list_own_views
from pipelines.resources.database import OFFLINE, WRITING, Config, open_for_writing, write_literal
from pipelines.resources.files import name_draft, tidy
from pipelines.tables.shipped import PACKAGE

MOST_SECONDS = 30
MOST_MEMORY = "2GB"
CONFINED: Config = {"enable_external_access": False, "temp_directory": "", "memory_limit": MOST_MEMORY}
Fault = tuple[str, str]
BAD_NAME = (
    "Put it directly in sql/, and name it NAME.sql with letters, digits and underscores alone.",
    "Ievietojiet to tieši mapē sql/ un nosauciet par NOSAUKUMS.sql tikai ar burtiem, cipariem un pasvītrām.",
)
NOT_TEXT = ("Save it as UTF-8 text.", "Saglabājiet to kā UTF-8 tekstu.")
NOT_A_SELECT = ("It must hold one SELECT and nothing else.", "Tajā jābūt vienam SELECT vaicājumam un nekam citam.")
NAME_TAKEN = (
    "A table or view already has this name. Rename the file.",
    "Tabula vai skats ar šādu nosaukumu jau ir. Pārdēvējiet failu.",
)
TOO_HEAVY = (
    "Its query took too much time or memory. Make it simpler.",
    "Vaicājumam vajadzēja pārāk daudz laika vai atmiņas. Vienkāršojiet to.",
)
_WARN = """
INSERT INTO problems (code, severity, fatal, question, file, message, message_lv)
VALUES ('own_view_left_out', 'warning', false, false, 'sql/' || ?,
    'This view is left out. ' || ?, 'Šis skats ir izlaists. ' || ?)
"""


def _describe_fault(error: Exception) -> Fault:
    said = " ".join(str(error).partition("\n\nLINE")[0].split())[:300]
    return f"Correct the file: {said}", f"Izlabojiet failu: {said}"


def _read_comment(file: str, query: str) -> str:
    lines = takewhile(lambda line: line.startswith("--"), query.strip().splitlines())
    return " ".join(line.lstrip("-").strip() for line in lines) or f"From sql/{file}."


def _create(db: duckdb.DuckDBPyConnection, file: str, text: str) -> Fault | None:
    name = Path(file).stem
    if db.execute("FROM information_schema.tables WHERE lower(table_name) = lower(?)", [name]).fetchall():
        return NAME_TAKEN
    query = re.sub(rf'(?im)^\s*create\s+(or\s+replace\s+)?view\s+"?{name}"?\s+as\b', "", text, count=1)
    try:
        statements = db.extract_statements(query)
        if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
            return NOT_A_SELECT
        db.execute(f'CREATE VIEW "{name}" AS {query}')
    except duckdb.Error as error:
        return _describe_fault(error)
    db.execute("BEGIN TRANSACTION READ ONLY")
    try:
        db.execute(f'SELECT sum(hash(*COLUMNS(*))) FROM "{name}"').fetchall()  # Some faults show only in a row.
    except duckdb.Error as error:
        db.execute(f'ROLLBACK; DROP VIEW "{name}"')
        return TOO_HEAVY if isinstance(error, duckdb.OutOfMemoryException) else _describe_fault(error)
    db.execute(f'ROLLBACK; COMMENT ON VIEW "{name}" IS {write_literal(_read_comment(file, text))}')
    return None


def _create_all(database: str, seconds: float, queries: dict[str, str]) -> None:
    """Create the views, in the other process. Print each file's name before trying it, and lastly the faults."""
    with duckdb.connect(database, config=OFFLINE | WRITING | CONFINED | {"lock_configuration": True}) as db:
        while True:  # A view may read another that comes later.
            faults = {}
            for file, query in queries.items():
                print(json.dumps(file), flush=True)
                faulthandler.dump_traceback_later(seconds, exit=True)
                if fault := _create(db, file, query):
                    faults[file] = fault
                faulthandler.cancel_dump_traceback_later()
            if len(faults) == len(queries):
                break
            queries = {file: queries[file] for file in faults}
        db.execute("CHECKPOINT")
    print(json.dumps(faults))


def _create_apart(database: Path, queries: dict[str, str]) -> dict[str, Fault]:
    if not queries:
        return {}
    copy = name_draft(database.parent)
    try:
        shutil.copyfile(database, copy)
        order = json.dumps([str(copy), MOST_SECONDS, queries]).encode()
        done = subprocess.run([sys.executable, "-m", __name__], input=order, capture_output=True, cwd=PACKAGE.parent)
        last = json.loads(done.stdout.splitlines()[-1]) if done.stdout else None
        if done.returncode == 0 and isinstance(last, dict):
            copy.replace(database)
            return last
        if not isinstance(last, str):
            raise OSError(done.stderr.decode(errors="replace")[-200:])
    except OSError as error:
        return dict.fromkeys(queries, (f"It could not be tried: {error}", f"To neizdevās izmēģināt: {error}"))
    finally:
        tidy(*copy.parent.glob(f"{copy.name}*"))
    return {last: TOO_HEAVY} | _create_apart(database, {file: queries[file] for file in queries if file != last})


def add_own_views(database: Path, files: Mapping[str, Path]) -> None:
    """Add the views to the database. `files` are the stored copies, by their names under sql/."""
    if not files:
        return
    queries, faults = {}, {}
    for file, path in files.items():
        if not re.fullmatch(r"\w+\.sql", file, re.IGNORECASE):
            faults[file] = BAD_NAME
            continue
        try:
            queries[file] = path.read_text(encoding="utf-8-sig")
        except UnicodeDecodeError:
            faults[file] = NOT_TEXT
    faults |= _create_apart(database, queries)
    with open_for_writing(database) as db:
        for file, (message, message_lv) in sorted(faults.items()):
            db.execute(_WARN, [file, message, message_lv])
        list_own_views(db, [Path(file).stem for file in queries if file not in faults])


if __name__ == "__main__":
    _create_all(*json.load(sys.stdin))
