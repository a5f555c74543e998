"""Where Dagster keeps its history: in the data folder, unless DAGSTER_HOME names an instance of the user's own."""

import logging
import os
import sqlite3
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import replace_when_written, tidy
from pipelines.resources.snapshot import stamp_time
from pipelines.tables.shipped import shipped

log = logging.getLogger(__name__)

HOME_VARIABLE = "DAGSTER_HOME"
SHARED_DATABASES = ("history/runs.db", "history/runs/index.db", "schedules/schedules.db")
NO_CAPTURED_OUTPUT = b"""
# On Windows, Dagster captures no output, and stopping its two helpers for that fails a run that has no console.
compute_logs:
  module: dagster.core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
"""


def _is_damaged(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as db:
            return db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",)
    except sqlite3.OperationalError:  # Busy, or not ours to open.
        return False
    except sqlite3.DatabaseError:
        return True


def locate_home(folder: DataFolder) -> Path:
    return Path(os.environ.get(HOME_VARIABLE) or folder.root / "dagster").expanduser().resolve()


def is_own_home(folder: DataFolder) -> bool:
    return locate_home(folder) == folder.root / "dagster"


def prepare_dagster_home(folder: DataFolder) -> Path:
    """Make the home ready, and return it. A damaged history is set aside, since no figure rests on it."""
    home = locate_home(folder.create())
    databases = [home / name for name in SHARED_DATABASES if (home / name).exists()]
    if is_own_home(folder) and any(map(_is_damaged, databases)):
        aside = home.with_name(f"dagster-damaged-{stamp_time()[:19].replace(':', '')}")
        aside.mkdir()
        for part in ("history", "schedules"):
            with suppress(FileNotFoundError):
                (home / part).rename(aside / part)
        log.warning("The run history was damaged, so a new one begins. No figure is lost. You may delete %s", aside)
    if is_own_home(folder) or not (home / "dagster.yaml").exists():
        _write_settings(home / "dagster.yaml")
    return home


def _write_settings(path: Path) -> None:
    """Write the shipped settings unless the user has their own, and add what Windows needs unless they have set it."""
    settings = (path if path.exists() else shipped("dagster.yaml")).read_bytes()
    if os.name == "nt" and b"compute_logs" not in settings:
        settings += NO_CAPTURED_OUTPUT
    elif path.exists():
        return
    with replace_when_written(path) as draft:
        draft.write_bytes(settings)


def write_dagster_command(program: str, *arguments: str) -> list[str]:
    """Write the line that starts one of Dagster's programs in this Python, wherever its launcher was installed."""
    start = f"from importlib.metadata import entry_points as e; e(group='console_scripts')['{program}'].load()()"
    return [sys.executable, "-P", "-c", start, *arguments]


def delete_run_files(folder: DataFolder, run_id: str) -> None:
    """Delete what Dagster leaves of a deleted run: its emptied database, and its steps' output."""
    home = locate_home(folder)
    tidy(*(home / "history" / "runs").glob(f"{run_id}.db*"), home / "storage" / run_id)


@contextmanager
def hold_history_open(folder: DataFolder, run_id: str) -> Iterator[None]:
    """Hold the history open, which saves seconds: Dagster reconnects for each event, and SQLite tidies when idle."""
    with ExitStack() as stack:
        for path in (locate_home(folder) / "history" / "runs" / f"{name}.db" for name in ("index", run_id)):
            with suppress(sqlite3.Error):
                idle = stack.enter_context(closing(sqlite3.connect(f"{path.as_uri()}?mode=rw", uri=True)))
                idle.execute("PRAGMA schema_version").fetchall()
        yield


def share_with_group(home: Path) -> None:
    """Let the group write the history. SQLite makes its files for their owner alone, whatever the folder allows."""
    if home.stat().st_mode & stat.S_IWGRP:
        for path in home.rglob("*.db*"):
            with suppress(OSError):
                if not (mode := path.stat().st_mode) & stat.S_IWGRP:
                    path.chmod(mode | stat.S_IWGRP)
