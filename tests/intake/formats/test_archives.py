import errno
import hashlib
import os
import struct
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from pipelines.intake import limits
from pipelines.intake.formats import archives
from tests.intake.register_samples import expanded, seven_zipped, stored, zipped

PACKERS = {"zip": zipped, "7z": seven_zipped}
PARTS = {"m/s.shp": b"1", "m/S.SHX": b"2", "m/s.dbf": b"3", "m/s.prj": b"4", "m/s.qix": b"5", "m/s.shp.xml": b"6"}


def contents(files):
    return {file.name: file.path.read_bytes() for file in files}


def refusal(tmp_path, files):
    found, (problem,) = expanded(tmp_path, files)
    assert found == []
    assert (problem["severity"], problem["fatal"]) == ("error", False)
    assert not list(tmp_path.glob("scratch/*.part"))
    return f"{problem['file']}: {problem['message']}"


@pytest.mark.parametrize("kind", PACKERS)
def test_members_are_named_after_their_archive(tmp_path, kind):
    members = {"meži/a.csv": b"a", "b.zip": zipped({"c.csv": b"c"}), "__MACOSX/._a.shp": b"x", "empty.csv": b""}
    found, problems = expanded(tmp_path, {"x": PACKERS[kind](members), "d.csv": b"d"})
    assert contents(found) == {"d.csv": b"d", "x/b.zip/c.csv": b"c", "x/empty.csv": b"", "x/meži/a.csv": b"a"}
    assert all(file.sha256 == hashlib.sha256(file.path.read_bytes()).hexdigest() for file in found)
    assert problems == []


def test_a_member_name_is_never_a_path(tmp_path):
    members = {"../../up.csv": b"a", str(tmp_path / "root.csv"): b"b", "..\\back.csv": b"c", "CON": b"d"}
    found, _ = expanded(tmp_path, {"x.zip": zipped(members)})
    assert sorted(file.path.name for file in found) == ["0", "1", "2", "3"]
    assert {file.path.parent.parent for file in found} == {tmp_path / "scratch"}
    assert not list(tmp_path.rglob("*.csv"))


@pytest.mark.parametrize("code_page", ["cp775", "cp1257", "utf-8"])
def test_names_in_a_legacy_code_page(tmp_path, code_page):
    name = "Ķekavas meži šogad.csv".encode(code_page)
    found, _ = expanded(tmp_path, {"x.zip": zipped({"#" * len(name): b"a"}).replace(b"#" * len(name), name)})
    assert found[0].name == "x.zip/Ķekavas meži šogad.csv"


def test_workbooks_are_not_archives(tmp_path):
    files = {"a.xlsx": zipped({"x": b""}), "b.zip": zipped({"[Content_Types].xml": b""})}
    assert contents(expanded(tmp_path, files)[0]) == files


