import numpy as np

from pipelines.uncertainty.simulation import simulate
from tests.methods.waste.test_national_years import CELLS, YEARLY
from tests.methods.waste.test_properties import files_of, rows
from tests.support import run


def test_draws_stay_apart_through_what_ifs_handovers_workbooks_and_carried_years():
    lines = [*((*row, "actual") for row in rows()), *((*row, "other") for row in rows(1, (2024, 2025, 2028)))]
    files = files_of(line for line in lines if line[1] in ("Org 0", "Org 1", "Org 2")) | {"cells.csv": CELLS}
    years = {"landfill_years.csv": YEARLY + "2000,managed,oxidation,0.05,fraction,Test,published"}
    tables = run(files, years)
    # Simulating verifies that draw 0 repeats every published total.
    together, apart = (simulate(tables, 2, seed=1, rows_per_batch=size) for size in (10**9, 1))
    np.testing.assert_allclose(apart.outcomes, together.outcomes, rtol=1e-9)
    emitting = (together.totals["tonnes"] > 0).arg_true().to_numpy()
    assert (np.ptp(together.outcomes[emitting], axis=1) > 0).all()
