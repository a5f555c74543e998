"""The nation's waste sector as it is handed in, and what staff and methods give for it."""

from pipelines.methods.inventory.tables.crt import LOWEST_CATEGORIES, OTHER_CATEGORIES, WASTE_CATEGORIES
from pipelines.methods.inventory.tables.reported import CATEGORY, ITEM, METHOD, NOTATION, SUBMISSION, VALUE
from pipelines.tables import common
from pipelines.tables.common import ENTITY, GAS, PROVISIONAL, YEAR, amount
from pipelines.tables.model import Column, Explained, InputTable, Option, Result

BASE_YEAR = 1990

NOTATION_KEYS = InputTable(
    "notation_keys",
    "Notation keys",
    "Ziņošanas apzīmējumi",
    "Why a category has no figure, as the inventory's staff state it. It outranks a submission, but no calculation.",
    (
        Column(
            "category",
            "code",
            "CRT category",
            "CRT kategorija",
            aliases=("Kategorija",),
            options=tuple(
                Option(one.code, f"{one.code} {one.en}", f"{one.code} {one.lv}")
                for one in WASTE_CATEGORIES
                if one.code in LOWEST_CATEGORIES | OTHER_CATEGORIES
            ),
        ),
        Column(
            "notation",
            "code",
            "Notation key",
            "Apzīmējums",
            options=(
                Option("NO", "Not occurring", "Nenotiek"),
                Option("NE", "Not estimated", "Nav aplēsts"),
                Option("NA", "Not applicable", "Nav attiecināms"),
                Option("IE", "Included elsewhere", "Ietverts citur"),
            ),
        ),
        GAS.but(
            kind="code",
            options=tuple(Option(gas, gas, gas) for gas in ("CO2", "CH4", "N2O")),
            optional=True,
            doc="Empty for every gas.",
        ),
        YEAR.but(optional=True, doc="Empty for every year in which no submission has a figure."),
    ),
    method=METHOD,
    key=("category", "gas", "year"),
    by_year=False,
)

BASIS = Column(
    "basis",
    "code",
    "Basis",
    "Pamats",
    options=(
        Option("calculated", "Calculated", "Aprēķināts"),
        Option("reported", "As reported earlier", "Kā ziņots iepriekš"),
        Option("carried", "Carried forward", "Pārnests no agrāka gada"),
    ),
)
NATIONAL_EMISSIONS = Result(
    "national_emissions",
    "National emissions of the waste sector",
    "Atkritumu sektora emisijas valstī",
    "One row for each year, lowest category and gas. Within a year it can be summed as it stands.",
    (
        YEAR,
        CATEGORY.but(doc="5.A.1 to 5.D.2, and 5.D.3 or 5.E where a submission or staff give them."),
        GAS,
        amount("mass_t", "Mass", "Masa", "t", "Of the gas itself. Empty beside a notation key.", optional=True),
        amount("co2e_t", "CO2 equivalent", "CO2 ekvivalents", "t", optional=True),
        NOTATION,
        BASIS.but(doc="`calculated` from the nation's input, else `reported` by a submission, else `carried`."),
        PROVISIONAL,
        SUBMISSION.but(optional=True, doc="That a reported figure, or one carried from it, is from."),
        Column("from_year", "year", "Carried from", "Pārnests no gada", optional=True),
        common.METHOD.but(optional=True, doc="Whose rows of `emissions` a calculated figure is the sum of."),
    ),
    method=METHOD,
    key=("year", "category", "gas"),
)
TAKEN_OVER = Result(
    "reported_or_carried",
    "National figures that are not calculated",
    "Valsts skaitļi, kas nav aprēķināti",
    "The figures of `national_emissions` that are no sum of `emissions`, for `explain`.",
    (ENTITY, YEAR, CATEGORY, GAS, NATIONAL_EMISSIONS.column("mass_t"), PROVISIONAL),
    method=METHOD,
    published=False,
    explained=Explained("entity", "mass_t", "As Latvia reported it, or as in the last year known", ("category", "gas")),
)


def activity_table(name: str, en: str, lv: str, doc: str, method: str) -> Result:
    """Declare a national method's cells of the background tables."""
    columns = (YEAR, CATEGORY.but(doc="CRT code."), ITEM, VALUE.but(doc="Recovery is positive too."), PROVISIONAL)
    doc = f"{doc} Sum only one item at a time."
    return Result(name, en, lv, doc, columns, method=method, key=("year", "category", "item"))
