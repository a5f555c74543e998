"""Whether the last run published nothing, and why. A run that succeeds clears the record."""

import logging
from dataclasses import asdict, dataclass
from pathlib import Path

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import Damaged, make_readable, read_sealed, tidy, write_sealed
from pipelines.resources.snapshot import stamp_time

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Failure:
    at: str
    reason: str


def _locate(folder: DataFolder) -> Path:
    return folder.root / "failed-run.json"


def record_failure(folder: DataFolder, reason: str) -> None:
    """Store the reason. Never raises: the folder may be the very thing that has failed."""
    try:
        write_sealed(_locate(folder), asdict(Failure(stamp_time(), make_readable(reason))))
    except OSError as error:
        log.warning("The failed run cannot be recorded in %s (%s), so `status` will not show it.", folder.root, error)


def clear_failure(folder: DataFolder) -> None:
    if _locate(folder).exists():
        tidy(_locate(folder))


def read_failure(folder: DataFolder) -> Failure | None:
    try:
        fields = read_sealed(_locate(folder))
    except FileNotFoundError:
        return None
    except Damaged as error:
        return Failure("", str(error))
    return Failure(fields["at"], fields["reason"])
