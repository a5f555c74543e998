import polars as pl
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from pipelines.methods.farm.tables.columns import HOUSING_MEASURES, PRECISION_MEASURES
from tests.support import run

# EMEP's kg N a head, and kg of straw for each day housed.
WITH_SLURRY = {
    "dairy_cows": (105, 1500 / 180),
    "dairy_cows_tied": (105, 1500 / 180),
    "other_cattle": (41, 500 / 180),
    "fattening_pigs": (12.1, 200 / 365),
    "sows": (34.5, 600 / 365),
    "layers": (0.77, 0),
}
SOLID_ONLY = {"sheep": (15.5, 20 / 30), "goats": (15.5, 20 / 30), "horses": (47.5, 500 / 180), "broilers": (0.36, 0)}
ANIMALS = WITH_SLURRY | SOLID_ONLY
PERCENTS = st.sampled_from([0, 100]) | st.integers(0, 100)


@st.composite
def shares(draw, count):
    cuts = [0, *sorted(draw(PERCENTS) for _ in range(count - 1)), 100]
    return [high - low for low, high in zip(cuts, cuts[1:], strict=False)]


@st.composite
def farms(draw):
    """Rows by table, and the nitrogen that they bring in."""
    animals, nitrogen, kinds = [], 0, set()
    for animal in draw(st.lists(st.sampled_from(list(ANIMALS)), min_size=1, max_size=3, unique=True)):
        head, days = draw(st.integers(1, 10**6)), draw(st.sampled_from([0, 365]) | st.integers(0, 365))
        slurry, solid, biogas = draw(shares(3))
        has_yard_factor = animal not in ("horses", "sows", "layers", "broilers")
        animals.append(
            {"animal": animal, "head": head, "grazing_days": days, "fuel_percent": draw(PERCENTS)}
            | {"slurry_percent": slurry, "solid_percent": solid, "biogas_percent": biogas}
            | {"yard_percent": draw(PERCENTS) if has_yard_factor else 0}
        )
        on_straw = solid / 100 if animal in WITH_SLURRY else 1
        nitrogen += head * (ANIMALS[animal][0] + on_straw * ANIMALS[animal][1] * (365 - days) * 0.004)
        if days < 365:
            kinds |= {"deep_solid_store"} if on_straw > 0 else set()
            kinds |= {"floating_cover", "natural_crust"} if on_straw < 1 else set()
    stores = zip(("closed_store", "floating_cover", "natural_crust", "deep_solid_store"), draw(shares(5)), strict=False)
    amounts = {code: share for code, share in stores if code in kinds or code == "closed_store"}
    amounts |= {code: draw(PERCENTS) for code in (*HOUSING_MEASURES, *PRECISION_MEASURES)}
    tonnes, content = draw(st.integers(0, 500)), draw(st.integers(1, 46))
    product = draw(st.sampled_from(["urea", "npk", "can"]))
    rows = {
        "animals": animals,
        "measures": [{"measure": code, "amount": amount} for code, amount in amounts.items()],
        "fertilisers": [{"product": product, "tonnes": tonnes, "n_percent": content}],
        "land": [{"land_use": "arable", "area_ha": 100}],
    }
    return rows, nitrogen + tonnes * content * 10


# A run costs the same for one farm as for many, so each example is a whole inbox.
@settings(max_examples=5, derandomize=True, deadline=None, phases=[Phase.generate], suppress_health_check=HealthCheck)
@given(st.lists(farms(), min_size=25, max_size=25))
def test_nitrogen_balances_on_any_valid_farm_and_no_measure_adds_ammonia(drawn):
    inbox = {
        f"{table}.csv": pl.DataFrame(
            {"farm": f"F{number:02}", "year": 2024, **row}
            for number, (rows, _) in enumerate(drawn)
            for row in rows[table]
        ).write_csv()
        for table in drawn[0][0]
    }
    tables = run(inbox, only=["farm"])
    assert tables["submissions"]["accepted"].all()
    for scenario in ("without_measures", "actual"):
        balance = tables["farm_nitrogen_balance"].filter(scenario=scenario)
        emitted = tables["emissions"].filter(gas="NH3", scenario=scenario).group_by("entity").agg(pl.sum("mass_t"))
        ammonia_n = emitted.sort("entity")["mass_t"] * 1000 * 14 / 17
        out = ammonia_n + balance["other_gases_n_kg"] + balance["other_uses_n_kg"] + balance["soil_n_kg"]
        assert out.to_list() == pytest.approx([nitrogen for _, nitrogen in drawn], rel=1e-9)
    assert tables["farm_ammonia"]["reduction_percent"].min() > -1e-9
