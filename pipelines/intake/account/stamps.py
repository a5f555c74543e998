"""Each line's when, where and document, and the year that its date puts it in."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from pipelines.intake.account.columns import PLATE
from pipelines.intake.account.state import Account, Entry
from pipelines.intake.cells.periods import (
    MONTH,
    PERIOD,
    YEAR,
    Period,
    ends_month,
    find_part_of_year,
    join_days,
    read_period,
    split_time,
    widen,
)
from pipelines.intake.cells.values import text_of, year_of
from pipelines.intake.choices import COUNT, LEAVE_OUT, Choice
from pipelines.intake.folding import fold, words
from pipelines.intake.formats.grid import Cell, Row
from pipelines.intake.layout.blocks import joined
from pipelines.intake.ledger.lines import LOAD, Stamp, is_head_count
from pipelines.intake.problems import quoted
from pipelines.tables.reading import HARMLESS, LEFT_OUT, OPEN, OWN_YEAR, READINGS_OF_METER

When = tuple[Period | None, str]
"""A period, and the time of day or any words for a time that are not understood, such as a season."""
_NUMBERED = {"month": re.compile("men|month"), "quarter": re.compile("cet|quarter"), "week": re.compile("ned|week")}
_DIGIT = re.compile(r"\d")
_DATE_INSIDE = re.compile(r"\d{1,4}[-./ ]\d\d?[-./ ]\d{2,4}")
_STARTS = re.compile(r"no|from|sakum.*|start")
_FEWEST_MONTHS = 3
"""Where only dates give the year, lines in fewer months than this are strays beside another year's."""
_NEAR_YEARS = 10


def read_dates(account: Account) -> None:
    """Read each row's date columns. Where nothing else gives the year, it is that of most dates."""
    if not account.table.yearly:
        return
    years = [at for at in account.unread_of(OPEN) if all(map(year_of, account.values(at)))]
    columns = {at: _read_column(account, at) for at in (*account.unread_of("date"), *years)}
    starts = {at for at in columns if any(map(_STARTS.fullmatch, words(account.header(at))))}
    for row in account.block.rows if columns else ():
        if found := {at: whens[row.cells[at]] for at, whens in columns.items() if at in row.cells}:
            account.whens[row.line] = _combine(found, starts) if len(found) > 1 else next(iter(found.values()))
    across = (values[PERIOD] for values in account.layout.across.values() if PERIOD in values)
    periods = (*(period for period, _ in account.whens.values() if period), *across)
    account.periods = set(periods)
    if "year" in account.missing and (counts := Counter(period.year for period in periods if period.year)):
        account.constants["year"] = year = max(counts, key=lambda year: (counts[year], -year))
        account.missing.remove("year")
        account.note("value", str(year), f"{account.table.name}.year: {year}", "values")
        account.is_year_from_dates = True


def _read_column(account: Account, at: int) -> dict[Cell, When]:
    header = words(account.header(at))
    counted = next((name for name, stem in _NUMBERED.items() if any(map(stem.match, header))), "")
    texts = {cell: split_time(text_of(cell)) for cell in account.values(at)}
    slashed = [found for text, _ in texts.values() if (found := re.match(r"(\d\d?)/(\d\d?)/", text))]
    firsts, seconds = ({int(found[place]) for found in slashed} for place in (1, 2))
    month_first = max(firsts, default=13) <= 12 and (max(seconds) > 12 or len(seconds) == 1 < len(firsts))
    whens: dict[Cell, When] = {}
    for cell, (text, time) in texts.items():
        period = read_period(text, month_first) or (read_period(f"{text} {counted}") if counted else None)
        if not period and (inside := _DATE_INSIDE.search(text)):
            period = read_period(inside[0].replace(" ", "."), month_first)
        whens[cell] = period, time if period or not text else f"{text} {time}".strip()
    unread = [cell for cell, (period, _) in whens.items() if not period and len(_DIGIT.findall(texts[cell][0])) > 5]
    if unread:
        en = f"{quoted(unread[0])} was not understood as a date, so its year was not checked. Write it as 31.12.2024."
        lv = f"{quoted(unread[0])} nav saprasts kā datums, tāpēc tā gads nav pārbaudīts. Rakstiet kā 31.12.2024."
        account.concerns += account.ask("date_unread", "format", account.header(at), en, lv, at=at)
    # A workbook keeps a month as one of its days.
    days = {period.first for period, time in whens.values() if period and period.first == period.last and not time}
    are_months = len(days) >= _FEWEST_MONTHS and (all(day % MONTH == 0 for day in days) or all(map(ends_month, days)))
    if are_months or counted == "month":
        whens |= {cell: (widen(day[0]), time) for cell, (day, time) in whens.items() if day and day[0] == day[1]}
    return whens


