import pytest

from pipelines.tables.shipped import shipped
from pipelines.uncertainty.simulation import simulate
from tests.support import run

RANGES = {
    "farm_measure_factors.csv": """
        measure,parameter,value,lower,upper,unit,source,status
        precision_mineral,cut,0.3,0.2,0.4,fraction of the NH3 factor,A range for this test,assumed
    """,
    "farm_ration_constants.csv": """
        applies_to,parameter,value,lower,upper,unit,source,status
        cattle_lactating,maintenance,0.386,0.35,0.42,MJ/day/kg^0.75,A range for this test,assumed
    """,
}


def test_draws_stay_apart_and_reach_rations_and_measures():
    tables = run({path.name: path for path in shipped("data", "examples", "farm").glob("*.csv")}, RANGES, only=["farm"])
    simulation = simulate(tables, draws=50, seed=1)

    def spread(entity, scenario):
        total = simulation.totals.filter(entity=entity, scenario=scenario, quantity="nh3_t")
        outcomes = simulation.outcomes[total["position"].item()]
        assert outcomes[0] == pytest.approx(total["tonnes"].item())
        return outcomes.std() / outcomes.mean()

    assert spread("Example arable farm", "actual") > 10 * spread("Example arable farm", "without_measures")
    assert spread("Example dairy farm", "without_measures") > 0.005
    # Its one range is the default excretion's, of 50% at the 95% level: a standard deviation of about a quarter.
    assert spread("Example pig farm", "actual") == pytest.approx(0.5 / 1.96, rel=0.3)
