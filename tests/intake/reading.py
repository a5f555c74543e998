"""Running the intake alone on typed-in files."""

import io
import json
import re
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


MONTHS = ("Janvāris", "Februāris", "Marts", "Aprīlis", "Maijs", "Jūnijs", "Jūlijs", "Augusts", "Septembris")
MONTHS += ("Oktobris", "Novembris", "Decembris")
KWH = (1210, 1185, 1040, 930, 815, 760, 742, 788, 865, 1010, 1134, 1302)


def power_bill(header, *lines):
    """Like `fuel_card`, for electricity in kWh."""
    return re.sub(r"Transports;Dīzeļdegviela;(.*);l", r"stationary;Elektroenerģija;\1;kWh", fuel_card(header, *lines))


def by_month(amounts=KWH, before="", names=MONTHS):
    return [f"{before}{month};{amount}" for month, amount in zip(names, amounts, strict=False)]


def codes(intake):
    return intake.problems["code"].to_list()


def answer(files, label):
    """Read the files again, with the first answer of that label that they offer lying beside them."""
    files = files if isinstance(files, dict) else {"a.csv": files}
    offered = read(files).tables["answer_choices"].filter(pl.col("label").str.contains(label, literal=True))
    seed, row = offered.select("seed", "answer").row(0)
    known = json.loads(files.get("_answers.json", "{}"))
    return read(files | {"_answers.json": json.dumps(known | {"answers": [{"seed": seed, "answer": json.loads(row)}]})})
