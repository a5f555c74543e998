import re

import pytest

from pipelines.engine.publish import draft_database
from pipelines.intake.forms.form_writer import fill_form
from pipelines.methods.measures.tables.form import MEASURES_FORM
from pipelines.reports.composer import Composer
from pipelines.reports.documents import Documents
from pipelines.reports.render.page import page
from pipelines.reports.subjects import subjects
from pipelines.tables.shipped import shipped
from tests.methods.measures.samples import after, as_csv, row
from tests.support import run, sources

# Annex 1, table 1: natural gas gives 0.202 t/MWh.
GAS_T = 600 / 0.9 * 0.202


def heat(make, mwh, item="natural_gas", **more):
    return make("heat", item, mwh, "MWh", efficiency_percent=90, **more)


def school(insulated=None, reheated=None, boiler_mwh=600):
    return {
        "insulation": [heat(row, 600, site=insulated), heat(after, 400, site=insulated)],
        "boiler": [heat(row, boiler_mwh, site=reheated), heat(after, boiler_mwh, "wood", site=reheated)],
    }


PROJECTS = {
    "Unsaid": school(),
    "Same": school("Main", "Main"),
    "Apart": school("Main", "Annex"),
    "Chained": school("Main", "Main", 400),
    "Three": {name: [heat(row, 600, site="A"), heat(after, 300, site="A")] for name in ("roof", "walls", "windows")},
    "Various": {
        "scaled": [heat(row, 600, production_output=10), heat(after, 610, production_output=12)],
        "stove": [row("heat", "diesel", 5000, "l"), after("heat", "firewood", 30, "solid_m3")],
        "van": [row("vehicle", "diesel", 900, "l"), after("vehicle", "hydrogen", 9000, "km", co2_kg_per_km=0.01)],
        "ride": [
            row("passenger", "car_diesel", 9000, "km", passengers=2),
            after("passenger", "car_diesel", 9000, "km", passengers=4, consumption_per_km=0.06),
        ],
        "cold": [row("f_gas", "HFC-134a", 10, "kg"), after("f_gas", "R-410A", 2, "kg")],
    },
}


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    form = tmp_path_factory.mktemp("form") / "a.xlsx"
    details = {"applicant": "SIA Siltums", "calculated_by": "Vārds Uzvārds", "calculated_on": "04.03.2025"}
    rows = [one | {"measure": name} for name, both in school("Skolas iela 1", "Skolas iela 1").items() for one in both]
    fill_form(MEASURES_FORM, sources({}), form, {"project": "Filed"}, {"measures": rows, "project_details": [details]})
    examples = shipped("data", "examples", "measures", "projects.csv")
    return run({"own.csv": as_csv(PROJECTS), "a.xlsx": form, "examples.csv": examples}, only=["measures"])


@pytest.mark.parametrize(
    ("project", "before", "saved"),
    [("Unsaid", 1, 1), ("Same", 1, 1), ("Apart", 2, 4 / 3), ("Chained", 5 / 3, 1), ("Three", 1, 7 / 8)],
)
def test_measures_on_one_load_are_taken_in_turn(tables, project, before, saved):
    effect = tables["project_effects"].filter(project=project).row(0, named=True)
    assert (effect["before_co2e_t"], effect["reduction_co2e_t"]) == pytest.approx((before * GAS_T, saved * GAS_T))
    asked = tables["problems"].filter("question", entity=project)["code"].to_list()
    assert asked == ["measures_share_a_load"] * (project == "Unsaid")
    assert effect["provisional"] == (project == "Unsaid")


def test_each_formula_as_it_is_written_gives_its_figure(tables):
    lines = tables["measure_lines"]
    assert {"Various", "Parauga pienotava"} <= set(lines["project"])
    for working, co2e_t in lines.select("working", "co2e_t").rows():
        arithmetic = re.sub(r" [A-Za-z][\w/]*", "", working).replace("×", "*").replace("−", "-")
        assert eval(arithmetic) == pytest.approx(co2e_t, rel=1e-5, abs=1e-5), working


def test_the_report_can_be_filed(tables):
    assert tables["problems"].filter(entity="Filed")["message"].to_list() == []
    with draft_database(tables) as db:
        documents = Documents(Composer(db, "lv"))
        [text] = [page(documents.report(one)) for one in subjects(documents.c) if one.entity == "Filed"]
    wanted = ("SIA Siltums", "Skolas iela 1", "Vārds Uzvārds", "04.03.2025", "Paraksts", "Ieskaitīts divreiz")
    assert [words for words in (*wanted, "600 MWh / 0,9 × 0,202 t/MWh") if words not in text] == []
