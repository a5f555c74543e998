"""An open column is a question if it tells apart rows that are added up, or could hold what fell back on a default."""

import re
from collections import defaultdict
from collections.abc import Sequence

from pipelines.intake.account.columns import could_hold, meant_by
from pipelines.intake.account.state import Account, Entry, grouped
from pipelines.intake.cells.units import size_of
from pipelines.intake.cells.values import FIGURES, text_of
from pipelines.intake.choices import NO_EFFECT, offer_column
from pipelines.intake.layout.labels import readings
from pipelines.intake.layout.recognition import is_figure
from pipelines.intake.problems import quoted
from pipelines.tables.model import Column, InputTable
from pipelines.tables.reading import OPEN

_MEASURE = re.compile(r"(?i)h|st|min|°C|bar|[km]?(pa|w|va|varh?)|ppm|km/h|l/100 ?km")


def ask_of_columns(table: InputTable, entries: Sequence[Entry]) -> None:
    """`entries` are all that one file has of the table."""
    by_account: dict[Account, list[Entry]] = defaultdict(list)
    for entry in (entry for entry in entries if entry.counts and entry.account.unread):
        by_account[entry.account].append(entry)
    places: dict[str, dict[Account, int]] = defaultdict(dict)
    for account in by_account:
        _ask_if_money(account)
        for at in account.unread_of(OPEN):
            places[account.unread[at].text][account] = at
    labels = [name for name in table.key if table.column(name).kind != "number"]
    groups = [group for group in grouped(entries, labels) if len(group) > 1] if places else []
    for text, place in places.items():
        for group in () if all(_is_other_measure(*pair) for pair in place.items()) else groups:
            _ask_if_apart([entry for entry in group if entry.account in place], place, text)
        for account, at in place.items():
            _ask_if_defaulted(account, [entry for entry in by_account[account] if at in entry.row.cells], at)


def _ask(code: str, entry: Entry, at: int, en: str, lv: str, columns: Sequence[Column] = ()) -> None:
    """Ask about a column. `columns` are those that it could be."""
    account, text = entry.account, entry.account.unread[at].text
    en, lv = f"The column {quoted(text)} {en}", f"Kolonna {quoted(text)} {lv}"
    # An answer must not give the rows to somebody else.
    choices = [NO_EFFECT, *(offer_column(one) for one in columns if one.kind != "name")]
    name = columns[0].name if columns else None
    entry.ask(code, "column", text, en, lv, at=at, line=account.block.header.line, field=name, choices=choices)


def _is_other_measure(account: Account, at: int) -> bool:
    """Tell whether dated lines have figures here in a unit that no amount comes in, such as hours or degrees."""
    unit = next((unit for _, unit in readings(account.header(at)) if unit), "")
    size = size_of(unit, account.vocabulary)
    is_other = size[1] in ("share", "days", "km") if size else bool(_MEASURE.fullmatch(unit))
    return is_other and len(account.periods) > 1 and all(map(is_figure, account.values(at)))


def _ask_if_apart(group: list[Entry], place: dict[Account, int], text: str) -> None:
    values = list(dict.fromkeys(text_of(entry.row.cells.get(place[entry.account], "")) for entry in group))
    if len(values) > 1:
        shown = ", ".join(map(quoted, values[:4])) + ", ..." * (len(values) > 4)
        _ask(
            "column_tells_rows_apart",
            group[0],
            place[group[0].account],
            f"is not known, and it tells apart rows that were added up ({shown}). "
            "If they are alternatives, head it as the scenario; if some do not count, remove them.",
            f"nav zināma, un tā atšķir rindas, kas tika saskaitītas ({shown}). "
            "Ja tās ir alternatīvas, nosauciet kolonnu par scenāriju; ja kāda nav jāskaita, izdzēsiet to.",
        )


def _ask_if_defaulted(account: Account, entries: list[Entry], at: int) -> None:
    cells = list(dict.fromkeys(entry.row.cells[at] for entry in entries))
    optional = sorted((one for one in account.table.columns if one.optional), key=lambda one: one.kind == "text")
    fitting = (one for one in optional if could_hold(account, at, one, cells))
    candidates = list(dict.fromkeys(filter(None, (meant_by(account, at), *fitting))))
    asked = set()
    for entry in entries if candidates else ():
        submission = entry.entity, entry.record.get("year")
        if submission not in asked and (unused := [one for one in candidates if _went_without(entry, at, one)]):
            asked.add(submission)
            shown = quoted(entry.row.cells[at])
            en, lv = (", ".join(f'"{getattr(one, name)}"' for one in unused[:3]) for name in ("en", "lv"))
            _ask(
                "column_unused",
                entry,
                at,
                f"(with {shown}) was not used. It could hold {en}: if so, make it the only column with that header.",
                f"(ar {shown}) netika izmantota. Tajā varētu būt {lv}: ja tā ir, tā nosauciet tikai šo kolonnu.",
                unused[:3],
            )


def _went_without(entry: Entry, at: int, column: Column) -> bool:
    """Whether the row fell back on the column's default, or took another figure than this one."""
    layout, cells = entry.account.layout, entry.row.cells
    read = [cells[place] for place, one in layout.columns.items() if one is column and place in cells]
    if read:
        return at in layout.everyday and column.kind in FIGURES and cells[at] not in read
    return entry.record.get(column.name) in (None, column.default)


def _ask_if_money(account: Account) -> None:
    """Beside a currency or a price, `Amount` may be the money, unless another column is and no other could be fuel."""
    money = account.unread_of("money")
    for at, column in account.layout.figures.items() if money else ():
        text, beside = account.layout.texts[at], quoted(account.unread[money[0]].text)
        if any(one.means == "amount_or_money" for one in account.words.match_exactly("column", text)):
            kinds = {one.kind for place, one in account.unread.items() if any(map(is_figure, account.values(place)))}
            if OPEN in kinds or "money" not in kinds:
                en = f"{quoted(text)} was read as the quantity, but beside {beside} it may be money."
                lv = f"{quoted(text)} nolasīts kā daudzums, bet blakus {beside} tā var būt naudas summa."
                en, lv = f"{en} Put the quantity's unit in its header.", f"{lv} Daudzuma virsrakstā norādiet vienību."
                account.concerns += account.ask(
                    "amount_may_be_money", "column", text, en, lv, at=at, choices=[offer_column(column)]
                )
