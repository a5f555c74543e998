"""Organisations' waste, in a form that can be summed as it stands."""

from pipelines.methods.waste.tables.columns import ORGANIZATION, TONNES, TREATMENT
from pipelines.tables.common import YEAR
from pipelines.tables.model import View

TREATED_WASTE = View(
    "treated_waste",
    "Waste treated",
    "Apstrādātie atkritumi",
    "Organisations' actual tonnes by treatment. It can be summed as it stands: waste handed on counts once, for its "
    "receiver, and waste that was only collected or prepared (R12) is left out.",
    (ORGANIZATION, YEAR, TREATMENT.but(doc=""), TONNES),
    method="waste",
)
