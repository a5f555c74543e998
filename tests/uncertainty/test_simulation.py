import shutil
from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from pipelines.engine.memory import calculate
from pipelines.engine.plan import find_makers, plan
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Releases
from pipelines.tables.catalog import tables_of
from pipelines.tables.errors import UserError
from pipelines.tables.model import Seed
from pipelines.tables.uncertainty import TOTAL_KEY, dominant_column
from pipelines.uncertainty import simulation
from pipelines.uncertainty.simulation import simulate, sum_as_published
from tests.support import publish_folder, run, stored_tables

FLOWS = "organization,year,waste_type,treatment,tonnes\nAlfa,2023,food,composting,10\nBeta,2024,food,composting,30"


@pytest.fixture(scope="module")
def demo(demo_folder):
    return stored_tables(demo_folder)


@pytest.fixture(scope="module")
def composting():
    return run({"flows.csv": FLOWS}, only=["waste"])


def ranged(seed):
    """As if reference/ gave every factor a range. Whole numbers are left alone, since some count years."""
    value = pl.when(pl.col("value") != pl.col("value").round()).then("value")
    return seed.with_columns(
        pl.col("lower").fill_null(value - value.abs() / 50), pl.col("upper").fill_null(value + value.abs() / 50)
    )


def with_values(tables, drawn, draw):
    """The tables as a user would have typed that draw's values into them."""
    tables = dict(tables)
    for variable, values in drawn:
        for column, rows in variable.cells.items():
            cells = tables[variable.table][column].clone()
            typed = values[draw] if variable.kind == "factor" else cells.gather(rows) * values[draw]
            tables[variable.table] = tables[variable.table].with_columns(cells.scatter(rows, typed))
    return tables


def test_a_draw_of_the_demo_equals_a_plain_run_on_its_values(demo):
    """Fails for any method that mixes draws, or that calculates with a drawn value in a step marked `certain`."""
    demo = demo | {name: ranged(demo[name]) for name, seed in tables_of(Seed).items() if seed.drawn}
    simulated = simulate(demo, draws=3, seed=5)
    calculated = {name for name, step in find_makers().items() if not step.name.startswith("apply_rules")}
    given = {name: rows for name, rows in with_values(demo, simulated.drawn, 2).items() if name not in calculated}
    emissions = calculate(given, "emissions")["emissions"]
    expected = sum_as_published(
        emissions.join(demo["plan_scenarios"], on="scenario", how="anti")
    )  # Plans are not drawn.
    assert expected.select(*TOTAL_KEY, "quantity").equals(simulated.totals.select(*TOTAL_KEY, "quantity"))
    outcomes = simulated.outcomes[simulated.totals["position"]]
    assert outcomes[:, 2] == pytest.approx(expected["tonnes"].to_numpy(), rel=1e-9, abs=1e-9)
    moved = simulated.totals.filter(np.ptp(outcomes, axis=1) > 1e-6)
    assert set(moved["method"]) == set(simulated.totals["method"])


def test_draws_do_not_depend_on_batch_size(composting):
    whole, apart = (simulate(composting, 3, seed=5, rows_per_batch=rows).outcomes for rows in (10**6, 1))
    assert np.allclose(whole, apart, rtol=1e-13, atol=0)


def test_a_factor_is_drawn_once_for_all_entities_and_years(composting):
    simulated = simulate(composting, 20, seed=1)
    alfa, beta = simulated.outcomes[simulated.totals.filter(method="waste")["position"]]
    assert beta == pytest.approx(3 * alfa) and np.ptp(alfa) > 0


def test_digits_depend_on_the_seed_but_not_on_other_factors_or_their_order(composting):
    def outcomes(tables, seed):
        simulated = simulate(tables, 20, seed)
        return simulated.outcomes[simulated.totals.filter(method="waste")["position"]]

    others = composting["waste_constants"].with_columns(
        pl.when(pl.col("parameter") != "docf").then(pl.col("lower", "upper"))
    )
    first = outcomes(composting, 1)
    assert (first == outcomes(composting | {"waste_constants": others.reverse()}, 1)).all()
    assert (first[:, 1:] != outcomes(composting, 2)[:, 1:]).all()


def test_a_step_that_mixes_draws_is_refused(composting, monkeypatch):
    def careless(step):
        def compute(**tables):
            return step.compute(**tables).with_columns(pl.col("mass_t").mean().over("entity", "gas"))

        return replace(step, compute=compute) if step.name == "treated_waste" else step

    monkeypatch.setattr(simulation, "plan", lambda: tuple(map(careless, plan())))
    with pytest.raises(ValueError, match="waste Alfa 2023 actual: a step mixes draws"):
        simulate(composting, 5, seed=1)


def test_more_draws_than_fit_in_memory_are_refused_at_once(composting):
    with pytest.raises(UserError, match=r"Give --draws \d+ or fewer"):
        simulate(composting, 10**8, seed=1)


def test_a_run_with_draws_gives_every_total_a_range_or_a_reason_and_changes_none(demo_folder, tmp_path):
    folder = DataFolder.at(shutil.copytree(demo_folder.root, tmp_path / "data"))
    totals = "select method, entity, year, scenario, co2e_t, nh3_t from {} where {} order by all"
    totals = totals.format("{}", "scenario not in (select scenario from plan_scenarios)")
    with open_read_only(Releases(folder).get().database) as db:
        plain = db.sql(totals.format("emission_totals")).fetchall()
        assert db.sql("from uncertainty").fetchall() == []
    with open_read_only(publish_folder(folder, draws=50, seed=1).database) as db:
        assert db.sql(totals.format("uncertainty")).fetchall() == plain
        assert db.sql(totals.format("emission_totals")).fetchall() == plain
        ranges = db.sql("from uncertainty").pl()
        for name in ("co2e_t", "nh3_t"):
            assert ranges.select(pl.col(name).is_between(f"p2_5_{name}", f"p97_5_{name}").all()).item()
            explained = pl.col(f"p2_5_{name}").is_null() == pl.col(dominant_column(name)).is_not_null()
            assert ranges.drop_nulls(name).select(explained.all()).item()
        assert ("forest_biomass_curves",) in db.sql("select distinct table_name from factors_without_range").fetchall()
        drivers = db.sql("from uncertainty_contributions where entity = 'Latvia' and year = 1990 and rank = 1").pl()
        assert drivers["factor"].to_list() == ["mixed k"]  # The stand-in gives that year's carbon, not its tonnes.


@pytest.mark.parametrize("tonnes", [0.1, -2.75, -1.6e14, 3e20])
def test_a_total_of_any_size_is_summed(tonnes):
    rows = pl.DataFrame({"entity": "A", "gas": "CO2", "memo": False, "mass_t": [tonnes] * 2, "co2e_t": [tonnes] * 2})
    assert sum_as_published(rows, ["entity"])["tonnes"].to_list() == pytest.approx([2 * tonnes], rel=1e-15)
