"""A line on the terminal that names the step under way."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn


@contextmanager
def show_progress_bar() -> Iterator[None]:
    console = Console(stderr=True)
    columns = (SpinnerColumn(), TextColumn("{task.description:<16}"), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        line = bar.add_task("starting", total=None)

        class Advance(logging.Handler):
            def emit(self, record: logging.LogRecord) -> None:
                bar.update(line, description=record.getMessage())

        logger = logging.getLogger("pipelines.progress")
        logger.setLevel(logging.INFO)
        logger.handlers, logger.propagate = [Advance()], False
        yield
