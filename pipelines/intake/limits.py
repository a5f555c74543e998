"""How large an input may be. Every cap is above the whole Forest Register: 3 million stands in several GB."""

import copy
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from pipelines.intake.contract import InputFile, Unreadable

MB = 10**6
GB = 10**9

FILE_BYTES = 20 * GB
ROWS = 10_000_000
UNPACKED_BYTES = 40 * GB
MEMBERS = 10_000
ARCHIVE_DEPTH = 3
# Real tables pack 5 to 100 times. Without a ratio, a few MB of zeros could fill the disk before the cap is met.
PACKING_RATIO = 500
ANY_RATIO_BYTES = 250 * MB
# Workbooks and ordinary tables are held in memory whole.
WORKBOOK_BYTES = 2 * GB
TABLE_BYTES = 100 * MB
TABLE_ROWS = 500_000

CHUNK_BYTES = 1 << 20
ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)
_DIRECTORY_BYTES_PER_MEMBER = 1000
_ZIP_END_BYTES = 66_000


class OverLimit(Unreadable):
    """An input that is past one of the size caps."""

    def __init__(self, what: str, what_lv: str) -> None:
        super().__init__(
            f"{what}, which is the size cap. Check that it is the right file, or split it into smaller ones.",
            f"{what_lv}, kas ir pieļaujamā robeža. Pārbaudiet, vai tas ir īstais fails, vai sadaliet to mazākos.",
            code="past_size_cap",
        )


def size_text(size: int) -> str:
    return f"{size / GB:.3g} GB" if size >= GB else f"{size / MB:.3g} MB"


def first_bytes(path: Path, count: int) -> bytes:
    with path.open("rb") as stream:
        return stream.read(count)


def check_size(file: InputFile, *, bulk: bool = True) -> None:
    """With `bulk` false, the lower cap of a table that is read cell by cell."""
    limit = FILE_BYTES if bulk else TABLE_BYTES
    if file.path.stat().st_size > limit:
        raise OverLimit(f"The file is larger than {size_text(limit)}", f"Fails ir lielāks par {size_text(limit)}")


def check_rows(count: int, *, bulk: bool = True) -> None:
    limit = ROWS if bulk else TABLE_ROWS
    if count > limit:
        shown = f"{limit:,}".replace(",", " ")
        raise OverLimit(f"The table has more than {shown} rows", f"Tabulā ir vairāk nekā {shown} rindu")


def check_depth(depth: int) -> None:
    if depth > ARCHIVE_DEPTH:
        raise OverLimit(
            f"Archives lie inside each other more than {ARCHIVE_DEPTH} deep",
            f"Arhīvi ir ievietoti cits citā vairāk nekā {ARCHIVE_DEPTH} līmeņos",
        )


class Allowance:
    """What one file may still unpack to, the archives inside it included."""

    def __init__(self, packed_bytes: int, ceiling: int) -> None:
        self.limit = min(ceiling, max(ANY_RATIO_BYTES, PACKING_RATIO * packed_bytes))
        self.size = 0
        self.members = 0

    def check(self, size: int = 0, members: int = 0) -> None:
        """Refuse if this much more would not fit."""
        if self.members + members > MEMBERS:
            raise OverLimit(f"The archive holds more than {MEMBERS} files", f"Arhīvā ir vairāk nekā {MEMBERS} failu")
        if self.size + size > self.limit:
            shown = size_text(self.limit)
            raise OverLimit(f"The file unpacks to more than {shown}", f"Atpakots fails pārsniedz {shown}")

    def spend(self, size: int = 0, members: int = 0) -> None:
        self.check(size, members)
        self.size += size
        self.members += members


def open_zip(path: Path) -> zipfile.ZipFile:
    """The archive, unless its directory alone, which Python loads whole, is too large for `MEMBERS` files."""
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - _ZIP_END_BYTES, 0))
        before, mark, end = stream.read().rpartition(ZIP_MAGIC[1])
    large_end = before[-76:]  # An archive of over 4 GB has a second, wider end record.
    size = large_end[40:48] if large_end.startswith(b"PK\x06\x06") else end[8:12]
    if mark and int.from_bytes(size, "little") > MEMBERS * _DIRECTORY_BYTES_PER_MEMBER:
        Allowance(0, 0).check(members=MEMBERS + 1)
    return zipfile.ZipFile(path)


def zip_chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member's real bytes. Python would stop at the size in the header, which other readers do not."""
    if member.header_offset < 0:
        raise zipfile.BadZipFile("The start of the archive is missing")
    member = copy.copy(member)
    member.file_size = UNPACKED_BYTES + 1
    with archive.open(member) as stream:
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk


def declared_chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """The same, from a member that is held to the size that it declares."""
    size = 0
    for chunk in zip_chunks(archive, member):
        if (size := size + len(chunk)) > member.file_size:
            raise zipfile.BadZipFile(f"{member.filename} is larger than it says")
        yield chunk


def open_workbook(path: Path, cap: int = WORKBOOK_BYTES) -> zipfile.ZipFile:
    """An xlsx, ods or kmz file, unless it says that it unpacks past the cap."""
    archive = open_zip(path)
    try:
        sizes = [member.file_size for member in archive.infolist()]
        Allowance(path.stat().st_size, cap).check(sum(sizes), len(sizes))
    except OverLimit:
        archive.close()
        raise
    return archive
