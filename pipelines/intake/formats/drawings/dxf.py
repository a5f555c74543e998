"""The features of a DXF drawing, with each block taken apart and put where it is inserted."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from pipelines.intake import limits
from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.decoding import decoded
from pipelines.intake.formats.drawings import names
from pipelines.intake.formats.drawings.dxf_records import Document, Record, count_copies, write_numbers
from pipelines.intake.formats.drawings.features import Drawing, Feature, draw_shapes

_DRAWN = ("POINT", "LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "HATCH", "SOLID")
_ANNOTATION = re.compile(r"M?TEXT|ATTDEF|.*DIMENSION|.*LEADER|VIEWPORT|IMAGE|WIPEOUT|ACAD_TABLE|XLINE|RAY|OLE2FRAME")
_EXTERNAL = 4 | 8
_ORIGIN = Record("POINT", [(10, "0"), (20, "0")])
_LABEL_METRES = 100
# One turbine's symbol has its centres by the insertion point, and nothing beyond its blades.
_SYMBOL_CENTRE_METRES, _SYMBOL_METRES = 30, 250
# No works are as narrow as the first. A closed line is a ring road only from the second.
_PEN_METRES, _RING_ROAD_METRES = 0.5, 2

Matrix = NDArray[np.float64]


class _Placed(NamedTuple):
    """An entity, with what takes its coordinates to the drawing's."""

    record: Record
    feature: Feature
    matrix: Matrix

    @property
    def scale(self) -> float:
        return math.sqrt(abs(np.linalg.det(self.matrix)))

    def move(self, points: Matrix) -> Matrix:
        return points @ self.matrix[:2, :2].T + self.matrix[:2, 2]

    def locate(self) -> Matrix:
        """Return where its first point lies in the drawing."""
        side = -1 if self.record.kind == "CIRCLE" and self.record.number(230, 1) < 0 else 1
        return self.move(np.array([side * self.record.number(10), self.record.number(20)]))


