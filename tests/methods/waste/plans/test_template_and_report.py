import openpyxl
import pytest

from pipelines.engine.publish import draft_database
from pipelines.portal.invitations import Invitation
from pipelines.releases.plan_template import write_plan_template
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.reader import Reader
from pipelines.reports.render.page import page
from pipelines.reports.subjects import subjects
from pipelines.tables.catalog import all_forms
from pipelines.tables.errors import UserError
from tests.methods.waste.plans.samples import ACTUAL, COMPOSTING_CO2E, METHODS
from tests.support import run

INBOX = ACTUAL | {"more.csv": "organization,year,waste_type,treatment,tonnes\nElsewhere,2024,garden,composting,700"}


@pytest.fixture(scope="module")
def actual():
    tables = run(INBOX, only=[*METHODS, "waste"])
    with draft_database(tables) as db:
        yield Reader(db), tables


@pytest.fixture(scope="module")
def tables(actual, tmp_path_factory):
    """One workbook as it was written, and one in which the composting plant grows by 2030."""
    folder = tmp_path_factory.mktemp("plans")
    assert write_plan_template(*actual, folder / "same.xlsx", "Same", "Cēsu novads", ()) == 2
    assert write_plan_template(*actual, folder / "growth.xlsx", "Growth", "Latgale", [2030]) == 1
    book = openpyxl.load_workbook(folder / "growth.xlsx")
    [cell] = [cell for row in book["Mērķi - Targets"] for cell in row if cell.value == 5000]
    cell.value = 5600
    book["Plāns - Plan"]["B5"] = 2035
    book.save(folder / "growth.xlsx")
    return run(INBOX | {path.name: path for path in folder.iterdir()}, only=[*METHODS, "waste"])


@pytest.fixture(scope="module")
def pages(tables):
    with draft_database(tables) as db:
        return {
            (language, subject.entity): page(documents.report(subject))
            for language in ("en", "lv")
            for documents in [Documents(Composer(db, language))]
            for subject in subjects(documents.c)
            if subject.entity in ("Growth", "Works")
        }


def test_an_unedited_workbook_is_read_without_a_word_and_changes_nothing(tables):
    assert tables["problems"]["message"].to_list() == []
    assert set(tables["plan_flows"].filter(scenario="Same")["year"]) == {2028, 2035}
    assert tables["plan_summary"].filter(plan="Same")["change_co2e_t"].abs().max() < 0.1


def test_an_edited_target_is_the_plans_change(tables):
    change = tables["plan_summary"].filter(plan="Growth", name="Latgale")["change_co2e_t"].item()
    assert change == pytest.approx(0.6 * (100 + 200 + 300 + 400 + 500 + 6 * 600) * COMPOSTING_CO2E)


@pytest.mark.parametrize(
    ("region", "years", "words"),
    [("Narnia", (), "Choose from"), ("Ventspils", (), "No operator of Ziemeļkurzeme"), (None, [2024], "after 2024")],
)
def test_a_template_that_cannot_be_filled_says_why(actual, tmp_path, region, years, words):
    with pytest.raises(UserError, match=words):
        write_plan_template(*actual, tmp_path / "plan.xlsx", "Plan", region, years)


def test_the_report_answers_in_three_parts_and_holds_the_rates_against_the_targets(pages):
    english, latvian = pages["en", "Growth"], pages["lv", "Growth"]
    for words in (
        "63.2",
        "higher in that year",
        "537.34 t CO2e higher over 2025–2035",
        "those later emissions are the same",
    ):
        assert words in english.replace("\u00a0", " ")
    assert "at most 10%" in english and "not the directives" in english and "Nothing is credited" in english
    assert "ne vairāk kā 10%" in latvian


def test_an_operator_is_shown_nothing_of_a_plan(pages):
    assert "Growth" not in pages["en", "Works"] and "growth.xlsx" not in pages["en", "Works"]
    assert "waste_plan" not in Invitation("id", ["Growth"], list(all_forms()), "", "").methods
