"""Submissions for the report tests, and ways to read a report back."""

from functools import cache
from html.parser import HTMLParser
from itertools import takewhile

import openpyxl

FORMULA = "=1+1"
MARKUP = "<script>document.title='x'</script> & Co"
PATH = "../../CON"
HEADER = "organization,year,use,carrier,amount,unit,scenario\n"


def diesel(*lines):
    return HEADER + "".join(f"{name},2023,transport,diesel,{litres},l,{what_if}\n" for name, litres, what_if in lines)


ENERGY = (
    diesel(
        (FORMULA, 200_000, ""),
        (FORMULA, 50_000, "=A1<i>"),
        (MARKUP, 500, ""),
        (PATH, 300, ""),
        ("Example Site", 700, ""),
        ("Example South", -1, ""),
        ("Zaļā pēda", -900, ""),
    )
    + "Heated,2023,stationary,natural_gas,5,TJ,\n"
    + "Compressed,2023,transport,cng,5000,l,\n"
)


@cache
class Page(HTMLParser):
    """`tables` holds each table's rows under the heading before it."""

    def __init__(self, path):
        super().__init__()
        self.tables, self.links, self.text, self._heading, self._text = {}, [], "", "", ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        if tag in ("h2", "h3", "td", "th"):
            self._text = ""
        elif tag == "tr":
            self.tables.setdefault(self._heading, []).append([])
        elif tag == "a":
            self.links.append(dict(attributes)["href"])

    def handle_data(self, data):
        self._text += data.replace("\u00a0", " ")
        self.text += data.replace("\u00a0", " ")

    def handle_endtag(self, tag):
        if tag in ("h2", "h3"):
            self._heading = self._text
        elif tag in ("td", "th"):
            self.tables[self._heading][-1].append(self._text)


def figure(text):
    return float(text.rstrip("*").replace(",", "").replace("−", "-"))


@cache
def _sheet_rows(path, sheet):
    book = openpyxl.load_workbook(path, read_only=True)
    rows = [[v.replace("\u00a0", " ") if isinstance(v, str) else v for v in row] for row in book[sheet].values]
    book.close()
    return rows


def sheet_table(path, sheet, title):
    """The rows under a heading, down to the next blank one. A chart of the same title stands before them."""
    rows = _sheet_rows(path, sheet)
    start = max(at for at, row in enumerate(rows) if row[0] == title) + 1
    return list(takewhile(lambda row: row[0] is not None, rows[start:]))
