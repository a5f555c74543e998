"""What the farm method calculates."""

from pipelines.methods.farm.tables.columns import ANIMAL, CLIENT_NUMBER, FARM_KEY, FARM_YEAR, MEASURE, PART, STAGE
from pipelines.tables.common import PROVISIONAL, SCENARIO, amount, emissions_part
from pipelines.tables.model import Column, Result, View


def _result(name: str, en: str, lv: str, doc: str, *columns: Column, key: tuple[str, ...] | None = ()) -> Result:
    whole_key = () if key is None else (*FARM_KEY, *key)
    return Result(name, en, lv, doc, (*FARM_YEAR, *columns), method="farm", key=whole_key, entity="farm")


def _figure(name: str, en: str, lv: str, unit: str, doc: str = "") -> Column:
    """A figure of either sign, which may be missing."""
    return Column(name, "number", en, lv, unit, doc, optional=True)


BEFORE = amount("before_nh3_t", "Ammonia without measures", "Amonjaks bez pasākumiem", "t")
AFTER = amount("after_nh3_t", "Ammonia with measures", "Amonjaks ar pasākumiem", "t")
REDUCTION = Column(
    "reduction_nh3_t", "number", "Reduction", "Samazinājums", "t", "Negative where nitrogen saved earlier is lost here."
)
REDUCTION_PERCENT = _figure(
    "reduction_percent", "Relative reduction", "Relatīvais samazinājums", "%", "Of this row's ammonia without measures."
)
CHANGE = (BEFORE, AFTER, REDUCTION, REDUCTION_PERCENT)

AMMONIA = _result(
    "farm_ammonia",
    "Farm ammonia",
    "Saimniecības amonjaka emisijas",
    "A farm's yearly ammonia without and with its measures.",
    CLIENT_NUMBER.but(optional=True),
    *CHANGE,
    PROVISIONAL,
)
AMMONIA_PARTS = _result(
    "farm_ammonia_parts",
    "Farm ammonia by part",
    "Amonjaka emisijas pa saimniecības daļām",
    "The form's three result lines, which add up to `farm_ammonia`. Housing includes yards and pasture.",
    PART,
    *CHANGE,
    _figure(
        "reduction_of_total_percent",
        "Reduction against the farm's total",
        "Samazinājums pret saimniecības kopapjomu",
        "%",
        "The three parts add up to the farm's relative reduction.",
    ),
    PROVISIONAL,
    key=("part",),
)
AMMONIA_STAGES = _result(
    "farm_ammonia_stages",
    "Farm ammonia by stage",
    "Amonjaka emisijas pa posmiem",
    "Ammonia for each animal or fertiliser at each stage of the nitrogen flow.",
    Column("activity", "text", "Animal or fertiliser", "Dzīvnieki vai mēslojums"),
    STAGE,
    PART,
    *CHANGE,
    PROVISIONAL,
    key=("activity", "stage"),
)
SAVING = amount(
    "saving_nh3_t", "Further saving", "Papildu samazinājums", "t", "For the whole farm, net of later losses."
)
MEASURE_RANKING = _result(
    "farm_measure_ranking",
    "Measures not yet taken",
    "Vēl neieviestie pasākumi",
    "What each measure would save if it alone were taken in full, on top of the farm's own. Savings do not add up.",
    Column("rank", "integer", "Rank", "Vieta", doc="1 saves most."),
    MEASURE,
    amount("present_amount", "Present extent", "Pašreizējais apjoms", "ha or %", "Above 0 where it is partly taken."),
    SAVING,
    amount(
        "saving_percent", "Relative saving", "Relatīvais samazinājums", "%", "Of the ammonia with present measures."
    ),
    PROVISIONAL,
    key=("rank",),
)
NITROGEN_BALANCE = _result(
    "farm_nitrogen_balance",
    "Farm nitrogen balance",
    "Saimniecības slāpekļa bilance",
    "Nitrogen into and out of the ammonia flow. The two must be equal, or nothing is published.",
    SCENARIO,
    amount("excreted_n_kg", "In: excreted", "Ienāk: izdalīts", "kg N"),
    amount("bedding_n_kg", "In: bedding", "Ienāk: pakaiši", "kg N"),
    amount("fertiliser_n_kg", "In: mineral fertiliser", "Ienāk: minerālmēsli", "kg N"),
    amount("ammonia_n_kg", "Out: ammonia", "Iziet: amonjaks", "kg N"),
    amount("other_gases_n_kg", "Out: N2O, NO and N2 from stores", "Iziet: N2O, NO un N2 no krātuvēm", "kg N"),
    amount("other_uses_n_kg", "Out: feed, fuel and building", "Iziet: lopbarība, kurināmais un būvniecība", "kg N"),
    amount("soil_n_kg", "Out: into fields and pasture", "Iziet: laukos un ganībās", "kg N"),
    Column("imbalance", "number", "Imbalance", "Nesaiste", "fraction of the nitrogen in", minimum=-1e-9, maximum=1e-9),
    key=("scenario",),
)
VOLATILISATION = _result(
    "farm_volatilisation",
    "Volatilised nitrogen, two ways",
    "Iztvaikojušais slāpeklis pēc divām metodēm",
    "The nitrogen flow without measures beside the IPCC's coarser estimate, which includes NOx.",
    Column("origin", "text", "Origin", "Izcelsme", doc="manure_management, manure_on_land or fertiliser."),
    amount("flow_n_kg", "Ammonia nitrogen by the flow", "Amonjaka slāpeklis pēc plūsmas", "kg N"),
    amount("ipcc_n_kg", "Volatilised by IPCC 10.26, 11.9 and 11.11", "Iztvaikojis pēc IPCC", "kg N"),
    _figure("flow_per_ipcc", "Flow over IPCC", "Plūsma pret IPCC", "ratio"),
    key=("origin",),
)