def _combine(found: dict[int, When], starts: set[int]) -> When:
    """Choose among a row's dates. The period that a bill is for outranks the day on which it was written."""
    time = " ".join(time for _, time in found.values() if time)
    periods = {at: period for at, (period, _) in found.items() if period}
    days = {at: one for at, one in periods.items() if one.first == one.last}
    spans = sorted((one for at, one in periods.items() if at not in days), key=lambda one: one.last - one.first)
    day, span = next(iter(days.values()), None), next(iter(spans), None)
    for at in sorted(starts & periods.keys())[:1]:
        span = (join_days(periods[at].first, periods[at + 1].last) if at + 1 in periods else None) or span
    if not (span and day):
        return span or day, time
    span = span.move_to(day.year - (span.first > day.first % YEAR)) if day.year else span
    only_sorts = not starts and span.last - span.first in (MONTH - 1, YEAR - 1)
    return day if only_sorts and span.first <= day.first <= span.last else span, time


def stamp_lines(account: Account, entries: Sequence[Entry]) -> None:
    """Give each record its `stamp`. A blank date or place is that of the row above, and a title holds for all below."""
    table, titled = account.table, _read_titles(account)
    places, senders, documents, labels = map(account.unread_of, ("place", "sender", "document", "label"))
    if not table.yearly:
        places = senders = []
    counts_heads = is_head_count(table)
    labels += [at for at, one in account.layout.columns.items() if one.kind == "code" and counts_heads]
    subheadings = _read_subheadings(account)
    if not table.additive or not (account.unread or account.layout.across or labels or any(titled) or subheadings):
        return
    is_vehicle = any("vehicle" in account.words.meanings("hint", account.header(at)) for at in places)
    flows = _find_flows(account)
    seasons = _find_words(account, "season") if counts_heads else {}
    years, place, stamps = _find_own_years(account, entries), "", dict[Stamp, Stamp]()
    when: When = None, ""
    for entry in (entry for entry in entries if entry.counts):
        row, record = entry.row, entry.record
        while subheadings and subheadings[-1][0] < row.line:
            titled = _read_title(account, subheadings.pop()[1], titled)
        when, place = account.whens.get(row.line, when), _join(row, places) or place
        period, time = record.pop(PERIOD, None) or when[0], when[1]
        period = _place_in_year(entry, period, years) if period else None
        is_load = is_vehicle and period and period.first == period.last
        if title := titled.title if not period and isinstance(record.get("year"), int) else "":
            period = Period(titled.first, titled.last).move_to(record["year"])
        number = _join(row, documents)
        stamp = Stamp(
            *(period or (0, 0)),
            time or _look_up(seasons, row)[1],
            _fold_places(titled.place, place),
            _join(row, senders) or titled.sender,
            number if _DIGIT.search(number) else titled.document,
            _join(row, labels),
            *(_look_up(flows, row) if flows else (titled.flow, titled.flow_words)),
            title,
            (LOAD,) if is_load else titled.signs,
        )
        if any(stamp):
            record["stamp"] = stamp if stamp.document else stamps.setdefault(stamp, stamp)


