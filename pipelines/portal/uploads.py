"""Taking files from a request, and holding them in memory between their check and their handing in."""

import asyncio
import pickle
import re
import secrets
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

from starlette.datastructures import UploadFile
from starlette.requests import Request
from starlette.types import Message

from pipelines.intake import is_ignored
from pipelines.portal.limits import MB, Limits, Refusal

Page = TypeVar("Page")
_LOST = (
    404,
    "This check is no longer kept, so nothing was handed in just now. Check the file again. "
    "The first page lists all that you have handed in.",
    "Šī pārbaude vairs netiek glabāta, tāpēc šoreiz nekas netika iesniegts. Pārbaudiet failu vēlreiz. "
    "Viss iepriekš iesniegtais ir redzams sākumlapā.",
)
_LONGEST_STEM = 60
_FORM_BYTES = 20_000
"""What a browser adds around the files."""
# Windows gives these names to devices, whatever follows the dot.
_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d")


def safe_name(name: str) -> str:
    """Words, digits and hyphens, and one ending. The words stay, since a map file may be named after its project."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    stem, _, ending = last.rpartition(".") if "." in last else (last, "", "")
    stem = " ".join(re.findall(r"[\w-]+", stem))[:_LONGEST_STEM].strip(" -_") or "fails"
    ending = re.sub("[^a-z0-9]", "", ending.lower())[:8] or "bin"
    return f"{stem}-1.{ending}" if _DEVICE.fullmatch(stem.lower()) else f"{stem}.{ending}"


def _too_large(limits: Limits) -> Refusal:
    size = f"{limits.upload_bytes / MB:g} MB"
    return Refusal(
        413,
        f"The upload is larger than {size}. Leave out pictures and sheets that are not data, or send it in parts.",
        f"Augšupielāde pārsniedz {size}. Izņemiet attēlus un lapas, kurās nav datu, vai sūtiet pa daļām.",
    )


async def receive_files(request: Request, folder: Path, limits: Limits) -> None:
    """Write the request's files into the folder, under safe names."""
    left = limits.upload_bytes + _FORM_BYTES
    if int(request.headers.get("content-length", 0)) > left:
        raise _too_large(limits)

    async def counted() -> Message:
        nonlocal left
        message = await request.receive()
        if (left := left - len(message.get("body", b""))) < 0:
            raise _too_large(limits)
        return message

    try:
        async with asyncio.timeout(limits.sending_seconds):
            form = await Request(request.scope, counted).form(max_files=limits.files, max_fields=5)
    except TimeoutError:
        en = "The upload took too long. Try again on a faster connection."
        raise Refusal(408, en, "Augšupielāde ilga pārāk ilgi. Mēģiniet vēlreiz ar ātrāku savienojumu.") from None
    try:
        files = [file for file in form.getlist("files") if isinstance(file, UploadFile) and file.filename]
        if not files:
            raise Refusal(400, "Choose a file first.", "Vispirms izvēlieties failu.")
        for file in files:
            if (path := folder / safe_name(file.filename or "")).exists():
                en = "Two of the files have nearly the same name. Rename one of them."
                raise Refusal(400, en, "Diviem failiem ir gandrīz vienāds nosaukums. Pārdēvējiet vienu no tiem.")
            if is_ignored(path.name):
                en = f"{path.name} is a note or a temporary file, and would not be read. Leave it out."
                raise Refusal(400, en, f"{path.name} ir piezīmju vai pagaidu fails, ko nenolasa. Nepievienojiet to.")
            path.write_bytes(await file.read())
    finally:
        await form.close()


@dataclass
class Held(Generic[Page]):
    """A page that was shown, from which its buttons take what they act on."""

    caller: str
    page: Page
    files: dict[str, bytes] = field(default_factory=dict)
    receipt: int | None = None
    id: str = field(default_factory=lambda: secrets.token_urlsafe(16))

    @cached_property
    def size(self) -> int:
        return sum(map(len, [pickle.dumps(self.page), *self.files.values()]))


class Drafts:
    """When they take too much room, whoever holds the most loses their oldest."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._held: dict[str, Held] = {}

    def add(self, held: Held) -> None:
        self._held[held.id] = held
        while sum(one.size for one in self._held.values()) > self._limits.drafts_bytes and len(self._held) > 1:
            callers = {one.caller for one in self._held.values()}
            greediest = max(callers, key=lambda caller: sum(one.size for one in self._of(caller)))
            self.forget(next(self._of(greediest)).id)
        asyncio.get_running_loop().call_later(self._limits.draft_seconds, self.forget, held.id)

    def forget(self, id: str) -> None:
        self._held.pop(id, None)

    def get(self, id: str, caller: str, kind: type[Page]) -> Held[Page]:
        if (held := self._held.get(id)) is None or held.caller != caller or not isinstance(held.page, kind):
            raise Refusal(*_LOST)
        return held

    def _of(self, caller: str) -> Iterator[Held]:
        return (held for held in self._held.values() if held.caller == caller)
