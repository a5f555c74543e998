"""Days, months, quarters and spans of them, in the usual Latvian and English spellings."""

import re
from calendar import monthrange
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from pipelines.intake.folding import words

MONTH = 31
YEAR = 12 * MONTH
"""Days are numbered as if every month had 31, so that dividing a day's number gives its month and its year."""
PERIOD = "period"
"""The key under which a wide table's header gives a figure its month or quarter."""

_MONTHS = (
    "jan(v|var.*|uary)?|feb(r|ruar.*)?|mar(t.?|ch)?|apr(il.*)?|mai(j.?)?|may|jun(ij.*|e)?|jul(ij.*|y)?|aug(ust.*)?"
    "|sep(t|temb.*)?|o[kc]t(ob.*)?|nov(emb.*)?|dec(emb.*)?"
)
_MONTH_OF = {"jan": 1, "feb": 2, "mar": 3, "apr": 4, "mai": 5, "may": 5, "jun": 6, "jul": 7, "aug": 8, "sep": 9}
_MONTH_OF |= {"okt": 10, "oct": 10, "nov": 11, "dec": 12}
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_COUNTS = {name: at for at, name in enumerate(ROMAN, 1)}
_COUNTS |= {"pirmais": 1, "otrais": 2, "first": 1, "second": 2, "third": 3, "fourth": 4}
_LENGTHS = {1: "men|menesis|month", 3: "cet|ceturk.*|kvartals|quarter|q", 6: "pusgad.*|half|h", 0: "menes.*|months"}
_WEEK = re.compile(r"(?:w|week )?(\d\d?)\.? (?:week|ned[eē]ļ?\w*)|(?:w|week )(\d\d?)", re.IGNORECASE)
_FILLERS = {"g", "gada", "gads", "gadu", "par", "no", "from", "for", "of", "st", "nd", "rd", "th", "ytd"}
_NUMERIC = [
    re.compile(pattern.replace("~", "[-./] ?").replace("YYYY", r"(?P<y>(19|20)\d\d)"))
    for pattern in (
        r"YYYY~(?P<m>\d\d?)(~(?P<d>\d\d?))?",
        r"(?P<d>\d\d?)~(?P<m>\d\d?)~(?P<y>(19|20)?\d\d)",
        r"(?P<m>\d\d?)~YYYY",
        r"YYYY((?P<m>\d\d)(?P<d>\d\d)?)?",
        r"(?P<m>\d\d)[-/](?P<y>[2-4]\d)",
        r"(?P<d>\d\d?)\.(?P<m>\d\d)",
    )
]
_TIME = re.compile(r"(?:(?<=\d)T|\s|^)(\d\d?:\d\d)(?::\d\d(?:\.\d+)?)?(?: ?([AP]M))?(?:Z|\+\d\d:?\d\d)?")
_BETWEEN = re.compile(r" ?(?:[-–—]|\blīdz\b|\bto\b) ?")
_SERIAL_ZERO = date(1899, 12, 30)


class Period(NamedTuple):
    """Its first and last day. Numbers below `YEAR` are of a year that the text does not give."""

    first: int
    last: int

    @property
    def year(self) -> int:
        return (self.first + self.last) // 2 // YEAR

    def move_to(self, year: int) -> "Period":
        """Give the period this year, if it has none."""
        return self if self.year else Period(self.first + year * YEAR, self.last + year * YEAR)


def split_time(text: str) -> tuple[str, str]:
    """Part a text into its dates and its first time of day."""
    found = _TIME.search(text) if ":" in text else None
    return (_TIME.sub("", text).strip(" -–"), found[1].zfill(5) + (found[2] or "")) if found else (text, "")


@lru_cache(maxsize=16384)
def read_period(text: str, month_first: bool = False) -> Period | None:
    """Read a text that is a period and nothing else. `month_first` is for 01/31/2023."""
    if len(text) > 60:
        return None
    if re.fullmatch(r"[45]\d{4}(\.\d+)?", text):  # A workbook's date that has lost its format.
        text = str(_SERIAL_ZERO + timedelta(float(text)))
    if one := _read_one(text, month_first):
        return one
    for mark in _BETWEEN.finditer(text):
        before, last = text[: mark.start()], _read_one(text[mark.end() :], month_first)
        first = _read_one(before, month_first)
        if last and not first and last.first == last.last and re.fullmatch(r"\d\d?\.?", before):
            first = Period(*[last.first - last.first % MONTH + int(before.rstrip(".")) - 1] * 2)
        if first and last and (span := join_days(first.move_to(last.year).first, last.move_to(first.year).last)):
            return span
    return None


