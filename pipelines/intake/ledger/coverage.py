"""A ledger must cover its year once: no period twice, no running sums, and no missing months of a meter."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from pipelines.intake.cells.periods import MONTH, YEAR
from pipelines.intake.choices import AS_READ, COUNT_BOTH, Choice
from pipelines.intake.contract import Record
from pipelines.intake.ledger.lines import (
    Ledger,
    Stamp,
    get_source,
    get_stamp,
    group_by,
    is_head_count,
    list_item_columns,
    name_source,
    point_at,
)
from pipelines.intake.problems import quoted
from pipelines.tables.reading import HARMLESS, LEFT_OUT, MEAN, METERED, ONCE, READINGS_OF_METER, RUNNING_SUMS
from pipelines.tables.sums import describe_months

Pair = tuple[Record, Record]
"""A line that may be one too many, and the line that covers its period already."""
_ALL_MONTHS, _WINTER = set(range(1, 13)), {1, 2, 3, 11, 12}
_FEWEST_RISES = 5
"""Six amounts come in rising order by chance once in 720 times."""
_SAME_SUM = 0.005


def check_coverage(ledger: Ledger) -> None:
    """Ask about whatever makes the sum of the lines something other than the year's amount."""
    if is_head_count(ledger.table):
        for lines in ledger.group_by_item():
            _average_herd(ledger, lines)
        return
    problems = ledger.findings.problems
    before = len(problems)
    for lines in (lines for lines in ledger.group_by_item() if len(lines) > 1):
        asked, kept = len(problems), len(ledger.lines)
        for check in (_leave_out_summary, _ask_of_flows, _ask_if_rising, _ask_if_twice):
            if len(ledger.lines) < kept:
                counted = set(map(id, ledger.lines))
                lines, kept = [line for line in lines if id(line) in counted], len(counted)
            # One fault shows in several ways, and its answer may settle them all.
            if len(problems) == asked and len(lines) > 1:
                check(ledger, lines)
    if len(problems) == before:
        _ask_of_months(ledger)


