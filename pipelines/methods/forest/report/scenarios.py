"""A project's scenarios, and which of their figures are firm."""

from collections.abc import Iterable
from dataclasses import dataclass

from pipelines.methods.forest.tables import results
from pipelines.methods.forest.tables.columns import GROWN_SPECIES, LAND_USE, PROJECT, STAND_SPECIES
from pipelines.reports.composer import Composer
from pipelines.reports.reader import Row
from pipelines.tables.common import ACTUAL, EMISSIONS, SCENARIO
from pipelines.tables.model import Table

METHOD = "forest"
SPECIES = STAND_SPECIES.but(
    en="Species", lv="Suga", options=(*STAND_SPECIES.options, *GROWN_SPECIES.options, *LAND_USE.options)
)
_GIVEN = ("area_ha", "cleared_ha", "planted_ha", "mineral_ha", "organic_ha", "difference_ha")
_OF_CLEARING = (
    *("deforestation_co2e_t", "carbon_loss_c_t", "forgone_uptake_co2e_t"),
    *(results.IMMEDIATE.name, results.UNRELIEVED.name),
)
_OF_PLANTING = ("afforestation_co2e_t", "afforestation_with_substitution_co2e_t", "afforestation_surplus_co2e_t")
_PROVISIONAL_SOURCES = """
    select scenario, source in ('clearing', 'cleared_soil') as cleared from emissions
    where method = 'forest' and entity = ? and provisional group by all
"""


@dataclass(frozen=True)
class Scenario:
    project: str
    name: str
    head: str
    summary: Row
    clearing_provisional: bool
    planting_provisional: bool

    def rows(self, c: Composer, table: Table) -> list[Row]:
        return c.rows(table, project=self.project, scenario=self.name)

    def of_clearing(self, rows: Iterable[Row]) -> list[Row]:
        """Mark rows about the land as it is, which the growth of planted forest cannot touch."""
        return [Row(row, provisional=self.clearing_provisional, firm=_GIVEN) for row in rows]

    def marked(self, row: Row) -> Row:
        """Mark each of a row's clearing, planting and net figures as provisional if what it rests on is."""
        firm = [*_GIVEN, *(column.name for column in results.ELECTRICITY)]
        firm += () if self.clearing_provisional else _OF_CLEARING
        firm += () if self.planting_provisional else _OF_PLANTING
        return Row(row, firm=firm)


def list_scenarios(c: Composer, project: str) -> list[Scenario]:
    provisional = {(row["scenario"], row["cleared"]) for row in c.query([EMISSIONS], _PROVISIONAL_SOURCES, project)}
    found = []
    for row in c.rows(results.PROJECT_SUMMARY, project=project):
        name = row["scenario"]
        head = c.label(PROJECT) if name == ACTUAL else f"{c.label(SCENARIO)} “{name}”"
        found.append(Scenario(project, name, head, row, (name, True) in provisional, (name, False) in provisional))
    return sorted(found, key=lambda scenario: scenario.name != ACTUAL)
