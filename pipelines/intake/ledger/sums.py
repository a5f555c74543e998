"""The rows of `input_sums`: what each figure was made from."""

import math
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.contract import Record
from pipelines.intake.layout.recognition import unit_partner
from pipelines.intake.ledger.coverage import list_months
from pipelines.intake.ledger.lines import group_by, list_item_columns, name_item
from pipelines.intake.names import identity
from pipelines.intake.problems import quoted
from pipelines.tables.common import NATION
from pipelines.tables.model import InputTable

_MOST_QUOTED = 4


def sum_up(
    table: InputTable, lines: Sequence[Record], left_out: Sequence[Record], vocabulary: Vocabulary
) -> list[Record]:
    """Sum a table's lines by submission, item and unit, and list beside each sum what was left out of it."""
    if not table.added or not table.entity:
        return []
    items, entity = list_item_columns(table), table.entity
    labels = [name for name in (entity, "year", "scenario") if name in table.names]
    sums: dict[tuple[Any, ...], list[Record]] = {}
    names: dict[tuple[Any, ...], tuple[str, ...]] = {}
    for group in group_by(lines, itemgetter(*labels, *items)).values():
        first = group[0]
        if (item := tuple(first[name] for name in items)) not in names:
            names[item] = tuple(name_item(table, first, vocabulary, language) for language in ("en", "lv"))
        head = _make_head(table, first[entity], first)
        sums[head["entity"], head["year"], head["scenario"], item] = list(
            _add_up(table, group, head, names[item], vocabulary)
        )
    spellings = {identity(key[0]): key[0] for key in sums} if left_out else {}

    def find_sum(line: Record) -> tuple[Any, ...]:
        own = spellings.get(identity(line["entity"]), line["entity"]), line["year"], line["scenario"]
        key = (*own, tuple(line["labels"].get(name) for name in items))
        return key if key in sums else (*own, line["why"])

    for key, group in group_by(left_out, find_sum).items():
        alone = {"item": key[-1], "item_lv": key[-1], "lines": 0, "files": _list_files(group)}
        row = sums.setdefault(key, [_make_head(table, key[0], group[0]) | alone])[0]
        whys = list(dict.fromkeys(quoted(line["why"]) for line in group if line["why"] != row["item"]))
        row["left_out"] = _count_lines(group)
        row["left_out_as"] = ", ".join(whys[:_MOST_QUOTED]) + ", ..." * (len(whys) > _MOST_QUOTED) or None
    return [row for rows in sums.values() for row in rows]


def _make_head(table: InputTable, entity: str | None, line: Record) -> Record:
    whose = {"method": table.method, "entity": entity or NATION, "table_name": table.name, "left_out": 0}
    return whose | {"year": line.get("year"), "scenario": line.get("scenario")}


def _add_up(
    table: InputTable, lines: list[Record], head: Record, names: tuple[str, ...], vocabulary: Vocabulary
) -> Iterator[Record]:
    for column in map(table.column, table.added):
        partner = unit_partner(table, column)
        en, lv = (
            names if len(table.added) == 1 else (f"{names[0]}, {column.en.lower()}", f"{names[1]}, {column.lv.lower()}")
        )
        for unit, own in (group_by(lines, itemgetter(partner.name)) if partner else {column.unit: lines}).items():
            # A code such as `loose_m3` is no symbol.
            units = [vocabulary.units.name(unit, one) if "_" in unit else unit for one in ("en", "lv")]
            yield head | {
                "item": en,
                "item_lv": lv,
                "amount": math.fsum(map(itemgetter(column.name), own)),
                "unit": units[0],
                "unit_lv": "gab." if unit == "head" else units[1],
                "lines": _count_lines(own),
                "months": ",".join(map(str, sorted(list_months(own)))) or None,
                "files": _list_files(own),
            }


def _count_lines(lines: list[Record]) -> int:
    return len(set(map(itemgetter("file", "sheet", "line"), lines)))


def _list_files(lines: list[Record]) -> str:
    return "; ".join(sorted(set(map(itemgetter("file"), lines))))
