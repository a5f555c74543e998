"""What submitters have handed in. The inbox holds the files that count, and portal/received/ keeps a copy of each."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from pipelines.intake.replacements import Cover
from pipelines.portal.instructions import FILE_NAMES, Instructions, Question, keep_latest
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import Refusal
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import (
    Damaged,
    fingerprint,
    flush_folder,
    holds,
    name_draft,
    read_sealed,
    remove,
    replace_when_written,
    write_sealed,
)
from pipelines.resources.snapshot import stamp_time

_CHANGED = (
    409,
    "Your files or answers have changed since this page was made, so nothing was done. Check the file again.",
    "Kopš šīs lapas atvēršanas jūsu faili vai atbildes ir mainījušās, tāpēc nekas netika darīts. Pārbaudiet vēlreiz.",
)
_FULL = (
    413,
    "The space for your files is full. Withdraw those that you do not need, or contact the agency.",
    "Jūsu failiem atvēlētā vieta ir pilna. Atsauciet nevajadzīgos failus vai sazinieties ar iestādi.",
)


@dataclass(frozen=True)
class Sent:
    receipt: int
    name: str
    size: int
    sha256: str
    covers: Sequence[Cover]

    @property
    def place(self) -> str:
        """Under the submitter's folder."""
        return f"{self.receipt}/{self.name}"


@dataclass(frozen=True)
class Receipt:
    number: int
    received_at: str
    files: Sequence[Sent]
    replaced: Sequence[str]
    """The places of the files that it took out of the inbox."""
    instructions: Instructions = field(default_factory=Instructions)
    has_errors: bool = False
    withdrawn_at: str | None = None

    def has_year(self, year: int | None) -> bool:
        return any(cover.year == year for file in self.files for cover in file.covers)


@dataclass(frozen=True)
class Parcel:
    """How checked files are to be handed in."""

    covers: Mapping[str, Sequence[Cover]]
    replaced: Sequence[Sent]
    instructions: Instructions
    has_errors: bool
    state: str
    """Of the link's deliveries at the check."""


@dataclass(frozen=True)
class History:
    """A link's receipts, the latest first, and those of their files that are in the inbox."""

    receipts: Sequence[Receipt] = ()
    current: Sequence[Sent] = ()

    @property
    def state(self) -> str:
        return fingerprint([asdict(one) for one in self.receipts], [file.place for file in self.current])

    @property
    def standing(self) -> list[Receipt]:
        """The receipts that have a file in the inbox, and whose instructions therefore hold."""
        return [one for one in self.receipts if any(file in self.current for file in one.files)]

    @property
    def decided(self) -> list[Question]:
        """The answers that a new file starts with."""
        found = ((one, question) for one in self.receipts for question in one.instructions.decided)
        return keep_latest(question for one, question in found if question.by_staff or not one.withdrawn_at)

    def find(self, number: object) -> Receipt | None:
        return next((one for one in self.receipts if str(one.number) == str(number)), None)

    def list_replaced(self, receipt: Receipt) -> list[Sent]:
        return [file for one in self.receipts for file in one.files if file.place in receipt.replaced]

    def find_replacer(self, file: Sent) -> Receipt | None:
        """Find the receipt that took the file out of the inbox."""
        later = (one for one in self.receipts if file.place in one.replaced and not one.withdrawn_at)
        return None if file in self.current else next(later, None)

    def is_withdrawn(self, file: Sent) -> bool:
        """Tell whether it is out and nothing replaced it, be that the submitter's doing or the staff's."""
        return file not in self.current and self.find_replacer(file) is None

    def list_replaced_covers(self, name: str) -> set[Cover]:
        """List what no longer counts of the file that has this name in the inbox."""
        listed = (one for receipt in self.standing for one in receipt.instructions.replacements)
        return {one.cover for one in listed if one.file == name}

    def list_restorable(self, receipt: Receipt, folder: str) -> list[Sent]:
        """List the files that count again if the receipt is withdrawn: none, once part of it is itself replaced."""
        names = (f"{folder}/{file.place}" for file in receipt.files)
        if any(file not in self.current for file in receipt.files) or any(map(self.list_replaced_covers, names)):
            return []
        earlier = (file for one in self.receipts if not one.withdrawn_at for file in one.files)
        return [file for file in earlier if self.find_replacer(file) == receipt]