@lru_cache(maxsize=4096)
def _fold_places(*places: str) -> str:
    return "|".join(filter(None, map(fold, "|".join(places).split("|"))))


def _join(row: Row, places: Sequence[int]) -> str:
    return "|".join(text_of(row.cells[at]) for at in places if at in row.cells) if places else ""


def _find_words(account: Account, *meanings: str) -> dict[tuple[int, Cell], tuple[str, str]]:
    """Find the cells with a word of one of these meanings, which must begin a note. Gives the meaning and the text."""
    notes = account.unread_of("note")
    return {
        (at, cell): (meaning, cell)
        for at in account.free
        for cell in account.values(at)
        if isinstance(cell, str) and (found := account.words.meanings("value", cell, account.table.name))
        for meaning in meanings
        if any(span.start == 0 or at not in notes for span in found.get(meaning, ()))
    }


def _find_flows(account: Account) -> dict[tuple[int, Cell], tuple[str, str]]:
    """Find the cells that give a line's direction. Where a column calls some lines issues, the others came in."""
    flows = _find_words(account, "estimated", "received", "issued")
    columns = {at for (at, _), (flow, _) in flows.items() if flow == "issued"} - {*account.unread_of("note", "place")}
    others = ((at, text_of(cell)) for at in columns for cell in account.values(at))
    return {(at, text): ("received", text) for at, text in others if not _DIGIT.search(text)} | flows


def _look_up(found: dict[tuple[int, Cell], tuple[str, str]], row: Row) -> tuple[str, str]:
    return next((found[pair] for pair in row.cells.items() if pair in found), ("", "")) if found else ("", "")


def _read_titles(account: Account) -> Stamp:
    """Read what the titles and the amount's header say of every line: `Janvāris`, `Objekts: Rīga`, `Izsniegts`."""
    said, table, stamp = account.words, account.table, Stamp()
    form = account.result.form
    own = {sheet.name for sheet in form.sheets} if form else set()
    titles = [text for text in account.block.titles if text not in own and table.yearly and table.additive]
    for text in titles:
        stamp = _read_title(account, text, stamp)
    for text in (*titles, *map(account.header, account.amounts)) if table.yearly and not form else ():
        found = said.meanings("value", text, table.name)
        if len(flows := found.keys() & {"received", "issued"}) == 1:
            stamp = stamp._replace(flow=flows.pop(), flow_words=text)
        if READINGS_OF_METER in found:
            stamp = stamp._replace(signs=(READINGS_OF_METER,))
    return stamp


def _read_title(account: Account, text: str, stamp: Stamp) -> Stamp:
    """Add to a stamp the months, the place, the sender or the document that a title gives."""
    if account.words.answer("title", text):
        return stamp
    is_aside = account.words.meanings("title", text).keys() & {"citation", "signature"}
    if not is_aside and (period := find_part_of_year(text)):
        return stamp._replace(first=period.first, last=period.last, title=text)
    return stamp._replace(**dict(_find_labels(account, text)))  # type: ignore[arg-type]


def _read_subheadings(account: Account) -> list[tuple[int, str]]:
    """Find the months and places that stand on lines of their own among the rows. Gives the last one first."""
    block, found = account.block, []
    for row in block.notes if block.rows and account.table.yearly and account.table.additive else ():
        text = joined(row)
        if row.line < block.rows[-1].line and (read_period(text) or any(_find_labels(account, text))):
            account.note("note", text, HARMLESS, "values")
            found.append((row.line, text))
    return found[::-1]


def _find_labels(account: Account, title: str) -> Iterator[tuple[str, str]]:
    label, *value = re.split(r":,? ?|, |(?<=Nr\.) ", title, maxsplit=1)
    kind = account.words.ending("column", label, ("place", "sender", "document"))
    if value and fold(value[0]) and len(words(label)) < 4:
        is_number = "document" in account.words.meanings("column", label) and re.search(r"\d", value[0])
        if is_number or kind in ("place", "sender"):
            yield "document" if is_number else str(kind), value[0]
    elif (
        account.words.opens_with("column", title, "place")
        and title != account.sheet
        and 1 < len(words(title)) < 4
        or PLATE.fullmatch(title)
    ):
        yield "place", title


