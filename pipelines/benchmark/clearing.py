"""The whole forest method on many cleared stands, beside libcbm's yearly steps."""

from collections.abc import Iterator
from functools import partial

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import Timing, time_chore
from pipelines.resources.data_folder import DataFolder

YEARS = 50


def _time_method(folder: DataFolder) -> Timing:
    return time_chore("steps", folder.inbox, "forest").take_reported()


def measure_clearing(bench: Bench) -> Iterator[Figure]:
    size, tenth = bench.scale_size(10_000)
    large, small = bench.make_folder("clearings", size), bench.make_folder("clearings", tenth)
    measures = (partial(measure, folder) for measure in (_time_method, time_first_run) for folder in (large, small))
    ours, lesser, full_run, lesser_run = bench.time_in_turns(*measures)
    expect(large, "select count(*) from forest_cleared_land where carbon_loss_c_t > 0", size)
    expect(large, "select count(distinct year) from forest_yearly", YEARS)
    peer = bench.time_peer(bench.libcbm_python, "libcbm_steps", size, YEARS)
    work = f"{size:,} cleared stands, {YEARS} years: the whole method"
    yield Figure(work, ours, "libcbm's yearly steps (a heavier job)", peer, faster=4)
    yield Figure("  the same", ours, "a tenth of the input", lesser, at_most=12)
    yield Figure("  the whole command", full_run, "a tenth of the input", lesser_run, at_most=12)
