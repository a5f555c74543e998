"""`portal`: the site for submitters, and their personal links."""

from functools import partial
from typing import Annotated

import typer

from pipelines.cli.options import Data, Format
from pipelines.cli.output import print_rows, say
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.errors import UserError

PORT = 8000
app = typer.Typer(help="Serve the site on which submitters check and hand in files, and manage their links.")
Name = Annotated[str, typer.Argument(help="The organisation, farm or project, as it is written in their form.")]


@app.callback(invoke_without_command=True)
def portal(
    context: typer.Context,
    host: Annotated[str, typer.Option(help="On any address but loopback, nothing works without a link.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")] = PORT,
    links_only: Annotated[bool, typer.Option("--links-only", help="Ask for a link on loopback too.")] = False,
    upload_mb: Annotated[int, typer.Option(min=1, help="The size cap of one upload.")] = 20,
    seconds: Annotated[int, typer.Option(min=1, help="The CPU time that one check may take.")] = 60,
    data: Data = None,
) -> None:
    context.obj = data
    if context.invoked_subcommand is None:
        from pipelines.portal.limits import MB, Limits
        from pipelines.portal.server import serve

        limits = Limits(upload_bytes=upload_mb * MB, reading_seconds=seconds)
        serve(DataFolder.at(data), host, port, links_only, limits, partial(print, flush=True))


@app.command()
def invite(
    context: typer.Context,
    name: Name,
    also: Annotated[list[str] | None, typer.Option(help="A further name to send under, such as a project's.")] = None,
    form: Annotated[
        list[str] | None, typer.Option(help="A form that they may send, as in `template`.", show_default="all but fuel")
    ] = None,
    url: Annotated[
        str, typer.Option(envvar="LV_EMISSIONS_PORTAL_URL", help="The portal's address, as submitters reach it.")
    ] = f"http://127.0.0.1:{PORT}",
    data: Data = None,
) -> None:
    """Print a personal link. It is shown only now; inviting the same name again ends it and gives a new one."""
    from pipelines.portal.invitations import Invitations

    if not url.startswith(("http://", "https://")):
        raise UserError(f"Give --url a whole address that starts with https://, not '{url}'.")
    invitations = Invitations(DataFolder.at(data or context.obj).create())
    invitation, key = invitations.invite(name, also or (), form or ())
    for given, known in invitations.find_near_names(invitation):
        say(
            f"Warning: '{given}' is nearly '{known}', but they count as two submitters. If they are one, "
            f"revoke this link and invite '{known}'."
        )
    say(f"The link of {'; '.join(invitation.names)}, for the forms {', '.join(invitation.forms)}. Keep it private:")
    print(f"{url.rstrip('/')}/?key={key}")


@app.command("list")
def list_(context: typer.Context, style: Format = "table", data: Data = None) -> None:
    """List who is invited, and what they have handed in. The view invitation_status says what was accepted."""
    from pipelines.portal.deliveries import Deliveries
    from pipelines.portal.invitations import Invitations

    folder, rows = DataFolder.at(data or context.obj), []
    for one in Invitations(folder).all():
        deliveries = Deliveries(folder, one)
        last = next((receipt.received_at[:16].replace("T", " ") for receipt in deliveries.receipts()), None)
        link, files = "revoked" if one.revoked_at else "valid", len(deliveries.current())
        rows.append(("; ".join(one.names), " ".join(one.forms), one.invited_at[:10], link, files, last))
    print_rows(("names", "forms", "invited", "link", "files", "last_handed_in_utc"), rows, style)


@app.command()
def revoke(context: typer.Context, name: Name, data: Data = None) -> None:
    """End a link at once. What was handed in with it stays in the inbox."""
    from pipelines.portal.invitations import Invitations

    print(f"The link of {Invitations(DataFolder.at(data or context.obj)).revoke(name).name} no longer works.")
