"""A spreadsheet that opens a CSV file calculates text that starts like a formula. An apostrophe keeps it text."""

import re

FORMULA = re.compile(r"^(\s*[=+\-@]|[\t\r])")


def keep_as_text(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text
