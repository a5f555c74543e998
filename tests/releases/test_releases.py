import shutil

import duckdb
import pytest

from pipelines.engine.run_store import RunStore
from pipelines.engine.validation import Blocked
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import checksum, write_json
from pipelines.resources.releases import Releases
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings
from tests.support import publish_files, publish_folder, query, write_files

HEADER = "organization,year,use,carrier,amount,unit\n"
TOTAL = "select sum(mass_t) from emissions where entity = 'A'"


def power(mwh, year=2023, name="A"):
    return f"{name},{year},stationary,grid_electricity,{mwh},MWh\n"


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    path = tmp_path_factory.mktemp("first")
    publish_files(path, {"a.csv": HEADER + power(100), "copy/a.csv": HEADER + power(100)})
    return path


@pytest.fixture
def folder(published, tmp_path):
    """A copy in another place, which also shows that a data folder can be moved."""
    return DataFolder.at(shutil.copytree(published, tmp_path / "Dati [2026] ē"))


def change(folder, mwh, **settings):
    (folder.inbox / "copy" / "a.csv").unlink(missing_ok=True)
    return publish_files(folder.root, {"a.csv": HEADER + power(mwh)}, **settings)


def test_nothing_changed_makes_no_release_and_files_are_stored_once(folder):
    release = publish_folder(folder)
    assert release.number == 1
    assert query(release, TOTAL) == [(pytest.approx(53.537),)]
    (stored,) = set(release.snapshot.inbox.values())
    assert (folder.store / stored).read_bytes() == (folder.inbox / "a.csv").read_bytes()


def test_publishing_leaves_old_releases_and_open_connections_as_they_were(folder):
    first = Releases(folder).get()
    before = checksum(first.database)
    with duckdb.connect(folder.database, read_only=True) as analyst:
        second = change(folder, 200)
        assert analyst.execute(TOTAL).fetchone() == (pytest.approx(53.537),)
    assert (second.number, checksum(first.database)) == (2, before)
    with duckdb.connect(folder.database, read_only=True) as analyst:
        assert analyst.execute(TOTAL).fetchone() == (pytest.approx(107.074),)
        assert analyst.execute("select number, gwp_set from release").fetchall() == [(2, "ar5")]


def test_a_stray_log_is_set_aside_and_a_lost_copy_is_restored(folder):
    folder.database.write_bytes(b"damaged")
    folder.database.with_name("emissions.duckdb.wal").write_bytes(b"left by a client")
    assert publish_folder(folder).number == 1
    with duckdb.connect(folder.database, read_only=True) as analyst:
        assert analyst.execute(TOTAL).fetchone()[0] > 0


def test_pruning_keeps_labelled_and_latest_releases_with_their_files(folder):
    releases = Releases(folder)
    releases.set_label(1, "Reported 2026")
    second, third = change(folder, 2), change(folder, 3)
    assert releases.prune(keep=1, in_use=()) == [2]
    assert releases.numbers() == [1, 3]
    assert not (folder.store / second.snapshot.inbox["a.csv"]).exists()
    assert all(
        (folder.store / found).exists() for found in releases.get(1).snapshot.checksums | third.snapshot.checksums
    )


def test_strict_and_national_faults_publish_nothing(folder):
    write_files(folder.inbox, {"bad.csv": HEADER + power(-1, name="B")})
    with pytest.raises(Blocked, match="strict"):
        publish_folder(folder, strict=True)
    with pytest.raises(Blocked, match="national"):
        publish_files(folder.root, {"history.csv": "year,site_type,waste_type,tonnes\n2000,managed,food,x"})
    assert Releases(folder).numbers() == [1]


def test_a_file_changed_mid_run_is_not_mixed_in_and_an_overtaken_run_is_refused(folder):
    write_files(folder.inbox, {"b.csv": HEADER + power(1, name="B")})
    work = RunStore.start(folder, Settings(), "first")
    write_files(folder.inbox, {"b.csv": HEADER + power(2, name="B")})
    amount = "select amount from energy_use where organization = 'B'"
    assert query(work.publish(), amount) == [(1,)]
    assert query(publish_folder(folder), amount) == [(2,)]
    with pytest.raises(UserError, match="newer"):
        work.publish()


def test_a_table_damaged_mid_run_is_made_again(folder, caplog):
    write_files(folder.inbox, {"a.csv": HEADER + power(200), "copy/a.csv": HEADER + power(200)})
    work = RunStore.start(folder, Settings(), "run")
    (stored,) = work.locate("emissions")
    content = bytearray(stored.read_bytes())
    content[len(content) // 2] ^= 1
    stored.write_bytes(content)
    assert query(work.publish(), TOTAL) == [(pytest.approx(107.074),)]
    assert f"{stored} was damaged" in caplog.text


def test_checks_across_years(folder):
    rows = power(1000, 2024) + power(100, 2023, "Silent") + power(100, 2023, "Even") + power(110, 2024, "Even")
    release = publish_files(folder.root, {"more.csv": HEADER + rows})
    warned = query(
        release, "select entity, year, message from problems where entity is not null and line is null order by all"
    )
    assert [(entity, year) for entity, year, _ in warned if year == 2024] == [("A", 2024), ("Silent", 2024)]
    assert any("from 53.5 to 504.2 t CO2e" in message for _, _, message in warned)


def test_a_source_that_ends_is_a_jump_and_a_what_if_is_no_years_submission(folder):
    rows = """
        organization,year,use,carrier,amount,unit,scenario
        A,2023,transport,diesel,5,t,
        A,2024,stationary,grid_electricity,100,MWh,
        A,2025,stationary,grid_electricity,50,MWh,plan
        Planner,2023,transport,diesel,5,t,
        Planner,2024,transport,diesel,4,t,plan
        Steady,2024,transport,diesel,5,t,
    """
    release = publish_files(folder.root, {"more.csv": rows})
    warned = query(release, "select entity, year, message from problems where line is null and entity is not null")
    found = {(entity, year): message for entity, year, message in warned}
    assert found.keys() == {("A", 2024), ("Planner", 2024)}
    assert "from transport" in found["A", 2024] and "to 0.0 t CO2e" in found["A", 2024]
    assert "but not for 2024" in found["Planner", 2024]


def test_a_folder_from_a_later_format_is_refused(folder):
    write_json(folder.root / "format.json", {"format": 99})
    with pytest.raises(UserError, match="Upgrade"):
        DataFolder.at(folder.root)
