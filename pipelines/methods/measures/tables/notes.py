"""The defaults, choices and stand-ins that this method records in `provenance`."""

from pipelines.tables.notes import NoteTemplate

WOOD_AS_FIREWOOD = NoteTemplate(
    "wood_as_firewood", "Wood by volume is taken as firewood", "Tilpuma vienībās norādītā koksne uzskatīta par malku"
)
ROAD_BY_DEFAULT = NoteTemplate(
    "road_by_default",
    "The mode of transport is taken to be road",
    "Pieņemts, ka transporta veids ir autotransports",
    recorded="No mode of transport is given: road is used",
)
NO_EFFICIENCY = NoteTemplate(
    "no_efficiency",
    "{item}: with no efficiency, the amount is taken as the energy used",
    "{item}: bez lietderības koeficienta apjoms uzskatīts par patērēto enerģiju",
    recorded="No efficiency is given for {item}: the amount is taken as the energy used",
)
FACTOR_OF_ANOTHER_YEAR = NoteTemplate(
    "factor_of_another_year",
    "{product}: there is no factor for {year}, so that of {used_year} is used",
    "{product}: nav {year}. gada faktora, tāpēc izmantots {used_year}. gada faktors",
    recorded="There is no {product} factor for {year}: that of {used_year} is used",
)
NO_OPERATOR = NoteTemplate(
    "no_operator",
    "No operator is named: the national heat factor is used",
    "Operators nav norādīts: izmantots valsts siltumenerģijas faktors",
)
OPERATOR_WITHOUT_FACTOR = NoteTemplate(
    "operator_without_factor",
    "{operator} has no heat factor: the national one is used",
    "Operatoram {operator} nav siltumenerģijas faktora: izmantots valsts faktors",
)
NATION_FROM_PRODUCERS = NoteTemplate(
    "nation_from_producers", "The nation is the sum of {count} producers", "Valsts rādītājs ir {count} ražotāju summa"
)
METHANE_IN_BIOGAS = NoteTemplate(
    "methane_in_biogas",
    "Point 46 of the regulation lists no methane share, but only the methane in the biogas is counted",
    "Noteikumu 46. punktā metāna daļa nav minēta, bet ieskaitīts tikai biogāzē esošais metāns",
    recorded="Point 46 lists no methane share: only the methane in the biogas is counted",
)
SCALED_TO_PRODUCTION = NoteTemplate(
    "scaled_to_production",
    "The energy used before is scaled to the production after the measure (point 18)",
    "Enerģijas patēriņš pirms pasākuma pārrēķināts uz produkcijas apjomu pēc tā (18. punkts)",
    recorded="The energy used before is scaled to the production after",
)
REPLACED_DISTRICT_HEAT = NoteTemplate(
    "replaced_district_heat",
    "District heat that own heat replaces takes the national factor (point 24)",
    "Centralizētajai siltumenerģijai, ko aizstāj pašu saražotā, izmantots valsts faktors (24. punkts)",
    recorded="District heat that own heat replaces takes the national factor",
)
EXPORTED_ELECTRICITY = NoteTemplate(
    "exported_electricity",
    "Electricity sent to the grid is taken to save the grid's factor less that of transmission; this "
    "reading of point 31 is not confirmed",
    "Pieņemts, ka tīklā nodotā elektroenerģija ietaupa tīkla faktoru, atskaitot pārvades faktoru; šī 31. "
    "punkta interpretācija nav apstiprināta",
    recorded="Electricity sent to the grid saves the grid's factor less that of transmission",
)
SWITCHED_TO_RENEWABLES = NoteTemplate(
    "switched_to_renewables",
    "The operator switched wholly to renewables in the year, so its heat factor is 0 (annex 1, point 2)",
    "Operators gada laikā pilnībā pārgājis uz atjaunojamiem energoresursiem, tāpēc tā siltumenerģijas "
    "faktors ir 0 (1. pielikuma 2. punkts)",
    recorded="The operator switched wholly to renewables: its heat factor is 0",
)
SHARED_LOAD = NoteTemplate(
    "shared_load",
    "Measures with the same use before are taken to share it",
    "Pieņemts, ka pasākumiem ar vienādu patēriņu pirms tas ir kopīgs",
)
