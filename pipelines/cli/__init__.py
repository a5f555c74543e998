"""The lv-emissions command. Each command imports what it needs when called, so `sql` and `--help` start at once."""

import atexit
import errno
import gc
import io
import logging
import os
import sys

import typer

from pipelines.cli import account, benchmark, inputs, notify, portal, query, releases, report, run, status, ui
from pipelines.cli.output import complain
from pipelines.tables.errors import UserError
from pipelines.tables.settings import POLARS_MEMORY_VARIABLE

app = typer.Typer(
    help="Latvian emission methods: drop files in the inbox, run, and query the result in SQL.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (
    run.demo,
    run.run,
    status.status,
    query.sql,
    inputs.check,
    inputs.template,
    account.diff,
    account.explain,
    ui.ui,
    ui.serve,
    ui.worker,
    notify.notify,
    benchmark.benchmark,
):
    app.command()(command)
app.command()(report.report)
app.command()(report.export)
app.add_typer(releases.app, name="releases")
app.add_typer(portal.app, name="portal")


def main() -> None:
    os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
    # Polars hands freed memory back within a second, and the next step then waits for the system to clear it.
    os.environ.setdefault(POLARS_MEMORY_VARIABLE, "dirty_decay_ms:10000")
    gc.set_threshold(100_000, 20, 100)  # By default Python searches the libraries' objects for cycles again and again.
    atexit.register(gc.freeze)  # It would do so on the way out, too.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # Windows would fail on Latvian letters.
    logging.getLogger("pipelines").addHandler(logging.StreamHandler())
    try:
        app(prog_name="lv-emissions")
    except UserError as error:
        complain(error)
        sys.exit(1)
    except PermissionError as error:
        name = error.filename2 or error.filename or "A file"
        complain(
            UserError(
                f"{name} is open in another program, or this user has no right to it. Close it or check its rights, "
                "then run again. Earlier releases are unchanged."
            )
        )
        sys.exit(1)
    except OSError as error:
        remedy = "Free some disk space" if error.errno == errno.ENOSPC else "Check the path, its rights and the disk"
        complain(UserError(f"{error}\n{remedy}, then run again. Earlier releases are unchanged."))
        sys.exit(1)
