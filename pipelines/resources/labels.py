"""A release's label, kept twice: as plain text, and with a checksum. Either one mends the other."""

import logging
from contextlib import suppress
from pathlib import Path

from pipelines.resources.files import Damaged, make_readable, read_sealed, replace_when_written, write_sealed

log = logging.getLogger(__name__)

PLAIN = "label.txt"
SEALED = "label.json"
LOST = "(damaged label)"


def _read_plain(release: Path) -> str | None:
    with suppress(FileNotFoundError):
        return (release / PLAIN).read_bytes().decode("utf-8", "replace")
    return None


def inspect_label(release: Path) -> tuple[str, Path | None]:
    """Return the label, and any damaged file of it. A lost label is still a label, so the release is not pruned."""
    plain = _read_plain(release)
    try:
        label = read_sealed(release / SEALED)["label"]
    except FileNotFoundError:
        return plain or "", None  # Earlier versions wrote the plain text alone.
    except Damaged:
        return LOST if plain is None else plain, release / SEALED
    return label, None if plain == label else release / PLAIN


def read_label(release: Path) -> str:
    label, damaged = inspect_label(release)
    if damaged:
        remedy = f"lv-emissions releases label {release.name} TEXT"
        log.warning("%s is damaged or gone. The label is taken to be '%s'. To set another: %s", damaged, label, remedy)
        with suppress(OSError):  # A reader may have no right to write.
            write_label(release, label)
    return label


def write_label(release: Path, label: str) -> None:
    label = make_readable(label.strip())
    write_sealed(release / SEALED, {"label": label})
    with replace_when_written(release / PLAIN) as draft:
        draft.write_bytes(label.encode())
