"""What the inventory has reported. Nothing is estimated here."""

from pipelines.tables.methods import Method

INVENTORY = Method("inventory", "National inventory", "Nacionālā inventarizācija")
