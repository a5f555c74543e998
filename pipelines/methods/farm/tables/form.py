"""The farm's workbook. It follows the source's closing form. The sheets after its stores are optional."""

from dataclasses import replace

from pipelines.methods.farm.tables import inputs
from pipelines.methods.farm.tables.columns import (
    FARM_YEAR,
    HOUSING_MEASURES,
    MANURE,
    PRECISION_MEASURES,
    PROJECT,
    STORE_MEASURES,
)
from pipelines.tables.forms import Block, Form, Sheet
from pipelines.tables.model import Column, InputTable


def _rows(column: str, *codes: str) -> tuple[dict[str, str], ...]:
    return tuple({column: code} for code in codes)


def _every(column: Column) -> tuple[dict[str, str], ...]:
    return _rows(column.name, *(option.code for option in column.options))


CLIENT = Block(inputs.DETAILS, "Rural Support Service client", "Lauku atbalsta dienesta klients", spare_rows=1)
ANIMALS = Block(
    inputs.ANIMALS,
    "Animals and their time on pasture",
    "Lauksaimniecības dzīvnieku skaits un uzturēšanās laiks ganībās",
    columns=("animal", "head", "grazing_days"),
    rows=_rows("animal", "dairy_cows", "other_cattle", "sheep", "goats", "horses", "fattening_pigs", "layers"),
    spare_rows=3,
    hint_en="Yearly average numbers. Put sows, broilers and tied cows in the spare rows.",
    hint_lv="Gada vidējais skaits. Sivēnmātes, broilerus un piesietas govis norādiet brīvajās rindās.",
)
MANURE_SYSTEMS = Block(
    inputs.MANURE_SYSTEMS,
    "Present manure management",
    "Esošā kūtsmēslu apsaimniekošanas sistēma",
    rows=_every(MANURE),
    spare_rows=0,
    hint_en="Percent of all manure, 100 in all.",
    hint_lv="Procenti no kopējā kūtsmēslu daudzuma, kopā 100.",
    totals=("share_percent",),
)
LAND = Block(inputs.LAND, "Land", "Zemes izmantošana", rows=_every(inputs.LAND_USE), spare_rows=0)
FERTILISERS = Block(
    inputs.FERTILISERS,
    "Synthetic nitrogen fertiliser applied in the year",
    "Augsnē iestrādātais sintētiskais slāpekļa mēslojums gadā",
    columns=("product", "tonnes", "n_percent", "high_ph_percent"),
    rows=_rows("product", "ammonium_nitrate", "ammonium_sulphate", "can", "urea", "npk", "map", "dap", "other"),
    spare_rows=2,
    hint_en="Tonnes of product. NPK and other products need the nitrogen content from the label.",
    hint_lv="Produkta tonnas. NPK un citam mēslojumam jānorāda slāpekļa saturs no marķējuma.",
)
PRECISION = Block(
    inputs.MEASURES,
    "Precision farming",
    "Precīzā laukkopība",
    rows=_rows("measure", *PRECISION_MEASURES),
    spare_rows=0,
    hint_en="Hectares of arable land.",
    hint_lv="Aramzemes hektāri.",
    headers={"amount": ("Area where it is used (hectares)", "Platība, kurā to izmanto (hektāri)")},
)
HOUSING = Block(
    inputs.MEASURES,
    "Housing",
    "Lauksaimniecības dzīvnieku turēšanas apstākļi",
    rows=_rows("measure", *HOUSING_MEASURES),
    spare_rows=0,
    hint_en="Yes or No, or the percent of the animals.",
    hint_lv="Jā vai Nē, vai procenti no dzīvniekiem.",
    headers={"amount": ("Is it used? Yes, No or percent", "Vai izmanto? Jā, Nē vai procenti")},
)
STORES = Block(
    inputs.MEASURES,
    "Manure stores",
    "Kūtsmēslu uzglabāšanas apstākļi",
    rows=_rows("measure", *STORE_MEASURES),
    spare_rows=0,
    hint_en="Percent of all stored manure, at most 100 in all. The rest counts as stored in the open.",
    hint_lv="Procenti no visiem uzglabātajiem kūtsmēsliem, kopā līdz 100. Pārējos uzskata par glabātiem atklāti.",
    headers={"amount": ("Share of stored manure (percent)", "Uzglabāto kūtsmēslu daļa (procenti)")},
    totals=("amount",),
)


def _for_n2o(table: InputTable, spare_rows: int) -> Block:
    return Block(
        table,
        f"{table.en} (optional, for N2O)",
        f"{table.lv} (nav obligāti, N2O aprēķinam)",
        spare_rows=spare_rows,
    )


