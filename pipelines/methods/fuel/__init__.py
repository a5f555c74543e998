"""CO2 factors of fuels from laboratory samples. Equation and table numbers are the fuel factor study's."""

from pipelines.tables.methods import Method

FUEL = Method("fuel", "Fuel factors", "Kurināmā faktori", position=50, shared_by_all=True)
