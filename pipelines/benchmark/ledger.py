"""What reading files as a ledger costs, beside the released version."""

import random
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import GB, Figure
from pipelines.benchmark.memory import FLOWS_EACH
from pipelines.benchmark.processes import time_process
from pipelines.resources.data_folder import DataFolder

AT_MOST = 1.2
HOURS = 8760


def write_hourly(path: Path, count: int) -> None:
    """Write the hourly readings of as many meters as the count of lines needs, a year of each."""
    draw = random.Random(count)
    lines = ["organization,year,use,carrier,Meter,Time,amount,unit"]
    for meter, hour in (divmod(number, HOURS) for number in range(count)):
        when, kwh = datetime(2023, 1, 1) + timedelta(hours=hour), draw.uniform(2, 9)
        lines.append(f"Synthetic,2023,stationary,electricity,M{meter},{when:%d.%m.%Y %H:%M},{kwh:.2f},kWh")
    path.write_text("\n".join(lines), encoding="utf-8")


def _compare(bench: Bench, work: str, folder: DataFolder, query: str, least: int) -> Figure:
    # Ours runs last, so that its release is the one that is left.
    *released, ours = bench.time_in_turns(
        *(partial(time_first_run, folder, python=one) for one in reversed(bench.pythons))
    )
    expect(folder, query, least)
    peak = released[0].peak_bytes if released else None
    most_gb = round(AT_MOST * peak / GB, 2) if peak else None
    return Figure(
        work, ours, "the released version", released[0] if released else "peer not given", AT_MOST, None, most_gb
    )


def measure_ledger(bench: Bench) -> Iterator[Figure]:
    size, _ = bench.scale_size(1_000)
    query = "select count(distinct entity) from input_sums"
    yield _compare(bench, f"{size:,} workbooks to release", bench.make_folder("workbooks", size), query, size)
    size, _ = bench.scale_size(3_000)
    flows, hourly = (DataFolder(bench.root / name).create() for name in ("flows", "hourly"))
    lines, query = size * FLOWS_EACH, "select sum(lines) from input_sums"
    time_process(sys.executable, "-m", "pipelines.benchmark.memory", flows.inbox / "flows.csv", size, "plain")
    yield _compare(bench, f"{lines:,} rows of {size:,} organisations", flows, query, lines)
    write_hourly(hourly.inbox / "hourly.csv", lines)
    yield _compare(bench, f"{lines:,} hourly readings", hourly, query, lines)
