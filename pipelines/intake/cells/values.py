"""One cell as the value of a column."""

import math
import re
from decimal import Decimal
from typing import Any, NamedTuple

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.numbers import Notation, not_a_number, parse_number, without_uncertainty
from pipelines.intake.cells.units import factor_of
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold, languages, tidy
from pipelines.intake.formats.geo import geometry_from_text
from pipelines.intake.formats.grid import UNSAVED, Cell, Percent
from pipelines.intake.problems import quoted
from pipelines.tables.common import ACTUAL
from pipelines.tables.model import Column

ONE = Decimal(1)
FIGURES = ("number", "integer")

_ERROR = re.compile(r"#(N/A|[^\W\d]+(/0)?[!?]|#+)|Err:\d+", re.IGNORECASE)
_YEAR = re.compile(r"'?([12])[ ,.]?(\d{3})(?:[.,]0+)?\.? ?(?:g\.?|gad[sāa])? ?\**", re.IGNORECASE | re.ASCII)
_WITH_UNIT = re.compile(r"([\d\s.,]*\d)\s*([^\W\d].*)")
_GRADE = re.compile(
    r"(?P<name>\D*?)[ ,(]*(\bN[ -]?)?(?P<n>\d\d?([.,]\d+)?)"
    r"(?P<more>( ?[-–:] ?\d\d?([.,]\d+)?)*) ?%?( ?N)?\)?( ?[+(].*)?"
)
_WHOLE = re.compile(r"([1-9]\d*|[1-9]\d{0,2}(?: \d{3})+)(?:[.,]00?)?")
_QUOTES = str.maketrans(dict.fromkeys("„“”‟«»″", '"') | dict.fromkeys("‘’‚`´", "'"))
_ANSWERS = dict.fromkeys(("ja", "yes", "true", "patiess", "ir"), True) | dict.fromkeys(
    ("ne", "no", "false", "aplams", "nav"), False
)
_ACTUAL = {"actual", "faktiskais", "faktisks", "faktiski", "faktiska", "fakts", "faktiskaisscenarijs", "actualscenario"}
_KEYS = (
    dict.fromkeys(("-", "–", "—", "−", "--", "NA"), "inapplicable")
    | {"NO": "none", "IE": "elsewhere"}
    | dict.fromkeys(("NE", "…", "...", "..", ".", ":", "?", "C", "N/A", "N.D.", "ND", "NAV DATU"), "unknown")
)


def text_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e17 else f"{cell:.15g}"
    return tidy(cell) if isinstance(cell, str) else str(cell)


def year_of(cell: Cell) -> int | None:
    found = _YEAR.fullmatch(text_of(cell)) if not isinstance(cell, bytes) else None
    return int(found[1] + found[2]) if found else None


def notation_key(cell: Cell | None) -> str | None:
    """What a dash, dots or a notation key says: `unknown`, `elsewhere`, `none` or `inapplicable`."""
    if not isinstance(cell, str) or cell[0].isdigit():
        return None
    meanings = {_KEYS.get(part.strip().upper()) for part in cell.split(",")}
    if None in meanings:
        return None
    return next(meaning for meaning in ("unknown", "elsewhere", "none", "inapplicable") if meaning in meanings)


def answer(cell: Cell) -> bool | None:
    if not isinstance(cell, str):
        return cell if isinstance(cell, bool) else None
    answers = {_ANSWERS.get(fold(half)) for half in languages(cell)}
    return answers.pop() if len(answers) == 1 else None


def is_actual(text: str) -> bool:
    return all(fold(half) in _ACTUAL for half in languages(text))


def is_error(cell: Cell | None) -> bool:
    return isinstance(cell, str) and cell.startswith(("#", "Err:")) and bool(_ERROR.fullmatch(cell))


def split_unit(cell: Cell | None) -> tuple[Cell | None, str | None]:
    """`1100 kg` as its number and its unit."""
    typed = _WITH_UNIT.fullmatch(without_uncertainty(cell)) if isinstance(cell, str) else None
    return (typed[1], typed[2]) if typed and not re.fullmatch(r"[eE][+-]?\d+", typed[2]) else (cell, None)


def split_grade(text: str) -> tuple[str, str] | None:
    """A fertiliser's name and its nitrogen content, from `NPK 15-15-15` or `Amonija nitrāts N34,4`."""
    found = _GRADE.fullmatch(tidy(text))
    if not found or float(nitrogen := found["n"].replace(",", ".")) == 0:
        return None
    is_compound = len(re.findall(r"\d+(?:[.,]\d+)?", found["more"])) > 1
    name = re.sub(r"(?i)\bNPK ?\(?S\b\)?", "NPK", found["name"])
    return (f"{name} NPK" if is_compound and "npk" not in name.lower() else name), nitrogen


class Assumed(NamedTuple):
    """What was assumed of a cell, and the part and text by which staff would confirm it."""

    fault: Unreadable
    answer: tuple[str, str] | None = None


