"""What the waste model's steps hand to each other. None of it is published under its own name."""

from pipelines.methods.inventory.tables.reported import INVENTORY_CELLS
from pipelines.methods.waste.tables import inputs, results
from pipelines.methods.waste.tables.columns import MCF, NATIONAL, REPORT, SITE_TYPE, TONNES
from pipelines.methods.waste.tables.results import BASIS, DEPOSITED, NATIONAL_TONNES, SERIES
from pipelines.tables.common import EMISSIONS, YEAR, emissions_part, problems_part
from pipelines.tables.model import CELLS, ORIGIN, Column, Result


def _interim(name: str, doc: str, *columns: Column, method: str = "waste", entity: str | None = None) -> Result:
    return Result(name, name, name, doc, columns, method=method, entity=entity, published=False)


def _flag(name: str) -> Column:
    return Column(name, "flag", name, name)


PLACE = tuple(column.but(optional=True) for column in (*ORIGIN, CELLS))
HANDED_ON = EMISSIONS.column("counted_elsewhere")
FROM_HISTORY = _flag("from_history")

LANDFILL_CELLS = _interim(
    "landfill_cells",
    "The tonnes, MCF and recovery in Latvia's latest inventory submission.",
    YEAR,
    SITE_TYPE,
    *map(INVENTORY_CELLS.column, ("category", "item", "value")),
    INVENTORY_CELLS.column("category").but(name="parent"),
    *PLACE,
    method=NATIONAL,
)
STAND_IN_HISTORY = _interim(
    "stand_in_history",
    "The stand-in in tonnes, its carbon inverted with the oxidation in use.",
    YEAR,
    SITE_TYPE,
    NATIONAL_TONNES,
    DEPOSITED.but(optional=True),
    inputs.LANDFILL_OPENING_STOCK.column("ddocm_t").but(optional=True),
    method=NATIONAL,
)
NATIONAL_HISTORY = _interim(
    "national_history",
    "Each year's landfilled waste from the best table that covers it.",
    YEAR,
    *SERIES,
    NATIONAL_TONNES,
    MCF,
    DEPOSITED.but(optional=True),
    BASIS,
    *PLACE,
    method=NATIONAL,
)
NATIONAL_RECOVERY = _interim(
    "national_recovery",
    "Each year's recovered methane from the best table that covers it.",
    YEAR,
    SITE_TYPE,
    results.RECOVERED,
    *results.RECOVERY,
    *PLACE,
    method=NATIONAL,
)
NATIONAL_EMISSIONS = emissions_part("national_landfill_emissions", NATIONAL)
NATIONAL_DECAY_PROBLEMS = problems_part("national_decay_problems", NATIONAL)
NATIONAL_RECOVERY_PROBLEMS = problems_part("national_recovery_problems", NATIONAL)
NATIONAL_METHANE_PROBLEMS = problems_part("national_methane_problems", NATIONAL)

TYPED_FLOWS = _interim(
    "typed_flows",
    "Waste flows above zero, with each six-digit code replaced by its waste type.",
    *inputs.WASTE_FLOWS.columns,
    Column("waste_code", "text", "Waste code", "Atkritumu kods", optional=True),
    *ORIGIN,
    CELLS,
    entity="organization",
)
HANDOVERS = _interim("waste_handovers", "Who handed waste to a receiver that counts it.", *REPORT, inputs.HANDED_TO)
# These name no entity: they hold accepted rows already, and a rejected year must not take that year of a history.
LANDFILLED = _interim(
    "landfilled_waste",
    "What organisations landfilled, from their flows and their own histories.",
    *REPORT,
    *SERIES,
    TONNES,
    MCF,
    FROM_HISTORY,
    HANDED_ON,
)
DEPOSITS = _interim(
    "organization_deposits",
    "The same as decomposable carbon, by the series in which it decays.",
    *REPORT,
    *SERIES,
    FROM_HISTORY,
    HANDED_ON,
    TONNES,
    DEPOSITED,
)
LANDFILL_REPORTS = _interim("landfill_reports", "The years and scenarios to calculate.", *REPORT, _flag("own_history"))
# A what-if's change may take a part of the stock below zero. It is cut off once the parts are added.
CARBON = (*REPORT, *SERIES, HANDED_ON, results.OPENING.but(minimum=None), DEPOSITED)
OWN_CARBON = _interim("own_carbon", "Stock and deposit from an organisation's own history.", *CARBON)
SHARED_CARBON = _interim("shared_carbon", "Stock and deposit by a national share.", *CARBON, results.NATIONAL_SHARE)

LANDFILL_EMISSIONS = emissions_part("waste_landfill_emissions", "waste")
TREATMENT_EMISSIONS = emissions_part("waste_treatment_emissions", "waste")
DIGESTER_EMISSIONS = emissions_part("waste_digester_emissions", "waste")
BIOGAS_EMISSIONS = emissions_part("waste_biogas_emissions", "waste")
FUEL_EMISSIONS = emissions_part("waste_fuel_emissions", "waste")
ENERGY_EMISSIONS = emissions_part("waste_energy_emissions", "waste")
HANDOVER_PROBLEMS = problems_part("waste_handover_problems", "waste")
REGION_PROBLEMS = problems_part("waste_region_problems", "waste")
TONNAGE_PROBLEMS = problems_part("waste_tonnage_problems", "waste")
RECOVERY_PROBLEMS = problems_part("waste_recovery_problems", "waste")
