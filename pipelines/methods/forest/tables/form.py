"""A forest project's workbook. The register and any footprints go beside it, as the files that they are."""

from pipelines.methods.forest.tables import inputs
from pipelines.methods.forest.tables.columns import PROJECT
from pipelines.tables.forms import Block, Form, Sheet

CLEARINGS = Block(
    inputs.CLEARINGS,
    "Land to be cleared",
    "Atmežojamās platības",
    columns=(
        *("scenario", "unit", "objectid", "kadastrs", "kvart", "nog", "anog"),
        *("area_ha", "permanent", "land_use", "soil"),
    ),
    spare_rows=200,
    hint_en="A row for each turbine and stand. Leave the turbine blank for shared roads. Name a stand by its "
    "identifier, or by its cadastre, block and stand numbers; outside the Forest Register, give the land use. "
    "If you mark land as permanent or not, mark every row: only temporary land is then replanted.",
    hint_lv="Rinda katrai turbīnai un nogabalam. Kopīgiem ceļiem turbīnu nenorāda. Nogabalu norāda ar identifikatoru "
    "vai ar kadastra apzīmējumu, kvartālu un numuru; ārpus reģistra norāda zemes izmantošanas veidu. "
    "Ja atzīmē, vai zemi aizņem pastāvīgi, atzīmē visas rindas: tad apmežo tikai uz laiku aizņemto zemi.",
)
SETTINGS = Block(
    inputs.FOREST_PROJECTS,
    "Project settings",
    "Projekta iestatījumi",
    spare_rows=5,
    hint_en="Optional. Blank cells mean: start in 2025, 50 years, 42% replanted over 5 years from five years on, "
    "10% risk deduction, residues left. For the payback, give the yearly output and the life-cycle emission. "
    "A row with no scenario holds for all.",
    hint_lv="Nav obligāti. Tukšas šūnas nozīmē: sākums 2025. gadā, 50 gadi, 42% apmežo 5 gados, sākot pēc "
    "pieciem gadiem, 10% riska atskaitījums, atliekas atstāj. Atmaksāšanās laikam vajag gada izstrādi un dzīves cikla "
    "emisijas. Rinda bez scenārija attiecas uz visiem.",
)
PLANTINGS = Block(
    inputs.PLANTINGS,
    "Other planting and forest management",
    "Cita apmežošana un meža apsaimniekošana",
    spare_rows=20,
    hint_en="Optional. Do not repeat the replanting of cleared land. The last four columns are for existing forest.",
    hint_lv="Nav obligāti. Atmežotās platības apmežošanu neatkārto. Pēdējās četras kolonnas ir esošam mežam.",
)
GROWTH = Block(
    inputs.GROWTH_TABLES,
    "Growth tables",
    "Augšanas gaitas tabulas",
    columns=(
        *("growth_table", "species", "age", "run_year"),
        *(column.name for column in (*inputs.GROWTH, *inputs.OWN_BIOMASS, *inputs.OWN_ASSORTMENTS)),
    ),
    spare_rows=200,
    hint_en="Optional: a row for each species and year. Without it a stand-in is used, and results are provisional. "
    "Fill in biomass and assortments only if the growth model gives them.",
    hint_lv="Nav obligāti: rinda katrai sugai un gadam. Bez tās lieto aizstājēju, un rezultāti ir provizoriski. "
    "Biomasu un sortimentus norāda tikai tad, ja tos aprēķina augšanas gaitas modelis.",
)

FOREST_FORM = Form(
    "forest",
    "Forest clearing and planting: project submission",
    "Atmežošana un apmežošana: projekta iesniegums",
    cover=(PROJECT,),
    sheets=(
        Sheet("Atmežošana - Clearing", (CLEARINGS,)),
        Sheet("Iestatījumi - Settings", (SETTINGS,)),
        Sheet("Apmežošana - Planting", (PLANTINGS,)),
        Sheet("Augšanas gaita - Growth", (GROWTH,)),
    ),
)
