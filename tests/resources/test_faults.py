"""Real processes, real kills. Whatever happens, the last release stays intact and the next run is clean."""

import os
import shutil
import subprocess
import sys
import time

import duckdb
import pytest

from pipelines.benchmark.synthetic import write_register
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import UNFINISHED, checksum
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import take_snapshot
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings
from tests.support import COMMAND, ROOT, publish_files, publish_folder, query, write_files

ENERGY = "organization,year,use,carrier,amount,unit\nA,2023,stationary,grid_electricity,{},MWh"
AMOUNT = "select amount from energy_use"


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    return publish_files(tmp_path_factory.mktemp("first"), {"a.csv": ENERGY.format(1)}).path.parent.parent


@pytest.fixture
def folder(published, tmp_path):
    """One release, and a change waiting in the inbox."""
    folder = DataFolder.at(shutil.copytree(published, tmp_path / "data"))
    write_files(folder.inbox, {"a.csv": ENERGY.format(2)})
    return folder


def start(folder, **options):
    line = [*COMMAND, "run", "--data", folder.root]
    return subprocess.Popen(
        line, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", **options
    )


def assert_intact(folder, first_checksum):
    assert checksum(Releases(folder).get(1).database) == first_checksum
    assert query(Releases(folder).get(), AMOUNT) in ([(1,)], [(2,)])
    with duckdb.connect(folder.database, read_only=True) as db:
        assert db.execute(AMOUNT).fetchall() in ([(1,)], [(2,)])


def assert_next_run_is_clean(folder):
    release = publish_folder(folder)
    assert (release.number, query(release, AMOUNT)) == (2, [(2,)])
    assert checksum(folder.database) == checksum(release.database)
    assert not list(folder.root.rglob(f"{UNFINISHED}*"))


@pytest.mark.long
def test_a_kill_at_each_stage(folder):
    first = checksum(folder.database)
    known = set(folder.work.glob("tables/*"))
    stages = {
        "storing tables": lambda: len(set(folder.work.glob("tables/*")) - known) > 2,
        "building the database": lambda: any(folder.releases.glob(f"{UNFINISHED}*/*")),
        "swapping it in": lambda: (folder.releases / "2").exists(),
    }
    for stage, reached in stages.items():
        with start(folder) as process:
            while not reached():
                assert process.poll() is None, f"ended before {stage}: {process.stdout.read()}"
                time.sleep(0.002)
            process.kill()
        assert_intact(folder, first)
    assert_next_run_is_clean(folder)


def test_two_runs_at_once_make_one_release(folder):
    processes = [start(folder), start(folder)]
    said = sorted(process.communicate()[0] for process in processes)
    assert [process.returncode for process in processes] == [0, 0], said
    assert "Nothing has changed since release 2" in "".join(said)
    assert Releases(folder).numbers() == [1, 2]
    assert query(Releases(folder).get(), AMOUNT) == [(2,)]


@pytest.mark.parametrize("first_to_fail", ["history", "table", "database"])
@pytest.mark.long
def test_a_disk_that_takes_no_more(folder, first_to_fail):
    """The system refuses writes past a size, as it does on a full disk."""
    resource = pytest.importorskip("resource")
    first = checksum(folder.database)
    limit = {"history": 20_000, "table": 5_000_000, "database": folder.database.stat().st_size // 2}[first_to_fail]
    if first_to_fail == "table":  # The history's own log grows to 4 MB, so a table must be larger to fail first.
        write_register(folder.inbox, 350_000)
        take_snapshot(folder, Settings(), lambda name: False)
    process = start(folder, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    said = process.communicate()[0]
    assert (process.returncode, "Traceback" in said, "Earlier releases are unchanged" in said) == (1, False, True), said
    assert (str(folder.work / "tables") in said) == (first_to_fail == "table")
    assert ("run history" in said) == (first_to_fail == "history")
    assert Releases(folder).numbers() == [1]
    assert_intact(folder, first)
    assert_next_run_is_clean(folder)


def test_a_file_that_keeps_growing_is_not_taken(folder):
    growing = folder.inbox / "growing.csv"
    growing.write_bytes(os.urandom(50_000_000))
    append = "import sys\nwith open(sys.argv[1], 'ab', buffering=0) as file:\n    while file.write(b'x'): pass"
    with subprocess.Popen([sys.executable, "-c", append, growing]) as writer:
        try:
            while growing.stat().st_size == 50_000_000:
                time.sleep(0.01)
            with pytest.raises(UserError, match="still changing"):
                take_snapshot(folder, Settings(), lambda name: False)
        finally:
            writer.kill()
    assert Releases(folder).numbers() == [1]
