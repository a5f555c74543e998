"""Each rule that makes the portal safe behind a proxy."""

import http.client
import io
import multiprocessing
import os
import re
import sys
import tempfile
import time
import zipfile
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import duckdb
import pytest
import requests

from pipelines.portal import scope
from pipelines.portal.invitations import Invitation, Invitations
from pipelines.portal.isolation import Workers, apart
from pipelines.portal.limits import MB, Limits, Refusal, Turnstile
from pipelines.portal.published import PrivateComposer
from pipelines.portal.uploads import safe_name
from pipelines.reports.documents import Documents
from pipelines.reports.render.page import page
from pipelines.reports.subjects import subjects
from pipelines.resources.releases import Releases
from pipelines.tables.catalog import all_forms
from pipelines.tables.shipped import shipped
from tests.portal.visitors import HEADER, Visitor, diesel, files_in, served
from tests.support import COMMAND, running, sources, wait_for

PAGES = ("", "form?kind=waste", "draft", "draft-report", "receipt", "file", "year", "report", "nowhere")
ACTIONS = ("check", "choose", "answer", "hand-in", "check-again", "withdraw", "amend")


def statuses(visitor, **options):
    asked = [*((path, "GET") for path in PAGES), *((path, "POST") for path in ACTIONS)]
    return {visitor.open(path, method, **options).status_code for path, method in asked}


def test_through_a_proxy_or_under_another_name_nothing_works_without_a_link(address):
    for headers in ({"X-Forwarded-For": "192.0.2.1"}, {"Forwarded": "for=192.0.2.1"}, {"Host": "example.org"}):
        assert statuses(Visitor(address), headers=headers) == {403}


def test_the_command_needs_links_off_loopback_logs_none_and_loads_no_dagster(folder, tmp_path):
    log = tmp_path / "log.txt"
    line = [sys.executable, "-X", "importtime", *COMMAND[1:], "portal", "--host", "0.0.0.0", "--port", 0]
    with running([*line, "--data", folder.root], log) as server:
        port = wait_for(lambda: re.search(r"portal is at \S+:(\d+)/", log.read_text("utf-8")), server)[1]
        address = f"http://127.0.0.1:{port}/"
        assert statuses(Visitor(address)) == {403}
        clerk = Visitor(address, folder, "Logged")
        assert "Logged" in clerk.open().words and clerk.open(f"nowhere/{clerk.key}").status_code == 404
    assert log.read_text("utf-8").count("POST check 403") == 1
    assert "GET home 200" in log.read_text("utf-8") and clerk.key not in log.read_text("utf-8")
    imported = {line.rpartition("|")[2].strip() for line in log.read_text("utf-8").splitlines()}
    assert "starlette" in imported and "dagster" not in imported


def test_a_link_is_stored_hashed_and_ends_when_revoked_or_replaced(address, folder):
    first, second = (Visitor(address, folder, "Twice") for _ in range(2))
    assert len(first.key) >= 43 and first.key != second.key
    assert not any(second.key.encode() in content for content in files_in(folder.root).values())
    assert first.open().status_code == 403 and second.open().ok
    assert "You have left" in second.open("leave", "POST").words and not second.cookies
    entered = second.open(f"?key={second.key}", headers={"X-Forwarded-Proto": "https"}, allow_redirects=False)
    assert second.key not in entered.headers["location"]
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= {*entered.headers["set-cookie"].split("; ")}
    Invitations(folder).revoke("Twice")
    assert Visitor(address).open(f"?key={second.key}").status_code == 403


