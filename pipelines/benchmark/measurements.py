"""The measurements, by the names that the command takes."""

import shutil
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

from pipelines.benchmark.bench import Bench, ask_for_value, expect, list_register_files, time_first_run
from pipelines.benchmark.checking import measure_checking
from pipelines.benchmark.clearing import measure_clearing
from pipelines.benchmark.figures import Fact, Figure
from pipelines.benchmark.inventory import measure_inventory
from pipelines.benchmark.isolation import isolation
from pipelines.benchmark.kills import measure_kills
from pipelines.benchmark.ledger import measure_ledger
from pipelines.benchmark.memory import measure_memory
from pipelines.benchmark.plans import measure_plans
from pipelines.benchmark.portal import measure_portal
from pipelines.benchmark.processes import Failed, Timing, time_baseline, time_chore, time_command, time_process
from pipelines.benchmark.readiness import readiness
from pipelines.benchmark.rerun import measure_rerun
from pipelines.benchmark.sector import sector
from pipelines.benchmark.soak import measure_soak
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import remove
from pipelines.tables.shipped import shipped

Rows = Iterator[Figure | Fact]
DECAY_YEARS = 75
TOTAL = "select sum(co2e_t) from emissions where method = 'waste'"


def _compare_with_tenth(what: str, full: Timing, tenth: Timing) -> Figure:
    return Figure(f"  {what}", full, "a tenth of the input", tenth, at_most=12)


def _time_run_after_change(folder: DataFolder, revisions: Iterator[int], python: str = sys.executable) -> Timing:
    """Time `run` after one organisation has sent its workbook again with other amounts."""
    before = ask_for_value(folder, TOTAL)
    time_chore("workbooks", folder.inbox, 1, "--revision", next(revisions))
    timing = time_command("run", "--data", folder.root, python=python)
    if ask_for_value(folder, TOTAL) == before:
        raise Failed("The changed workbook did not change the results.")
    return timing


def measure_register(bench: Bench) -> Rows:
    size, tenth = bench.scale_size(3_000_000)
    large, small = bench.make_folder("register", size), bench.make_folder("register", tenth)
    copy = partial(time_baseline, "polars_copy", *large.inbox.iterdir(), bench.root / "copy.parquet")
    ours, bare, lesser = bench.time_in_turns(partial(time_first_run, large), copy, partial(time_first_run, small))
    expect(large, "select count(*) from stand_carbon where agb_c_t > 0", 0.85 * size)
    expect(large, "select (select count(*) from stand_carbon) + count(*) from forest_stands_set_aside", size)
    yield Figure(f"{size:,} stands, CSV to release", ours, "Polars read and write", bare, at_most=5.5, under_gb=1.5)
    yield _compare_with_tenth("the same", ours, lesser)

    stored = list_register_files(large)
    revisions = count()
    again = bench.time_median(partial(_time_run_after_change, large, revisions))
    untouched = bool(stored) and list_register_files(large) == stored
    released: Timing | str = "peer not given"
    for python in bench.pythons[1:]:
        time_first_run(large, python=python)
        released = bench.time_median(partial(_time_run_after_change, large, revisions, python))
    yield Figure("One changed workbook beside them", again, "the released version", released, at_most=0.5)
    yield Fact("  the same", again, "register's files not made again", untouched)


def measure_decay(bench: Bench) -> Rows:
    size, tenth = bench.scale_size(1_000)
    large, small = (bench.make_folder("landfills", sites, DECAY_YEARS) for sites in (size, tenth))
    ours, lesser, full_run, lesser_run = _time_steps_and_runs(bench, "waste", large, small)
    expect(large, "select count(*) from organization_methane where ch4_generated_t > 0", size * (DECAY_YEARS - 1))
    peer = bench.time_peer(bench.bonsai_python, "bonsai_decay", DECAY_YEARS)
    every_site = peer if isinstance(peer, str) else Timing(peer.seconds * size)
    work = f"Decay of {size:,} sites, {DECAY_YEARS} years: steps"
    yield Figure(work, ours, f"bonsai_ipcc's one site × {size:,}", every_site, faster=30)
    yield _compare_with_tenth("the same", ours, lesser)
    yield _compare_with_tenth("the whole command", full_run, lesser_run)


