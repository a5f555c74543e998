"""Files that are intact after a kill, a full disk or a power cut, and whose damage is noticed when they are read."""

import hashlib
import json
import logging
import os
import re
import shutil
import stat
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)

UNFINISHED = ".unfinished-"
BLOCK_BYTES = 16 << 20
COMPARED_BYTES = 256 << 10
SEAL = "sha256"
RENAME_PAUSES = (0.01, 0.05, 0.2, 1.0) if os.name == "nt" else ()


class Damaged(UserError):
    """A stored file that is not as it was written."""


def name_draft(folder: Path) -> Path:
    if not folder.is_dir():
        folder.mkdir(parents=True, exist_ok=True)
        flush_folder(folder.parent)
    return folder / f"{UNFINISHED}{uuid.uuid4().hex}"


def flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def flush_folder(path: Path) -> None:
    """Put a folder's renames on the disk. Windows and some shares have no way to ask for that."""
    with suppress(OSError):
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def protect(path: Path) -> None:
    """Make a file read-only, where the drive has such a thing."""
    with suppress(OSError):
        path.chmod(stat.S_IRUSR | stat.S_IRGRP | stat.S_IROTH)


def _unprotect(path: Path) -> None:
    """Make it writable, since Windows neither deletes nor replaces a read-only file."""
    if os.name == "nt" and path.is_file():
        path.chmod(stat.S_IWRITE | stat.S_IREAD)


def rename(source: Path, target: Path) -> Path:
    """Put `source` in the place of `target`. Windows refuses while a virus scanner or a reader has either open."""
    for pause in RENAME_PAUSES:
        with suppress(PermissionError):
            return source.replace(target)
        time.sleep(pause)
    return source.replace(target)


@contextmanager
def replace_when_written(path: Path, durable: bool = True) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` only if the block ends well.

    Only a `durable` file is also sure to be intact after a power cut, which costs a wait for the disk.
    """
    draft = name_draft(path.parent)
    try:
        yield draft
        if durable:
            flush(draft)
        _unprotect(path)
        rename(draft, path)
        if durable:
            flush_folder(path.parent)
    finally:
        draft.unlink(missing_ok=True)


def write_json(path: Path, value: object, durable: bool = True) -> None:
    with replace_when_written(path, durable) as draft:
        draft.write_text(json.dumps(value, indent=1, ensure_ascii=True), encoding="utf-8")


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _hash_json(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def write_sealed(path: Path, fields: Mapping[str, object], durable: bool = True) -> None:
    """Write a JSON object that carries its own checksum."""
    write_json(path, {**fields, SEAL: _hash_json(fields)}, durable)


def read_sealed(path: Path, unsealed: tuple[str, ...] = ()) -> dict[str, Any]:
    """Read a JSON object and hold it to its checksum. One from before checksums passes if its keys are `unsealed`."""
    with suppress(ValueError):
        if isinstance(fields := read_json(path), dict) and (
            (unsealed and set(fields) == set(unsealed)) or fields.pop(SEAL, None) == _hash_json(fields)
        ):
            return fields
    raise Damaged(f"{path} is damaged.")


def checksum(path: Path) -> str:
    """Hash the file, in large blocks so that a thread doing this seldom waits for its turn at the interpreter."""
    digest = hashlib.sha256()
    with path.open("rb", buffering=0) as file:
        while block := file.read(BLOCK_BYTES):
            digest.update(block)
    return digest.hexdigest()


def holds(path: Path, sha256: str) -> bool:
    """Tell whether the file is there with these very bytes. One that may not be read is not thereby damaged."""
    try:
        return checksum(path) == sha256
    except PermissionError:
        raise
    except OSError:
        return False


def have_same_bytes(first: Path, second: Path) -> bool:
    """Compare two files. `filecmp` remembers its answers by size and date, and damage changes neither."""
    if not (first.is_file() and second.is_file() and first.stat().st_size == second.stat().st_size):
        return False
    with first.open("rb") as one, second.open("rb") as other:
        while block := one.read(COMPARED_BYTES):
            if block != other.read(COMPARED_BYTES):
                return False
    return True


def copy_checked(source: Path, draft: Path, sha256: str) -> None:
    """Copy a file and check the copy, so that a fault in the source or on the way is caught alike."""
    shutil.copyfile(source, draft)
    if not holds(draft, sha256):
        raise Damaged(f"A copy of {source} did not have its checksum, and was not used. Check the disk.")


def fingerprint(*values: object) -> str:
    return _hash_json(values)[:24]


def make_readable(name: str) -> str:
    """Write each byte of a name that is not UTF-8 as in a web address: %E2."""
    return re.sub("[\ud800-\udfff]", lambda found: f"%{ord(found[0]) & 0xFF:02X}", name)


def remove(path: Path) -> None:
    """Delete a file or folder."""
    if path.is_dir():
        for file in path.rglob("*"):
            _unprotect(file)
        shutil.rmtree(path)
    else:
        _unprotect(path)
        path.unlink(missing_ok=True)


def tidy(*paths: Path) -> None:
    """Delete what is no longer needed. What cannot be deleted only takes up space, so it fails nothing."""
    failures = []
    for path in paths:
        try:
            remove(path)
        except OSError as error:
            failures.append(error)
    if failures:
        log.warning("Some old files could not be deleted, which changes no figure. The first: %s", failures[0])
