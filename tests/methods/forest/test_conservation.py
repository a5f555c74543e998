import polars as pl
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from pipelines.engine.memory import calculate
from pipelines.methods.forest.afforestation import STOCKS
from pipelines.methods.forest.hectare import FUELS, PRODUCTS, stock
from pipelines.methods.forest.tables.columns import GROWN_SPECIES
from pipelines.methods.forest.tables.inputs import GROWTH_TABLES
from pipelines.tables.schema import empty
from tests.support import sources

YEARS = 8
SPECIES = [option.code for option in GROWN_SPECIES.options]
PLANTINGS = "project,area_ha,species,previous_use,baseline_table\n" + "".join(
    f"{project},1,{species},{use}\n"
    for species in SPECIES
    for project, use in (("Planted", "grassland,"), ("Managed", "forest,baseline"))
)
SETTINGS = f"project,period_years,replanted_percent,residues_used\nPlanted,{YEARS},0,yes\nManaged,{YEARS},0,no"


def trees(prefix, volume):
    names = [f"{prefix}{name}" for name in ("height_m", "diameter_cm", "stems_ha")] + [volume]
    sizes = st.tuples(st.floats(0.1, 40), st.floats(0.1, 80), st.floats(1, 5000), st.floats(0.01, 800))
    return (sizes | st.just((0.0,) * 4)).map(lambda values: dict(zip(names, values, strict=True)))


ROW = st.tuples(
    trees("", "volume_m3_ha"),
    trees("felled_", "felled_m3_ha"),
    trees("dead_", "dead_m3_ha"),
    st.fixed_dictionaries({"increment_m3_ha": st.floats(0, 30), "basal_area_m2_ha": st.floats(0, 100)}),
).map(lambda parts: {name: value for part in parts for name, value in part.items()})


@pytest.fixture(scope="module")
def inputs():
    return sources({"plantings.csv": PLANTINGS, "settings.csv": SETTINGS})


@settings(
    max_examples=4, derandomize=True, deadline=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)
@given(rows=st.lists(ROW, min_size=YEARS + 1, max_size=YEARS + 1))
def test_carbon_is_conserved_every_year_and_no_stock_is_negative(inputs, rows):
    """Any rows that the rules accept, however little they look like a forest. The schemas refuse a negative stock."""
    tables = [("Planted", None, rows), ("Managed", None, rows), ("Managed", "baseline", rows[::-1])]
    records = [
        {"project": project, "growth_table": name, "species": species, "age": age, "file": "g.csv", "line": 2, **row}
        for project, name, years in tables
        for species in SPECIES
        for age, row in enumerate(years)
    ]
    growth = pl.DataFrame(records, schema=empty(GROWTH_TABLES).schema)
    made = calculate(inputs | {"growth_tables": growth}, "forest_hectare")
    hectare = made["forest_hectare"]
    assert hectare.height == 3 * len(SPECIES) * (YEARS + 1)

    held = pl.sum_horizontal(map(stock, ("living", "dead_wood", *PRODUCTS)))
    released = pl.sum_horizontal(map(stock, ("decayed", *FUELS)))
    everything = held + stock("litter") + stock("ground_vegetation")
    emitted = pl.sum_horizontal(f"{flow}_t_ha" for flow in STOCKS)
    gaps = hectare.select(
        wood=held.diff().over("curve") - stock("uptake") + released,
        reported=everything.diff().over("curve") + emitted * 12 / 44,
    )
    assert gaps.select(pl.max_horizontal(pl.all().abs().max())).item() < 1e-7
    shares = made["forest_assortments"].group_by("curve", "years_on").agg(pl.col("share").sum())["share"]
    assert shares.to_list() == pytest.approx([1] * len(shares))
