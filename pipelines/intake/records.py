"""Typing the values: the rows of one table as records."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from pipelines.intake.account.lacking import refuse_missing
from pipelines.intake.account.state import UNREADABLE, Account, Concern, Entry
from pipelines.intake.cells.periods import PERIOD
from pipelines.intake.cells.units import alternatives, convert, factor_of, two_units, wrong_unit
from pipelines.intake.cells.values import LARGEST_NUMBER, ONE, is_actual, notation_key, split_grade, split_unit, text_of
from pipelines.intake.contract import Record, Unreadable
from pipelines.intake.folding import fold
from pipelines.intake.formats.grid import Cell, Formatted, Row
from pipelines.intake.layout.recognition import find_assumed, is_figure, unit_partner
from pipelines.intake.names import is_nation
from pipelines.intake.problems import cell_name
from pipelines.tables.common import NATION, SCENARIO
from pipelines.tables.model import Column

_BLANK_SCENARIO = Unreadable(
    "Rows with a blank scenario were read as actual, not as this scenario. If they belong to it, fill them in.",
    "Rindas ar tukšu scenāriju nolasītas kā faktiskās, nevis kā šis scenārijs. Ja tās pieder tam, aizpildiet šūnas.",
    "scenario_blank",
)
_ONLY_TOTAL = Unreadable(
    "The row has a total, but nothing in the columns that are read. Divide the total between them.",
    "Rindā ir kopsumma, bet nolasāmās kolonnas ir tukšas. Sadaliet kopsummu pa tām.",
    "only_a_total",
)
_NITROGEN = "n_percent"


class Typist:
    def __init__(self, account: Account) -> None:
        self.account, self.cells, self.vocabulary = account, account.cells, account.vocabulary
        self.layout, self.table, self.figures = account.layout, account.table, account.layout.figures
        # A credit line is subtracted later.
        signed = {name: self.table.column(name).but(minimum=-LARGEST_NUMBER) for name in self.table.added}
        self.signed = signed if self.table.yearly else {}
        self.partners = {at: one for at, column in self.figures.items() if (one := unit_partner(self.table, column))}
        self.places: dict[str, list[int]] = {}
        for at, column in self.layout.columns.items():
            # A blank scenario column leaves the word to a label or a title.
            if column.name != SCENARIO.name or account.values(at) or not self._is_named(column):
                self.places.setdefault(column.name, []).append(at)
        form = account.result.form
        blocks = [one for sheet in form.sheets for one in sheet.blocks] if form else []
        self.prefilled = [row for one in blocks if one.table.name == self.table.name for row in one.rows]
        self.found: list[Concern] = []
        self._labels_read: dict[tuple[int, Cell | None], Any] = {}
        self.constants, self.origins = self._constants()

    def _is_named(self, column: Column) -> bool:
        return column.name in self.account.block.labelled or column.name in self.account.constants

    def entries(self) -> Iterator[Entry]:
        for row in self.account.block.rows:
            if not self._is_unused(row):
                self.found = []
                for record in self._records(row):
                    yield Entry(self.account, row, record, self.found)
        for at, column in self.layout.columns.items():
            for cell in self.account.values(at) if column.kind == "code" else ():
                codes, text = self.vocabulary.codes(column), text_of(cell)
                if (code := codes.find(text)) and (origin := codes.origin(text)):
                    self.account.note("value", text, f"{self.table.name}.{column.name}: {code}", origin)

    def _constants(self) -> tuple[Record, dict[str, str]]:
        """The values that hold for every row, and the cells where they stood."""
        account, match = self.account, self.account.block.match
        shown = {one for at, one in self.partners.items() if any(self._own_unit(at, c)[1] for c in account.values(at))}
        shown |= {one for at, one in self.partners.items() if at in account.units}
        lacking = (name for name in account.missing if not find_assumed(self.layout, name, account.words))
        missing = [column for column in map(self.table.column, lacking) if column not in shown]
        refuse_missing(account, missing)
        values: Record = {column.name: column.default for column in self.table.columns}
        values |= self.table.wide.implied if self.layout.across and self.table.wide else {}
        values |= match.titled | account.constants | {column.name: UNREADABLE for column in missing}
        values |= {"file": account.result.file, "sheet": account.sheet}
        origins: dict[str, str] = {}
        for name, label in account.block.labelled.items():
            concern = Concern(_BLANK_SCENARIO, label.line, None, name, "warning", label=label)
            if name == SCENARIO.name and name in self.places and label.value and not is_actual(text_of(label.value)):
                has_blanks = any(self.places[name][0] not in row.cells for row in account.block.rows)
                account.concerns += [concern] * has_blanks
            if name not in self.table.names or name in (self.places if name == SCENARIO.name else self.layout.names):
                continue
            column = self.table.column(name)
            if name == self.table.entity and account.result.form:
                column = column.but(optional=False)
            try:
                values[name] = self.cells.read(column, label.value)
            except Unreadable as fault:
                values[name] = UNREADABLE
                account.concerns.append(concern._replace(fault=fault, severity="error"))
            if label.value is not None:
                account.result.note(label.sheet, "label", text_of(label.value), f"{self.table.name}.{name}", "name")
            sheet = "" if label.sheet == account.sheet else "_".join(str(label.sheet).split()) + "!"
            origins |= {name: sheet + label.cell} if label.cell else {}
        return values, origins

    def _is_unused(self, row: Row) -> bool:
        """A row that a form filled in beforehand, and to which the user added nothing."""
        if self.layout.across:
            return self.layout.totals.isdisjoint(row.cells) and self.figures.keys().isdisjoint(row.cells)
        given = {}
        for at, cell in row.cells.items() if self.prefilled else ():
            column = self.layout.columns.get(at)
            if column and column.code_lists != ("units",) and not (at in self.figures and self._is_nothing(cell)):
                text = text_of(cell)
                is_coded = column.kind == "code" or column.options
                given[column.name] = self.vocabulary.codes(column).find(text) if is_coded else text
        return any(given.items() <= prefilled.items() for prefilled in self.prefilled)

    def _is_nothing(self, cell: Cell) -> bool:
        return self.table.additive and notation_key(cell) in ("none", "inapplicable")

    def owner(self, total: Row) -> Record:
        """Whose a total is, as far as its row says."""
        self.found = []
        return self._labels(total)

    def _labels(self, row: Row) -> Record:
        """The row's values other than its figures."""
        values = self.constants | {"line": row.line}
        for name, places in self.places.items():
            if places[0] not in self.figures:
                values[name] = self._read_label(row, places)
        entity = self.table.entity
        if entity and self.table.entity_sends and isinstance(values[entity], str) and is_nation(values[entity]):
            values[entity] = None if self.table.column(entity).optional else NATION
        return values

    def _read_label(self, row: Row, places: list[int]) -> Any:
        """Read a value that is no figure. A long list repeats few, so each sound one is read once."""
        key, faults = (places[0], row.cells.get(places[0])), len(self.found)
        if key in self._labels_read:
            return self._labels_read[key]
        value = self._value(row, places, self.layout.columns[places[0]])
        if len(places) == 1 and len(self.found) == faults and isinstance(key[1], str):
            self._labels_read[key] = value
        return value

    def _records(self, row: Row) -> Iterator[Record]:
        origins = self.origins | {name: cell_name(places[0], row.line) for name, places in self.places.items()}
        row, grade = self._without_grade(row)
        base = self._labels(row)
        for name, places in self.places.items():
            if places[0] in self.figures:
                base[name] = self._value(row, places, self._column_in(base, self.figures[places[0]]))
                self._add_unit(row, places[0], base)
        if grade and base[_NITROGEN] is None:
            base[_NITROGEN], origins[_NITROGEN] = grade, origins["product"]
        if not self.layout.across:
            yield self._converted(row, base | {"cells": _listed(origins)})
            return
        shared, filled = self.found, [at for at in self.layout.across if at in row.cells]
        for at in (at for at in filled if not self._is_nothing(row.cells[at])):
            self.found, column = list(shared), self.figures[at]
            record = base | self.layout.across[at] | {column.name: self._value(row, [at], column)}
            self._add_unit(row, at, record)
            heads = {
                name: cell_name(at, self.account.block.header.line) for name in self.layout.across[at] if name != PERIOD
            }
            cells = _listed(origins | heads | {column.name: cell_name(at, row.line)})
            yield self._converted(row, record | {"cells": cells})
        totals = [
            at for at in self.layout.totals if is_figure(cell := row.cells.get(at, "")) and text_of(cell).strip("0.,")
        ]
        if totals and not filled:
            self.found.append(Concern(_ONLY_TOTAL, row.line, totals[0]))
            yield base

    def _without_grade(self, row: Row) -> tuple[Row, float | None]:
        """A fertiliser's grade gives its nitrogen content."""
        for at in self.places.get("product", ()) if _NITROGEN in self.table.names else ():
            codes, text = self.vocabulary.codes(self.layout.columns[at]), text_of(row.cells.get(at, ""))
            if (grade := split_grade(text)) and (code := codes.find(text) or codes.find(grade[0])):
                self.account.note("value", text, f"{self.table.name}.product: {code}, N {grade[1]}%", "values")
                return row._replace(cells=row.cells | {at: code}), float(grade[1])
        return row, None

    def _converted(self, row: Row, record: Record) -> Record:
        """The amounts of a table that a title gives per hour or hectare, or as nitrogen or dry matter."""
        times, share = self.account.times, self.account.share
        for column in set(self.account.amounts.values()) if times is not None or share else ():
            if share == _NITROGEN and record[share] is None:
                record[share] = 100.0
            try:
                factor = self.cells.read(column, row.cells.get(times)) if times is not None else 1
                if share and not record[share]:
                    self.cells.read(self.table.column(share).but(optional=False, minimum=1), record[share])
                if UNREADABLE not in (record[column.name], record.get(share or "")):
                    record[column.name] *= factor * (100 / record[share] if share else 1)
            except Unreadable as fault:
                self.found.append(Concern(fault, row.line, times, share or column.name))
        return record

    def _column_in(self, record: Record, column: Column) -> Column:
        """The column with the unit that it has in this row: that of the row's code, or a share that the row names."""
        if options := alternatives(column):
            coded = ((name, record[one.name]) for one in self.table.columns for name in one.code_lists)
            units = (self.vocabulary.code_units.get(code) for code in coded)
            return column.but(unit=next((unit for unit in units if unit in options), column.unit))
        unit = record.get("unit")
        is_share = not column.unit and isinstance(unit, str) and unit.startswith(("%", "fraction"))
        return column.but(unit=unit) if is_share else column

    def _value(self, row: Row, places: list[int], column: Column) -> Any:
        """The column's value. Where several columns of the sheet name it, they must agree."""
        filled = [at for at in places if at in row.cells] or places[:1]
        values, faults = [], []
        for at in filled:
            try:
                values.append(self._cell(row, at, column))
            except Unreadable as fault:
                faults.append(Concern(fault, row.line, at, column.name))
            while self.cells.concerns:
                said, answer = self.cells.concerns.pop()
                where: dict[str, Any] = {"line": row.line, "at": at, "field": column.name}
                asked = answer and self.account.ask(said.code, *answer, said.message, said.message_lv, **where)
                self.found += [Concern(said, severity="warning", **where)] if asked is None else asked
        if len(filled) > 1 and column.kind == "code" and (numbered := [one for one in values if str(one).isdigit()]):
            values, faults = numbered, []  # A waste code says more than the description beside it.
        if len(set(values)) > 1:
            clash = Unreadable(
                f"Two columns give {column.en}, and they differ. Keep one of them.",
                f'Lauks "{column.lv}" ir divās kolonnās, un tās atšķiras. Atstājiet vienu.',
                "columns_disagree",
            )
            faults.append(Concern(clash, row.line, filled[-1], column.name))
        self.found += faults
        return UNREADABLE if faults else values[0]

    def _cell(self, row: Row, at: int, column: Column) -> Any:
        cell = row.cells.get(at)
        if cell is None:
            # A blank unit may be given with the figure.
            return None if column in self.partners.values() else self.cells.read(column, None)
        if at not in self.figures:
            return self.cells.read(column, cell)
        bare, unit = self._own_unit(at, cell)
        factor = (
            self._factor(row, at, column) if at in self.partners or not unit else convert(unit, column, self.vocabulary)
        )
        return self.cells.read(self.signed.get(column.name, column), bare, factor)

    def _own_unit(self, at: int, cell: Cell | None) -> tuple[Cell | None, str | None]:
        """The figure, and the unit that its number format shows or, where the table keeps units, that follows it."""
        if isinstance(cell, Formatted) and (at, cell.words) in self.account.formats:
            return cell / cell.scale, cell.words
        bare, unit = split_unit(cell) if at in self.partners else (cell, None)
        return (bare, unit) if unit and self.vocabulary.codes(self.partners[at]).find(unit) else (cell, None)

    def _factor(self, row: Row, at: int, column: Column) -> Decimal:
        """What converts the figure to the column's unit, by the header and by any column of units."""
        declared, stated, header = self.figures[at], self.account.factors.get(at), self.layout.units.get(at, "")
        if alternatives(declared) and header and fold(header) != fold(declared.unit):
            stated = convert(header, column, self.vocabulary)
        if self.layout.unit_column is None:
            return stated or ONE
        unit = text_of(row.cells.get(self.layout.unit_column, ""))
        if not unit and not stated and column.unit and not column.optional:
            raise Unreadable(
                "The row's unit is blank. Fill it in.", "Rindā nav norādīta vienība. Aizpildiet to.", "value_blank"
            )
        if not unit:
            return stated or ONE
        factor = factor_of(unit, column, self.vocabulary) if column.unit else convert(unit, column, self.vocabulary)
        if factor is None or (column.optional and column.unit in ("%", "fraction")):
            others = (one for one in self.figures.values() if one.unit and not one.optional and one != declared)
            if column.optional or any(factor_of(unit, one, self.vocabulary) for one in others):
                return stated or ONE  # The unit is another column's.
            raise wrong_unit(unit, column)
        if stated and stated != factor:
            raise two_units(header, unit)
        return factor

    def _add_unit(self, row: Row, at: int, record: Record) -> None:
        """Move a figure's unit from its cell or its header to the column where its table keeps it."""
        partner = self.partners.get(at)
        if not partner or (given := record[partner.name]) is UNREADABLE:
            return
        stated = self._own_unit(at, row.cells.get(at))[1] or self.account.units.get(at)
        try:
            record[partner.name] = self.cells.read(partner, stated or given)
            if given not in (None, record[partner.name]):
                raise two_units(str(stated), given)
        except Unreadable as fault:
            place = self.places.get(partner.name, [at])[0] if not stated else at
            self.found.append(Concern(fault, row.line, place, partner.name))


def _listed(origins: dict[str, str]) -> str:
    return " ".join(f"{name}={cell}" for name, cell in origins.items())