class CellReader:
    """Reads the cells of one table. What was assumed of a value is added to `concerns`."""

    def __init__(self, vocabulary: Vocabulary, notation: Notation) -> None:
        self.vocabulary, self.notation = vocabulary, notation
        self.concerns: list[Assumed] = []

    def read(self, column: Column, cell: Cell | None, factor: Decimal = ONE) -> Any:
        """`factor` converts a plain number to the column's unit."""
        if is_error(cell):
            raise _error(str(cell))
        value = None if cell is None else self._filled(column, cell, factor)
        if value is None and not column.optional and column.default is None:
            raise Unreadable(
                f"{column.en} is blank. Fill it in" + (", with 0 if there is none." if column.unit else "."),
                f'Lauks "{column.lv}" ir tukšs. Aizpildiet to' + ("; ja nav, rakstiet 0." if column.unit else "."),
                "value_blank",
            )
        return column.default if value is None else value

    def fits(self, column: Column, cell: Cell) -> bool:
        try:
            self.read(column, cell)
        except Unreadable:
            return False
        finally:
            self.concerns.clear()
        return True

    def _filled(self, column: Column, cell: Cell, factor: Decimal) -> Any:
        if column.kind in FIGURES:
            return self._number(column, cell, factor)
        if column.kind == "geometry":
            # In hexadecimal, which the cache can store.
            return (cell if isinstance(cell, bytes) else geometry_from_text(" ".join(str(cell).split()))).hex()
        text = text_of(cell)
        if not text.strip("-–—−"):
            return None
        if column.kind == "code":
            return self.vocabulary.codes(column).read(text if not isinstance(cell, str) else cell)
        if column.kind == "year":
            if (year := year_of(cell)) is None:
                raise Unreadable(
                    f"{quoted(cell)} is not a year. Write one year, such as 2024.",
                    f"{quoted(cell)} nav gads. Ierakstiet vienu gadu, piemēram, 2024.",
                    "not_a_year",
                )
            return _in_range(column, year)
        if column.kind == "flag":
            meant = next((one.means for one in self.vocabulary.words.match_exactly("value", text)), text)
            if (said := {"1": True, "0": False, "yes": True, "no": False}.get(meant, answer(cell))) is None:
                raise Unreadable(
                    f"{quoted(cell)} is not yes or no. Write Yes or No.",
                    f"{quoted(cell)}: rakstiet Jā vai Nē.",
                    "not_yes_or_no",
                )
            return said
        if "\ufffd" in text:
            raise Unreadable(
                f"{quoted(text)} has lost letters. Type it again, and save the file as UTF-8 or xlsx.",
                f"{quoted(text)} ir pazuduši burti. Ierakstiet to vēlreiz un saglabājiet failu kā UTF-8 vai xlsx.",
                "letters_lost",
            )
        if column.default == ACTUAL and is_actual(text):
            return ACTUAL
        if column.kind == "name":
            text = text.translate(_QUOTES).replace("''", '"').replace(",,", '"')
            return re.sub(r'" ?([^"]*?) ?"', r'"\1"', text) if fold(text) else None
        whole = _WHOLE.fullmatch(text)  # An identifier that passed through a number format.
        return whole[1].replace(" ", "") if whole else text

    def _number(self, column: Column, cell: Cell, factor: Decimal) -> float | None:
        number: float
        cell = without_uncertainty(cell) if isinstance(cell, str) else cell
        if column.yes_means is not None and cell != "NE" and (said := answer(cell)) is not None:
            if said and column.unit and "%" not in column.unit:
                raise Unreadable(
                    f"Yes does not say how much. Write the number, in {column.unit}.",
                    f"Jā nepasaka, cik daudz. Ierakstiet skaitli ({column.unit}).",
                    "yes_for_a_number",
                )
            return column.yes_means if said else 0.0
        if key := notation_key(cell):
            if not self._means_zero(column, str(cell), key):
                return None
            number = 0.0
        elif isinstance(cell, Percent):
            number = _from_percent(column, Decimal(f"{cell:.15g}") * 100)
        elif isinstance(cell, str) and cell.endswith("%"):
            number = _from_percent(column, Decimal(repr(self._parsed(cell[:-1]))))
        elif isinstance(cell, str | float):
            bare, unit = split_unit(cell)
            if isinstance(bare, str) and unit and column.unit and (own := factor_of(unit, column, self.vocabulary)):
                cell, factor = bare, own
            number = self._parsed(cell) if isinstance(cell, str) else cell
            # In decimal arithmetic, 1.1 kt is exactly the 1100 t that a clean file would hold.
            number = number if factor == ONE else float(Decimal(repr(number)) * factor)
        else:
            raise not_a_number(cell)
        if not math.isfinite(number):
            raise not_a_number(cell)
        if column.kind == "integer":
            if not number.is_integer() or abs(number) >= 2**31:
                raise Unreadable(
                    f"{quoted(cell)} is not a whole number of a possible size. Correct it.",
                    f"{quoted(cell)} nav iespējama lieluma vesels skaitlis. Izlabojiet to.",
                    "not_a_whole_number",
                )
            return _in_range(column, int(number))
        return _in_range(column, number + 0.0)  # Adding zero turns -0.0 into 0.0.

    def _parsed(self, text: str) -> float:
        number = parse_number(text, self.notation)
        if self.notation.is_guess(text):
            fault = Unreadable(
                f"{quoted(text)} was read as a decimal number. If the mark separates thousands, remove it.",
                f"{quoted(text)} nolasīts kā decimāldaļskaitlis. Ja zīme atdala tūkstošus, izdzēsiet to.",
                "decimal_mark_guessed",
            )
            self.concerns.append(Assumed(fault, ("format", "0,000" if "," in text else "0.000")))
        return number

    def _means_zero(self, column: Column, text: str, key: str) -> bool:
        if key == "unknown" and not column.optional:
            raise Unreadable(
                f"{quoted(text)} means that the figure is not known, which is not zero. Give an estimate.",
                f"{quoted(text)} nozīmē, ka skaitlis nav zināms, un tā nav nulle. Norādiet aplēsi.",
                "figure_not_known",
            )
        if not column.optional and (column.minimum is None or "/" in column.unit):
            raise not_a_number(text)  # An amount can be absent. A coefficient cannot.
        if key == "unknown":
            en = f"{quoted(text)} (not known) is read as a blank, so any default applies. Give it if you can."
            lv = f"{quoted(text)} (nav zināms) nolasīts kā tukša šūna, tāpēc lieto noklusējumu. Ja varat, norādiet."
            self.concerns.append(Assumed(Unreadable(en, lv, "figure_not_known")))
        if key == "elsewhere":
            en = f"{quoted(text)} (included elsewhere) counts as no amount here. Check that another row holds it."
            lv = f"{quoted(text)} (iekļauts citur) šeit netiek skaitīts. Pārbaudiet, vai daudzums ir citā rindā."
            self.concerns.append(Assumed(Unreadable(en, lv, "included_elsewhere")))
        return not column.optional or key in ("none", "elsewhere")


