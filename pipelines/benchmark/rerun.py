"""A small run and the run after a change, beside an earlier version of the program."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import count

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Fact, Figure
from pipelines.benchmark.processes import Timing, time_command
from pipelines.resources.dagster_home import prepare_dagster_home
from pipelines.resources.data_folder import DataFolder

FLOWS = "organization,year,waste_type,treatment,tonnes\nSynthetic,2023,food,composting,{}\n"
MOST_EVENTS = 150


def _count_events(folder: DataFolder) -> int:
    """Count the events of the latest run. Dagster keeps a SQLite file for each."""
    runs = (prepare_dagster_home(folder) / "history" / "runs").glob("*-*.db")
    with closing(sqlite3.connect(max(runs, key=lambda path: path.stat().st_mtime_ns))) as db:
        return int(db.execute("select count(*) from event_logs").fetchone()[0])


def measure_rerun(bench: Bench) -> Iterator[Figure | Fact]:
    tonnes = count(1000)

    def change_and_run(folder: DataFolder, python: str, is_first: bool) -> Timing:
        (folder.inbox / "flows.csv").write_text(FLOWS.format(amount := next(tonnes)), encoding="utf-8")
        timing = (
            time_first_run(folder, python=python)
            if is_first
            else time_command("run", "--data", folder.root, python=python)
        )
        expect(folder, "select sum(tonnes) from waste_flows", amount)
        return timing

    folders = {python: DataFolder(bench.root / f"small-{at}").create() for at, python in enumerate(bench.pythons)}
    runs = [
        partial(change_and_run, folders[python], python, is_first) for python in folders for is_first in (True, False)
    ]
    first, again, *released = bench.time_in_turns(*runs)
    was_first, was_again = (released[at] if released else "peer not given" for at in range(2))
    yield Figure("One small file, first run", first, "the released version", was_first, at_most=0.7)
    yield Figure("The run after it changes", again, "the released version", was_again, at_most=0.6)
    events = _count_events(folders[bench.pythons[0]])
    yield Fact(f"  the same logs {events} events", again, f"at most {MOST_EVENTS}", events <= MOST_EVENTS)
