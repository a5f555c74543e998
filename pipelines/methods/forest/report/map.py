"""A scenario's outlines as a map."""

from collections.abc import Iterator, Sequence

import shapely

from pipelines.methods.forest.report.scenarios import list_scenarios
from pipelines.methods.forest.tables.results import OUTLINES
from pipelines.reports.composer import Composer, grouped, where
from pipelines.reports.document import Block, Layer, Map, Ring
from pipelines.reports.reader import Row

# Detail finer than this share of the map's side cannot be seen, and would only make the files large.
_FINEST = 1 / 2000


def _read_geometries(rows: Sequence[Row]) -> Sequence[shapely.Geometry]:
    return shapely.from_wkt([row["wkt"] for row in rows])


def _simplify_polygons(rows: Sequence[Row], tolerance: float) -> list[list[Ring]]:
    parts = shapely.get_parts(shapely.get_parts(shapely.simplify(_read_geometries(rows), tolerance)))
    return [
        [[(round(x, 1), round(y, 1)) for x, y, *_ in ring.coords] for ring in (part.exterior, *part.interiors)]
        for part in parts
        if isinstance(part, shapely.Polygon) and not part.is_empty
    ]


def show_maps(c: Composer, project: str) -> Iterator[Block]:
    outlines = c.query([OUTLINES], "from forest_outlines where project = ? order by all", project)
    for scenario in list_scenarios(c, project):
        if rows := where(outlines, "scenario", scenario.name):
            yield _draw_map(c, f"{scenario.head} (LKS-92)", rows)


def _sort_into_layers(c: Composer, rows: Sequence[Row]) -> dict[str, list[Row]]:
    """Sort the outlines into layers, from the bottom up."""
    stands, footprints, cleared = (where(rows, "kind", kind) for kind in ("stand", "footprint", "cleared"))
    layers = {c.say("Forest stands", "Nogabali"): stands}
    if all(row.get("permanent") is None for row in footprints):
        layers[c.say("Footprints", "Apbūves kontūras")] = footprints
        return layers | {c.say("Cleared part of a stand", "Nogabala atmežojamā daļa"): cleared}
    taken = grouped([*cleared, *where(rows, "kind", "other_land")], lambda row: row["permanent"] is False)
    layers[c.say("Temporary land", "Uz laiku aizņemtā zeme")] = taken.get(True, [])
    return layers | {c.say("Permanent land", "Pastāvīgi aizņemtā zeme"): taken.get(False, [])}


def _draw_map(c: Composer, title: str, rows: Sequence[Row]) -> Map:
    west, south, east, north = shapely.total_bounds(_read_geometries(rows))
    tolerance = max(east - west, north - south) * _FINEST
    layers = [
        Layer(name, _simplify_polygons(found, tolerance)) for name, found in _sort_into_layers(c, rows).items() if found
    ]
    labels = []
    for turbine, parts in grouped(where(rows, "kind", "footprint"), lambda row: row["unit"]).items():
        point = _read_geometries([max(parts, key=lambda row: row["area_ha"])])[0].representative_point()
        if turbine and not point.is_empty:
            labels.append((turbine, point.x, point.y))
    return Map(title, [layer for layer in layers if layer.shapes], labels)
