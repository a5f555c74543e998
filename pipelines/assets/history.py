"""Runs take turns at the data folder, and one that was killed is closed in the history and told of.

Each run holds a lock of its own, which the system frees when it dies, and leaves a mark, which stays.
"""

import logging
import os
import subprocess
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dagster as dg
from filelock import FileLock, Timeout

from pipelines.releases.latest_reports import record_failed_run
from pipelines.resources.dagster_home import (
    HOME_VARIABLE,
    hold_history_open,
    is_own_home,
    locate_home,
    write_dagster_command,
)
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import fingerprint, tidy
from pipelines.resources.notifications import tell_of_failure
from pipelines.resources.turns import wait_for_turn

log = logging.getLogger(__name__)

JOB = "refresh"
KILLED = "The run ended without a word: its process was killed, or its machine stopped."
FOLDER_TAG = "lv_emissions/data_folder"
# A run has no lock until its process has started, nor for a moment at its end. Dagster's own monitor allows as long.
UNLOCKED_SECONDS = 180
STARTING = (dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTING)
UNFINISHED = (*STARTING, dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.CANCELING)
FINISHED = (dg.DagsterRunStatus.SUCCESS, dg.DagsterRunStatus.FAILURE, dg.DagsterRunStatus.CANCELED)
FORCE_TO_END = 'mutation {{terminateRun(runId: "{}", terminatePolicy: MARK_AS_CANCELED_IMMEDIATELY) {{__typename}}}}'


def tag_with_folder(folder: DataFolder) -> dict[str, str]:
    """Make the tag that tells this folder's runs from others' in a shared instance."""
    return {FOLDER_TAG: fingerprint(str(folder.root))}


def is_folders_run(folder: DataFolder, run: dg.DagsterRun) -> bool:
    return is_own_home(folder) or tag_with_folder(folder).items() <= run.tags.items()


def is_automatic(run: dg.DagsterRun) -> bool:
    return bool(run.tags.keys() & {"dagster/sensor_name", "dagster/schedule_name"})


def locate_mark(folder: DataFolder, run_id: str, state: str) -> Path:
    """Locate the run's file of that state: `lock`, `begun` (which holds its process's id), `ended` or `killed`."""
    return folder.root / ".runs" / f"{run_id}.{state}"


def was_killed(folder: DataFolder, run: dg.DagsterRun) -> bool:
    """Tell a killed run from one that somebody cancelled. Dagster shows both as cancelled."""
    return locate_mark(folder, run.run_id, "killed").exists()


def _is_dead(folder: DataFolder, record: dg.RunRecord, has_workers: bool) -> bool:
    run = record.dagster_run
    begun, ended = (locate_mark(folder, run.run_id, state) for state in ("begun", "ended"))
    if begun.exists():
        with suppress(Timeout), FileLock(locate_mark(folder, run.run_id, "lock"), timeout=0):
            return begun.exists()
        return False
    if ended.exists():
        return time.time() > ended.stat().st_mtime + UNLOCKED_SECONDS
    takes_a_lock = run.job_name == JOB and not has_workers
    is_overdue = time.time() > record.update_timestamp.timestamp() + UNLOCKED_SECONDS
    return is_overdue and is_folders_run(folder, run) and (takes_a_lock or run.status in STARTING)


def _force_to_end(folder: DataFolder, run_id: str) -> None:
    """End it as the page's button would. Of Dagster's public interfaces, only GraphQL can end another's run."""
    line = write_dagster_command("dagster-graphql", "--empty-workspace", "--text", FORCE_TO_END.format(run_id))
    environment = os.environ | {HOME_VARIABLE: str(locate_home(folder))}
    done = subprocess.run(line, env=environment, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode:
        log.warning("Run %s was killed, but cannot be closed: %s", run_id, done.stderr.decode(errors="replace")[-300:])


def close_killed_runs(folder: DataFolder, instance: dg.DagsterInstance, has_workers: bool = False) -> None:
    """Close the runs that died while they started, waited or worked, and tell staff.

    A run that `has_workers` on a cluster holds no lock, so it is known to be dead only if it never started.
    """
    with suppress(Timeout), folder.lock("history").acquire(timeout=0):
        for record in instance.get_run_records(dg.RunsFilter(statuses=UNFINISHED)):
            if _is_dead(folder, record, has_workers):
                run_id = record.dagster_run.run_id
                (mark := locate_mark(folder, run_id, "killed")).parent.mkdir(exist_ok=True)
                mark.touch()
                _force_to_end(folder, run_id)
                run = instance.get_run_by_id(run_id)
                if run and run.status not in (dg.DagsterRunStatus.FAILURE, dg.DagsterRunStatus.SUCCESS):
                    tell_of_failure(folder, KILLED)  # If Dagster has failed it meanwhile, its sensor tells.
                    record_failed_run(folder, KILLED)
        for mark in (folder.root / ".runs").glob("*"):
            if mark.suffix != ".killed" and (run := instance.get_run_by_id(mark.stem)) and run.is_finished:
                tidy(mark)


@contextmanager
def take_turn(folder: DataFolder, instance: dg.DagsterInstance | None, run_id: str) -> Iterator[None]:
    """Mark the run as alive, and wait until no other is using the folder."""
    (begun := locate_mark(folder.create(), run_id, "begun")).parent.mkdir(exist_ok=True)
    with FileLock(locate_mark(folder, run_id, "lock")):
        begun.write_text(str(os.getpid()), encoding="ascii")
        try:
            with wait_for_turn(folder, "run"), hold_history_open(folder, run_id):
                if instance:
                    close_killed_runs(folder, instance)
                yield
        finally:
            with suppress(OSError):
                locate_mark(folder, run_id, "ended").touch()
                begun.unlink()


def describe_causes(failures: Iterable[dg.DagsterEvent]) -> str:
    """Put together what the failed steps said, without Dagster's wrapping."""
    said = []
    for data in (event.step_failure_data for event in failures):
        if data.user_failure_data:
            said.append(data.user_failure_data.description or "")
        elif data.error:
            said.append((data.error.cause or data.error).message.strip())
    return "\n".join(said)