def list_months(lines: Iterable[Record]) -> set[int]:
    """List the months, from 1 to 12, that the lines cover. Empty if any line has no date."""
    spans = {get_stamp(line)[:2] for line in lines}
    months = {month % 12 + 1 for first, last in spans for month in range(first // MONTH, last // MONTH + 1)}
    return set() if (0, 0) in spans else months


def _find_meter(ledger: Ledger, line: Record) -> str | None:
    """Tell what kind of supply the line is of, if that runs through a meter all year or all winter."""
    said, table = ledger.vocabulary.words, ledger.table
    found = {
        one.means
        for name in list_item_columns(table)
        for one in said.match_exactly("hint", str(line[name]), table.name)
    }
    return None if "unmetered" in found else next((kind for kind in METERED if kind in found), None)


def _get_span(line: Record) -> tuple[int, int]:
    """Give a line's first and last day. One with no date is of the whole year."""
    stamp = get_stamp(line)
    return (stamp.first, stamp.last) if stamp.first else (line["year"] * YEAR, (line["year"] + 1) * YEAR - 1)


def _average_herd(ledger: Ledger, lines: list[Record]) -> None:
    """Take the mean of a herd that is listed by month or season."""
    herds = group_by(lines, lambda line: get_stamp(line).labels).values()
    listed = [(herd, count) for herd in herds if (count := len({get_stamp(line)[:3] for line in herd})) > 1]
    if not listed:
        return
    (herd, count), (item, item_lv) = listed[0], ledger.name_item(lines[0])
    times = [quoted(time) for time in dict.fromkeys(get_stamp(line).time for line in herd) if time][:4]
    shown = f" ({', '.join(times)})" if times else ""
    en = f"{item}: the rows are of {count} periods{shown}, and were taken for one herd. Their mean was used."
    lv = f"{item_lv}: rindas ir par {count} periodiem{shown} un uzskatītas par vienu ganāmpulku. Izmantots vidējais."
    en, lv = f"{en} Give one row for the year.", f"{lv} Norādiet vienu rindu par gadu."
    choices = (
        Choice(MEAN, "They are the same animals: take the mean", "Tie ir tie paši dzīvnieki: ņemt vidējo"),
        Choice(HARMLESS, "They are different animals: add them up", "Tie ir dažādi dzīvnieki: saskaitīt"),
    )
    if ledger.ask("herd_by_period", herd[0], en, lv, choices) == MEAN:
        for herd, count in listed:
            for line in herd:
                line[ledger.amount] /= count


def _leave_out_summary(ledger: Ledger, lines: list[Record]) -> None:
    """Leave out a sheet that only sums up the other sheets: by the year, or by month where they go by day."""
    sources = group_by(lines, get_source)
    if len(sources) == 1 or len({(line["file"], line.get("unit")) for line in lines}) > 1:
        return
    total = math.fsum(line[ledger.amount] for line in lines)
    for own in sources.values():
        is_half = total and math.isclose(
            2 * math.fsum(line[ledger.amount] for line in own), total, rel_tol=_SAME_SUM / 2
        )
        is_coarse = not any(stamp.is_day or stamp.document for stamp in map(get_stamp, own))
        if is_half and is_coarse and 2 * len(own) < len(lines):
            months, sender = list_months(own), get_stamp(own[0]).sender
            is_named = sender or len({get_stamp(line).place for line in own} - {""}) == 1
            if not is_named and (not months or list_months(lines) == months):
                ledger.leave_out(own, own[0]["sheet"])
                return


def _ask_of_flows(ledger: Ledger, lines: list[Record]) -> None:
    """Ask about a store's receipts beside its issues. In one list, only the issues were used."""
    flows = group_by(lines, lambda line: get_stamp(line).flow)
    if not (flows.get("received") and flows.get("issued")):
        return
    received, issued = flows["received"][0], flows["issued"][0]
    came, went = (quoted(get_stamp(line).flow_words) for line in (received, issued))
    is_one_list = received["file"] == issued["file"]
    en = f"{came} and {went} ({point_at(issued, received)[0]}) may be the same goods, going into a store and out of it."
    lv = f"{came} un {went} ({point_at(issued, received)[1]}) var būt viena un tā pati prece, kas ienāk un iziet."
    en += " Only the issues were counted." if is_one_list else " Both were counted."
    lv += " Ieskaitīts tikai izsniegtais." if is_one_list else " Ieskaitīti abi."
    choices = [Choice(LEFT_OUT, "Count only what was issued", "Ieskaitīt tikai izsniegto"), COUNT_BOTH]
    en, lv = f"{en} List only what was used.", f"{lv} Norādiet tikai izlietoto."
    if ledger.ask("receipts_and_issues", received, en, lv, choices if is_one_list else choices[::-1]) == LEFT_OUT:
        ledger.leave_out(flows["received"], get_stamp(received).flow_words, "seed")


def _ask_if_rising(ledger: Ledger, lines: list[Record]) -> None:
    amount, seen, is_metered = ledger.amount, Counter[object](), bool(_find_meter(ledger, lines[0]))

    def get_series(line: Record) -> tuple[object, ...]:
        """A period's second line is of a second meter, though no column may name it."""
        stamp = get_stamp(line)
        meter = stamp.place, stamp.sender, line.get("unit"), bool(stamp.first)
        seen[meter, stamp[:3]] += bool(stamp.first)
        return *meter, seen[meter, stamp[:3]]

    groups = group_by((line for line in lines if is_metered or get_stamp(line).first), get_series).values()
    ordered = (sorted(group, key=lambda line: get_stamp(line)[1:3]) for group in groups if len(group) > 1)
    rising = [series for series in ordered if _only_rises([line[amount] for line in series], series, is_metered)]
    if not rising:
        return
    (item, item_lv), first, last = ledger.name_item(lines[0]), rising[0][0][ledger.amount], rising[0][-1][ledger.amount]
    en = f"{item}: the figures only rise, from {first:.10g} to {last:.10g}, as meter readings and running sums do."
    lv = f"{item_lv}: skaitļi tikai aug, no {first:.10g} līdz {last:.10g}, kā skaitītāja rādījumi vai augošas summas."
    en, lv = f"{en} They were added up. Give each period's own amount.", f"{lv} Tie saskaitīti. Norādiet patēriņu."
    choices = (
        Choice(HARMLESS, "Each is its period's own amount: add them up", "Katrs ir sava perioda daudzums: saskaitīt"),
        Choice(
            READINGS_OF_METER,
            "They are meter readings: take the last less the first",
            "Tie ir skaitītāja rādījumi: no pēdējā atņemt pirmo",
        ),
        Choice(
            RUNNING_SUMS,
            "They are sums since the year began: take the last",
            "Tās ir summas no gada sākuma: ņemt pēdējo",
        ),
    )
    # Where a meter was changed, no answer can give the amount.
    has_fall = any(one[amount] > other[amount] for series in rising for one, other in pairwise(series))
    means = ledger.ask("series_only_rises", rising[0][0], en, lv, choices[: 1 if has_fall else None])
    for series in rising if means != HARMLESS else ():
        for before, line in reversed(list(pairwise(series))):
            line[ledger.amount] -= before[ledger.amount]
            stamp = get_stamp(line)
            line["stamp"] = stamp._replace(first=min(get_stamp(before).last + 1, stamp.last))
        if means == READINGS_OF_METER:
            ledger.leave_out(series[:1], f"{series[0][ledger.amount]:.10g}")


def _only_rises(amounts: list[float], series: list[Record], is_metered: bool) -> bool:
    steps, stamp = [later - one for one, later in pairwise(amounts)], get_stamp(series[0])
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if falls or not stamp.first:  # A meter may be changed, or go round.
        return falls <= 1 and rises >= 2 * _FEWEST_RISES
    is_said = READINGS_OF_METER in stamp.signs or all(line["stamp"].first == stamp.first for line in series)
    # Four quarters suffice where each step is about as large as the first figure.
    is_like_sums = not stamp.is_day and all(amounts[0] / 3 < step < amounts[0] * 3 for step in steps)
    return rises >= (1 if is_said and not stamp.time else 3 if is_like_sums else _FEWEST_RISES - is_metered)


def _ask_if_twice(ledger: Ledger, lines: list[Record]) -> None:
    lines = [line for line in lines if line[ledger.amount] > 0 and not ledger.is_added(line)]
    is_metered = bool(lines and _find_meter(ledger, lines[0]))
    for pairs, how, how_lv in (
        (_pair_units(lines), ", in another unit", ", citā vienībā"),
        (_pair_equal_amounts(lines, ledger.amount), ", with the same amount", ", ar to pašu daudzumu"),
        (_pair_overlaps(lines, is_metered), "", ""),
    ):
        if not (found := list(pairs)):
            continue
        (line, other), (item, item_lv) = found[0], ledger.name_item(lines[0])
        where, sender = point_at(other, line), get_stamp(line).sender
        own = f" ({quoted(sender)})" if sender else ""
        en = f"{item}: this line{own} covers the same period as {where[0]}{how}, so it may be counted twice."
        lv = f"{item_lv}: šī rinda{own} ir par to pašu periodu, kas {where[1]}{how_lv}, un var būt ieskaitīta divreiz."
        en, lv = f"{en} Keep one, or name each one's site.", f"{lv} Atstājiet vienu vai katrai norādiet objektu."
        once = Choice(
            ONCE,
            f"Leave out line {line['line']}, and those like it",
            f"Neskaitīt {line['line']}. rindu un tai līdzīgās",
        )
        if ledger.ask("period_twice", line, en, lv, (COUNT_BOTH, once)) == ONCE:
            ledger.leave_out({id(one): one for one, _ in found}.values(), sender or f"= {name_source(other)}", "values")
        return


def _pair_units(lines: list[Record]) -> Iterator[Pair]:
    if len({line.get("unit") for line in lines}) < 2:
        return
    told = (line for line in lines if get_stamp(line).document or get_stamp(line).first < get_stamp(line).last)
    for first, *others in group_by(told, lambda line: (*line["stamp"][:4], line["stamp"].document)).values():
        yield from ((line, first) for line in others if line["unit"] != first["unit"])


def _pair_equal_amounts(lines: list[Record], amount: str) -> Iterator[Pair]:
    """Pair series that have the same amounts in the same periods, as a trader's and a grid's bills have."""

    def get_series(line: Record) -> tuple[object, ...]:
        return get_source(line), line["stamp"].place, line["stamp"].sender

    dated = [line for line in lines if get_stamp(line).first]
    sizes = Counter(map(get_series, dated))
    pairs: dict[tuple[tuple[object, ...], ...], list[Pair]] = {}
    equal = group_by(dated, lambda line: (*line["stamp"][:3], line[amount])) if len(sizes) > 1 else {}
    for first, *others in equal.values():
        for line in (line for line in others if get_series(line) != get_series(first)):
            pairs.setdefault((get_series(line), get_series(first)), []).append((line, first))
    for (one, other), found in pairs.items():
        is_one_place = one[1] == other[1] and not found[0][0]["stamp"].is_day
        is_no_chance = len({line[amount] for line, _ in found}) >= (1 if is_one_place else 3)
        if is_no_chance and 2 * len(found) >= min(sizes[one], sizes[other]):
            yield from found


def _pair_overlaps(lines: list[Record], is_metered: bool) -> Iterator[Pair]:
    """Pair lines whose periods overlap, unless their places, senders or documents show them to be different goods."""
    if all(get_stamp(line).is_day for line in lines):
        return
    sources = group_by(lines, get_source)
    for listed in sources.values():
        spans = (line for line in listed if get_stamp(line).first < get_stamp(line).last)
        for series in group_by(spans, lambda line: line["stamp"].place).values():
            periods = group_by(series, lambda line: line["stamp"][:3])
            usual = Counter(map(len, periods.values())).most_common(1)[0][0]
            # A meter has as many lines in every month: one, or one for each tariff.
            for own in periods.values():
                comes_round = usual == 1 and own[-1]["line"] - own[0]["line"] >= len(periods) > _FEWEST_RISES
                flows = group_by(own, lambda line: line["stamp"].flow == "estimated")
                if len(flows) > 1:
                    yield flows[True][0], flows[False][0]
                elif len(own) > usual and (is_metered or comes_round):
                    yield own[-1], own[0]
            yield from _pair_spans([one[0] for one in periods.values()], is_metered, in_one_source=True)
    yield from _pair_spans(lines, is_metered, in_one_source=False) if len(sources) > 1 else ()


def _pair_spans(lines: list[Record], is_metered: bool, *, in_one_source: bool) -> Iterator[Pair]:
    running: dict[object, list[Record]] = {}
    for line in sorted(lines, key=lambda line: (_get_span(line)[0], -_get_span(line)[1])):
        span, source = _get_span(line), get_source(line)
        for holder, earlier in running.items():
            if in_one_source or holder != source:
                # Bills may share the day on which the meter was read.
                earlier[:] = [one for one in earlier if _get_span(one)[1] > span[0] - (span[0] == span[1])]
                for other in earlier:
                    is_same = _get_span(other) == span
                    if not (is_same and in_one_source) and not _are_apart(
                        get_stamp(line), get_stamp(other), is_metered
                    ):
                        yield (line, other) if is_same else (other, line)
        if span[0] < span[1]:
            running.setdefault(source, []).append(line)


def _are_apart(one: Stamp, other: Stamp, is_metered: bool) -> bool:
    if one.place and other.place:
        places, others = set(one.place.split("|")), set(other.place.split("|"))
        if not (places <= others or others <= places):
            return True
    has_own_papers = (one.document and other.document) or (one.sender and other.sender and one.sender != other.sender)
    return (one.is_total and other.is_total) or (bool(has_own_papers) and not is_metered)


def _ask_of_months(ledger: Ledger) -> None:
    """Ask about months that a meter lacks, and that totals under a title or for a half-year leave out."""
    items = [(_find_meter(ledger, lines[0]), lines) for lines in ledger.group_by_item()]
    for kind in METERED:
        lines = [line for own, group in items if own == kind for line in group]
        needed = _WINTER if kind == "metered_in_winter" else _ALL_MONTHS
        gaps = [(lines, needed - _fill_billing_gaps(lines))] if list_months(lines) else []
        for own in group_by(lines, lambda line: get_stamp(line).place).values() if gaps else ():
            months = _fill_billing_gaps(own)
            gaps.append((own, {month for month in needed - months if min(months) < month < max(months)}))
        if gap := next((gap for gap in gaps if gap[1]), None):
            _ask_of_gap(ledger, gap[0][0], gap[1], ledger.name_item(gap[0][0]))
            return
    titled = [one for one in ledger.lines if (stamp := get_stamp(one)).title or stamp.last - stamp.first > 5 * MONTH]
    if titled and (months := list_months(ledger.lines)) and months != _ALL_MONTHS:
        title = titled[0]["stamp"].title
        _ask_of_gap(
            ledger, titled[0], _ALL_MONTHS - months, (quoted(title),) * 2 if title else ledger.name_item(titled[0])
        )


def _fill_billing_gaps(lines: list[Record]) -> set[int]:
    """List the months covered. Bills dated every second, third, sixth or twelfth month cover them all."""
    months = sorted(list_months(lines))
    is_regular = {later - one for one, later in pairwise(months)} <= {12 / len(months)}
    are_bills = all(line["stamp"].is_day and not line["stamp"].time for line in lines)
    return (
        _ALL_MONTHS
        if is_regular and are_bills and (len(months) > 1 or months == [12] and len(lines) == 1)
        else set(months)
    )


def _ask_of_gap(ledger: Ledger, line: Record, missing: set[int], names: tuple[str, str]) -> None:
    en = f"{names[0]}: no line covers {describe_months(missing, 'en')}, but the lines were taken for the whole year."
    lv = f"{names[1]}: trūkst mēnešu ({describe_months(missing, 'lv')}), bet rindas uzskatītas par visu gadu."
    en, lv = f"{en} Add the missing months, with 0 if there was none.", f"{lv} Pievienojiet tos; ja nebija, rakstiet 0."
    nothing = AS_READ._replace(en="There was none in those months", lv="Šajos mēnešos patēriņa nebija")
    text = f"months_missing: {names[0]} {line['year']} {describe_months(missing, 'en')}"
    ledger.ask("months_missing", line, en, lv, [nothing], text)
