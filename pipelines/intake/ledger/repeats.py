"""Lines that come twice. Two are the same only if when, where and document agree, as well as the amount."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from pipelines.intake.account.state import submitter
from pipelines.intake.choices import AS_READ, COUNT_BOTH, COUNT_ONCE
from pipelines.intake.contract import Record
from pipelines.intake.ledger.lines import (
    Ledger,
    Source,
    get_source,
    get_stamp,
    group_by,
    is_head_count,
    name_source,
    point_at,
)
from pipelines.intake.problems import quoted
from pipelines.tables.model import InputTable
from pipelines.tables.reading import ONCE

_PASTED = 3
"""So many repeated lines in a row are a copy, even if one alone could be chance."""


class Overlap(NamedTuple):
    """How a later list of lines stands to an earlier one."""

    repeated: list[Record]
    """The later lines that the earlier list has too."""
    revised: list[tuple[Record, Record]]
    """Later and earlier lines that are the same, but for their figures."""
    odd: list[Record]
    """Lines that only one has, or has otherwise, of days that both cover."""
    replaces: bool


def _make_item_getter(table: InputTable) -> Callable[[Record], Any]:
    """Figures in a key keep two herds in one file apart. In two files, they are one herd revised."""
    return itemgetter(*(name for name in table.key or table.names if table.column(name).kind != "number"))


def _make_slot_getter(table: InputTable) -> Callable[[Record], tuple[Any, ...]]:
    get_item = _make_item_getter(table)

    def get_slot(line: Record) -> tuple[Any, ...]:
        stamp = get_stamp(line)
        return get_item(line), stamp.first, stamp.document or (stamp.last, stamp.time, stamp.place, stamp.sender)

    return get_slot


def compare_lists(table: InputTable, earlier: Sequence[Record], later: Sequence[Record]) -> Overlap:
    """Tell the same list, sent again or corrected, from other lines that meet it by chance."""
    get_item, get_values = _make_item_getter(table), itemgetter(*table.names)
    items = set(map(get_item, earlier)) & set(map(get_item, later))
    old, new = (
        group_by((one for one in side if get_item(one) in items), _make_slot_getter(table)) for side in (earlier, later)
    )
    shared = [slot for slot in new if slot in old]
    same = {slot for slot in shared if Counter(map(get_values, old[slot])) == Counter(map(get_values, new[slot]))}
    if not shared:
        return Overlap([], [], [], False)
    start, end = (
        pick(other(slot[1] for slot in side) for side in (old, new)) for pick, other in ((max, min), (min, max))
    )
    within = [[slot for slot in side if start <= slot[1] <= end] for side in (old, new)]
    telling = [slot for slot in same if any(new[slot][0][name] for name in table.added)]
    is_one_list = 2 * len(telling) >= min(map(len, within)) and (len(telling) > 1 or len(same) in (len(old), len(new)))
    # A document, or a whole year at one place, can have only one amount.
    sure = [slot for slot in shared if is_one_list or isinstance(slot[2], str) or not slot[1]]
    revised = [(new[slot][0], old[slot][0]) for slot in sure if slot not in same]
    has_same_dates = len(shared) >= 0.8 * max(len(old), len(new))
    odd = [side[slot][0] for side, slots in zip((old, new), within, strict=True) for slot in slots if slot not in same]
    goes_on = not odd and min(slot[1] for slot in old) < start
    return Overlap(
        [line for slot in sure if slot in same for line in new[slot]],
        revised,
        odd if is_one_list or (has_same_dates and get_stamp(new[shared[0]][0]).is_day) else [],
        bool(revised) or has_same_dates or (is_one_list and 2 * len(same) >= len(old) and not goes_on),
    )


def settle_repeats(ledger: Ledger) -> None:
    """Count a copy once, hold back a revision that lies beside its original, and ask about a line entered twice."""
    table, forms = ledger.table, ledger.findings.forms
    sources = group_by(ledger.lines, lambda line: (line["file"], "") if line["file"] in forms else get_source(line))
    for lines in sources.values():
        if table.key and (not table.additive or is_head_count(table)):
            _refuse_repeated_keys(ledger, lines)
        elif table.additive:
            _ask_of_twins(ledger, [line for line in lines if "stamp" in line])
    if len(sources) == 1:
        return
    kept = {id(line) for line in ledger.lines}
    parts = {source: [line for line in sources[source] if id(line) in kept] for source in sorted(sources)}
    parts = {source: lines for source, lines in parts.items() if lines and not ledger.is_added(lines[0])}
    _merge_totals(ledger, ([line for line in lines if get_stamp(line).is_total] for lines in parts.values()))
    _merge_lines(ledger, {at: [one for one in lines if not get_stamp(one).is_total] for at, lines in parts.items()})


def _refuse_repeated_keys(ledger: Ledger, lines: list[Record]) -> None:
    table, get_key = ledger.table, itemgetter(*ledger.table.key)
    for first, *repeats in group_by(lines, lambda line: (get_key(line), get_stamp(line))).values():
        for repeat in repeats:
            shared = [table.column(name) for name in table.key if first[name] is not None]
            sheet = "" if first["sheet"] == repeat["sheet"] else f" [{first['sheet']}]"
            en, lv = (", ".join(getattr(one, language).lower() for one in shared) for language in ("en", "lv"))
            en = f"Line {first['line']}{sheet} has the same {en}. Keep one of the two, or join them."
            lv = f"{first['line']}. rindā{sheet} ir tas pats: {lv}. Atstājiet vienu no abām vai apvienojiet tās."
            ledger.report("key_repeated", repeat, en, lv)
        ledger.drop(repeats)


def _ask_of_twins(ledger: Ledger, lines: list[Record]) -> None:
    """Ask about a line that one table has twice. With no document, two fills of one day may well be equal."""
    get_values, firsts = itemgetter(*ledger.table.names), dict[Any, Record]()
    uses = Counter(line["stamp"].document for line in lines)
    twins: dict[str, list[tuple[Record, Record]]] = {}
    run: list[tuple[Record, Record]] = []
    for line in lines:
        stamp = line["stamp"]
        # One invoice may list an amount for several days, but one with two lines was entered again on another day.
        mark = stamp._replace(first=0, last=0, time="") if stamp.document and uses[stamp.document] == 2 else stamp
        is_single = uses[stamp.document] == 1 or not (stamp.document or stamp.first)
        if is_single or (first := firsts.setdefault((mark, get_values(line)), line)) is line:
            run = []
        elif not ledger.amount or line[ledger.amount]:
            run.append((line, first))
            is_pasted = len(run) >= _PASTED and len({one[ledger.amount] for one, _ in run}) > 1
            is_telling = (not stamp.is_day or stamp.place) and not (stamp.time or stamp.title)
            if stamp.document or is_telling or is_pasted:
                twins.setdefault(stamp.document, []).extend(run if len(run) == _PASTED and is_pasted else run[-1:])
    for document, pairs in twins.items():
        (line, first), number = pairs[0], document.partition("|")[0]
        where = point_at(first, line)
        en, lv = (
            (f"the same number {quoted(number)}", f"to pašu numuru {quoted(number)}")
            if number
            else ("the same date", "to pašu datumu")
        )
        en = f"The row repeats {where[0]}, with {en}. Both were counted: remove any copy."
        lv = f"Rinda atkārto to, kas ir {where[1]}, ar {lv}. Ieskaitītas abas: kopiju izdzēsiet."
        if ledger.ask("line_repeated", line, en, lv, (COUNT_BOTH, COUNT_ONCE), number) == ONCE:
            ledger.leave_out({id(one): one for one, _ in pairs}.values(), number or f"= {first['line']}", "values")


def _merge_lines(ledger: Ledger, parts: dict[Source, list[Record]]) -> None:
    get_slot, holders = _make_slot_getter(ledger.table), dict[Any, list[Source]]()
    gone: set[int] = set()
    for source, lines in parts.items():
        slots = dict.fromkeys(map(get_slot, lines))
        for other in sorted({other for slot in slots for other in holders.get(slot, ())}):
            overlap = compare_lists(ledger.table, parts[other], lines)
            if overlap.revised:
                _refuse_both(ledger, *overlap.revised[0])
            elif overlap.odd:
                _ask_of_odd_line(
                    ledger, overlap.odd[0], (parts[other] if get_source(overlap.odd[0]) == source else lines)[0]
                )
            repeated = [line for line in overlap.repeated if id(line) not in gone]
            gone.update(map(id, repeated))
            ledger.leave_out(repeated, f"= {name_source(parts[other][0])}", "values")
        for slot in slots:
            holders.setdefault(slot, []).append(source)


def _ask_of_odd_line(ledger: Ledger, line: Record, other: Record) -> None:
    name = name_source(other)
    en = (
        f"{name} lists the same days, but not this line. Every line that differs was counted, and the others once. "
        "If one file corrects the other, remove the old one."
    )
    lv = (
        f"{name} ir tās pašas dienas, bet nav šīs rindas. Ieskaitītas visas atšķirīgās rindas, pārējās vienreiz. "
        "Ja viens fails labo otru, veco izņemiet."
    )
    ledger.ask("lists_differ", line, en, lv, [AS_READ], f"lists_differ: {name_source(line)}, {name}")


def _merge_totals(ledger: Ledger, parts: Iterable[list[Record]]) -> None:
    """Totals cannot be told from their own revision, so two sources must be copies or hold different items."""
    table, get_values = ledger.table, itemgetter(*ledger.table.names)
    distinct: list[tuple[dict[Any, list[Record]], dict[Any, Counter[Any]]]] = []
    dropped: list[Record] = []
    for lines in filter(None, parts):
        items = group_by(lines, _make_item_getter(table))
        content = {item: Counter(map(get_values, group)) for item, group in items.items()}
        if any(content == known for _, known in distinct):
            dropped += lines
            continue
        # The nation's series may meet in a common year. A submitter's overlap is a revision, or a further amount.
        is_series, is_disputed = not table.additive and submitter(table, lines[0])["fatal"], False
        for others, known in distinct:
            shared = [item for item in content if item in known]
            clashes = [item for item in shared if content[item] != known[item]] or ([] if is_series else shared)
            dropped += [line for item in shared for line in items[item]]
            dropped += [line for item in clashes for line in others[item]]
            if clashes:
                is_disputed = True
                _refuse_both(ledger, items[clashes[0]][0], others[clashes[0]][0])
        first = next(iter(distinct[0][0].values()))[0] if distinct else lines[0]
        if lines[0]["file"] != first["file"] and not is_disputed:
            name = name_source(first)
            en = f'{name} has more "{table.en}" rows of this submission. Both count: remove any old one.'
            lv = f'Arī {name} ir šī iesnieguma tabulas "{table.lv}" rindas. Izmantoti abi: novecojušo izņemiet.'
            ledger.report("table_in_two_files", lines[0], en, lv, "warning")
        distinct.append((items, content))
    ledger.drop(dropped)


def _refuse_both(ledger: Ledger, one: Record, other: Record) -> None:
    table = ledger.table
    for here, there in ((one, other), (other, one)):
        own, name = name_source(here), name_source(there)
        en = (
            f'{own} and {name} (line {there["line"]}) give "{table.en}" differently for the same submission. '
            "Keep the right one and remove the other."
        )
        lv = (
            f'{own} un {name} ({there["line"]}. rinda) vienam iesniegumam dod atšķirīgu tabulu "{table.lv}". '
            "Atstājiet pareizo un otru izņemiet."
        )
        ledger.report("files_disagree", here, en, lv)
