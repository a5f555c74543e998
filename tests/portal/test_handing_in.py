"""A link's files from the check to the release, and what staff see of them."""

import hashlib
import re

import pytest
from typer.testing import CliRunner

from pipelines.cli import app
from pipelines.portal.invitations import Invitations
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.render.page import page
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.files import write_sealed
from pipelines.tables.errors import UserError
from tests.portal.visitors import Visitor, diesel, files_in
from tests.support import publish_folder, query, write_files


def test_a_revision_replaces_its_year_alone_and_nothing_is_lost(address, folder):
    clerk = Visitor(address, folder, "SIA Zaļā pēda")
    first, last_year, revised = (diesel("Zaļā pēda, SIA", *row) for row in ((1000, 2024), (900, 2023), (1100, 2024)))
    checked = clerk.check({"form.csv": first})
    assert hashlib.sha256(first.encode()).hexdigest() in clerk.hand_in(checked).words
    assert "Receipt 1" in clerk.hand_in(checked).words, "a second click hands in nothing more"
    stale = clerk.check({"other.csv": revised})
    clerk.hand_in(clerk.check({"form.csv": last_year}))
    assert clerk.hand_in(stale).status_code == 409
    checked = clerk.check({"form (1).csv": revised})
    assert "This replaces: receipt 1: form.csv." in checked.words
    clerk.hand_in(checked)
    inbox = folder.inbox / clerk.invitation.folder
    assert files_in(inbox) == {"2/form.csv": last_year.encode(), "3/form 1.csv": revised.encode()}
    clerk.open("withdraw?number=2", "POST")
    assert list(files_in(inbox)) == ["3/form 1.csv"]
    assert {first.encode(), last_year.encode()} <= {*files_in(folder.root / "portal" / "received").values()}


def test_staff_see_who_is_accepted_rejected_and_missing(address, folder):
    faulty = diesel("Bad") + "Bad,2024,transport,petrol,-1,l\n"
    for name, file in (("Good", diesel("Good")), ("Bad", faulty), ("Late", diesel("Late", year=2023))):
        clerk = Visitor(address, folder, name)
        assert clerk.hand_in(clerk.check({"energy.csv": file})).ok
    for name in ("Silent", "example north", "Gone"):
        Invitations(folder).invite(name)
    Invitations(folder).revoke("gone")
    release = publish_folder(folder)
    states = "select name, year, sent, status from invitation_status where name not like 'SIA%' order by all"
    rows = [row for row in query(release, states) if row[1] or not row[2]]
    assert rows == [
        ("Bad", 2024, True, "rejected"),
        ("Good", 2024, True, "accepted"),
        ("Late", 2023, True, "accepted"),
        ("Late", 2024, False, "missing"),
        ("Silent", None, False, "missing"),
        ("example north", 2023, True, "accepted"),
        ("example north", 2024, True, "accepted"),
    ]
    with open_read_only(release.database) as db:
        assert re.search("<td>Silent</td><td[^>]*>Missing</td>", page(Documents(Composer(db, "en")).overview([], None)))
    clerk = Visitor(address, folder, "Bad")
    assert "energy.csv" in clerk.follow(clerk.open(), "See what to correct").words


@pytest.mark.parametrize("names", [["Latvija"], ["ALL"], ["?!"], ["Mine", "taken"]])
def test_no_link_is_for_the_nation_or_for_anothers_name(folder, names):
    Invitations(folder).invite("Taken")
    with pytest.raises(UserError, match="cannot be a submitter's name|already sends under"):
        Invitations(folder).invite(names[0], also=names[1:])


def test_a_receipt_from_before_there_were_answers_opens_and_its_file_can_be_withdrawn(address, folder):
    clerk = Visitor(address, folder, "Early")
    covers = [["energy_use", "early ", 2024, "actual"]]
    [file] = write_files(folder.inbox / clerk.invitation.folder / "1", {"a.csv": diesel("Early")})
    files = [{"receipt": 1, "name": "a.csv", "size": 1, "sha256": file.sha256, "covers": covers}]
    receipt = {"number": 1, "received_at": "2025-07-01T21:30:00+00:00", "files": files, "replaced": []}
    write_sealed(folder.root / "portal" / "received" / clerk.invitation.id / "1.json", receipt)
    assert "2025-07-02 00:30, Riga time" in clerk.open("receipt?number=1").words
    assert "a.csv : withdrawn" in clerk.open("withdraw?number=1", "POST").words and not file.path.exists()


def test_a_damaged_list_of_links_says_what_to_do(tmp_path):
    invitations = Invitations(DataFolder.at(tmp_path).create())
    _, key = invitations.invite("Mine")
    stored = tmp_path / "portal" / "invitations.json"
    stored.write_text(stored.read_text("utf-8").replace("Mine", "Mind"), "utf-8")
    with pytest.raises(UserError, match="is damaged. Restore it"):
        invitations.opened_by(key)


@pytest.mark.parametrize(
    ("name", "near"),
    [("Ceļš", "SIA Ceļš"), ("Exampel South", "Example South"), ("Ceļš, SIA", None), ("SIA Ceļš 2", None)],
)
def test_invite_warns_of_a_name_that_is_nearly_a_known_one(folder, name, near):
    Invitations(folder).invite("SIA Ceļš")
    done = CliRunner().invoke(app, ["portal", "invite", name, "--data", str(folder.root)])
    Invitations(folder).revoke(name)
    assert "?key=" in done.stdout and (f"is nearly '{near}'" in done.output if near else "nearly" not in done.output)


def test_the_commands_invite_list_and_revoke(tmp_path):
    def portal(*arguments):
        done = CliRunner().invoke(app, ["portal", *arguments, "--data", str(tmp_path)])
        assert done.exit_code == 0, done.exception
        return done.stdout

    link = portal("invite", '=SIA "Kopā", 2024', "--url", "https://example.org/emisijas/")
    assert link.startswith("https://example.org/emisijas/?key=")
    portal("revoke", "sia kopa 2024")
    assert "revoked" in portal("list")
