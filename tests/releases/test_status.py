import pytest

from pipelines.engine.publish import draft_database
from pipelines.releases.status import find_status
from pipelines.releases.status.review import Review
from pipelines.releases.status.submitters import list_left_out, list_missing
from pipelines.reports.changes import differences
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.reader import Reader
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.shipped import shipped
from tests.support import run

FLOWS = "organization,year,waste_type,treatment,tonnes\n"


def test_the_demos_largest_gap_is_the_landfill_gas_recovery(demo_folder):
    release = Releases(demo_folder).get()
    with open_read_only(release.database) as db:
        status = find_status(release, db)
    sizes = [task.co2e_t or 0 for task in status.tasks]
    assert "landfill gas recovery is missing" in status.tasks[0].what[0] and sizes == sorted(sizes, reverse=True)


def test_who_is_rejected_or_missing_and_a_file_that_is_nobodys_are_each_counted():
    sent = ("Sent,2024,1000", "Also sent,2024,1", "Faulty,2023,1000", "Faulty,2024,-5", "Silent,2023,500")
    lines = "\n".join(",food,composting,".join(line.rsplit(",", 1)) for line in sent)
    with draft_database(run({"a.csv": FLOWS + lines, "b.csv": "x,y\n1,2"}, only=["waste"], year=2024)) as db:
        review = Review(db)
        tasks = [(task.what[0], task.co2e_t) for task in (*list_left_out(review), *list_missing(review))]
        counts = Documents(Composer(db, "en")).overview([], None).sections[0].blocks[0].figures
    # What is absent is guessed from the year before: 4 kg CH4 and 0.24 kg N2O a tonne.
    per_tonne = 0.004 * 28 + 0.00024 * 265
    assert tasks == [
        ("Rejected: Faulty 2024", pytest.approx(1000 * per_tonne)),
        ("Left out for errors: b.csv", None),
        ("Missing: Silent 2024", pytest.approx(500 * per_tonne)),
    ]
    assert {one.label: one.cell.value for one in counts}["Files with an error"] == 2


def test_other_warming_potentials_change_no_measure_since_the_overview_shows_the_regulations():
    inbox = {"projects.csv": shipped("data", "examples") / "measures" / "projects.csv"}
    ar5, ar4 = (run(inbox, only=["measures"], gwp_set=name) for name in ("ar5", "ar4"))
    assert not ar5["emissions"].filter(method="measures").equals(ar4["emissions"].filter(method="measures"))
    with draft_database(ar5) as old, draft_database(ar4) as new:
        assert [row for row in differences(Composer(new, "en"), Reader(old)) if row["method"] == "measures"] == []
