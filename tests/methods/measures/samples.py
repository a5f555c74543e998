import csv
import io

from pipelines.methods.measures.tables.inputs import MEASURES


def row(kind, item, amount, unit, state="before", year=2021, **optional):
    return dict(kind=kind, item=item, amount=amount, unit=unit, state=state, year=year, **optional)


def after(*arguments, **optional):
    return row(*arguments, state="after", **optional)


def as_csv(projects):
    text = io.StringIO()
    writer = csv.DictWriter(text, MEASURES.names, lineterminator="\n")
    writer.writeheader()
    for project, measures in projects.items():
        for name, rows in measures.items():
            # Each measure has a load of its own, unless its rows say otherwise.
            writer.writerows({"project": project, "measure": name, "site": name} | one for one in rows)
    return text.getvalue()
