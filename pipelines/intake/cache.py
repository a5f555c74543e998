"""What each file gave, kept between runs. An entry that fails its checksum is made again."""

import hashlib
import json
import logging
import os
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

log = logging.getLogger(__name__)


def _seal(entry: Path, body: bytes) -> bytes:
    """It covers the name too, so that one entry cannot pass for another."""
    digest = hashlib.sha256(entry.name.encode())
    digest.update(body)
    return digest.hexdigest().encode() + b"\n"


def load(entry: Path) -> Any:
    try:
        with entry.open("rb") as stream:
            seal, body = stream.readline(), stream.read()
    except OSError:
        return None
    if seal != _seal(entry, body):
        log.warning("%s is damaged, so its file is read again.", entry)
        return None
    with suppress(OSError):  # Pruning deletes the entries that have gone unused.
        os.utime(entry)
    return json.loads(body)


def store(entry: Path, content: object) -> None:
    entry.parent.mkdir(parents=True, exist_ok=True)
    partial = entry.with_name(f"{uuid.uuid4().hex}.tmp")  # Short, for Windows' limit on paths.
    body = json.dumps(content, separators=(",", ":")).encode()
    try:
        with partial.open("wb") as stream:
            stream.writelines((_seal(entry, body), body))
        partial.replace(entry)
    finally:
        partial.unlink(missing_ok=True)
