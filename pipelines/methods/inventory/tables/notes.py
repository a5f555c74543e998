"""Why a national figure that is not calculated is provisional."""

from pipelines.tables.notes import NoteTemplate

REPORTED = NoteTemplate(
    "taken_from_submission",
    "Taken from Latvia's submission of {submission}, not calculated",
    "Ņemts no Latvijas {submission}. gada iesnieguma, nevis aprēķināts",
)
CARRIED = NoteTemplate(
    "carried_emissions", "The emissions of {from_year} are carried forward", "Pārnestas {from_year}. gada emisijas"
)
