"""The defaults, choices and stand-ins that this method records in `provenance`."""

from pipelines.tables.notes import NoteTemplate

STAND_IN_GROWTH = NoteTemplate(
    "stand_in_growth",
    "Growth is from an approximate growth table",
    "Augšanas gaita ņemta no aptuvenas augšanas gaitas tabulas",
    recorded="Growth is from the stand-in table",
)
MINERAL_OUTSIDE_REGISTER = NoteTemplate(
    "mineral_outside_register",
    "Land outside the register is taken to have mineral soil",
    "Zemei ārpus reģistra pieņemta minerālaugsne",
    recorded="Land outside the register has mineral soil",
)
MINERAL_PLANTING = NoteTemplate(
    "mineral_planting",
    "A planting with no soil given is taken to be on mineral soil",
    "Stādījumam bez norādītas augsnes pieņemta minerālaugsne",
    recorded="A planting with no soil given is on mineral soil",
)
RESIDUES_LEFT = NoteTemplate(
    "residues_left", "Logging residues are left in the forest", "Mežizstrādes atliekas paliek mežā"
)
REPLANTING_DELAY = NoteTemplate(
    "replanting_delay",
    "Replanting begins {delay} years after the clearing",
    "Apmežošana sākas {delay} gadus pēc atmežošanas",
)
OPEN_LAND_NOT_REPLANTED = NoteTemplate(
    "open_land_not_replanted", "Cropland and bog are not replanted", "Aramzemi un purvu neapmežo"
)
UNKNOWN_LAND_USE = NoteTemplate(
    "unknown_land_use",
    "Part of a footprint has no known land use, and is not counted",
    "Kontūras daļai nav zināms zemes izmantošanas veids, un tā nav ieskaitīta",
)