def _time_steps_and_runs(bench: Bench, method: str, *folders: DataFolder) -> list[Timing]:
    def time_steps(folder: DataFolder) -> Timing:
        return time_chore("steps", folder.inbox, method).take_reported()

    return bench.time_in_turns(
        *(partial(measure, folder) for measure in (time_steps, time_first_run) for folder in folders)
    )


def measure_workbooks(bench: Bench) -> Rows:
    size, tenth = bench.scale_size(1_000)
    large, small = bench.make_folder("workbooks", size), bench.make_folder("workbooks", tenth)
    ours, again, bare, lesser = bench.time_in_turns(
        partial(time_first_run, large),
        partial(_time_run_after_change, large, count(1)),
        partial(time_baseline, "openpyxl_load", large.inbox),
        partial(time_first_run, small),
    )
    expect(large, "select count(distinct entity) from emissions where method = 'waste'", size)
    yield Figure(f"{size:,} workbooks to release", ours, "openpyxl load", bare, at_most=2)
    yield _compare_with_tenth("the same", ours, lesser)
    yield Figure("  rerun after one changes", again, "the first run", ours)


def measure_draws(bench: Bench) -> Rows:
    size, tenth = bench.scale_size(10_000)
    folder = DataFolder(bench.root / "draws")
    shutil.copytree(shipped("data", "examples"), folder.inbox)
    plain, lesser, ours = bench.time_in_turns(
        *(partial(time_first_run, folder, "--draws", n) for n in (0, tenth, size))
    )
    expect(folder, "select count(*) from uncertainty where p97_5_co2e_t > p2_5_co2e_t", 1)
    yield Figure(f"{size:,} draws on the demo", ours, "a plain run", plain, at_most=5, under_gb=2)
    yield _compare_with_tenth("the same", ours, lesser)


def measure_demo(bench: Bench) -> Rows:
    folder = DataFolder(bench.root / "demo")

    def time_fresh_demo(python: str) -> Timing:
        remove(folder.root)
        return time_command("demo", "--no-reports", "--data", folder.root, python=python)

    *released, ours = bench.time_in_turns(*(partial(time_fresh_demo, python) for python in reversed(bench.pythons)))
    expect(folder, "select count(distinct method) from emissions", 5)
    work, against = "The demo without reports", "the released version"
    yield Figure(work, ours, against, released[0] if released else "peer not given")
    idle = bench.time_median(lambda: time_chore("idle-methods").take_reported())
    yield Figure("  methods with no input: steps", idle, "the demo", ours, at_most=0.05)


def measure_reports(bench: Bench) -> Rows:
    size, _ = bench.scale_size(1_000)
    folder = bench.make_folder("workbooks", size)
    first = time_first_run(folder, "--reports")
    pages = {path: path.stat().st_mtime_ns for path in folder.root.glob("reports/latest/waste-*.html")}
    again = _time_run_after_change(folder, count(1))
    rendered = sum(path.stat().st_mtime_ns != written for path, written in pages.items())
    yield Figure(f"{size:,} reports: a run after one workbook changes", again, "the first run", first)
    yield Fact("  the same", again, "one entity's report rendered again", rendered == 1)


def measure_imports(bench: Bench) -> Rows:
    folder = DataFolder(bench.root / "imports").create()
    time_first_run(folder)
    for arguments in (["sql", "--data", str(folder.root), "from emission_totals"], ["--help"]):
        log = time_process(sys.executable, "-X", "importtime", "-m", "pipelines.cli", *arguments).errors
        loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
        timing = bench.time_median(partial(time_command, *arguments))
        yield Fact(f"`{arguments[0]}`", timing, "no Dagster import", "typer" in loaded and "dagster" not in loaded)


MEASUREMENTS: dict[str, Callable[[Bench], Rows]] = {
    measure.__name__.removeprefix("measure_"): measure
    for measure in (
        measure_rerun,
        measure_register,
        measure_checking,
        measure_clearing,
        measure_decay,
        measure_workbooks,
        measure_memory,
        measure_ledger,
        measure_reports,
        measure_inventory,
        sector,
        measure_plans,
        readiness,
        measure_portal,
        measure_draws,
        measure_demo,
        measure_imports,
        isolation,
        measure_kills,
        measure_soak,
    )
}
