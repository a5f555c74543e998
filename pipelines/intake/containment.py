"""Keeps a fault of the program, met while a file is read, from harming anyone but that file's submitter."""

import errno
import logging
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import polars as pl

from pipelines.intake.problems import Problem, problem

log = logging.getLogger(__name__)

FAULTS = (Exception, pl.exceptions.PanicException)
"""Polars' panics are no `Exception`."""
T = TypeVar("T")


def is_machines_fault(error: BaseException) -> bool:
    """Tell a failure of the disk, which stops a release, from one that a file's content caused."""
    return isinstance(error, OSError) and error.errno not in (None, errno.EINVAL)


def report_fault(file: str, senders: Sequence[Sequence[str | None]], error: BaseException) -> list[Problem]:
    """Log the traceback, and return an error for each method and name in `senders`, or else one for staff."""
    log.error("%s could not be read because of a fault in the program.", file, exc_info=error)
    return [
        problem(
            "The file could not be read because of a fault in this program, not in the file. Nobody else is affected. "
            "Please send the file and the run's log to those who maintain the program.",
            "Failu neizdevās nolasīt šīs programmas, nevis faila kļūdas dēļ. Citus iesniedzējus tas neskar. "
            "Lūdzu, nosūtiet failu un izpildes žurnālu programmas uzturētājiem.",
            code="our_fault",
            file=file,
            method=method,
            entity=name,
        )
        for method, name in senders or [(None, None)]
    ]


def find_culprits(parts: Sequence[T], attempt: Callable[[Sequence[T]], object]) -> Iterator[tuple[T, BaseException]]:
    """Find each part on which `attempt` fails by itself, by halving those on which it fails together."""
    try:
        attempt(parts)
        return
    except FAULTS as error:
        if is_machines_fault(error):
            raise
        fault = error
    if len(parts) == 1:
        yield parts[0], fault
    elif parts:
        yield from find_culprits(parts[: len(parts) // 2], attempt)
        yield from find_culprits(parts[len(parts) // 2 :], attempt)
