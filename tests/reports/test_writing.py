import shutil

import duckdb
import openpyxl
import pytest

from pipelines.cli.report import write_release_reports
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.numbers import choose_ticks, written
from pipelines.reports.render.page import page
from pipelines.reports.subjects import file_stems, subjects
from pipelines.reports.writing import write_reports
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.errors import UserError
from tests.reports.samples import ENERGY, FORMULA, Page, figure
from tests.support import query, run


def test_the_overview_links_every_file(revised_reports):
    links = {link for link in Page(revised_reports / "index.html").links if not link.startswith("#")}
    files = {*revised_reports.iterdir()} - {*revised_reports.glob("index.*"), *revised_reports.glob("problems-*.xlsx")}
    assert links == {path.name for path in files}


def test_the_overview_says_what_changed(revised, revised_reports):
    overview = Page(revised_reports / "index.html")
    rows = {tuple(row[:3]): row[3:] for row in overview.tables["Waste management since release 1, t CO2e"]}
    assert rows[FORMULA, "2023", "=A1<i>"][0] == "Added"
    assert rows["Example South", "2023", "Actual"][0] == "Rejected"
    assert rows["Example South", "2024", "Actual"][0] == "Withdrawn"
    sql = "select sum(co2e_t) from emissions where entity = 'Example Site' and year = 2023 and not memo"
    old, new = (query(release, sql)[0][0] for release in Releases(revised).all())
    outcome, *figures = rows["Example Site", "2023", "Actual"]
    assert outcome == "Changed" and [*map(figure, figures)] == pytest.approx([old, new, new - old], rel=0.005)
    assert "National landfill methane since release 1, t CO2e" not in overview.tables
    assert "lv-emissions diff 1 2" in overview.text


def test_reports_say_what_is_missing(revised_reports):
    overview = Page(revised_reports / "index.html")
    assert overview.tables["Rejected, and missing from every total"][-1][1:3] == ["Zaļā pēda", "2023"]
    assert overview.tables["Input left out whose sender is not known"][1][0] == "notes.csv"
    own = Page(revised_reports / "waste-con.html").text
    assert "whose sender is not known" not in own and "Zaļā pēda" not in own


def test_reports_say_that_an_activity_range_was_left_out(revised, tmp_path):
    ranges = "entity,table,item,uncertainty_percent\nall,energy_use,deisel,50"
    fault = run({"energy.csv": ENERGY, "ranges.csv": ranges}, only=["uncertainty"])["problems"].filter(
        file="ranges.csv"
    )
    with duckdb.connect(shutil.copyfile(Releases(revised).get().database, tmp_path / "copy.duckdb")) as db:
        db.register("fault", fault)
        db.execute("insert into problems by name from fault")
        documents = Documents(Composer(db, "en"))
        overview, report = page(documents.overview([], None)), page(documents.report(subjects(documents.c)[0]))
    assert "Ranges on activity data left out" in overview and "ranges.csv" in overview and "deisel" in overview
    assert "Errors in ranges on activity data: 1" in report


def test_ranges_are_the_releases(revised, revised_reports):
    sql = "select p2_5_co2e_t, p97_5_co2e_t from uncertainty where entity = 'Heated'"
    [ends] = query(Releases(revised).get(), sql)
    heads, actual = Page(revised_reports / "waste-heated.html").tables["Emission totals"]
    shown = [figure(actual[heads.index(f"95% range, {end}, t")]) for end in ("from", "to")]
    assert shown == pytest.approx(ends, abs=0.005)
    # Litres of CNG rest on its density, which has no published range.
    assert "95% range, from, t" not in Page(revised_reports / "waste-compressed.html").tables["Emission totals"][0]


@pytest.mark.parametrize(
    ("language", "english", "latvian"), [(None, True, True), ("en", True, False), ("lv", False, True)]
)
def test_a_rejected_submitter_gets_their_problems(revised, tmp_path, language, english, latvian):
    sql = "select message, message_lv, line from problems where entity = 'Zaļā pēda'"
    [(message, message_lv, line)] = query(Releases(revised).get(), sql)
    [path] = write_release_reports(revised, language=language, entity="zala peda", out=tmp_path)
    text = Page(path).text
    assert (message in text, message_lv in text) == (english, latvian)
    assert "energy.csv" in text and f"{'rinda' if language == 'lv' else 'line'} {line}" in text


