"""How much the portal takes from anyone, and how it says no."""

import os
import time
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

MB = 10**6


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 20 * MB
    files: int = 20
    sending_seconds: float = 120
    reading_seconds: float = 60
    """Of a job's own CPU time."""
    memory_bytes: int = 2000 * MB
    unpacked_bytes: int = 500 * MB
    jobs: int = 60
    """Checks, forms and reports for one caller in `period_seconds`."""
    period_seconds: float = 600
    waiting_each: int = 24
    waiting: int = 96
    workers: int = min(8, max(2, os.cpu_count() or 1))
    draft_seconds: float = 1800
    drafts_bytes: int = 500 * MB
    kept_bytes: int = 500 * MB
    """All that one link has handed in and not withdrawn. As much again is kept of what it has withdrawn."""

    @property
    def clock_seconds(self) -> float:
        """How long a job may last on a machine that is busy with other work."""
        return 8 * self.reading_seconds


class Refusal(Exception):
    """Shown to the caller as a page, with this HTTP status."""

    def __init__(self, status: int, en: str, lv: str) -> None:
        super().__init__(status, en, lv)
        self.status, self.en, self.lv = status, en, lv


NOT_FOUND = (404, "There is no such page, or it is no longer kept.", "Šādas lapas nav, vai tā vairs netiek glabāta.")


class Turnstile:
    """Counts each caller's jobs: those begun lately, and those not yet ended."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._begun: dict[str, deque[float]] = defaultdict(deque)
        self._open: Counter[str] = Counter()

    @contextmanager
    def admit(self, caller: str) -> Iterator[None]:
        limits, begun, now = self._limits, self._begun[caller], time.monotonic()
        while begun and begun[0] < now - limits.period_seconds:
            begun.popleft()
        if len(begun) >= limits.jobs:
            minutes = int((begun[0] + limits.period_seconds - now) // 60) + 1
            raise Refusal(
                429,
                f"Too many requests in a short time. Try again in {minutes} min.",
                f"Pārāk daudz pieprasījumu īsā laikā. Mēģiniet vēlreiz pēc {minutes} min.",
            )
        if self._open[caller] >= limits.waiting_each or self._open.total() >= limits.waiting:
            raise Refusal(
                503, "The portal is busy. Try again in a minute.", "Portāls ir aizņemts. Mēģiniet vēlreiz pēc minūtes."
            )
        begun.append(now)
        self._open[caller] += 1
        try:
            yield
        finally:
            self._open[caller] -= 1
