"""Folders of derived files, named by checksum, that are either whole or absent."""

import json
import os
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

from filelock import FileLock

LISTING = "listing.json"
KEPT_UNUSED_SECONDS = 24 * 3600


class Entry(TypedDict):
    name: str
    """The user's name for the file. It is never used as a path."""
    stored_as: str
    sha256: str
    size: int


def _listing(folder: Path) -> list[Entry] | None:
    try:
        entries: list[Entry] = json.loads((folder / LISTING).read_text(encoding="utf-8"))
        whole = all((folder / entry["stored_as"]).stat().st_size == entry["size"] for entry in entries)
        os.utime(folder)
    except (OSError, ValueError):
        return None
    return entries if whole else None


def filled_once(folder: Path, fill: Callable[[Path], list[Entry]]) -> list[Entry]:
    """The folder's entries, calling `fill` on an empty folder unless an earlier run finished the job."""
    if (entries := _listing(folder)) is not None:
        return entries
    folder.parent.mkdir(parents=True, exist_ok=True)
    draft = folder.with_suffix(".part")
    with FileLock(folder.with_suffix(".lock")):
        if (entries := _listing(folder)) is not None:
            return entries
        for leftover in (draft, folder):
            shutil.rmtree(leftover, ignore_errors=True)
        draft.mkdir()
        try:
            entries = fill(draft)
            (draft / LISTING).write_text(json.dumps(entries), encoding="utf-8")
            draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return entries


def drop_unused(scratch: Path) -> None:
    """Remove what no run has used for a day, or each quarter's register would leave several GB behind."""
    for path in scratch.glob("*"):
        with suppress(OSError):  # Another run may be doing the same.
            if path.is_dir() and time.time() - path.stat().st_mtime > KEPT_UNUSED_SECONDS:
                shutil.rmtree(path)