def _find_own_years(account: Account, entries: Sequence[Entry]) -> set[int]:
    """Find the years of which a table that states no year has enough months to be their ledger too."""
    months: dict[int, set[int]] = defaultdict(set)
    for period in {_get_period(entry) for entry in entries if entry.counts} if account.is_year_from_dates else ():
        if period and period.year:
            months[period.year].update(range(period.first // MONTH, period.last // MONTH + 1))
    return {year for year, found in months.items() if len(found) >= _FEWEST_MONTHS}


def _get_period(entry: Entry) -> Period | None:
    return entry.record.get(PERIOD) or entry.account.whens.get(entry.row.line, (None,))[0]


def _place_in_year(entry: Entry, period: Period, own_years: set[int]) -> Period | None:
    """Give the period its year, and ask about a line of another one."""
    account, year = entry.account, entry.record["year"]
    if not isinstance(year, int):
        return None
    # A bill may run some weeks into the year before or after.
    period, bounds = period.move_to(year), (period.year * YEAR - MONTH, (period.year + 1) * YEAR + MONTH)
    if bounds[0] > 0 and not bounds[0] <= period.first <= period.last < bounds[1]:
        en = f"This line's period lies in two years, but all of it was counted in {year}. Divide it between them."
        lv = f"Šīs rindas periods ir divos gados, bet visa rinda ieskaitīta {year}. gadā. Sadaliet to pa gadiem."
        entry.ask("period_in_two_years", "row", joined(entry.row), en, lv, choices=(COUNT, LEAVE_OUT))
        return period
    if period.year == year:
        return period
    if period.year in own_years:
        entry.record["year"] = period.year
        return period
    is_day, dated = period.first == period.last, account.periods
    is_report_day = is_day and len(dated) == 1 < len(account.whens) and period.year == year + 1
    is_whole_year = period.last - period.first == YEAR - 1
    if is_report_day or (is_whole_year and abs(period.year - year) > _NEAR_YEARS):
        return None
    # December's invoice may be dated in January.
    is_next_january = is_day and period.first // MONTH == (year + 1) * 12
    is_out = not is_next_january and bool(account.unread_of("date")) and any(one.year in (0, year) for one in dated)
    dates = (at for at in (*account.unread_of("date"), *account.unread_of(OPEN)) if at in entry.row.cells)
    at = next(dates, account.first_figure)
    header = account.header(at) if at in account.unread else account.table.column("year").lv
    text = text_of(entry.row.cells[at]) if at in account.unread else str(period.year)
    choices = [
        Choice(HARMLESS, f"Count such lines in {year}", f"Ieskaitīt šādas rindas {year}. gadā"),
        Choice(LEFT_OUT, "Leave such lines out", "Neskaitīt šādas rindas"),
        Choice(OWN_YEAR, f"Count such lines in {period.year}", f"Ieskaitīt šādas rindas {period.year}. gadā"),
    ]
    choices.insert(0, choices.pop(is_out))
    en = f"{quoted(text)} under {quoted(header)} is of another year than {year}. Lines of {period.year} were "
    lv = f"{quoted(text)} kolonnā {quoted(header)} nav {year}. gads. {period.year}. gada rindas "
    en += "left out." if is_out else f"counted in {year}."
    lv += "nav skaitītas." if is_out else f"ieskaitītas {year}. gadā."
    en, lv = f"{en} Correct whichever is wrong.", f"{lv} Izlabojiet nepareizo."
    means = entry.decide("line_of_other_year", f"{header}: {period.year} / {year}", en, lv, choices, at, shown=text)
    entry.record["year"] = period.year if means == OWN_YEAR else year
    return period
