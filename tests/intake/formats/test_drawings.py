"""Layouts as designers have them. The coordinates are illustrative."""

import math

import numpy as np
import polars as pl
import pyproj
import pytest
import shapely
from pyogrio import raw

from pipelines.intake.formats.drawings import features, names
from pipelines.intake.formats.opening import open_file
from tests.intake.register_samples import expanded, layer_files, zipped
from tests.support import run

# 24° E, 57° N is 500 000 m east and 317 385.9 m north: see test_the_central_meridian_is_at_500_km.
POINT = "<Point><coordinates>24, 57,0</coordinates></Point>"
LINE = "<LineString><coordinates>24,57 24,57.01</coordinates></LineString>"
RING = "<LinearRing><coordinates>24,57 24.01,57 24,57.01 24,57</coordinates></LinearRing>"
POLYGON = f"<Polygon><outerBoundaryIs>{RING}</outerBoundaryIs></Polygon>"
X, Y = 560_000, 300_000


def tag(kind, name, *inside):
    return f"<{kind}><name>{name}</name>{''.join(inside)}</{kind}>"


def kml(*inside):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">{tag("Document", "doc.kml", *inside)}</kml>'


def data(**values):
    listed = (f'<Data name="{name}"><value>{value}</value></Data>' for name, value in values.items())
    return f"<ExtendedData>{''.join(listed)}</ExtendedData>"


def dxf(*entities, blocks=(), tables=()):
    sections = {"TABLES": tables, "BLOCKS": blocks, "ENTITIES": sum(entities, ())}
    values = [one for name, body in sections.items() for one in (0, "SECTION", 2, name, *body, 0, "ENDSEC")]
    return "".join(f"{value}\r\n" for value in (*values, 0, "EOF"))


def at(kind, layer, *more, x=X, y=Y):
    return (0, kind, 8, layer, 10, x, 20, y, *more)


def polyline(layer, *more, corners=((0, 0), (100, 0), (100, 50), (0, 50)), x=X, y=Y):
    points = (one for east, north in corners for one in (10, x + east, 20, y + north))
    return (0, "LWPOLYLINE", 8, layer, 90, len(corners), *more, *points)


def opened(folder, files):
    (file,), _ = expanded(folder, files)
    return open_file(file)


def table(found, *columns):
    rows = []
    for grid in found.grids:
        header, *lines = (row.cells for row in grid.rows)
        rows += [{header[place]: cell for place, cell in line.items()} for line in lines]
    return [tuple(shapely.from_wkb(row[one]) if one == "geometry" else row.get(one) for one in columns) for row in rows]


def said(found):
    return [(one["severity"], one["question"], one["entity"], one["message"]) for one in found.problems]


@pytest.mark.parametrize("name", ["Vējš.kml", "Vējš turbīnas.KMZ"])
def test_a_kml_layout_speaks_through_its_folders_and_attributes(tmp_path, name):
    schema = '<ExtendedData><SchemaData><SimpleData name="Rādiuss">40</SimpleData></SchemaData></ExtendedData>'
    described = "<description><![CDATA[<table><tr><td>width_m</td><td>4.5</td></tr></table>]]></description>"
    layout = kml(
        tag("Folder", "A variants", tag("Folder", "Turbīnas R=50", tag("Placemark", "T1", POINT))),
        tag("Folder", "Alternatīva B", tag("Placemark", "T1", schema, POINT)),
        tag("Folder", "Ceļi platums 6 pagaidu", tag("Placemark", "R1", described, LINE)),
    )
    found = opened(tmp_path, {name: zipped({"doc.kml": layout}) if name.endswith("Z") else layout})
    assert said(found) == []
    assert table(found, "project", "scenario", "feature", "radius_m", "width_m", "permanent") == [
        ("Vējš", "A", "T1", 50, None, None),
        ("Vējš", "B", "T1", "40", None, None),
        ("Vējš", "A", "R1", None, "4.5", False),
        ("Vējš", "B", "R1", None, "4.5", False),
    ]
    (point,), _, (road,), _ = table(found, "geometry")
    assert (point.x, point.y, road.length) == pytest.approx((500_000, 317_385.9, 1113.2), abs=0.5)
    assert ("Turbīnas R=50", "footprints.radius_m: 50") in [(one["text"], one["read_as"]) for one in found.readings]


