"""What the other figures of a line say of its amount: how it was worked out, its unit and its sign."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from operator import mul
from statistics import median

from pipelines.intake.account.state import Account, Entry, Unread
from pipelines.intake.cells.units import size_of
from pipelines.intake.cells.values import text_of
from pipelines.intake.choices import COUNT, LEAVE_OUT, Choice
from pipelines.intake.folding import fold, words
from pipelines.intake.layout.blocks import joined
from pipelines.intake.layout.labels import readings
from pipelines.intake.problems import quoted
from pipelines.tables.reading import HARMLESS, OPEN

Figures = list[float]
_SAMPLE_ROWS, _MOST_COLUMNS = 12, 8
_ROUNDED, _CONVERTED = 0.01, 0.05
"""How far a worked-out figure may be off, and how far a density or a calorific value may vary."""
_WORKINGS: dict[int, Sequence[tuple[Callable[..., float], Sequence[float]]]] = {
    2: (
        (lambda gross, tare: gross - tare, (1, 0.001, 1000)),
        (lambda day, night: day + night, (1,)),
        (lambda rate, area: rate * area, (1, 0.01, 0.001)),
    ),
    3: (
        (lambda opening, bought, closing: opening + bought - closing, (1,)),
        (lambda last, first, ratio: (last - first) * ratio, (1,)),
    ),
}
"""By the number of columns: how they may give the amount, and the changes of unit that go with it."""
_PRICE_PER = re.compile(r"(?:/ ?|\b(?:par|per) (?:1 )?)(\w+)", re.IGNORECASE)
_CREDIT = Choice("credit", "It is a return: subtract it", "Tā ir atgriešana: atņemt")


def read_workings(account: Account) -> None:
    """Explain the columns from which the amount was worked out, and take its unit from them."""
    if not account.unread or not account.table.additive or account.layout.across:
        return
    for at in account.amounts:
        columns = _sample(account, at)
        if not (amounts := columns.pop(at)):
            continue
        read = {place: columns.pop(place) for place in account.layout.figures if place in columns}
        money = {place: columns.pop(place) for place in account.unread_of("money") if place in columns}
        for places, scale, is_difference in _find_workings(amounts, columns):
            _explain(account, places)
            if is_difference and (unit := _find_header_unit(account, places[0])):
                _imply_unit(account, at, places[0], unit, scale)
        for place in (place for place in columns if account.unread[place].kind == OPEN):
            # A harvest is the area times the yield, and a fertiliser's nitrogen its mass times its content.
            is_product = any(_agree(columns[place], [*map(mul, amounts, one)], (1, 0.01, 10)) for one in read.values())
            unit, own = _find_header_unit(account, place), _find_header_unit(account, at)
            labels = {fold(account.header(one)).removesuffix(fold(end)) for one, end in ((at, own), (place, unit))}
            if is_product or (unit and unit != own and _is_converted(amounts, columns[place], len(labels) == 1)):
                _explain(account, [place])
        for price, total in permutations(money, 2):
            per = _PRICE_PER.search(account.header(price))
            if per and _agree([*map(mul, amounts, money[price])], money[total], (1,)):
                _imply_unit(account, at, price, per[1], 1)


def _sample(account: Account, at: int) -> dict[int, Figures]:
    """Take the columns of figures from some rows spread over the table. A blank or a faulty cell is 0."""
    rows = account.block.rows
    rows = [row for row in rows[:: max(1, len(rows) // _SAMPLE_ROWS)] if account.read_number(row.cells.get(at))]
    kinds = (OPEN, "label", "place", "hours", "hectares", "money")
    places = [*account.layout.figures, *account.unread_of(*kinds)]
    found = {place: [account.read_number(row.cells.get(place, 0.0)) for row in rows] for place in places}
    full = {place: [one or 0.0 for one in cells] for place, cells in found.items() if any(cells)}
    return {at: []} | dict(list(full.items())[: len(account.layout.figures) + _MOST_COLUMNS])


def _find_workings(amounts: Figures, columns: dict[int, Figures]) -> Iterator[tuple[Sequence[int], float, bool]]:
    for count, workings in _WORKINGS.items():
        for places in permutations(columns, count):
            for index, (work, scales) in enumerate(workings):
                rows = zip(amounts, *(columns[at] for at in places), strict=True)
                # A stock may be 0, but a row that lacks its gross or its rate says nothing.
                full = [row for row in rows if count > 2 or all(row)]
                if scale := _agree([row[0] for row in full], [work(*row[1:]) for row in full], scales):
                    yield places, scale, (count, index) == (2, 0)


def _agree(figures: Figures, worked_out: Figures, scales: Sequence[float]) -> float | None:
    """Find the scale at which the two agree, in all rows but one in five."""
    for scale in scales:
        pairs = zip(figures, worked_out, strict=True)
        if 0 < sum(math.isclose(one, other * scale, rel_tol=_ROUNDED) for one, other in pairs) >= 0.8 * len(figures):
            return scale
    return None


def _is_converted(amounts: Figures, others: Figures, is_named_alike: bool) -> bool:
    """Tell whether a column is the amount in another unit, as a gas bill's kWh are its m3."""
    ratios = [other / amount for amount, other in zip(amounts, others, strict=True)]
    varies = is_named_alike or (len(set(amounts)) > 2 and max(amounts) > (1 + 4 * _CONVERTED) * min(amounts))
    return varies and 0 < max(ratios) <= (1 + _CONVERTED) * min(ratios)


