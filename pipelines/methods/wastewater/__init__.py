"""The nation's domestic and industrial wastewater (5.D). Equation numbers are those of IPCC 2006, volume 5."""

from pipelines.tables.methods import Method

WASTEWATER = Method("wastewater", "National wastewater", "Notekūdeņi valstī", position=12, national=True)