def test_what_a_kml_file_leaves_in_doubt_is_said(tmp_path):
    layout = kml(
        data(project="Park"),
        tag("Placemark", "Site", POLYGON),
        tag("Folder", "Old", "<visibility>0</visibility>", tag("Placemark", "T9", POINT)),
        tag("Placemark", "T1", POINT),
        tag("Placemark", "T1", POINT.replace("57", "57.1")),
        tag("NetworkLink", "Roads", "<Link><href>roads.kml</href></Link>"),
    )
    found = opened(tmp_path, {"a.kml": layout})
    assert table(found, "feature") == [("Site",), ("T1",), ("T1",)]
    quotes = [(question, entity, message.split('"')[1]) for _, question, entity, message in said(found)]
    assert quotes == [(False, "Park", "Old"), (True, "Park", "Roads"), (True, "Park", "Site"), (True, "Park", "T1")]


def test_a_dxf_layout_speaks_through_its_layers_widths_and_blocks(tmp_path):
    symbol = (0, "BLOCK", 2, "WTG", *at("CIRCLE", 0, 40, 3, x=0, y=0), 0, "ENDBLK")
    pad = (0, "BLOCK", 2, "Crane pad", *polyline(0, 70, 1, x=0, y=0), 0, "ENDBLK")
    attributes = (*at("ATTRIB", 0, 2, "NR", 1, "VES 3"), *at("ATTRIB", 0, 2, "RADIUS", 1, 45), 0, "SEQEND")
    drawing = dxf(
        at("POINT", "Turbīnas rādiuss 50"),
        at("TEXT", "Uzraksti", 1, "T1", x=X + 20),
        at("CIRCLE", "Turbines", 40, 30, 5, "2F", x=X + 500),
        at("INSERT", "A", 66, 1, 2, "WTG", x=X + 900) + attributes,
        at("INSERT", "Pagaidu", 2, "Crane pad", 50, 90, 5, "30"),
        polyline("Ceļi", 43, 6, 5, "31"),
        polyline("Ring road width 5,5", 70, 1, 5, "32"),
        at("CIRCLE", "Substation", 40, 10, 5, "33"),
        at("DIMENSION", "Izmēri"),
        at("MTEXT", "Rāmis", 67, 1, 1, r"{\fArial;Projekts: V\U+0113jš}\PMērogs 1:500"),
        blocks=symbol + pad,
    )
    found = opened(tmp_path, {"a.dxf": drawing.encode("cp1257")})
    assert said(found) == []
    rows = table(found, "feature", "radius_m", "width_m", "permanent", "geometry")
    assert [(*row[:4], row[4].geom_type, round(row[4].area)) for row in rows] == [
        ("T1", 50, None, None, "Point", 0),
        ("Turbines 2F", 30, None, None, "Point", 0),
        ("VES 3", "45", None, None, "Point", 0),
        ("Pagaidu 30", None, None, False, "Polygon", 5000),
        ("Ceļi 31", None, 6, None, "LineString", 0),
        ("Ring road width 5,5 32", None, 5.5, None, "LineString", 0),
        ("Substation 33", None, None, None, "Polygon", round(math.pi * 100)),
    ]
    assert [row[4].x for row in rows[:3]] == pytest.approx([X, X + 500, X + 900])
    assert rows[3][4].bounds == pytest.approx((X - 50, Y, X, Y + 100))
    assert set(table(found, "project")) == {("Vējš",)}


