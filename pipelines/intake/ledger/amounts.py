"""Single amounts among the lines like them: one that is far too large, and credits."""

from decimal import Decimal
from itertools import chain

from pipelines.intake.choices import AS_READ
from pipelines.intake.contract import Record
from pipelines.intake.ledger.lines import LOAD, Ledger, get_stamp, group_by
from pipelines.intake.problems import cell_of, reading
from pipelines.tables.reading import BELIEVABLE_RANGES

_FEWEST_LINES = 5
_TIMES_A_MONTH, _TIMES_A_DAY = 6, 50
"""A slipped comma makes a month ten times the others. Single fills and loads differ far more than months do."""


def ask_of_outliers(ledger: Ledger) -> None:
    """Ask about a load that no vehicle holds, and a line that is many times all but one in ten of the others."""
    if load := _find_overload(ledger):
        _ask_of_line(ledger, load, "for one vehicle on one day", "vienam transportlīdzeklim vienā dienā")
        return

    def get_series(line: Record) -> tuple[object, ...]:
        stamp = line["stamp"]
        return line.get("unit"), stamp.place if not stamp.is_day else (line["file"], line["sheet"])

    for lines in ledger.group_by_item():
        dated = (line for line in lines if get_stamp(line).first and line[ledger.amount] > 0)
        for series in (one for one in group_by(dated, get_series).values() if len(one) >= _FEWEST_LINES):
            is_monthly = not series[0]["stamp"].is_day and len({line["stamp"].first for line in series}) == len(series)
            amounts = sorted(line[ledger.amount] for line in series)
            usual = amounts[-1 - max(1, len(amounts) // 10)]
            limit = usual * (_TIMES_A_MONTH if is_monthly else _TIMES_A_DAY)
            for line in [line for line in series if line[ledger.amount] > limit][:_FEWEST_LINES]:
                _ask_of_line(
                    ledger, line, f"as few other lines exceed {usual:.10g}", f"jo citas reti pārsniedz {usual:.10g}"
                )


def _find_overload(ledger: Ledger) -> Record | None:
    if not (loads := [line for line in ledger.lines if LOAD in get_stamp(line).signs]):
        return None
    ranges = ledger.vocabulary.seeds[BELIEVABLE_RANGES.name].filter(input_table=ledger.table.name, item=LOAD)
    most, own_unit = dict(ranges.select("unit", "most").rows()), ledger.table.column(ledger.amount).unit
    for line in loads:
        size, base = ledger.vocabulary.sizes.get(line.get("unit") or own_unit, (0, ""))
        if most.get(base) and line[ledger.amount] * size > most[base]:
            return line
    return None


def _ask_of_line(ledger: Ledger, line: Record, why: str, why_lv: str) -> None:
    item, item_lv = ledger.name_item(line)
    shown = f"{line[ledger.amount]:.10g} {line.get('unit') or ledger.table.column(ledger.amount).unit}"
    en = f"{item}: {shown} is hard to believe, {why}. It was used as it is. Check the figure and its unit."
    lv = f"{item_lv}: {shown} ir maz ticams, {why_lv}. Skaitlis izmantots, kāds tas ir. Pārbaudiet to un tā vienību."
    ledger.ask("line_beyond_belief", line, en, lv, [AS_READ], f"line_beyond_belief: {item} {shown}")


def subtract_credits(ledger: Ledger) -> None:
    """Take a negative line off the lines like it, the nearest above first, so that no method meets a negative."""
    table, added = ledger.table, ledger.table.added
    for name in (name for name in added if any(line[name] < 0 for line in ledger.lines)):
        alike = [one.name for one in table.columns if one.name in table.key or not (one.optional or one.name in added)]
        for group in group_by(ledger.lines, lambda line: tuple(line[one] for one in alike)).values():  # noqa: B023
            # In decimal arithmetic, 0.3 less 0.1 and 0.2 is exactly nothing.
            left = [Decimal(repr(line[name])) for line in group]
            credits = [index for index, one in enumerate(left) if one < 0]
            if sum(left) < 0:
                _refuse_credits(ledger, [group[index] for index in credits], name)
                continue
            for index in credits:
                for other in chain(range(index - 1, -1, -1), range(index + 1, len(group))):
                    if (taken := min(-left[index], left[other])) > 0:
                        left[index], left[other] = left[index] + taken, left[other] - taken
                        _note_credit(ledger, group[index], group[other], name)
                    if not left[index]:
                        break
            for line, amount in zip(group, left, strict=True):
                line[name] = float(amount)


def _note_credit(ledger: Ledger, credit: Record, line: Record, name: str) -> None:
    text, where = (
        f"{credit['line']}: {credit[name]:.15g}",
        "" if line["file"] == credit["file"] else f" ({line['file']})",
    )
    row = reading(credit["file"], credit["sheet"], "row", text, f"subtracted: {line['line']}{where}", "arithmetic")
    ledger.findings.readings.append(row)


def _refuse_credits(ledger: Ledger, credits: list[Record], name: str) -> None:
    for line in credits:
        item, item_lv = ledger.name_item(line)
        en = f"{item}: the figure is {line[name]:.15g}, but must be at least 0 together with the rows like it."
        lv = f"{item_lv}: skaitlis ir {line[name]:.15g}, bet kopā ar līdzīgajām rindām jābūt vismaz 0."
        en, lv = f"{en} Correct the cell.", f"{lv} Izlabojiet šūnu."
        ledger.report("credit_uncovered", line, en, lv, field=name, cell=cell_of(line, name))
    ledger.drop(credits)
