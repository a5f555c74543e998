"""Every report of the demo is fit to hand in, in both languages."""

import re

import pytest

from pipelines.engine.publish import draft_database
from pipelines.reports.composer import Composer
from pipelines.reports.document import Cell, Chart, Grid, Headline, Map, Note
from pipelines.reports.documents import Documents
from pipelines.reports.notes import word_note
from pipelines.reports.numbers import write_value
from pipelines.reports.reader import Row
from pipelines.reports.render.page import page
from pipelines.reports.subjects import subjects
from pipelines.reports.wording import find_words, shorten_citation
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.catalog import all_notes, tables_of
from pipelines.tables.model import InputTable, Seed
from tests.reports.samples import HEADER
from tests.support import run

FILE_NAME = re.compile(r"[\w./-]+\.(csv|xlsx|xls|ods|gpkg|geojson|zip|shp|kml|dxf)\b")
CODE = re.compile(r"[^\W\d_]\w*_\w+|(?<!\w)--[a-z]+|`|\blv-emissions [a-z]+|reference/|\b(None|null|seed|TODO)\b|{\w*}")
ENGLISH = re.compile(r"\b(the|of|is|are|and|with|from|for|was|not|by|year|fraction|table|total|yes|actual)\b", re.I)


def texts(block):
    match block:
        case Note():
            return [block.text]
        case Grid():
            return [block.title, *block.heads, *(cell.value for row in block.rows for cell in row)]
        case Headline():
            return [text for figure in block.figures for text in (figure.label, figure.unit, figure.detail)]
        case Chart():
            return [block.title, block.unit, *block.categories, *(series.name for series in block.series)]
        case Map():
            return [block.title, *(layer.name for layer in block.layers)]


@pytest.fixture(scope="module")
def db(demo_folder):
    with open_read_only(Releases(demo_folder).get().database) as db:
        yield db


def submitters_own_text(db):
    inputs = (table for table in tables_of(InputTable).values() if table.published and table.entity)
    columns = ((table, column) for table in inputs for column in table.columns if column.kind in ("text", "name"))
    return {text for t, c in columns for (text,) in db.execute(f'select distinct "{c.name}" from {t.name}').fetchall()}


def documents_of(db, language):
    documents = Documents(Composer(db, language))
    everyone = subjects(documents.c)
    reports = {subject.stem: documents.report(subject) for subject in everyone if subject.has_results}
    return reports | {"index": documents.overview(everyone, None)}


@pytest.mark.parametrize("language", ["en", "lv"])
def test_only_the_appendix_holds_code_names_or_the_other_language(db, language):
    faults, theirs = {}, submitters_own_text(db)
    their_phrases = re.compile("|".join(re.escape(text) for text in theirs if text and " " in text))
    for stem, document in documents_of(db, language).items():
        assert document.sections[-1].folded
        for block in (block for section in document.sections if not section.folded for block in section.blocks):
            for text in (text for text in texts(block) if isinstance(text, str) and text not in theirs):
                ours = FILE_NAME.sub("", their_phrases.sub("", text))
                unquoted = re.sub("“.*?”", "", ours)
                if found := CODE.search(ours) or (language == "lv" and ENGLISH.search(unquoted)):
                    faults.setdefault(text, f"{stem}: “{found[0]}” in {text[:200]!r}")
    assert not faults, "\n" + "\n".join(faults.values())


def test_every_note_parameter_and_source_has_its_words(db):
    notes = db.execute("select distinct note, note_code from provenance where note is not null").fetchall()
    lacking = [note for note, code in notes if code not in all_notes()]
    for name in (name for name, seed in tables_of(Seed).items() if seed.drawn):
        for (parameter,) in db.execute(f"select distinct parameter from {name}").fetchall():
            if not any(find_words("terms", key, "lv") for key in (parameter, f"{name}.{parameter}")):
                lacking.append(f"{name}.{parameter}")
    sources = db.execute("select distinct source from factors").fetchall()
    lacking += [source for (source,) in sources if not shorten_citation(source, "lv")]
    assert not lacking, "\nAdd to the method's wording.toml:\n" + "\n".join(lacking)


def test_a_warning_that_sql_wrote_names_its_source():
    inbox = {"a.csv": HEADER + "A,2023,transport,diesel,1000,t,\nA,2024,transport,diesel,9000,t,\n"}
    with draft_database(run(inbox, only=["waste"])) as db:
        text = page(documents_of(db, "lv")["waste-a"])
    assert re.search(r"Transports</td><td[^>]*>Šī avota emisijas gada laikā mainījušās no \d+,\d uz \d+,\d t", text)


def test_every_source_that_can_jump_has_a_name(db):
    sources = db.execute("select distinct source from emissions where method in ('waste', 'farm')").fetchall()
    assert [source for (source,) in sources if not find_words("terms", f"source.{source}", "lv")] == []


def test_both_wordings_of_a_note_use_only_its_placeholders():
    for note in all_notes().values():
        for wording in (note.en, note.lv):
            assert set(re.findall(r"{\w+}", wording)) == set(re.findall(r"{\w+}", note.text)), note.code


def test_a_note_is_worded_from_its_code_and_values_and_an_old_one_stays_in_english(db):
    found = "from provenance where note = 'ammonium_nitrate is spread on soil of pH 7 or below' limit 1"
    c = Composer(db, "lv")
    [entry] = c.query([], found)
    assert (entry["note_code"], entry["note_values"]) == ("soil_not_alkaline", '{"product":"ammonium_nitrate"}')
    assert word_note(c, "farm", entry) == "Amonija nitrāts: pieņemts, ka augsnes pH nepārsniedz 7"
    assert word_note(c, "farm", Row(note=entry["note"])) == entry["note"]
    assert word_note(c, "farm", Row(entry, note_values=None)) == entry["note"]


def test_a_default_says_what_it_is_for_and_not_that_it_was_left_blank(db):
    basis = documents_of(db, "en")["farm-example-dairy-farm"].sections[-2]
    [defaults] = (texts(block) for block in basis.blocks if getattr(block, "title", "").startswith("Defaults"))
    assert "Share of excreta on yards (Dairy cows): 25 %" in defaults
    assert not any("not given" in line or "blank" in line for line in defaults)


@pytest.mark.parametrize(
    ("source", "english", "latvian"),
    [
        (
            "IPCC 2006 vol. 4, table 11.1, EF3PRP",
            "IPCC 2006 Guidelines, vol. 4, table 11.1",
            "IPCC 2006. gada vadlīnijas, 4. sējums, 11.1. tabula",
        ),
        (
            "Forest clearing study, tables 21 to 23: a remark",
            "Forest clearing study, tables 21 to 23",
            "Atmežošanas pētījums, 21.–23. tabula",
        ),
        ("Somebody's letter", None, None),
    ],
)
def test_a_citation_keeps_its_work_and_place(source, english, latvian):
    assert (shorten_citation(source, "en"), shorten_citation(source, "lv")) == (english, latvian)


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (Cell(458_302.5, provisional=True), "458,000"),
        (Cell(-1_234.56, provisional=True), "−1,230"),
        (Cell(12.345, provisional=True), "12.3"),
        (Cell(4.939, provisional=True), "4.94"),
        (Cell(0.00123, provisional=True), "0.0012"),
        (Cell(1_234.56), "1,234.6"),
        (Cell(1_234.56, provisional=True, decimals=2), "1,234.56"),
    ],
)
def test_a_provisional_figure_has_three_significant_digits_at_most(cell, shown):
    assert write_value(cell, "en") == shown