def zipped(name, content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return packed.getvalue()


OWN = diesel("Own")
OUT_OF_REACH = {
    "another's name": (OWN + "EXAMPLE  north,2024,transport,diesel,1,l\n", "your link is for: Own"),
    "another's faulty row": (OWN + "Example North,2024,transport,diesel,-1,l\n", "your link is for: Own"),
    "another legal form": (diesel("AS Own"), "your link is for: Own"),
    "the nation's output": ("year,product,producer,fuel,mwh\n2024,heat,Latvija,coal,5\n", "your link is for: Own"),
    "a national table": ("year,site_type,ch4_recovered_t\n2020,managed,5\n", "is national data"),
    "a history with no name": ("year,site_type,waste_type,tonnes\n2020,managed,food,5\n", "is national data"),
    "the register": (shipped("data", "examples", "forest", "stands.csv").read_bytes(), "is national data"),
    "fuel samples": ("fuel,fuel_type,sample,carbon_percent,ncv,ncv_unit\nOwn,diesel,1,86,42,GJ/t\n", "is not for"),
    "an override": ("parameter,value,unit,source,status\ndocf,0.9,fraction,Me,published\n", "Correct the errors"),
}


@pytest.mark.parametrize("case", OUT_OF_REACH)
def test_a_link_is_for_its_own_rows_only(case):
    content, reason = OUT_OF_REACH[case]
    inputs = sources({"all.zip": zipped("reference/waste_constants.csv", content)})
    link = Invitation("own", ["Own"], ["waste", "forest", "production"], "", "")
    found = scope.obstacles(link, inputs, inputs["intake_problems"], scope.covers(inputs, ["all.zip"]))
    assert reason in found[0][0]


def test_what_is_out_of_reach_is_not_handed_in(address, folder):
    clerk, before = Visitor(address, folder, "Own"), (files_in(folder.inbox), files_in(folder.reference))
    checked = clerk.check({"a.csv": OUT_OF_REACH["another's name"][0], "b.csv": OUT_OF_REACH["a national table"][0]})
    assert "is national data" in checked.words and "hand-in" not in checked.text
    assert clerk.hand_in(checked).status_code == 403
    assert (files_in(folder.inbox), files_in(folder.reference)) == before


def test_a_link_sees_nothing_of_anothers(address, folder):
    north, stranger = Visitor(address, folder, "Example North"), Visitor(address, folder, "Example Nort")
    own = north.follow(north.open(), "report")
    assert "Example North" in own.words and stranger.open(own.url).status_code == 404
    assert stranger.open("report?of=national-landfill-latvia").status_code == 404
    checked = stranger.check({"a.csv": diesel("Example Nort") + "Example South,2024,transport,diesel,1,l\n"})
    assert "Example North" not in checked.words and north.open(checked.url).status_code == 404
    # Naming another in a file brings none of their rows into the draft.
    report = stranger.open(checked.url.replace("/draft?", "/draft-report?of=waste-example-south&")).words
    assert "Example South" in report and "Landfill" not in report and "flows.csv" not in report


def test_no_published_report_names_another_submitter(folder, tmp_path):
    (copy := tmp_path / "copy.duckdb").write_bytes(Releases(folder).get().database.read_bytes())
    with duckdb.connect(copy) as db:
        db.execute("""
            insert into problems (severity, method, entity, message, question) values
            ('warning', 'waste', 'Example North', 'EXAMPLE SOUTH reports 4321 t of this.', false),
            ('warning', 'waste', 'Example North', 'Example North has a warning of its own.', false),
            ('warning', 'waste', null, 'A cell of some file says 4321.', true);
            insert into problems (severity, method, entity, field, message) values
            ('warning', 'waste', 'Example North', 'handed_to', 'The receiver reports less than 4321 t.')
        """)
        names = {row[0] for row in db.execute("select entity from submissions where method != 'fuel'").fetchall()}
        texts = dict.fromkeys(names - {"Latvia"}, "")
        for name in texts:
            link = Invitation("id", [name], list(all_forms()), "", "")
            documents = Documents(PrivateComposer(db, "en", link))
            own = (s for s in subjects(documents.c) if s.entity == name and s.method in link.methods)
            texts[name] = "".join(page(documents.report(s)) for s in own)
        plans = {row[0] for row in db.execute("select entity from submissions where method = 'waste_plan'").fetchall()}
    assert plans and {name for name, text in texts.items() if not text} == plans, "no link opens a plan's report"
    for name, text in ((name, text) for name, text in texts.items() if text):
        assert {other for other in texts if other.lower() in text.lower()} == {name} and "4321" not in text
    assert "a warning of its own" in texts["Example North"] and "The agency can tell you" in texts["Example North"]


def test_another_sites_form_cannot_use_the_cookie(address, folder):
    clerk = Visitor(address, folder, "Own")
    for headers in ({"Sec-Fetch-Site": "same-site"}, {"Origin": "https://example.org"}, {"Origin": "null"}):
        assert clerk.check({"a.csv": OWN}, headers=headers).status_code == 403


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../reference/waste_constants.csv", "waste_constants.csv"),
        ("C:\\Users\\Pārskats 2024.XLSX", "Pārskats 2024.xlsx"),
        ("..", "fails.bin"),
        (".hidden", "fails.hidden"),
        ("NUL.csv", "NUL-1.csv"),
        ("a" * 300 + ".csv\0:x", "a" * 60 + ".csvx"),
    ],
)
def test_a_file_name_never_becomes_a_path(given, kept):
    assert safe_name(given) == kept


