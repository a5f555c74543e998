"""How the intake read each file, the words that it knows, and the amounts that it believes."""

from pipelines.tables.common import PROBLEMS
from pipelines.tables.model import CITATION, ORIGIN, Column, Option, Result, Seed
from pipelines.tables.sums import INPUT_SUMS

HARMLESS, OPEN, LEFT_OUT = "harmless", "open", "left_out"
ONCE, MEAN, OWN_YEAR, READINGS_OF_METER, RUNNING_SUMS = "once", "mean", "own_year", "meter_readings", "running_sums"
METERED = ("metered_power", "metered_heat", "metered_gas", "metered_in_winter")
"""Supplies of which every month, or every winter month, should have a line."""
ANSWERS_FILE = "_answers.json"
"""In a folder of the inbox, it holds a submitter's own answers for the files under that folder."""

PARTS = (
    Option("table", "Table", "Tabula"),
    Option("column", "Column", "Kolonna"),
    Option("sheet", "Sheet", "Lapa"),
    Option("title", "Title", "Virsraksts"),
    Option("label", "Label", "Lauks"),
    Option("note", "Note", "Piezīme"),
    Option("format", "Number format", "Skaitļa formāts"),
    Option("value", "Value", "Vērtība"),
    Option("row", "Row", "Rinda"),
    Option("hint", "No column", "Nav kolonnas"),
)
OUTCOMES = (
    Option(HARMLESS, "harmless", "neietekmē aprēķinu"),
    Option(OPEN, "not understood", "nav saprasts"),
    Option(LEFT_OUT, "left out", "netiek skaitīts"),
    Option("subtracted", "subtracted from line", "atņemts no rindas"),
    Option("unit", "unit", "vienība"),
    Option("scenario", "scenario", "scenārijs"),
    Option(ONCE, "counted once", "ieskaitīts vienreiz"),
    Option(MEAN, "the mean was taken", "ņemts vidējais"),
    Option(OWN_YEAR, "counted in the year of its date", "ieskaitīts sava datuma gadā"),
    Option(READINGS_OF_METER, "meter readings", "skaitītāja rādījumi"),
    Option(RUNNING_SUMS, "running sums", "augošas summas"),
    Option("converted", "converted", "pārrēķināts"),
)
GROUNDS = (
    Option("name", "by its name", "pēc nosaukuma"),
    Option("seed", "by the list of words", "pēc vārdu saraksta"),
    Option("values", "by its values", "pēc vērtībām"),
    Option("arithmetic", "by its arithmetic", "pēc summas"),
    Option("no_effect", "nothing in it changes a figure", "nekas tajā nemaina skaitļus"),
    Option("question", "see the question", "skatiet jautājumu"),
    Option("error", "see the error", "skatiet kļūdu"),
)

READINGS = Result(
    "readings",
    "Readings",
    "Failu nolasījumi",
    "What each column, title, note, sheet name and number format of each file was read as, and why.",
    (
        *ORIGIN[:2],
        Column("part", "text", "Part", "Daļa", doc=f"{', '.join(one.code for one in PARTS)}."),
        Column("text", "text", "Text", "Teksts", doc="As the file has it."),
        Column(
            "read_as",
            "text",
            "Read as",
            "Nolasīts kā",
            doc=f"A table, `table.column`, a code, or: {', '.join(one.code for one in OUTCOMES)}. "
            "Any value follows a colon, as in `unit: kg`.",
        ),
        Column(
            "decided_by",
            "text",
            "Decided by",
            "Pamatojums",
            doc=f"The reference file with the staff's answer, or: {', '.join(one.code for one in GROUNDS)}.",
        ),
    ),
)

ANSWER_CHOICES = Result(
    "answer_choices",
    "Possible answers",
    "Iespējamās atbildes",
    "The answers that each open question about a file could get, with the reference row that gives each one.",
    (
        *map(PROBLEMS.column, ("file", "sheet", "line", "code", "method", "entity", "year")),
        PROBLEMS.column("message").but(doc="Joins `problems`, with `file` and `entity`."),
        Column("question", "text", "Question", "Jautājums (angliski)", doc="Without the part that is for staff."),
        Column("question_lv", "text", "Question in Latvian", "Jautājums"),
        Column("position", "integer", "Position", "Vieta", doc="1 is what was assumed."),
        Column("label", "text", "Answer", "Atbilde (angliski)"),
        Column("label_lv", "text", "Answer in Latvian", "Atbilde"),
        Column("seed", "text", "Seed table", "Tabula"),
        Column("answer", "text", "Reference row", "Atbildes rinda", doc="As JSON."),
    ),
)

