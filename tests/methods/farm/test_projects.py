import openpyxl
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.engine.publish import draft_database
from pipelines.intake.forms.form_writer import fill_form
from pipelines.methods.farm.tables.form import FARM_FORM
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.render.page import page
from pipelines.reports.subjects import subjects
from pipelines.uncertainty.simulation import simulate
from tests.support import emitted, messages, run, sources

ANIMALS = "farm,year,scenario,animal,head,grazing_days,slurry_percent,solid_percent,biogas_percent\n"
MEASURES = "farm,year,scenario,measure,amount,cost_eur\n"
CRUSTED = ("Cover", "Grows", "Forgets", "Later", "Faulty", "Crust")
# The last three have no project. They are what the others are, or will be.
NOW = {
    "animals.csv": ANIMALS
    + "".join(f"{farm},2024,,dairy_cows,100,185,100,0,0\n" for farm in (*CRUSTED, "Closed", "Floor")),
    "measures.csv": MEASURES
    + "".join(f"{farm},2024,,natural_crust,100,\n" for farm in CRUSTED)
    + "Closed,2024,,closed_store,100,\nFloor,2024,,sloped_floor,100,\n",
}
PROJECTS = {
    "more-animals.csv": ANIMALS
    + "Grows,2024,barn,dairy_cows,150,185,100,0,0\nNew,2024,barn,dairy_cows,100,185,100,0,0",
    "more-measures.csv": MEASURES
    + """\
Cover,2024,Pēc projekta,closed_store,100,45000
Grows,2024,barn,closed_store,100,60000
Forgets,2024,project,sloped_floor,100,
Later,2026,project,closed_store,100,
Faulty,2024,project,deep_solid_store,100,
""",
}


@pytest.fixture(scope="module")
def tables():
    return run(NOW | PROJECTS, only=["farm"])


def effect(tables, farm):
    return tables["farm_project_effects"].filter(farm=farm).row(0, named=True)


def ammonia(tables, farm):
    return tables["farm_ammonia"].filter(farm=farm)["after_nh3_t"].item()


@pytest.mark.parametrize("farm", ["Cover", "Later"])
def test_a_project_is_set_against_the_farm_with_the_measures_that_it_has(tables, farm):
    found = effect(tables, farm)
    expected = ammonia(tables, "Crust"), ammonia(tables, "Closed")
    assert (found["before_nh3_t"], found["after_nh3_t"]) == pytest.approx(expected)
    assert emitted(tables, entity=farm, scenario="project", gas="NH3") == pytest.approx(expected[1])
    assert messages(tables, "warning", entity=farm) == []


def test_the_cost_of_a_yearly_tonne(tables):
    cut = ammonia(tables, "Crust") - ammonia(tables, "Closed")
    assert effect(tables, "Cover")["eur_per_yearly_t"] == pytest.approx(45_000 / cut)


def test_more_animals_raise_the_total_and_the_cut_for_each_head_stays(tables):
    grows, cover = effect(tables, "Grows"), effect(tables, "Cover")
    assert grows["after_nh3_t"] == pytest.approx(1.5 * ammonia(tables, "Closed"))
    assert grows["reduction_nh3_t"] < 0 and grows["eur_per_yearly_t"] is None
    assert grows["reduction_kg_per_head"] == pytest.approx(cover["reduction_nh3_t"] * 1000 / 100)


@pytest.mark.parametrize(
    ("farm", "code"), [("Forgets", "project_drops_measure"), ("New", "project_without_present_farm")]
)
def test_a_doubtful_project_is_asked_about_and_is_provisional(tables, farm, code):
    assert tables["problems"].filter("question", entity=farm)["code"].to_list() == [code]
    assert effect(tables, farm)["provisional"]


def test_a_measure_that_is_not_listed_is_given_up(tables):
    assert effect(tables, "Forgets")["after_nh3_t"] == pytest.approx(ammonia(tables, "Floor"))


def test_a_project_obeys_the_farms_rules(tables):
    assert "the farm has none" in messages(tables, "error", entity="Faulty")[0]


def test_projects_move_no_actual_figure(tables):
    sound = pl.col("farm") != "Faulty"
    without = run(NOW, only=["farm"])["farm_ammonia"]
    assert_frame_equal(tables["farm_ammonia"].filter(sound), without.filter(sound), check_exact=True)


def test_draws_reach_a_project(tables):
    drawn = simulate(tables, draws=4, seed=1)
    at = drawn.totals.filter(entity="Cover", scenario="project", quantity="co2e_t")["position"].item()
    assert drawn.outcomes[at].std() > 0


def test_the_report_gives_the_cut_for_each_head_and_the_cost(tables):
    with draft_database(tables) as db:
        documents = Documents(Composer(db, "lv"))
        [text] = [page(documents.report(one)) for one in subjects(documents.c) if one.entity == "Cover"]
    for words in ("Amonjaks pašlaik", "Samazinājums uz dzīvnieku", "Izmaksas par tonnu gadā"):
        assert words in text


def test_the_form_offers_now_and_after_the_project(tables, tmp_path):
    rows = {
        "farm_animals": [{"animal": "dairy_cows", "head": 100, "grazing_days": 185}],
        "farm_manure_systems": [{"manure": "slurry", "share_percent": 49}, {"manure": "pasture", "share_percent": 51}],
        "farm_measures": [
            {"measure": "natural_crust", "amount": 100},
            {"scenario": "project", "measure": "closed_store", "amount": 100, "cost_eur": 45_000},
        ],
    }
    fill_form(FARM_FORM, sources({}), tmp_path / "a.xlsx", {"farm": "Cover", "year": 2024}, rows)
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Pēc projekta - After project"]
    assert "Pēc projekta / After the project" in [cell.value for cell in sheet["A"]]
    filled = run({"a.xlsx": tmp_path / "a.xlsx"}, only=["farm"])
    assert filled["problems"]["message"].to_list() == []
    assert effect(filled, "Cover")["eur_per_yearly_t"] == pytest.approx(effect(tables, "Cover")["eur_per_yearly_t"])
