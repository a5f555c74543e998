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
    remedy = (
        "Label the releases that you need. Then delete the others with `lv-emissions releases prune`, or start `serve` "
        "with --keep.",
        "Piešķiriet atzīmi vajadzīgajiem laidieniem. Pārējos izdzēsiet ar `lv-emissions releases prune` vai palaidiet "
        "`serve` ar --keep.",
    )

    @property
    def what(self) -> tuple[str, str]:
        """In English and in Latvian, as `remedy` is."""
        free = self.free_bytes // 10**6
        return f"The disk is running low: {free} MB are free.", f"Diskā ir maz vietas: brīvi {free} MB."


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