INTAKE_RESULTS = (READINGS, INPUT_SUMS, ANSWER_CHOICES)
"""The tables that the intake makes besides the input tables and its problems."""

# What a word may mean, besides a column's name (in a header) or a code (in a cell).
HARMLESS_COLUMNS = ("money", "ordinal", "document", "date", "note", "label", "place", "sender", "hours", "hectares")
MEANINGS = {
    "column": (HARMLESS, *HARMLESS_COLUMNS, "amount_or_money", "status", "filler"),
    "value": (HARMLESS, LEFT_OUT, ONCE, OWN_YEAR, READINGS_OF_METER, RUNNING_SUMS, "total", MEAN, "statistic")
    + ("period", "span", "month", "season", "plan", "cancelled", "part", "credit", "received", "issued", "not_used")
    + ("no_emissions", "no_place", "estimated", "main", "submeter", "grade", "yes", "no"),
    "title": (HARMLESS, LEFT_OUT, "scenario", "plan", "rate", "hourly", "per_hectare", "basis", "nitrogen", "dry")
    + ("substance", "currency", "price", "heading", "signature", "remark", "citation", "filler"),
    "format": (HARMLESS,),
    "hint": (*METERED, "unmetered", "vehicle", "meter"),
}

_SUBMITTER = Column("submitter", "text", "Submitter", "Iesniedzējs", doc="Empty for all.", optional=True)
_UNIT, _SOURCE, _STATUS = CITATION
_ANSWERED = (_SOURCE.but(default="Staff's answer"), _STATUS.but(default="assumed"))

READING_WORDS = Seed(
    "reading_words",
    "Words of the intake",
    "Failu nolasīšanas vārdi",
    "Everyday names, harmless columns, words of rate, basis and status, and the staff's answers to questions.",
    (
        _SUBMITTER,
        Column(
            "part",
            "code",
            "Part",
            "Daļa",
            doc="`title` stands for notes and sheet names too. A `hint` says what no column does.",
            options=tuple(one for one in PARTS if one.code in MEANINGS),
        ),
        Column("text", "text", "Text", "Teksts", doc="`|` parts spellings, and a last `*` stands for any ending."),
        Column("means", "text", "Means", "Nozīme", doc="A column's name, a code, or a meaning such as `harmless`."),
        Column("tables", "text", "Tables", "Tabulas", doc="Parted by `|`. Empty for all.", optional=True),
        _UNIT.but(default="none"),
        *_ANSWERED,
    ),
    key=("part", "text", "submitter", "tables"),
    open_ended=True,
)

BELIEVABLE_RANGES = Seed(
    "believable_ranges",
    "Believable ranges",
    "Ticamās robežas",
    "Outside its range, an input figure raises a question. Amounts that add up are compared as their sum.",
    (
        Column("input_table", "text", "Table", "Tabula"),
        Column("input_column", "text", "Column", "Kolonna"),
        Column(
            "item",
            "text",
            "Item",
            "Pozīcija",
            doc="A code in the row, `nation`, or `load` for one vehicle's line. Empty for any.",
            optional=True,
        ),
        _SUBMITTER,
        Column("least", "number", "Least", "Mazākā vērtība", doc="A zero is always believed.", optional=True),
        Column("most", "number", "Most", "Lielākā vērtība", optional=True),
        _UNIT,
        *_ANSWERED,
    ),
    key=("input_table", "input_column", "item", "submitter", "unit"),
    open_ended=True,
)

SUBMISSION_LIMITS = Seed(
    "submission_limits",
    "Limits on a submission",
    "Iesnieguma ierobežojumi",
    "The most that one submitter may multiply the calculation by. Past a limit, the submitter is rejected.",
    (
        Column("limit_name", "text", "Limit", "Ierobežojums"),
        Column("input_method", "text", "Method", "Metode", doc="Empty for each.", optional=True),
        Column("input_table", "text", "Table", "Tabula", doc="Empty for all that have the columns.", optional=True),
        Column(
            "counted",
            "text",
            "Counted",
            "Skaitāmais",
            doc="The columns whose different values are counted, parted by `|`. Empty counts rows.",
            optional=True,
        ),
        Column("per", "text", "Per", "Attiecas uz", doc="`submitter`, or `file` with all packed in it.", optional=True),
        Column("most", "integer", "Most", "Lielākā vērtība", minimum=1),
        Column("name_en", "text", "English name", "Nosaukums angliski", optional=True),
        Column("name_lv", "text", "Latvian name", "Nosaukums latviski", optional=True),
        _UNIT.but(default="count"),
        *_ANSWERED,
    ),
    key=("limit_name",),
)