def _explain(account: Account, places: Sequence[int]) -> None:
    for at in (at for at in places if account.unread[at].kind == OPEN):
        account.unread[at] = Unread(account.header(at), HARMLESS)
        account.note("column", account.header(at), HARMLESS, "arithmetic")


def _find_header_unit(account: Account, at: int) -> str:
    text = account.header(at)
    stated = (account.layout.units.get(at, ""), *(unit for _, unit in readings(text)), *words(text)[-1:])
    return next((unit for unit in stated if account.vocabulary.units.find(unit)), "")


def _imply_unit(account: Account, at: int, source: int, unit: str, scale: float) -> None:
    """Take the unit that the amount must be in, or ask if its header states another."""
    vocabulary = account.vocabulary
    if not (size := size_of(unit, vocabulary)):
        return
    sizes = vocabulary.sizes.items()
    unit = next((code for code, (one, base) in sizes if base == size[1] and math.isclose(one * scale, size[0])), "")
    stated, header, other = account.layout.units.get(at), account.header(at), quoted(account.header(source))
    has_column = account.layout.unit_column is not None or "unit" in account.layout.names
    if unit and not stated and not has_column:
        account.implied_units[at] = unit
        account.note("format", header, f"unit: {unit}", "arithmetic")
    elif unit and stated and (own := size_of(stated, vocabulary)) and own != size_of(unit, vocabulary):
        en = f"By {other}, the figures under {quoted(header)} are in {unit}. They were read as headed: check the unit."
        lv = f"Pēc {other} skaitļi kolonnā {quoted(header)} ir {unit}, bet nolasīti pēc virsraksta. Pārbaudiet vienību."
        account.concerns += account.ask("unit_contradicted", "format", header, en, lv, at=at)


def sign_by_money(account: Account, entries: Sequence[Entry]) -> None:
    """Subtract a line whose money is negative, if it is refunded at about the price of the others."""
    table, places = account.table, account.unread_of("money")
    has_minus = (re.search(r"[-−(]", text_of(cell)) for at in places for cell in account.values(at))
    if len(table.added) != 1 or not table.yearly or account.layout.across or not any(has_minus):
        return
    name = table.added[0]
    lines = [entry for entry in entries if entry.counts and entry.is_sound and entry.record[name] > 0]
    paid = {at: {one: account.read_number(one.row.cells.get(at)) or 0.0 for one in lines} for at in places}
    at = max(places, key=lambda at: sum(map(abs, paid[at].values())))
    prices = {entry: money / entry.record[name] for entry, money in paid[at].items() if money}
    usual = [price for price in prices.values() if price > 0]
    if not usual and len(prices) > 1:
        return  # A statement may show every payment as negative.
    for entry in (entry for entry, price in prices.items() if price < 0):
        is_return = len(usual) * 2 >= len(prices) and 0.5 < -prices[entry] / median(usual) < 2
        shown = f"{quoted(entry.row.cells[at])} ({account.header(at)})"
        en = f"The money {shown} is negative, but the amount is not. It was counted: give a return a minus sign."
        lv = f"Naudas summa {shown} ir negatīva, bet daudzums nav. Tas ieskaitīts: atgriešanai lieciet mīnusa zīmi."
        choices = (COUNT, _CREDIT, LEAVE_OUT)
        if is_return or entry.decide("money_negative", joined(entry.row), en, lv, choices, at) == _CREDIT.means:
            entry.record[name] *= -1
