"""reports/latest/, which automatic runs keep up to date."""

from pipelines.releases.latest_reports import refresh_reports
from pipelines.resources.data_folder import DataFolder
from tests.support import publish_files

POWER = "organization,year,use,carrier,amount,unit\n{},2023,stationary,grid_electricity,{},MWh"


def test_only_changed_reports_are_rendered_again_and_a_withdrawn_one_goes(tmp_path):
    folder = DataFolder.at(tmp_path)
    publish_files(tmp_path, {f"{name}.csv": POWER.format(name, 100) for name in ("kept", "revised", "withdrawn")})
    latest = refresh_reports(folder).parent
    assert (latest / "waste-withdrawn.html").exists()
    (folder.inbox / "withdrawn.csv").unlink()
    publish_files(tmp_path, {"revised.csv": POWER.format("revised", 200)})
    refresh_reports(folder)

    def is_of_release(number, name):
        return f"Release {number} of" in (latest / f"{name}.html").read_text(encoding="utf-8")

    assert is_of_release(1, "waste-kept") and is_of_release(2, "waste-revised") and is_of_release(2, "index")
    assert not list(latest.glob("waste-withdrawn.*"))
