import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.intake import limits
from pipelines.intake.register import bulk, bulk_csv
from pipelines.methods.forest.tables.register import STANDS
from pipelines.tables.schema import polars_schema, violations
from tests.intake.register_samples import CSV, EXPECTED, HEADER, LINES, read, stored, values

LATVIAN = CSV.replace(",", ";").replace(".", ",")
QUOTED = "".join('"' + line.replace(";", '","') + '"\n' for line in LATVIAN.splitlines())


@pytest.fixture(params=[bulk_csv.BLOCK_BYTES, 64], ids=["one block", "many blocks"])
def blocks(request, monkeypatch):
    monkeypatch.setattr(bulk_csv, "BLOCK_BYTES", request.param)


def with_cell(column, text, table=CSV, delimiter=","):
    """The table with one cell of its second stand replaced."""
    lines = [line.split(delimiter) for line in table.splitlines()]
    lines[2][lines[0].index(column)] = text
    return {"s.csv": "\n".join(delimiter.join(cells) for cells in lines)}


SAVED = {
    "plain": (CSV.encode(), [2, 3, 4]),
    "mark, no last line end": (CSV.strip().encode("utf-8-sig"), [2, 3, 4]),
    "Windows-1257": (LATVIAN.replace("\n", "\r\n").encode("cp1257"), [2, 3, 4]),
    "UTF-16 with tabs": (LATVIAN.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"), [2, 3, 4]),
    "old Mac line ends": (CSV.replace("\n", "\r").encode(), [2, 3, 4]),
    "doubled returns": (CSV.replace("\n", "\r\r\n").encode(), [2, 3, 4]),
    "quoted decimal commas": (QUOTED.encode(), [2, 3, 4]),
    "sep line": (("sep=;\n" + LATVIAN).encode(), [3, 4, 5]),
    "spaced thousands": (LATVIAN.replace("1200", "1\u00a0200").replace(";71;", "; 71 ;").encode(), [2, 3, 4]),
    "reals for codes": (CSV.replace("1001,", "1001.0,").replace(",10,", ",10.0,").encode(), [2, 3, 4]),
    "old layout": (CSV.replace(HEADER, HEADER.replace("objectid", "id").upper()).encode(), [2, 3, 4]),
    "labels": (
        LATVIAN.replace("zkat", "Zemes kategorija").replace("expl_mezs", "Meza platiba (ha)").encode(),
        [2, 3, 4],
    ),
    "delimiter after each row": ("\n".join((HEADER, *(line + "," for line in LINES))).encode(), [2, 3, 4]),
    "line break in a cell": (CSV.replace("Rīga", '"Rīga,\nCentrs"').encode(), [2, 4, 5]),
    "stray quote": (CSV.replace("Rīga", 'Rīga 5" x').encode(), [2, 3, 4]),
    "titles, totals and notes": (
        "\n".join(
            ("Nogabali, 2026", "", HEADER, LINES[0], "", "," * 14, HEADER, *LINES[1:], "KOPĀ,,,2,1.51", "* Avots: VMD")
        ).encode(),
        [4, 8, 9],
    ),
}


@pytest.mark.parametrize("variant", SAVED)
def test_every_way_of_saving_gives_the_same_rows(tmp_path, blocks, variant):
    data, lines = SAVED[variant]
    rows, problems = read(tmp_path, {"s.csv": data})
    assert values(rows) == EXPECTED
    assert rows["line"].to_list() == lines
    assert rows.schema == polars_schema(STANDS)
    assert problems.is_empty()


@pytest.mark.parametrize(
    ("column", "text"),
    [("g10", "abc"), ("h10", "NaN"), ("h10", "inf"), ("d10", "#REF!"), ("a10", "NE"), ("zkat", "10.5"), ("mt", "1e12")]
    + [("objectid", ""), ("objectid", "5.1E+07"), ("objectid", "#N/A")],
)
def test_a_bad_cell_is_named_and_its_row_kept(tmp_path, column, text):
    rows, _ = read(tmp_path, with_cell(column, text))
    assert rows["fault"].is_null().to_list() == [True, False, True]
    assert rows["fault"][1].startswith(f"{column}: ")
    assert rows[column][1] is None
    assert rows["expl_mezs"].to_list() == EXPECTED["expl_mezs"]


def test_a_faulty_row_still_fits_the_schema_and_quotes_its_value(tmp_path):
    rows, _ = read(tmp_path, with_cell("g10", "12 m2"))
    assert rows["fault"][1] == 'g10: "12 m2"'
    assert violations(STANDS, rows) is None


@pytest.mark.parametrize("text", ["", "-", "NA", "NULL", " "])
def test_a_mark_for_nothing_is_no_fault(tmp_path, text):
    rows, _ = read(tmp_path, with_cell("g11", text))
    assert rows.select("g11", "fault").row(1) == (None, None)


def test_a_point_among_decimal_commas_is_not_guessed(tmp_path):
    rows, _ = read(tmp_path, with_cell("n10", "1.200", LATVIAN, ";"))
    assert rows.select("n10", "fault").row(1) == (None, 'n10: "1.200"')


def test_three_decimals_follow_the_rest_of_the_file(tmp_path):
    assert read(tmp_path, with_cell("g10", "1,234", LATVIAN, ";"))[0]["g10"][1] == 1.234
    assert read(tmp_path, with_cell("g10", "1.234"))[0]["g10"][1] == 1.234
    assert read(tmp_path, with_cell("n10", '"1,234"'))[0]["n10"][1] == 1234


def test_a_row_with_too_many_or_too_few_cells_is_a_fault(tmp_path, blocks):
    rows, _ = read(tmp_path, {"s.csv": CSV.replace("23.4", "23,4")[:-9]})
    assert rows["fault"].to_list() == ["cells: 16 ≠ 15", None, "cells: 11 ≠ 15"]


def test_an_unclosed_quote_does_not_swallow_rows(tmp_path):
    rows, problems = read(tmp_path, {"s.csv": CSV.replace("Rīga", '"Rīga')})
    assert rows.is_empty()
    assert "Line 2" in problems["message"].item()


def test_a_late_latvian_letter_is_decoded(tmp_path):
    text = "\n".join((HEADER, *[LINES[2].replace("Ķ", "K")] * 2000, LINES[0].replace("1001", "Ķ1")))
    assert read(tmp_path, {"s.csv": text.encode("cp1257")})[0]["objectid"][-1] == "Ķ1"


def test_the_newer_layout_keeps_its_site_index_and_stock(tmp_path):
    lines = [
        f"{extra},{line}"
        for extra, line in zip(("ID,bon,v_nog", "7,0,310", "8,II,12", "9,,0"), CSV.split(), strict=True)
    ]
    rows, _ = read(tmp_path, {"s.csv": "\n".join(lines)})
    assert values(rows) == EXPECTED
    assert rows.select("bon", "v_nog").rows() == [(0, 310), (2, 12), (None, 0)]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("zkat", "x", "lacks zkat"),
        ("g10,n10", "x,y", "g10 or n10"),
        ("adm1", "MT", "both mt"),
        ("h10", "h10 (dm)", "in m"),
    ],
)
def test_a_header_that_will_not_do_is_one_error(tmp_path, old, new, said):
    rows, problems = read(tmp_path, {"s.csv": CSV.replace(old, new)})
    assert rows.is_empty()
    assert problems.select("severity", "file", "method", "entity", "fatal").rows() == [
        ("error", "s.csv", "forest", None, False)
    ]
    assert said in problems["message"].item()


