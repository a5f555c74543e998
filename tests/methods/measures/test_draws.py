"""Monte Carlo through the measures, the operators' factors and the laboratory factors."""

import polars as pl
import pytest

from pipelines.tables.shipped import shipped
from pipelines.uncertainty.simulation import simulate
from tests.support import run

OWN = {
    "energy.csv": """
        organization,year,use,carrier,amount,unit
        Logs,2023,stationary,firewood,100,solid m3
        Chips,2023,stationary,chips,100,m3
        Coal,2023,stationary,coal,100,GJ
    """,
    "network.csv": """
        project,measure,year,state,kind,item,amount,unit,producer
        Network,switch,2022,before,heat,district_heat,80,MWh,Parauga siltumtīkli
        Network,switch,2022,after,heat,chips,0,m3,
    """,
}
GAS = """
carrier,parameter,value,lower,upper,unit,source,status
natural_gas,co2_t_per_mwh,0.202,0.19,0.21,t/MWh,Test,assumed
"""


@pytest.fixture(scope="module")
def simulation():
    examples = (path for name in ("fuel", "measures") for path in (shipped("data", "examples") / name).glob("*.csv"))
    files = OWN | {path.name: path for path in examples}
    tables = run(files, {"energy_source_factors.csv": GAS}, only=["measures", "waste"], fuel_factors="laboratory")
    return simulate(tables, draws=40, seed=1)


def outcomes(simulation, **labels):
    return simulation.outcomes[simulation.totals.filter(**labels)["position"].item()]


def drawn(simulation, table, name):
    return next(values for one, values in simulation.drawn if one.table == table and name in one.name)


def test_an_operators_factor_follows_its_own_draw_of_the_fuels_factor(simulation):
    gas = drawn(simulation, "energy_source_factors", "natural_gas")
    assert gas.std() > 0
    assert outcomes(simulation, entity="Network", scenario="before") == pytest.approx(18 * gas)


def test_a_project_that_no_range_reaches_is_the_same_in_every_draw(simulation):
    published = simulation.totals.filter(pl.col("entity") == "Parauga pienotava")
    assert published.height == 2
    for position, tonnes in published.select("position", "tonnes").iter_rows():
        assert simulation.outcomes[position] == pytest.approx([tonnes] * 41)


def test_a_laboratory_factor_varies_by_table_7_2(simulation):
    coal, relative = outcomes(simulation, entity="Coal"), drawn(simulation, "fuel_sampling", "coal")
    assert relative.std() > 0
    # The rest is the spread of methane and nitrous oxide, which are under 1% of the total.
    assert coal / coal[0] == pytest.approx(relative, abs=0.015)
