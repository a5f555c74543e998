"""What the checksums cost on the whole register."""

import sys
import time
from collections.abc import Iterator
from functools import partial

from pipelines.benchmark.bench import Bench, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import time_process
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import digest_tables, open_read_only
from pipelines.resources.files import checksum, have_same_bytes
from pipelines.resources.releases import Releases


def _check_all(folder: DataFolder) -> float:
    """Return the seconds that every check of a run takes, one after another."""
    release = Releases(folder).get()
    started = time.perf_counter()
    for path in (*folder.store.iterdir(), *folder.work.glob("tables/*"), *folder.work.glob("blank/*/*")):
        checksum(path)
    with open_read_only(release.database) as db:
        db.execute("RESET threads")  # As while publishing.
        digest_tables(db)
    checksum(release.database)
    have_same_bytes(release.database, folder.database)
    return time.perf_counter() - started


def measure_checking(bench: Bench) -> Iterator[Figure]:
    size, _ = bench.scale_size(3_000_000)
    folder = bench.make_folder("register", size)
    run = bench.time_median(partial(time_first_run, folder))
    checks = bench.time_median(lambda: time_process(sys.executable, "-m", __name__, folder.root).take_reported())
    yield Figure(f"Every checksum of a run of {size:,} stands", checks, "that run", run, at_most=0.1)


if __name__ == "__main__":
    print(_check_all(DataFolder.at(sys.argv[1])))