def test_what_a_dxf_file_leaves_in_doubt_is_said(tmp_path):
    drawing = dxf(
        polyline("Roads", 43, 6),
        polyline("Turbine buffer", 70, 1),
        polyline("Old", 70, 1),
        at("REGION", "Pads", 5, "A1"),
        at("INSERT", "Pads", 2, "Site"),
        blocks=(0, "BLOCK", 2, "Site", *polyline(0, 70, 1, x=0, y=0), *at("REGION", 0), 0, "ENDBLK"),
        tables=(0, "LAYER", 2, "OLD", 70, 0, 62, -7),
    )
    quotes = [
        (question, message.split('"')[1]) for _, question, _, message in said(opened(tmp_path, {"a.dxf": drawing}))
    ]
    assert quotes == [(False, "Old"), (True, "Pads A1"), (True, "Turbine buffer")]
    assert '"Pads A1", "Site"' in said(opened(tmp_path, {"a.dxf": drawing}))[1][3]


@pytest.mark.parametrize("way", ["text", "name", "prj"])
def test_a_dxf_may_state_another_coordinate_system(tmp_path, way):
    x, y = pyproj.Transformer.from_crs(3059, 25835, always_xy=True).transform(X, Y)
    drawing = dxf(at("POINT", "WTG", x=x, y=y), at("TEXT", 0, 1, "EPSG:25835" if way == "text" else "x"))
    files = {"Park EPSG25835.dxf" if way == "name" else "Park.dxf": drawing}
    files |= {"Park.prj": pyproj.CRS(25835).to_wkt("WKT1_ESRI")} if way == "prj" else {}
    ((project, point),) = table(opened(tmp_path, files), "project", "geometry")
    assert (project, point.x, point.y) == ("Park", pytest.approx(X, abs=0.01), pytest.approx(Y, abs=0.01))


def test_a_layout_with_no_coordinate_system_names_its_feature_and_holds_back_its_project(tmp_path):
    drawing = dxf(at("POINT", "WTG", 5, "A1"), at("POINT", "WTG", 5, "A2", x=120, y=45.5))
    ((severity, _, entity, message),) = said(opened(tmp_path, {"Park.dxf": drawing}))
    assert (severity, entity) == ("error", "Park") and '"WTG A2" at (120; 45.5)' in message and "EPSG:" in message
    frame, outlines = pl.DataFrame({"Projekts": ["Park"]}), np.array([shapely.box(1, 2, 3, 4)])
    ((_, _, entity, message),) = said(
        opened(tmp_path, layer_files(tmp_path, "a.shp", frame=frame, crs=None, outlines=outlines))
    )
    assert entity == "Park" and "feature 1 at (3; 2)" in message and ".prj" in message


def block(name, *parts, more=()):
    return (0, "BLOCK", 2, name, *more, *sum(parts, ()), 0, "ENDBLK")


def test_in_a_block_only_layer_0_takes_the_inserts_layer(tmp_path):
    parts = [polyline(layer, 70, 1, x=0, y=0) for layer in (0, "Roads temporary", "Old")]
    off = (0, "LAYER", 2, "Old", 62, -7)
    drawing = dxf(at("INSERT", "Pads permanent", 2, "B"), blocks=block("B", *parts), tables=off)
    found = opened(tmp_path, {"a.dxf": drawing})
    assert (table(found, "permanent"), [one["code"] for one in found.problems]) == (
        [(True,), (False,)],
        ["drawing_part_switched_off"],
    )
    for flags, seen in (((62, -7), [(False,)]), ((70, 1), [])):
        tables = (*off, 0, "LAYER", 2, "Pads", *flags)
        drawing = dxf(at("INSERT", "Pads", 2, "B"), blocks=block("B", *parts), tables=tables)
        assert table(opened(tmp_path, {"a.dxf": drawing}), "permanent") == seen


