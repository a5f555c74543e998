"""A zip of yearly CRT workbooks beside the demo. They are made up, but as heavy as the published ones."""

import io
import shutil
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Font

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import time_process
from pipelines.methods.inventory.report.crt_layout import TABLES
from pipelines.methods.inventory.report.crt_tables import fill_sheet
from pipelines.reports.reader import Row
from pipelines.reports.render.forms import add_forms
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.shipped import shipped

SUBMISSION, LAST_YEAR, YEARS = "LVA-CRT-2025-V1.0", 2023, 34
# As in Italy's workbooks of 2025: about 3 MB, with long lists of styles and texts that every reader must load.
OTHER_SHEETS, ROWS_EACH, STYLES, TEXTS, EMPTY_CELLS = 57, 350, 3000, 6000, 2500
MANAGED = {"waste": 400_000, "mcf": 1, "CH4": 9000, "ch4_flared": 500, "ch4_energy": 5000}


def _make_workbook(year: int) -> bytes:
    figures = {
        (category, item): Row(value=float(value), provisional=False, implied_factor=0.03, co2e_t=1.0)
        for category in ("5.A.1", "5.A.1.a")
        for item, value in MANAGED.items()
    }
    book = Workbook()
    for number in range(1, OTHER_SHEETS):
        book.create_sheet(f"Other {number}")
    for line in range(1, TEXTS + 1):
        cell = book.worksheets[0].cell(line, 1, f"Row {line} of a table that belongs to another sector than waste")
        if line <= STYLES:
            cell.font = Font(color=f"{line:06X}")
    add_forms(book, [fill_sheet(table, figures, year, SUBMISSION) for table in TABLES], "")
    for table in TABLES:
        for number in range(EMPTY_CELLS):
            book[table.sheet].cell(1 + number // 50, 12 + number % 50).style = "form heading"
    book.save(content := io.BytesIO())
    return content.getvalue()


def _fill_sheets(workbook: bytes, random: np.random.Generator) -> bytes:
    """Fill the empty sheets with numbers, straight in their XML, where openpyxl would take minutes."""
    rows = ("".join(f"<c><v>{value}</v></c>" for value in row) for row in random.random((ROWS_EACH, 14)))
    filled = f"<sheetData>{''.join(f'<row>{row}</row>' for row in rows)}</sheetData>".encode()
    with ZipFile(io.BytesIO(workbook)) as empty, ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED, True, 1) as full:
        for name in empty.namelist():
            part = empty.read(name)
            full.writestr(name, part.replace(b"<sheetData></sheetData>", filled).replace(b"<sheetData/>", filled))
    return content.getvalue()


def write_submission(path: Path, years: int) -> None:
    random = np.random.default_rng(LAST_YEAR)
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for year in range(LAST_YEAR + 1 - years, LAST_YEAR + 1):
            archive.writestr(f"{SUBMISSION}-{year}.xlsx", _fill_sheets(_make_workbook(year), random))


def measure_inventory(bench: Bench) -> Iterator[Figure]:
    years = max(1, min(YEARS, round(YEARS * bench.scale)))
    folders = plain, loaded = DataFolder(bench.root / "plain"), DataFolder(bench.root / "inventory")
    for folder in folders:
        shutil.copytree(shipped("data", "examples"), folder.inbox)
    time_process(sys.executable, "-m", __name__, loaded.inbox / f"{SUBMISSION}.zip", years)
    ours, bare = bench.time_in_turns(partial(time_first_run, loaded), partial(time_first_run, plain))
    expect(loaded, "select count(distinct year) from national_deposits where basis = 'workbook'", years)
    yield Figure(f"The demo and a zip of {years} CRT workbooks", ours, "a plain run", bare, at_most=2)


if __name__ == "__main__":
    write_submission(Path(sys.argv[1]), int(sys.argv[2]))
