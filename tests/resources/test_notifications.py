"""Notices, against a mail server and a webhook on loopback."""

import logging
import shutil
import time
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from pipelines.cli import app
from pipelines.resources import notifications
from pipelines.resources.channels import EMAIL, SERVICE, SMTP, WEBHOOK
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import write_sealed
from pipelines.resources.notifications import send_what_waits, tell_of_failure, tell_of_release
from tests.assets.listeners import PASSWORD, listening, make_certificate


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=10**12))
    return DataFolder.at(tmp_path).create()


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    return make_certificate(tmp_path_factory.mktemp("tls"))


@pytest.fixture
def heard(monkeypatch, request):
    with listening(request.getfixturevalue("certificate") if "certificate" in request.fixturenames else None) as heard:
        for name, value in heard.environment.items():
            monkeypatch.setenv(name, value)
        yield heard


@pytest.fixture
def poll(folder, monkeypatch):
    """Polls every half minute for so many minutes, by a clock of its own."""
    clock = SimpleNamespace(now=time.time(), time=lambda: clock.now)
    monkeypatch.setattr(notifications, "time", clock)

    def poll(minutes, every=0.5):
        for _ in range(round(minutes / every)):
            clock.now += 60 * every
            send_what_waits(folder)

    return poll


def log_in(heard, monkeypatch, certificate, password):
    monkeypatch.setenv(SMTP, heard.environment[SMTP].replace("://", f"://anna@example.org:{password}@"))
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))


def test_each_failure_and_each_rejection_is_told_once(folder, heard):
    for _ in range(2):
        tell_of_failure(folder, "The disk is full")
    tell_of_release(folder, 1, ["Ķēniņš 2023, a.csv, line 2: Correct it."])
    tell_of_release(folder, 2, ["Ķēniņš 2023, a.csv, line 2: Correct it."])
    tell_of_release(folder, 3, ["Ķēniņš 2023, a.csv, line 2: Correct it.", "B 2023, b.csv, line 5: Mend it."])
    tell_of_failure(folder, "The disk is full")
    expected = ["The disk is full", "Ķēniņš 2023, a.csv, line 2: Correct it.", "B 2023, b.csv, line 5: Mend it."]
    assert [post["body"].splitlines()[0] for post in heard.posts] == [*expected, "The disk is full"]
    assert [mail.get_content().splitlines()[0] for mail in heard.mails] == [*expected, "The disk is full"]
    assert {mail["To"] for mail in heard.mails} == {"staff@example.org"}


def test_a_message_that_cannot_be_sent_waits_and_does_not_repeat_the_other(folder, heard):
    heard.status = 503
    tell_of_failure(folder, "The disk is full")
    assert (len(heard.posts), len(heard.mails)) == (0, 1)
    heard.status = 200
    for _ in range(2):
        send_what_waits(folder)
    assert (len(heard.posts), len(heard.mails)) == (1, 1)


@pytest.mark.parametrize("written", [PASSWORD, "p%23%C4%81%2Fs%3Fs%40w%3Aord"])
def test_a_password_may_hold_any_sign(folder, heard, certificate, monkeypatch, written):
    log_in(heard, monkeypatch, certificate, written)
    tell_of_failure(folder, "Ķēniņš")
    (mail,) = heard.mails
    assert (heard.logins, heard.encrypted) == ([PASSWORD], [True])
    assert mail["Date"].datetime and "@" in mail["Message-ID"]


def test_a_wrong_password_is_tried_once_an_hour_however_much_waits(folder, heard, certificate, monkeypatch, poll):
    log_in(heard, monkeypatch, certificate, "wrong")
    for number in range(5):
        tell_of_failure(folder, f"Fault {number}")
    poll(59)
    assert len(heard.logins) == 1
    log_in(heard, monkeypatch, certificate, PASSWORD)
    poll(2)
    assert [mail.get_content()[:7] for mail in heard.mails] == [f"Fault {number}" for number in range(5)]


def test_tls_is_used_without_a_login_even_if_the_relay_signed_its_own_certificate(folder, heard, certificate):
    tell_of_failure(folder, "Fault")
    assert heard.encrypted == [True]


