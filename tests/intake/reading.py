"""Running the intake alone on typed-in files."""

import io
import tempfile
from functools import cache

import openpyxl
import polars as pl

from pipelines.intake import read_inbox, read_seeds
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from tests.support import write_files

ENERGY = "organization,year,use,carrier,amount,unit"
FLOWS = "organization,year,waste_type,treatment,tonnes"
HISTORY = "year,site_type,waste_type,tonnes"


@cache
def seeds():
    return read_seeds().tables


def read(files, cache=None, reference=None):
    """`files` is {name: content}, or the content of one file."""
    with tempfile.TemporaryDirectory() as folder:
        known = read_seeds(write_files(folder, reference)).tables if reference else seeds()
        return read_inbox(write_files(folder, files if isinstance(files, dict) else {"a.csv": files}), known, cache)


def fuel_card(header, *lines):
    """Diesel of one organisation. Each line is its cells under `header`, then its litres."""
    parts = (line.rpartition(";") for line in lines)
    body = [f"{own}{mark}SIA Piemērs;2023;Transports;Dīzeļdegviela;{litres};l" for own, mark, litres in parts]
    return "\n".join([f"{header}{';' * bool(header)}Organizācija;Gads;Izmantošana;Energonesējs;Apjoms;Vienība", *body])


def total(intake, table="energy_use", column="amount"):
    return sum(value for (value,) in rows(intake, table, column))


def asks(intake, text):
    """Whether a question quotes the text."""
    return any(text in message for message in questions(intake))


def said(intake):
    return intake.problems["message"].to_list()


def rows(intake, table, *columns):
    """The rows of a file that was read with no error."""
    assert errors(intake, "cell", "message") == []
    return intake.tables[table].select(columns).rows()


def content(intake):
    """Every table that has rows, without where they stood."""
    assert errors(intake, "file", "sheet", "cell", "message") == []
    return {name: one.drop("file", "sheet", "line", "cells").rows() for name, one in filled_tables(intake).items()}


def filled_tables(intake):
    """The input tables that have rows."""
    return {name: one for name, one in intake.tables.items() if len(one) and name in tables_of(InputTable)}


def questions(intake):
    return intake.problems.filter("question")["message"].to_list()


def errors(intake, *columns):
    return intake.problems.filter(pl.col("severity") == "error").select(columns).rows()


def warnings(intake):
    return intake.problems.filter(pl.col("severity") == "warning")["message"].to_list()


def workbook(sheets, change=None):
    """An xlsx from {sheet: rows}. `change` is given the first sheet before saving."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line.split(",") if isinstance(line, str) else line)
    if change:
        change(book.worksheets[0])
    return saved(book)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
