"""A data folder as format 1 wrote it. Every later version must still open it."""

import json
import shutil

import duckdb
import pytest

from pipelines.releases.rebuild import list_changes_since
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import Damaged, checksum, read_json, write_json
from pipelines.resources.releases import Releases
from pipelines.resources.verification import find_damage
from tests.resources.stored import own_copy, publish_quickly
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


def without_checksums(release):
    """Put the manifest back to the keys of the first version, which must also still find its own."""
    manifest = read_json(release.path / "manifest.json")
    assert manifest["snapshot"].keys() == json.loads(MANIFEST)["snapshot"].keys()
    write_json(release.path / "manifest.json", {key: manifest[key] for key in json.loads(MANIFEST)})
    with duckdb.connect(own_copy(release.database)) as db:
        db.execute("drop table release_libraries")


def test_a_release_without_checksums_is_checked_by_reading_it_and_its_good_copy_is_kept(copied):
    releases = Releases(copied)
    without_checksums(releases.get())
    shutil.copyfile(releases.get().database, own_copy(copied.database))
    good = checksum(copied.database)
    assert (releases.checked().sha256, list(find_damage(copied))) == (None, [])
    assert list_changes_since(releases.get().snapshot) == ["its libraries' versions were not recorded"]

    with duckdb.connect(releases.get().database, read_only=True) as db:
        [(block,)] = db.execute("select max(block_id) from pragma_storage_info('emissions')").fetchall()
    with releases.get().database.open("r+b") as file:
        file.seek(3 * 4096 + block * 262_144 + 100)
        file.write(b"damage")
    with pytest.raises(Damaged, match="holds the same release"):
        releases.checked()
    assert publish_quickly(copied, 100).number == 3
    assert [checksum(path) for path in copied.root.glob("set-aside-*")] == [good]
