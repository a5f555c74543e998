"""The same inputs give the same digits on any machine, which `releases rebuild` relies on."""

import os
import subprocess
import sys

from tests.support import ROOT

DIGESTS = """
import polars as pl
from pipelines.engine.memory import calculate, read_sources
from pipelines.engine.publish import draft_database
from pipelines.engine.trial import list_files_under
from pipelines.tables.settings import Settings
from pipelines.tables.shipped import shipped

db = draft_database(calculate(read_sources(list_files_under(shipped("data", "examples")), [], Settings())))
db.execute(f"set threads = {pl.thread_pool_size()}")
for (name,) in db.execute("select name from contents where name != 'release'").fetchall():
    print(name, db.execute(f'select sum(hash(*columns(*))) from "{name}"').fetchone()[0])
"""


def digests(threads):
    environment = os.environ | {"POLARS_MAX_THREADS": str(threads), "PYTHONHASHSEED": str(threads)}
    done = subprocess.run([sys.executable, "-c", DIGESTS], env=environment, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return dict(line.split() for line in done.stdout.splitlines())


def test_no_table_or_view_of_the_demo_depends_on_the_number_of_threads():
    one, seven = digests(1), digests(7)
    assert one["forest_cleared_land"] != "None"
    assert [name for name in one if one[name] != seven[name]] == []
