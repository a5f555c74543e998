"""A question that the submitter settles on the page, and that staff can overrule."""

import json

from typer.testing import CliRunner

from pipelines.cli import app
from pipelines.resources.data_folder import DataFolder
from tests.portal.visitors import FIRST_CARD, Visitor, files_in, read_inbox_of, served


def read_uses(folder):
    tables = read_inbox_of(folder)
    asked = set(tables["intake_problems"].filter("question")["entity"])
    return {name: "open" if name in asked else use for name, use in tables["energy_use"]["organization", "use"].rows()}


def test_an_answer_is_its_submitters_alone_and_staff_have_the_last_word(tmp_path):
    def portal(*arguments):
        done = CliRunner().invoke(app, ["portal", *arguments, "--data", str(tmp_path)])
        assert done.exit_code == 0, done.exception
        return done.stdout

    folder = DataFolder.at(tmp_path).create()
    with served(folder) as address:
        clerk, other = (Visitor(address, folder, name) for name in ("Clerk", "Other"))
        for visitor in (clerk, other):
            checked = visitor.check({"card.csv": FIRST_CARD})
            assert "Errors: 0. Warnings and questions: 1." in checked.words
            visitor.hand_in(checked)
        year, before = clerk.open("year?year=2024"), files_in(folder.inbox)
        action = clerk.find_action(year, "STATIONARY")
        assert other.open(action.replace(clerk.invitation.id, other.invitation.id), "POST").status_code == 404
        assert clerk.open(action.replace("answer=", "answer=9"), "POST").status_code == 404
        assert files_in(folder.inbox) == before
        assert "Your answer" in (year := clerk.open(action, "POST")).words and "Open questions" not in year.words
        assert read_uses(folder) == {"Clerk": "stationary", "Other": "open"}
        [listed] = json.loads(portal("answers", "--format", "json"))
        assert (listed["name"], listed["receipt"], listed["by"]) == ("Clerk", 1, "submitter")
        portal("overrule", "Clerk", listed["id"], "--answer", "1")
        assert read_uses(folder) == {"Clerk": "transport", "Other": "open"}
        assert clerk.press(year, "Take the answer back").status_code == 409
        assert "The agency's decision" in (year := clerk.open("year?year=2024")).words and "amend" not in year.text
