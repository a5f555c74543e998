"""A fault of ours that one submitter's rows bring out rejects that submitter, and stops nobody else.

All submitters are calculated at once. Only after a failure is the work repeated on some of them, to find whose it is.
"""

import logging
from bisect import bisect_left
from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import NamedTuple, TypeVar

import polars as pl

from pipelines.engine.plan import find_makers, find_reached, plan
from pipelines.engine.runner import Frame, Tables
from pipelines.engine.store import Store, validate_all
from pipelines.intake import read_seeds
from pipelines.intake.containment import FAULTS
from pipelines.intake.problems import problem, problems_frame
from pipelines.tables.catalog import tables_of
from pipelines.tables.errors import InvalidResult, UserError
from pipelines.tables.model import InputTable, Seed

log = logging.getLogger(__name__)

T = TypeVar("T")
SUBMITTED = {name: table for name, table in tables_of(InputTable).items() if table.entity and not table.bulk}
MOST_FROM_ONE_FILE = 8
"""After so many, the file's other submitters are rejected untried: each search repeats the calculation often."""
OUR_FAULT = (
    "These figures could not be calculated, so they are left out. The fault is in lv-emissions, which should have "
    "said what is wrong. Look for an extreme value, and send the file and the log to those who maintain the program.",
    "Šos skaitļus neizdevās aprēķināt, tāpēc tie nav iekļauti. Kļūda ir programmā lv-emissions, kurai bija jāpasaka, "
    "kas nav kārtībā. Pārbaudiet, vai nav galējas vērtības, un nosūtiet failu un žurnālu programmas uzturētājiem.",
)


class Submitter(NamedTuple):
    file: str
    method: str
    entity: str


def contain(store: Store, work: Callable[[], T], repeat: Callable[[Store], object]) -> T:
    """Do the work. If submitters' rows make it fail, reject those submitters and do it again.

    `repeat` does the failing part of the work on another store, and keeps nothing.
    """
    try:
        return work()
    except FAULTS as error:
        if not (_is_unexpected(error) and (culprits := _find_culprits(store, repeat))):
            raise
        names = ", ".join(dict.fromkeys(one.entity for one in culprits))
        log.error("A fault in lv-emissions stopped the calculation of %s. The others go on.", names, exc_info=error)
    store.set_aside(problems_frame(problem(*OUR_FAULT, code="our_fault", **one._asdict()) for one in culprits))
    return work()


def _is_unexpected(error: BaseException) -> bool:
    """Tell a fault from a deliberate refusal, and from trouble with the machine."""
    return isinstance(error, InvalidResult) or not isinstance(error, UserError | OSError | MemoryError)


class _Trial(Store):
    """A store with some input changed. What that input does not lead to, such as the register, is the original's."""

    def __init__(self, original: Store, inbox: Tables, changed: Tables) -> None:
        super().__init__(original.sources, inbox | changed)
        self._original, self._reached = original, find_reached(changed, plan())

    def _fetch(self, name: str) -> Mapping[str, Frame]:
        return self._make(name) if find_makers().get(name) in self._reached else {name: self._original[name]}


def _find_culprits(store: Store, repeat: Callable[[Store], object]) -> list[Submitter]:
    """Find the submitters without whom the work succeeds. There are none if the fault lies elsewhere."""
    try:
        inbox = store.read_inbox()
    except FAULTS:  # The failure came before there were tables.
        return []
    everyone, shipped = _list_submitters(inbox), _undo_overrides(store)

    @cache
    def fails(submitters: tuple[Submitter, ...], overridden: bool = True) -> bool:
        try:
            changed = validate_all(_keep_only(inbox, submitters)) | ({} if overridden else shipped)
            repeat(_Trial(store, inbox, changed))
        except FAULTS:
            return True
        return False

    if fails(()) or not fails(everyone) or (shipped and not fails(everyone, overridden=False)):
        return []
    culprits: list[Submitter] = []
    while fails(rest := tuple(one for one in everyone if one not in culprits)):
        first = _find_first_culprit(rest, fails)
        is_one_of_many = sum(one.file == first.file for one in culprits) >= MOST_FROM_ONE_FILE
        culprits += [one for one in rest if one.file == first.file] if is_one_of_many else [first]
    return culprits


def _find_first_culprit(submitters: tuple[Submitter, ...], fails: Callable[[tuple[Submitter, ...]], bool]) -> Submitter:
    """Find, by halving, the first submitter whose rows make those before it fail."""
    return submitters[bisect_left(range(len(submitters)), True, key=lambda last: fails(submitters[: last + 1]))]


def _list_submitters(inbox: Tables) -> tuple[Submitter, ...]:
    rows = pl.concat(
        inbox[name].select("file", method=pl.lit(table.method), entity=table.entity)
        for name, table in SUBMITTED.items()
    )
    first_files = rows.drop_nulls("entity").group_by("method", "entity").agg(pl.col("file").min())
    return tuple(sorted(Submitter(**row) for row in first_files.rows(named=True)))


def _keep_only(inbox: Tables, submitters: Collection[Submitter]) -> Tables:
    """Return the input tables with the national rows, and these submitters'."""

    def is_kept(table: InputTable) -> pl.Expr:
        names = [one.entity for one in submitters if one.method == table.method]
        return pl.col(str(table.entity)).is_in(names).fill_null(True)

    return {name: inbox[name].filter(is_kept(table)) for name, table in SUBMITTED.items()}


def _undo_overrides(store: Store) -> Tables:
    """Return the shipped coefficients of the tables in which reference/ changes some."""
    drawn = (name for name, seed in tables_of(Seed).items() if seed.drawn)
    changed = [name for name in drawn if (store.get_rows(name)["origin"] != "seed").any()]
    shipped = read_seeds(base=store.sources.seeds).tables if changed else {}
    return {name: shipped[name] for name in changed}
