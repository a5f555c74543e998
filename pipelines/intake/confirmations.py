"""Staff's notes as they bear on the seeds: a confirmed row no longer makes figures provisional."""

from collections.abc import Iterator

import polars as pl

from pipelines.intake.contract import Record, Unreadable
from pipelines.methods.kit.trace import factor_key
from pipelines.tables.check_notes import Notes, describe_factor
from pipelines.tables.model import PROVISIONAL_STATUSES, Seed


def find_note_faults(note: Record) -> Iterator[tuple[str, Unreadable]]:
    """Refuse an explanation without a name, and a name without an explanation."""
    if note["note"] and not note["checked_by"]:
        en = "This note has no name. Write who checked it under checked_by."
        yield (
            "checked_by",
            Unreadable(
                en, "Skaidrojumam nav autora. Kolonnā checked_by norādiet, kas pārbaudīja.", code="note_has_no_author"
            ),
        )
    if note["checked_by"] and not note["note"]:
        en = "This row has a name but no explanation. Write under note why the figure is right."
        yield (
            "note",
            Unreadable(
                en, "Rindā nav skaidrojuma. Kolonnā note norādiet, kāpēc skaitlis ir pareizs.", code="note_is_empty"
            ),
        )


def confirm_rows(seed: Seed, rows: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    """Give the status `confirmed` to each provisional row that has a note, and name who wrote it in the source."""
    keys = rows.select(factor_key(seed)).to_series()
    records = rows.to_dicts()
    for key, row in zip(keys, records, strict=True):
        if row["status"] in PROVISIONAL_STATUSES and (note := notes.find(describe_factor(seed.name, key, row))):
            row.update(status="confirmed", source=f"{row['source']}; confirmed by {note['checked_by']}: {note['note']}")
    return pl.DataFrame(records, schema=rows.schema)
