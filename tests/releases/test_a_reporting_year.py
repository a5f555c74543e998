"""The walk of docs/yearly-refresh.md: from the release that was handed in to one that is ready."""

import csv
import subprocess
import sys
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from pipelines.cli import app
from pipelines.cli.query import ask
from pipelines.releases.latest_reports import locate_latest_page, record_failed_run
from pipelines.releases.reporting import write_release_reports
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from tests.reports.samples import Page
from tests.support import ROOT, publish_files, query, write_files

FLOWS = "organization,year,waste_type,treatment,tonnes\n"
RECOVERY = {2019: 5000, 2020: 5000, 2021: 500, 2022: 5000, 2023: 5000, 2024: 5000}
FACTOR = "parameter,value,unit,source,status\ncomposting_ch4,5,kg/t wet,Plant study of 2025,published"
# By hand, with AR5's 28 and 265: 4 kg CH4 and 0.24 kg N2O a tonne of compost, and 9% of landfill methane oxidised.
OF_THE_FACTOR, OF_THE_SERIES = 40_000 * 0.001 * 28, -500 * 0.91 * 28
OF_THE_SUBMITTER, OF_THE_FACTOR_ON_THEM = 20 * (0.004 * 28 + 0.00024 * 265), 120 * 0.001 * 28


def recovery(tonnes):
    return "year,site_type,ch4_recovered_t\n" + "".join(f"{year},managed,{one}\n" for year, one in tonnes.items())


def call(folder, *arguments):
    return CliRunner().invoke(app, [*map(str, arguments), "--data", str(folder.root)])


def sign(draft, folder):
    rows = list(csv.DictReader(draft.read_text(encoding="utf-8-sig").splitlines()))
    for row in rows:
        row.update(note="The wells were rebuilt", checked_by="The compiler")
    with (folder.reference / "check_notes.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("year")
    folder = DataFolder.at(scratch / "data")
    history = "".join(f"{one},managed,food,400000\n" for one in range(1990, 2025))
    first = {
        "history.csv": "year,site_type,waste_type,tonnes\n" + history,
        "recovery.csv": recovery(RECOVERY),
        "nation.csv": FLOWS + "Latvia,2024,food,composting,40000",
        "a.csv": FLOWS + "Operator A,2024,food,composting,100",
    }
    publish_files(folder.root, first)
    call(folder, "releases", "label", 1, "Reported 2026")
    publish_files(folder.root, {"recovery.csv": recovery(RECOVERY | {2023: 5500})}, {"waste_constants.csv": FACTOR})
    flagged = publish_files(folder.root, {"a.csv": FLOWS + "Operator A,2024,food,composting,120"})
    before = call(folder, "status", "--notes", scratch / "draft.csv")
    sign(scratch / "draft.csv", folder)
    unrun = call(folder, "status")
    ready = publish_files(folder.root, {})
    call(folder, "releases", "prune", "--keep", 2)
    return SimpleNamespace(folder=folder, flagged=flagged, before=before, unrun=unrun, ready=ready)


def test_status_says_what_is_left_until_nothing_is(year):
    assert year.before.exit_code == 3 and "5.A.1 recovered 2021" in year.before.output
    assert year.unrun.exit_code == 3 and "since the release: reference/check_notes.csv" in year.unrun.output
    loaded = "{'polars', 'dagster'} & {*sys.modules}"
    script = f"import sys, pipelines.cli\ntry: pipelines.cli.main()\nfinally: print({loaded})"
    line = [sys.executable, "-c", script, "status", "--data", year.folder.root]
    done = subprocess.run(line, capture_output=True, encoding="utf-8", cwd=ROOT, check=False)
    assert done.stdout.splitlines() == ["Release 4, for the reporting year 2024, is ready to hand in.", "set()"]
    assert done.returncode == 0


def test_an_explained_flag_has_its_name_and_ends_the_provisional_mark(year):
    flag = "select outcome, checked_by from inventory_checks where item = 'recovered' and year = 2021"
    marks = """
        select provisional from national_emissions where year = 2021 and category = '5.A.1'
        union select provisional from national_methane where year = 2021
        union select provisional from emissions where year = 2021 and category = '5.A.1'
    """
    assert (query(year.flagged, flag), query(year.flagged, marks)) == ([("flagged", None)], [(True,)])
    assert (query(year.ready, flag), query(year.ready, marks)) == ([("explained", "The compiler")], [(False,)])


def test_each_change_has_its_values_its_reason_and_its_effect(year):
    assert Releases(year.folder).numbers() == [1, 3, 4]
    columns = "table_name, item, previous, latest, reason, category, year, change_co2e_t"
    _, rows = ask(year.ready, f"select {columns} from recalculation_reasons order by all")
    factor = ("waste_constants", "composting_ch4", 4, 5, "Plant study of 2025", "5.B.1", 2024)
    assert [row[:-1] for row in rows] == [
        ("landfill_recovery", "2023 managed ch4_recovered_t", 5000, 5500, "New figures in recovery.csv", "5.A.1", 2023),
        factor,
        factor,
        ("waste_flows", "Operator A: 2024 food composting tonnes", 100, 120, "New figures in a.csv", "5.B.1", 2024),
    ]
    effects = [OF_THE_SERIES, OF_THE_FACTOR_ON_THEM, OF_THE_FACTOR, OF_THE_SUBMITTER]
    assert [row[-1] for row in rows] == pytest.approx(effects)
    _, [whole] = ask(year.ready, "select min(previous_release), sum(change_co2e_t) from reported_recalculations")
    assert whole == pytest.approx((1, sum(effects)))
    shown = call(year.folder, "diff", "--reported").output
    assert "Release 1 to release 4" in shown and "Plant study of 2025" in shown


def test_the_chapter_has_each_change_once_and_the_overview_follows_a_failed_run(year):
    write_release_reports(year.folder, out=locate_latest_page(year.folder).parent, only_changed=True)
    [chapter] = map(Page, locate_latest_page(year.folder).parent.glob("national*latvia.html"))
    landfills, treatment = (chapter.tables[f"Reasons for recalculating {one}"][1:] for one in ("5.A", "5.B"))
    # The landfills' figure was provisional when it was handed in, so its change is rounded.
    assert [[cell.rstrip("*") for cell in row[1:]] for row in (*landfills, *treatment)] == [
        ["5,000", "5,500", "New figures in recovery.csv", "2023", "−12,700"],
        ["4.0", "5.0", "Plant study of 2025", "2024", "1,120.0", "3.36"],
        ["100", "120", "New figures in a.csv", "2024", "", "3.51"],
    ]
    assert chapter.text.count("New figures in recovery.csv") == 1 and "The wells were rebuilt" in chapter.text
    assert "is ready to hand in" in locate_latest_page(year.folder).read_text(encoding="utf-8")
    write_files(year.folder.inbox, {"late.csv": "x"})
    record_failed_run(year.folder, "The disk is full.")
    overview = locate_latest_page(year.folder).read_text(encoding="utf-8")
    (year.folder.inbox / "late.csv").unlink()
    (year.folder.root / "failed-run.json").unlink()
    assert "is not ready" in overview and "The disk is full." in overview and "inbox/late.csv" in overview
