"""A job in a process of its own, which ends with it: no file can harm the server, or leave a trace for the next."""

import faulthandler
import logging
import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import psutil

from pipelines.portal.limits import MB, Limits, Refusal

T = TypeVar("T")
log = logging.getLogger(__name__)
_WATCH_SECONDS = 0.05
_ANSWER = "answer.pickle"
_PRELOAD = "pipelines.portal.preload"
_KEPT_READY = 2
"""A check is soon followed by an answer or a report."""


class _Worker(NamedTuple):
    process: BaseProcess
    pipe: Connection


class Workers:
    """Processes that load the code ahead of need, and then wait for one job each. On Windows, loading takes seconds."""

    def __init__(self, start_method: str) -> None:
        self._context: Any = multiprocessing.get_context(start_method)
        if start_method == "forkserver":
            self._context.set_forkserver_preload([_PRELOAD])
        self._waiting: deque[_Worker] = deque()
        self._lock = threading.Lock()

    def take(self) -> _Worker:
        """Take the worker that has waited longest, once it has loaded, and start another in its place."""
        with self._lock:
            self._waiting = deque(worker for worker in self._waiting if worker.process.is_alive())
            while len(self._waiting) <= _KEPT_READY:
                ours, theirs = self._context.Pipe()
                process = self._context.Process(target=_wait_for_job, args=(theirs,), daemon=True)
                process.start()
                theirs.close()
                self._waiting.append(_Worker(process, ours))
            worker = self._waiting.popleft()
        worker.pipe.recv()
        return worker


_WORKERS = Workers("forkserver" if "forkserver" in multiprocessing.get_all_start_methods() else "spawn")


def _wait_for_job(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to handle.
    import_module(_PRELOAD)
    try:
        pipe.send("ready")
        job, scratch, seconds = pipe.recv()
    except (EOFError, OSError):  # The server has ended.
        return
    faulthandler.dump_traceback_later(seconds + 5, exit=True)  # In case the server is no longer there to end it.
    tempfile.tempdir = os.environ["TMPDIR"] = str(scratch)
    try:
        answer = job()
    except Refusal as refusal:
        answer = refusal
    except BaseException:  # A panic in a library's native code is no Exception.
        answer = RuntimeError(traceback.format_exc())
    (scratch / _ANSWER).write_bytes(pickle.dumps(answer))


def _size(folder: Path) -> int:
    size = 0
    for path in folder.rglob("*"):
        with suppress(OSError):
            size += path.stat().st_size
    return size


def _find_excess(process: psutil.Process, cpu_before: float, scratch: Path, limits: Limits) -> tuple[str, str] | None:
    """Say what the job has used too much of, in English and Latvian."""
    if sum(process.cpu_times()[:2]) - cpu_before > limits.reading_seconds:
        return f"more than {limits.reading_seconds:g} s", f"vairāk nekā {limits.reading_seconds:g} s"
    if process.memory_info().rss > limits.memory_bytes:
        return "too much memory", "pārāk daudz atmiņas"
    if _size(scratch) > limits.unpacked_bytes:
        size = f"{limits.unpacked_bytes / MB:g} MB"
        return f"more than {size} of disk", f"vairāk nekā {size} diska vietas"
    return None


def _watch(process: BaseProcess, scratch: Path, limits: Limits) -> None:
    """Wait for the job to end, and raise a Refusal if it overruns."""
    deadline = time.monotonic() + limits.clock_seconds
    with suppress(psutil.NoSuchProcess):
        watched = psutil.Process(process.pid)
        cpu_before = sum(watched.cpu_times()[:2])
        while process.is_alive():
            if over := _find_excess(watched, cpu_before, scratch, limits):
                en = f"The work was stopped: it takes {over[0]}. Split the file, or send it to the agency another way."
                lv = f"Apstrāde pārtraukta: tai vajag {over[1]}. Sadaliet failu vai nosūtiet to iestādei citā veidā."
                raise Refusal(422, en, lv)
            if time.monotonic() > deadline:
                en = "The portal is too busy to finish this now. It is no fault of your file. Try again later."
                raise Refusal(503, en, "Portāls pašlaik ir pārslogots. Jūsu fails nav vainīgs. Mēģiniet vēlāk.")
            process.join(_WATCH_SECONDS)
    process.join()


def apart(job: Callable[[], T], limits: Limits, workers: Workers = _WORKERS) -> T:
    """Run the job, and return its answer or raise a Refusal. What went wrong inside it is told to the log alone."""
    with tempfile.TemporaryDirectory(prefix="lv-emissions-portal-") as folder:
        scratch = Path(folder)
        process, pipe = workers.take()
        try:
            with pipe:
                pipe.send((job, scratch, limits.clock_seconds))
            _watch(process, scratch, limits)
        finally:
            if process.is_alive():
                process.kill()
            process.join()
        ended_well = process.exitcode == 0
        answer = pickle.loads((scratch / _ANSWER).read_bytes()) if ended_well else RuntimeError(process.exitcode)
    if isinstance(answer, Refusal):
        raise answer
    if isinstance(answer, RuntimeError):
        log.error("A job failed: %s", answer)
        raise Refusal(
            422,
            "This could not be processed, and nothing was stored. If you sent a file, check its amounts and units, "
            "and save it again. If that does not help, contact the agency.",
            "Apstrāde neizdevās, un nekas netika saglabāts. Ja sūtījāt failu, pārbaudiet apjomus un mērvienības un "
            "saglabājiet to no jauna. Ja tas nepalīdz, sazinieties ar iestādi.",
        )
    return answer
