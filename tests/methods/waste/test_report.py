import pytest

from pipelines.engine.publish import draft_database
from pipelines.methods.waste.report.organization import REPORT
from pipelines.reports.composer import Composer
from pipelines.reports.document import Grid
from tests.support import run

FLOWS = """
organization,year,waste_type,treatment,tonnes,scenario,handed_to
Collector,2024,food,landfill,26600,,Operator
Collector,2024,food,landfill,13300,half,Operator
Operator,2024,food,landfill,30000,,
"""


@pytest.fixture(scope="module")
def grids():
    with draft_database(run({"flows.csv": FLOWS}, only=["national_landfill", "waste"])) as db:
        c = Composer(db, "en")
        blocks = [block for parts in REPORT.sections.values() for part in parts for block in part(c, "Collector")]
    return {
        grid.title: [[cell.value for cell in row] for row in grid.rows] for grid in blocks if isinstance(grid, Grid)
    }


def test_the_report_shows_the_national_share_behind_the_landfill(grids):
    [[year, share, *_]] = grids["Landfill methane"]
    assert (year, share) == (2024, pytest.approx(10))


def test_a_scenarios_effect_is_shown_in_its_committed_methane(grids):
    actual, half = grids["The scenarios' effect, 2024"]
    committed = 26_600 * 0.15 * 0.5 * 0.5 * 16 / 12 * 28
    assert actual[3] == pytest.approx(committed)
    assert half[1:] == pytest.approx([actual[1], 0, committed / 2, -committed / 2])


def test_the_report_says_how_much_of_the_total_was_handed_on(grids):
    *_, handed_on = grids["Of the total, from waste handed on, t CO2e"]
    assert handed_on[1] == pytest.approx(grids["The scenarios' effect, 2024"][0][1])
