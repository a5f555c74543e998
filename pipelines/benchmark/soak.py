"""`serve --keep` through many changes and some mishaps, as in a year that nobody watches."""

import os
import shutil
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from email import message_from_bytes
from typing import Any, TypeVar

import psutil

from pipelines.benchmark.bench import Bench
from pipelines.benchmark.figures import Fact, Figure
from pipelines.benchmark.processes import SHOWN_CHARACTERS, Failed, Timing
from pipelines.resources.channels import EMAIL, SMTP
from pipelines.resources.dagster_home import HOME_VARIABLE
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import checksum
from pipelines.resources.releases import Releases
from pipelines.resources.verification import find_damage
from pipelines.tables.shipped import PACKAGE, shipped

CHANGES, FEWEST_CHANGES, KEEP = 100, 8, 5
POLL_SECONDS = 3
# Longer than the pause that a message can have reached while the mail server was down.
PATIENCE_SECONDS = 20 * 60
# Two measures of the same thing differ by about this much.
NOISE, DISK_NOISE = 1.1, 1.03
LOOPBACK = "127.0.0.1"
HEADER = "organization,year,use,carrier,amount,unit"
FAILED, REJECTED = "a run failed", "leaves out rejected input"
Found = TypeVar("Found")


def _find_free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])


class _MailServer:
    """It keeps the subjects of what it receives."""

    def __init__(self) -> None:
        self.port, self.subjects = _find_free_port(), list[str]()
        self._running: Any = None

    async def handle_DATA(self, server: object, session: object, envelope: Any) -> str:
        self.subjects.append(message_from_bytes(envelope.content)["Subject"])
        return "250 OK"

    def switch(self, on: bool) -> None:
        try:
            from aiosmtpd.controller import Controller
        except ImportError:
            raise Failed("`soak` needs a mail server of its own. Install it: pip install aiosmtpd") from None
        if on and not self._running:
            self._running = Controller(self, hostname=LOOPBACK, port=self.port, ready_timeout=60)
            self._running.start()
        elif self._running and not on:
            self._running.stop()
            self._running = None

    def count(self, words: str) -> int:
        return sum(words in subject for subject in self.subjects)


class _Service:
    """`serve` on a folder of the examples. It has none of the user's own channels, broker or history."""

    def __init__(self, folder: DataFolder, mail: _MailServer) -> None:
        self.folder, self._log = folder, folder.root.with_suffix(".log")
        own = {SMTP: f"smtp://{LOOPBACK}:{mail.port}", EMAIL: "staff@example.org"}
        others = (name for name in os.environ if not name.startswith(("LV_EMISSIONS_", HOME_VARIABLE)))
        self._environment = {name: os.environ[name] for name in others} | own
        self._environment["LV_EMISSIONS_POLL_SECONDS"] = str(POLL_SECONDS)

    def start(self, *arguments: object, data: DataFolder | None = None) -> psutil.Popen:
        line = [sys.executable, "-m", "pipelines.cli", *map(str, arguments), "--data", str((data or self.folder).root)]
        with self._log.open("ab") as log:
            return psutil.Popen(line, stdout=log, stderr=subprocess.STDOUT, env=self._environment, cwd=PACKAGE.parent)

    @contextmanager
    def keep_up(self) -> Iterator[None]:
        self.process = self.start("serve", "--keep", KEEP, "--port", _find_free_port())
        try:
            yield
        finally:
            family = self.list_processes()
            self.start("serve", "--stop").wait()
            for process in family:
                with suppress(psutil.Error):
                    process.kill()
            self.process.wait()

    def list_processes(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return [self.process, *self.process.children(recursive=True)]
        return []

    def wait_for(self, what: str, find: Callable[[], Found | None], every: float = 0.5) -> Found:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := find()):
            if self.process.poll() is not None or time.monotonic() > deadline:
                said = self._log.read_text(encoding="utf-8", errors="replace")[-SHOWN_CHARACTERS:]
                raise Failed(f"Waited in vain for {what}. The service said:\n{said}")
            time.sleep(every)
        return found

    def kill_next_run(self, among: Callable[[], list[psutil.Process]]) -> None:
        def find_run() -> psutil.Process | None:
            with suppress(OSError):
                ids = {mark.read_text(encoding="ascii") for mark in self.folder.root.glob(".runs/*.begun")}
                return next((one for one in among() if str(one.pid) in ids), None) if ids else None
            return None

        self.wait_for("a run to kill", find_run, every=0.1).kill()

    def measure_memory(self) -> dict[psutil.Process, int]:
        """Measure the resident bytes of each of its processes."""
        found = {}
        for process in self.list_processes():
            with suppress(psutil.Error):
                found[process] = process.memory_info().rss
        return found

    def measure_disk(self) -> int:
        total = 0
        for path in self.folder.root.rglob("*"):
            with suppress(OSError):
                total += path.stat().st_size
        return total


