"""What anybody at the portal's machine can do without a link."""

import io
import tempfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from pipelines.portal import draft
from pipelines.portal.isolation import apart
from pipelines.portal.limits import Limits
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.shipped import shipped
from tests.portal.visitors import Visitor, diesel, files_in
from tests.support import query, write_files


def test_a_check_shows_a_draft_and_stores_nothing(address, folder, tmp_path, monkeypatch):
    visitor, before = Visitor(address), files_in(folder.root)
    apart(int, Limits())  # The process that starts the jobs keeps a temporary folder of its own.
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    page = visitor.check({"mine.csv": diesel("Zaļā pēda")})
    assert "The file has no errors" in page.words and "Zaļā pēda, 2024 1" in page.words
    assert "Unpublished draft" in visitor.follow(page, "Whole draft report").words
    book = openpyxl.load_workbook(io.BytesIO(visitor.follow(page, "Excel workbook").content))
    assert book.active["A1"].value == "Zaļā pēda"
    assert visitor.hand_in(page).status_code == 403
    assert files_in(folder.root) == before and not list(tmp_path.iterdir())


def test_a_check_says_what_it_did_not_understand(address):
    file = "organization,year,use,carrier,amount,unit,koeficients\nA,2024,transport,diesel,900,l,0.5\n"
    page = Visitor(address).check({"mine.csv": file})
    assert "Open questions" in page.words and "Column: koeficients not understood" in page.words
    assert "Provisional" in page.words and "Staff:" not in page.words


def test_a_question_is_placed_by_its_cell_and_not_by_its_guess(address):
    file = "organization,year,waste_type,treatment,tonnes,Mitrums\nA,2023,food,composting,1200,40\n"
    assert 'line 1, cell F1 The column "Mitrums"' in Visitor(address).check({"mine.csv": file}).words


def test_the_portal_speaks_latvian_unless_asked(address):
    page = Visitor(address).get(address).text
    assert '<html lang="lv">' in page and "Pārbaudiet failu" in page


def test_uploads_at_once_each_get_their_own_answer(address):
    names = [f"Org {letter}" for letter in "ABC"]
    with ThreadPoolExecutor(len(names)) as pool:
        pages = list(pool.map(lambda name: Visitor(address).check({"same.csv": diesel(name)}).words, names))
    assert [[name for name in names if name in page] for page in pages] == [[name] for name in names]


@pytest.mark.parametrize("stored", [True, False])
def test_a_draft_has_the_figures_that_a_run_publishes(folder, tmp_path, monkeypatch, stored):
    """The register comes from the last run's tables or, where there is no release, from the inbox."""
    examples = shipped("data", "examples", "forest")
    write_files(tmp_path / "upload", {name: examples / name for name in ("clearings.csv", "plantings.csv")})
    write_files(tmp_path / "new" / "inbox", {"stands.csv": examples / "stands.csv"})
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    found = draft.check(folder if stored else DataFolder.at(tmp_path / "new"), tmp_path / "upload", None)
    [report] = (report for report in found.reports["en"] if report.stem == "forest-demo-wind-farm")
    shown = [figure.cell.value for figure in report.headline[0].figures]
    sums = "select sum(co2e_t) from emission_totals where entity = 'Demo Wind Farm' and scenario = 'A'"
    [(published,)] = query(Releases(folder).get(), sums)
    assert found.findings.errors == 0 and pytest.approx(published) in shown
