"""The steps and rules of the inventory method."""

from pipelines.methods.inventory import INVENTORY
from pipelines.methods.inventory.national import national_emissions
from pipelines.methods.inventory.reported import inventory_reported
from pipelines.methods.inventory.tables.national import NATIONAL_EMISSIONS, TAKEN_OVER
from pipelines.methods.inventory.tables.reported import INVENTORY_REPORTED
from pipelines.methods.kit import Calculation, Step

INVENTORY_STEPS = Calculation(
    INVENTORY,
    prepare=(Step(inventory_reported, INVENTORY_REPORTED, certain=True),),
    calculate=(Step(national_emissions, NATIONAL_EMISSIONS, TAKEN_OVER, certain=True),),
)
