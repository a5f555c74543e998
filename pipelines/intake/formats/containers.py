"""E-signed containers: zip archives that hold documents beside their signatures (ASiC, and Latvia's EDOC)."""

import re

from pipelines.intake import limits
from pipelines.intake.contract import InputFile
from pipelines.intake.problems import Problem, problem

SUFFIXES = (".edoc", ".asice", ".asics", ".sce", ".scs", ".bdoc")
_MEDIA_TYPE = b"mimetypeapplication/vnd.etsi.asic"
_WRAPPING = re.compile(r"mimetype$|\[content_types\]\.xml$|(meta-inf|_xmlsignatures|docprops)/|.*\.rels$")
_LETTERS = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".jpg", ".jpeg", ".png")


def is_signed(file: InputFile) -> bool:
    """By its suffix, or by the media type that a container keeps unpacked at its start."""
    return file.name.lower().endswith(SUFFIXES) or limits.first_bytes(file.path, 128).startswith(_MEDIA_TYPE, 30)


def documents(file: InputFile, members: list[InputFile]) -> tuple[list[InputFile], Problem]:
    """The members to read, and what to say of the container. A covering letter is named, and not read."""
    signed = [member for member in members if not _WRAPPING.match(member.name[len(file.name) + 1 :].lower())]
    letters = [member for member in signed if member.name.lower().endswith(_LETTERS)]
    names = ", ".join(member.name[len(file.name) + 1 :] for member in letters)
    unread, unread_lv = (f" Not read: {names}.", f" Nav nolasīts: {names}.") if letters else ("", "")
    if len(letters) == len(signed):
        return [], problem(
            f"The signed container holds no table.{unread} Sign and send the workbook itself.",
            f"Parakstītajā pakotnē nav nevienas tabulas.{unread_lv} Parakstiet un nosūtiet pašu darbgrāmatu.",
            code="signed_container_is_empty",
            file=file.name,
        )
    return [member for member in signed if member not in letters], problem(
        f"The signed container was opened, but its signature is not verified. Check it in a signing program.{unread}",
        f"Pakotne ir atvērta, bet tās paraksts nav pārbaudīts. Pārbaudiet to e-parakstīšanas programmā.{unread_lv}",
        code="signature_not_verified",
        severity="warning",
        file=file.name,
    )
