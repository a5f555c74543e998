"""Print the seconds that bonsai_ipcc's tier 2 sequence takes for one site, without imports. Argument: the years.

Tier 2 is the sequence that takes each year's tonnes. The figure is the median of some sites, with logging off.
"""

import logging
import statistics
import sys
import time
from typing import Any

SITES = 10
LAST_YEAR = 2024


def time_one_site(length: int) -> float:
    import bonsai_ipcc
    import pandas as pd

    logging.disable(logging.CRITICAL)
    landfill = bonsai_ipcc.IPCC().waste.swd
    years = range(LAST_YEAR - length + 1, LAST_YEAR + 1)

    def give(name: str, labels: tuple[str, ...], unit: str, values: list[Any]) -> None:
        levels = getattr(landfill.parameter, name).index.names
        index = pd.MultiIndex.from_tuples([(year, "LV", *labels, "def") for year in years], names=levels)
        setattr(landfill.parameter, name, pd.DataFrame({"value": values, "unit": unit}, index=index))

    give("msw_frac_to_swds", (), "kg/kg", [1.0] * length)
    give("swdstype_frac", ("managed",), "kg/kg", [1.0] * length)
    give("r_swd", ("managed",), "kg/yr", [0.0] * length)
    seconds = []
    for site in range(SITES):
        give("sw", ("msw_food",), "Gg/yr", [1.0 + (site + year) % 7 for year in years])
        started = time.perf_counter()
        steps = landfill.sequence.tier2_ch4(LAST_YEAR, "LV", "msw_food", "wet", length - 1, "managed")
        seconds.append(time.perf_counter() - started)
        if not steps.ch4_emissions.value > 0:
            raise ValueError("The sequence gave no methane")
    return statistics.median(seconds)


if __name__ == "__main__":
    print(time_one_site(int(sys.argv[1])))
