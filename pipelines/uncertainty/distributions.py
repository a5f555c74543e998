"""Random values that keep a published value, its 95% range and its physical bounds."""

import hashlib
import math
import re
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
Z_95 = NormalDist().inv_cdf(0.975)
# Units of a part of a whole, by how they begin. The last is a share of nitrogen, such as kg NH3-N/kg TAN.
CEILINGS = {"%": 100.0, "fraction": 1.0, r"kg (\w+-)?N/kg (TA)?N\b": 1.0}


@dataclass(frozen=True)
class Spread:
    """Two half-normals that meet at `value`, the median. `lower` and `upper` are the 2.5th and 97.5th percentiles."""

    value: float
    lower: float
    upper: float
    unit: str = ""

    @property
    def bounds(self) -> tuple[float, float]:
        """A range on one side of zero stays there, and a share stays within its whole."""
        whole = next((top for start, top in CEILINGS.items() if re.match(start, self.unit)), math.inf)
        ceiling = 0.0 if self.upper <= 0 else whole if self.upper <= whole else math.inf
        return 0.0 if self.lower >= 0 else -math.inf, ceiling

    def at(self, scores: Values) -> Values:
        """The values at these standard normal scores."""
        floor, ceiling = self.bounds
        rise = _keep_within(scores.clip(min=0), self.upper - self.value, ceiling - self.upper)
        fall = _keep_within((-scores).clip(min=0), self.value - self.lower, self.lower - floor)
        return (self.value + rise - fall).clip(floor, ceiling)


def _keep_within(scores: Values, reach: float, room: float) -> Values:
    """Level off distances from the median past `reach`, the end of the range, within the `room` that is left."""
    distance = scores * (reach / Z_95)
    if math.isinf(room):
        return distance
    excess = (distance - reach).clip(min=0)
    return np.minimum(distance, reach) - (room * np.expm1(-excess / room) if room else 0)


def draw_normal_scores(seed: int, name: str, draws: int) -> Values:
    """Draw a stream that depends on the seed and the name alone. Draw 0 is the median, so it repeats the plain run."""
    stream = int.from_bytes(hashlib.sha256(name.encode()).digest())
    return np.concatenate([[0.0], np.random.default_rng([seed, stream]).standard_normal(draws)])
