"""The unit of each column of figures: from its header, a title or its number format. Any other unit is asked of."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from pipelines.intake.account.state import Account, Text
from pipelines.intake.cells.units import alternatives, convert, factor_of, is_quantity, rates_in, size_of, wrong_unit
from pipelines.intake.cells.values import ONE, text_of
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import words
from pipelines.intake.formats.grid import Formatted, Percent
from pipelines.intake.layout.recognition import unit_partner
from pipelines.intake.layout.titles import is_national
from pipelines.intake.problems import quoted
from pipelines.tables.model import Column
from pipelines.tables.reading import HARMLESS

Size = tuple[Decimal, str]
# In the midst of a title, "1000 t" may be a quantity.
_UNSURE_UNIT = re.compile(r"(?<=\w )(?<!\bin )1000 (t|m3)\w*")
# `120 tūkst.` and `tūkst. EUR` are of other things.
_BARE_SCALE = re.compile(
    r"(?<!\d )\b(Mt|(?i:t[ūu]kst\w*|thousands?|milj(on\w+)?|millions?|mln))\.?( gab\.?| head)?(?=[)\]]|$|, \d{4}\b)"
)


def account_for_figures(account: Account, texts: Sequence[Text]) -> None:
    for at, column in account.layout.figures.items():
        try:
            _find_unit(account, at, column, texts)
        except Unreadable as fault:
            account.refuse(fault, at, column.name)
        _formats(account, at, column)
    if not any(concern.severity == "error" for concern in account.concerns):
        sizes = {at: _sizes(account, at, column) for at, column in account.amounts.items()}
        for at, column in account.amounts.items():
            _other_units(account, at, column, texts, set().union(*sizes.values()))


def _plain(account: Account, text: str) -> str:
    """Less the `/h` of a rate that the account converts or refuses."""
    for rate in rates_in(text, account.vocabulary) if account.times is not None else ():
        text = text.replace(rate, rate.partition("/")[0])
    return text


def _find_unit(account: Account, at: int, column: Column, texts: Sequence[Text]) -> None:
    layout, vocabulary = account.layout, account.vocabulary
    stated, size = layout.units.get(at) or account.implied_units.get(at, ""), size_of(column.unit, vocabulary)
    stated = _plain(account, stated) if at in account.amounts else stated
    if unit_partner(account.table, column):
        account.units |= {at: stated} if stated else {}
    elif stated and not alternatives(column):
        account.factors[at] = convert(stated, column, vocabulary)
    elif size and not column.optional and layout.unit_column is None:
        _from_titles(account, at, column, texts, size[1])


def _from_titles(account: Account, at: int, column: Column, texts: Sequence[Text], base: str) -> None:
    layout, vocabulary, units_in = account.layout, account.vocabulary, account.recogniser.units_in
    near = [one for one in texts if one.part != "note" and one.text in (*account.block.titles, *layout.remarks)]
    if layout.across and not units_in(tuple(one.text for one in near)):
        near = [one for one in texts if one.part == "note" and one.line]
    said = tuple(_plain(account, one.text) for one in near)
    named = units_in(said)
    factors = {factor for unit in named if (factor := factor_of(unit, column, vocabulary))}
    # "500 kg bags" may or may not give the figures' unit.
    is_unsure = any(factor_of(one, column, vocabulary) not in (None, ONE) and is_quantity(one, said) for one in named)
    # `tonnes`, `Tonnas` and `ddocm_t` say their own unit.
    if at in layout.columns and any(factor_of(word, column, vocabulary) == ONE for word in words(layout.texts[at])):
        factors.add(ONE)
    # A title may speak of other columns' units, but one that scales this column's in an unknown way is refused.
    doubtful = [unit for unit in named if layout.across or not size_of(unit, vocabulary)]
    if doubtful and not factors and base != "share":
        raise wrong_unit(doubtful[0], column)
    # The nation's masses come in tonnes or kilotonnes, and its years by waste type as masses or shares.
    must_say = is_national(account.table) and (base == "t" or (base == "share" and not _are_shares(account)))
    if len(factors) > 1 or is_unsure or (must_say and not factors):
        raise Unreadable(
            f'The unit of "{column.en}" is ambiguous. State one unit in the header, such as ({column.unit}).',
            f'Lauka "{column.lv}" vienība nav skaidra. Norādiet to virsrakstā, piemēram, ({column.unit}).',
            "unit_ambiguous",
        )
    account.factors |= {at: min(factors)} if factors else {}
    for one, text in zip(near, said, strict=True):
        for unit in (unit for unit in units_in((text,)) if factor_of(unit, column, vocabulary)):
            account.note(one.part, one.text, f"unit: {unit}", "name")
            if factors != {ONE} and _UNSURE_UNIT.search(text):
                en = f"In {quoted(text)}, {quoted(unit)} was taken for the figures' unit. State the unit in the header."
                lv = f"Tekstā {quoted(text)} {quoted(unit)} uzskatīts par skaitļu vienību. Norādiet to virsrakstā."
                account.concerns += account.ask("unit_taken_from_title", one.part, one.text, en, lv, at=at)


def _are_shares(account: Account) -> bool:
    """Whether a wide table's figures have percent signs, or add up to about 100 in each row or column."""
    across, rows, total = account.layout.across, account.block.rows, 0.0
    for cell in (cell for row in rows for at, cell in row.cells.items() if at in across):
        if isinstance(cell, Percent) or text_of(cell).endswith("%"):
            return True
        with suppress(ValueError):
            total += float(text_of(cell).replace(",", "."))
    return not across or any(90 * count <= total <= 110 * count for count in (len(rows), len(across)))