def test_users_text_stays_text_and_pages_load_nothing(address, folder):
    name = "<img src=x onerror=alert(1)> {{ 7*7 }}"
    clerk = Visitor(address, folder, name)
    checked = clerk.check({"../<i>.csv": diesel(name) + f'"{name}",2023,transport,<i>x</i>,1,l\n'})
    for shown in (clerk.open(), checked, clerk.follow(checked, "Whole draft report"), clerk.hand_in(checked)):
        assert name in shown.words and not re.search("<img|<i>|<script|https?://", shown.text)
        assert "default-src 'none'" in shown.headers["content-security-policy"]
    assert list(files_in(folder.inbox / clerk.invitation.folder)) == ["1/i.csv"]


def begin_upload(address, length):
    """The answer to an upload whose body never comes."""
    connection = http.client.HTTPConnection(urlsplit(address).netloc)
    headers = {"Content-Length": str(length), "Content-Type": "multipart/form-data; boundary=b"}
    connection.request("POST", "/check", headers=headers)
    return connection.getresponse().status


def test_uploads_are_limited_in_size_time_number_and_rate(folder):
    with served(folder, upload_bytes=1000, sending_seconds=0.3, files=2, jobs=6) as address:
        visitor = Visitor(address)
        assert begin_upload(address, 10**9) == 413
        body = requests.Request("POST", address, files={"files": ("a.csv", "x" * 50_000)}).prepare()
        unannounced = {"data": iter([body.body]), "headers": {"Content-Type": body.headers["Content-Type"]}}
        assert visitor.open("check", "POST", **unannounced).status_code == 413
        assert begin_upload(address, 100) == 408
        assert visitor.check(dict.fromkeys(("a.csv", "b.csv", "c.csv"), HEADER)).status_code == 400
        assert visitor.open("check", "POST", data="no parts", headers=unannounced["headers"]).status_code == 400
        assert "Choose a file" in visitor.open("check", "POST").words
        refused = visitor.check({"a.csv": OWN})
        assert refused.status_code == 429 and "Try again in 10 min" in refused.words
        assert Visitor(address, folder, "Own").open("check", "POST").status_code == 400


def test_one_callers_queue_leaves_room_for_others():
    turnstile = Turnstile(Limits(waiting_each=1))
    with turnstile.admit("a"), turnstile.admit("b"), pytest.raises(Refusal, match="busy"), turnstile.admit("a"):
        pass


def test_a_links_files_cannot_fill_the_disk_and_withdrawing_makes_room(folder):
    with served(folder, kept_bytes=len(OWN) + 10) as address:
        clerk = Visitor(address, folder, "Own")
        receipt = clerk.hand_in(clerk.check({"a.csv": OWN}))
        assert clerk.hand_in(clerk.check({"b.csv": diesel("Own", year=2023)})).status_code == 413
        withdrawn = clerk.press(receipt, "Withdraw")
        clerk.press(clerk.hand_in(clerk.press(withdrawn, "Check again")), "Withdraw")
    kept = files_in(folder.root / "portal" / "received" / clerk.invitation.id)
    assert sorted(kept) == ["1.json", "2.json", "2/a.csv"]