def _from_percent(column: Column, percent: Decimal) -> float:
    if "%" in column.unit or (column.yes_means == 100 and not column.unit):
        return float(percent)
    if column.unit.startswith("fraction"):
        return float(percent / 100)
    shown = f"{percent.normalize():f}%"
    raise Unreadable(
        f"The cell shows {shown}, but {column.en} is no percentage. Write a plain number, with no percent format.",
        f'Šūnā ir {shown}, bet "{column.lv}" nav procenti. Ierakstiet skaitli bez procentu formāta.',
        "not_a_percentage",
    )


# No real amount is near it, and larger ones would overflow the totals and so stop everyone's publication.
LARGEST_NUMBER = 1e13
# Far below what a spreadsheet's rounding leaves of a zero. Dividing by anything smaller could overflow.
SMALLEST_NUMBER = 1e-30


def _in_range(column: Column, number: float) -> float:
    lowest = -LARGEST_NUMBER if column.minimum is None else column.minimum
    highest = LARGEST_NUMBER if column.maximum is None else column.maximum
    if 0 < abs(number) < SMALLEST_NUMBER:
        raise Unreadable(
            f"{column.en} is {number:.3g}, which is too small to be measured. Write 0, or correct the cell.",
            f'Laukā "{column.lv}" ir {number:.3g}, kas ir neizmērāmi maz. Rakstiet 0 vai izlabojiet šūnu.',
            code="number_too_small",
        )
    if number < lowest:
        limit, en, lv = lowest, "at least", "vismaz"
    elif number > highest:
        limit, en, lv = highest, "at most", "ne vairāk kā"
    else:
        return number
    raise Unreadable(
        f"{column.en} is {number:.15g}, but must be {en} {limit:.15g}. Correct the cell.",
        f'Laukā "{column.lv}" ir {number:.15g}, bet jābūt {lv} {limit:.15g}. Izlabojiet šūnu.',
        "number_out_of_range",
    )


def _error(text: str) -> Unreadable:
    if text == UNSAVED:
        return Unreadable(
            "The cell holds a formula with no saved value. Recalculate the file in Excel or LibreOffice, and save.",
            "Šūnā ir formula bez saglabātas vērtības. Pārrēķiniet failu Excel vai LibreOffice un saglabājiet.",
            "formula_not_saved",
        )
    return Unreadable(
        f"The cell shows the error {text}. Repair the formula, or type the value.",
        f"Šūnā ir kļūda {text}. Izlabojiet formulu vai ierakstiet vērtību.",
        "cell_error",
    )
