"""Kinds of fault that must hold for any farm. Each run holds many farms, with their variants beside them."""

import random

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.methods.farm.tables.columns import HOUSING_MEASURES, PRECISION_MEASURES
from tests.support import run

SYSTEMS = ("slurry_percent", "solid_percent", "biogas_percent")
STORES = ("closed_store", "floating_cover", "natural_crust", "deep_solid_store")
SPLIT = {"fertilisers": "tonnes", "crops": "area_ha", "land": "area_ha", "peat": "area_ha", "animals": "head"}


def random_farm(chance):
    herds = [
        {"animal": animal, "head": chance.randint(20, 200), "grazing_days": chance.randint(0, 200), "days_alive": None}
        | dict(zip(SYSTEMS, chance.sample([20, 30, 50], 3), strict=True))
        for animal in ("dairy_cows", chance.choice(["other_cattle", "fattening_pigs", "sows", "layers"]))
    ]
    measures = [*PRECISION_MEASURES, *HOUSING_MEASURES, *STORES]
    return {
        "animals": herds,
        "fertilisers": [{"product": "urea", "tonnes": chance.randint(1, 90)}],
        "crops": [{"crop": chance.choice(["oats", "maize"]), "area_ha": chance.randint(10, 400), "yield_t_ha": 5}],
        "land": [{"land_use": "arable", "area_ha": 400}],
        "peat": [{"organic_soil": "arable", "area_ha": chance.randint(1, 40)}],
        "measures": [{"measure": code, "amount": chance.randint(2, 19)} for code in measures],
    }


def split(farm, chance):
    def parts(row, amount):
        part = row[amount] * chance.randint(1, 9) / 10
        # Two rows of animals must differ, so one says that they live all year.
        other = {"days_alive": 365} if amount == "head" else {}
        return [row | {amount: part}, row | {amount: row[amount] - part} | other]

    return farm | {name: [part for row in farm[name] for part in parts(row, SPLIT[name])] for name in SPLIT}


def cows(measures=(), **given):
    herd = {"animal": "dairy_cows", "head": 100, "grazing_days": 0, "yard_percent": 25} | dict.fromkeys(SYSTEMS, 0)
    return {"animals": [herd | given], "measures": [{"measure": code, "amount": amount} for code, amount in measures]}


def moved_by_one_percent():
    """For each share, a farm at each percent near its ends, where a rule is likeliest to switch, and in the middle."""
    half = {"slurry_percent": 50, "solid_percent": 50}
    for at in (*range(13), 49, 50, 51, *range(88, 101)):
        for gains, loses in ((0, 1), (2, 1), (2, 0)):
            yield f"{SYSTEMS[gains]} from {SYSTEMS[loses]}", at, cows(**{SYSTEMS[gains]: at, SYSTEMS[loses]: 100 - at})
        yield "yard", at, cows(yard_percent=at, **half)
        yield "pasture", at, cows(grazing_days=3.65 * at, **half)
        yield "houses", at, cows([("air_scrubbing", at), ("natural_ventilation", 100 - at)], **half)
        yield "stores", at, cows([("closed_store", at), ("natural_crust", 100 - at)], slurry_percent=100)


@pytest.fixture(scope="module")
def totals():
    chance, farms = random.Random(15), {}
    for number in range(12):
        farm = random_farm(chance)
        farms |= {f"whole {number}": farm, f"split {number}": split(farm, chance)}
        farms |= {f"bare {number}": farm | {"measures": []}}
        farms |= {f"zero {number}": farm | {"measures": [row | {"amount": 0} for row in farm["measures"]]}}
    farms |= {f"{share} {at}": farm for share, at, farm in moved_by_one_percent()}
    inbox = {
        f"{name}.csv": pl.DataFrame(
            [{"farm": farm, "year": 2024, **row} for farm, rows in farms.items() for row in rows.get(name, ())],
            infer_schema_length=None,
        ).write_csv()
        for name in farms["whole 0"]
    }
    tables = run(inbox, only=["farm"])
    assert tables["submissions"]["accepted"].sum() == len(farms)
    names = pl.col("entity").str.extract_groups(r"(?<variant>.+) (?<number>\d+)").struct.unnest()
    return (
        tables["emissions"]
        .with_columns(names)
        .group_by("variant", pl.col("number").cast(int), "scenario", "gas")
        .agg(pl.sum("mass_t"))
        .sort(pl.all())
    )


def assert_same(totals, one, other):
    left, right = (totals.filter(variant=variant, scenario=scenario) for variant, scenario in (one, other))
    assert left.height == 24
    assert_frame_equal(left["number", "gas", "mass_t"], right["number", "gas", "mass_t"], rel_tol=1e-9)


@pytest.mark.parametrize("scenario", ["actual", "without_measures"])
def test_splitting_a_row_changes_nothing(totals, scenario):
    assert_same(totals, ("whole", scenario), ("split", scenario))


def test_measures_of_no_extent_save_nothing(totals):
    assert_same(totals, ("zero", "actual"), ("zero", "without_measures"))


def test_the_scenario_without_measures_is_the_farm_that_sends_none(totals):
    assert_same(totals, ("whole", "without_measures"), ("bare", "actual"))


def test_a_share_moved_by_one_percent_never_makes_a_result_jump(totals):
    curve = ["variant", "scenario", "gas"]
    steps = (
        totals.filter(~pl.col("variant").is_in(["whole", "split", "bare", "zero"]))
        .with_columns(step=(pl.col("mass_t").diff().abs() / pl.col("mass_t").max()).over(curve))
        .filter(pl.col("number").diff().over(curve) == 1)
    )
    assert steps["variant"].n_unique() == 7
    assert steps.filter(pl.col("step") > 0.02).rows() == []
