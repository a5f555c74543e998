"""Spoilt files among the examples: the run must publish, and nobody else's figures or messages may change."""

import hashlib
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import polars as pl
from polars.testing import assert_frame_equal

from pipelines.benchmark.bench import Bench
from pipelines.benchmark.figures import Fact
from pipelines.benchmark.mutations import Mutant, list_sent_tables, make_mutants
from pipelines.benchmark.processes import Timing
from pipelines.engine.memory import calculate, read_inputs, read_settings, read_sources
from pipelines.engine.publish import draft_database, list_published_tables
from pipelines.engine.runner import Tables
from pipelines.engine.sources import FROM_INBOX, SEEDS
from pipelines.engine.store import validate_all
from pipelines.engine.trial import list_files_under
from pipelines.intake.containment import find_culprits
from pipelines.intake.contract import InputFile
from pipelines.tables.catalog import all_methods, find_method
from pipelines.tables.common import BULK_SOURCES, NATION, PROBLEMS, SUBMISSIONS
from pipelines.tables.model import Result
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.settings import Settings
from pipelines.tables.shipped import shipped

MUTATIONS = 5_000
AT_ONCE = 500
SEED = 1


@dataclass
class Outcome:
    tried: int = 0
    accepted: int = 0
    """Mutants that passed the gate, and so were calculated too."""
    contained: list[Mutant] = field(default_factory=list)
    """Those that brought out a fault of the program."""
    harms: list[str] = field(default_factory=list)


class Examples:
    """The shipped examples, calculated alone and then beside mutants."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.sources = read_sources(list_files_under(shipped("data", "examples")), (), Settings())
        alone = calculate(self.sources)
        # Hundreds of copies of one submitter would outvote the examples, as no single file can.
        self.sources |= read_settings(Settings(year=alone[REPORTING_YEAR.name]["year"].item()))
        sent = alone[SUBMISSIONS.name]["method", "entity"].rows()
        # Staff's own results, such as a regional plan's, sum the submitters.
        self.names = [f"{one}:{name}" for one, name in sent if name != NATION and not find_method(one).of_plans]
        self.expected = self._select_others(alone)

    def try_mutants(self, mutants: Sequence[Mutant], outcome: Outcome) -> None:
        """Calculate them all in one run. Only if that does harm is it repeated, to find the first that did."""
        results: list[Tables] = []
        for mutant, error in islice(find_culprits(mutants, lambda some: self._run(some, results)), 1):
            outcome.harms.append(f"{mutant.table.name}, {mutant.kind}: {error}\n{mutant.text}")
        outcome.tried += len(mutants)
        if results:
            faults = results[0][PROBLEMS.name].filter(code="our_fault")
            blamed = {*faults["file"], *faults["entity"]}
            accepted = set(results[0][SUBMISSIONS.name].filter("accepted")["entity"])
            outcome.contained += [one for one in mutants if not blamed.isdisjoint((one.file, one.name))]
            outcome.accepted += sum(one.name in accepted for one in mutants)

    def _run(self, mutants: Sequence[Mutant], results: list[Tables]) -> None:
        tables = calculate(self.sources | self._read(mutants))
        results += [] if results else [tables]
        for name, rows in self._select_others(tables).items():
            try:
                assert_frame_equal(rows, self.expected[name], check_row_order=False, rel_tol=1e-9, abs_tol=1e-9)
            except AssertionError as error:
                raise AssertionError(f"Others' rows of {name} changed. {error}") from None
        draft_database(tables).close()

    def _read(self, mutants: Sequence[Mutant]) -> Tables:
        """Read the spoilt files, and add the examples' rows and a copy of each model's other tables."""
        files = []
        for mutant in mutants:
            (path := self.folder / mutant.file).parent.mkdir(exist_ok=True)
            path.write_bytes(data := mutant.text.encode())
            files.append(InputFile(mutant.file, path, hashlib.sha256(data).hexdigest()))
        read = read_inputs(files, {name: self.sources[name] for name in SEEDS})
        parts = {name: [self.sources[name], read[name]] for name in FROM_INBOX if name != BULK_SOURCES.name}
        for table in (table for table in list_sent_tables() if table.entity):
            copying = [one for one in mutants if one.table.method == table.method and one.table is not table]
            copies = pl.DataFrame(
                [(one.model, one.name, f"{one.file}.{table.name}") for one in copying],
                dict.fromkeys(("model", "mutant", "own_file"), pl.String),
                orient="row",
            )
            rows = self.sources[table.name].join(copies, left_on=table.entity, right_on="model")
            rows = rows.with_columns(pl.col("mutant").alias(str(table.entity)), file="own_file")
            parts[table.name].append(rows.drop("mutant", "own_file"))
        return validate_all({name: pl.concat(frames) for name, frames in parts.items()})

    def _select_others(self, tables: Tables) -> Tables:
        """Take the nation's and the examples' rows from every published result.

        In a method of submitters, the nation's rows may be their sum, which a mutant may change.
        """
        found, national = {}, [name for name, method in all_methods().items() if method.national]
        for table in list_published_tables():
            whose = table.entity or ("entity" if "entity" in table.names else None)
            if isinstance(table, Result) and (whose or table.method in national):
                rows = tables[table.name].select(table.names)
                method = pl.col("method") if "method" in table.names else pl.lit(table.method)
                is_example = pl.concat_str(method, whose, separator=":").is_in(self.names) if whose else False
                found[table.name] = rows.filter(method.is_in(national) | is_example)
        return found


def isolation(bench: Bench) -> Iterator[Fact]:
    started, wanted = time.perf_counter(), max(1, round(MUTATIONS * bench.scale))
    examples, outcome = Examples(bench.root), Outcome()
    mutants = islice(make_mutants(examples.sources, SEED), wanted)
    while some := list(islice(mutants, AT_ONCE)):
        examples.try_mutants(some, outcome)
        bench.say(f"{outcome.tried} of {wanted} mutations")
    for fault in (*outcome.harms, *(f"Contained, in {one.table.name}:\n{one.text}" for one in outcome.contained)):
        bench.say(fault)
    work = f"{outcome.tried} spoilt files, {outcome.accepted} of them accepted"
    target = f"none harms another (found {len(outcome.harms)}) or needs containment (found {len(outcome.contained)})"
    yield Fact(work, Timing(time.perf_counter() - started), target, not outcome.harms and not outcome.contained)
