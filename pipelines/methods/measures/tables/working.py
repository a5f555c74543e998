"""What the steps for measures hand to each other. None of it is published."""

from pipelines.methods.measures.tables.inputs import MEASURES, MODE
from pipelines.methods.measures.tables.results import MEASURE_EFFECTS, MEASURE_LINES
from pipelines.tables.common import problems_part
from pipelines.tables.model import CELLS, ORIGIN, Column, Result


def _working(name: str, doc: str, *columns: Column, entity: str | None = None) -> Result:
    """A table made before the gate names its `entity`, so that rejected projects are withheld from it."""
    return Result(name, name, name, doc, columns, method="measures", entity=entity, by_year=False, published=False)


_BEFORE_YEAR = MEASURE_EFFECTS.column("before_year")
TYPED_MEASURES = _working(
    "typed_measures",
    "Each row with the carrier whose factors apply, and its amount in a base unit.",
    *MEASURES.columns,
    Column("carrier", "text", "Runs on", "Energonesējs"),
    MODE.but(name="own_mode", optional=True, doc="Where the item itself tells it."),
    Column("fits_kind", "flag", "The item suits the kind", "Postenis atbilst veidam"),
    Column("quantity", "number", "Amount in the base unit", "Apjoms pamatvienībā"),
    Column("base_unit", "text", "Base unit", "Pamatvienība"),
    *ORIGIN,
    CELLS,
    entity="project",
)
COMPARED_MEASURES = _working(
    "compared_measures",
    "For each year after a measure, the rows of both states as the regulation compares them. `year` is that year.",
    *TYPED_MEASURES.columns,
    _BEFORE_YEAR,
    Column("given_quantity", "number", "Quantity before any scaling", "Apjoms pirms pārrēķina"),
    Column("remark", "text", "What the equation adds", "Vienādojuma papildinājums", optional=True),
    Column("measure_type", "text", "Type", "Tips", doc="supply, modal_shift or cycle_path.", optional=True),
    entity="project",
)

_LINE = (
    *(column for column in MEASURE_LINES.columns if column.name not in ("co2e_t", "provisional", "compared_year")),
    _BEFORE_YEAR,
)
LOAD_PROBLEMS = problems_part("measure_load_problems", "measures")
BIOGAS_WORKING = _working(
    "measure_biogas_working",
    "The formula of each period's emitted methane.",
    *MEASURE_LINES.columns[:4],
    MEASURE_LINES.column("working"),
)
ENERGY_LINES = _working("measure_energy_lines", "The CO2 of compared heat and electricity.", *_LINE)
TRANSPORT_LINES = _working("measure_transport_lines", "The CO2 of compared vehicles and passengers.", *_LINE)
GAS_LINES = _working("measure_gas_lines", "The compared F-gases, and the methane of waste.", *_LINE)
COMPARED_LINES = _working("compared_lines", "All of those, with their CO2e.", *_LINE, MEASURE_LINES.column("co2e_t"))