@pytest.mark.parametrize("mark", [("POINT", 0), ("CIRCLE", 0, 40, 3), ("INSERT", 0, 2, "WTG")])
def test_a_block_of_three_turbines_gives_three(tmp_path, mark):
    row = block("Row", *(at(*mark, x=100 + 400 * n, y=0) for n in range(3)), more=(10, 100, 20, 0))
    symbol = block("WTG", at("CIRCLE", 0, 40, 3, x=0, y=0), at("LINE", "Blades", 11, 70, 21, 0, x=0, y=0))
    found = opened(tmp_path, {"a.dxf": dxf(at("INSERT", "Turbines R=50", 2, "Row", 50, 90), blocks=row + symbol)})
    rows = table(found, "feature", "radius_m", "geometry")
    assert [(radius, round(point.x), round(point.y)) for _, radius, point in rows] == [
        (50, X, Y + 400 * n) for n in range(3)
    ]
    assert (len({name for name, *_ in rows}), said(found)) == (3, [])


def test_an_insert_is_scaled_repeated_and_mirrored(tmp_path):
    pad = block("P", polyline(0, 70, 1, x=0, y=0))
    repeated = at("INSERT", "Pads", 2, "P", 41, 2, 42, 3, 70, 2, 44, 500)
    drawing = dxf(repeated, at("INSERT", "Pads", 2, "P", 230, -1, x=-X), blocks=pad)
    assert [shape.bounds for (shape,) in table(opened(tmp_path, {"a.dxf": drawing}), "geometry")] == [
        (X, Y, X + 200, Y + 150),
        (X + 500, Y, X + 700, Y + 150),
        (X - 100, Y, X, Y + 50),
    ]


def test_an_external_reference_is_a_question_and_no_turbine(tmp_path):
    reference = block("Neighbours", more=(70, 4, 1, "other.dwg"))
    drawing = dxf(at("POINT", "WTG"), at("INSERT", "WTG", 2, "Neighbours", x=X + 900), blocks=reference)
    found = opened(tmp_path, {"a.dxf": drawing})
    ((_, question, _, message),) = said(found)
    assert len(table(found, "feature")) == 1 and question and '"Neighbours"' in message


@pytest.mark.parametrize(
    ("layer", "closed", "pen", "area", "width"),
    [("Works", 1, 0.3, 5000, None), ("Pads", 1, 3, 5000, None), ("Roads", 1, 6, 0, 6), ("Roads", 0, 0.3, 0, None)],
)
def test_a_pens_width_is_not_that_of_the_works(tmp_path, layer, closed, pen, area, width):
    found = opened(tmp_path, {"a.dxf": dxf(polyline(layer, 70, closed, 43, pen))})
    assert [(shape.area, given) for shape, given in table(found, "geometry", "width_m")] == [(area, width)]


@pytest.mark.parametrize(
    "text", [r"\LProject: Big\~Park\l\P1:500", r"{\C1;\OProject:} \H2x;Big Park", "%%uProject: Big Park"]
)
def test_the_codes_that_style_a_text_are_no_part_of_a_name(tmp_path, text):
    found = opened(tmp_path, {"a.dxf": dxf(at("POINT", "WTG"), at("MTEXT", 0, 1, text))})
    assert table(found, "project") == [("Big Park",)]


def test_a_kmz_is_its_main_document_and_what_that_links_to(tmp_path):
    def link(name, to, *more):
        return tag("NetworkLink", name, *more, f"<Link><href>{to}</href></Link>")

    turbine = kml(tag("Placemark", "T1", POINT))
    off = link("Off", "off.kml", "<visibility>0</visibility>")
    members = {
        "old.kml": turbine,
        "doc.kml": kml(link("Variant A", "files/a%201.kml"), link("Variant B", "./files/b.kml"), off),
        "files/a 1.kml": turbine.replace("doc.kml", "Variant C radius 40"),
        "files/b.kml": kml(link("Variant B R=30", "../files/a 1.kml"), link("Loop", "b.kml")),
        "off.kml": turbine,
        "__MACOSX/._doc.kml": b"\0\5\x16\7",
    }
    found = opened(tmp_path, {"a.kmz": zipped(members)})
    assert table(found, "scenario", "radius_m") == [("A", 40), ("B", 30)]
    assert [message.split('"')[1] for *_, message in said(found)] == ["Off", "old.kml", "Loop"]


