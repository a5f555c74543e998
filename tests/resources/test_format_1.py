"""A data folder as format 1 wrote it. Every later version must still open it."""

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from tests.support import write_files

MANIFEST = """
{"created_at": "2026-12-21T06:00:00+00:00",
 "snapshot": {"inbox": {"waste/flows.csv": "ab12"}, "reference": {}, "seeds": {"units.csv": "cd34"},
  "settings": {"gwp_set": "ar4", "fuel_factors": "ipcc", "draws": 0, "seed": 0},
  "code_version": "0.1.0+0123456789ab", "taken_at": "2026-12-21T05:59:50.000000+00:00"}}
"""


def test_a_folder_of_format_1_opens(tmp_path):
    files = {"format.json": '{"format": 1}', "releases/3/manifest.json": MANIFEST, "releases/3/label.txt": b"Reported"}
    write_files(tmp_path, files)
    release = Releases(DataFolder.at(tmp_path)).get()
    assert (release.number, release.label, release.snapshot.settings.gwp_set) == (3, "Reported", "ar4")
    assert release.snapshot.checksums == {"ab12", "cd34"}
    assert release.database == tmp_path.resolve() / "releases" / "3" / "emissions.duckdb"
