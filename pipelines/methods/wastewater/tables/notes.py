"""The defaults and open questions that this method records in `provenance`."""

from pipelines.tables.notes import NoteTemplate

NO_PLANTS = NoteTemplate(
    "no_advanced_plants",
    "No advanced plants were given, so their N2O is not estimated",
    "Modernas attīrīšanas iekārtas nav norādītas, tāpēc to N2O nav aplēsts",
)
QUESTIONED = NoteTemplate(
    "wastewater_questioned",
    "There is an open question about the wastewater data",
    "Ir neatbildēts jautājums par notekūdeņu datiem",
    questions=(
        "sludge_above_load",
        "wastewater_recovery_above_generation",
        "protein_in_grams_a_day",
        "sludge_above_nitrogen",
    ),
)
