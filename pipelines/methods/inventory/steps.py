"""The steps and rules of the inventory method."""

from pipelines.methods.inventory import INVENTORY, checks
from pipelines.methods.inventory.national import national_emissions
from pipelines.methods.inventory.reported import inventory_reported
from pipelines.methods.inventory.tables.checks import SUBMITTER_CHECKS
from pipelines.methods.inventory.tables.national import NATIONAL_EMISSIONS, TAKEN_OVER
from pipelines.methods.inventory.tables.reported import INVENTORY_REPORTED
from pipelines.methods.kit import Calculation, Step
from pipelines.tables.checks import CALCULATED_CHECKS, INVENTORY_CHECKS

INVENTORY_STEPS = Calculation(
    INVENTORY,
    prepare=(Step(inventory_reported, INVENTORY_REPORTED, certain=True),),
    calculate=(
        Step(checks.check_calculated, CALCULATED_CHECKS, certain=True),
        Step(national_emissions, NATIONAL_EMISSIONS, TAKEN_OVER, certain=True),
        Step(checks.check_submitters, SUBMITTER_CHECKS, certain=True),
        Step(checks.gather_checks, INVENTORY_CHECKS, certain=True),
    ),
)
