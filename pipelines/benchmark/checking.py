"""What the checksums cost on the whole register."""

import sys
import time
from collections.abc import Iterator
from functools import partial

from pipelines.benchmark.bench import Bench, first_run
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import timed
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import digests, open_read_only
from pipelines.resources.files import checksum, same_bytes
from pipelines.resources.releases import Releases


def _check_all(folder: DataFolder) -> float:
    """Return the seconds that every check of a run takes, one after another."""
    release = Releases(folder).get()
    started = time.perf_counter()
    for path in (*folder.store.iterdir(), *folder.work.glob("tables/*"), *folder.work.glob("blank/*/*")):
        checksum(path)
    with open_read_only(release.database) as db:
        db.execute("RESET threads")  # As while publishing.
        digests(db)
    checksum(release.database)
    same_bytes(release.database, folder.database)
    return time.perf_counter() - started


def checking(bench: Bench) -> Iterator[Figure]:
    size, _ = bench.sizes(3_000_000)
    folder = bench.folder("register", size)
    run = bench.median(partial(first_run, folder))
    checks = bench.median(lambda: timed(sys.executable, "-m", __name__, folder.root).as_reported())
    yield Figure(f"Every checksum of a run of {size:,} stands", checks, "that run", run, at_most=0.1)


if __name__ == "__main__":
    print(_check_all(DataFolder.at(sys.argv[1])))