def test_a_header_alone_is_a_warning(tmp_path):
    assert read(tmp_path, {"s.csv": HEADER})[1]["severity"].to_list() == ["warning"]


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    rows, problems = read(tmp_path, {"s.csv": CSV})
    assert rows.is_empty()
    assert "more than 2 rows" in problems["message"].item()


def test_other_files_are_not_claimed(tmp_path):
    files = {"a.csv": "project,scenario,unit,objectid,area_ha\nP,A,T1,1,2\n", "b.pdf": b"%PDF\0\xff\x81", "c.csv": ""}
    assert [bulk.recognise(file) for file in stored(tmp_path, files)] == [[], [], []]


def test_an_ordinary_table_with_register_fields_alongside_is_not_claimed(tmp_path):
    header = "organization,year,waste_type,treatment,tonnes," + HEADER
    assert bulk.recognise(stored(tmp_path, {"a.csv": header})[0]) == []


def test_the_key_follows_name_and_content(tmp_path):
    files = [*stored(tmp_path, {"a.csv": CSV, "b.csv": CSV}), *stored(tmp_path, {"a.csv": LATVIAN})]
    keys = [bulk.recognise(file)[0].key for file in (*files, files[0])]
    assert len(set(keys)) == 3


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.floats(0, 1e4), st.integers(0, 8), st.booleans(), st.sampled_from(["{}", " {} ", '"{}"']))
def test_a_measure_keeps_every_digit(tmp_path_factory, number, decimals, latvian, wrapping):
    text = f"{number:.{decimals}f}"
    cell = wrapping.format(text.replace(".", ",") if latvian else text)
    files = with_cell("g10", cell, LATVIAN, ";") if latvian else with_cell("g10", cell)
    assert read(tmp_path_factory.mktemp("digits"), files)[0]["g10"][1] == float(text)


