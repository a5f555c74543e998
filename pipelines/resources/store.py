"""store/: each file that a release was made from, once, named by its checksum and held to it before use."""

import logging
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from pipelines.resources.files import (
    Damaged,
    checksum,
    copy_checked,
    flush,
    holds,
    name_draft,
    rename,
    replace_when_written,
)

log = logging.getLogger(__name__)

SHOWN_NAMES = 3


def say_mended(names: Sequence[str]) -> None:
    if names:
        more = f" and {len(names) - SHOWN_NAMES} more" if len(names) > SHOWN_NAMES else ""
        listed = ", ".join(names[:SHOWN_NAMES]) + more
        log.warning("Damaged or gone in store/, and copied again from the original: %s.", listed)


def keep(path: Path, store: Path, expected: str | None = None) -> tuple[str, bool]:
    """Store a sound copy, and return its checksum and whether it had to be made.

    A copy is named by its own bytes, whatever the original does meanwhile.
    """
    if expected and holds(store / expected, expected):
        return expected, False
    copy = name_draft(store)
    try:
        shutil.copyfile(path, copy)
        if is_made := not holds(store / (found := checksum(copy)), found):
            flush(copy)
            rename(copy, store / found)
    finally:
        copy.unlink(missing_ok=True)
    return found, is_made


def provide_sound_copy(store: Path, name: str, sha256: str, originals: Iterable[Path]) -> Path:
    """Return the stored file, mended if need be from one of `originals` that has the same bytes."""
    path = store / sha256
    if holds(path, sha256):
        return path
    for original in originals:
        try:
            if not holds(original, sha256):
                continue
        except PermissionError:  # Open in another program.
            continue
        with replace_when_written(path) as draft:
            copy_checked(original, draft, sha256)
        say_mended([name])
        return path
    raise Damaged(
        f"The stored copy of {name} is {'damaged' if path.exists() else 'gone'}, and the original has changed or gone. "
        f"Restore {path} from a backup, or copy the file as it was received to that name."
    )
