"""Where a plan applies, and its figures there: the operators of a region, all operators, or the nation's landfills."""

from dataclasses import dataclass

from pipelines.methods.waste.tables import plans
from pipelines.methods.waste.tables.results import REGION_SHARES
from pipelines.reports.composer import Composer, by_year, summed, where
from pipelines.reports.reader import Row
from pipelines.tables.common import NATION

LANDFILLS = "landfills"


@dataclass(frozen=True)
class Area:
    level: str
    """A level of `plan_years`, or `LANDFILLS` for the national projection."""
    name: str

    def get_title(self, c: Composer) -> str:
        if self.level == LANDFILLS:
            return c.say("Latvia's landfills", "Latvijas poligoni")
        return str(c.name(plans.LEVEL, self.level)) if self.level == "nation" else self.name


def list_plans(c: Composer) -> list[str]:
    return [row["scenario"] for row in c.rows(plans.PLAN_SCENARIOS) if row["baseline"]]


def list_lineage(c: Composer, plan: str | None) -> list[str]:
    """List the plan and the scenarios that it builds on."""
    rows = c.rows(plans.PLAN_SCENARIOS, scenario=plan)
    return [rows[0]["scenario"], *list_lineage(c, rows[0]["baseline"])] if rows else []


def list_changed(c: Composer, plan: str) -> set[str]:
    """List the operators for which the plan gives targets."""
    tables = (*plans.TARGETS, plans.LANDFILL_CAPTURE)
    return {row["organization"] for table in tables for row in c.rows(table, scenario=plan) if row["organization"]}


def find_areas(c: Composer, plan: str) -> list[Area]:
    """Find the region in which all the plan's operators work, or else take all operators; and the nation's landfills.

    A new plant that has no region yet would be missing from a region's figures, so it too makes the area all operators.
    """
    areas = []
    if c.rows(plans.PLAN_SUMMARY, plan=plan):
        shares = [c.rows(REGION_SHARES, organization=name) for name in sorted(list_changed(c, plan))]
        regions = [{row["region"] for row in rows} - {plans.NOT_STATED.code} for rows in shares]
        common = sorted(set.intersection(*regions)) if regions else []
        every = [row for rows in shares for row in rows]
        main = max(common, key=lambda region: summed(where(every, "region", region), "share").value or 0, default=None)
        areas.append(Area("region", main) if main else Area("nation", NATION))
    if c.rows(plans.NATIONAL_PROJECTION, scenario=plan):
        areas.append(Area(LANDFILLS, NATION))
    return areas


def list_years(c: Composer, plan: str, area: Area) -> list[Row]:
    """List the plan's years with its emissions, its baseline's and the change."""
    if area.level != LANDFILLS:
        return c.rows(plans.PLAN_YEARS, plan=plan, level=area.level, name=area.name)
    [scenario] = c.rows(plans.PLAN_SCENARIOS, scenario=plan)
    own, base = (c.rows(plans.NATIONAL_PROJECTION, scenario=name) for name in (plan, scenario["baseline"]))
    emitted, usual, later, usual_later = (
        by_year(rows, name) for name in ("co2e_t", "later_co2e_t") for rows in (own, base)
    )
    landfilled = by_year(own, "landfilled_t")
    return [
        Row(
            year=year,
            co2e_t=co2e_t,
            baseline_co2e_t=usual[year],
            change_co2e_t=(co2e_t or 0) - (usual[year] or 0),
            later_change_co2e_t=(later[year] or 0) - (usual_later[year] or 0),
            landfilled_t=landfilled[year],
            provisional=year in emitted.provisional_years | usual.provisional_years,
        )
        for year, co2e_t in sorted(emitted.items())
        if year <= scenario["last_year"]
    ]


def sum_up(c: Composer, plan: str, area: Area) -> Row:
    """Return the three parts of a comparison, and the last two `together`."""
    years = list_years(c, plan, area)
    last, change = years[-1], summed(years, "change_co2e_t")
    summary = (
        [last] if area.level == LANDFILLS else c.rows(plans.PLAN_SUMMARY, plan=plan, level=area.level, name=area.name)
    )
    later = summary[0]["later_change_co2e_t"]
    return Row(
        plan=plan,
        name=area.name,
        baseline=c.rows(plans.PLAN_SCENARIOS, scenario=plan)[0]["baseline"],
        period=f"{years[0]['year']}–{last['year']}",
        last_change=last["change_co2e_t"],
        change_co2e_t=change.value,
        later_change_co2e_t=later,
        together=change.value + later,
        provisional=change.provisional,
    )