class Deliveries:
    def __init__(self, folder: DataFolder, invitation: Invitation) -> None:
        self._folder, self._invitation = folder, invitation
        self.inbox = folder.inbox / invitation.folder
        self._kept = folder.root / "portal" / "received" / invitation.id

    def read(self) -> History:
        """Read the receipts. The inbox decides what counts, so staff withdraw a file by taking it out."""
        receipts = sorted(map(self._read_receipt, self._kept.glob("*.json")), key=lambda receipt: -receipt.number)
        return History(receipts, [file for one in receipts for file in one.files if (self.inbox / file.place).exists()])

    def _read_receipt(self, path: Path) -> Receipt:
        try:
            fields = read_sealed(path)
        except Damaged as error:
            remedy = f"Restore it, or delete it and {self.inbox / path.stem} and ask for the files again."
            raise Damaged(f"{error} {remedy}") from None
        fields["files"] = [Sent(**one | {"covers": [Cover(*c) for c in one["covers"]]}) for one in fields["files"]]
        if "instructions" in fields:
            fields["instructions"] = Instructions.from_json(fields["instructions"])
        return Receipt(**fields)

    def find_next_number(self) -> int:
        return max((int(path.stem) for path in self._kept.glob("[0-9]*")), default=0) + 1

    def has_copy(self, file: Sent) -> bool:
        return holds(self._kept / file.place, file.sha256)

    def read_copy(self, file: Sent) -> bytes:
        if not self.has_copy(file):
            raise Refusal(404, "The copy of this file is no longer kept.", "Šī faila kopija vairs netiek glabāta.")
        return (self._kept / file.place).read_bytes()

    def hand_in(self, files: Mapping[str, bytes], parcel: Parcel, most_bytes: int) -> Receipt:
        with self._folder.lock("portal"):
            history = self._require(parcel.state)
            kept = sum(file.size for one in history.receipts for file in one.files if not history.is_withdrawn(file))
            if kept + sum(map(len, files.values())) > most_bytes:
                raise Refusal(*_FULL)
            number = self.find_next_number()
            sent = [
                Sent(number, name, len(content), hashlib.sha256(content).hexdigest(), parcel.covers[name])
                for name, content in files.items()
            ]
            replaced = [file.place for file in parcel.replaced]
            receipt = Receipt(number, stamp_time(), sent, replaced, parcel.instructions, parcel.has_errors)
            _write_files(self._kept / str(number), files)
            self._save(receipt)
            self._put_in(receipt, files)
            self._take_out(parcel.replaced)
        return receipt

    def withdraw(self, number: str, most_bytes: int) -> None:
        """Take the receipt's files out of the inbox, and put back those that it replaced."""
        with self._folder.lock("portal"):
            history = self.read()
            if (receipt := history.find(number)) is None or receipt not in history.standing:
                return
            restorable = [*filter(self.has_copy, history.list_restorable(receipt, self._invitation.folder))]
            self._take_out([file for file in receipt.files if file in history.current])
            for earlier in history.receipts:
                if files := {file.name: self.read_copy(file) for file in earlier.files if file in restorable}:
                    self._put_in(earlier, files)
            self._save(replace(receipt, withdrawn_at=stamp_time()))
            self._drop_old_copies(most_bytes)

    def amend(self, number: int, question: Question, state: str) -> None:
        """Keep an answer about files that are already handed in."""
        with self._folder.lock("portal"):
            if receipt := self._require(state).find(number):
                self._instruct(receipt, question)

    def overrule(self, question: Question) -> None:
        """Put the staff's decision in the place of the submitter's, in every receipt that has it."""
        with self._folder.lock("portal"):
            for receipt in self.read().receipts:
                if receipt.instructions.has_decided(question):
                    self._instruct(receipt, question)

    def _require(self, state: str) -> History:
        self._folder.require_inbox()
        if (history := self.read()).state != state:
            raise Refusal(*_CHANGED)
        return history

    def _instruct(self, receipt: Receipt, question: Question) -> None:
        self._save(receipt := replace(receipt, instructions=receipt.instructions.add_decision(question)))
        if (place := self.inbox / str(receipt.number)).is_dir():
            _write_files(place, files := receipt.instructions.write())
            for name in set(FILE_NAMES) - files.keys():
                remove(place / name)

    def _save(self, receipt: Receipt) -> None:
        """Store the receipt, and a copy of its instructions as the intake reads them."""
        _write_files(self._kept / str(receipt.number), receipt.instructions.write())
        write_sealed(self._kept / f"{receipt.number}.json", asdict(receipt))

    def _put_in(self, receipt: Receipt, files: Mapping[str, bytes]) -> None:
        """Put files into the inbox. A run sees all of a new receipt or none: its folder enters by one rename."""
        if (place := self.inbox / str(receipt.number)).is_dir():
            return _write_files(place, receipt.instructions.write() | dict(files))
        arriving = name_draft(self.inbox)
        try:
            _write_files(arriving, receipt.instructions.write() | dict(files))
            arriving.rename(place)
            flush_folder(self.inbox)
        finally:
            remove(arriving)

    def _take_out(self, files: Sequence[Sent]) -> None:
        for file in files:
            path = self.inbox / file.place
            path.unlink()
            if all(left.name in FILE_NAMES for left in path.parent.iterdir()):
                remove(path.parent)

    def _drop_old_copies(self, most_bytes: int) -> None:
        """Delete the oldest copies of withdrawn files past the cap, so that withdrawing cannot fill the disk."""
        history = self.read()
        for file in (file for one in history.receipts for file in one.files if history.is_withdrawn(file)):
            if (most_bytes := most_bytes - file.size) < 0:
                remove(self._kept / file.place)


def _write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        with replace_when_written(folder / name) as draft:
            draft.write_bytes(content)
