from tests.intake.reading import FLOWS, errors, read
from tests.intake.register_samples import zipped

CLEARINGS = "project,scenario,area_ha,land_use"


def clearings(variants):
    return CLEARINGS + "".join(f"\n{project},{scenario},1,cropland" for project, scenario in variants)


def test_three_thousand_scenarios_reach_no_step():
    files = {"odd.csv": clearings(("Odd", f"S{n}") for n in range(3000))}
    intake = read(files | {"good.csv": clearings(("Good", f"S{n}") for n in range(50))})
    assert errors(intake, "code", "entity", "file", "fatal") == [("past_submission_limit", "Odd", "odd.csv", False)]
    assert "Scenarios: 3000. The most for one submitter is 50." in intake.problems["message"][0]
    assert intake.tables["clearings"]["project"].to_list() == ["Good"] * 50


def test_projects_are_counted_over_all_that_an_archive_holds():
    halves = {f"{half}.csv": clearings((f"{half}{n}", "A") for n in range(101)) for half in "PQ"}
    assert errors(read(halves), "code") == []
    intake = read({"a.zip": zipped(halves)})
    assert (len(errors(intake, "entity")), intake.tables["clearings"].height) == (202, 0)


def test_staff_may_raise_a_limit_with_the_row_that_the_message_shows():
    flows = FLOWS + "".join(f"\nA,{year},food,D1,1" for year in range(1900, 2051))
    ((message,),) = errors(read(flows), "message")
    header, row = message.split("`")[1::2]
    assert errors(read(flows, reference={"submission_limits.csv": f"{header}\n{row}"}), "message") == []
