"""A year in the life of a data folder, with the real web server and daemon behind `serve`."""

import json
import os
import urllib.request
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import yaml
from playwright.sync_api import expect

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.shipped import shipped
from tests.assets.listeners import listening
from tests.methods.waste.test_national import generated_by_cohort, history
from tests.support import COMMAND, ROOT, chromium, command, free_port, running, wait_for, write_files

FLOWS = "organization,year,waste_type,treatment,tonnes\nA,2023,food,landfill,100"
FAULTY = "organization,year,waste_type,treatment,tonnes\nB,2023,food,landfill,many"
FIRST, REVISED = {2022: 1000, 2023: 1000}, {2022: 1500, 2023: 1000}
METHANE = "select mass_t from emissions where entity = 'A'"
RUNS = "{ runsOrError { ... on Runs { results { status tags { key value } } } } }"


def runs(port):
    """Each run's status, and the sensor or schedule that asked for it."""
    request = urllib.request.Request(
        f"http://127.0.0.1:{port}/graphql", json.dumps({"query": RUNS}).encode(), {"Content-Type": "application/json"}
    )
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            found = json.load(answer)["data"]["runsOrError"]["results"]
    except OSError:
        return set()
    names = ("dagster/sensor_name", "dagster/schedule_name")
    return {(next((tag["value"] for tag in run["tags"] if tag["key"] in names), None), run["status"]) for run in found}


def message_on_the_page(port, text):
    with chromium() as browser:
        tab = browser.new_page()
        tab.route(lambda url: not url.startswith(f"http://127.0.0.1:{port}/"), lambda route: route.abort())
        tab.goto(f"http://127.0.0.1:{port}/assets/waste_flows?view=checks")
        tab.get_by_role("tab", name="Execution history").click(timeout=120_000)  # A later run is in the queue.
        expect(tab.get_by_text(text).first).to_be_visible(timeout=120_000)


@pytest.mark.long
def test_a_served_folder_fails_tries_again_recalculates_and_says_what_it_rejected(tmp_path):
    folder = DataFolder.at(tmp_path / "data")
    write_files(folder.inbox, {"history.csv": history(FIRST), "flows.csv": FLOWS})
    assert command("run", "--data", folder.root, "--gwp", "ar4").returncode == 0
    write_files(folder.inbox, {"history.csv": history(REVISED), "faulty.csv": FAULTY})
    # A fault that no watched file shows, so that only a further try can get past it.
    away = folder.store.rename(tmp_path / "store")
    folder.store.touch()

    # Every minute of this hour and the next in Riga. In UTC they would not fire.
    now = datetime.now(ZoneInfo("Europe/Riga"))
    cron = f"* {now.hour},{(now.hour + 1) % 24} * * *"
    environment = {name: value for name, value in os.environ.items() if name != "DAGSTER_HOME"} | {
        "PYTHONPATH": str(ROOT),
        "LV_EMISSIONS_POLL_SECONDS": "3",
        "LV_EMISSIONS_YEARLY_REFRESH_CRON": cron,
        "LV_EMISSIONS_RECALCULATION_CRON": cron,
    }
    # Scheduled runs stay in the queue, so that only the sensor's can publish.
    hold = {"concurrency": {"runs": {"tag_concurrency_limits": [{"key": "dagster/schedule_name", "limit": 0}]}}}
    settings = shipped("dagster.yaml").read_text(encoding="utf-8") + yaml.safe_dump(hold)
    write_files(folder.root, {"dagster/dagster.yaml": settings})
    port = free_port()
    line = [*COMMAND, "serve", "--data", folder.root, "--port", port]
    with listening() as heard, running(line, tmp_path / "serve.log", env=environment | heard.environment) as service:
        wait_for(lambda: heard.posts, service)
        folder.store.unlink()
        away.rename(folder.store)
        expected = {(None, "SUCCESS"), ("files_changed", "FAILURE"), ("try_again", "SUCCESS")}
        wait_for(lambda: runs(port) >= expected, service)
        message_on_the_page(port, 'B 2023, faulty.csv, line 2: "many"')
        wait_for(lambda: {name for name, _ in runs(port)} >= {"yearly_refresh", "recalculation"}, service)
        processes = service.children(recursive=True)
        if os.name == "nt":  # There, `terminate` is a kill.
            assert command("serve", "--stop", "--data", folder.root).returncode == 0
        else:
            service.terminate()
        assert service.wait(120) == 0
        wait_for(lambda: all(not one.is_running() or one.status() == "zombie" for one in processes))
    subjects = ["lv-emissions: a run failed", "lv-emissions: release 2 leaves out rejected input"]
    assert [post["subject"] for post in heard.posts] == [mail["Subject"] for mail in heard.mails] == subjects
    assert "Release 2 " in (folder.root / "reports/latest/index.html").read_text(encoding="utf-8")
    assert Releases(folder).numbers() == [1, 2]

    before, after = (0.091 * generated_by_cohort(tonnes, 2023, 0.15, 0.185) for tonnes in (FIRST, REVISED))
    changes = json.loads(command("diff", "--data", folder.root, "--format", "json").stdout)
    (change,) = (row for row in changes if row["entity"] == "A")
    assert change["national_tables_t"] == change["change_t"] == pytest.approx((after - before) * 25)
    first = command("sql", "--data", folder.root, "--release", 1, "--format", "json", METHANE)
    assert json.loads(first.stdout) == [{"mass_t": pytest.approx(before)}]
