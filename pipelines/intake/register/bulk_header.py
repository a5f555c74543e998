"""Which bulk table a header row belongs to, and where its columns stand."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold
from pipelines.intake.layout.labels import Labels
from pipelines.methods.forest.tables.register import STAND_NUMBERS
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import Column, InputTable

FAULT = "fault"
NUMERIC = ("number", "integer")
HEADER_SEARCH_ROWS = 50
# With this many of its needed columns, a table is reported as incomplete instead of as unknown.
TELLING_COLUMNS = 4
_SAME_UNIT = {"years": ("gadi", "g"), "1/ha": ("gabha", "ha", "nha", "kokiha", "stemsha")}


@cache
def _labels(table: str) -> Labels:
    return Labels(column for column in tables_of(InputTable)[table].columns if column.name != FAULT)


@cache
def _bulk_tables() -> tuple[InputTable, ...]:
    return tuple(table for table in tables_of(InputTable).values() if table.bulk)


@lru_cache(maxsize=65536)
def _found(table: str, text: str) -> tuple[Column, str] | None:
    # ogr2ogr and LibreOffice show a .dbf field as `H10,N,9,2`.
    name, *layout = text.split(",")
    return _labels(table).find(name if len(layout) > 1 and layout[0] in ("C", "N") else text)


def lacking(needs: Iterable[tuple[str, ...]], names: Iterable[str]) -> list[tuple[str, ...]]:
    """The groups of which no column is among `names`."""
    given = set(names)
    given |= {"objectid"} if given.issuperset(STAND_NUMBERS) else set()
    return [group for group in needs if given.isdisjoint(group)]


def _needs_met(table: InputTable, names: set[str]) -> int:
    return len(table.needs) - len(lacking(table.needs, names))


def _names(table: InputTable, texts: Iterable[str]) -> set[str]:
    return {found[0].name for text in texts if (found := _found(table.name, text))}


def suggested_table(texts: Iterable[str]) -> InputTable | None:
    """The bulk table whose headers are among these texts, in whatever place."""
    texts = list(texts)
    telling = (table for table in _bulk_tables() if _needs_met(table, _names(table, texts)) >= TELLING_COLUMNS)
    return next(telling, None)


def _is_ordinary_table(texts: Sequence[str]) -> bool:
    """True for, say, a list of clearings with the register's fields copied alongside."""
    for table in tables_of(InputTable).values():
        required = {column.name for column in table.columns if not column.optional} - {"geometry"}
        if len(required) > 1 and required <= _names(table, texts):
            return True
    return False


@dataclass(frozen=True)
class Header:
    table: InputTable
    line: int
    cells: tuple[str, ...]
    titles: tuple[str, ...] = ()
    """The texts above it."""

    def numeric_places(self) -> set[int]:
        found = (_found(self.table.name, text) for text in self.cells)
        return {place for place, hit in enumerate(found) if hit and hit[0].kind in NUMERIC}

    def places(self) -> dict[int, Column]:
        """The table's columns by their place in the row. Raises where the row will not do."""
        candidates: dict[str, list[tuple[int, int]]] = {}
        for place, text in enumerate(self.cells):
            if found := _found(self.table.name, text):
                column, unit = found
                _check_unit(column, unit, text)
                # Some releases of the register have `id` and `objectid_1` beside `objectid`.
                aliases = [fold(alias) for alias in column.aliases]
                rank = aliases.index(fold(text)) if fold(text) in aliases else -1
                candidates.setdefault(column.name, []).append((rank, place))
        if missing := lacking(self.table.needs, candidates):
            missing = [(*group, " + ".join(STAND_NUMBERS)) if group == self.table.key else group for group in missing]
            en, lv = (", ".join(word.join(group) for group in missing) for word in (" or ", " vai "))
            raise Unreadable(
                f"This looks like the table “{self.table.en}”, but it lacks {en}. Export it with all its columns.",
                f"Šī izskatās pēc tabulas “{self.table.lv}”, bet tajā trūkst {lv}. Eksportējiet to ar visām kolonnām.",
                code="register_column_missing",
            )
        places = {}
        for name, options in candidates.items():
            (rank, place), *others = sorted(options)
            if others and others[0][0] == rank:
                raise Unreadable(
                    f"Two columns are both {name}. Remove or rename one.",
                    f"Divas kolonnas nozīmē {name}. Izņemiet vai pārdēvējiet vienu no tām.",
                    code="register_column_repeated",
                )
            places[place] = self.table.column(name)
        return dict(sorted(places.items()))


def _check_unit(column: Column, unit: str, text: str) -> None:
    if column.unit and fold(unit) not in ("", fold(column.unit), *_SAME_UNIT.get(column.unit, ())):
        raise Unreadable(
            f"The column “{text}” must be in {column.unit}, as in the register. Convert it, and correct its header.",
            f"Kolonnai “{text}” jābūt vienībās {column.unit}, kā reģistrā. Pārrēķiniet to un izlabojiet virsrakstu.",
            code="register_unit_differs",
        )


def find_header(rows: Iterable[tuple[int, Sequence[object]]]) -> Header | None:
    """The first of these numbered rows that heads a bulk table."""
    titles: list[str] = []
    for line, cells in rows:
        texts = tuple(cell if isinstance(cell, str) else "" for cell in cells)
        if len(texts) >= TELLING_COLUMNS and (table := suggested_table(texts)):
            return None if _is_ordinary_table(texts) else Header(table, line, texts, tuple(titles))
        titles += filter(str.strip, texts)
    return None
