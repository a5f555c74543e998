"""The forest report holds the study's tables for the project, and stars only what is in doubt."""

import pytest

from pipelines.engine.publish import draft_database
from pipelines.methods.forest.report import REPORT
from pipelines.reports.composer import Composer
from pipelines.reports.document import Chart, Grid, Headline, Map, Note
from pipelines.reports.numbers import write_cell
from pipelines.reports.render.palette import choose_colour
from pipelines.reports.render.svg import draw_chart
from pipelines.tables.shipped import shipped
from tests.support import run

A, B = "Scenario “A”", "Scenario “B”"
NEWER_COLUMNS = {
    "forest_project_summary": "turbines immediate_co2e_t offset_percent payback_years afforestation_low_co2e_t",
    "forest_unit_summary": "deforestation_without_replanting_co2e_t",
    "forest_project_terms": "land_marked replant_open_land",
    "forest_outlines": "permanent",
}


@pytest.fixture(scope="module")
def db():
    examples = {path.name: path for path in shipped("data", "examples", "forest").glob("*.csv")}
    with draft_database(run(examples, only=["forest"])) as db:
        yield db


def blocks(db, project):
    c = Composer(db, "en")
    return [
        block for parts in REPORT.sections.values() for block in c.section("", *(p(c, project) for p in parts)).blocks
    ]


def cell(found, title, label, head):
    (grid,) = (block for block in found if isinstance(block, Grid) and block.title == title)
    (row,) = (row for row in grid.rows if row[0].value.replace("\u00a0", " ").startswith(label))
    return row[-1 if head is None else grid.heads.index(head)]


def test_every_table_of_the_study_is_there(db):
    found = blocks(db, "Demo Wind Farm")
    titles = " ".join(block.title for block in found if isinstance(block, Grid)).lower()
    (key,) = (block for block in found if isinstance(block, Grid) and block.title.startswith("The study's"))
    tables = [title.value for number, title in key.rows if number.value.startswith("Table")]
    assert len(tables) == 9 and all(title.lower() in titles for title in tables)
    assert sum(isinstance(block, Chart) for block in found) == 1 + 4 + 2 * 5
    assert cell(found, "Area by land category, ha", "Clear-cut", A).value == pytest.approx(0.35 + 1.1)
    assert cell(found, "Carbon stocks and emission factors", "CH4 from its ditches", "Value").value == pytest.approx(
        32.62
    )


def test_clearing_is_firm_beside_provisional_planting(db):
    found = blocks(db, "Demo Wind Farm")
    starred = {
        label: cell(found, "Project summary", label, A).provisional
        for label in ("Carbon lost on", "Clearing, t", "Clearing, if", "Planting, t", "Net, t", "Share offset, %")
    }
    assert list(starred.values()) == [False, False, False, True, True, True]
    assert not cell(found, "Losses on clearing", "Living trees", A).provisional
    assert not cell(found, f"{A}: by pool, t CO2e", "Total", "Clearing").provisional
    assert cell(found, f"{A}: by pool, t CO2e", "Total", "Planting or management").provisional


def test_the_payback_with_other_factors_and_the_alternatives(db):
    found = blocks(db, "Demo Wind Farm")
    nets = "select sum(co2e_t) from emissions where entity = 'Demo Wind Farm' and not memo"
    (a,), (b,) = db.sql(f"{nets} group by scenario order by scenario").fetchall()
    other = f"{A}: payback with other factors"
    assert cell(found, other, "Official, 2019", None).value == pytest.approx((a + 16_000) / (80_000 * 0.1019))
    assert cell(found, other, "Half", None).value == pytest.approx(2 * cell(found, other, "As used", None).value)
    assert cell(found, "Alternatives compared", "Difference in net", B).value == pytest.approx(b - a)


def test_the_map_tells_permanent_land_from_temporary(db):
    (drawn,) = (block for block in blocks(db, "Demo Mapped Turbines") if isinstance(block, Map))
    assert [layer.name for layer in drawn.layers] == ["Forest stands", "Temporary land", "Permanent land"]


def test_an_older_release_keeps_its_totals_and_says_what_it_lacks(db):
    db.begin()
    db.execute("drop view forest_alternatives")
    for table, columns in NEWER_COLUMNS.items():
        for column in columns.split():
            db.execute(f"alter table {table} drop column {column}")
    found = blocks(db, "Demo Mapped Turbines")
    db.rollback()
    assert cell(found, "Project summary", "Net, t", A).value > 0
    assert any(isinstance(block, Map) for block in found)
    assert any(isinstance(block, Note) and "earlier version" in block.text for block in found)


def as_text(found):
    """Return the sentences, and the figures of the headline, as a reader sees them."""
    figures = [figure for block in found if isinstance(block, Headline) for figure in block.figures]
    lines = [f"{figure.label} {write_cell(figure.cell, 'en')} {figure.unit} {figure.detail}" for figure in figures]
    return "\n".join([*lines, *(block.text for block in found if isinstance(block, Note))])


def test_a_figure_reads_alike_in_text_table_and_chart(db):
    found = blocks(db, "Demo Wind Farm")
    text = as_text(found)
    for label, sentence in (
        ("Carbon lost at once", "releases {} t"),
        ("Net, t", "The net is {} t"),
        ("Area cleared", "Clearing {} ha"),
    ):
        assert sentence.format(write_cell(cell(found, "Project summary", label, A), "en")) in text
    assert f"payback {write_cell(cell(found, 'Carbon payback', 'Carbon payback', A), 'en')} years" in text
    (bars,) = (block for block in found if isinstance(block, Chart) and block.title == f"{A}: net emissions")
    net = write_cell(cell(found, f"{A}: by turbine", "T1", "Net, t\u00a0CO2e"), "en")
    assert net.endswith("*") and f">{net}<" in draw_chart(bars, "en")


def test_the_three_areas_are_reconciled(db):
    text = as_text(blocks(db, "Demo Wind Farm"))
    assert "takes 6.60 ha. Of that, 0.60 ha is settlement already" in text
    assert "The area cleared, 6.00 ha, is 5.60 ha of forest and 0.40 ha of other land." in text


def test_five_scenarios_are_told_apart_and_one_has_nothing_to_pay_back(db):
    db.begin()
    for table in ("forest_project_summary", "forest_unit_summary", "forest_yearly", "forest_project_terms"):
        db.execute(f"""
            insert into {table} select a.* replace (name as scenario) from {table} as a, unnest(['C', 'D', 'E']) n(name)
            where project = 'Demo Wind Farm' and scenario = 'A'
        """)
    db.execute("update forest_project_summary set net_co2e_t = -29000, payback_years = 0 where scenario = 'E'")
    found = blocks(db, "Demo Wind Farm")
    db.rollback()
    assert [figure.label[10] for figure in found[0].figures] == list("ABCDE")
    assert found[0].figures[-1].detail.endswith("There is nothing to pay back")
    assert [len(block.series) for block in found if isinstance(block, Chart)][:2] == [5, 5]
    assert len({choose_colour(index) for index in range(40)}) == 40
    assert "Scenario “E”. There is nothing to pay back" in as_text(found)
    for title in ("Carbon payback", "Alternatives compared"):
        assert cell(found, title, "Carbon payback", "Scenario “E”").value == "nothing to pay back"
    assert not any(getattr(block, "title", "").startswith("Scenario “E”: payback") for block in found)
