"""The exceptions that reach users as a message instead of a traceback."""

from collections.abc import Sequence
from pathlib import Path


class UserError(Exception):
    """Something the user can put right. The message says what, where and how."""


class FilesOpen(UserError):
    """All else has been written, but another program holds these files."""

    def __init__(self, paths: Sequence[Path]) -> None:
        super().__init__(
            f"Open in another program or read-only, so left out of date: {', '.join(map(str, paths))}. "
            "Everything else is written. Close what is open, then run again."
        )
        self.paths = paths


class InvalidResult(UserError):
    """A table that cannot be calculated, or fails its validation or a check, on input that no rule foresaw."""
