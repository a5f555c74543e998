"""Print the seconds that libcbm's yearly steps take, without imports or spin-up. Arguments: stands and years."""

import sys
import time
from typing import Any

VOLUME_BY_AGE = [[0, 0], [20, 40], [50, 200], [100, 350], [150, 400]]


def time_steps(stands: int, years: int) -> float:
    import pandas as pd
    from libcbm.model.cbm import cbm_simulator
    from libcbm.model.cbm.stand_cbm_factory import StandCBMFactory
    from libcbm.storage import dataframe

    curve = {"species": "Spruce", "age_volume_pairs": VOLUME_BY_AGE}
    factory = StandCBMFactory({"kind": ["spruce"]}, [{"classifier_set": ["spruce"], "merch_volumes": [curve]}])
    described = {
        "kind": "spruce",
        "admin_boundary": "Ontario",
        "eco_boundary": "Boreal Shield East",
        "age": [5 + stand % 120 for stand in range(stands)],
        "area": 1.0,
        "delay": 0,
        "land_class": "UNFCCC_FL_R_FL",
        "afforestation_pre_type": "None",
        "historic_disturbance_type": "Wildfire",
        "last_pass_disturbance_type": "Wildfire",
    }
    classifiers, inventory = factory.prepare_inventory(dataframe.from_pandas(pd.DataFrame(described)))
    # The spin-up is not timed, so it is kept short.
    spin_up = dataframe.from_pandas(
        pd.DataFrame({"return_interval": 20, "min_rotations": 1, "max_rotations": 2}, range(stands), dtype="int32")
    )
    ends_of_years = []

    def note_time(year: int, variables: Any) -> None:
        ends_of_years.append(time.perf_counter())

    with factory.initialize_cbm() as model:
        cbm_simulator.simulate(model, years, classifiers, inventory, note_time, spinup_params=spin_up)
    return ends_of_years[years] - ends_of_years[0]


if __name__ == "__main__":
    print(time_steps(int(sys.argv[1]), int(sys.argv[2])))
