"""What the nation's treatment and wastewater add to the demo's run. Their activity is made up."""

import shutil
from collections.abc import Iterator
from functools import partial

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.shipped import shipped

YEARS = range(1990, 2025)
ROWS_OF_A_YEAR = {
    "year,organization,waste_type,treatment,tonnes": (
        "Latvia,food,composting,200000",
        "Latvia,garden,composting,80000",
        "Latvia,food,digestion,50000",
        "Latvia,clinical,D10,200",
        "Latvia,mixed,open_burning,3000",
    ),
    "year,population,protein_kg,advanced_plant_percent": ("1900000,38,60",),
    "year,pathway,population_percent": ("aerobic,70", "aerobic_overloaded,10", "septic,20"),
    "year,industry,pathway,product_t,effluent_n_t": ("dairy,aerobic_overloaded,100000,30", "meat,deep_lagoon,9000,20"),
}


def sector(bench: Bench) -> Iterator[Figure]:
    """Time the demo with 35 years of every national table against the demo with none."""
    folders = plain, loaded = DataFolder(bench.root / "plain"), DataFolder(bench.root / "sector")
    for folder in folders:
        shutil.copytree(shipped("data", "examples"), folder.inbox, ignore=shutil.ignore_patterns("wastewater"))
    for number, (header, rows) in enumerate(ROWS_OF_A_YEAR.items()):
        lines = [header, *(f"{year},{row}" for year in YEARS for row in rows)]
        (loaded.inbox / f"national-{number}.csv").write_text("\n".join(lines), encoding="utf-8")
    ours, bare = bench.time_in_turns(partial(time_first_run, loaded), partial(time_first_run, plain))
    calculated = (
        "select count(distinct (year, category)) from national_emissions where category > '5.B' and method > ''"
    )
    expect(loaded, calculated, 6 * len(YEARS))
    yield Figure("The demo with the whole waste sector calculated", ours, "with landfills alone", bare, at_most=1.1)
