"""What tests share: running the pipeline on a few typed-in files, and finding outside programs."""

import hashlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import textwrap
import time
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import polars as pl
import psutil
import pytest

from pipelines.engine.memory import calculate, calculate_methods, read_sources
from pipelines.engine.publish import draft_database
from pipelines.engine.run_store import RunStore
from pipelines.intake.contract import InputFile
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.settings import Settings


def write_files(folder, files):
    """Write {name: text, bytes or a file to copy}, and return them as the intake takes them."""
    written = []
    for name, content in files.items():
        if isinstance(content, Path):
            content = content.read_bytes()
        data = content if isinstance(content, bytes) else (textwrap.dedent(content).strip() + "\n").encode()
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        written.append(InputFile(name, path, hashlib.sha256(data).hexdigest()))
    return written


def sources(inbox, reference=None, **settings):
    with tempfile.TemporaryDirectory() as folder:
        files = write_files(Path(folder, "inbox"), inbox), write_files(Path(folder, "reference"), reference or {})
        return read_sources(*files, Settings(**settings))


def run(inbox, reference=None, only=(), **settings):
    """Every table, by name, from files given as {name: content}. `only` names the methods to run, which is quicker."""
    tables = sources(inbox, reference, **settings)
    return calculate_methods(tables, only) if only else calculate(tables)


def emitted(tables, column="mass_t", memo=False, **labels):
    """The sum of the matching rows of `emissions`, of which there must be some."""
    rows = tables["emissions"].filter(memo=memo, **labels)
    assert rows.height, f"no emissions for {labels}; problems: {tables['problems']['message'].to_list()}"
    return rows[column].sum()


def ask(tables, sql):
    """The rows that a release of these tables would answer with."""
    with draft_database(tables) as db:
        return db.execute(sql).fetchall()


def messages(tables, severity, **labels):
    return tables["problems"].filter(pl.col("severity") == severity, **labels)["message"].to_list()


def require_program(*names):
    """The path of an outside program. Without it the test is skipped, except in CI, which installs them all."""
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    program = require_program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@cache
def _publish_nothing():
    scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    RunStore.start(DataFolder.at(scratch.name), Settings(), "test").publish()
    return scratch


def lend_work(folder):
    """Give a new data folder the work that every run shares, such as the seeds and the blank database."""
    for part in ("tables", "kept", "blank"):
        if not (folder.work / part).exists():
            shutil.copytree(Path(_publish_nothing().name, "work", part), folder.work / part)
    return folder


def publish_folder(folder, strict=False, **settings):
    """Do what `run` does, without Dagster, which is slower."""
    lend_work(folder)
    return RunStore.start(folder, Settings(**settings), "test").publish(strict)


def stored_tables(folder):
    """Every table of the latest release's run, as steps take them."""
    return dict(RunStore(folder, Releases(folder).get().snapshot))


def publish_files(path, inbox, reference=None, **settings):
    """Add the files to the data folder at `path`, and publish it."""
    folder = DataFolder.at(path).create()
    write_files(folder.inbox, inbox)
    write_files(folder.reference, reference or {})
    return publish_folder(folder, **settings)


def query(release, sql):
    with open_read_only(release.database) as db:
        return db.execute(sql).fetchall()


COMMAND = [sys.executable, "-m", "pipelines.cli"]
ROOT = Path(__file__).parent.parent


def command(*arguments, **options):
    """The command line, as a real process."""
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", cwd=ROOT, check=False, **options
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, *processes, seconds=300):
    """The condition's value once it is true. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert all(process.poll() is None for process in processes), "a process ended early"
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.1)
    return value


@contextmanager
def running(line, log, cwd=ROOT, **options):
    """A process that is ended, with the processes that it started, when the block ends."""
    with Path(log).open("wb") as output:
        process = psutil.Popen([*map(str, line)], stdout=output, stderr=subprocess.STDOUT, cwd=cwd, **options)
    try:
        yield process
    finally:
        kill_family(process)
        print(Path(log).read_text(encoding="utf-8", errors="replace")[-3000:])


def kill_family(process):
    with suppress(psutil.NoSuchProcess):
        for member in [process, *process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                member.kill()
    process.wait()
