"""The memory that large tables of waste flows take, from CSV to release."""

import random
import sys
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from pathlib import Path

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import time_process
from pipelines.resources.data_folder import DataFolder

FLOWS_EACH = 50
HEADER = "organization,year,waste_type,treatment,tonnes"
EXTRAS = ",Date,Waybill No,Vehicle,Site,Notes"


def write_flows(path: Path, organizations: int, *, is_full: bool) -> None:
    """Write the flows as CSV. A full table has a weighbridge's other columns, and notes up to the size cap."""
    from pipelines.benchmark.synthetic import LAST_YEAR, SEED, TREATED
    from pipelines.intake.limits import TABLE_BYTES, TABLE_ROWS

    kinds = [(waste, treatment) for treatment, wastes in TREATED.items() for waste in wastes]
    flows = list(islice(product(range(LAST_YEAR, 2000, -1), kinds), FLOWS_EACH))
    rows = islice(product(range(organizations), flows), TABLE_ROWS - 1)
    draw = random.Random(SEED)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(HEADER + EXTRAS * is_full + "\n")
        for number, (organization, (year, (waste, treatment))) in enumerate(rows):
            line = f"Organisation {organization},{year},{waste},{treatment},{draw.uniform(1, 40):.2f}"
            if is_full:
                line += f",{year}-12-31,W-{number},AB-{organization % 9000 + 1000},Site {number % 7},Weighed {number} "
                line = line.ljust(TABLE_BYTES // TABLE_ROWS - 2, ".")
            file.write(line + "\n")


def measure_memory(bench: Bench) -> Iterator[Figure]:
    for full_size, layout, width, under_gb in ((3_000, "plain", "", 1.3), (10_000, "full", ", 100 MB", 4)):
        size, _ = bench.scale_size(full_size)
        folder = DataFolder(bench.root / f"flows-{layout}").create()
        time_process(sys.executable, "-m", __name__, folder.inbox / "flows.csv", size, layout)
        run = bench.time_median(partial(time_first_run, folder))
        expect(folder, "select count(*) from waste_flows", size * FLOWS_EACH - 1)
        work = f"{size * FLOWS_EACH:,} waste flows of {size:,} organisations{width}"
        yield Figure(work, run, under_gb=under_gb)


if __name__ == "__main__":
    write_flows(Path(sys.argv[1]), int(sys.argv[2]), is_full=sys.argv[3] == "full")
