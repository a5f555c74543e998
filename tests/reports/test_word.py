"""A Word file holds what the page does, in Word's own headings, tables, captions and charts."""

import io
import re
import subprocess
import zipfile

import docx
import openpyxl
import pytest
from docx.enum.section import WD_ORIENT

from pipelines.cli.report import write_release_reports
from pipelines.reports.document import Cell, Chart, Document, Grid, Note, Section, Series
from pipelines.reports.render.office import render_office_file
from pipelines.reports.writing import write_reports
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from tests.reports.samples import Page
from tests.support import require_program


@pytest.fixture(scope="module")
def chapter(demo_folder, tmp_path_factory):
    out = tmp_path_factory.mktemp("word")
    [page] = write_release_reports(demo_folder, entity="Demo Mapped Turbines", out=out, word=True)
    return page.with_suffix(".docx")


def styled(word, style):
    """`Paragraph.text` leaves out fields, such as a caption's number."""
    return ["".join(p._p.xpath(".//w:t/text()")) for p in word.paragraphs if p.style.name == style]


def test_word_has_the_pages_headings_and_tables_digit_for_digit(chapter):
    word, html = docx.Document(chapter), chapter.with_suffix(".html")
    assert styled(word, "Heading 1") == re.findall("<h2>(.*?)</h2>", html.read_text(encoding="utf-8"))
    titles = [re.fullmatch(r"Table (\d+)\. (.*)", caption) for caption in styled(word, "Caption")]
    titles = [title.groups() for title in titles if title]
    assert [int(number) for number, _ in titles] == list(range(1, len(titles) + 1))
    _headline, *tables = word.tables
    page = Page(html)
    for (_, title), table in zip(titles, tables, strict=True):
        shown = [[" ".join(cell.text.split()) for cell in row.cells] for row in table.rows]
        assert shown == [[" ".join(text.split()) for text in row] for row in page.tables[title]], title


def test_every_chart_is_editable_and_the_map_is_a_picture(chapter):
    drawn = chapter.with_suffix(".html").read_text(encoding="utf-8").count('<svg class="wide"')
    with zipfile.ZipFile(chapter) as parts:
        folders = [name.rpartition("/")[0] for name in parts.namelist()]
    assert [folders.count(f"word/{name}") for name in ("charts", "embeddings", "media")] == [drawn, drawn, 1]
    assert sum(caption.startswith("Figure") for caption in styled(docx.Document(chapter), "Caption")) == drawn + 1


def test_libreoffice_opens_it(chapter, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "txt:Text (encoded):UTF8", "--outdir", tmp_path, chapter]
    subprocess.run([require_program("soffice"), profile, *convert], check=True, capture_output=True, timeout=300)
    assert "Table 1. Project summary" in (tmp_path / f"{chapter.stem}.txt").read_text(encoding="utf-8")


def test_awkward_text_a_wide_table_and_a_latvian_caption():
    name = '<w:b/> & "=A1"\x07'
    wide = Grid("Plata", [f"Kolonna{at}" for at in range(14)], [[Cell(1234.5, True)] * 14])
    chart = Chart("bars", name, "t", [name, "B"], [Series(name, [2.5, None], provisional=[True, False])])
    document = Document("lv", name, name, "", "* Provizorisks", [Section("Daļa", [Note(name), wide, chart])])
    content = io.BytesIO(render_office_file(document, "docx"))
    word, safe = docx.Document(content), name.replace("\x07", "\ufffd")
    assert styled(word, "Caption") == ["1. tabula. Plata", f"1. attēls. {safe}, t"]
    assert word.tables[0].cell(1, 0).text == "1\u00a0230*"
    assert [s.orientation for s in word.sections] == [WD_ORIENT.PORTRAIT, WD_ORIENT.LANDSCAPE, WD_ORIENT.PORTRAIT]
    with zipfile.ZipFile(content) as parts:
        assert b'<pt idx="0"><v>2.5</v></pt></numCache>' in parts.read("word/charts/chart1.xml")
        sheet = openpyxl.load_workbook(io.BytesIO(parts.read("word/embeddings/chart1.xlsx"))).active
    assert [sheet["B1"].value, sheet["B2"].value] == [f"{safe}*", 2.5]


def test_the_overview_links_word_files_only_when_they_are_written(demo_folder, demo_reports, tmp_path):
    assert not list(demo_reports.glob("*.docx")) and "report --word" in Page(demo_reports / "index.html").text
    with open_read_only(Releases(demo_folder).get().database) as db:
        write_reports(db, tmp_path, "lv", word=True, progress=lambda subjects: subjects[-1:])
    links = {link for link in Page(tmp_path / "index.lv.html").links if link.endswith(".docx")}
    assert {path.name for path in tmp_path.glob("*.docx")} - links == {"index.lv.docx"}
    assert len(list(tmp_path.glob("*.docx"))) == 2
    assert len(links) == len(list(demo_reports.glob("*.html"))) - 1
