"""Telling staff of a failed run, a new rejection or a low disk. Each is told once, and waits until it can be sent."""

import logging
import re
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from pipelines.resources.channels import CHANNELS, LoginRefused, Message, MessageRefused, NotSent, list_channels
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.disk import find_low_disk
from pipelines.resources.files import make_readable, read_sealed, write_sealed
from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)

RECORD = "notified.json"
MOST_LINES = 30
# Teams takes 28 KB, and a message to it holds its text three times.
MOST_CHARACTERS = 4_000
MOST_WAITING = 50
GIVE_UP_SECONDS = 7 * 24 * 3600
# After the first failure, the second and so on. The last is repeated.
PAUSE_SECONDS = (0, 60, 4 * 60, 16 * 60, 3600, 4 * 3600)
REFUSED_LOGIN_SECONDS = 3600


@dataclass
class _Pause:
    failures: int = 0
    until: float = 0

    def lengthen(self, at_least: float = 0) -> None:
        self.until = time.time() + max(PAUSE_SECONDS[min(self.failures, len(PAUSE_SECONDS) - 1)], at_least)
        self.failures += 1

    @property
    def is_over(self) -> bool:
        return not 0 < self.until - time.time() <= PAUSE_SECONDS[-1]  # Further off than that is a wrong clock.


@dataclass
class _Waiting:
    channel: str
    message: Message
    since: float
    pause: _Pause = field(default_factory=_Pause)


@dataclass
class _Record:
    """What staff have been told, and what waits."""

    failure: str | None = None
    """The first line of the one that was told."""
    rejections: list[str] = field(default_factory=list)
    disk_is_low: bool = False
    waiting: list[_Waiting] = field(default_factory=list)
    pauses: dict[str, _Pause] = field(default_factory=dict)
    """By channel."""


def _read_record(folder: DataFolder) -> _Record:
    try:
        fields: dict[str, Any] = read_sealed(folder.root / RECORD)
    except (FileNotFoundError, UserError):  # At worst, staff are told twice.
        return _Record()
    earlier = [_Waiting(channel, Message(*text), time.time()) for channel, *text in fields.pop("unsent", [])]
    fields["waiting"] = earlier + [
        _Waiting(one["channel"], Message(**one["message"]), one["since"], _Pause(**one["pause"]))
        for one in fields.get("waiting", [])
    ]
    fields["pauses"] = {channel: _Pause(**pause) for channel, pause in fields.get("pauses", {}).items()}
    return _Record(**fields)


def _list_due(record: _Record) -> list[_Waiting]:
    """List what may be tried now. A channel that only another process has set keeps its messages."""
    channels = [channel for channel in list_channels() if record.pauses.get(channel, _Pause()).is_over]
    return [one for one in record.waiting if one.channel in channels and one.pause.is_over]


def _give_up(record: _Record, one: _Waiting) -> None:
    record.waiting.remove(one)
    log.warning("The message to $%s is given up: %s\n%s", one.channel, one.message.subject, one.message.body)


def _send_due(record: _Record) -> None:
    """Send the oldest first. A channel that fails is left alone for its pause, however many messages wait."""
    failed = set()
    for one in _list_due(record):
        if one.channel in failed:
            continue
        try:
            CHANNELS[one.channel](one.message)
        except NotSent as error:
            log.warning("A message to $%s could not be sent, and waits. %s", one.channel, error)
            if isinstance(error, MessageRefused):
                one.pause.lengthen()
            else:
                failed.add(one.channel)
                pause = record.pauses.setdefault(one.channel, _Pause())
                pause.lengthen(REFUSED_LOGIN_SECONDS if isinstance(error, LoginRefused) else 0)
            if time.time() > one.since + GIVE_UP_SECONDS:
                _give_up(record, one)
        else:
            record.waiting.remove(one)
            record.pauses.pop(one.channel, None)


