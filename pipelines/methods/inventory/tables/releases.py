"""The recalculation between two releases. It belongs to neither, so it is worked out when asked for."""

from dataclasses import replace

from pipelines.methods.inventory.tables.reported import CATEGORY
from pipelines.tables.common import GAS, METHOD, PROVISIONAL, YEAR
from pipelines.tables.model import Column, Table

CHANGE_PERCENT = Column("change_percent", "number", "Change", "Izmaiņa", "%", optional=True)


def _cause(name: str, en: str, lv: str) -> Column:
    return Column(f"{name}_t", "number", en, lv, "t", "This cause's part of the change, in CO2e or in NH3.")


CAUSES = (
    _cause("submitted_data", "Submitted data", "Iesniegtie dati"),
    _cause("national_tables", "National tables", "Valsts tabulas"),
    _cause("factors", "Factors", "Koeficienti"),
    _cause("gwp_set", "Warming potentials", "Sasilšanas potenciāli"),
    _cause("code", "Method", "Metode"),
)

RELEASE_RECALCULATIONS = Table(
    "release_recalculations",
    "Recalculations between releases",
    "Pārrēķini starp laidieniem",
    "Actual emissions that moved between two releases, by category and gas, with the causes. No release stores "
    "it: `sql` works it out when a query names it.",
    (
        Column("previous_release", "integer", "Previous release", "Iepriekšējais laidiens"),
        Column("release", "integer", "Release", "Laidiens"),
        METHOD,
        CATEGORY,
        GAS,
        YEAR,
        Column("previous_t", "number", "Previous", "Iepriekš", "t", "Of the gas itself.", optional=True),
        Column("latest_t", "number", "Latest", "Tagad", "t", optional=True),
        Column("change_t", "number", "Change", "Izmaiņa", "t"),
        CHANGE_PERCENT,
        Column("change_co2e_t", "number", "Change in CO2e", "Izmaiņa CO2 ekv.", "t", optional=True),
        *CAUSES,
        PROVISIONAL,
    ),
    method="inventory",
)
REPORTED_RECALCULATIONS = replace(
    RELEASE_RECALCULATIONS,
    name="reported_recalculations",
    en="Recalculations since the release handed in",
    lv="Pārrēķini kopš iesniegtā laidiena",
    doc="As `release_recalculations`, but from the latest labelled release before this one. National figures that are "
    "reported or carried stand under the method `inventory`. `sql` works it out when a query names it.",
)
RECALCULATION_REASONS = Table(
    "recalculation_reasons",
    "Reasons for the recalculations",
    "Pārrēķinu iemesli",
    "Each changed factor, table, submitter or setting, with its effect. The effects add up to the CO2e of "
    "`reported_recalculations`. Methods overlap: never add the nation's to the submitters'.",
    (
        Column("table_name", "text", "Table", "Tabula", doc="A seed or an input table, `settings` or `program`."),
        Column("item", "text", "What changed", "Kas mainīts", doc="A factor's key, or the rows and their column."),
        Column("previous", "number", "Previous", "Iepriekš", doc="The value, or the sum of the rows.", optional=True),
        Column("latest", "number", "Latest", "Tagad", doc="Empty where no one figure tells it.", optional=True),
        Column("reason", "text", "Reason", "Iemesls", doc="A factor's `source`, or the file with the new figures."),
        CATEGORY.but(optional=True),
        YEAR,
        RELEASE_RECALCULATIONS.column("change_co2e_t"),
        METHOD,
        Column("cause", "text", "Cause", "Cēlonis", doc="As `diff` names it."),
        Column("reason_lv", "text", "Reason in Latvian", "Iemesls"),
    ),
    method="inventory",
)
