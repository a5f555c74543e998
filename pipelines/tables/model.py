"""How a table is declared.

One declaration yields the Pandera schema, header recognition, the workbook form, the DuckDB comments and the
data dictionary.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

# name: who reports, matched across spellings. code: one of a list. geometry: WKB in LKS-92 (EPSG:3059).
Kind = Literal["text", "name", "code", "number", "integer", "year", "flag", "geometry"]


@dataclass(frozen=True)
class Option:
    """One value of a short, fixed list."""

    code: str
    en: str
    lv: str
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    en: str
    lv: str
    unit: str = ""
    doc: str = ""
    _: KW_ONLY
    optional: bool = False
    """The cell may be blank, and an input may leave the column out."""
    default: str | None = None
    """What a blank text or code means. A number's default is a seed, so that it has a source."""
    minimum: float | None = None
    maximum: float | None = None
    options: tuple[Option, ...] = ()
    code_lists: tuple[str, ...] = ()
    """Names of the `CodeList` seeds that hold the valid values."""
    aliases: tuple[str, ...] = ()
    """Other headers that mean this column."""
    yes_means: float | None = None
    """In a number column, the number that a yes stands for. A no is then 0."""

    def but(self, **changes: Any) -> "Column":
        return replace(self, **changes)

    @property
    def description(self) -> str:
        unit = f" [{self.unit}]" if self.unit else ""
        return f"{self.en}{unit}. {self.doc}".strip()


@dataclass(frozen=True)
class Table:
    name: str
    en: str
    lv: str
    doc: str
    columns: tuple[Column, ...]
    _: KW_ONLY
    method: str = "common"
    key: tuple[str, ...] = ()
    """Columns that identify a row. No two rows share them, unless an input table is `additive`."""
    entity: str | None = None
    """The column that names the submitter. Rows of a rejected submission are withheld through it."""
    by_year: bool = True
    """With `entity`: each year is a submission of its own. False where all years stand or fall together."""
    bulk: bool = False
    """Millions of rows: read and stored file by file, with no `draw` or `trace`."""
    published: bool = True

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def stored_columns(self) -> tuple[Column, ...]:
        return self.columns

    @property
    def yearly(self) -> bool:
        return self.by_year and "year" in self.names


@dataclass(frozen=True)
class Wide:
    """A layout with the values of one column across the top and `value` in the cells."""

    value: str
    across: tuple[str, ...]
    """The columns whose values may stand across the top."""
    implied: Mapping[str, str] = field(default_factory=dict)
    """What a column means when a wide table does not show it at all."""


ORIGIN = (
    Column("file", "text", "File", "Fails", doc="Path under the inbox."),
    Column("sheet", "text", "Sheet", "Lapa", doc="Sheet or layer; empty for CSV.", optional=True),
    Column("line", "integer", "Line", "Rinda", doc="As the user's editor numbers it."),
)
CELLS = Column("cells", "text", "Cells", "Šūnas", doc="Where each value stood, as `tonnes=E5 year=B5`.", optional=True)


@dataclass(frozen=True, kw_only=True)
class InputTable(Table):
    """A table that users send.

    With no entity it is the nation's. With an optional one it serves both, and a row with no name is the nation's.
    A fault in such a row publishes nothing. Where the entity is required, the nation signs as `NATION`.
    """

    entity_sends: bool = True
    """False where the entity says what the rows are about, as a fuel does, and not who sent them."""
    additive: bool = False
    """Rows with the same key add up, as monthly lines do."""
    wide: Wide | None = None
    needs: tuple[tuple[str, ...], ...] = ()
    """For a bulk table, whose cells may all be null: a file must have one column of each group."""
    verbatim: bool = False
    """Every line under the header is a row, even one that says `Kopā` or looks like a header."""
    rows_of: str | None = None
    """The table from which the intake moves rows here, such as the nation's or a plan's. No file is read as this."""

    @property
    def added(self) -> list[str]:
        """The columns whose figures add up."""
        figures = (one for one in self.columns if one.kind == "number" and not one.optional and one.minimum == 0)
        return [one.name for one in figures if one.name not in self.key] if self.additive else []

    @property
    def stored_columns(self) -> tuple[Column, ...]:
        return (*self.columns, *ORIGIN) if self.bulk else (*self.columns, *ORIGIN, CELLS)


