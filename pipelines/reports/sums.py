"""The amounts that a submitter's lines add up to, for the person who knows the files."""

from collections.abc import Iterator

from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Cell, Grid
from pipelines.tables.common import SUBMISSIONS
from pipelines.tables.sums import INPUT_SUMS, describe_sum


def list_sums(c: Composer, method: str, entity: str) -> Iterator[Block]:
    """List what each figure of the accepted submissions was made from. An earlier version's release has no sums."""
    rejected = {row["year"] for row in c.rows_if_any(SUBMISSIONS, method=method, entity=entity, accepted=False)}
    sums = [row for row in c.rows_if_any(INPUT_SUMS, method=method, entity=entity) if row["year"] not in rejected]
    if sums:
        heads = [c.say("Sum", "Summa"), c.label(INPUT_SUMS.column("files"))]
        rows = [[Cell(describe_sum(row, c.language)), Cell(_shorten(row["files"]))] for row in sums]
        yield Grid(c.say("What the figures were made from", "No kā skaitļi iegūti"), heads, rows)


def _shorten(files: str) -> str:
    """Name files without their folders, and of many only the first and the last."""
    names = [name.rpartition("/")[2] for name in files.split("; ")]
    return ", ".join(names) if len(names) <= 3 else f"{names[0]}, …, {names[-1]} ({len(names)})"
