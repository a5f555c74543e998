"""Files as offices keep them give the right figure, and no message about their reading."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

import pytest

from tests.intake.reading import read, said, workbook

OFFICES = dict(
    text.split("\n", 1)
    for text in Path(__file__).with_name("ordinary_files.txt").read_text(encoding="utf-8").split("\n=== ")[1:]
)


def type_cell(text):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return date.fromisoformat(text)
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text or None


def make_files(office):
    files, books = {}, defaultdict(dict)
    for part in OFFICES[office].split("\n--- ")[1:]:
        head, *lines = part.strip().splitlines()
        name, _, sheet = head.partition(" ")
        if sheet:
            books[name][sheet] = [[*map(type_cell, line.split(";"))] for line in lines]
        else:
            files[name] = "\n".join(lines)
    return files | {name: workbook(sheets) for name, sheets in books.items()}


def list_figures(office, tables):
    """Each sum as it was read, with the right one."""
    for table, column, *filters, right in map(str.split, re.findall(r"^=> (.*)", OFFICES[office], re.MULTILINE)):
        rows = tables[table].rows(named=True)
        wanted = [one.split("=") for one in filters]
        yield sum(row[column] for row in rows if all(str(row[name]) == value for name, value in wanted)), float(right)


@pytest.mark.parametrize("office", OFFICES)
def test_an_ordinary_file_gives_its_figure_and_no_message(office):
    intake = read(make_files(office))
    found, right = zip(*list_figures(office, intake.tables), strict=True)
    assert (said(intake), found) == ([], pytest.approx(right))