@pytest.mark.parametrize("text", ["23.4", "2.34e1", "3000000000"])
def test_a_column_of_whole_numbers_may_hold_another_far_down(tmp_path, text):
    lines = [f"{stand},1,Rīga,1.5,1.4,10,5,16,71,23,29,10,0,9,7" for stand in range(400)]
    lines[-1] = lines[-1].replace(",23,", f",{text},")
    rows, _ = read(tmp_path, {"s.csv": "\n".join([HEADER, *lines])})
    assert rows["h10"].to_list() == [23] * 399 + [float(text)]


@pytest.mark.parametrize("numbers", ["kadastrs;kvart;nog;anog", "Kadastra apzīmējums;Kvartāls;Nogabals;Apakšnogabals"])
def test_an_extract_with_no_identifier_gets_one_from_its_numbers(tmp_path, numbers):
    stands = ("1000010001;3;12;0;1", "1000010001;3;12;1;1", "1000010001;3;12;0;2", "1000010001;3;12;0;1", "5;;1;0;1")
    lines = [
        f"{numbers};nog_plat;zkat;mt;s10;a10;h10;d10;g10",
        *(f"{one};10;5;1;70;23;29;10" for one in stands),
        "Kopā",
    ]
    rows, _ = read(tmp_path, {"s.csv": "\n".join(lines)})
    assert rows.select("objectid", "fault").rows() == [
        ("01000010001-3-12", None),
        ("01000010001-3-12-1", None),
        ("01000010001-3-12/2", None),
        ("01000010001-3-12", None),
        (None, 'kvart: ""'),
    ]


@pytest.mark.parametrize("left_out", ["", "s14", "h12", "g13,n13"])
def test_every_column_is_accounted_for_and_a_missing_element_is_a_question(tmp_path, left_out):
    elements = (f"{letter}{number}" for number in range(10, 15) for letter in "sahdgn")
    header = ["ID", "adm1", "nog_plat", "zkat", "mt", *(name for name in elements if name not in left_out.split(","))]
    readings, problems = bulk.account(stored(tmp_path, {"s.csv": "Nogabali\n" + ",".join(header)})[0])
    assert [one["text"] for one in readings] == [", ".join(header), "Nogabali", *header]
    assert [one["read_as"] for one in readings[:4]] == ["stands", "harmless", "stands.objectid", "harmless"]
    asked = [(one["question"], one["method"], one["message"].split(".")[0]) for one in problems]
    assert asked == [(True, "forest", f"The register has no columns {left_out.replace(',', '/')}")] * bool(left_out)