@pytest.mark.parametrize("kind", PACKERS)
def test_damage_is_a_problem(tmp_path, kind):
    data = PACKERS[kind]({"a.csv": bytes(range(256)) * 4})
    for damaged in (data[: len(data) // 2], data[:60] + b"\xff" * 20 + data[80:], data[:7], b"<html>"):
        assert refusal(tmp_path, {f"x.{kind}": damaged}).startswith(f"x.{kind}: The archive is damaged")


def test_a_damaged_inner_archive_leaves_its_neighbours(tmp_path):
    found, problems = expanded(tmp_path, {"x.zip": zipped({"a.csv": b"a", "b.7z": b"?"})})
    assert ([file.name for file in found], problems[0]["file"]) == (["x.zip/a.csv"], "x.zip/b.7z")


def test_a_password_is_a_problem(tmp_path):
    locked = bytearray(zipped({"a.csv": b"a"}))
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    for data in (bytes(locked), seven_zipped({"a.csv": b"a"}, password="x", header_encryption=True)):
        assert "password" in refusal(tmp_path, {"x": data})


def test_other_and_empty_archives_are_problems(tmp_path):
    assert "Unpack this one" in refusal(tmp_path, {"x.rar": b"Rar!"})
    assert "Unpack this one" in refusal(tmp_path, {"x.zip": zipped({"a.csv": b"a"}, zipfile.ZIP_BZIP2)})
    assert "no input files" in refusal(tmp_path, {"x.zip": zipped({})})


def test_depth_is_limited(tmp_path):
    data = zipped({"a.csv": b"a"})
    for _ in range(limits.ARCHIVE_DEPTH - 1):
        data = zipped({"x.zip": data})
    assert len(expanded(tmp_path, {"x.zip": data})[0]) == 1
    assert "more than 3 deep" in refusal(tmp_path, {"x.zip": zipped({"x.zip": data})})


@pytest.mark.parametrize("kind", PACKERS)
def test_size_and_members_are_limited_across_inner_archives(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    inner = PACKERS[kind]({"a.csv": bytes(600_000)})
    for _ in ("unpacked", "reused"):
        assert "more than 1 MB" in refusal(tmp_path, {"x.zip": zipped({"a": inner, "b": inner})})
    monkeypatch.setattr(limits, "MEMBERS", 2)
    assert "more than 2 files" in refusal(tmp_path, {"y": PACKERS[kind](dict.fromkeys("abc", b"a"))})


def test_a_header_that_understates_the_size_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", limits.MB)
    data = zipped({"a.csv": bytes(5_000_000)}).replace(struct.pack("<I", 5_000_000), struct.pack("<I", 5))
    assert "unpacks to more than" in refusal(tmp_path, {"x.zip": data})


def test_file_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MB)
    assert "larger than 1 MB" in refusal(tmp_path, {"x.csv": bytes(limits.MB + 1)})


def test_unpacking_happens_once_and_mends_what_a_kill_left(tmp_path, monkeypatch):
    files = stored(tmp_path, {"x.zip": zipped({"a.csv": b"abc"})})
    (draft := tmp_path / "scratch" / f"{files[0].sha256}.part").mkdir(parents=True)
    (draft / "0").write_bytes(b"a")
    calls, unpack = [], archives._unpack_zip
    monkeypatch.setattr(archives, "_unpack_zip", lambda *given: calls.append(unpack(*given)))
    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(lambda _: archives.expand(files, tmp_path / "scratch")[0], range(4)))
    assert [contents(found) for found in runs] == [{"x.zip/a.csv": b"abc"}] * 4
    assert len(calls) == 1
    runs[0][0].path.write_bytes(b"a")
    assert contents(archives.expand(files, tmp_path / "scratch")[0]) == {"x.zip/a.csv": b"abc"}


def test_what_no_run_has_used_for_a_day_is_dropped(tmp_path):
    files = {name: zipped({"a.csv": name}) for name in ("kept.zip", "withdrawn.zip")}
    before = expanded(tmp_path, files)[0]
    for file in before:
        os.utime(file.path.parent, (0, 0))
    expanded(tmp_path, {"kept.zip": files["kept.zip"]})
    assert [file.path.exists() for file in before] == [True, False]


@pytest.mark.parametrize("kind", PACKERS)
def test_a_full_disk_is_not_blamed_on_the_archive(tmp_path, monkeypatch, kind):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(archives._Member, "write", full)
    with pytest.raises(OSError, match="No space"):
        expanded(tmp_path, {"x": PACKERS[kind]({"a.csv": b"a"})})


def test_a_shapefile_is_one_file_whose_checksum_covers_every_part(tmp_path):
    (file,), _ = expanded(tmp_path, PARTS)
    (changed,), _ = expanded(tmp_path, PARTS | {"m/s.prj": b"x"})
    assert (file.name, file.path.with_suffix(".shx").read_bytes()) == ("m/s.shp", b"2")
    assert file.sha256 != changed.sha256


@pytest.mark.parametrize("part", ["m/s.shp", "m/S.SHX", "m/s.dbf"])
def test_a_missing_part_is_named(tmp_path, part):
    files = {name: data for name, data in PARTS.items() if name != part}
    assert f"lacks {part.lower()}" in refusal(tmp_path, files).lower()


def signed(documents):
    wrapping = {"META-INF/manifest.xml": "<m/>", "META-INF/edoc-signatures-S1.xml": "<s/>"}
    return zipped({"mimetype": "application/vnd.etsi.asic-e+zip", **documents, **wrapping}, zipfile.ZIP_STORED)


@pytest.mark.parametrize("name", ["a.edoc", "a.ASICE", "a.zip"])
def test_a_signed_container_is_opened_and_its_signature_not_vouched_for(tmp_path, name):
    found, (said,) = expanded(tmp_path, {name: signed({"a.csv": b"abc", "vēstule.pdf": b"%PDF"})})
    assert contents(found) == {f"{name}/a.csv": b"abc"}
    assert (said["severity"], said["question"]) == ("warning", False)
    assert "signature is not verified" in said["message"] and "Not read: vēstule.pdf" in said["message"]


def test_a_container_signed_again_and_one_with_no_table(tmp_path):
    found, _ = expanded(tmp_path, {"b.edoc": signed({"a.edoc": signed({"a.csv": b"abc"})})})
    assert contents(found) == {"b.edoc/a.edoc/a.csv": b"abc"}
    assert "holds no table" in refusal(tmp_path, {"c.edoc": signed({"a.pdf": b"%PDF"})})
    assert "damaged" in refusal(tmp_path, {"d.edoc": signed({"a.csv": b"abc"})[:-30]})


DAMAGE = {
    "flipped": lambda path: path.write_bytes(path.read_bytes().replace(b"a.", b"c.")),
    "cut": lambda path: path.write_bytes(path.read_bytes()[:-1]),
    "emptied": lambda path: path.write_bytes(b""),
    "deleted": lambda path: path.unlink(),
}


@pytest.mark.parametrize("kept", ["0", "listing.json"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_unpacked_copy_is_made_again_with_a_notice(tmp_path, caplog, kept, damage):
    files = {"x.zip": zipped({"a.csv": b"a.1"})}
    DAMAGE[damage](expanded(tmp_path, files)[0][0].path.with_name(kept))
    assert contents(expanded(tmp_path, files)[0]) == {"x.zip/a.csv": b"a.1"}
    assert caplog.messages == ["The working copy of x.zip was damaged, and is made again."]


def test_a_name_in_no_code_page_is_still_text(tmp_path):
    found, _ = expanded(tmp_path, {"x.zip": zipped({"###.csv": b"a"}).replace(b"###", b"\x81\xff\x98")})
    assert found[0].name.isprintable() and found[0].path.read_bytes() == b"a"


def test_a_name_that_is_wrongly_marked_as_utf8_is_a_problem(tmp_path):
    data = zipped({"Ābe.csv": b"a"}).replace("Ābe".encode(), "Līči".encode("cp1257"))
    assert "pack it again" in refusal(tmp_path, {"x.zip": data})


def test_a_huge_directory_is_refused_before_it_is_loaded(tmp_path):
    data = zipped({"a.csv": b"a"})
    assert "more than 10000 files" in refusal(tmp_path, {"x.zip": data[:-10] + struct.pack("<I", 10**9) + data[-6:]})
