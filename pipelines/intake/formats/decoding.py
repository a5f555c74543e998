"""The encoding and the delimiter of a text file."""

import codecs
import csv
import io
import re
from collections.abc import Sequence
from itertools import compress, islice

from pipelines.intake.contract import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"\r\n]*"')
_FOREIGN = re.compile(r"[^\x00-\x7fāčēģīķļņšūžōŗĀČĒĢĪĶĻŅŠŪŽŌŖ\u00a0„“”‘’«»–—…²³°€§±×·•µ]")
_SMALL, _CAPITAL = "a-zāčēģīķļņšūž", "A-ZĀČĒĢĪĶĻŅŠŪŽ"
_WORD = rf"(?:[{_CAPITAL}]*[{_SMALL}]*|[А-ЯЁ]*[а-яё]*|\d+[a-zA-Z]*)"
_SOUND_WORDS = re.compile(rf"[„“«‘€§]?(?=\w|$){_WORD}(?:[\u00a0–—’](?=\w){_WORD})*[”“»’…²³°€–—]?")
_BEYOND_ASCII = re.compile(rb"[A-Za-z0-9]{0,20}[\x80-\xff][A-Za-z0-9\x80-\xff]{0,20}")
BALTIC = ("cp1257", "cp775")
"""The code pages of Windows and of DOS, which Excel's “CSV (MS-DOS)” and Windows' zip folders still use."""
DELIMITERS = ";\t,|"


def likeliest(data: bytes, code_pages: Sequence[str] = BALTIC) -> str:
    """The first of these code pages in which the most words are spelt as words are."""
    start = beyond.start() if (beyond := re.search(rb"[\x80-\xff]", data)) else 0
    words = set(_BEYOND_ASCII.findall(data, max(start - 20, 0), start + 200_000))

    def sound_words(code_page: str) -> int:
        return sum(bool(_SOUND_WORDS.fullmatch(word.decode(code_page, "replace"))) for word in words)

    return max(code_pages, key=sound_words)


def encoding_of(data: bytes) -> str:
    """The encoding of a file, or of its first part."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return likeliest(data)
    return "utf-8"


def decoded(data: bytes) -> tuple[str, str]:
    """The text, and its encoding."""
    encoding = encoding_of(data)
    try:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            if encoding != "utf-8":
                raise
            text = data.decode(encoding := likeliest(data))  # Its only letter beyond ASCII is the last byte.
    except UnicodeDecodeError:
        text = "\0"
    text = text.rstrip("\x1a")
    if "\0" in text:
        raise Unreadable(
            "The file is no workbook, nor text in a known encoding. Save it as CSV (UTF-8) or xlsx.",
            "Fails nav ne darbgrāmata, ne teksts zināmā kodējumā. Saglabājiet to kā CSV (UTF-8) vai xlsx.",
            code="unknown_file_format",
        )
    return text.lstrip("\ufeff"), encoding


def foreign_line(text: str, encoding: str) -> int | None:
    """The first line of a text with a guessed code page that does not look Latvian, and so may be in another."""
    found = _FOREIGN.search(text) if encoding in BALTIC else None
    return len(re.findall(r"\r\n|\r|\n", text[: found.start()])) + 1 if found else None


def delimiter_of(text: str) -> tuple[str, int]:
    """The delimiter, and the number of lines (0 or 1) that a `sep=` line takes at the top."""
    if declared := _SEP_LINE.match(text):
        return declared[1], 1
    sample = _QUOTED.sub("x", text[:65536])

    def evidence(delimiter: str) -> tuple[bool, int, int]:
        try:
            rows = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 200))
        except csv.Error:
            return False, 0, 0
        # Decimal commas also split rows evenly, but only the true delimiter leaves cells free of the others.
        clean = [len(row) > 1 and not any(";" in cell or "\t" in cell for cell in row) for row in rows]
        # Notes may hold other delimiters in every row, and then a header of the same width vouches for the row.
        # Not where they are in its first cells: that "header" is a title with commas.
        headers = {len(row) for row in compress(rows, clean) if len(row) > 3}
        vouched = [len(row) in headers and set(DELIMITERS).isdisjoint(row[0] + row[1]) for row in rows]
        cells = sum(len(row) for row, *signs in zip(rows, clean, vouched, strict=True) if any(signs))
        is_even = len(headers) == 1 and all(compress(vouched, rows))
        return is_even, cells, sum(len(row) > 1 for row in rows)

    return max(DELIMITERS, key=evidence), 0
