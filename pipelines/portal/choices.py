"""What an upload may do to the earlier files that it meets: add to them, or replace the tables that it holds."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.intake import read_inbox
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.contract import InputFile
from pipelines.intake.replacements import Cover, Replacement, find_cover
from pipelines.portal.concern import is_in_files
from pipelines.portal.deliveries import Sent
from pipelines.portal.instructions import Instructions
from pipelines.portal.own_files import OwnFiles, get_scratch, write_instructions
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import ACTUAL
from pipelines.tables.model import InputTable

Words = tuple[str, str]
_MOST_OFFERED_SINGLY = 3
_MOST_ITEMS = 8


class Part(NamedTuple):
    """One table of one submission in an earlier file."""

    file: InputFile
    cover: Cover


@dataclass(frozen=True)
class Choice:
    replaced_files: Sequence[str]
    """By their names in the inbox. None, where the upload only adds."""
    taken_out: Sequence[Sent]
    """Those of them of which nothing is left."""
    instructions: Instructions
    lost: Sequence[Words]
    """What will no longer count, and the upload does not hold."""
    staying: Sequence[Words]
    """The other tables of the replaced files, which still count."""

    def is_like(self, other: "Choice") -> bool:
        """Tell whether both replace the same, whatever the answers."""
        return (self.taken_out, self.instructions.replacements) == (other.taken_out, other.instructions.replacements)

    def list_files(self, own: OwnFiles, upload: Sequence[InputFile], prefix: str) -> list[InputFile]:
        """List the link's files as they would then be."""
        out = {own.prefix + file.place for file in self.taken_out}
        kept = [file for file in own.list_files() if file.name not in out]
        return [*upload, *write_instructions(self.instructions, prefix), *kept]


