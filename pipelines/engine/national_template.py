"""The compiler's workbook, filled with the national tables that the inbox holds."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from pipelines.engine.memory import read_inputs
from pipelines.engine.runner import Tables
from pipelines.engine.sources import is_national
from pipelines.engine.trial import list_files_under
from pipelines.intake import fill_form
from pipelines.intake.forms.form_lines import Rows
from pipelines.methods.inventory.tables.form import NATIONAL_FORM
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.catalog import find_nations_tables
from pipelines.tables.common import INTAKE_PROBLEMS, NATION
from pipelines.tables.errors import UserError
from pipelines.tables.forms import Sheet


def write_national_template(folder: DataFolder, seeds: Tables, path: Path) -> list[str]:
    """Write the workbook, and return the files whose rows it holds.

    Stand-ins and reported figures stay out of it: read back, they would pass for the staff's own.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        given = read_inputs(list_files_under(folder.inbox), seeds, Path(cache))
    faults = given[INTAKE_PROBLEMS.name].filter(pl.col("fatal") | (pl.col("entity") == NATION), severity="error")
    if faults.height:
        raise UserError(
            f"{faults['file'][0]} has a faulty national row, which the workbook would lack. Correct it first: "
            f"{faults['message'][0]}"
        )
    rows, files = {}, set[str]()
    for block in (block for sheet in NATIONAL_FORM.sheets for block in sheet.blocks):
        table = find_nations_tables().get(block.table.name, block.table)
        own = given[table.name].filter(is_national(table)).sort("file", "sheet", "line")
        rows[block.table.name] = own.select(block.columns).to_dicts()
        files.update(own["file"])
    form = replace(NATIONAL_FORM, sheets=tuple(_make_room(sheet, rows) for sheet in NATIONAL_FORM.sheets))
    fill_form(form, seeds, path, {column.name: NATION for column in NATIONAL_FORM.cover}, rows)
    return sorted(files)


def _make_room(sheet: Sheet, rows: Rows) -> Sheet:
    """Keep the spare rows free, below those that are filled."""
    blocks = (replace(one, spare_rows=one.spare_rows + len(rows[one.table.name])) for one in sheet.blocks)
    return replace(sheet, blocks=tuple(blocks))