def _queue(record: _Record, folder: DataFolder, subject: str, body: str) -> None:
    for channel in list_channels():
        text = f"{_shorten(body)}\n\nData folder: {folder.root}"
        record.waiting.append(_Waiting(channel, Message(f"lv-emissions: {subject}", text), time.time()))
        if len(own := [one for one in record.waiting if one.channel == channel]) > MOST_WAITING:
            _give_up(record, own[0])


def _shorten(text: str) -> str:
    """Cut it to a size that every channel takes, and drop the login from any address in it, such as the broker's."""
    text = make_readable(re.sub(r"://\S*@", "://***@", text[: 2 * MOST_CHARACTERS]))
    return text if len(text) <= MOST_CHARACTERS else f"{text[:MOST_CHARACTERS]}\n... The run's log has the rest."


def _update(folder: DataFolder, change: Callable[[_Record], None]) -> None:
    """Change the record, and send what is due. It never raises: the folder may be the very thing that has failed."""
    is_recorded, record = False, _Record()
    try:
        with folder.lock("notify"):
            record = _read_record(folder)
            before = asdict(record)
            change(record)
            if _list_due(record) or asdict(record) != before:
                write_sealed(folder.root / RECORD, asdict(record))  # Before sending, so that a full disk repeats none.
                is_recorded = True
                _send_due(record)
                write_sealed(folder.root / RECORD, asdict(record))
    except OSError as error:
        if list_channels() and not is_recorded:
            log.warning("What staff have been told cannot be recorded in %s (%s).", folder.root, error)
            with suppress(OSError):
                record = _read_record(folder)
            record.waiting = []
            change(record)
            _send_due(record)


def tell_of_failure(folder: DataFolder, reason: str) -> None:
    """Tell staff that a run failed. Further tries that fail in the same way send nothing more."""

    def change(record: _Record) -> None:
        first_line = _shorten(reason).partition("\n")[0]  # The rest may name a temporary file.
        if list_channels() and record.failure != first_line:
            record.failure = first_line
            _queue(record, folder, "a run failed", reason)

    _update(folder, change)


def forget_failure(folder: DataFolder) -> None:
    """End a spell of failures, so that the next one is told."""

    def change(record: _Record) -> None:
        record.failure = None

    _update(folder, change)


def tell_of_release(folder: DataFolder, number: int, rejections: Sequence[str]) -> None:
    """Send one message for all the errors that are new, and one if the disk has run low. It ends any failure."""

    def change(record: _Record) -> None:
        record.failure = None
        if not list_channels():
            return
        known, record.rejections = set(record.rejections), list(rejections)
        if new := [line for line in rejections if line not in known]:
            more = [f"... and {len(new) - MOST_LINES} more, in the table `problems`."] * (len(new) > MOST_LINES)
            _queue(record, folder, f"release {number} leaves out rejected input", "\n".join(new[:MOST_LINES] + more))
        if (low := find_low_disk(folder)) and not record.disk_is_low:
            _queue(record, folder, "the disk is running low", f"{low.what[0]} {low.remedy[0]}")
        record.disk_is_low = low is not None

    _update(folder, change)


def tell_staff(folder: DataFolder, subject: str, body: str) -> None:
    """Send a message about something that happens only once."""
    _update(folder, lambda record: _queue(record, folder, subject, body))


def send_what_waits(folder: DataFolder) -> None:
    """Try again the messages whose pause is over."""
    _update(folder, lambda record: None)


def send_test_notice(folder: DataFolder) -> dict[str, NotSent | None]:
    """Send a message by each channel, and return what failed. A channel that works sends what waited for it too."""
    outcomes: dict[str, NotSent | None] = {}
    for channel in list_channels():
        try:
            CHANNELS[channel](Message("lv-emissions: a test", f"Notices reach you.\n\nData folder: {folder.root}"))
            outcomes[channel] = None
        except NotSent as error:
            outcomes[channel] = error

    def end_pauses(record: _Record) -> None:
        for one in record.waiting:
            if one.channel in outcomes and not outcomes[one.channel]:
                record.pauses.pop(one.channel, None)
                one.pause = _Pause()

    if (folder.root / RECORD).exists():
        _update(folder, end_pauses)
    return outcomes