class Chooser:
    """`alone` is what the upload gives by itself, when it is read by `instructions` under the folder `prefix`."""

    def __init__(
        self, own: OwnFiles, upload: Sequence[InputFile], prefix: str, instructions: Instructions, alone: Tables
    ) -> None:
        self._own, self._prefix, self._instructions, self._alone = own, prefix, instructions, alone
        self._earlier = [*own.handed_in, *own.emailed]
        self._sent = {own.prefix + file.place: file for file in own.history.current}
        self._met: set[Part] = set()
        self._corrected: set[Part] = set()
        self._alike: dict[Part, set[str]] = {}
        """The parts that the intake would not let the upload add to unless told, with the uploaded files."""
        if self._earlier:
            self._vocabulary, self._before = Vocabulary(own.seeds), own.read(own.list_files())
            self._meet([*upload, *write_instructions(instructions, prefix)])

    def _meet(self, upload: Sequence[InputFile]) -> None:
        files = [*upload, *self._own.list_files()]
        intake = read_inbox(files, self._own.seeds, get_scratch(), newest={file.name for file in upload})
        for one in intake.meetings:
            table = tables_of(InputTable)[one.table]
            if not (one.entity and (file := _find_file(self._earlier, one.earlier))):
                continue
            row = {table.entity or "": one.entity, "year": one.year, "scenario": one.scenario}
            self._met.add(part := Part(file, find_cover(table, row)))
            if one.replaces:
                self._alike.setdefault(part, set()).add(one.later.removeprefix(self._prefix).partition("/")[0])
            # A form is corrected by a form, or by a table with all its items. A fuel card is neither.
            in_form, by_form = one.earlier in intake.forms, one.later in intake.forms
            is_card = in_form and table.additive and self._list_lost_items(part)
            # A table that has no years, such as a project's layout, has no other dates to add.
            if (in_form and by_form) or (one.replaces and not is_card) or "year" not in table.names:
                self._corrected.add(part)
        self._corrected = self._narrow_by_name(self._corrected, {file.name.rpartition("/")[2] for file in upload})

    def _narrow_by_name(self, parts: set[Part], names: Collection[str]) -> set[Part]:
        """Narrow the correction to its namesake, among look-alike files that the submitter chose to add up."""
        chosen = {f"{one.number}/{name}" for one in self._own.history.standing for name in one.instructions.adding}
        added = {part.cover for part in parts if part.file.name.removeprefix(self._own.prefix) in chosen}
        namesakes = {part for part in parts if part.cover in added and part.file.name.rpartition("/")[2] in names}
        return {part for part in parts if part in namesakes or part.cover not in {one.cover for one in namesakes}}

    def list_choices(self) -> list[Choice]:
        """List what can be done, first what the files themselves suggest."""
        files = sorted({part.file for part in self._met}, key=self._earlier.index)
        singly = [{part for part in self._met if part.file == file} for file in files]
        likely = [parts for parts in singly if parts & (self._corrected or self._met)]
        entirely = self._corrected | {
            Part(part.file, cover) for part in self._corrected for cover in self._list_counted(part.file)
        }
        clashing = self._corrected & self._alike.keys()
        offered: list[set[Part]] = []
        for parts in (self._corrected, set(), *likely[:_MOST_OFFERED_SINGLY], self._met, entirely):
            can_add = all(tables_of(InputTable)[part.cover.table].additive for part in clashing - parts)
            if can_add and parts not in offered:
                offered.append(parts)
        return [*map(self._make_choice, offered)]

    def _list_counted(self, file: InputFile) -> set[Cover]:
        """List what still counts of a file that the link handed in."""
        held = set(self._sent[file.name].covers) if file.name in self._sent else set()
        return held - self._own.history.list_replaced_covers(file.name)

    def _make_choice(self, parts: set[Part]) -> Choice:
        gone = {Replacement(part.file.name, part.file.sha256, part.cover) for part in parts}
        for receipt in self._own.history.standing:  # What a replaced table had replaced must not come back.
            covers = {part.cover for part in parts if part.file.name.startswith(f"{self._own.prefix}{receipt.number}/")}
            gone |= {one for one in receipt.instructions.replacements if one.cover in covers}
        names = {one.file for one in gone}
        out = {
            name: file
            for name, file in self._sent.items()
            if name in names and set(file.covers) <= {one.cover for one in gone if one.file == name}
        }
        # The parts of a shapefile go together.
        stems = {name.rpartition(".")[0] for name in out if name.endswith(".shp")}
        out |= {name: file for name, file in self._sent.items() if name.rpartition(".")[0] in stems}
        adding = {name for part, later in self._alike.items() if part not in parts for name in later}
        left = {Part(file, cover) for file, _ in parts for cover in self._list_counted(file)} - parts
        return Choice(
            replaced_files=sorted({part.file.name for part in parts}),
            taken_out=list(out.values()),
            instructions=replace(
                self._instructions,
                adding=sorted({*self._instructions.adding, *adding}),
                replacements=sorted((one for one in gone if one.file not in out), key=repr),
            ),
            lost=sorted(set(self._describe_losses(parts))),
            staying=sorted({_describe(part.cover) for part in left}),
        )

    def _describe_losses(self, parts: Collection[Part]) -> Iterator[Words]:
        for part in parts:
            if not _list_items(self._alone[part.cover.table], part.cover):
                yield _describe(part.cover)
            elif items := self._list_lost_items(part):
                more = ", …" * (len(items) > _MOST_ITEMS)
                en, lv = (", ".join(words[:_MOST_ITEMS]) + more for words in zip(*items, strict=True))
                title = _describe(part.cover)
                yield f"{title[0]}: {en}", f"{title[1]}: {lv}"

    def _list_lost_items(self, part: Part) -> list[Words]:
        """Name the items, such as fuels, that the part has and the upload's same table has not."""
        table = tables_of(InputTable)[part.cover.table]
        earlier = _list_items(self._before[table.name].filter(is_in_files([part.file])), part.cover)
        lost = earlier - _list_items(self._alone[table.name], part.cover)
        vocabulary, named = self._vocabulary, []
        for item in sorted(filter(None, lost)):
            options = [next(o for o in vocabulary.codes(table.column(n)).options if o.code == code) for n, code in item]
            named.append((" / ".join(o.en or o.code for o in options), " / ".join(o.lv or o.code for o in options)))
        return named


def _find_file(files: Sequence[InputFile], name: str) -> InputFile | None:
    return next((file for file in files if f"{name}/".startswith(f"{file.name}/")), None)


def _list_items(rows: pl.DataFrame, cover: Cover) -> set[tuple[tuple[str, str], ...]]:
    """List the codes by which the rows of a cover differ, each with its column."""
    table = tables_of(InputTable)[cover.table]
    coded = [one.name for one in table.columns if one.kind == "code" and one.name in table.key and one.name != "unit"]
    labels = rows.select(name for name in table.names if name in (*coded, table.entity, "year", "scenario")).unique()
    own = (row for row in labels.rows(named=True) if find_cover(table, row) == cover)
    return {tuple((name, row[name]) for name in coded if row[name]) for row in own}


def _describe(cover: Cover) -> Words:
    table = tables_of(InputTable)[cover.table]
    labels = [str(label) for label in (cover.year, cover.scenario) if label and label != ACTUAL]
    return ", ".join([table.en, *labels]), ", ".join([table.lv, *labels])
