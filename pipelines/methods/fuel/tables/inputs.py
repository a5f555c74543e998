"""What laboratories send, and the workbook that they send it in."""

from pipelines.tables.common import amount, percent
from pipelines.tables.forms import Block, Form, Sheet
from pipelines.tables.model import Column, InputTable, Option

FUEL = Column(
    "fuel",
    "name",
    "Fuel",
    "Kurināmais",
    doc="Any name. Samples with the same name give one factor.",
    aliases=("Kurināmā veids", "Kurināmā nosaukums", "Fuel name"),
)
FUEL_TYPE = Column("fuel_type", "code", "Fuel group", "Kurināmā grupa", code_lists=("fuel_types",))
CARBON = percent("carbon_percent", "Carbon content", "Oglekļa saturs").but(aliases=("Ogleklis", "Cd"))
DRY_CARBON = percent(
    "carbon_dry_percent", "Carbon in dry matter", "Ogleklis sausnā", "Needs the moisture.", optional=True
).but(
    aliases=("Carbon content in dry matter", "Carbon, dry basis", "Oglekļa saturs sausnā", "Oglekļa saturs sausā masā")
)
MOISTURE = percent("moisture_percent", "Moisture", "Mitrums", "Share of the wet mass.").but(
    aliases=("Mitruma saturs", "Moisture content")
)
BULK_DENSITY = amount("bulk_density_t_m3", "Bulk density", "Tilpumblīvums", "t/m3", optional=True).but(
    aliases=("Blīvums", "Density", "Bēruma blīvums")
)
_BASES = (
    Option("as_received", "As received", "Darba masa", ("ar", "wet", "Darba masā", "Mitra masa")),
    Option("dry", "Dry matter", "Sausā masa", ("dry basis", "Sausna", "Sausā masā")),
)
_BASIS = Column(
    "basis", "code", "", "", doc="Dry matter needs the moisture.", optional=True, default="as_received", options=_BASES
)

FUEL_SAMPLES = InputTable(
    "fuel_samples",
    "Fuel samples",
    "Kurināmā paraugi",
    "Laboratory analyses, one to a row. A faulty sample holds back its own fuel, and no other.",
    (
        FUEL,
        Column("sample", "text", "Sample", "Paraugs", aliases=("Parauga numurs", "Parauga Nr.", "Sample number")),
        CARBON.but(optional=True, doc="Give this or the carbon in dry matter."),
        amount("ncv", "Net calorific value", "Zemākais sadegšanas siltums", "", "In the row's unit.").but(
            aliases=("Qz", "Qnet", "Siltumspēja", "Sadegšanas siltums", "Calorific value")
        ),
        Column(
            "ncv_unit",
            "code",
            "Unit of the calorific value",
            "Sadegšanas siltuma vienība",
            code_lists=("ncv_units",),
            aliases=("Unit", "Vienība", "Mērvienība", "Qz mērvienība"),
        ),
        MOISTURE.but(optional=True),
        BULK_DENSITY.but(doc="Needed where the calorific value is per cubic metre."),
        percent(
            "q4_percent", "Unburnt loss q4", "Nepilnīgas sadegšanas zudumi q4", "Blank: none is lost.", optional=True
        ).but(maximum=50),
        FUEL_TYPE.but(optional=True, doc="Selects the IPCC range and the fuel it stands for. Blank: read from `fuel`."),
        _BASIS.but(name="carbon_basis", en="Basis of the carbon content", lv="Oglekļa satura bāze"),
        _BASIS.but(name="ncv_basis", en="Basis of the calorific value", lv="Sadegšanas siltuma bāze"),
        Column("laboratory", "text", "Laboratory", "Laboratorija", doc="Keeps sample numbers apart.", optional=True),
        DRY_CARBON,
    ),
    method="fuel",
    key=("fuel", "laboratory", "sample"),
    entity="fuel",
    entity_sends=False,
)

_SAMPLES = Block(
    FUEL_SAMPLES,
    "Analyses",
    "Analīzes",
    columns=tuple(name for name in FUEL_SAMPLES.names if name not in ("laboratory", DRY_CARBON.name)),
    spare_rows=60,
    hint_en="One sample to a row. Samples with the same fuel name are averaged. A value per m3 needs the density.",
    hint_lv="Katram paraugam sava rinda. Paraugus ar vienādu kurināmā nosaukumu vidējo. Vērtībai uz m3 vajag blīvumu.",
)
FUEL_FORM = Form(
    "fuel",
    "Laboratory analyses of fuel",
    "Kurināmā laboratorijas analīzes",
    cover=(FUEL_SAMPLES.column("laboratory"),),
    sheets=(Sheet("Paraugi - Samples", (_SAMPLES,)),),
)
