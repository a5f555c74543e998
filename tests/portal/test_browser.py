"""A clerk's whole way in real Chromium, in Latvian: a blank form, a mistake, its correction, the published report."""

import re

import openpyxl
import pytest

from pipelines.portal.invitations import Invitations
from pipelines.resources.data_folder import DataFolder
from tests.browsing import DESKTOP, PHONE, assert_accessible, assert_legible
from tests.portal.visitors import CORRECTED_CARD, FIRST_CARD, SECOND_CARD, diesel, served
from tests.support import chromium, emitted, publish_folder, query, run


class Clerk:
    def __init__(self, browser, name, size, by_keyboard):
        self.name, self.by_keyboard, self.faults = name, by_keyboard, []
        self.tab = tab = browser.new_page(viewport=size)
        tab.set_default_timeout(120_000)
        tab.on("request", lambda request: request.is_navigation_request() or self.faults.append(request.url))
        tab.on("console", lambda message: self.faults.append(message.text))

    def use(self, control):
        if not self.by_keyboard:
            return control.click()
        for _ in range(40):
            self.tab.keyboard.press("Tab")
            if control.evaluate(
                "one => one === document.activeElement && getComputedStyle(one).outlineStyle != 'none'"
            ):
                return self.tab.keyboard.press("Enter")
        return pytest.fail(f"The keyboard does not reach {control}")

    def go(self, role, name):
        with self.tab.expect_navigation():
            self.use(self.tab.get_by_role(role, name=name, exact=True))
        self.look()

    def look(self):
        assert_legible(self.tab)
        assert_accessible(self.tab)

    def download(self, name, path):
        with self.tab.expect_download() as download:
            self.use(self.tab.get_by_role("link", name=name))
        download.value.save_as(path)

    def check(self, path):
        with self.tab.expect_file_chooser() as chooser:
            self.use(self.tab.get_by_label("Pārbaudāmais fails"))
        chooser.value.set_files(path)
        self.go("button", "Pārbaudīt")


def fill_in(path, litres):
    """The year and the diesel used. Returns where the amount stands."""
    book = openpyxl.load_workbook(path)
    next(row for row in book.worksheets[0].iter_rows() if str(row[0].value).startswith("Gads"))[1].value = 2024
    rows = [(sheet, row) for sheet in book.worksheets[1:] for row in sheet.iter_rows()]
    at = next(
        at for at, (_, row) in enumerate(rows) if any(str(cell.value).startswith("Dīzeļdegviela") for cell in row)
    )
    headers = (cell for _, row in rows[at::-1] for cell in row if str(cell.value).startswith(("Daudzums", "Apjoms")))
    sheet, row = rows[at]
    cell = row[next(headers).column - 1]
    cell.value = litres
    book.save(path)
    return sheet.title, cell.coordinate


@pytest.mark.long
def test_from_the_blank_form_to_the_published_report(tmp_path):
    folder = DataFolder.at(tmp_path / "data").create()
    with served(folder) as address, chromium() as browser:
        clerks = [Clerk(browser, "SIA Galds", DESKTOP, by_keyboard=True), Clerk(browser, "SIA Tālrunis", PHONE, False)]
        for clerk in clerks:
            form = tmp_path / f"{clerk.name}.xlsx"
            clerk.tab.goto(f"{address}?key={Invitations(folder).invite(clerk.name)[1]}")
            assert clerk.tab.url == address
            clerk.download("Atkritumu apsaimniekošanas emisijas", form)
            sheet, cell = fill_in(form, "daudz")
            clerk.check(form)
            assert clerk.tab.inner_text("h1") == "Failā ir kļūdas"
            assert sheet in (error := clerk.tab.get_by_role("group", name="Kļūdas").inner_text()) and cell in error
            fill_in(form, 40_000)
            clerk.check(form)
            assert clerk.tab.inner_text("h1") == "Failā kļūdu nav"
            clerk.drafted = clerk.tab.locator(".headline b").first.inner_text()
            clerk.go("button", "Iesniegt")
            assert clerk.tab.inner_text("h1") == "Saņemšanas apliecinājums Nr. 1"
        release = publish_folder(folder)
        for clerk in clerks:
            clerk.go("link", "Uz sākumlapu")
            clerk.go("link", "pārskats")
            [(total,)] = query(release, f"select co2e_t from emission_totals where entity = '{clerk.name}'")
            shown = clerk.tab.locator(".headline b").first.inner_text()
            assert shown == clerk.drafted and float(shown.strip("*").replace(",", ".")) == pytest.approx(
                total, rel=5e-3
            )
            assert clerk.tab.inner_text("h1") == clerk.name and not clerk.tab.get_by_text("Apzīmējumi").is_visible()
            clerk.use(clerk.tab.locator("summary"))
            assert clerk.tab.get_by_text("Apzīmējumi").is_visible() and clerk.faults == []


def test_two_cards_an_answer_and_a_correction_give_the_published_total(tmp_path):
    folder = DataFolder.at(tmp_path / "data").create()
    cards = {"viada.csv": FIRST_CARD, "virši.csv": SECOND_CARD, "viada labots.csv": CORRECTED_CARD}
    for name, text in cards.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    litres = 40 + 65 + 35 + 60 + 45 + 50
    expected = emitted(run({"total.csv": diesel("A", litres)}, only=["waste"]), "co2e_t")
    with served(folder) as address, chromium() as browser:
        clerks = [Clerk(browser, "SIA Galds", DESKTOP, by_keyboard=True), Clerk(browser, "SIA Tālrunis", PHONE, False)]
        for clerk in clerks:
            clerk.tab.goto(f"{address}?key={Invitations(folder).invite(clerk.name)[1]}")
            clerk.check(tmp_path / "viada.csv")
            clerk.go("button", re.compile("[Tt]ransport"))
            assert not clerk.tab.get_by_role("heading", name="Neatbildēti jautājumi").count()
            for name, first in (("virši.csv", "Pievienot"), ("viada labots.csv", "Aizstāt: apliecinājums Nr. 1")):
                clerk.go("button", "Iesniegt")
                clerk.tab.goto(address)
                clerk.check(tmp_path / name)
                assert clerk.tab.inner_text(".chosen h3").startswith(first)
            clerk.go("button", "Iesniegt")
            clerk.go("link", "2024. gads")
            assert f"{litres} l" in (text := clerk.tab.inner_text("main")) and "vēl nav iekļautas" in text
        publish_folder(folder)
        for clerk in clerks:
            clerk.tab.goto(address)
            clerk.go("link", "pārskats")
            shown = clerk.tab.locator(".headline b").first.inner_text()
            assert float(shown.strip("*").replace(",", ".")) == pytest.approx(expected, rel=5e-3)
            assert "portal/" not in clerk.tab.content() and clerk.faults == []
            clerk.go("link", "English")
            clerk.go("link", "Back to the portal")
