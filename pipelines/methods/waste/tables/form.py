"""The waste organisation's workbook. Its sheets follow the source model's input sheets."""

from pipelines.methods.waste.tables import inputs
from pipelines.methods.waste.tables.columns import ORGANIZATION
from pipelines.tables.common import SCENARIO, YEAR
from pipelines.tables.forms import Block, Form, Sheet

TYPES = (
    "food garden paper wood textile nappies rubber_leather plastic metal glass ash electronic other "
    "domestic_sludge industrial_sludge industrial_food industrial_textile industrial_wood industrial_paper "
    "industrial_petroleum industrial_rubber construction industrial_other hazardous clinical unclassified "
    "mixed biowaste"
)
TREATMENTS = (
    "collected",
    "recycling",
    "incineration",
    "incineration_no_recovery",
    "open_burning",
    "composting",
    "digestion",
    "landfill",
)
ENERGY = ("use", "carrier", "amount", "unit")
GAS = ("origin", "recovered_m3", "energy_m3", "flared_m3", "sold_m3", "ch4_percent")


def _carriers(use: str, **units: str) -> tuple[dict[str, str], ...]:
    return tuple({"use": use, "carrier": carrier, "unit": unit} for carrier, unit in units.items())


FLOWS = Block(
    inputs.WASTE_FLOWS,
    "Waste collected and treated",
    "Savāktie un apstrādātie atkritumi",
    columns=("waste_type",),
    rows=tuple({"waste_type": code} for code in TYPES.split()),
    across=("treatment", TREATMENTS),
    spare_rows=5,
    hint_en="Wet tonnes. If you know only a total, use the mixed waste row. Spare rows take six-digit codes.",
    hint_lv="Mitrās tonnas. Ja zināms tikai kopapjoms, lietojiet jaukto atkritumu rindu. Brīvās rindas der kodiem.",
)
ANALYSED_FLOWS = Block(
    inputs.WASTE_FLOWS,
    "Waste with its own analysis, or handed to another organisation",
    "Atkritumi ar savu analīzi vai nodoti citai organizācijai",
    spare_rows=5,
    hint_en="Analysed hazardous waste and refuse-derived fuel belong here, and waste that its receiver reports "
    "too. Do not repeat these tonnes on the previous sheet.",
    hint_lv="Šeit norāda analizētos bīstamos atkritumus un no atkritumiem iegūto kurināmo, kā arī atkritumus, par "
    "kuriem ziņo arī to saņēmējs. Neatkārtojiet šīs tonnas iepriekšējā lapā.",
)
LANDFILL_GAS = Block(
    inputs.BIOGAS,
    "Landfill gas",
    "Poligona gāze",
    columns=GAS,
    rows=({"origin": "managed_landfill"}, {"origin": "unmanaged_landfill"}),
    spare_rows=2,
    hint_en="Write 0 where nothing was burnt. Leave the methane content blank if it is not known.",
    hint_lv="Ja nekas nav sadedzināts, rakstiet 0. Ja CH4 koncentrācija nav zināma, atstājiet to tukšu.",
)
DIGESTER_GAS = Block(
    inputs.BIOGAS,
    "Biogas from anaerobic digestion",
    "Anaerobās pārstrādes biogāze",
    columns=(*GAS, "co2_percent", "leak_percent"),
    rows=({"origin": "digestion"},),
    spare_rows=2,
)
STATIONARY = Block(
    inputs.ENERGY_USE,
    "Purchased fuel and energy for stationary use",
    "Stacionārajām iekārtām iepirktā degviela un enerģija",
    columns=(*ENERGY, "purity_percent"),
    rows=_carriers(
        "stationary",
        gasoline="l",
        diesel="l",
        lpg="t",
        cng="t",
        natural_gas="m3",
        biogas="m3",
        coal="t",
        firewood="solid_m3",
        chips="loose_m3",
        residues="loose_m3",
        briquettes="t",
        pellets="t",
        grid_electricity="MWh",
        renewable_electricity="MWh",
    ),
    spare_rows=6,
)
TRANSPORT = Block(
    inputs.ENERGY_USE,
    "Transport fuel",
    "Transporta degviela",
    columns=(*ENERGY, "bio_percent"),
    rows=_carriers("transport", gasoline="l", diesel="l", lpg="l", cng="l"),
    spare_rows=3,
)
CLEANER_TRANSPORT = Block(
    inputs.ENERGY_USE,
    "AdBlue, vehicle electricity and biofuels",
    "AdBlue, transporta elektroenerģija un biodegviela",
    columns=(*ENERGY, "purity_percent"),
    rows=_carriers(
        "transport",
        adblue="kg",
        grid_electricity="MWh",
        renewable_electricity="MWh",
        hvo="l",
        biomethane="kg",
        bioethanol="l",
    ),
    spare_rows=2,
)
GENERATION = Block(
    inputs.RENEWABLE_GENERATION,
    "Own renewable generation",
    "Pašu saražotā atjaunojamā enerģija",
    rows=tuple({"technology": option.code} for option in inputs.TECHNOLOGY.options),
    spare_rows=0,
)
REGION = Block(inputs.ORGANIZATION_REGIONS, "Region", "Reģions", spare_rows=1)

WASTE_FORM = Form(
    "waste",
    "Waste management emissions: yearly submission",
    "Atkritumu apsaimniekošanas emisijas: gada iesniegums",
    cover=(ORGANIZATION, YEAR, SCENARIO),
    sheets=(
        Sheet("Plūsmas - Flows", (FLOWS,)),
        Sheet("Analīzes - Analyses", (ANALYSED_FLOWS,)),
        Sheet("Apglabāšana - Landfill", (LANDFILL_GAS, REGION)),
        Sheet("BNA - Biowaste", (DIGESTER_GAS,)),
        Sheet("Enerģētika - Energy", (STATIONARY,)),
        Sheet("Transports - Transport", (TRANSPORT,)),
        Sheet("Aprite - Circularity", (CLEANER_TRANSPORT, GENERATION)),
    ),
)
