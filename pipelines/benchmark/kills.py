"""Killing real runs at random moments, and looking for a torn release after each."""

import random
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress

from pipelines.benchmark.bench import Bench, ask_for_value
from pipelines.benchmark.figures import Fact
from pipelines.benchmark.processes import Failed, time_command
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.files import checksum
from pipelines.resources.releases import Releases
from pipelines.resources.verification import find_damage
from pipelines.tables.shipped import PACKAGE, shipped

KILLS = 200
SEED = 1
FILE = "kills.csv"
# The input, and a result that is calculated from it. In a release of one piece they are always in one ratio.
PAIR = """
select (select amount from energy_use where organization = 'Kills'),
    (select co2e_t from emission_totals where entity = 'Kills')
"""


def _send(folder: DataFolder, mwh: int) -> None:
    row = f"Kills,2023,stationary,grid_electricity,{mwh},MWh"
    (folder.inbox / FILE).write_text(f"organization,year,use,carrier,amount,unit\n{row}\n", encoding="utf-8")


def _is_killed(folder: DataFolder, after_seconds: float) -> bool:
    line = [sys.executable, "-m", "pipelines.cli", "run", "--data", str(folder.root)]
    with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=PACKAGE.parent) as process:
        with suppress(subprocess.TimeoutExpired):
            if status := process.wait(after_seconds):
                raise Failed(f"A run after a kill ended with status {status}.")
            return False
        process.kill()
    return True


def _find_faults(folder: DataFolder, t_per_mwh: float) -> Iterator[str]:
    """Find signs of a torn release. The copy may lag behind the latest, but must equal one."""
    yield from (f"{path} is damaged" for path, _ in find_damage(folder) if path != folder.database)
    releases = Releases(folder).all()
    if checksum(folder.database) not in {release.sha256 for release in releases}:
        yield f"{folder.database} is no release"
    with open_read_only(releases[-1].database) as db:
        [(mwh, co2e_t)] = db.execute(PAIR).fetchall()
    if abs(co2e_t / mwh / t_per_mwh - 1) > 1e-9:
        yield f"Release {releases[-1].number} mixes two runs"


def measure_kills(bench: Bench) -> Iterator[Fact]:
    folder, wanted, moments = DataFolder(bench.root / "kills"), max(1, round(KILLS * bench.scale)), random.Random(SEED)
    shutil.copytree(shipped("data", "examples"), folder.inbox)
    for mwh in (2, 1):  # The second run takes as long as those to come.
        _send(folder, mwh)
        seconds = time_command("run", "--data", folder.root).seconds
    t_per_mwh = ask_for_value(folder, "select co2e_t from emission_totals where entity = 'Kills'")
    killed = late = torn = 0
    while killed < wanted:
        _send(folder, mwh := mwh + 2)
        before = set(folder.releases.iterdir())
        earliest = 0.75 * seconds * (killed % 2)  # Every other kill falls in the last quarter, where a run publishes.
        if was_killed := _is_killed(folder, moments.uniform(earliest, 1.05 * seconds)):
            killed += 1
            late += bool(set(folder.releases.iterdir()) - before)
        if faults := list(_find_faults(folder, t_per_mwh)):
            torn += 1
            bench.say(f"After {killed} kills: {'; '.join(faults)}")
        if was_killed and killed % 10 == 0:  # The whole takes an hour.
            bench.say(f"{killed} of {wanted} kills, {late} during or after publishing, {torn} torn releases")
        if len(Releases(folder).numbers()) > 3:
            time_command("run", "--data", folder.root)  # So that the copy's release is not among those pruned.
            time_command("releases", "prune", "--keep", 1, "--data", folder.root)
    last = time_command("run", "--data", folder.root)
    is_clean = not any(find_damage(folder)) and ask_for_value(folder, PAIR) == mwh
    work = f"A run after {killed} kills, {late} of them during or after publishing"
    yield Fact(work, last, f"no torn release (found {torn}), and a clean run", not torn and is_clean)
