"""A year in the life of a data folder, with the real web server and daemon behind `ui`."""

import json
import os
import urllib.request
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import yaml

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.shipped import shipped
from tests.methods.waste.test_national import generated_by_cohort, history
from tests.support import COMMAND, ROOT, command, free_port, publish_files, running, wait_for, write_files

FLOWS = "organization,year,waste_type,treatment,tonnes\nA,2023,food,landfill,100"
FIRST, REVISED = {2022: 1000, 2023: 1000}, {2022: 1500, 2023: 1000}
METHANE = "select mass_t from emissions where entity = 'A'"
RUNS = "{ runsOrError { ... on Runs { results { status tags { key value } } } } }"


def started_by(port):
    """Names of the sensors and schedules that have asked for a run."""
    request = urllib.request.Request(
        f"http://127.0.0.1:{port}/graphql", json.dumps({"query": RUNS}).encode(), {"Content-Type": "application/json"}
    )
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            runs = json.load(answer)["data"]["runsOrError"]["results"]
    except OSError:
        return set()
    return {
        tag["value"] for run in runs for tag in run["tags"] if tag["key"].endswith(("sensor_name", "schedule_name"))
    }


def test_a_revised_history_is_recalculated_by_the_sensor_and_the_schedules_fire(tmp_path):
    folder = DataFolder.at(tmp_path / "data")
    publish_files(folder.root, {"history.csv": history(FIRST), "flows.csv": FLOWS}, gwp_set="ar4")
    write_files(folder.inbox, {"history.csv": history(REVISED)})

    # Every minute of this hour and the next in Riga. In UTC they would not fire.
    now = datetime.now(ZoneInfo("Europe/Riga"))
    cron = f"* {now.hour},{(now.hour + 1) % 24} * * *"
    environment = {name: value for name, value in os.environ.items() if name != "DAGSTER_HOME"} | {
        "PYTHONPATH": str(ROOT),
        "LV_EMISSIONS_POLL_SECONDS": "1",
        "LV_EMISSIONS_YEARLY_REFRESH_CRON": cron,
        "LV_EMISSIONS_RECALCULATION_CRON": cron,
    }
    # Scheduled runs stay in the queue, so that only the sensor's can publish.
    hold = {"concurrency": {"runs": {"tag_concurrency_limits": [{"key": "dagster/schedule_name", "limit": 0}]}}}
    settings = shipped("dagster.yaml").read_text(encoding="utf-8") + yaml.safe_dump(hold)
    write_files(folder.root, {"dagster/dagster.yaml": settings})
    port = free_port()
    with running([*COMMAND, "ui", "--data", folder.root, "--port", port], tmp_path / "ui.log", env=environment) as ui:
        wait_for(lambda: Releases(folder).numbers() == [1, 2], ui)
        wait_for(lambda: started_by(port) == {"files_changed", "yearly_refresh", "recalculation"}, ui)
    assert Releases(folder).numbers() == [1, 2]

    before, after = (0.091 * generated_by_cohort(tonnes, 2023, 0.15, 0.185) for tonnes in (FIRST, REVISED))
    changes = json.loads(command("diff", "--data", folder.root, "--format", "json").stdout)
    (change,) = (row for row in changes if row["entity"] == "A")
    assert change["national_tables_t"] == change["change_t"] == pytest.approx((after - before) * 25)
    first = command("sql", "--data", folder.root, "--release", 1, "--format", "json", METHANE)
    assert json.loads(first.stdout) == [{"mass_t": pytest.approx(before)}]
