import numpy as np
import pytest

from pipelines.tables.shipped import shipped
from pipelines.uncertainty.simulation import simulate
from tests.support import emitted, run

PLANTINGS = "project,area_ha,species,previous_use,soil,moisture,nutrients\nPeat,1,birch,cropland,organic,drained,good"
# An illustrative range, to reach the steps whose shipped factors have none.
RANGES = "parameter,value,lower,upper,unit,source,status\nlitter_equilibrium,12.1,6,18,t C/ha,Test,assumed"


def test_a_draw_equals_a_plain_run_with_that_draws_factors():
    examples = {path.name: path for path in shipped("data", "examples", "forest").glob("*.csv")}
    inbox = examples | {"peat.csv": PLANTINGS}
    simulation = simulate(run(inbox, {"forest_constants.csv": RANGES}, only=["forest"]), draws=3, seed=1)
    assert np.ptp(simulation.outcomes, axis=1).min() > 0

    overrides = {
        "forest_constants": ["parameter,value,unit,source,status"],
        "forest_open_peat": ["land_use,parameter,value,unit,source,status"],
    }
    for variable, values in simulation.drawn:
        if variable.table in overrides:
            key = variable.name.replace(" ", ",")
            overrides[variable.table].append(f"{key},{values[2]:.12f},{variable.spread.unit},Test,assumed")
    plain = run(inbox, {f"{name}.csv": "\n".join(rows) for name, rows in overrides.items()}, only=["forest"])
    for total in simulation.totals.filter(year=2040).iter_rows(named=True):
        labels = {name: total[name] for name in ("entity", "scenario", "year")}
        assert simulation.outcomes[total["position"], 2] == pytest.approx(emitted(plain, "co2e_t", **labels))
