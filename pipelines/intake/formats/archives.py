"""Zip and 7z archives and signed containers, unpacked under generated names: a member's own is only a label."""

import hashlib
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import Any

from pipelines.intake import limits
from pipelines.intake.containment import FAULTS, is_machines_fault, report_fault
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats import containers, shapefiles
from pipelines.intake.formats.decoding import likeliest
from pipelines.intake.formats.scratch import Entry, drop_unused, filled_once
from pipelines.intake.ignored import is_ignored
from pipelines.intake.problems import Problem, report

SEVEN_ZIP_MAGIC = b"7z\xbc\xaf\x27\x1c"
OTHER_ARCHIVES = (".rar", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".z01", ".7z.001", ".zip.001")
WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".ods", ".kmz")
OFFICE_MEMBERS = {"[Content_Types].xml", "META-INF/manifest.xml"}
# Python unpacks bzip2 and LZMA members with no bound on memory, and Deflate64 not at all.
ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
ZIP_ENCRYPTED, ZIP_UTF8_NAME = 0x1, 0x800
ZIP_UNICODE_FIELD = 0x7075
# Windows writes names in its DOS code page without saying which; other programs use UTF-8 or Windows' own.
ZIP_CODE_PAGES = ("cp775", "cp1257", "cp866", "cp1251")

DAMAGED = (
    "The archive is damaged or incomplete. Download or pack it again.",
    "Arhīvs ir bojāts vai nepilnīgs. Lejupielādējiet vai sapakojiet to no jauna.",
    "archive_damaged",
)
ENCRYPTED = (
    "The archive has a password. Unpack it, and put the files themselves in the inbox.",
    "Arhīvam ir parole. Atpakojiet to un ievietojiet iesūtnē pašus failus.",
    "archive_has_password",
)
UNSUPPORTED = (
    "Only 7z and ordinary zip archives in one piece are read. Unpack this one, and put its files in the inbox.",
    "Tiek lasīti tikai nedalīti 7z un parasti zip arhīvi. Atpakojiet šo arhīvu un ievietojiet iesūtnē tā failus.",
    "archive_kind_not_read",
)
EMPTY = (
    "The archive holds no input files. Pack it again, or remove it.",
    "Arhīvā nav ievades failu. Sapakojiet to no jauna vai izņemiet.",
    "archive_is_empty",
)


def expand(files: Sequence[InputFile], scratch: Path) -> tuple[list[InputFile], list[Problem]]:
    """The files with each archive replaced by its members, and each shapefile's parts by one file."""
    found: list[InputFile] = []
    problems: list[Problem] = []

    def refuse(file: InputFile, fault: Unreadable) -> None:
        problems.append(report(fault, file=file.name))

    def contents(file: InputFile, allowance: limits.Allowance, depth: int) -> Iterator[InputFile]:
        try:
            members = _list_members(file, scratch, allowance, depth)
        except limits.OverLimit:
            raise  # It refuses the outermost archive whole.
        except Unreadable as fault:
            refuse(file, fault)
            return
        if members is None:
            yield file
        elif containers.is_signed(file):
            members, notice = containers.documents(file, members)
            problems.append(notice)
        for member in members or ():
            yield from contents(member, allowance, depth + 1)

    for file in files:
        try:
            limits.check_size(file)
            found += list(contents(file, limits.Allowance(file.path.stat().st_size, limits.UNPACKED_BYTES), 1))
        except limits.OverLimit as fault:
            refuse(file, fault)
        except FAULTS as error:
            if is_machines_fault(error):
                raise
            problems += report_fault(file.name, (), error)
    found, groups = shapefiles.group(found)
    for parts in groups:
        try:
            found.append(shapefiles.assemble(parts, scratch))
        except Unreadable as fault:
            refuse(parts[0], fault)
    drop_unused(scratch)
    return sorted(found, key=lambda file: (file.name, file.sha256)), problems


def find_archives(members: Sequence[InputFile], files: Sequence[InputFile]) -> dict[str, str]:
    """Return the name of the outermost archive of each member that came in one."""
    names = {file.name for file in files}
    folders = ((member.name, str(folder)) for member in members for folder in PurePosixPath(member.name).parents)
    return {member: folder for member, folder in folders if folder in names}