FED = ("animal", "protein_percent")
BY_NEEDS = (*FED, "weight_kg", "digestibility_percent", "milk_kg", "sex", "pregnant_percent", "rough_grazing")
KNOWN_INTAKE = Block(
    inputs.RATIONS,
    "Ration with a known intake (optional)",
    "Barības deva ar zināmu sausnu (nav obligāti)",
    columns=(*FED, "dry_matter_kg", "milk_kg", "fat_percent", "digestibility_percent", "ash_percent"),
    spare_rows=4,
    hint_en="For one average animal. Protein and dry matter are enough. List each group in one of the tables only.",
    hint_lv="Vienam vidējam dzīvniekam. Pietiek ar kopproteīnu un sausnu. Katru grupu norādiet tikai vienā tabulā.",
)
CATTLE_NEEDS = Block(
    inputs.RATIONS,
    "Ration of cattle, from their needs (optional)",
    "Liellopu barības deva pēc vajadzības (nav obligāti)",
    columns=(*BY_NEEDS, "fat_percent", "gain_kg", "mature_weight_kg", "winter_temperature_c"),
    spare_rows=3,
)
SHEEP_NEEDS = Block(
    inputs.RATIONS,
    "Ration of sheep, from their needs (optional)",
    "Aitu barības deva pēc vajadzības (nav obligāti)",
    columns=(*BY_NEEDS, "wool_kg", "lambs_per_birth", "weaning_gain_kg", "weaned_weight_kg", "final_weight_kg"),
    spare_rows=1,
)


def _now(*blocks: Block) -> tuple[Block, ...]:
    """Return the blocks for the farm as it is now, which have no scenario and no cost."""
    hidden = ("farm", "year", "scenario", "cost_eur")
    return tuple(
        replace(block, columns=block.columns or tuple(name for name in block.table.names if name not in hidden))
        for block in blocks
    )


def repeat_for_project(block: Block, hint_en: str = "", hint_lv: str = "", *more: str) -> Block:
    """Return a block again, for the farm after its project."""
    [now] = _now(block)
    return replace(
        now,
        en=f"{block.en.replace('Present manure', 'Manure')}: after the project",
        lv=f"{block.lv.replace('Esošā kūtsmēslu', 'Kūtsmēslu')}: pēc projekta",
        columns=("scenario", *now.columns, *more),
        rows=tuple({"scenario": PROJECT, **row} for row in block.rows),
        spare_rows=0,
        hint_en=f"{hint_en} {block.hint_en}" if more else hint_en,
        hint_lv=f"{hint_lv} {block.hint_lv}" if more else hint_lv,
    )


ALL_MEASURES = (
    "List the measures that the farm keeps too.",
    "Norādiet arī tos pasākumus, kas saimniecībā paliek.",
)
IF_CHANGED = (
    "Fill in the whole table only if the project changes it. Left blank, it stays as it is now.",
    "Visu tabulu aizpildiet tikai tad, ja projekts to maina. Ja tā ir tukša, paliek pašreizējie dati.",
)
EVERY_ANIMAL = replace(ANIMALS, rows=(*ANIMALS.rows, *_rows("animal", "sows", "broilers", "dairy_cows_tied")))

FARM_FORM = Form(
    "farm",
    "Calculation of a farm's ammonia emissions",
    "Amonjaka emisiju aprēķins",
    cover=FARM_YEAR,
    sheets=(
        Sheet("Dzīvnieki - Animals", _now(CLIENT, ANIMALS)),
        Sheet("Kūtsmēsli, zeme - Manure, land", _now(MANURE_SYSTEMS, LAND)),
        Sheet("Mēslojums - Fertiliser", (FERTILISERS,)),
        Sheet("Pasākumi - Measures", _now(PRECISION, HOUSING)),
        Sheet("Krātuves - Stores", _now(STORES)),
        Sheet(
            "Pēc projekta - After project",
            tuple(repeat_for_project(block, *ALL_MEASURES, "cost_eur") for block in (PRECISION, HOUSING, STORES)),
        ),
        Sheet(
            "Izmaiņas - Project's changes",
            tuple(repeat_for_project(block, *IF_CHANGED) for block in (EVERY_ANIMAL, MANURE_SYSTEMS, FERTILISERS)),
        ),
        Sheet("Barība - Rations", (KNOWN_INTAKE, CATTLE_NEEDS, SHEEP_NEEDS)),
        Sheet(
            "Augsne - Soils",
            _now(
                _for_n2o(inputs.CROPS, 10),
                _for_n2o(inputs.ORGANIC_SOILS, 4),
                _for_n2o(inputs.OTHER_NITROGEN, 3),
                _for_n2o(inputs.SOIL_CARBON, 2),
            ),
        ),
    ),
)