def _unit_place(account: Account, column: Column) -> int | None:
    """The column that gives the figure's unit row by row."""
    partner, layout = unit_partner(account.table, column), account.layout
    return next((at for at, one in layout.columns.items() if one is partner), layout.unit_column)


def _has_own_unit(account: Account, at: int, column: Column) -> bool:
    return at in account.layout.units or at in account.factors or _unit_place(account, column) is not None


def _sizes(account: Account, at: int, column: Column) -> set[Size]:
    """The units that the column's figures are read in."""
    place, vocabulary = _unit_place(account, column), account.vocabulary
    stated = [*map(text_of, account.values(place))] if place is not None else []
    stated += [*(unit for place, unit in account.formats if place == at), account.units.get(at, "")]
    sizes = {size for unit in stated if (size := size_of(unit, vocabulary))}
    own = size_of(column.unit, vocabulary)
    return sizes or ({(own[0] * account.factors.get(at, ONE), own[1])} if own else set())


def _formats(account: Account, at: int, column: Column) -> None:
    """The words that a cell shows beside its number are its unit, unless the header or the row gives another."""
    place, vocabulary = _unit_place(account, column), account.vocabulary
    shown = {
        (cell.words, cell.scale, text_of(row.cells.get(place, "")) if place is not None else ""): row.line
        for row in reversed(account.block.rows)
        if isinstance(cell := row.cells.get(at), Formatted) and cell.words
    }
    for (text, scale, beside), line in shown.items():
        unit = beside or account.layout.units.get(at, "")
        size, stated = size_of(text, vocabulary), size_of(unit, vocabulary)
        factor = factor_of(text, column, vocabulary)
        agrees = (size and stated == (size[0] / scale, size[1])) or (
            factor and factor / scale == account.factors.get(at)
        )
        is_free = not unit and at not in account.factors and not account.words.answer("format", text)
        if agrees or (is_free and (factor or (size and unit_partner(account.table, column)))):
            account.formats |= set() if agrees else {(at, text)}
            account.note("format", text, f"unit: {text}", "name")
        else:
            en = f'The cell shows {quoted(text)} beside its number, which was not applied to "{column.en}".'
            lv = f'Šūnā blakus skaitlim redzams {quoted(text)}, bet laukam "{column.lv}" tas nav piemērots.'
            en, lv = f"{en} Correct the format or the unit.", f"{lv} Izlabojiet formātu vai vienību."
            severity = "error" if size and is_free and not column.optional else "question"
            account.concerns += account.ask(
                "format_not_applied", "format", text, en, lv, line=line, at=at, severity=severity
            )


def _other_units(account: Account, at: int, column: Column, texts: Sequence[Text], in_use: set[Size]) -> None:
    """A unit or a scale near the figures that is not theirs. Plainly said of figures with none, it is an error."""
    vocabulary, has_own = account.vocabulary, _has_own_unit(account, at, column)
    bases = {base for _, base in in_use}

    def is_other(unit: str) -> bool:
        size = size_of(unit, vocabulary)
        is_volume = size and "t" in bases and size[1].endswith("m3") and "/" not in size[1] and not has_own
        return bool(size and size not in in_use and (size[1] in bases or is_volume))

    def ask(part: str, text: str, unit: str, *, is_stated: bool) -> None:
        en = f'{quoted(text, 200)} mentions {quoted(unit)}, which was not applied to "{column.en}".'
        lv = f'{quoted(text, 200)} min {quoted(unit)}, bet laukam "{column.lv}" tas nav piemērots.'
        en, lv = f"{en} State the figures' unit in their header.", f"{lv} Norādiet vienību kolonnas virsrakstā."
        severity = "error" if is_stated else "question"
        account.concerns += account.ask(
            "unit_not_applied", part, text, en, lv, at=at, field=column.name, severity=severity
        )

    for part, text, _ in texts:
        is_header_bare = at not in account.layout.units and _unit_place(account, column) is None
        scale = _BARE_SCALE.search(text) if max(in_use, default=(ONE,))[0] <= ONE else None
        if scale and (part != "note" or _says_only(account, text, scale[0], column)):
            ask(part, text, scale[0], is_stated=is_header_bare)
        named = [unit for unit in account.recogniser.units_in((text,)) if not is_quantity(unit, (text,))]
        is_mixed = any(size_of(unit, vocabulary) in in_use for unit in named)
        for unit in filter(is_other, named if "money" not in account.words.meanings("column", text) else ()):
            is_set_off = part != "note" and re.search(rf"([(\[,:] ?|\bin ){re.escape(unit)}", text)
            is_stated = not is_mixed and bool(is_set_off or _says_only(account, text, unit, column))
            if is_stated or not has_own:
                ask(part, text, unit, is_stated=is_stated and not has_own)
    for place, (header, kind) in account.unread.items() if not has_own else ():
        cells = [cell for cell in account.values(place)[:100] if isinstance(cell, str)]
        if kind not in (HARMLESS, "money") and all(map(vocabulary.units.find, cells)):
            is_headed = account.words.opens_with("title", header, "filler") or (place == at + 1 and header[0] == "(")
            for unit in filter(is_other, cells):
                ask("column", header, unit, is_stated=is_headed)


def _says_only(account: Account, text: str, unit: str, column: Column) -> bool:
    """`* Visi daudzumi kilogramos` says nothing but the unit."""
    return set(account.words.besides("title", text, "filler")) <= set(words(f"{unit} {column.en} {column.lv}"))