@pytest.mark.parametrize(
    "description",
    [
        "<table><tr><td>Scenario</td><td></td></tr><tr><td>Make</td><td>V150</td></tr><tr><td>Radius</td><td>40</td>",
        "<table><tr><th>Make<th>Scenario<th>Radius<tr><td>V150<td><td>40</table>",
        "<table><tr><td><table><tr><td><b>Radius:</b></td><td>40</td></tr></table></td></tr></table>",
        "Scenario:<br>Make: V150<br><b>Radius</b> 40",
        "Project near Talsi; radius=40",
    ],
)
def test_an_empty_cell_in_a_description_shifts_nothing(tmp_path, description):
    layout = kml(tag("Placemark", "T1", f"<description><![CDATA[{description}]]></description>", POINT))
    assert table(opened(tmp_path, {"a.kml": layout}), "project", "scenario", "radius_m") == [("a", None, "40")]


def test_a_field_is_known_by_its_display_name_and_a_bare_ring_is_an_outline(tmp_path):
    schema = '<Schema><SimpleField name="f2"><displayName>&lt;b>Scenario&lt;/b></displayName></SimpleField></Schema>'
    fields = '<Data name="f1"><displayName>Permanent</displayName><value>no</value></Data>'
    fields += '<SchemaData><SimpleData name="f2">B</SimpleData></SchemaData>'
    layout = kml(schema, tag("Placemark", "Pad", f"<ExtendedData>{fields}</ExtendedData>", RING))
    ((permanent, scenario, shape),) = table(opened(tmp_path, {"a.kml": layout}), "permanent", "scenario", "geometry")
    assert (permanent, scenario, shape.geom_type) == ("no", "B", "Polygon")


def nested(depth):
    inserts = (at("INSERT", 0, 2, level + 1, 70, 100, 71, 100, 44, 1, 45, 1) for level in range(depth))
    return sum(((0, "BLOCK", 2, level, *one, 0, "ENDBLK") for level, one in enumerate(inserts)), ())


