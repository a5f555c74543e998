"""What `status`, the checks and the reasons for a recalculation cost."""

import shutil
import sys
import time
from collections.abc import Iterator
from functools import partial

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import Timing, time_command, time_process
from pipelines.engine.plan import plan
from pipelines.engine.sources import Sources
from pipelines.engine.store import Store
from pipelines.engine.trial import list_files_under
from pipelines.releases.recalculations import recalculate_reported
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.checks import INVENTORY_CHECKS
from pipelines.tables.shipped import shipped

FACTOR = "parameter,value,unit,source,status\ndocf,0.55,fraction,Made up for the benchmark,assumed\n"


def _time_checks(folder: DataFolder) -> float:
    """Time the steps that make checks, with all that they read already there."""
    store, seconds = Store(Sources(list_files_under(folder.inbox))), 0.0
    for step in plan():
        started = time.perf_counter()
        store[step.outputs[0].name]
        seconds += (time.perf_counter() - started) * (step.outputs[0].columns == INVENTORY_CHECKS.columns)
    return seconds


def _time_reasons(folder: DataFolder) -> float:
    _time_checks(folder)  # A run has loaded the libraries by then.
    old, new = Releases(folder).all()
    started = time.perf_counter()
    recalculate_reported(old, new)
    return time.perf_counter() - started


def _time_apart(part: str, folder: DataFolder) -> Timing:
    return time_process(sys.executable, "-m", __name__, part, folder.root).take_reported()


def readiness(bench: Bench) -> Iterator[Figure]:
    folder = DataFolder(bench.root / "readiness")
    shutil.copytree(shipped("data", "examples"), folder.inbox)
    run = bench.time_median(partial(time_first_run, folder, "--reports"))
    expect(folder, "select count(distinct check_name) from inventory_checks", 4)
    asked = partial(time_process, sys.executable, "-m", "pipelines.cli", "status", "--data", folder.root, exits=3)
    status, sql = bench.time_in_turns(
        asked, partial(time_command, "sql", "--data", folder.root, "from emission_totals")
    )
    yield Figure("`status`", status, "`sql`", sql, at_most=1.2)
    Releases(folder).set_label(1, "Handed in")
    (folder.reference / "waste_constants.csv").write_text(FACTOR, encoding="utf-8")
    time_command("run", "--data", folder.root, "--no-reports")
    for part, work in (("checks", "The demo's checks"), ("reasons", "The reasons, after one factor has changed")):
        ours = bench.time_median(partial(_time_apart, part, folder))
        yield Figure(work, ours, "the demo's run", run, at_most=0.1)


if __name__ == "__main__":
    print({"checks": _time_checks, "reasons": _time_reasons}[sys.argv[1]](DataFolder.at(sys.argv[2])))
