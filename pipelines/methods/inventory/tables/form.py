"""The compiler's workbook, which holds every national table."""

from pipelines.methods.inventory.tables.national import NOTATION_KEYS
from pipelines.methods.waste.tables import inputs as waste
from pipelines.methods.waste.tables.columns import ORGANIZATION
from pipelines.methods.wastewater.tables import inputs as wastewater
from pipelines.tables.forms import Block, Form, Sheet
from pipelines.tables.model import InputTable

_SPARE_ROWS = 35


def _declare_sheet(name: str, table: InputTable, en: str, lv: str) -> Sheet:
    columns = tuple(column for column in table.names if column not in (ORGANIZATION.name, waste.HANDED_TO.name))
    block = Block(table, table.en, table.lv, columns=columns, spare_rows=_SPARE_ROWS, hint_en=en, hint_lv=lv)
    return Sheet(name, (block,))


NATIONAL_FORM = Form(
    "national",
    "The waste sector's national tables",
    "Atkritumu sektora valsts tabulas",
    cover=(ORGANIZATION,),
    for_staff=True,
    sheets=(
        _declare_sheet(
            "5.A Apglabāts - Landfilled",
            waste.LANDFILL_HISTORY,
            "These rows replace the shipped estimate. Give every year since landfilling began, or an opening stock.",
            "Šīs rindas aizstāj programmas aplēsi. Norādiet visus gadus kopš apglabāšanas sākuma vai uzkrājumu.",
        ),
        _declare_sheet(
            "5.A Uzkrājums - Stock",
            waste.LANDFILL_OPENING_STOCK,
            "The IPCC Waste Model's accumulated carbon, where the history does not go back to the beginning.",
            "IPCC atkritumu modelī uzkrātais ogleklis, ja vēsture nesniedzas līdz apglabāšanas sākumam.",
        ),
        _declare_sheet(
            "5.A Sastāvs - Composition",
            waste.LANDFILL_COMPOSITION,
            "Each year adds up to 100%, and holds until the next one given.",
            "Katra gada summa ir 100%, un sastāvs ir spēkā līdz nākamajam norādītajam gadam.",
        ),
        _declare_sheet(
            "5.A Atgūts - Recovery",
            waste.LANDFILL_RECOVERY,
            "Tonnes of methane, flared and used together. Write 0 for a year with none.",
            "Lāpā sadedzinātais un izmantotais metāns kopā, tonnās. Ja gadā tāda nav, rakstiet 0.",
        ),
        _declare_sheet(
            "5.B-C Apstrāde - Treatment",
            waste.WASTE_FLOWS,
            "Wet tonnes composted, digested or burnt in the country. Write 0 for a treatment that does not occur.",
            "Visā valstī kompostētās, anaerobi pārstrādātās vai sadedzinātās mitrās tonnas. Ja tādu nav, rakstiet 0.",
        ),
        _declare_sheet(
            "5.B Biogāze - Biogas",
            waste.BIOGAS,
            "Gas from anaerobic digestion only. Without it, the methane is estimated from the tonnes digested.",
            "Tikai anaerobās pārstrādes gāze. Ja tā nav norādīta, metānu aplēš pēc pārstrādātajām tonnām.",
        ),
        _declare_sheet(
            "5.D Iedzīvotāji - Population",
            wastewater.POPULATION,
            "Protein is in kilograms a person a year: multiply grams a day by 0.365.",
            "Olbaltumvielas norāda kilogramos uz cilvēku gadā: gramus dienā reiziniet ar 0,365.",
        ),
        _declare_sheet(
            "5.D Sadzīves - Domestic",
            wastewater.PATHWAYS,
            "Each year adds up to 100% of the population.",
            "Katra gada summa ir 100% iedzīvotāju.",
        ),
        _declare_sheet(
            "5.D Rūpniecība - Industry",
            wastewater.INDUSTRIAL_WASTEWATER,
            "Give the COD, or else the product. Leave out what goes to a public sewer.",
            "Norādiet ĶSP vai produkciju. Neiekļaujiet to, kas nonāk centralizētajā kanalizācijā.",
        ),
        _declare_sheet(
            "Apzīmējumi - Notation keys",
            NOTATION_KEYS,
            "For a category that has no figure, such as uncategorised sites that do not occur.",
            "Kategorijai, kurai nav skaitļa, piemēram, ja neklasificētu apglabāšanas vietu nav.",
        ),
    ),
)
