"""Folders of derived files, named by checksum, that are either whole or absent, and are checked before use."""

import hashlib
import json
import logging
import os
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

from filelock import FileLock

log = logging.getLogger(__name__)
LISTING = "listing.json"
KEPT_UNUSED_SECONDS = 24 * 3600


class Entry(TypedDict):
    name: str
    """The user's name for the file. It is never used as a path."""
    stored_as: str
    sha256: str
    size: int


def _seal(entries: list[Entry]) -> str:
    return hashlib.sha256(json.dumps(entries).encode("ascii")).hexdigest()


def _holds(path: Path, sha256: str) -> bool:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest() == sha256


def _listing(folder: Path) -> list[Entry] | None:
    """The entries, if they and every file agree with their checksums."""
    try:
        listing = json.loads((folder / LISTING).read_bytes())
        entries: list[Entry] = listing["entries"]
        is_sound = listing["seal"] == _seal(entries) and all(
            _holds(folder / entry["stored_as"], entry["sha256"]) for entry in entries
        )
    except (OSError, ValueError, LookupError, TypeError):
        return None
    with suppress(OSError):  # It may be another user's.
        os.utime(folder)
    return entries if is_sound else None


def filled_once(folder: Path, name: str, fill: Callable[[Path], list[Entry]]) -> list[Entry]:
    """The entries made from the input `name`, calling `fill` on an empty folder unless an earlier run's are sound."""
    if (entries := _listing(folder)) is not None:
        return entries
    folder.parent.mkdir(parents=True, exist_ok=True)
    draft = folder.with_suffix(".part")
    with FileLock(folder.with_suffix(".lock")):
        if (entries := _listing(folder)) is not None:
            return entries
        if folder.exists():
            log.warning("The working copy of %s was damaged, and is made again.", name)
        for leftover in (draft, folder):
            shutil.rmtree(leftover, ignore_errors=True)
        draft.mkdir()
        try:
            entries = fill(draft)
            (draft / LISTING).write_text(json.dumps({"entries": entries, "seal": _seal(entries)}), encoding="utf-8")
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
