"""Waiting for one's turn at the data folder."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import Timeout

from pipelines.resources.data_folder import DataFolder

log = logging.getLogger(__name__)


@contextmanager
def wait_for_turn(folder: DataFolder, purpose: str) -> Iterator[None]:
    lock = folder.create().lock(purpose)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        log.warning("Another run is using this data folder. Waiting for it to end.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
