"""Timing other processes. This one stays small, since Linux counts a parent's memory in its child's peak."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from pipelines.tables.errors import UserError
from pipelines.tables.settings import POLARS_MEMORY_VARIABLE
from pipelines.tables.shipped import PACKAGE

SHOWN_CHARACTERS = 1500


class Failed(UserError):
    """A process of the benchmark did not do its work, so there is no figure."""


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_bytes: int | None = None
    output: str = ""
    errors: str = ""

    def take_reported(self) -> "Timing":
        """Take the seconds that the process printed last, for the part of its work that counts."""
        return Timing(float(self.output.split()[-1]), self.peak_bytes)


def take_median(timings: Sequence[Timing]) -> Timing:
    """Take the median time and the highest peak."""
    peaks = [timing.peak_bytes for timing in timings if timing.peak_bytes]
    return Timing(statistics.median(timing.seconds for timing in timings), max(peaks, default=None))


def _wait(process: subprocess.Popen[bytes]) -> int | None:
    """Wait for the process, and return its peak resident memory where the system tells it."""
    if sys.platform == "win32":
        process.wait()
        return None
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _read_text(stream: IO[bytes]) -> str:
    stream.seek(0)
    return stream.read().decode("utf-8", "replace")


def time_process(*command: object, exits: int = 0) -> Timing:
    line = [str(word) for word in command]
    # No cluster, and baselines keep Polars' own settings.
    unset = ("LV_EMISSIONS_BROKER", POLARS_MEMORY_VARIABLE)
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(line, stdout=output, stderr=errors, env=environment, cwd=PACKAGE.parent)
        peak = _wait(process)
        seconds = time.perf_counter() - started
        timing = Timing(seconds, peak, _read_text(output), _read_text(errors))
    if process.returncode != exits:
        raise Failed(f"`{' '.join(line)}` ended with status {process.returncode}:\n{timing.errors[-SHOWN_CHARACTERS:]}")
    return timing


def time_command(*arguments: object, python: str = sys.executable) -> Timing:
    """Time the `lv-emissions` command, from the interpreter's start to its end."""
    # Isolated, so that another version does not find this one's code in the working folder.
    return time_process(python, *([] if python == sys.executable else ["-I"]), "-m", "pipelines.cli", *arguments)


def time_baseline(name: str, *arguments: object, python: Path | str = sys.executable) -> Timing:
    return time_process(python, Path(__file__).parent / "baselines" / f"{name}.py", *arguments)


def time_chore(name: str, *arguments: object) -> Timing:
    """Time a function of `chores`, in a process of its own."""
    return time_process(sys.executable, "-m", "pipelines.benchmark.chores", name, *arguments)
