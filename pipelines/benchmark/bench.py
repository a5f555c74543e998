"""What every measurement shares: its size, its folders, repeats and the peers."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pipelines.benchmark.processes import Failed, Timing, take_median, time_baseline, time_chore, time_command
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.files import remove


@dataclass(frozen=True)
class Bench:
    root: Path
    scale: float
    repeats: int
    libcbm_python: Path | None
    bonsai_python: Path | None
    say: Callable[[str], None]
    released_python: Path | None = None

    @property
    def pythons(self) -> list[str]:
        """List this Python, and the released version's if it is given."""
        return [str(python) for python in (sys.executable, self.released_python) if python]

    def scale_size(self, full: int) -> tuple[int, int]:
        """Return the size at this scale, and a tenth of it."""
        tenth = max(1, round(full * self.scale / 10))
        return 10 * tenth, tenth

    def make_folder(self, kind: str, *size: int) -> DataFolder:
        """Make a data folder whose inbox holds that synthetic input."""
        folder = DataFolder(self.root / f"{kind}-{size[0]}").create()
        time_chore(kind, folder.inbox, *size)
        return folder

    def time_median(self, measure: Callable[[], Timing]) -> Timing:
        return take_median([measure() for _ in range(self.repeats)])

    def time_in_turns(self, *measures: Callable[[], Timing]) -> list[Timing]:
        """Return each one's median. They take turns, so that a busy spell falls on all alike."""
        rounds = [[measure() for measure in measures] for _ in range(self.repeats)]
        return [take_median(timings) for timings in zip(*rounds, strict=True)]

    def time_peer(self, python: Path | None, script: str, *arguments: object) -> Timing | str:
        if python is None:
            return "peer not given"
        try:
            return self.time_median(lambda: time_baseline(script, *arguments, python=python).take_reported())
        except Failed as error:
            self.say(str(error))
            return "peer failed"


def time_first_run(folder: DataFolder, *options: object, python: str = sys.executable) -> Timing:
    """Time `run`, with nothing kept from any earlier one."""
    for path in set(folder.root.iterdir()) - {folder.inbox}:
        remove(path)
    return time_command("run", "--data", folder.root, *options, python=python)


def ask_for_value(folder: DataFolder, query: str) -> Any:
    with open_read_only(folder.database) as db:
        return db.execute(query).fetchall()[0][0]


def expect(folder: DataFolder, query: str, least: float) -> None:
    """Fail unless the query gives at least so much. A time counts only if the results are there."""
    if (found := ask_for_value(folder, query)) < least:
        raise Failed(f"The run left out results: `{query}` gives {found}, and should give at least {least:g}.")


def list_register_files(folder: DataFolder) -> dict[str, int]:
    """Tell when each stored part of the register, as read and as calculated, was written."""
    tables = folder.work / "tables"
    parts = [*tables.glob("stands-*.parquet"), *tables.glob("stand_carbon-*.parquet")]
    return {path.name: path.stat().st_mtime_ns for path in parts}
