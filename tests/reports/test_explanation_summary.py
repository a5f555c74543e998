import pytest

from pipelines.reports.explanation_summary import summarise
from pipelines.reports.reader import Reader
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases


@pytest.fixture(scope="module")
def db(demo_folder):
    with open_read_only(Releases(demo_folder).get().database) as db:
        yield db


def test_every_entity_s_summary_fits_a_screen(db):
    for (entity,) in db.execute("select distinct entity from provenance").fetchall():
        lines = list(summarise(Reader(db), entity, None, None))
        assert len(lines) <= 24 and max(map(len, lines)) <= 120, lines


def test_its_totals_are_those_of_the_release(db):
    totals = "select scenario, year, co2e_t, provisional from emission_totals where entity = 'Example North'"
    totals += " and scenario not in (select scenario from plan_scenarios)"  # A plan's years would fill the screen.
    lines = list(summarise(Reader(db), "Example North", None, None))
    for scenario, year, co2e_t, provisional in db.execute(totals).fetchall():
        tonnes = f"{co2e_t:,.0f}".replace(",", " ")
        assert f"  waste / {scenario}, {year}: {tonnes} t CO2e{' [provisional]' * provisional}" in lines
