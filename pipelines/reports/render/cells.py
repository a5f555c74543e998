"""Putting a value in a worksheet: text stays text, and a number keeps its digits behind a format."""

import re
from typing import Any

# What XML 1.0 cannot hold.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LONGEST_TEXT = 32_767


def make_writable(text: str) -> str:
    return _UNWRITABLE.sub("\ufffd", text)


def make_number_format(decimals: int) -> str:
    return ("#,##0." + "0" * max(0, decimals)).rstrip(".")


def fill(cell: Any, value: object) -> Any:
    if isinstance(value, str):
        cell.value = make_writable(value)
        cell.data_type = "s"  # openpyxl would take "=..." for a formula and "#N/A" for an error.
    else:
        cell.value = value
    return cell