RATION_FIGURES = (
    _figure("gross_energy_mj", "Gross energy eaten", "Uzņemtā bruto enerģija", "MJ/head/day", "With a ration only."),
    _figure("intake_kg", "Dry matter eaten", "Apēstā sausna", "kg/head/day", "With a ration only."),
    _figure(
        "volatile_solids_kg", "Volatile solids", "Gaistošās cietvielas", "kg/head/day", "Needs digestibility, ash."
    ),
    _figure("eaten_n_kg", "Nitrogen eaten", "Uzņemtais slāpeklis", "kg N/head/year", "With a ration only."),
    _figure("retained_n_kg", "Nitrogen retained", "Saistītais slāpeklis", "kg N/head/year", "With a ration only."),
)
HERD = (
    ANIMAL,
    amount("average_head", "Yearly average number", "Gada vidējais skaits", "head"),
    amount("grazing_days", "Grazing days", "Dienas ganībās", "days"),
    _figure("slurry_share", "Slurry", "Šķidrie kūtsmēsli", "fraction", "Of the manure not dropped on pasture."),
    _figure("solid_share", "Solid manure", "Pakaišu kūtsmēsli", "fraction"),
    _figure("biogas_share", "Biogas", "Biogāzes ražošana", "fraction"),
    _figure("excretion_n_kg", "Excretion in the ammonia flow", "Izdalītais slāpeklis plūsmā", "kg N/head/year"),
    *RATION_FIGURES,
    Column("intake_equation", "text", "Basis of the intake", "Uzņemtās barības pamatojums", optional=True),
)
ANIMAL_UNITS = _figure(
    "animal_units",
    "Animal units",
    "Dzīvnieku vienības",
    "",
    "By Cabinet Regulation No. 834: 100 kg of manure N a year.",
)
EXCRETION = _result(
    "farm_excretion",
    "Farm excretion",
    "Dzīvnieku izdalītais slāpeklis",
    "Each group of animals as it was calculated: its number, manure systems, feed and nitrogen.",
    *HERD,
    _figure("ipcc_excretion_n_kg", "Excretion for N2O", "Izdalītais slāpeklis N2O aprēķinā", "kg N/head/year"),
    ANIMAL_UNITS,
    PROVISIONAL,
    key=None,
)
NITROGEN_TERMS = _result(
    "farm_ipcc_nitrogen",
    "Nitrogen in the IPCC equations",
    "Slāpeklis IPCC vienādojumos",
    "The amounts that the N2O factors multiply. One nitrogen atom may be in several terms: never add across them.",
    Column("term", "text", "Term", "Loceklis", doc="The `source` of its rows in `emissions`."),
    Column("activity", "text", "Animal, product or crop", "Dzīvnieki, produkts vai kultūraugs"),
    amount("n_kg", "Nitrogen", "Slāpeklis", "kg N"),
    PROVISIONAL,
    key=("term", "activity"),
)
NOW = BEFORE.but(en="Ammonia now", lv="Amonjaks pašlaik", doc="With the measures that the farm has.")
AFTERWARDS = AFTER.but(en="Ammonia after the project", lv="Amonjaks pēc projekta")
PER_HEAD = (
    _figure("before_head", "Animals now", "Dzīvnieki pašlaik", "head"),
    _figure("after_head", "Animals after the project", "Dzīvnieki pēc projekta", "head"),
    _figure("before_kg_per_head", "For each head now", "Uz dzīvnieku pašlaik", "kg", "Without mineral fertiliser."),
    _figure("after_kg_per_head", "For each head after the project", "Uz dzīvnieku pēc projekta", "kg"),
    _figure("reduction_kg_per_head", "Reduction for each head", "Samazinājums uz dzīvnieku", "kg"),
    _figure(
        "reduction_per_head_percent", "Relative reduction for each head", "Relatīvais samazinājums uz dzīvnieku", "%"
    ),
)
PROJECT_EFFECTS = _result(
    "farm_project_effects",
    "Effects of farm projects",
    "Saimniecību projektu ietekme",
    "A farm's yearly ammonia now and after each project. The figures for each head add up all kinds of animal.",
    SCENARIO,
    NOW,
    AFTERWARDS,
    REDUCTION.but(doc="Negative where the project adds more than it cuts."),
    REDUCTION_PERCENT.but(doc=""),
    _figure("cost_eur", "Investment", "Ieguldījums", "EUR", "The sum of the costs given."),
    _figure(
        "eur_per_yearly_t",
        "Cost of a yearly tonne",
        "Izmaksas par tonnu gadā",
        "EUR",
        "The investment over one year's reduction. Empty without a reduction.",
    ),
    *PER_HEAD,
    Column("now_year", "year", "Year compared with", "Salīdzinājuma gads", optional=True),
    PROVISIONAL,
    key=("scenario",),
)
PROJECT_ANIMALS = _result(
    "farm_project_animals",
    "Farm projects by animal",
    "Projekta ietekme pa dzīvnieku grupām",
    "Each kind of animal's ammonia now and after a project, in all and for each head.",
    SCENARIO,
    ANIMAL,
    NOW,
    AFTERWARDS,
    *PER_HEAD,
    PROVISIONAL,
    key=("scenario", "animal"),
)
PROJECT_EMISSIONS = emissions_part("farm_project_emissions", "farm")
AMMONIA_EMISSIONS = emissions_part("farm_ammonia_emissions", "farm")
N2O_EMISSIONS = emissions_part("farm_n2o_emissions", "farm")

