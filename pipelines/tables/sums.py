"""What each figure was made from, as a table and in words."""

from collections.abc import Collection, Mapping
from itertools import groupby
from typing import Any

from pipelines.tables.common import ACTUAL, ENTITY, METHOD, YEAR
from pipelines.tables.model import Column, Result

INPUT_SUMS = Result(
    "input_sums",
    "Sums of the input",
    "Ievaddatu summas",
    "The amounts that each submitter's lines add up to, and the lines left out. Rejected submissions are listed too.",
    (
        METHOD.but(doc=""),
        ENTITY,
        YEAR.but(optional=True),
        Column("scenario", "text", "Scenario", "Scenārijs", optional=True),
        Column("table_name", "text", "Input table", "Tabula"),
        Column("item", "text", "Item", "Pozīcija (angliski)", doc="In words, or as the file has it if it is no item."),
        Column("item_lv", "text", "Item in Latvian", "Pozīcija"),
        Column("amount", "number", "Amount", "Daudzums", doc="In the row's unit, less credits.", optional=True),
        Column("unit", "text", "Unit", "Vienība (angliski)", optional=True),
        Column("unit_lv", "text", "Unit in Latvian", "Vienība", optional=True),
        Column("lines", "integer", "Lines counted", "Ieskaitītās rindas"),
        Column("months", "text", "Months", "Mēneši", doc="As `1,2,3`. Empty if a line has no date.", optional=True),
        Column("left_out", "integer", "Lines left out", "Neskaitītās rindas"),
        Column(
            "left_out_as",
            "text",
            "Left out",
            "Neskaitīts",
            doc="What those lines say. After `=` stands the file or line that they repeat.",
            optional=True,
        ),
        Column("files", "text", "Files", "Faili"),
    ),
)

_MONTHS = {
    "en": "January February March April May June July August September October November December",
    "lv": "janvāris februāris marts aprīlis maijs jūnijs jūlijs augusts septembris oktobris novembris decembris",
}


def describe_months(months: Collection[int], language: str) -> str:
    """Word months numbered from 1, such as `January to March, May`."""
    names, to = _MONTHS[language].split(), "–" if language == "lv" else " to "
    runs = ([month for _, month in run] for _, run in groupby(enumerate(sorted(months)), lambda one: one[1] - one[0]))
    return ", ".join(to.join(names[month - 1] for month in sorted({run[0], run[-1]})) for run in runs)


def describe_sum(row: Mapping[str, Any], language: str) -> str:
    """Word a row of `input_sums` in `en` or `lv`: "Diesel, transport, 2023: 4,310 l from 27 lines, May to July."."""
    is_latvian, parts = language == "lv", []
    item, unit = (row[f"{name}_lv" if is_latvian else name] for name in ("item", "unit"))
    scenario = row["scenario"] if row["scenario"] != ACTUAL else None
    if count := row["lines"]:
        amount = f"{row['amount']:,.{3 if abs(row['amount']) >= 1 else 6}f}".rstrip("0").rstrip(".")
        if is_latvian:
            amount = amount.replace(",", "\u00a0").replace(".", ",")
            text = f"{amount} {unit} no {count} {'rindas' if _is_singular_in_latvian(count) else 'rindām'}"
        else:
            text = f"{amount} {unit} from {count:,} line{'s' * (count > 1)}"
        months = [int(month) for month in (row["months"] or "").split(",") if month]
        parts.append(f"{text}, {describe_months(months, language)}" if months else text)
    if count := row["left_out"]:
        lv = f"{count} {'rinda nav skaitīta' if _is_singular_in_latvian(count) else 'rindas nav skaitītas'}"
        text = lv if is_latvian else f"{count:,} line{'s' * (count > 1)} left out"
        parts.append(f"{text} ({row['left_out_as']})" if row["left_out_as"] else text)
    return f"{', '.join(str(one) for one in (item, row['year'], scenario) if one)}: {'; '.join(parts)}."


def _is_singular_in_latvian(count: int) -> bool:
    return count % 10 == 1 and count % 100 != 11
