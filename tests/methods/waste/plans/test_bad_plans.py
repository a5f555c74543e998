import pytest

from pipelines.engine.trial import list_files_at, try_files
from pipelines.resources.data_folder import DataFolder
from tests.intake.reading import read
from tests.methods.waste.plans.samples import ACTUAL, COMPOSTING_CO2E, FLOWS, METHODS
from tests.support import ask, emitted, run, write_files

ROWS = {
    "Good": "Works,2030,Good,garden,composting,5500,",
    "Early": "Works,2024,Early,garden,composting,5000,",
    "Typo": "Works,2024,Typo,garden,composting,many,",
    "Undated": "Works,soon,Undated,garden,composting,5000,",
    "Nameless": ",2030,Nameless,garden,composting,5000,",
    "Vague": "Works,2030,Vague,garden,R3,5000,",
    "Vanishing": "Site,2030,Vanishing,food,landfill,4000,",
    "Unlisted": "Works,2030,Unlisted,garden,composting,5000,",
}
PLANS = """
    plan,last_year,baseline
    Good,2031,
    Early,2031,
    Typo,2031,
    Undated,2031,
    Nameless,2031,
    Vague,2031,
    Vanishing,2031,
    Over,2031,
    Volume,2031,
    Lost,2031,Nowhere
    Hen,2031,Egg
    Egg,2031,Hen
    Chick,2031,Hen
    Child,2031,Typo
    Ended,2020,
    Endless,2150,
    Stranger,2031,
"""
CAPTURE = "organization,year,scenario,capture_percent\nSite,2030,Over,120\nSite,2030,Stray,50\nSight,2030,Stranger,50"


@pytest.fixture(scope="module")
def tables():
    files = {f"{name}.csv": FLOWS + row for name, row in ROWS.items()} | {
        "plans.csv": PLANS,
        "capture.csv": CAPTURE,
        "volume.csv": "organization,year,scenario,origin,recovered_m3,energy_m3,flared_m3\n"
        "Site,2030,Volume,managed_landfill,9000,0,9000",
        "portal/works/1/a.csv": FLOWS + "Works,2025,Good,garden,composting,70,",
        "own.csv": FLOWS + "Works,2024,baseline,garden,composting,10,",
        "regions.csv": "organization,region,share_percent\nSite,Vidzeme,70\nSite,Latgale,60\nWorks,Vidzeme,75",
    }
    return run(ACTUAL | files, only=METHODS)


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("Early", "2024 is not after 2024"),
        ("Typo", "many"),
        ("Undated", "soon"),
        ("Nameless", "Organisation"),
        ("Vague", "sub-code"),
        ("Over", "100"),
        ("Stray", "`Stray,2030`"),
        ("Lost", "“Nowhere” is not a listed plan"),
        ("Hen", "Hen → Egg → Hen"),
        ("Chick", "builds on “Hen”"),
        ("Child", "builds on “Typo”"),
        ("Ended", "ends in 2020"),
        ("Endless", "2100"),
        ("Stranger", "Sight has no actual year"),
    ],
)
def test_a_faulty_plan_is_rejected_with_the_reason(tables, plan, words):
    errors = tables["problems"].filter(method="waste_plan", entity=plan, severity="error")
    assert any(words in message for message in errors["message"]), errors["message"].to_list()
    assert errors["file"].null_count() == 0
    assert plan not in tables["emissions"]["scenario"]


def test_no_faulty_plan_touches_an_actual_year_or_another_plan(tables):
    assert not tables["problems"]["fatal"].any()
    assert tables["submissions"].filter(method="waste")["accepted"].all()
    assert not tables["emissions"].filter(entity="Works", scenario="actual")["provisional"].any()
    assert emitted(tables, "co2e_t", entity="Works", scenario="Good", year=2031) == pytest.approx(
        5500 * COMPOSTING_CO2E
    )
    assert tables["problems"].filter(entity="Good").is_empty()


@pytest.mark.parametrize(("plan", "words"), [("Vanishing", "4000 t, but 12000 t"), ("Volume", "capture_percent")])
def test_a_doubtful_plan_gets_one_question_and_is_provisional(tables, plan, words):
    [(message, is_question)] = tables["problems"].filter(entity=plan).select("message", "question").rows()
    assert words in message
    assert is_question
    assert tables["plan_summary"].filter(plan=plan, level="nation")["provisional"].item()


def test_a_scenario_that_skips_years_is_shown_the_row_that_makes_it_a_plan(tables):
    [message] = tables["problems"].filter("question", code="scenario_may_be_plan")["message"]
    assert "`Unlisted,2030`" in message


def test_shares_that_do_not_make_a_whole_leave_the_rest_in_no_region(tables):
    said = dict(tables["problems"].filter(field="share_percent").select("entity", "severity").rows())
    assert said == {"Site": "error", "Works": "warning"}
    sums = dict(ask(tables, "select region, co2e_t from waste_by_region where scenario = 'actual'"))
    assert sums.keys() == {"Vidzeme", "not stated"}
    assert sums["Vidzeme"] == pytest.approx(3750 * COMPOSTING_CO2E)


@pytest.mark.parametrize("name", ["Option 1", "Plan", "Scenario A", "Food", "Alternative", "Plāns", "2. variants"])
def test_a_plans_name_is_never_taken_for_a_header(name):
    intake = read(f"plan,last_year\n{name},2050\nOther,2040")
    assert set(intake.tables["waste_plans"]["plan"]) == {name, "Other"}


@pytest.mark.parametrize(("scenario", "year", "tonnes"), [("Good", 2025, 70), ("baseline", 2024, 10)])
def test_an_operators_what_if_that_bears_a_plans_name_is_kept_apart(tables, scenario, year, tonnes):
    found = emitted(tables, "co2e_t", entity="Works", scenario=f"{scenario} (what-if)", year=year)
    assert found == pytest.approx(tonnes * COMPOSTING_CO2E)


def test_check_tries_a_plan_against_the_inboxs_operators(tmp_path):
    folder = DataFolder.at(tmp_path / "data").create()
    write_files(folder.inbox, {"flows.csv": FLOWS + "Works,2024,,garden,composting,5000,"})
    targets = FLOWS + ROWS["Good"] + "\n" + ROWS["Early"]
    write_files(tmp_path / "new", {"plans.csv": "plan,last_year\nGood,2031\nEarly,2031", "targets.csv": targets})
    problems = try_files(list_files_at([tmp_path / "new"]), folder).problems
    assert problems.select("entity", "code").rows() == [("Early", "plan_target_not_after_actual")]