def read(path: Path) -> Drawing:
    data = path.read_bytes()
    if data.startswith((b"AutoCAD Binary", b"AC10")):
        raise Unreadable(
            "DWG and binary DXF drawings are not read. Save the drawing as an ordinary (ASCII) DXF file.",
            "DWG un bināri DXF rasējumi netiek lasīti. Saglabājiet rasējumu kā parastu (ASCII) DXF failu.",
            code="drawing_is_binary",
        )
    document, drawing = Document(decoded(data)[0]), Drawing()
    if path.suffix == ".dxf" and (stated := path.with_suffix(".prj")).exists():
        drawing.crs = decoded(stated.read_bytes())[0]
    limits.check_rows(sum(map(document.weigh, document.entities)) // 20, bulk=False)
    placed: list[_Placed] = []
    labels: dict[tuple[float, ...], str] = {}
    for number, record in enumerate(document.entities, 1):
        top = Feature("", ("0",), {}, number=record.get(5, str(number)))
        for one in _take_apart(_Placed(record, top, np.identity(3)), document, drawing):
            if not _is_annotation(one.record):
                placed.append(one)
                continue
            drawing.annotations.add(one.record.kind)
            if one.record.kind in ("TEXT", "MTEXT") and names.TURBINE_LABEL.fullmatch(one.record.text):
                labels[tuple(one.locate())] = one.record.text
            elif one.record is record and record.kind in ("TEXT", "MTEXT"):
                _read_note(record.text, drawing)
    drawing.features = _draw(placed)
    _name_points(drawing.features, labels)
    return drawing


def _is_annotation(record: Record) -> bool:
    return record.get(67) == "1" or bool(_ANNOTATION.fullmatch(record.kind))  # 67 marks the printed sheet's frame.


def _read_note(text: str, drawing: Drawing) -> None:
    """Take the whole drawing's project or coordinate system from a text that gives it."""
    for line in text.splitlines():
        label, _, value = line.partition(":")
        if (name := names.column_of(label)) == "project" and value.strip():
            drawing.attributes.setdefault(name, value.strip())
        drawing.crs = drawing.crs or names.stated_crs(line)


def _take_apart(entity: _Placed, document: Document, drawing: Drawing) -> Iterator[_Placed]:
    """Yield what is seen of an entity, whose feature is still that of the insert that holds it."""
    record, feature = entity.record, _describe(entity.record, entity.feature)
    layer, block = feature.groups[0], document.find_block(record)
    # Switching a layer off hides only what is on it, but freezing it hides all of its inserts' parts too.
    is_off = layer.lower() in document.off
    if layer.lower() in document.frozen or record.get(60) == "1" or (is_off and not block):
        drawing.hidden.add(layer)
    elif record.kind != "INSERT" or _is_annotation(record):
        yield entity._replace(feature=feature)
    elif (block.has_flag(_EXTERNAL) if block else not _is_symbol(feature)) or record.number(210) or record.number(220):
        yield entity._replace(feature=replace(feature, name=record.get(2)))
    else:
        block = block or Record("BLOCK")
        base = _shift(-block.number(10), -block.number(20))
        for matrix in _find_insertions(record, entity.matrix):
            inside = (_Placed(part, feature, matrix @ base) for part in block.parts)
            parts = [one for part in inside for one in _take_apart(part, document, drawing)]
            mark = _Placed(_ORIGIN, feature, matrix)
            if _is_symbol(feature) and _fits_one_turbine([one for one in parts if not _is_own_works(one, layer)], mark):
                parts = [mark] * (not is_off) + [one for one in parts if _is_own_works(one, layer)]
                drawing.hidden |= {layer} if is_off else set()
            yield from parts


def _describe(record: Record, insert: Feature) -> Feature:
    """Give the entity its layer, blocks and attributes. Only what is on layer 0 takes the layer of its insert."""
    tags = {part.get(2): part.text for part in record.parts if part.kind == "ATTRIB" and part.text}
    attributes = insert.attributes | {names.column_of(tag) or tag: value for tag, value in tags.items()}
    layer = insert.groups[0] if record.get(8, "0") == "0" else record.get(8)
    groups = (layer, *insert.groups[1:], *([record.get(2)] if record.kind == "INSERT" else []))
    label = next((value for value in tags.values() if names.TURBINE_LABEL.fullmatch(value)), insert.name)
    return Feature(label, groups, attributes, number=insert.number)


def _shift(east: float, north: float) -> Matrix:
    return np.array([[1, 0, east], [0, 1, north], [0, 0, 1]])


def _find_insertions(insert: Record, outer: Matrix) -> Iterator[Matrix]:
    """Yield the placing of each copy of an insert's block: scaled, set in its row and column, turned and moved."""
    angle = math.radians(insert.number(50))
    cos, sin = math.cos(angle), math.sin(angle)
    side = np.diag([math.copysign(1, insert.number(230, 1)), 1, 1])  # Seen from below, as mirroring leaves it.
    frame = outer @ side @ _shift(insert.number(10), insert.number(20)) @ [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]
    scale = np.diag([insert.number(41, 1), insert.number(42, 1), 1])
    for column, row in product(range(count_copies(insert, 70)), range(count_copies(insert, 71))):
        yield frame @ _shift(column * insert.number(44), row * insert.number(45)) @ scale


def _is_symbol(feature: Feature) -> bool:
    """Tell whether the names make a block or a circle a turbine's place, and no outline."""
    has_radius = "radius_m" in feature.attributes or any(names.stated_in(one, "radius_m") for one in feature.groups)
    return has_radius or names.is_turbine(feature.groups)


def _is_own_works(part: _Placed, insert_layer: str) -> bool:
    """Tell whether a part of a turbine's block is other works on a layer of their own, as its crane pad may be."""
    own = part.feature.groups[:1]
    return own != (insert_layer,) and bool(names.is_works(own)) and not names.is_turbine(own)


def _fits_one_turbine(parts: list[_Placed], mark: _Placed) -> bool:
    return all(
        math.dist(part.locate(), mark.locate())
        <= (_SYMBOL_CENTRE_METRES if part.record.kind in ("POINT", "CIRCLE") else _SYMBOL_METRES)
        for part in parts
        # The first point of these two is only an elevation.
        if part.record.kind not in ("POLYLINE", "HATCH") and not _is_annotation(part.record)
    )


def _draw(placed: list[_Placed]) -> list[Feature]:
    """Give each entity its shapes. GDAL draws a block's entity once, however often it is inserted."""
    records = list(dict.fromkeys(one.record for one in placed if one.record.kind in _DRAWN))
    shapes: dict[Record, list[Any]] = defaultdict(list)
    for number, shape in draw_shapes(write_numbers(records), "dxf", "EntityHandle") if records else ():
        shapes[records[number]] += list(shapely.get_parts(shapely.get_parts(shape)))
    features = [_shape(one, shapely.transform(part, one.move)) for one in placed for part in shapes[one.record]]
    undrawn = (one.feature for one in placed if not shapes[one.record])
    return features + [replace(one, name=one.name or "".join(one.groups[1:][-1:])) for one in undrawn]


def _shape(entity: _Placed, shape: Any) -> Feature:
    """Read a turbine's circle as its centre, and a closed line as an outline unless it is as wide as a ring road."""
    record, feature = entity.record, entity.feature
    if record.kind == "CIRCLE" and _is_symbol(feature):
        radius = {"radius_m": record.number(40) * entity.scale}
        for name in feature.groups:
            radius |= names.stated_in(name, "radius_m")
        return replace(feature, attributes=radius | feature.attributes, shape=shapely.Point(entity.locate()))
    is_ring = shape.geom_type == "LineString" and len(shape.coords) > 3
    is_ring = is_ring and math.dist(shape.coords[0], shape.coords[-1]) < 0.001
    given = (pair for one in (record, *record.parts) for pair in one.values if "POLYLINE" in record.kind)
    width = max((float(value) for code, value in given if code in (40, 41, 43)), default=0) * entity.scale
    if not feature.states_width:
        if is_ring and (width < _RING_ROAD_METRES or names.is_site(feature.groups)):
            return replace(feature, shape=shapely.Polygon(shape.coords))
        if width > _PEN_METRES:
            return replace(feature, attributes=feature.attributes | {"width_m": width}, shape=shape)
    return replace(feature, shape=shape)


def _name_points(features: list[Feature], labels: dict[tuple[float, ...], str]) -> None:
    """Give a point the turbine label beside it. Points in one place, such as a base and a pad, are one turbine."""
    near, texts = shapely.STRtree([shapely.Point(place) for place in labels]), list(labels.values())
    firsts: dict[tuple[int, int], Feature] = {}
    numbered: dict[str, int] = defaultdict(int)
    for feature in features:
        if feature.shape is not None and feature.shape.geom_type == "Point":
            beside = (texts[at] for at in near.query_nearest(feature.shape, _LABEL_METRES))
            first = firsts.setdefault((round(feature.shape.x), round(feature.shape.y)), feature)
            feature.name = feature.name or next(beside, "") if first is feature else first.label
            # The turbines of one insert have its handle in common.
            numbered[feature.number] += first is feature
            feature.number += f"/{numbered[feature.number]}" if numbered[feature.number] > 1 else ""
