"""Imitating, on any system, how Windows treats a file that another program holds."""

import os
import sys
from contextlib import contextmanager
from pathlib import Path

_held: dict[Path, bool] = {}
WRITING = os.O_WRONLY | os.O_RDWR


def _refuse(event, arguments):
    if not _held or event not in ("open", "os.rename", "os.remove"):
        return
    for named in arguments[: 2 if event == "os.rename" else 1]:
        for path, may_read in _held.items() if isinstance(named, str | Path) else ():
            is_hit = Path(named) == path or (event == "os.rename" and path.is_relative_to(named))
            if is_hit and not (may_read and event == "open" and not arguments[2] & WRITING):
                raise PermissionError(13, "Permission denied", str(named))


sys.addaudithook(_refuse)


@contextmanager
def held(path, may_read=False):
    """Nobody may write, replace or delete the file, or rename its folder. Excel lets others read; DuckDB does not."""
    _held[path] = may_read
    try:
        yield
    finally:
        del _held[path]
