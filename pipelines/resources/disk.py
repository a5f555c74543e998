"""Whether the data folder's disk is running low."""

import shutil
from contextlib import suppress
from dataclasses import dataclass

from pipelines.resources.data_folder import DataFolder

# Runs follow changes, so this much can go in a busy day or two.
ROOM_FOR_RELEASES = 20
LEAST_FREE_BYTES = 10**9


@dataclass(frozen=True)
class LowDisk:
    free_bytes: int

    @property
    def message(self) -> str:
        return (
            f"The disk is running low: {self.free_bytes // 10**6} MB are free. Label the releases that you need, then "
            "delete the others with `lv-emissions releases prune`, or start `serve` with --keep."
        )

    @property
    def message_lv(self) -> str:
        return (
            f"Diskā ir maz vietas: brīvi {self.free_bytes // 10**6} MB. Piešķiriet atzīmi vajadzīgajiem laidieniem un "
            "pārējos izdzēsiet ar `lv-emissions releases prune` vai palaidiet `serve` ar --keep."
        )


def find_low_disk(folder: DataFolder) -> LowDisk | None:
    """Measure the free space, and return it if it is too little for many more releases like the latest."""
    needed = LEAST_FREE_BYTES
    with suppress(OSError):
        needed = max(needed, ROOM_FOR_RELEASES * folder.database.stat().st_size)
    try:
        free = shutil.disk_usage(folder.root).free
    except OSError:
        return None
    return LowDisk(free) if free < needed else None
