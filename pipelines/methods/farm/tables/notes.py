"""The defaults, choices and stand-ins that this method records in `provenance`."""

from pipelines.tables.notes import NoteTemplate

NO_LEACHING = NoteTemplate(
    "no_leaching",
    "No nitrogen is taken to leach from manure stores",
    "Pieņemts, ka no kūtsmēslu krātuvēm slāpeklis neizskalojas",
    recorded="leached_percent was not given: no leaching from stores",
)
DIGESTER_AS_SLURRY = NoteTemplate(
    "digester_as_slurry",
    "The IPCC gives no nitrogen losses for a digester: those of slurry are used",
    "IPCC nenorāda slāpekļa zudumus biogāzes iekārtā: izmantoti šķidro kūtsmēslu zudumi",
    recorded="The IPCC gives no nitrogen losses for a digester: those of slurry stand in",
)
ALL_MANURE_SOLID = NoteTemplate(
    "all_manure_solid",
    "{animal}: EMEP has no slurry system, so all manure is counted as solid",
    "{animal}: EMEP nav šķidro kūtsmēslu sistēmas, tāpēc visi kūtsmēsli skaitīti kā pakaišu kūtsmēsli",
    recorded="EMEP has no slurry system for {animal}: all of their manure is counted as solid",
)
DEFAULT_EXCRETION = NoteTemplate(
    "default_excretion",
    "{animal}: nitrogen excretion is the default, not calculated from a ration",
    "{animal}: izdalītais slāpeklis ir noklusētā vērtība, nevis aprēķināts no barības devas",
    recorded="No ration was given for {animal}: the default nitrogen excretion is used",
)
RESIDUES_STAY = NoteTemplate(
    "residues_stay",
    "{crop}: all residues are taken to stay on the field",
    "{crop}: pieņemts, ka visas atliekas paliek uz lauka",
    recorded="All residues of {crop} stay on the field",
)
SOIL_NOT_ALKALINE = NoteTemplate(
    "soil_not_alkaline",
    "{product}: the soil's pH is taken to be 7 or below",
    "{product}: pieņemts, ka augsnes pH nepārsniedz 7",
    recorded="{product} is spread on soil of pH 7 or below",
)
READ_AS_SILAGE = NoteTemplate(
    "read_as_silage",
    "{crop}: the yield is too high for grain, so it is counted as silage",
    "{crop}: ražība ir par lielu graudiem, tāpēc tā uzskatīta par skābbarību",
    recorded="The yield of {crop} is too high for grain: it is read as silage",
)
