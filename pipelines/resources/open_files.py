"""Files that another program holds, as Excel and database clients do on Windows, and noticing when it lets go."""

import errno
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import read_json, tidy, write_json

Purpose = Literal["inbox", "database", "reports"]
NEEDED_ACCESS: dict[Purpose, str] = {"inbox": "rb", "database": "rb+", "reports": "rb+"}


def means_locked(error: OSError) -> bool:
    """Tell whether the error is one that a held file gives. Windows gives the same for a lack of rights."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def _is_locked(path: Path, purpose: Purpose) -> bool:
    try:
        with path.open(NEEDED_ACCESS[purpose]) as file:
            file.read(1)
    except OSError as error:
        return means_locked(error)
    return False


def _locate_record(folder: DataFolder, purpose: Purpose) -> Path:
    return folder.work / "open" / f"{purpose}.json"


def watch_until_closed(folder: DataFolder, purpose: Purpose, paths: Iterable[Path]) -> None:
    """Record the files that a run had to pass over, in place of those recorded before."""
    with suppress(OSError):  # At worst they wait for the next run.
        if names := [path.relative_to(folder.root).as_posix() for path in paths if _is_locked(path, purpose)]:
            write_json(_locate_record(folder, purpose), names, durable=False)
        else:
            _locate_record(folder, purpose).unlink(missing_ok=True)


def notice_closed_files(folder: DataFolder) -> bool:
    """Tell, once, whether a file that a run passed over has been closed. Closing changes no size or date."""
    closed = []
    for purpose in NEEDED_ACCESS:
        record = _locate_record(folder, purpose)
        with suppress(OSError, ValueError, TypeError):
            if not all(_is_locked(folder.root / name, purpose) for name in read_json(record)):
                closed.append(record)
    tidy(*closed)
    return bool(closed)
