"""A farm's ammonia by the nitrogen flow, without and with abatement measures, and its N2O by the IPCC equations."""

from pipelines.tables.methods import Method

FARM = Method(
    "farm",
    "Farms",
    "Saimniecības",
    position=40,
    in_national_sums=True,
    reports_yearly=True,
    co2e_note="A farm's CO2e is its N2O alone: methane from animals and manure is not calculated.",
)
