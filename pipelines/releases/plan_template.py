"""The planner's workbook, filled with the latest actual year of a region's operators."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.forms.form_writer import fill_form
from pipelines.methods.waste.tables import inputs, plans
from pipelines.methods.waste.tables.columns import REGION
from pipelines.methods.waste.tables.plan_form import TARGET_YEARS, declare_plan_form
from pipelines.reports.reader import Reader, Row
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable

# Far enough for most of the effect of landfilling less to show.
USUAL_LAST_YEAR = 2050
_STARTS = """
    with starts as (
        select organization, max(year) as year from waste_flows
        where scenario = 'actual' and tonnes > 0
            and ($1 is null or organization in (select organization from organization_regions where region = $1))
        group by all
    )
"""
# A site's landfilling may stand in its history alone.
_FLOWS = """
    select * from waste_flows semi join starts using (organization, year) where scenario = 'actual' and tonnes > 0
    union all by name
    select organization, year, waste_type, 'landfill' as treatment, tonnes
    from landfill_history
    semi join starts using (organization, year)
    anti join (
        from waste_flows where scenario = 'actual' and treatment = 'landfill' and tonnes > 0 and handed_to is null
    ) using (organization, year)
    where site_type = 'managed' and tonnes > 0
"""
_ENERGY = "from energy_use semi join starts using (organization, year) where scenario = 'actual' and amount > 0"
_CAPTURE = """
    select organization, year, round(least(100, 100 * ch4_recovered_t / ch4_generated_t), 4) as capture_percent
    from organization_methane semi join starts using (organization, year)
    where scenario = 'actual' and site_type = 'managed' and ch4_generated_t > 0
"""


def _read_actual(release: Reader, table: InputTable, query: str, region: str | None, amount: str) -> list[Row]:
    """Read a table's rows of the start years. Those that differ only in the amount, such as months, become one."""
    labels = ", ".join(name for name in table.names if name not in (amount, "scenario"))
    summed = f"{_STARTS} select {labels}, round(sum({amount}), 6) as {amount} from ({query}) group by all order by all"
    return release.query([inputs.WASTE_FLOWS], summed, region)


def _choose_years(asked: Sequence[int], latest: int) -> list[int]:
    years = sorted(set(asked)) or [year for year in TARGET_YEARS if year > latest] or [latest + 5]
    if years[0] <= latest or years[-1] > plans.LATEST_YEAR:
        raise UserError(f"Target years must be after {latest}, the latest actual year, and up to {plans.LATEST_YEAR}.")
    return years


def write_plan_template(
    release: Reader, seeds: Mapping[str, pl.DataFrame], path: Path, name: str, region: str | None, years: Sequence[int]
) -> int:
    """Write the workbook with each target set to the actual year, and return the number of operators in it."""
    codes = Vocabulary(seeds).codes(REGION)
    code = codes.find(region) if region else None
    if region and not code:
        raise UserError(f"There is no region '{region}'. Choose from: {', '.join(one.code for one in codes.options)}.")
    tables = (
        (inputs.WASTE_FLOWS, _FLOWS, "tonnes"),
        (inputs.ENERGY_USE, _ENERGY, "amount"),
        (plans.LANDFILL_CAPTURE, _CAPTURE, "capture_percent"),
    )
    actual = {
        table.name: _read_actual(release, table, query, code, amount)
        for table, query, amount in (tables if release.has(inputs.WASTE_FLOWS) else ())
    }
    flows = actual.get(inputs.WASTE_FLOWS.name, [])
    if region and not flows:
        raise UserError(
            f"No operator of {code} has an actual year in the latest release. Put the operators' years and their "
            "regions in the inbox, and run first."
        )
    years = _choose_years(years, max((row["year"] for row in flows), default=0))
    rows: dict[str, list[dict[str, Any]]] = {
        table: [row | {"year": year} for row in found for year in years] for table, found in actual.items()
    }
    rows[plans.WASTE_PLANS.name] = [{"plan": name, "last_year": max(USUAL_LAST_YEAR, *years)}]
    fill_form(declare_plan_form(years), seeds, path, {"scenario": name}, rows)
    return len({row["organization"] for row in flows})
