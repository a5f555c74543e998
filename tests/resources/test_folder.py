"""What a data folder meets on a real drive."""

import os
import shutil
import stat
from pathlib import Path

import pytest

from pipelines.engine.publish import find_current, glance_at, publish
from pipelines.intake import is_ignored
from pipelines.resources import files
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import UNFINISHED, checksum
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import is_mount_point_alone, take_snapshot
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings
from tests.resources.stored import publish_quickly

posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no such thing")


def snapshot_of(folder):
    return take_snapshot(folder.create(), Settings(), is_ignored)


def test_an_inbox_that_is_away_publishes_nothing(copied):
    snapshot_of(copied)
    away = copied.inbox.rename(copied.root / "away")
    with pytest.raises(UserError, match="is missing.*mount"):
        snapshot_of(copied)
    copied.inbox.mkdir()
    with pytest.raises(UserError, match="is empty.*mount"):
        publish(copied, snapshot_of(copied), {})
    assert Releases(copied).numbers() == [1, 2]

    copied.inbox.rmdir()
    away.rename(copied.inbox)
    (copied.inbox / "a.csv").unlink()
    assert not is_mount_point_alone(copied)  # Emptied where it stood, so on purpose.


def test_a_new_folder_needs_no_inbox(tmp_path):
    assert snapshot_of(DataFolder.at(tmp_path / "new")).inbox == {}


@posix
@pytest.mark.parametrize("link", ["inbox/waste", "reference"])
def test_a_link_to_a_drive_that_is_away_is_not_passed_over(tmp_path, link):
    (tmp_path / "inbox").mkdir()
    (tmp_path / link).symlink_to(tmp_path / "unmounted")
    with pytest.raises(UserError, match="Mount its drive"):
        snapshot_of(DataFolder.at(tmp_path))


@posix
def test_a_name_that_is_not_utf_8_is_read_under_one_that_is(tmp_path):
    folder = DataFolder.at(tmp_path).create()
    path = folder.inbox / os.fsdecode("plūsmas.csv".encode("cp1257"))
    path.write_text("x")
    assert snapshot_of(folder).inbox == {"pl%FBsmas.csv": checksum(path)}
    with pytest.raises(UserError, match="Rename the folder"):
        DataFolder.at(path.with_suffix(""))


@posix
def test_a_second_user_can_write_to_all_that_a_run_makes_and_needs_to_own_nothing(copied, monkeypatch):
    """Only a file's owner may change its mode. Clean-up that fails even so must not fail the run."""

    def refuse(*arguments, **options):
        raise PermissionError("not the owner")

    copied.root.chmod(0o2775)
    shutil.rmtree(copied.work)
    (copied.releases / f"{UNFINISHED}by-another").mkdir()
    known, umask = set(copied.root.rglob("*")), os.umask(0o022)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "chmod", refuse)
        patch.setattr(shutil, "rmtree", refuse)
        try:
            release = publish_quickly(copied, 100)
        finally:
            os.umask(umask)
    assert (release.number, checksum(copied.database)) == (3, release.sha256)
    assert all(path.stat().st_mode & stat.S_IWGRP for path in set(copied.root.rglob("*")) - known)
    assert find_current(copied, glance_at(copied, Settings()), strict=False) == release


@posix
def test_a_rename_is_flushed_after_its_file(tmp_path, monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda file: flushed.append((os.fstat(file).st_ino, (tmp_path / "a").exists())))
    files.write_json(tmp_path / "a", 1)
    assert flushed == [((tmp_path / "a").stat().st_ino, False), (tmp_path.stat().st_ino, True)]


def test_no_flipped_bit_of_a_sealed_file_goes_unnoticed(tmp_path):
    files.write_sealed(path := tmp_path / "format.json", {"format": 1})
    sound = path.read_bytes()
    for bit in range(8 * len(sound)):
        path.write_bytes((int.from_bytes(sound) ^ 1 << bit).to_bytes(len(sound)))
        with pytest.raises(files.Damaged):
            files.read_sealed(path, unsealed=("format",))