N2O_CO2E = _figure(
    "n2o_co2e_t",
    "N2O alone, as CO2 equivalent",
    "Tikai N2O, CO2 ekvivalentā",
    "t",
    "Not the farm's total: methane from animals and manure is not calculated.",
)
SUMMARY = View(
    "farm_summary",
    "Farm summary",
    "Saimniecību kopsavilkums",
    "Each farm's ammonia and nitrous oxide, and the measure that would save most next.",
    (
        *FARM_YEAR,
        *(column.but(optional=True) for column in (BEFORE, AFTER, REDUCTION_PERCENT)),
        _figure("n2o_t", "Nitrous oxide with measures", "N2O ar pasākumiem", "t"),
        N2O_CO2E,
        MEASURE.but(name="next_measure", en="Best next measure", lv="Labākais nākamais pasākums", optional=True),
        SAVING.but(optional=True),
    ),
    method="farm",
    key=FARM_KEY,
)
MANURE_LIMIT = View(
    "farm_manure_limit",
    "Manure nitrogen and the legal limit",
    "Kūtsmēslu slāpeklis un tā ierobežojums",
    "Each livestock farm's manure nitrogen by the figures of Cabinet Regulation No. 834, against its farmland.",
    (
        *FARM_YEAR,
        ANIMAL_UNITS,
        _figure("manure_n_kg", "Nitrogen in manure", "Slāpeklis kūtsmēslos", "kg N"),
        _figure("farmland_ha", "Arable land and pasture", "Aramzeme un ganības", "ha", "Empty if no land is given."),
        _figure("needed_ha", "Land needed for the manure", "Kūtsmēsliem vajadzīgā platība", "ha"),
        _figure("manure_n_kg_per_ha", "Nitrogen per hectare", "Slāpeklis uz hektāru", "kg N/ha"),
        _figure("limit_n_kg_per_ha", "Legal limit", "Pieļaujamais daudzums", "kg N/ha"),
        Column("within_limit", "flag", "Within the limit", "Ierobežojums ievērots", optional=True),
        PROVISIONAL,
    ),
    method="farm",
    key=FARM_KEY,
)
