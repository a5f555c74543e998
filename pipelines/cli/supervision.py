"""Keeping processes up together, and stopping them in good order, on Windows too."""

import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress

STOP_SECONDS = 30

if sys.platform == "win32":
    import win32api
    import win32job

    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
    # Ctrl+Break is the only request to stop that can be sent, and it goes to a whole group.
    CREATION_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP

    def _ask_to_stop(process: subprocess.Popen[bytes]) -> None:
        try:
            process.send_signal(signal.CTRL_BREAK_EVENT)
        except OSError:  # There is no console.
            process.terminate()

    def _tie_children_to_this_process() -> None:
        """Have Windows end them when this process ends. Task Scheduler would kill it alone, and leave the port held."""
        with suppress(win32api.error):
            job = win32job.CreateJobObject(None, "")
            limits = win32job.QueryInformationJobObject(job, win32job.JobObjectExtendedLimitInformation)
            limits["BasicLimitInformation"]["LimitFlags"] |= win32job.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
            win32job.SetInformationJobObject(job, win32job.JobObjectExtendedLimitInformation, limits)
            win32job.AssignProcessToJobObject(job, win32api.GetCurrentProcess())
            job.Detach()  # Closing the handle any earlier would end this process too.

else:
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
    CREATION_FLAGS = 0

    def _ask_to_stop(process: subprocess.Popen[bytes]) -> None:
        process.terminate()

    def _tie_children_to_this_process() -> None:
        """Leave it to the service manager, which ends a unit's processes together."""


def supervise(commands: list[list[str]], environment: dict[str, str], cwd: str, is_asked: Callable[[], bool]) -> bool:
    """Run the commands until one ends, a signal comes or `is_asked` to stop. Return whether the stop was asked for.

    Then all end, so that a service manager can start them afresh.
    """
    # A shell's background job inherits ignored signals, and could then not be stopped.
    for number in STOP_SIGNALS:
        signal.signal(number, signal.default_int_handler)
    _tie_children_to_this_process()
    processes: list[subprocess.Popen[bytes]] = []
    try:
        for command in commands:
            processes.append(subprocess.Popen(command, env=environment, cwd=cwd, creationflags=CREATION_FLAGS))
        while all(process.poll() is None for process in processes):
            if is_asked():
                return True
            time.sleep(0.5)
        return False
    except KeyboardInterrupt:
        return True
    finally:
        for process in processes:
            _ask_to_stop(process)
        for process in processes:
            with suppress(subprocess.TimeoutExpired):
                process.wait(STOP_SECONDS)
            process.kill()
