"""A release's notes in a report's words."""

import json
from contextlib import suppress

from pipelines.reports.composer import Composer, columns_named
from pipelines.reports.numbers import written
from pipelines.reports.reader import Row
from pipelines.tables.catalog import all_notes


def read_values(entry: Row) -> dict[str, str]:
    """Return the values of a note in `provenance`, by placeholder."""
    return json.loads(entry.get("note_values") or "{}")


def _word_value(c: Composer, method: str, placeholder: str, value: str) -> str:
    if placeholder == "field":
        return c.field_label(method, value)
    if placeholder == "value":
        return written(float(value), c.language)
    names = (c.term(column, value, placeholder) for column in columns_named(placeholder, method))
    return next((name for name in names if name != value), value)


def word_note(c: Composer, method: str, entry: Row) -> str:
    """Fill in the note's template. A note of another version, with no known code or values, stays in English."""
    if note := all_notes().get(entry.get("note_code") or ""):
        values = {name: _word_value(c, method, name, value) for name, value in read_values(entry).items() if value}
        with suppress(KeyError):
            return c.say(note.en, note.lv).format(**values)
    return str(entry["note"])
