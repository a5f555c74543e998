"""How a method declares itself, and the table through which SQL knows the methods."""

from dataclasses import KW_ONLY, dataclass

from pipelines.tables.common import METHOD
from pipelines.tables.model import Column, Result


@dataclass(frozen=True)
class Method:
    """What the rest of the project may know of a method. It stands in the `__init__.py` of the method's folder."""

    name: str
    en: str
    lv: str
    _: KW_ONLY
    position: int = 100
    """Its place in reports. Methods with the same number go by name."""
    national: bool = False
    """Its figures are the nation's own, and go into the inventory's tables."""
    in_national_sums: bool = False
    """Its submitters' actual years add up to sums that stand beside the nation's figures."""
    reports_yearly: bool = False
    """Its submitters send each year's figures, so they count towards the reporting year and can be missing."""
    projection: bool = False
    """Its figures are a project's over decades. They may be removals, and are summed over the years."""
    shared_by_all: bool = False
    """Its submissions are named after a thing, such as a fuel, and may set factors for every submitter."""
    of_plans: bool = False
    """Its submissions are plans for many organisations, or for the nation. Monte Carlo gives them no ranges."""
    co2e_note: str = ""
    """What a reader of its CO2e must know."""


METHODS = Result(
    "methods",
    "Methods",
    "Metodes",
    "Each method, with its titles and the sums that it counts in.",
    (
        METHOD,
        Column("title_en", "text", "English title", "Nosaukums angliski"),
        Column("title_lv", "text", "Latvian title", "Nosaukums latviski"),
        Column("national", "flag", "National", "Valsts", doc="Its figures are the nation's own."),
        Column(
            "in_national_sums",
            "flag",
            "In the submitters' sums",
            "Iesniedzēju summās",
            doc="Its submitters' actual years add up, beside the nation's figures.",
        ),
        Column("reports_yearly", "flag", "Reported yearly", "Ziņo katru gadu"),
        Column("projection", "flag", "Projection", "Prognoze", doc="A project's figures over decades."),
    ),
    key=("method",),
)
