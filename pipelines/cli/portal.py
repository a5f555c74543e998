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
        history = Deliveries(folder, one).read()
        last = next((receipt.received_at[:16].replace("T", " ") for receipt in history.receipts), None)
        link, files = "revoked" if one.revoked_at else "valid", len(history.current)
        rows.append(("; ".join(one.names), " ".join(one.forms), one.invited_at[:10], link, files, last))
    print_rows(("names", "forms", "invited", "link", "files", "last_handed_in_utc"), rows, style)


@app.command()
def answers(context: typer.Context, style: Format = "table", data: Data = None) -> None:
    """List the answers that submitters have given on the portal, and those that they could have given."""
    from pipelines.portal.deliveries import Deliveries
    from pipelines.portal.invitations import Invitations

    folder, rows = DataFolder.at(data or context.obj), []
    for one in Invitations(folder).all():
        for receipt in Deliveries(folder, one).read().standing:
            for question in receipt.instructions.settled:
                by, at = "staff" if question.by_staff else "submitter", str(question.decided_at)[:16].replace("T", " ")
                possible = " ".join(f"({number}) {answer.en}" for number, answer in enumerate(question.answers, 1))
                given = question.answer.en if question.answer else None
                rows.append((one.name, receipt.number, question.id, question.en, given, by, at, possible))
    print_rows(("name", "receipt", "id", "question", "answer", "by", "at_utc", "possible_answers"), rows, style)


@app.command()
def overrule(
    context: typer.Context,
    name: Name,
    id: Annotated[str, typer.Argument(help="The question, as `portal answers` lists it.")],
    answer: Annotated[int | None, typer.Option(min=1, help="The number of the right answer.")] = None,
    data: Data = None,
) -> None:
    """Set a submitter's answer aside, for good. Without --answer the question is open again."""
    from pipelines.portal.deliveries import Deliveries
    from pipelines.portal.invitations import Invitations
    from pipelines.portal.isolation import apart
    from pipelines.portal.limits import Limits, Refusal
    from pipelines.portal.year import try_answer

    folder = DataFolder.at(data or context.obj)
    deliveries = Deliveries(folder, invitation := Invitations(folder).require(name))
    history = deliveries.read()
    if (question := next((one for one in history.decided if one.id == id), None)) is None:
        raise UserError(f"{name} has answered no question '{id}'. `lv-emissions portal answers` lists them.")
    if answer and answer > len(question.answers):
        raise UserError(f"Give --answer a number from 1 to {len(question.answers)}, or leave it out.")
    question = question.decide(answer - 1 if answer else None, by_staff=True)
    for receipt in (one for one in history.standing if one.instructions.has_decided(question)):
        try:
            apart(partial(try_answer, folder, invitation, receipt.number, question), Limits())
        except Refusal as refusal:
            place = deliveries.inbox / str(receipt.number)
            raise UserError(f"{refusal.en} Nothing was changed. To withdraw the files, remove {place}.") from None
    deliveries.overrule(question)
    outcome = f"The answer is now: {question.answer.en}" if question.answer else "The question is open again."
    print(f"{outcome}\nThe next run publishes the change.")


@app.command()
def revoke(context: typer.Context, name: Name, data: Data = None) -> None:
    """End a link at once. What was handed in with it stays in the inbox."""
    from pipelines.portal.invitations import Invitations

    print(f"The link of {Invitations(DataFolder.at(data or context.obj)).revoke(name).name} no longer works.")
