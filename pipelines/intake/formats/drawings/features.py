"""What a drawing holds, whatever its format."""

import tempfile
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pyogrio import raw

from pipelines.intake.formats import shapes
from pipelines.intake.formats.drawings.names import stated_in


@dataclass
class Feature:
    name: str
    """Empty where it has none."""
    groups: tuple[str, ...]
    """Its folders from the outermost, or its layer and blocks."""
    attributes: dict[str, Any]
    shape: Any = None
    number: str = ""
    """Its handle in a DXF file, or its place among a KML file's placemarks."""

    @property
    def states_width(self) -> bool:
        return "width_m" in self.attributes or any(stated_in(name, "width_m") for name in (*self.groups, self.name))

    @property
    def label(self) -> str:
        """What messages call it."""
        return self.name or " ".join((*self.groups[:1], self.number))


@dataclass
class Drawing:
    crs: str | None = None
    title: str = ""
    attributes: dict[str, Any] = field(default_factory=dict)
    """They hold for every feature that has none of its own."""
    features: list[Feature] = field(default_factory=list)
    """One with no shape could not be drawn."""
    hidden: set[str] = field(default_factory=set)
    """The layers, folders and placemarks that are switched off."""
    unlinked: set[str] = field(default_factory=set)
    """The files in a KMZ to which nothing in it leads."""
    annotations: set[str] = field(default_factory=set)
    """The kinds of thing in it that cover no land."""


def parse_coordinate(text: str) -> float:
    if not abs(value := float(text)) < 1e100:
        raise ValueError(f"{text} is no coordinate")
    return value


def draw_shapes(copy: str, suffix: str, key_field: str) -> list[tuple[int, Any]]:
    """Draw the shapes in our own copy of a drawing, each with the number that the copy gives it in `key_field`."""
    with tempfile.TemporaryDirectory(prefix="lv-emissions-") as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        (path := Path(folder, f"copy.{suffix}")).write_text(copy, encoding="ascii")
        _, _, wkb, (numbers,) = raw.read(path, layer=0, columns=[key_field], force_2d=True)
    found = zip(numbers, shapes.from_wkb(wkb), strict=True)
    return [(int(key), shape) for key, shape in found if key and shape is not None and not shape.is_empty]
