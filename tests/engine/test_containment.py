"""A fault of ours that one submitter's rows bring out rejects that submitter alone."""

import polars as pl
import pytest

from pipelines.engine.publish import draft_database
from pipelines.engine.runner import PlannedStep
from pipelines.releases.rebuild import rebuild
from pipelines.reports.documents import Documents
from pipelines.reports.writing import write_reports
from pipelines.resources import database
from pipelines.resources.data_folder import DataFolder
from tests.support import emitted, publish_files, query, run

HEADER = "organization,year,waste_type,treatment,tonnes"
GOOD = {"good.csv": f"{HEADER}\nA,2023,food,composting,1000\nZ,2023,food,composting,500"}
FAULTS = "select entity, file from problems where code = 'our_fault' order by 1"
METHANE = "select entity, mass_t from emissions where source = 'composting' and gas = 'CH4' order by 1"


@pytest.fixture
def break_step(monkeypatch):
    """Make the step that makes `typed_flows` raise, where the condition holds of the tables."""

    def arrange(fails, error=ZeroDivisionError):
        sound = PlannedStep.run

        def run_step(step, tables):
            if step.outputs[0].name == "typed_flows" and fails(tables):
                raise error("a fault of ours")
            return sound(step, tables)

        monkeypatch.setattr(PlannedStep, "run", run_step)

    return arrange


def has_13_tonnes(tables):
    return 13.0 in tables["waste_flows"]["tonnes"]


def test_each_culprit_is_found_and_the_traceback_is_logged(break_step, caplog):
    break_step(has_13_tonnes, pl.exceptions.PanicException)
    odd = f"{HEADER}\nB,2023,food,composting,13\nC,2023,food,composting,250\nD,2022,food,composting,13"
    tables = run({**GOOD, "odd.csv": odd}, only=["waste"])
    faults = tables["problems"].filter(severity="error")
    assert faults.select("entity", "file", "code").sort("entity").rows() == [
        ("B", "odd.csv", "our_fault"),
        ("D", "odd.csv", "our_fault"),
    ]
    assert set(tables["submissions"].filter(accepted=False)["entity"]) == {"B", "D"}
    assert emitted(tables, method="waste", gas="CH4") == pytest.approx(1750 * 4 / 1000)  # IPCC: 4 kg a tonne.
    assert "Traceback" in caplog.text and "a fault of ours" in caplog.text


@pytest.mark.parametrize(
    ("fails", "error"),
    [
        (lambda tables: tables["waste_flows"].height > 0, OSError),
        (lambda tables: (tables["waste_constants"]["value"] == 13).any(), ZeroDivisionError),
    ],
    ids=["the disk", "an override"],
)
def test_a_fault_that_is_no_submitters_stops_the_release(break_step, fails, error):
    break_step(fails, error)
    override = {"waste_constants.csv": "parameter,value,unit,source,status\ncomposting_ch4,13,kg/t wet,Test,assumed"}
    with pytest.raises(error, match="a fault of ours"):
        run(GOOD, override, only=["waste"])


def test_a_run_publishes_the_rest_after_a_fault_in_a_step_and_one_in_publishing(
    break_step, monkeypatch, tmp_path, caplog
):
    break_step(has_13_tonnes)
    shipped = database.read_queries
    check = {"unlucky": "-- Nobody composts 17 t.\nfrom waste_flows where tonnes = 17"}
    monkeypatch.setattr(database, "read_queries", lambda kind: shipped(kind) | (check if kind == "checks" else {}))
    odd = {"b.csv": f"{HEADER}\nB,2023,food,composting,13", "c.csv": f"{HEADER}\nC,2023,food,composting,17"}
    release = publish_files(tmp_path, GOOD | odd)
    assert query(release, FAULTS) == [("B", "b.csv"), ("C", "c.csv")]
    assert "Nobody composts 17 t." in caplog.text
    assert query(release, METHANE) == [("A", pytest.approx(4)), ("Z", pytest.approx(2))]
    assert rebuild(DataFolder.at(tmp_path), release.number).differences == {}


def test_a_fault_in_one_report_leaves_a_page_that_says_so(monkeypatch, tmp_path, caplog):
    sound = Documents.report
    monkeypatch.setattr(Documents, "report", lambda self, one: 1 / 0 if one.entity == "A" else sound(self, one))
    with draft_database(run(GOOD, only=["waste"])) as db:
        pages = [write_reports(db, tmp_path, entity=name)[0].read_text(encoding="utf-8") for name in "AZ"]
    assert ["could not be written" in page for page in pages] == [True, False]
    assert "ZeroDivisionError" in caplog.text
