"""Outlines in any coordinate system, as WKB in LKS-92 (EPSG:3059)."""

import re
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from pipelines.intake.contract import Unreadable
from pipelines.intake.problems import quoted

LKS92 = "EPSG:3059"
DEGREES = "EPSG:4326"
# West, south, east and north of Latvia, with a margin.
LATVIA = {LKS92: (290_000, 150_000, 790_000, 460_000), DEGREES: (20, 55, 29, 59)}
Shapes = NDArray[Any]

_SRID = re.compile(r"\s*SRID=(\d+);", re.IGNORECASE)
# A definition may name a file of further definitions, or a correction grid.
_NAMES_A_FILE = re.compile(r"init\s*=|grids|file", re.IGNORECASE)
_LAYER_REMEDY = (
    "Export it again with its coordinate system: a shapefile keeps that in the .prj file, and WKT after SRID=.",
    "Eksportējiet to no jauna kopā ar koordinātu sistēmu: SHP failam tā ir .prj failā, bet WKT tekstā aiz SRID=.",
)
_DRAWING_REMEDY = (
    "Move the drawing into LKS-92 metres, or add a text to it with its system's code, such as EPSG:25835.",
    "Pārnesiet rasējumu uz LKS-92 metriem vai pievienojiet tam tekstu ar sistēmas kodu, piemēram, EPSG:25835.",
)


class Unplaced(Unreadable):
    """The shape at `index` lies outside Latvia, and no coordinate system is stated."""

    def __init__(self, index: int, place: str, name: str = "", *, is_drawing: bool = False) -> None:
        self.index, self.place = index, place
        remedy, remedy_lv = _DRAWING_REMEDY if is_drawing else _LAYER_REMEDY
        super().__init__(
            f"No coordinate system is stated, and the feature {name}at {place} is not in Latvia in LKS-92 metres, "
            f"east first. {remedy}",
            f"Koordinātu sistēma nav norādīta, un objekts {name}punktā {place} neatrodas Latvijā LKS-92 metros "
            f"(vispirms austrumu koordināta). {remedy_lv}",
            code="coordinate_system_missing",
        )

    def of(self, name: object, *, is_drawing: bool = False) -> "Unplaced":
        return Unplaced(self.index, self.place, f"{name} ", is_drawing=is_drawing)


def _evident_crs(shapes: Shapes, candidates: tuple[str, ...]) -> str:
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    inside = {crs: ((points >= LATVIA[crs][:2]) & (points <= LATVIA[crs][2:])).all(axis=1) for crs in candidates}
    crs = max(candidates, key=lambda crs: inside[crs].sum())
    if inside[crs].all():
        return crs
    first = inside[crs].argmin()
    raise Unplaced(int(owners[first]), "({:.10g}; {:.10g})".format(*points[first]))


@lru_cache(maxsize=32)
def _transformer(crs: str) -> pyproj.Transformer | None:
    """None where the coordinates would move by under a millimetre, as between LKS-92's several definitions."""
    if _NAMES_A_FILE.search(crs):
        raise pyproj.exceptions.CRSError(crs)
    pyproj.network.set_network_enabled(False)  # A downloaded grid would make results differ between machines.
    transformer = pyproj.Transformer.from_crs(pyproj.CRS.from_user_input(crs), LKS92, always_xy=True)
    west, south, east, north = LATVIA[LKS92]
    corners = np.array([(west, east, 500_000), (south, north, 300_000)], dtype=float)
    return None if np.allclose(transformer.transform(*corners), corners, rtol=0, atol=1e-3) else transformer


def in_lks92(shapes: Shapes, crs: str | None, *, maybe_degrees: bool = False) -> Shapes:
    """Flat WKB, with None for an empty shape. With no `crs`, the coordinates' range must tell it."""
    crs = crs or _evident_crs(shapes, (LKS92, DEGREES) if maybe_degrees else (LKS92,))
    try:
        transformer = None if crs == LKS92 else _transformer(crs)
    except pyproj.exceptions.ProjError as error:
        raise Unreadable(
            f"The coordinate system {quoted(crs)} cannot be converted. Export the layer in LKS-92 (EPSG:3059).",
            f"Koordinātu sistēmu {quoted(crs)} nevar pārrēķināt. Eksportējiet slāni LKS-92 (EPSG:3059) sistēmā.",
            code="coordinate_system_unknown",
        ) from error
    misplaced = Unreadable(
        "The coordinates do not fit the stated coordinate system. Set the right one, and export the layer again.",
        "Koordinātas neatbilst norādītajai koordinātu sistēmai. Norādiet pareizo un eksportējiet slāni no jauna.",
        code="coordinates_misplaced",
    )

    def converted(points: Shapes) -> Shapes:
        points = np.column_stack(transformer.transform(*points.T)) if transformer else points
        if not np.isfinite(points).all():
            raise misplaced
        return points

    if transformer:
        shapes = shapely.transform(shapes, converted)
    else:
        converted(shapely.get_coordinates(shapes))
    wkb = shapely.to_wkb(shapes, output_dimension=2, byte_order=1)
    wkb[shapely.is_empty(shapes)] = None
    return wkb


def _each(parse: Any, values: Shapes, on_invalid: str = "fix") -> Shapes:
    with np.errstate(invalid="ignore"):
        try:
            return parse(values, on_invalid=on_invalid)
        except RuntimeError:  # One curved outline fails the whole array.
            if len(values) == 1:
                return np.array([None])
            return np.concatenate([_each(parse, half, on_invalid) for half in np.array_split(values, 2)])


def from_wkb(values: Shapes) -> Shapes:
    """Shapes, with None for what is no outline. A ring left open is closed."""
    return _each(shapely.from_wkb, values)


def from_wkt(texts: Shapes) -> tuple[Shapes, str | None]:
    """Shapes as `from_wkb` gives them, and the coordinate system if every text names the same `SRID=`."""
    marks = [_SRID.match(text) if text else None for text in texts]
    systems = {mark and f"EPSG:{mark[1]}" for mark, text in zip(marks, texts, strict=True) if text}
    bare = [text[mark.end() :] if mark else text for mark, text in zip(marks, texts, strict=True)]
    return _each(shapely.from_wkt, np.array(bare, dtype=object)), systems.pop() if len(systems) == 1 else None


def from_geojson(texts: Shapes) -> Shapes:
    return _each(shapely.from_geojson, texts, "ignore")
