import polars as pl

from pipelines.benchmark import synthetic
from pipelines.benchmark.bench import list_register_files
from pipelines.benchmark.figures import Figure
from pipelines.benchmark.processes import Timing
from pipelines.engine import sources
from pipelines.resources.data_folder import DataFolder
from tests.support import publish_folder, query, run


def test_synthetic_data_is_seeded_and_accepted(tmp_path):
    assert synthetic.make_stands(3000).equals(synthetic.make_stands(3000))
    synthetic.write_clearings(tmp_path, 20)
    synthetic.write_landfills(tmp_path, 2, 5)
    synthetic.write_workbooks(tmp_path, 1)
    tables = run({path.name: path for path in tmp_path.iterdir()}, only=("forest", "waste"))
    assert tables["problems"].is_empty()
    assert tables["forest_cleared_land"].height == 20
    assert set(tables["emissions"].filter(pl.col("method") != "national_landfill")["entity"]) == {
        "Synthetic Wind Farm 1",
        "Synthetic Site 1",
        "Synthetic Site 2",
        "Synthetic Company 1",
    }


def test_a_changed_submission_leaves_the_register_unread_and_uncalculated(tmp_path, monkeypatch):
    folder = DataFolder(tmp_path).create()
    synthetic.write_register(folder.inbox, 3000)
    synthetic.write_workbooks(folder.inbox, 1)
    first, stored = publish_folder(folder), list_register_files(folder)
    synthetic.write_workbooks(folder.inbox, 1, revision=1)
    monkeypatch.delattr(sources, "stream_bulk")
    second = publish_folder(folder)

    assert len(stored) == 2 and list_register_files(folder) == stored
    total = "select sum(co2e_t) from emissions where method = 'waste'"
    assert query(first, total) != query(second, total)
    mistyped = synthetic.make_stands(3000).filter(h10=230).height
    assert mistyped and query(second, "select count(*) from stand_carbon") == [(3000 - mistyped,)]


def test_a_verdict_needs_every_target_and_a_baseline():
    def verdict(seconds, peak_bytes, baseline=Timing(2), **targets):  # noqa: B008
        return Figure("", Timing(seconds, peak_bytes), "", baseline, **targets).verdict

    assert verdict(10, 3e9, at_most=5, under_gb=4) == "met"
    assert verdict(10.1, 3e9, at_most=5, under_gb=4) == verdict(10, 4e9, at_most=5, under_gb=4) == "NOT MET"
    assert verdict(10, None, at_most=5, under_gb=4) == "time met, memory not measured"
    assert (verdict(0.1, None, faster=20), verdict(0.11, None, faster=20)) == ("met", "NOT MET")
    assert verdict(0.1, None, "peer not given", faster=20) == "peer not given"
