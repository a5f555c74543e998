"""The placemarks of a KML or KMZ file."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring

from pipelines.intake import limits
from pipelines.intake.formats import shapes
from pipelines.intake.formats.drawings.features import Drawing, Feature, draw_shapes, parse_coordinate
from pipelines.intake.formats.drawings.names import column_of, stated_in
from pipelines.intake.formats.markup import parse_html
from pipelines.intake.ignored import is_ignored

_MAIN = "doc.kml"
_SHAPES = ("Point", "LineString", "LinearRing", "Polygon", "MultiGeometry", "outerBoundaryIs", "innerBoundaryIs")
# “Turbine” in a description is more often its make than its name.
_DESCRIBED = ("project", "scenario", "radius_m", "width_m", "permanent", "land_use", "soil")
# ArcGIS uses this prefix without declaring it.
_SCHEMA_LOCATION = re.compile(rb'\sxsi:schemaLocation="[^"]*"')


def read(path: Path) -> Drawing:
    drawing = Drawing(shapes.DEGREES)
    copies: list[str] = []
    for element, feature in _Map(_unpack(path), drawing).find_features():
        copies.append(f"<Placemark><name>{len(copies)}</name>{_copy_shapes(element, feature)}</Placemark>")
        drawing.features.append(replace(feature, number=str(len(copies))))
    if copies:
        copy = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(copies)}</Document></kml>'
        for number, shape in draw_shapes(copy, "kml", "Name"):
            drawing.features[number].shape = shape
    return drawing


def _unpack(path: Path) -> dict[str, bytes]:
    """Return the KML documents by their names in lower case."""
    if limits.first_bytes(path, 4) not in limits.ZIP_MAGIC:
        return {_MAIN: path.read_bytes()}
    with limits.open_workbook(path, limits.TABLE_BYTES) as archive:
        names = (name for name in archive.namelist() if name.lower().endswith(".kml") and not is_ignored(name))
        return {name.lower().replace("\\", "/"): archive.read(name) for name in names}


def _get_tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _follow(link: Element, document: str) -> str:
    """Return the name of the packed document that a link in this one would lead to."""
    address = unquote(link.findtext("*/{*}href", "").strip()).lower().replace("\\", "/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(document), address))


class _Map:
    """What a viewer would show: the main document, and those packed with it that it links to."""

    def __init__(self, documents: dict[str, bytes], drawing: Drawing) -> None:
        self.documents, self.drawing = documents, drawing
        self.roots: dict[str, Element] = {}
        self.linked: set[str] = set()
        self.titles: dict[str, str] = {}
        """What a schema calls each of its fields."""
        self.elements = 0

    def find_features(self) -> Iterator[tuple[Element, Feature]]:
        """Yield placemarks, and links that lead outside. Each has the names and attributes of what it lies in."""
        if main := min(self.documents, key=lambda name: (name != _MAIN, name.count("/")), default=None):
            self.drawing.title = self._open(main).findtext("{*}Document/{*}name", "").strip()
            yield from self._walk(self._open(main), Feature("", (), {}), (main,))
            self.drawing.unlinked = self.documents.keys() - self.linked - {main}

    def _open(self, name: str) -> Element:
        if name not in self.roots:
            root = self.roots[name] = fromstring(_SCHEMA_LOCATION.sub(b"", self.documents[name].lstrip()))
            self.linked.update(_follow(link, name) for link in root.iterfind(".//{*}NetworkLink"))
            self.titles |= {one.get("name", ""): _read_title(one) for one in root.iterfind(".//{*}SimpleField")}
        return self.roots[name]

    def _walk(self, parent: Element, above: Feature, trail: tuple[str, ...]) -> Iterator[tuple[Element, Feature]]:
        for element in parent:
            self.elements += 1  # Links to links can make a small file stand for billions.
            limits.check_rows(self.elements, bulk=False)
            kind, name = _get_tag(element), element.findtext("{*}name", "").strip()
            if kind.endswith("Overlay"):
                self.drawing.annotations.add(kind)
            if kind not in ("Document", "Folder", "Placemark", "NetworkLink"):
                continue
            attributes = above.attributes | self._read_attributes(element)
            inside = Feature("", (*above.groups, name) if name else above.groups, attributes)
            target = _follow(element, trail[-1]) if kind == "NetworkLink" else None
            if element.findtext("{*}visibility", "").strip() in ("0", "false"):
                self.drawing.hidden.add(name or kind)
            elif target and target in self.documents and target not in trail:
                yield from self._walk(self._open(target), inside, (*trail, target))
            elif kind in ("Placemark", "NetworkLink"):
                yield element, Feature(name, above.groups, attributes)
            elif (kind, _get_tag(parent)) != ("Document", "kml"):
                yield from self._walk(element, inside, trail)
            elif len(trail) == 1:
                self.drawing.attributes |= attributes
                yield from self._walk(element, above, trail)
            else:  # A viewer shows a linked document under the link's name, which therefore comes last, and decides.
                groups = (*above.groups[:-1], *([name] if stated_in(name) else []), *above.groups[-1:])
                yield from self._walk(element, Feature("", tuple(dict.fromkeys(groups)), attributes), trail)

    def _read_attributes(self, element: Element) -> dict[str, str]:
        """Read its extended data, and our columns among the lines and table rows of its description."""
        pairs = _find_pairs(element.findtext("{*}description", ""))
        found = {label: value for label, value in pairs if column_of(label) in _DESCRIBED and not column_of(value)}
        fields = [
            (one, _read_title(one), one.findtext("{*}value")) for one in element.iterfind("{*}ExtendedData/{*}Data")
        ]
        for one in element.iterfind("{*}ExtendedData/{*}SchemaData/{*}SimpleData"):
            fields.append((one, self.titles.get(one.get("name", ""), ""), one.text))
        for one, title, value in fields:
            name = one.get("name", "")
            found[name if column_of(name) else title or name] = value or ""
        return {column_of(label) or label: value.strip() for label, value in found.items() if value.strip()}


def _read_title(field: Element) -> str:
    return re.sub(r"<[^<>]*>", "", field.findtext("{*}displayName", "")).strip(" :\n")


def _find_pairs(description: str) -> Iterator[tuple[str, str]]:
    """Yield each label with its value: the next cell, the cell under a header, or what follows it in its line."""
    page = parse_html(re.sub(r"(?i)</(b|strong)>", ":", description))
    rows = [{at: str(cell).strip(": ") for at, cell in row.cells.items()} for row in page.rows]
    if not re.search(r"(?i)<t[dh]\b", description):
        pieces = (piece.strip() for row in rows for piece in re.split(r"[\n;]", row[0]))
        lines = [re.split(r"\s*[:=][\s:=]*", piece, maxsplit=1) for piece in pieces]
        # A label that is alone in its line has its value in the next, unless that has a label of its own.
        for line, following in pairwise([*lines, [""]]):
            yield line[0], "".join(line[1:] or (following if len(following) == 1 else []))
        return
    for row, below in pairwise([*rows, {}]):
        is_wide = len(row) > 2 or column_of(row.get(1, "")) in _DESCRIBED
        if len(row) == 1 and (said := re.fullmatch(r"([^:=]+)[:=][\s:=]*(.*)", "".join(row.values()))):
            yield said[1].strip(), said[2]
        elif is_wide and not any(re.search(r"\d", cell) for cell in row.values()):
            yield from ((label, below.get(at, "")) for at, label in row.items())
        else:
            yield from ((label, row.get(at + 1, "")) for at, label in row.items())


def _copy_shapes(element: Element, feature: Feature) -> str:
    """Write the element's shapes again, with nothing but coordinates. GDAL would read a misprint in those as 0."""
    parts = []
    for child in element:
        if (kind := _get_tag(child)) in _SHAPES:
            inside = _copy_shapes(child, feature)
            if kind != "LinearRing" or _get_tag(element).endswith("BoundaryIs"):
                parts.append(f"<{kind}>{inside}</{kind}>")
            elif feature.states_width:
                parts.append(f"<LineString>{inside}</LineString>")
            else:
                parts.append(f"<Polygon><outerBoundaryIs><{kind}>{inside}</{kind}></outerBoundaryIs></Polygon>")
        elif kind == "coordinates":
            points = [point.split(",") for point in ",".join(map(str.strip, (child.text or "").split(","))).split()]
            if any(len(point) not in (2, 3) for point in points):
                raise ValueError("A point has two or three coordinates")
            parts.append(
                f"<{kind}>{' '.join(f'{parse_coordinate(x)},{parse_coordinate(y)}' for x, y, *_ in points)}</{kind}>"
            )
    return "".join(parts)