def use_memory():
    held = b"x" * 600 * MB
    time.sleep(30)
    return len(held)


def use_disk():
    Path(tempfile.gettempdir(), "unpacked").write_bytes(b"x" * 2 * MB)
    time.sleep(30)


@pytest.mark.parametrize(
    ("job", "limits", "reason"),
    [
        (partial(sum, range(10**12)), Limits(reading_seconds=0.5), "more than 0.5 s"),
        (partial(time.sleep, 30), Limits(reading_seconds=0.1), "too busy"),
        (use_memory, Limits(memory_bytes=500 * MB), "too much memory"),
        (use_disk, Limits(unpacked_bytes=MB), "more than 1 MB of disk"),
        (partial(os._exit, 9), Limits(), "could not be processed"),
        (partial(int, "a secret"), Limits(), "could not be processed"),
    ],
)
def test_a_job_that_overruns_or_dies_ends_alone(job, limits, reason):
    with pytest.raises(Refusal, match=reason) as refused:
        apart(job, limits)
    assert "secret" not in str(refused.value) and apart(int, Limits()) == 0


def test_waiting_for_a_busy_machine_does_not_count_as_work():
    assert apart(partial(time.sleep, 0.7), Limits(reading_seconds=0.5)) is None


def test_where_python_must_start_anew_a_job_finds_a_worker_waiting():
    """As on Windows."""
    workers = Workers("spawn")
    first = apart(os.getpid, Limits(), workers)
    waiting = {process.pid for process in multiprocessing.active_children()}
    assert first not in waiting and apart(os.getpid, Limits(), workers) in waiting


def test_with_two_links_in_one_browser_an_action_belongs_to_the_page_that_showed_it(address, folder):
    bookkeeper, pages, inboxes = Visitor(address), [], []
    for name in ("First", "Second"):
        invitation, key = Invitations(folder).invite(name)
        bookkeeper.open(f"?key={key}")
        pages.append(bookkeeper.hand_in(bookkeeper.check({"a.csv": diesel(name)})))
        inboxes.append(folder.inbox / invitation.folder)
    assert "First" in bookkeeper.press(pages[0], "Withdraw").words
    assert [list(files_in(inbox)) for inbox in inboxes] == [[], ["1/a.csv"]]
    Invitations(folder).revoke("First")
    assert bookkeeper.press(pages[0], "Withdraw").status_code == 404 and files_in(inboxes[1])
    assert Visitor(address, folder, "Third").press(pages[1], "Withdraw").status_code == 404 and files_in(inboxes[1])


def test_a_refusal_can_be_read_in_the_other_language(address, folder):
    clerk = Visitor(address, folder, "Revoked")
    assert "nothing was handed in" in clerk.open("hand-in?id=lost", "POST").words
    Invitations(folder).revoke("Revoked")
    for path in ("", f"?key={clerk.key}"):
        assert "This link is not valid" in clerk.follow(clerk.get(address + path), "English").words


def test_bad_files_get_an_answer_and_cannot_be_handed_in(address, folder):
    clerk = Visitor(address, folder, "Own")
    files = {"cut.xlsx": b"PK\x03\x04cut", "noise.csv": bytes(range(256)), "empty.ods": b"", "own.csv": OWN}
    checked = clerk.check(files)
    assert "Errors: 3" in checked.words and clerk.hand_in(checked).status_code == 403
    assert "would not be read" in clerk.check({"own.csv.tmp": OWN}).words
    # A run would stop at this amount, and publish nothing for anybody.
    huge = clerk.check({"huge.csv": diesel("Own", "1e300")})
    assert huge.status_code == 422 or "Errors: 1" in huge.words
