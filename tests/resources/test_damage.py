"""Each kind of stored file, damaged in each way. Every outcome is the right figure or a message that names the file."""

import shutil
from collections import defaultdict
from itertools import cycle
from random import Random

import duckdb
import globalwarmingpotentials
import pytest

from pipelines import api
from pipelines.engine.publish import find_current, glance_at, provide_blank_release
from pipelines.intake import is_ignored
from pipelines.releases.rebuild import rebuild
from pipelines.resources import snapshot
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import Damaged, checksum, read_sealed, remove
from pipelines.resources.releases import Releases
from pipelines.resources.verification import find_damage
from pipelines.tables.settings import Settings
from tests.resources.stored import RESIDUAL_MIX_2023, TOTAL, WAYS, damage, own_copy, publish_quickly
from tests.support import command, publish_folder, query

each_way = pytest.mark.parametrize("way", WAYS)


def mwh(folder, number=None):
    return round(api.open_release(folder.root, number).sql(TOTAL).item() / RESIDUAL_MIX_2023, 9)


def found(folder):
    return [path for path, _ in find_damage(folder)]


def test_a_run_makes_again_whatever_is_damaged_in_store_and_work(demo_folder, tmp_path, caplog):
    """Half the demo's files of each kind, with the ways taken in turn."""
    copied = DataFolder.at(shutil.copytree(demo_folder.root, tmp_path / "data"))
    random, before = Random(17), Releases(copied).get()
    kinds = defaultdict(list, store=[copied.store / name for name in sorted(before.snapshot.checksums)])
    for path in sorted(copied.work.rglob("*")):
        if path.is_file() and path.stat().st_size:
            kinds[path.relative_to(copied.work).parts[0]].append(path)
    assert kinds.keys() >= {"blank", "checksums", "intake", "kept", "snapshots", "tables"}
    for paths in kinds.values():
        for path, way in zip(random.sample(paths, 1 + len(paths) // 2), cycle(WAYS)):
            damage(path, way, random)
    copied.sql.mkdir()
    (copied.sql / "not_a_view.txt").write_text("A change that leaves every table as it is.")

    after = publish_folder(copied)
    assert (after.number, after.digests, found(copied)) == (2, before.digests, [])
    assert "Damaged or gone in store/" in caplog.text


@each_way
@pytest.mark.long
def test_the_files_that_there_is_one_of_are_made_again(copied, way, caplog):
    files = (copied.root / "format.json", copied.work / "checksums" / "inbox.json", provide_blank_release(copied))
    for path in (*files, copied.database):
        damage(path, way, Random(way))
    assert found(copied) == [copied.database]
    release = find_current(copied, glance_at(DataFolder.at(copied.root).create(), Settings()), strict=False)
    assert (release.number, checksum(copied.database)) == (2, release.sha256)
    assert (read_sealed(files[0]), [*read_sealed(files[1])["files"]]) == ({"format": 1}, ["a.csv"])
    with duckdb.connect(provide_blank_release(copied), read_only=True) as db:
        assert db.execute("from emission_totals").fetchall() == []
    assert way == "deleted" or all(str(path) in caplog.text for path in (*files, copied.database))


@each_way
def test_the_latest_release_is_restored_from_its_copy_and_never_copied_over_it(copied, way, caplog):
    database = Releases(copied).get().database
    for use in (lambda: mwh(copied), lambda: find_current(copied, glance_at(copied, Settings()), strict=False)):
        damage(database, way, Random(way))
        assert found(copied) == [database]
        assert use()
        assert (found(copied), mwh(copied)) == ([], 200)
    assert caplog.text.count("has been restored") == 2


def test_the_only_good_copy_mends_its_release_before_a_newer_one_replaces_it(copied):
    damage(Releases(copied).get().database, "flipped bit", Random(1))
    assert publish_quickly(copied, 100).number == 3
    assert (found(copied), mwh(copied, 2)) == ([], 200)


@each_way
def test_a_release_with_no_good_copy_is_named_with_the_remedy(copied, way):
    database = Releases(copied).get(1).database
    damage(database, way, Random(way))
    assert found(copied) == [database]
    for use in (lambda: mwh(copied, 1), lambda: api.open_release(copied.root).sql("from release_1.emissions")):
        with pytest.raises(Damaged, match="releases rebuild 1"):
            use()
    assert mwh(copied) == 200


@each_way
def test_the_database_stands_in_for_its_manifest(copied, way, caplog):
    sound = Releases(copied).get(1)
    damage(sound.path / "manifest.json", way, Random(way))
    assert found(copied) == [sound.path / "manifest.json"]
    assert (mwh(copied, 1), Releases(copied).get(1).snapshot.id) == (100, sound.snapshot.id)
    assert "releases rebuild 1" in caplog.text
    damage(sound.database, "emptied", Random(way))
    with pytest.raises(Damaged, match="Restore"):
        mwh(copied, 1)
    with pytest.raises(Damaged, match="Restore"):  # Nothing says which stored files it needs.
        Releases(copied).prune(keep=1, in_use=())
    assert [release.number for release in Releases(copied).all()] == [2]


@each_way
def test_a_label_outlives_either_of_its_files(copied, way):
    release = Releases(copied).get(1)
    for name in ("label.txt", "label.json"):
        damage(release.path / name, way, Random(way))
        assert Releases(copied).prune(keep=1, in_use=()) == []
        assert release.label == "Reported"


@each_way
def test_a_stored_input_is_mended_from_its_original_or_else_named(copied, way):
    old, new = Releases(copied).all()
    paths = [copied.store / release.snapshot.inbox["a.csv"] for release in (old, new)]
    for path in paths:
        damage(path, way, Random(way))
    assert found(copied) == paths
    (copied.inbox / "a.csv").rename(copied.inbox / "renamed.csv")
    snapshot.check_stored(copied, new.snapshot, "inbox")
    assert found(copied) == paths[:1]
    with pytest.raises(Damaged, match=r"inbox/a\.csv .* from a backup"):
        api.open_release(copied.root).table("release_recalculations")


def test_the_kept_recalculations_are_made_again(copied):
    sound = api.open_release(copied.root).table("release_recalculations")
    (kept,) = copied.work.glob("recalculations/*")
    for way in WAYS:
        damage(kept, way, Random(way))
        assert api.open_release(copied.root).table("release_recalculations").equals(sound)


def test_a_large_file_that_is_trusted_by_its_date_still_has_its_stored_copy_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(snapshot, "TRUST_DATE_ABOVE_BYTES", 5)
    folder = DataFolder.at(tmp_path).create()
    (folder.inbox / "register.csv").write_text("a large file")
    stored = folder.store / snapshot.take_snapshot(folder, Settings(), is_ignored).inbox["register.csv"]
    damage(stored, "flipped bit", Random(1))
    snapshot.take_snapshot(folder, Settings(), is_ignored)
    assert stored.read_text() == "a large file"


def test_the_loss_of_the_latest_release_s_whole_folder_is_said(copied, caplog):
    remove(copied.releases / "2")
    assert (found(copied), mwh(copied)) == ([copied.releases / "2"], 100)
    assert "Release 2 is gone" in caplog.text


def test_a_copy_that_somebody_has_worked_in_is_set_aside_with_a_notice(copied, caplog):
    with duckdb.connect(own_copy(copied.database)) as analyst:
        analyst.execute("create view mine as select 7")
    assert find_current(copied, glance_at(copied, Settings()), strict=False)
    (aside,) = copied.root.glob("set-aside-*.duckdb")
    with duckdb.connect(aside, read_only=True) as db:
        assert db.execute("from mine").fetchall() == [(7,)]
    assert aside.name in caplog.text and "NAME.sql" in caplog.text


def test_verify_finds_damage_and_rebuild_mends_it_without_the_inbox(copied):
    shutil.rmtree(copied.inbox)
    damage(Releases(copied).get(1).database, "deleted", Random(1))
    answer = command("releases", "verify", "--data", copied.root)
    assert (answer.returncode, "releases rebuild 1" in answer.stdout) == (1, True)
    answer = command("releases", "rebuild", 1, "--data", copied.root)
    assert (answer.returncode, "agrees" in answer.stdout, "mended" in answer.stdout) == (0, True, True), answer.stderr
    assert command("releases", "verify", "--data", copied.root).returncode == 0
    assert (mwh(copied, 1), query(Releases(copied).get(1), "select number from release")) == (100, [(1,)])


def test_a_rebuild_that_disagrees_mends_nothing(copied, monkeypatch):
    monkeypatch.setitem(globalwarmingpotentials.data["AR5GWP100"], "CH4", 29)
    database = Releases(copied).get(1).database
    damage(database, "flipped bit", Random(1))
    damaged = checksum(database)
    outcome = rebuild(copied, 1)
    assert ("emissions" in outcome.differences, outcome.mended, checksum(database)) == (True, False, damaged)
