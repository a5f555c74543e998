"""How a workbook form is declared. `template KIND` writes it, and the intake reads it like any other workbook."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from pipelines.tables.model import Column, InputTable

CONTACT = (
    Column("registration_number", "text", "Registration number", "Reģistrācijas numurs", optional=True),
    Column("contact_person", "text", "Contact person", "Kontaktpersona", optional=True),
    Column("contact", "text", "Phone or e-mail", "Tālrunis vai e-pasts", optional=True),
)
"""Asked on every cover, for the staff. They are no table's columns."""

UNIT_WORDS = {
    "%": ("percent", "procenti"),
    "°C": ("degrees Celsius", "Celsija grādi"),
    "1/ha": ("per hectare", "uz hektāru"),
    "cm": ("centimetres", "centimetri"),
    "days": ("days", "dienas"),
    "fraction": ("fraction", "daļa"),
    "EUR": ("euros", "eiro"),
    "g/day": ("grams a day", "grami dienā"),
    "GJ/t": ("gigajoules per tonne", "gigadžouli uz tonnu"),
    "h/day": ("hours a day", "stundas dienā"),
    "ha": ("hectares", "hektāri"),
    "head": ("head", "gabali"),
    "kg": ("kilograms", "kilogrami"),
    "kg C/kg N": ("kilograms of carbon per kilogram of nitrogen", "kilogrami oglekļa uz kilogramu slāpekļa"),
    "kg N2O-N/kg N": ("kilograms of N2O-N per kilogram of nitrogen", "kilogrami N2O-N uz kilogramu slāpekļa"),
    "kg/day": ("kilograms a day", "kilogrami dienā"),
    "kg/km": ("kilograms per kilometre", "kilogrami uz kilometru"),
    "kg/year": ("kilograms a year", "kilogrami gadā"),
    "m": ("metres", "metri"),
    "m2/ha": ("square metres per hectare", "kvadrātmetri uz hektāru"),
    "m3": ("cubic metres", "kubikmetri"),
    "m3/ha": ("cubic metres per hectare", "kubikmetri uz hektāru"),
    "m3/t": ("cubic metres per tonne", "kubikmetri uz tonnu"),
    "MJ/kg": ("megajoules per kilogram", "megadžouli uz kilogramu"),
    "MWh": ("megawatt-hours", "megavatstundas"),
    "persons": ("persons", "cilvēki"),
    "t": ("tonnes", "tonnas"),
    "t CO2e": ("tonnes of CO2 equivalent", "tonnas CO2 ekvivalenta"),
    "t CO2e/MWh": ("tonnes of CO2 equivalent per megawatt-hour", "tonnas CO2 ekvivalenta uz megavatstundu"),
    "t/ha": ("tonnes per hectare", "tonnas no hektāra"),
    "t/m3": ("tonnes per cubic metre", "tonnas uz kubikmetru"),
    "t/MWh": ("tonnes per megawatt-hour", "tonnas uz megavatstundu"),
    "years": ("years", "gadi"),
}
"""In English and Latvian. Filled forms are read by these words, so add to them and change none."""


@dataclass(frozen=True)
class Block:
    """One input table on a sheet, less the columns that the cover asks for."""

    table: InputTable
    en: str
    lv: str
    _: KW_ONLY
    columns: tuple[str, ...] = ()
    """The columns shown; by default all that the cover does not hold."""
    rows: tuple[Mapping[str, str], ...] = ()
    """Rows filled in beforehand, as codes. One that the user leaves without a figure is not data."""
    across: tuple[str, tuple[str, ...]] | None = None
    """A column and its codes, laid across the top by the table's `wide` layout."""
    spare_rows: int = 10
    hint_en: str = ""
    hint_lv: str = ""
    headers: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """English and Latvian headers by column, where its own would not fit. None may read as another column's."""
    totals: tuple[str, ...] = ()
    """Columns with a running total, besides those in tonnes, hectares, megawatt-hours or cubic metres of gas."""

    def is_summed(self, column: Column) -> bool:
        units = ("t", "ha", "MWh", "m3") if self.table.additive else ("t", "ha")
        return column.name in self.totals or column.unit in units


@dataclass(frozen=True)
class Sheet:
    name: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Form:
    kind: str
    en: str
    lv: str
    cover: tuple[Column, ...]
    """Asked once on the first sheet, and true of every row in the workbook."""
    sheets: tuple[Sheet, ...]
    for_staff: bool = False
    """It is never offered to a submitter."""