def is_date(text: str) -> bool:
    """Tell whether a text is a period or a time of day, and could not be a plain number."""
    day, time = split_time(text)
    return not re.fullmatch(r"\d+([.,]\d+)?", text) and bool(
        read_period(day) or read_period(day, True) if day else time
    )


def join_days(first: int, last: int) -> Period | None:
    """Make the span of two days. From the 1st to a month's end, or to another 1st, it is of whole months."""
    if first % MONTH == 0 and last > first:
        last = last - 1 if last % MONTH == 0 else widen(last).last if ends_month(last) else last
    return Period(first, last) if first <= last else None


def ends_month(day: int) -> bool:
    return day % MONTH + 1 >= monthrange(day // YEAR or 2001, day % YEAR // MONTH + 1)[1]


def widen(day: int) -> Period:
    """Give the month that the day is in."""
    return Period(day - day % MONTH, day - day % MONTH + MONTH - 1)


@lru_cache(maxsize=4096)
def find_part_of_year(title: str) -> Period | None:
    """Find the months that a title names. One day is the day of the report, and a year is no part of one."""
    parts = re.sub(r"[_,():]|\bmay\b", " ", title).split()[:30]
    for length in range(min(len(parts), 8), 0, -1):
        for phrase in (" ".join(parts[at : at + length]) for at in range(len(parts) - length + 1)):
            period = None if re.fullmatch(r"\d+|\d\d?\D\d\d\.?", phrase) else read_period(phrase)
            if period and (period.first == period.last or period.last - period.first < YEAR - MONTH):
                return period if period.first < period.last else None
            if period and period.first % YEAR == 0 and re.search(r"\d\.\d|[^\W\d]{3,} ?[-–]|līdz| to ", phrase):
                return None
    return None


def _read_one(text: str, month_first: bool) -> Period | None:
    bare = re.sub(r"^(no|from) |\.? ?(g\.?)?$", "", text.strip(), flags=re.IGNORECASE)
    if found := next(filter(None, (pattern.fullmatch(bare) for pattern in _NUMERIC)), None):
        year, month, day = (int(found.groupdict().get(name) or -1) for name in "ymd")
        if month_first and day > 0 and found.start("d") == 0:
            month, day = day, month
        return _make(max(year, 0), 1, 12) if month < 0 else _make(max(year, 0), month, month, day)
    if (week := _WEEK.fullmatch(bare)) and 0 < (number := int(week[1] or week[2])) < 54:
        return Period((number - 1) * YEAR // 53, number * YEAR // 53 - 1)
    return _read_words(text)


def _read_words(text: str) -> Period | None:
    year, month, length, numbers = 0, 0, None, []
    for word in (part for part in re.findall(r"\d+|[^\d. ]+", " ".join(words(text))) if part not in _FILLERS):
        if re.fullmatch(r"(19|20)\d\d", word) and not year:
            year = int(word)
        elif (word.isdecimal() and len(word) < 3) or word in _COUNTS:
            numbers.append(_COUNTS.get(word) or int(word))
        elif re.fullmatch(_MONTHS, word) and not month:
            month = _MONTH_OF[word[:3]]
        elif (length := next((size for size, names in _LENGTHS.items() if re.fullmatch(names, word)), None)) is None:
            return None
    if month and not year and numbers and (len(numbers) == 2 or re.search(r"[^\W\d]\.?[-' ][2-4]\d$", text)):
        year = numbers.pop()
    if month and len(numbers) < 2 and length in (None, 0, 1):
        return _make(year, month, month, *numbers)
    if length is not None and len(numbers) == 1 and not month:
        # `9 mēneši` are the first nine.
        return _make(year, (numbers[0] - 1) * length + 1, numbers[0] * (length or 1))
    return _make(year, 1, 12) if year and not (month or numbers or length is not None) else None


def _make(year: int, first_month: int, last_month: int, day: int = -1) -> Period | None:
    start = (year + 2000 if 0 < year < 100 else year) * YEAR
    if not (1 <= first_month <= last_month <= 12 and (day == -1 or 1 <= day <= MONTH)):
        return None
    first = start + (first_month - 1) * MONTH
    return Period(first, start + last_month * MONTH - 1) if day == -1 else Period(first + day - 1, first + day - 1)
