"""The Forest Register, under the State Forest Service's own field names.

No column has bounds, and every one may be null: a stand that is implausible, or has a cell that cannot be read,
keeps its row so that the method can set it aside and report its area.
"""

from pipelines.tables.model import Column, InputTable, Kind

ELEMENTS = (10, 11, 12, 13, 14)
STAND_NUMBERS = ("kadastrs", "kvart", "nog")
"""An extract with no identifier gets one made from these."""


def list_element_needs(number: int) -> tuple[tuple[str, ...], ...]:
    """List groups of columns, one of each of which gives an element's biomass."""
    return (*((f"{letter}{number}",) for letter in "sahd"), (f"g{number}", f"n{number}"))


def _declare_field(name: str, kind: Kind, en: str, lv: str, unit: str = "", doc: str = "", *aliases: str) -> Column:
    return Column(name, kind, en, lv, unit, doc, optional=True, aliases=aliases)


def _declare_element(number: int) -> tuple[Column, ...]:
    fields: tuple[tuple[str, Kind, str, str, str], ...] = (
        ("s", "integer", "Species code", "Sugas kods", ""),
        ("a", "number", "Age", "Vecums", "years"),
        ("h", "number", "Height", "Augstums", "m"),
        ("d", "number", "Diameter", "Caurmērs", "cm"),
        ("g", "number", "Basal area", "Šķērslaukums", "m2/ha"),
        ("n", "number", "Stems", "Koku skaits", "1/ha"),
    )
    return tuple(
        _declare_field(
            f"{letter}{number}", kind, f"{en} {number}", f"{lv} {number}", unit, "Zero or empty where missing."
        )
        for letter, kind, en, lv, unit in fields
    )


STANDS = InputTable(
    "stands",
    "Forest Register stands",
    "Meža valsts reģistra nogabali",
    "One row per stand, with up to five tree elements numbered 10 to 14. Other fields of the register are ignored.",
    (
        _declare_field("objectid", "text", "Stand identifier", "Nogabala identifikators", "", "", "id", "objectid_1"),
        _declare_field("kadastrs", "text", "Cadastral designation", "Kadastra apzīmējums"),
        _declare_field("kvart", "text", "Block", "Kvartāls"),
        _declare_field("nog", "text", "Stand number", "Nogabals"),
        _declare_field("anog", "text", "Sub-stand number", "Apakšnogabals"),
        _declare_field("nog_plat", "number", "Stand area", "Nogabala platība", "ha", "Roads and ditches included."),
        _declare_field("expl_mezs", "number", "Forest area", "Meža platība", "ha"),
        _declare_field("zkat", "integer", "Land category", "Zemes kategorija", "", "10 is a stand, 14 a clear-cut."),
        _declare_field("mt", "integer", "Forest type", "Meža tips"),
        _declare_field("bon", "integer", "Site index", "Bonitāte", "", "Ia is 0. Only in the newer layout."),
        _declare_field("v_nog", "number", "Growing stock", "Krāja", "m3/ha", "Only in the newer layout."),
        *(column for number in ELEMENTS for column in _declare_element(number)),
        _declare_field("geometry", "geometry", "Outline", "Ģeometrija", "", "", "geom", "the_geom", "wkt"),
        _declare_field(
            "fault", "text", "Cells that could not be read", "Nenolasāmās šūnas", "", "Filled in by the intake."
        ),
    ),
    method="forest",
    key=("objectid",),
    bulk=True,
    published=False,
    needs=(("objectid",), ("expl_mezs", "nog_plat"), ("zkat",), ("mt",), *list_element_needs(ELEMENTS[0])),
)
