"""Five plans to 2050 for many waste operators, beside the same inbox without them. Every plan changes everyone."""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import polars as pl

from pipelines.benchmark.bench import Bench, expect, time_first_run
from pipelines.benchmark.figures import Figure
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.shipped import shipped

OPERATORS, PLANS, ACTUAL_YEAR, LAST_YEAR = 200, 5, 2024, 2050
REGIONS = ("Dienvidkurzeme", "Latgale", "Viduslatvija", "Vidzeme", "Ziemeļkurzeme")
# The tonnes of all operators together, and what each step of a plan adds to them.
FLOWS = pl.DataFrame(
    [
        ("food", "landfill", 60_000, -5000),
        ("mixed", "landfill", 150_000, -10_000),
        ("food", "composting", 30_000, 5000),
        ("paper", "recycling", 90_000, 10_000),
    ],
    schema=["waste_type", "treatment", "all_t", "step_t"],
    orient="row",
)


def _list_operators(count: int) -> pl.DataFrame:
    number = pl.int_range(count)
    region = (number % len(REGIONS)).replace_strict(dict(enumerate(REGIONS)))
    return pl.select(organization=pl.format("Operator {}", number), region=region)


def write_operators(inbox: Path, count: int) -> None:
    operators = _list_operators(count)
    operators.write_csv(inbox / "regions.csv")
    actual = operators.select("organization", year=ACTUAL_YEAR)
    flows = actual.join(FLOWS, how="cross").with_columns(tonnes=pl.col("all_t") / count)
    flows.drop("all_t", "step_t").write_csv(inbox / "flows.csv")
    diesel = {"use": pl.lit("transport"), "carrier": pl.lit("diesel"), "amount": pl.lit(20_000), "unit": pl.lit("l")}
    actual.with_columns(**diesel).write_csv(inbox / "energy.csv")


def write_plans(inbox: Path, count: int) -> None:
    plans = pl.select(pace=pl.int_range(1, PLANS + 1)).with_columns(scenario=pl.format("Option {}", "pace"))
    plans.select(plan="scenario", last_year=LAST_YEAR).write_csv(inbox / "plans.csv")
    years = pl.DataFrame({"year": [2028, 2035], "steps": [1, 2]})
    targets = _list_operators(count).join(plans, how="cross").join(years, how="cross")
    moved = pl.col("pace") * pl.col("steps")
    targets.select("organization", "year", "scenario", capture_percent=moved * 5).write_csv(inbox / "capture.csv")
    flows = targets.join(FLOWS, how="cross").with_columns(tonnes=(pl.col("all_t") + moved * pl.col("step_t")) / count)
    flows.select("organization", "year", "scenario", "waste_type", "treatment", "tonnes").write_csv(
        inbox / "targets.csv"
    )


def _make_folder(bench: Bench, operators: int, is_planned: bool) -> DataFolder:
    folder = DataFolder(bench.root / f"{operators}-{is_planned}")
    shutil.copytree(
        shipped("data", "examples"), folder.inbox, ignore=shutil.ignore_patterns("waste", "plans", "uncertainty")
    )
    write_operators(folder.inbox, operators)
    if is_planned:
        write_plans(folder.inbox, operators)
    return folder


def measure_plans(bench: Bench) -> Iterator[Figure]:
    count = max(1, round(OPERATORS * bench.scale))
    folders = [_make_folder(bench, *size) for size in ((count, False), (count, True), (10 * count, True))]
    bare, ours, tenfold = bench.time_in_turns(*(partial(time_first_run, folder) for folder in folders))
    for folder, operators in zip(folders[1:], (count, 10 * count), strict=True):
        rows = PLANS * operators * (LAST_YEAR - ACTUAL_YEAR)
        expect(folder, "select count(*) from plan_years where level = 'organization'", rows)
    yield Figure(f"{PLANS} plans for {count} operators to {LAST_YEAR}", ours, "the run without them", bare, at_most=1.5)
    yield Figure(f"{PLANS} plans for {10 * count} operators", tenfold, "a tenth as many", ours, at_most=12)
