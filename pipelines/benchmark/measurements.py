"""The measurements, by the names that the command takes."""

import shutil
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

from pipelines.benchmark.bench import Bench, answer, expect, first_run, register_files
from pipelines.benchmark.checking import checking
from pipelines.benchmark.clearing import clearing
from pipelines.benchmark.figures import Fact, Figure
from pipelines.benchmark.inventory import inventory
from pipelines.benchmark.isolation import isolation
from pipelines.benchmark.kills import kills
from pipelines.benchmark.ledger import measure_ledger
from pipelines.benchmark.memory import memory
from pipelines.benchmark.plans import measure_plans
from pipelines.benchmark.portal import portal
from pipelines.benchmark.processes import Failed, Timing, baseline, chore, command, timed
from pipelines.benchmark.readiness import readiness
from pipelines.benchmark.rerun import rerun
from pipelines.benchmark.sector import sector
from pipelines.benchmark.soak import soak
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import remove
from pipelines.tables.shipped import shipped

Rows = Iterator[Figure | Fact]
DECAY_YEARS = 75
TOTAL = "select sum(co2e_t) from emissions where method = 'waste'"


def _tenfold(what: str, full: Timing, tenth: Timing) -> Figure:
    return Figure(f"  {what}", full, "a tenth of the input", tenth, at_most=12)


def _after_a_change(folder: DataFolder, revisions: Iterator[int], python: str = sys.executable) -> Timing:
    """Time `run` after one organisation has sent its workbook again with other amounts."""
    before = answer(folder, TOTAL)
    chore("workbooks", folder.inbox, 1, "--revision", next(revisions))
    timing = command("run", "--data", folder.root, python=python)
    if answer(folder, TOTAL) == before:
        raise Failed("The changed workbook did not change the results.")
    return timing


def register(bench: Bench) -> Rows:
    size, tenth = bench.sizes(3_000_000)
    large, small = bench.folder("register", size), bench.folder("register", tenth)
    copy = partial(baseline, "polars_copy", *large.inbox.iterdir(), bench.root / "copy.parquet")
    ours, bare, lesser = bench.in_turns(partial(first_run, large), copy, partial(first_run, small))
    expect(large, "select count(*) from stand_carbon where agb_c_t > 0", 0.85 * size)
    expect(large, "select (select count(*) from stand_carbon) + count(*) from forest_stands_set_aside", size)
    yield Figure(f"{size:,} stands, CSV to release", ours, "Polars read and write", bare, at_most=5.5, under_gb=1.5)
    yield _tenfold("the same", ours, lesser)

    stored = register_files(large)
    revisions = count()
    again = bench.median(partial(_after_a_change, large, revisions))
    untouched = bool(stored) and register_files(large) == stored
    released: Timing | str = "peer not given"
    for python in bench.pythons[1:]:
        first_run(large, python=python)
        released = bench.median(partial(_after_a_change, large, revisions, python))
    yield Figure("One changed workbook beside them", again, "the released version", released, at_most=0.5)
    yield Fact("  the same", again, "register's files not made again", untouched)


def decay(bench: Bench) -> Rows:
    size, tenth = bench.sizes(1_000)
    large, small = (bench.folder("landfills", sites, DECAY_YEARS) for sites in (size, tenth))
    ours, lesser, full_run, lesser_run = _steps_and_runs(bench, "waste", large, small)
    expect(large, "select count(*) from organization_methane where ch4_generated_t > 0", size * (DECAY_YEARS - 1))
    peer = bench.peer(bench.bonsai_python, "bonsai_decay", DECAY_YEARS)
    every_site = peer if isinstance(peer, str) else Timing(peer.seconds * size)
    work = f"Decay of {size:,} sites, {DECAY_YEARS} years: steps"
    yield Figure(work, ours, f"bonsai_ipcc's one site × {size:,}", every_site, faster=30)
    yield _tenfold("the same", ours, lesser)
    yield _tenfold("the whole command", full_run, lesser_run)


