"""Files that Excel or a database client holds."""

import shutil

import pytest

from pipelines.intake import is_ignored
from pipelines.releases.latest_reports import refresh_reports
from pipelines.releases.reporting import write_release_reports
from pipelines.resources.files import checksum
from pipelines.resources.open_files import notice_closed_files
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import take_snapshot
from pipelines.resources.verification import find_damage
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings
from tests.resources.locks import held
from tests.resources.stored import publish_quickly


def take(folder):
    return take_snapshot(folder, Settings(), is_ignored)


def test_an_open_database_stops_nothing_and_is_replaced_once_it_is_closed(copied, caplog):
    releases = Releases(copied)
    with held(copied.database):
        assert publish_quickly(copied, 100).number == releases.checked().number == 3
        assert f"{copied.database} is open in another program" in caplog.text
        assert list(find_damage(copied)) == []
        assert releases.prune(keep=1, in_use=()) == [2]
        assert not notice_closed_files(copied)
    assert [notice_closed_files(copied) for _ in range(2)] == [True, False]
    releases.expose(releases.checked())
    assert checksum(copied.database) == releases.get(3).sha256
    assert not list(copied.root.glob("set-aside*")), "the old copy was only that of a pruned release"


def test_an_open_release_is_not_pruned_and_keeps_its_inputs(copied):
    releases = Releases(copied)
    releases.set_label(1, "")
    with held(releases.get(1).database, may_read=True):
        assert releases.prune(keep=1, in_use=()) == []
    assert list(find_damage(copied)) == []
    assert releases.prune(keep=1, in_use=()) == [1]


def test_an_open_workbook_is_named_and_holds_up_no_other_report(copied, caplog):
    page = refresh_reports(copied)
    book, before = page.with_suffix(".xlsx"), checksum(page.with_suffix(".xlsx"))
    (lock := page.with_name("~$index.xlsx")).touch()
    publish_quickly(copied, 100)
    with held(book), held(lock):
        refresh_reports(copied)
        assert f"left out of date: {book}. " in caplog.text
        with pytest.raises(UserError, match="index.xlsx"):
            write_release_reports(copied, out=page.parent)
    assert "Release 3 " in page.read_text(encoding="utf-8")
    assert (checksum(book), notice_closed_files(copied)) == (before, True)
    refresh_reports(copied)
    assert checksum(book) != before


def test_a_locked_file_that_has_not_changed_changes_nothing(copied, caplog):
    before = take(copied)
    with held(copied.inbox / "a.csv"):
        assert take(copied).id == before.id
    assert "a.csv is open in another program" in caplog.text


@pytest.mark.parametrize("work_is_kept", [True, False])
def test_a_locked_file_is_not_a_withdrawn_one(copied, work_is_kept):
    before = take(copied)
    for name in ("a.csv", "new.csv", "other.csv"):
        (copied.inbox / name).write_text(f"Changed {name}")
    if not work_is_kept:
        shutil.rmtree(copied.work)
    with held(copied.inbox / "a.csv"), held(copied.inbox / "new.csv"):
        for _ in range(2):
            during = take(copied)
            assert during.inbox == before.inbox | {"other.csv": checksum(copied.inbox / "other.csv")}
            assert during.locked == {"a.csv": "changed", "new.csv": "new"}
    assert notice_closed_files(copied)
    assert (take(copied).locked, take(copied).inbox["a.csv"]) == ({}, checksum(copied.inbox / "a.csv"))


def test_a_locked_override_stops_the_run_and_is_named(copied):
    (path := copied.reference / "gwp.csv").write_text("x")
    with held(path), pytest.raises(UserError, match="gwp.csv is open in another program.*Close it"):
        take(copied)
