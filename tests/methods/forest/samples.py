"""What the forest tests share."""

import csv
import io

from pipelines.methods.forest.tables.register import ELEMENTS


def register(text):
    """These stands with the columns of all five elements, as the real register has them."""
    rows = csv.DictReader(io.StringIO(text.strip()))
    names = dict.fromkeys([*rows.fieldnames, *(f"{letter}{number}" for number in ELEMENTS for letter in "sahdgn")])
    written = io.StringIO()
    writer = csv.DictWriter(written, names, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return written.getvalue()


def summary(tables, project, scenario="A"):
    rows = tables["forest_project_summary"].filter(project=project, scenario=scenario)
    assert rows.height, tables["problems"].filter(entity=project)["message"].to_list()
    return rows.row(0, named=True)
