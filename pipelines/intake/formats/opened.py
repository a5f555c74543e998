"""What opening a file gives, whatever its format."""

import struct
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from pipelines.intake import limits
from pipelines.intake.formats.grid import Grid
from pipelines.intake.problems import Problem

_XML_FAULTS = (ParseError, ExpatError, LookupError, StopIteration)
DAMAGE = (*limits.ZIP_FAULTS, *_XML_FAULTS, AssertionError, struct.error, OverflowError)
"""What the libraries raise for a damaged file."""


@dataclass
class Opened:
    grids: list[Grid] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    readings: list[dict[str, Any]] = field(default_factory=list)

    @property
    def is_refused(self) -> bool:
        return any(found["severity"] == "error" for found in self.problems)