def _list_members(file: InputFile, scratch: Path, allowance: limits.Allowance, depth: int) -> list[InputFile] | None:
    """List what an archive holds, or return None for any other file."""
    name = file.name.lower()
    if name.endswith(OTHER_ARCHIVES):
        raise Unreadable(*UNSUPPORTED)
    if name.endswith(WORKBOOKS):
        return None
    magic = limits.first_bytes(file.path, len(SEVEN_ZIP_MAGIC))
    if magic == SEVEN_ZIP_MAGIC:
        unpack = _unpack_7z
    elif magic.startswith(limits.ZIP_MAGIC):
        if _is_office_document(file.path) and not containers.is_signed(file):
            return None
        unpack = _unpack_zip
    elif name.endswith((".zip", ".7z", *containers.SUFFIXES)):
        raise Unreadable(*DAMAGED)
    else:
        return None
    limits.check_depth(depth)

    def fill(folder: Path) -> list[Entry]:
        with _Target(folder, allowance) as target:
            unpack(file.path, target)
        return [member.entry() for member in target.members]

    entries = filled_once(scratch / file.sha256, file.name, fill)
    allowance.spend(sum(entry["size"] for entry in entries), len(entries))
    members = [
        InputFile(f"{file.name}/{entry['name']}", scratch / file.sha256 / entry["stored_as"], entry["sha256"])
        for entry in entries
        if not is_ignored(entry["name"])
    ]
    if not members:
        raise Unreadable(*EMPTY)
    return members


def _is_office_document(path: Path) -> bool:
    try:
        with limits.open_zip(path) as archive:
            return not OFFICE_MEMBERS.isdisjoint(archive.namelist())
    except limits.ZIP_FAULTS:
        return False


class _Target(ExitStack):
    """The folder that one archive unpacks into. It counts what is really written."""

    def __init__(self, folder: Path, allowance: limits.Allowance) -> None:
        super().__init__()
        self.folder, self.allowance = folder, allowance
        self.members: list[_Member] = []
        self.size = 0

    def create(self, name: str) -> "_Member":
        self.allowance.check(members=len(self.members) + 1)
        self.members.append(_Member(name, self))
        self.callback(self.members[-1].close)
        return self.members[-1]


class _Member:
    """One file being written, with the methods that py7zr calls."""

    def __init__(self, name: str, target: _Target) -> None:
        parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")]
        self.name = "".join(letter if letter.isprintable() else "?" for letter in "/".join(parts))
        self.target = target
        self.path = target.folder / str(len(target.members))
        self.stream = self.path.open("wb")
        self.checksum = hashlib.sha256()

    def write(self, chunk: bytes) -> int:
        self.target.size += len(chunk)
        self.target.allowance.check(self.target.size)
        self.checksum.update(chunk)
        return self.stream.write(chunk)

    def seekable(self) -> bool:
        return False

    def close(self) -> None:
        self.stream.close()

    def entry(self) -> Entry:
        size = self.path.stat().st_size
        return Entry(name=self.name, stored_as=self.path.name, sha256=self.checksum.hexdigest(), size=size)


def _unpack_zip(path: Path, target: _Target) -> None:
    try:
        with limits.open_zip(path) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith(("/", "\\"))]
            target.allowance.check(sum(member.file_size for member in members), len(members))
            if any(member.flag_bits & ZIP_ENCRYPTED for member in members):
                raise Unreadable(*ENCRYPTED)
            if any(member.compress_type not in ZIP_METHODS for member in members):
                raise Unreadable(*UNSUPPORTED)
            for member in members:
                written = target.create(_decode_name(member))
                for chunk in limits.zip_chunks(archive, member):
                    written.write(chunk)
                written.close()
    except limits.ZIP_FAULTS as error:
        raise Unreadable(*DAMAGED) from error


def _decode_name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & ZIP_UTF8_NAME:
        return member.filename
    raw, fields = member.orig_filename.encode("cp437"), member.extra
    while len(fields) >= 4:
        kind, size = struct.unpack_from("<HH", fields)
        if kind == ZIP_UNICODE_FIELD and fields[5:9] == struct.pack("<I", zlib.crc32(raw)):
            return fields[9 : 4 + size].decode("utf-8", errors="replace")
        fields = fields[4 + size :]
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode(likeliest(raw, ZIP_CODE_PAGES), errors="replace")


def _unpack_7z(path: Path, target: Any) -> None:
    import py7zr
    from py7zr import exceptions

    try:
        # Given an open file, py7zr unpacks in this thread, so an exception from `write` stops it.
        with path.open("rb") as stream, py7zr.SevenZipFile(stream) as archive:
            if archive.needs_password():
                raise Unreadable(*ENCRYPTED)
            members = [member for member in archive.list() if not member.is_directory]
            target.allowance.check(sum(member.uncompressed for member in members), len(members))
            archive.extractall(factory=target)
    except exceptions.PasswordRequired as error:
        raise Unreadable(*ENCRYPTED) from error
    except exceptions.UnsupportedCompressionMethodError as error:
        raise Unreadable(*UNSUPPORTED) from error
    except (Unreadable, MemoryError):
        raise
    except Exception as error:  # Each of py7zr's codecs has its own errors.
        if is_machines_fault(error):
            raise  # A full disk is not the archive's fault.
        raise Unreadable(*DAMAGED) from error