@pytest.mark.parametrize(
    ("name", "content", "remedy"),
    [
        ("Park.kml", kml(tag("Placemark", "T1", POINT))[:-9], "damaged"),
        ("Park.kml", kml(tag("Placemark", "T1", POINT.replace("57", "5x"))), "no number"),
        ("Park.kml", kml(tag("Placemark", "T1", POINT.replace("24, 57", "560000,300000"))), "do not fit"),
        ("Park.kml", kml(), "no points"),
        ("Park.kmz", zipped({"a.png": b""}), "no points"),
        ("Park.dxf", dxf(at("POINT", "WTG"))[:-20], "damaged"),
        ("Park.dxf", dxf(), "no points"),
        ("Park.dxf", dxf(at("INSERT", 0, 2, 0), blocks=nested(4)), "size cap"),
        (
            "Park.dxf",
            dxf(at("INSERT", 0, 2, 0), blocks=(0, "BLOCK", 2, 0, *at("INSERT", 0, 2, 0), 0, "ENDBLK")),
            "damaged",
        ),
        ("Park.dwg", b"AC1032\0\0", "ASCII"),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_a_faulty_drawing_is_one_error_for_its_project(tmp_path, name, content, remedy):
    ((severity, _, entity, message),) = said(opened(tmp_path, {name: content}))
    assert (severity, entity) == ("error", "Park") and remedy in message


def test_no_text_of_a_drawing_reaches_gdal_and_no_other_file_is_read(tmp_path, monkeypatch):
    (other := tmp_path / "other.kml").write_text(kml(tag("Placemark", "T2", POINT)))
    pointer = f"<OGRVRTDataSource><OGRVRTLayer><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    given, read = [], raw.read
    monkeypatch.setattr(
        features.raw, "read", lambda path, **more: given.append(path.read_text("utf-8")) or read(path, **more)
    )
    link = tag("NetworkLink", "more", f"<Link><href>{other}</href></Link>")
    files = {
        "a.kml": kml(link, tag("Placemark", "T1", f"<styleUrl>{other}#a</styleUrl>", POINT)),
        "a.dxf": f"999\n{pointer}\n" + dxf(at("POINT", "T1", 1, other)),
        "b.kml": f'<!DOCTYPE kml [<!ENTITY x SYSTEM "{other.as_uri()}">]>' + kml("&x;"),
        "c.kml": pointer,
        "c.dxf": pointer,
    }
    assert [len(table(opened(tmp_path, {name: text}), "feature")) for name, text in files.items()] == [1, 1, 0, 0, 0]
    assert len(given) == 2 and "other" not in "".join(given)
    files = {"d.dxf": dxf(at("POINT", "T1")), "d.prj": f"+proj=longlat +nadgrids={other}"}
    assert "cannot be converted" in said(opened(tmp_path, files))[0][3]


@pytest.mark.parametrize("name", ["a.gpkg", "a.geojson", "a.shp"])
@pytest.mark.parametrize(
    "wkt", [f"POINT Z ({X} {Y} 9)", f"MULTILINESTRING (({X} {Y}, {X} {Y + 9}), ({X} {Y}, {Y} {Y}))"]
)
def test_points_and_lines_in_a_gis_layer(tmp_path, name, wkt):
    shape = shapely.from_wkt(wkt)
    (folder := tmp_path / "made").mkdir()
    kind = shape.geom_type + (" Z" if shape.has_z else "")
    raw.write(
        folder / name,
        np.array([shape.wkb], object),
        [np.array([5.0])],
        ["radius_m"],
        geometry_type=kind,
        crs="EPSG:3059",
    )
    found = opened(tmp_path, {path.name: path.read_bytes() for path in folder.iterdir()})
    assert table(found, "radius_m", "geometry") == [(5, shapely.force_2d(shape))]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("WTG_R50m_permanent", {"radius_m": 50, "permanent": True}),
        ("Pievedceļi_platums_4.5m_aramzeme_kūdra", {"width_m": 4.5, "land_use": "cropland", "soil": "organic"}),
        ("2. alternatīva", {"scenario": "2"}),
        ("Layout 2 variant B", {"scenario": "B"}),
        ("Road R1", {}),
        ("W2", {}),
        ("Cable width 50 cm", {}),
        ("permanent and temporary", {}),
    ],
)
def test_what_a_name_states(name, values):
    assert names.stated_in(name) == values


def test_drawings_are_cleared_and_one_with_no_system_holds_back_only_its_project():
    turbines = tag("Folder", "Turbīnas rādiuss 50 pastāvīgs aramzeme", tag("Placemark", "T1", POINT))
    road = polyline("Ceļi pastāvīgi aramzeme", 43, 10, corners=((0, 0), (1000, 0)))
    files = {
        "Kurši turbīnas.kml": kml(tag("Folder", "Variants A", turbines)),
        "Kurši ceļi variants A.dxf": dxf(road),
        "Sēļi.kml": kml(turbines),
        "Sēļi roads.dxf": dxf(polyline("Roads", 43, 6, x=0, y=0)),
    }
    tables = run(files, only=["forest"])
    cleared = tables["forest_project_summary"].select("project", "scenario", "cleared_ha").rows()
    assert cleared == [("Kurši", "A", pytest.approx((math.pi * 50**2 + 10 * 1000) / 10_000, rel=0.01))]
    assert tables["problems"].filter(pl.col("question") | (pl.col("severity") == "error"))["entity"].to_list() == [
        "Sēļi"
    ]