def _steps_and_runs(bench: Bench, method: str, *folders: DataFolder) -> list[Timing]:
    def steps(folder: DataFolder) -> Timing:
        return chore("steps", folder.inbox, method).as_reported()

    return bench.in_turns(*(partial(measure, folder) for measure in (steps, first_run) for folder in folders))


def workbooks(bench: Bench) -> Rows:
    size, tenth = bench.sizes(1_000)
    large, small = bench.folder("workbooks", size), bench.folder("workbooks", tenth)
    ours, again, bare, lesser = bench.in_turns(
        partial(first_run, large),
        partial(_after_a_change, large, count(1)),
        partial(baseline, "openpyxl_load", large.inbox),
        partial(first_run, small),
    )
    expect(large, "select count(distinct entity) from emissions where method = 'waste'", size)
    yield Figure(f"{size:,} workbooks to release", ours, "openpyxl load", bare, at_most=2)
    yield _tenfold("the same", ours, lesser)
    yield Figure("  rerun after one changes", again, "the first run", ours)


def draws(bench: Bench) -> Rows:
    size, tenth = bench.sizes(10_000)
    folder = DataFolder(bench.root / "draws")
    shutil.copytree(shipped("data", "examples"), folder.inbox)
    plain, lesser, ours = bench.in_turns(*(partial(first_run, folder, "--draws", n) for n in (0, tenth, size)))
    expect(folder, "select count(*) from uncertainty where p97_5_co2e_t > p2_5_co2e_t", 1)
    yield Figure(f"{size:,} draws on the demo", ours, "a plain run", plain, at_most=5, under_gb=2)
    yield _tenfold("the same", ours, lesser)


def demo(bench: Bench) -> Rows:
    folder = DataFolder(bench.root / "demo")

    def fresh_demo(python: str) -> Timing:
        remove(folder.root)
        return command("demo", "--no-reports", "--data", folder.root, python=python)

    *released, ours = bench.in_turns(*(partial(fresh_demo, python) for python in reversed(bench.pythons)))
    expect(folder, "select count(distinct method) from emissions", 5)
    work, against = "The demo without reports", "the released version"
    yield Figure(work, ours, against, released[0] if released else "peer not given")
    idle = bench.median(lambda: chore("idle-methods").as_reported())
    yield Figure("  methods with no input: steps", idle, "the demo", ours, at_most=0.05)


def reports(bench: Bench) -> Rows:
    size, _ = bench.sizes(1_000)
    folder = bench.folder("workbooks", size)
    first = first_run(folder, "--reports")
    pages = {path: path.stat().st_mtime_ns for path in folder.root.glob("reports/latest/waste-*.html")}
    again = _after_a_change(folder, count(1))
    rendered = sum(path.stat().st_mtime_ns != written for path, written in pages.items())
    yield Figure(f"{size:,} reports: a run after one workbook changes", again, "the first run", first)
    yield Fact("  the same", again, "one entity's report rendered again", rendered == 1)


def imports(bench: Bench) -> Rows:
    folder = DataFolder(bench.root / "imports").create()
    first_run(folder)
    for arguments in (["sql", "--data", str(folder.root), "from emission_totals"], ["--help"]):
        log = timed(sys.executable, "-X", "importtime", "-m", "pipelines.cli", *arguments).errors
        loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
        timing = bench.median(partial(command, *arguments))
        yield Fact(f"`{arguments[0]}`", timing, "no Dagster import", "typer" in loaded and "dagster" not in loaded)


MEASUREMENTS: dict[str, Callable[[Bench], Rows]] = {
    measure.__name__.removeprefix("measure_"): measure
    for measure in (
        rerun,
        register,
        checking,
        clearing,
        decay,
        workbooks,
        memory,
        measure_ledger,
        reports,
        inventory,
        sector,
        measure_plans,
        readiness,
        portal,
        draws,
        demo,
        imports,
        isolation,
        kills,
        soak,
    )
}
