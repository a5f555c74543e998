"""A scenario's outlines as a map."""

from collections.abc import Sequence

import shapely

from pipelines.reports.composer import Composer, grouped, where
from pipelines.reports.document import Layer, Map, Ring
from pipelines.reports.reader import Row
from pipelines.tables.model import Option

_LAYERS = (
    Option("stand", "Forest stands", "Nogabali"),
    Option("footprint", "Footprints", "Apbūves kontūras"),
    Option("cleared", "Cleared part of a stand", "Nogabala atmežojamā daļa"),
)
# Detail finer than this share of the map's side cannot be seen, and would only make the files large.
_FINEST = 1 / 2000


def _geometries(rows: Sequence[Row]) -> Sequence[shapely.Geometry]:
    return shapely.from_wkt([row["wkt"] for row in rows])


def _polygons(rows: Sequence[Row], tolerance: float) -> list[list[Ring]]:
    parts = shapely.get_parts(shapely.get_parts(shapely.simplify(_geometries(rows), tolerance)))
    return [
        [[(round(x, 1), round(y, 1)) for x, y, *_ in ring.coords] for ring in (part.exterior, *part.interiors)]
        for part in parts
        if isinstance(part, shapely.Polygon) and not part.is_empty
    ]


def outline_map(c: Composer, title: str, rows: Sequence[Row]) -> Map:
    west, south, east, north = shapely.total_bounds(_geometries(rows))
    tolerance = max(east - west, north - south) * _FINEST
    drawn = {c.label(layer): where(rows, "kind", layer.code) for layer in _LAYERS}
    layers = [Layer(name, _polygons(found, tolerance)) for name, found in drawn.items() if found]
    labels = []
    for turbine, parts in grouped(where(rows, "kind", "footprint"), lambda row: row["unit"]).items():
        point = _geometries([max(parts, key=lambda row: row["area_ha"])])[0].representative_point()
        if turbine and not point.is_empty:
            labels.append((turbine, point.x, point.y))
    return Map(title, [layer for layer in layers if layer.shapes], labels)