STATUSES = (
    Option("published", "Read in the original", "Nolasīts oriģinālā"),
    Option("second-hand", "Read in a copy or export", "Nolasīts kopijā"),
    Option("derived", "Calculated from published figures", "Aprēķināts no publicētiem datiem"),
    Option("confirmed", "Confirmed by staff", "Apstiprinājuši speciālisti"),
    Option("assumed", "Our choice", "Pieņemts"),
    Option("unverified", "Not checked", "Nav pārbaudīts"),
    Option("model-labelled", "Classified by a language model", "Klasificējis valodas modelis"),
)
PROVISIONAL_STATUSES = ("assumed", "unverified", "model-labelled")
CITATION = (
    Column("unit", "text", "Unit", "Vienība"),
    Column("source", "text", "Source", "Avots"),
    Column("status", "code", "Status", "Statuss", options=STATUSES),
)


@dataclass(frozen=True, kw_only=True)
class Seed(Table):
    """A CSV file under seeds/. A file of the same name in the data folder's reference/ overrides rows by key."""

    drawn: bool = False
    """Holds `value`, `lower` and `upper`, which Monte Carlo varies."""
    open_ended: bool = False
    """A reference file may add rows with any text in their key, and in any unit."""

    @property
    def stored_columns(self) -> tuple[Column, ...]:
        origin = Column("origin", "text", "Origin", "Izcelsme", doc="`seed`, or the reference file that overrides it.")
        return (*self.columns, origin)


@dataclass(frozen=True, kw_only=True)
class CodeList(Seed):
    """The valid values of a `code` column, with their names in both languages."""


@dataclass(frozen=True)
class Explained:
    """A result that is no emission, but that `explain` accounts for too. Names its columns, and gives its equation."""

    entity: str
    value: str
    equation: str
    activity: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Result(Table):
    """A table that a step calculates."""

    gathered_in: str | None = None
    """The shared table, `emissions` or `problems`, that this one is a part of."""
    less: str | None = None
    """For a bulk table, whose parts cannot see each other: the table that names the rows to leave unpublished."""
    explained: Explained | None = None
    in_order: bool = False
    """Its step makes the rows in an order that depends on content alone, so a large table need not be sorted."""


@dataclass(frozen=True, kw_only=True)
class View(Table):
    """The SELECT in sql/views/ that has this name."""


def factor_seed(name: str, en: str, lv: str, doc: str, *keys: Column, method: str) -> Seed:
    """A seed of coefficients, one to a row, found by `keys` and `parameter`."""
    parameter = Column("parameter", "text", "Parameter", "Parametrs")
    values = (
        Column("value", "number", "Value", "Vērtība", doc="In the row's unit."),
        Column("lower", "number", "Lower end of the 95% range", "Apakšējā robeža", optional=True),
        Column("upper", "number", "Upper end of the 95% range", "Augšējā robeža", optional=True),
    )
    key = (*(column.name for column in keys), "parameter")
    return Seed(name, en, lv, doc, (*keys, parameter, *values, *CITATION), method=method, key=key, drawn=True)


def code_list(name: str, en: str, lv: str, doc: str, *extra: Column, method: str) -> CodeList:
    names = (
        Column("code", "text", "Code", "Kods"),
        Column("name_en", "text", "English name", "Nosaukums angliski", optional=True),
        Column("name_lv", "text", "Latvian name", "Nosaukums latviski", optional=True),
        Column("aliases", "text", "Other names", "Citi nosaukumi", doc="Separated by `|`.", optional=True),
    )
    return CodeList(name, en, lv, doc, (*names, *extra, *CITATION), method=method, key=("code",))