def test_a_password_goes_to_no_server_that_is_not_trusted(folder, heard, certificate, monkeypatch, caplog):
    monkeypatch.setenv(SMTP, heard.environment[SMTP].replace("://", "://anna:secret@"))
    tell_of_failure(folder, "Fault")
    assert (heard.logins, "not trusted" in caplog.text) == ([], True)


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        (SMTP, "smtp://anna:hush#hush"),
        (SMTP, "anna:hush@{mail}"),
        (SMTP, "smtp://anna:hush/hush@{mail}"),
        (WEBHOOK, "{web}/hooks/hush-hush"),
        (WEBHOOK, "http://{web}/hooks/hush hush"),
        (WEBHOOK, "http://{web}/hooks/hush-ā"),
        (WEBHOOK, "http://{web}/hooks/hush-hush"),
        (SERVICE, "nosuch://{web}/hush-hush"),
        (SERVICE, "json://anna:hush-hush@{web}/hush-hush"),
    ],
)
def test_no_secret_reaches_a_log_or_the_folder(folder, heard, monkeypatch, caplog, variable, value):
    mail, web = (heard.environment[name].split("/")[2] for name in (SMTP, WEBHOOK))
    monkeypatch.setenv(variable, value.format(mail=mail, web=web))
    heard.status = 404
    with caplog.at_level(logging.DEBUG):
        tell_of_failure(folder, "Cannot reach redis://:hush@127.0.0.1")
        said = CliRunner().invoke(app, ["notify", "--data", str(folder.root)])
    assert (said.exit_code, variable in said.output) == (1, True)
    assert "hush" not in caplog.text + said.output + (folder.root / "notified.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("listed", ["a@x.lv; b@x.lv;", "a@x.lv b@x.lv", '"Oza, Anna" <a@x.lv>; Jānis <b@x.lv>'])
def test_each_address_gets_it_once_though_one_is_refused_at_first(folder, heard, monkeypatch, poll, listed):
    monkeypatch.setenv(EMAIL, listed)
    heard.refused = {"b@x.lv"}
    tell_of_failure(folder, "First")
    poll(1)
    tell_of_failure(folder, "Second")
    assert heard.recipients == [["a@x.lv"]] * 2
    heard.refused = set()
    poll(10)
    assert heard.recipients == [["a@x.lv"]] * 2 + [["b@x.lv"]] * 2


def test_a_fault_at_goodbye_sends_nothing_twice(folder, heard, poll):
    heard.goodbye = "421 Closing"
    tell_of_failure(folder, "Fault")
    poll(2)
    assert len(heard.mails) == 1


@pytest.mark.parametrize("status", [301, 302, 307])
def test_a_redirect_is_no_delivery(folder, heard, caplog, status):
    heard.status = status
    tell_of_failure(folder, "Fault")
    heard.status = 200
    send_what_waits(folder)
    assert (len(heard.posts), "a redirect" in caplog.text) == (1, True)


def test_pauses_grow_and_end_after_a_week(folder, heard, poll, caplog):
    heard.status = 503
    tell_of_failure(folder, "Fault")
    poll(30)
    assert heard.requests == 5  # At once, at the next poll, and after 1, 4 and 16 minutes more.
    poll(8 * 24 * 60, every=24 * 60)
    heard.status = 200
    poll(24 * 60, every=24 * 60)
    assert (heard.posts, caplog.text.count("given up")) == ([], 1)


def test_what_waits_outlasts_an_upgrade_and_a_run_that_lacks_its_channel(folder, heard, monkeypatch):
    released = {"failure": "Fault", "rejections": [], "unsent": [[EMAIL, "Waiting", "Fault"]]}
    write_sealed(folder.root / "notified.json", released)
    with monkeypatch.context() as patch:
        patch.delenv(EMAIL)
        tell_of_release(folder, 1, ["Rejected"])
    send_what_waits(folder)
    assert [mail["Subject"] for mail in heard.mails] == ["Waiting"]


def test_a_teams_workflow_gets_a_card_of_a_size_that_it_takes(folder, heard, monkeypatch):
    monkeypatch.setenv(WEBHOOK, heard.environment[WEBHOOK] + "workflows/1/triggers/manual/paths/invoke?sig=a")
    tell_of_failure(folder, "ā" * 10**6)
    ((attachment,),) = (post["attachments"] for post in heard.posts)
    assert attachment["content"]["type"] == "AdaptiveCard"
    assert [block["text"][:3] for block in attachment["content"]["body"]] == ["lv-", "āāā"]
    assert heard.largest < 28_000


def test_the_test_command_tries_each_channel_and_sends_what_waited(folder, heard, monkeypatch):
    heard.status = 503
    for _ in range(3):
        tell_of_failure(folder, "Fault")
    heard.status = 200
    monkeypatch.setenv(SERVICE, heard.environment[WEBHOOK].replace("http", "json"))
    said = CliRunner().invoke(app, ["notify", "--data", str(folder.root)])
    assert (said.exit_code, said.output.count(": sent.")) == (0, 3)
    subjects = [post.get("subject") or post["title"] for post in heard.posts]
    assert subjects == ["lv-emissions: a test"] * 2 + ["lv-emissions: a run failed"]


def test_a_low_disk_is_told_once_each_time_that_it_runs_low(folder, heard, monkeypatch):
    for number, free in enumerate((10**12, 5 * 10**8, 4 * 10**8, 10**12, 3 * 10**8)):
        monkeypatch.setattr(shutil, "disk_usage", lambda path, free=free: SimpleNamespace(free=free))
        tell_of_release(folder, number, [])
    assert [post["body"][:31] for post in heard.posts] == [f"The disk is running low: {mb} MB" for mb in (500, 300)]
