"""A measured figure beside its baseline and its target."""

from dataclasses import dataclass

from pipelines.benchmark.processes import Timing

GB = 10**9
COLUMNS = ("work", "seconds", "baseline", "its seconds", "ratio", "peak GB", "target", "verdict")


@dataclass(frozen=True)
class Figure:
    work: str
    ours: Timing
    against: str = ""
    baseline: Timing | str = ""
    """Or why it could not be measured."""
    at_most: float | None = None
    """Times the baseline's time."""
    faster: float | None = None
    under_gb: float | None = None

    def _check_targets(self) -> dict[str, bool | None]:
        """Tell whether each holds; None where it could not be measured."""
        ratio = None if isinstance(self.baseline, str) else self.ours.seconds / self.baseline.seconds
        peak, found = self.ours.peak_bytes, {}
        if self.at_most:
            found[f"at most {self.at_most:g}×"] = None if ratio is None else ratio <= self.at_most
        if self.faster:
            found[f"{self.faster:g}× faster"] = None if ratio is None else 1 / ratio >= self.faster
        if self.under_gb:
            found[f"under {self.under_gb:g} GB"] = None if peak is None else peak < self.under_gb * GB
        return found

    @property
    def verdict(self) -> str:
        held = list(self._check_targets().values())
        if False in held:
            return "NOT MET"
        if isinstance(self.baseline, str) and self.baseline:
            return self.baseline
        if None in held:
            return "time met, memory not measured" if len(held) > 1 else "memory not measured"
        return "met" if held else ""

    def row(self) -> tuple[object, ...]:
        seconds, ratio = None, ""
        if not isinstance(self.baseline, str):
            seconds = self.baseline.seconds
            times = self.ours.seconds / seconds
            ratio = f"{1 / times:.1f}× faster" if self.faster else f"{times:.2f}×"
        peak = f"{self.ours.peak_bytes / GB:.2f}" if self.ours.peak_bytes else "not measured"
        targets = "; ".join(self._check_targets())
        return self.work, self.ours.seconds, self.against, seconds, ratio, peak, targets, self.verdict


@dataclass(frozen=True)
class Fact:
    """A target that holds or not, whatever the clock says."""

    work: str
    ours: Timing
    target: str
    holds: bool

    @property
    def verdict(self) -> str:
        return "met" if self.holds else "NOT MET"

    def row(self) -> tuple[object, ...]:
        return *Figure(self.work, self.ours).row()[:-2], self.target, self.verdict