def test_an_unknown_entity_gets_the_nearest_names(revised, tmp_path):
    with pytest.raises(UserError, match="Nearest: Zaļā pēda"):
        write_release_reports(revised, entity="Zala pedas", out=tmp_path)
    assert not list(tmp_path.iterdir())


def test_reports_are_kept_out_of_the_inbox(revised):
    with pytest.raises(UserError, match="does not belong"):
        write_release_reports(revised, out=revised.inbox / "reports")


def test_names_are_text_in_workbooks(revised_reports):
    for name in ("waste-1-1.xlsx", "index.xlsx"):
        book = openpyxl.load_workbook(revised_reports / name)
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        assert {FORMULA, "=A1<i>"} <= {cell.value for cell in cells}
        assert not any(cell.data_type == "f" for cell in cells)


def test_workbooks_have_native_charts_and_fit_a4(demo_reports):
    results = openpyxl.load_workbook(demo_reports / "waste-example-north.xlsx").active
    assert results.title == "Results" and len(results._charts) == 1 and not results._images
    assert results.page_setup.paperSize == 9 and results.sheet_properties.pageSetUpPr.fitToPage
    formats = {cell.number_format for row in results.iter_rows() for cell in row if isinstance(cell.value, float)}
    assert '#,##0"*"' in formats and "General" not in formats


def test_a_name_never_steers_a_path():
    names = [
        "../../x",
        "..\\x",
        "x",
        "X",
        "Ābele",
        "Abele",
        "CON",
        "nul.txt",
        "日本",
        "Москва",
        "",
        "a" * 300,
        "a" * 301,
    ]
    stems = file_stems([("waste", name) for name in names])
    assert len({stem.lower() for stem in stems}) == len(names)
    assert all(stem.startswith("waste") and len(stem) < 70 for stem in stems)
    assert set("".join(stems)) <= set("abcdefghijklmnopqrstuvwxyz0123456789-_")


def test_an_older_release_gets_a_note_for_what_it_lacks(revised, tmp_path):
    older = shutil.copyfile(Releases(revised).get().database, tmp_path / "older.duckdb")
    with duckdb.connect(older) as db:
        db.execute("drop table waste_circularity; drop table uncertainty; drop view key_categories_level")
        db.execute("drop view inventory_waste_tables; drop view waste_per_tonne")
        db.execute("alter table factors drop column origin")
        write_reports(db, tmp_path, previous=db)
    report = Page(tmp_path / "waste-con.html")
    assert "has no “waste_circularity”" in report.text and "has no “origin”" in report.text
    assert report.tables["Fossil emissions, t CO2e"][-1][0] == "Total"


def test_latvian_reports(demo_folder, tmp_path):
    release = Releases(demo_folder).get()
    with open_read_only(release.database) as db:
        documents = Documents(Composer(db, "lv"))
        pages = {subject.stem: page(documents.report(subject)) for subject in subjects(documents.c)}
    [(total,)] = query(release, "select co2e_t from emission_totals where entity = 'Example North' and year = 2023")
    whole = f"{float(f'{total:.3g}'):.0f}"
    assert f">{whole[:-3]}\u00a0{whole[-3:]}<" in pages["waste-example-north"]
    for text in pages.values():
        assert not any(word in text for word in (">Total<", "was not given", ">Yes<", ">Actual<", "agrāku versiju"))


@pytest.mark.parametrize(
    ("value", "usual", "english", "latvian"),
    [
        (1234567.89, 1, "1,234,567.9", "1\u00a0234\u00a0567,9"),
        (-0.00042, 1, "−0.00042", "−0,00042"),
        (-1e-14, 2, "0.00", "0,00"),
        (0.0561, None, "0.0561", "0,0561"),
        (100.0, None, "100", "100"),
    ],
)
def test_numbers(value, usual, english, latvian):
    assert (written(value, "en", usual), written(value, "lv", usual)) == (english, latvian)


def test_an_axis_covers_its_values():
    assert choose_ticks(-563, 500) == [-1000, -500, 0, 500]
    assert choose_ticks(0, 0)[0] == 0 < choose_ticks(0, 0)[-1]
