"""The defaults, choices and stand-ins that this method records in `provenance`."""

from pipelines.tables.notes import NoteTemplate

WASTE_TYPE_DEFAULT = NoteTemplate(
    "waste_type_default",
    "{field}: the IPCC default for the waste type is used",
    "{field}: izmantota IPCC noklusētā vērtība attiecīgajam atkritumu veidam",
    recorded="{field} was not given: the waste type's IPCC default is used",
)
NATIONAL_COMPOSITION = NoteTemplate(
    "national_composition",
    "Mixed waste takes the national composition",
    "Jauktajiem atkritumiem izmantots valsts vidējais sastāvs",
)
NO_NATIONAL_RECOVERY = NoteTemplate(
    "no_national_recovery",
    "No methane recovery was given for {first} to {last} (site type: {site_type})",
    "Atgūtais metāns nav norādīts no {first}. līdz {last}. gadam (vietas veids: {site_type})",
    recorded="No national methane recovery was given for {site_type} sites from {first} to {last}",
)
STAND_IN_COMPOSITION = NoteTemplate(
    "stand_in_composition",
    "Mixed waste is split by the composition of generated, not landfilled, municipal waste",
    "Jauktie atkritumi sadalīti pēc radīto, nevis apglabāto sadzīves atkritumu sastāva",
    recorded="Mixed waste is split by a stand-in: the composition of generated, not landfilled, municipal waste",
)
STAND_IN_HISTORY = NoteTemplate(
    "stand_in_history",
    "The national landfill history is an estimate, not the inventory's own tables",
    "Valsts apglabāšanas vēsture ir aplēse, nevis inventarizācijas tabulas",
    recorded="The national landfill history is the shipped stand-in, not the inventory's own tables",
)
CARRIED_TONNAGE = NoteTemplate(
    "carried_tonnage",
    "The national tonnage of {year} is carried forward",
    "Turpmākajiem gadiem izmantots {year}. gadā valstī apglabātais daudzums",
)
RESIDUAL_MIX_OF_ANOTHER_YEAR = NoteTemplate(
    "residual_mix_of_another_year",
    "There is no residual mix for {year}: that of {used_year} is used",
    "Nav {year}. gada atlikušā elektroenerģijas sastāva: izmantots {used_year}. gada sastāvs",
)
CARRIED_RECOVERY = NoteTemplate(
    "carried_recovery",
    "The national methane recovery of {year} is carried forward",
    "Turpmākajiem gadiem izmantots {year}. gadā valstī atgūtais metāns",
)
RECOVERY_STOPPED = NoteTemplate(
    "recovery_stopped",
    "No national methane recovery is given after {year}",
    "Pēc {year}. gada valstī atgūtais metāns nav norādīts",
    questions=("national_recovery_stops",),
)
HISTORY_OFF_REPORTED = NoteTemplate(
    "history_off_reported",
    "The national landfill history gives far more or less methane than the inventory reports",
    "Pēc valsts apglabāšanas vēstures metāna ir daudz vairāk vai mazāk, nekā ziņots inventarizācijā",
    questions=("generation_off_reported",),
)
RECOVERY_TOO_HIGH = NoteTemplate(
    "recovery_too_high",
    "Nearly all of the methane that the model generates, or more, is reported as recovered",
    "Par atgūtu norādīts gandrīz viss modelī radītais metāns vai vairāk",
    recorded="Nearly all of the generated methane, or more, is recovered",
    questions=("recovery_above_generation", "recovery_near_generation"),
)
ORGANISATIONS_ABOVE_NATION = NoteTemplate(
    "organisations_above_nation",
    "Organisations report more waste landfilled in {year} than the nation",
    "Organizācijas {year}. gadā uzrāda vairāk apglabātu atkritumu nekā valsts kopā",
    recorded="Organisations landfilled more than the nation in {year}",
    questions=("landfilled_above_nation", "landfilled_together_above_nation"),
)
LANDFILL_ABOVE_REPORTED = NoteTemplate(
    "landfill_above_reported",
    "The landfill emits more than the inventory reports for all of Latvia",
    "Poligona emisijas pārsniedz inventarizācijā ziņotās visā Latvijā",
    questions=("methane_above_reported",),
)
SCENARIO_KEEPS_SHARE = NoteTemplate(
    "scenario_keeps_share",
    "The scenario keeps the organisation's share of the national stock of {year}",
    "Scenārijā saglabāta organizācijas {year}. gada daļa no valsts uzkrājuma",
    recorded="A what-if keeps the share of the national stock of {year}",
)
CHOSEN_FACTOR_SET = NoteTemplate(
    "chosen_factor_set",
    "{carrier}: the calorific value and CO2 factor are from the set “{factor_set}”",
    "{carrier}: sadegšanas siltums un CO2 faktors ņemti no kopas “{factor_set}”",
    recorded="{carrier} takes the {factor_set} calorific value and CO2 factor",
)
UNMETERED_DIGESTION = NoteTemplate(
    "unmetered_digestion",
    "No gas was metered, so digestion's methane is estimated from its tonnes",
    "Biogāze nav uzskaitīta, tāpēc anaerobās pārstrādes metāns aplēsts pēc atkritumu daudzuma",
)