def _wait_until_published(service: _Service, instance: Any, file: str) -> float:
    """Wait until the file is in the latest release, its run has ended and pruning is done. Return the run's seconds."""
    releases, wanted = Releases(service.folder), checksum(service.folder.inbox / file)

    def find_seconds() -> float | None:
        if not (latest := releases.latest()) or latest.snapshot.inbox.get(file) != wanted:
            return None
        records = instance.get_run_records(limit=KEEP)
        if not all(record.dagster_run.is_finished for record in records) or releases.list_surplus(KEEP):
            return None
        succeeded = (one for one in records if one.dagster_run.status.name == "SUCCESS")
        return next((one.end_time - one.start_time for one in succeeded), None)

    return service.wait_for(f"a release with {file} as it is now", find_seconds)


def measure_soak(bench: Bench) -> Iterator[Figure | Fact]:
    """Make the changes one by one, and measure halfway and at the end."""
    import dagster as dg

    changes, mail = max(FEWEST_CHANGES, round(CHANGES * bench.scale)), _MailServer()
    bad_file, mail_back, killed, killed_command = (round(changes * share) for share in (0.25, 0.35, 0.45, 0.65))
    halfway = max(changes // 2, KEEP + 2)
    service = _Service(folder := DataFolder(bench.root / "soak"), mail)
    shutil.copytree(shipped("data", "examples"), folder.inbox)
    service.start("run").wait()
    Releases(folder).set_label(1, "Reported")
    seconds, memories, disks, started = [], [], [], time.perf_counter()
    with service.keep_up(), dg.DagsterInstance.local_temp(str(folder.root / "dagster")) as instance:
        try:
            for change in range(1, changes + 1):
                mail.switch(on=not bad_file <= change < mail_back)
                if change == killed_command:  # Dagster itself notices the death only of runs that it started.
                    command = service.start("run", "--gwp", "ar4")
                    service.kill_next_run(lambda: [command, *command.children(recursive=True)])  # noqa: B023
                    command.wait()
                    service.wait_for("the killed command's notice", lambda: mail.count(FAILED) >= 2)
                if change == bad_file:
                    (folder.inbox / "bad.csv").write_text(f"{HEADER}\nBad,2023,stationary,diesel,many,l\n", "utf-8")
                row = f"Soak,2023,stationary,grid_electricity,{change},MWh"
                (folder.inbox / "soak.csv").write_text(f"{HEADER}\n{row}\n", encoding="utf-8")
                if change == killed:
                    service.kill_next_run(service.list_processes)
                seconds.append(_wait_until_published(service, instance, "soak.csv"))
                if change in (halfway, changes):
                    memories.append(service.measure_memory())
                    disks.append(service.measure_disk())
                bench.say(f"Change {change} of {changes}: {seconds[-1]:.1f} s, {len(mail.subjects)} notices so far")
            service.wait_for("the notice of the bad file", lambda: mail.count(REJECTED))
        finally:
            mail.switch(on=False)
    spent = Timing(time.perf_counter() - started)
    disk, last_disk = (size // 10**6 for size in disks)
    # Only a process that lasts can grow. Dagster starts others anew every minute, and for a while has both.
    lasting = memories[0].keys() & memories[1].keys()
    memory, last_memory = (sum(sizes[one] for one in lasting) // 10**6 for sizes in memories)
    work = f"`serve --keep {KEEP}` through {changes} changes"
    yield Fact(
        work,
        spent,
        f"disk levels off ({disk} MB at {halfway}, {last_disk} last)",
        last_disk <= DISK_NOISE * disk,
    )
    yield Fact("  the same", spent, f"memory levels off ({memory} MB, {last_memory})", last_memory <= NOISE * memory)
    told = (mail.count(REJECTED), mail.count(FAILED))
    yield Fact("  the same", spent, "1 bad file and 2 kills told once each ({}, {})".format(*told), told == (1, 2))
    yield from _compare_with_a_full_run(service, DataFolder(bench.root / "anew"), spent)
    tenth = min(10, changes - 4)
    early, late = (Timing(statistics.median(some)) for some in (seconds[tenth - 2 : tenth + 1], seconds[-3:]))
    yield Figure("  the last three runs", late, f"run {tenth} and its neighbours", early, at_most=NOISE)


def _compare_with_a_full_run(service: _Service, anew: DataFolder, spent: Timing) -> Iterator[Fact]:
    releases = Releases(service.folder)
    shutil.copytree(service.folder.inbox, anew.inbox)
    service.start("run", data=anew).wait()
    is_equal = releases.checked().digests == Releases(anew).checked().digests
    yield Fact("  the same", spent, "the last release equals a full run in a new folder", is_equal)
    stands = releases.numbers()[0] == 1 and not any(find_damage(service.folder))
    rebuilds = stands and service.start("releases", "rebuild", 1).wait() == 0
    yield Fact("  the same", spent, "the labelled release verifies and rebuilds", rebuilds)
