"""`notify`: try the channels by which staff are told."""

import typer

from pipelines.cli.options import Data
from pipelines.cli.output import say
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.errors import UserError


def notify(data: Data = None) -> None:
    """Send a test notice by each channel that is set, and say what failed. Exits 1 if any did."""
    from pipelines.resources.channels import EMAIL, SERVICE, SMTP, WEBHOOK
    from pipelines.resources.notifications import send_test_notice

    if not (outcomes := send_test_notice(DataFolder.at(data))):
        raise UserError(f"Nobody would be told. Set {WEBHOOK}, or {EMAIL} with {SMTP}, or {SERVICE}.")
    for channel, fault in outcomes.items():
        if fault:
            say(f"error: {channel}: {fault}")
        else:
            print(f"{channel}: sent. Check that it has arrived.")
    raise typer.Exit(int(any(outcomes.values())))
